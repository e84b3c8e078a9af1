/* Elimination, substitution and Cholesky's method, in lanes. */
import { where } from '../../array/index.js';
import { range } from '../../core/view.js';
import type { Triangle } from '../dense/triangular.js';
import {
  all,
  constant,
  exchange,
  identity,
  onlyIf,
  roughSize,
  squared,
  type Grid,
  type Lane,
  type Truth,
} from './grid.js';

export interface Elimination {
  /** L below the diagonal, and U on and above it. */
  readonly factors: Grid;
  /** The given right sides, with the same rows exchanged. */
  readonly exchanged: Grid;
  /** Of the permutation. */
  readonly sign: Lane;
  /** Whether every pivot is larger than the bound on its own rounding error. */
  readonly isRegular: Truth;
}

export function eliminate(given: Grid, b: Grid = given.map(() => [])): Elimination {
  const n = given.length;
  const [a, exchanged] = [given.map((row) => [...row]), [...b]];
  const zero = constant(a[0][0], 0);
  // To first order, in units of the machine epsilon.
  const errors = a.map((row) => row.map(() => zero));
  let sign = constant(zero, 1);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const isLarger = roughSize(a[i][k]).gt(roughSize(a[k][k]));
      for (const rows of [a, exchanged, errors]) exchange(rows, k, i, isLarger);
      sign = where(isLarger, sign.neg(), sign);
    }
    const pivot = where(a[k][k].eq(0), 1, a[k][k]);
    for (let i = k + 1; i < n; i++) {
      const multiple = (a[i][k] = a[i][k].div(pivot));
      const size = roughSize(multiple);
      // Two roundings: of the multiple, and of its product.
      let error = size;
      if (k > 0) error = error.add(errors[i][k].add(size.mul(errors[k][k])).div(roughSize(pivot)));
      for (let j = k + 1; j < n; j++) {
        a[i][j] = a[i][j].sub(multiple.mul(a[k][j]));
        const own = error.mul(roughSize(a[k][j])).add(roughSize(a[i][j]));
        errors[i][j] = k > 0 ? own.add(errors[i][j]).add(size.mul(errors[k][j])) : own;
      }
    }
  }
  const isRegular = all(a.map((row, k) => roughSize(row[k]).gt(errors[k][k].mul(2 * Number.EPSILON))));
  return { factors: a, exchanged, sign, isRegular };
}

export function substitute(t: Grid, { isLower, isUnit }: Triangle, b: Grid): Grid {
  const order = isLower ? range(t.length) : range(t.length).reverse();
  const x = [...b];
  order.forEach((i, step) => {
    x[i] = b[i].map((entry, j) => {
      const rest = order.slice(0, step).reduce((left, k) => left.sub(t[i][k].mul(x[k][j])), entry);
      return isUnit ? rest : rest.div(t[i][i]);
    });
  });
  return x;
}

/** Without `b`, the inverse. */
export function solve(a: Grid, b = identity(a[0][0], a.length)): Grid {
  const { factors, exchanged, isRegular } = eliminate(a, b);
  const forward = substitute(factors, { isLower: true, isUnit: true }, exchanged);
  return onlyIf(isRegular, substitute(factors, { isLower: false, isUnit: false }, forward));
}

export function choleskyFactor(a: Grid): Grid {
  const zero = constant(a[0][0], 0);
  const l = a.map((row) => row.map(() => zero));
  a.forEach((row, i) => {
    for (let j = 0; j < i; j++)
      l[i][j] = range(j)
        .reduce((rest, k) => rest.sub(l[i][k].mul(l[j][k].conj())), row[j])
        .div(l[j][j]);
    l[i][i] = range(i)
      .reduce((rest, k) => rest.sub(squared(l[i][k])), row[i].real())
      .sqrt();
  });
  return onlyIf(all(l.map((row, i) => row[i].gt(0))), l);
}
