/* QR, symmetric eigenproblems and singular values, in lanes: a fixed number of reflections and rotations. */
import { where } from '../../array/index.js';
import { range } from '../../core/view.js';
import {
  adjoint,
  all,
  constant,
  identity,
  inner,
  isComplex,
  mapGrid,
  normalised,
  partsOf,
  product,
  sortedRows,
  squared,
  sum,
  transposed,
  type Grid,
  type Lane,
} from './grid.js';
import { splitOffEigenvector } from './three.js';

/** By the side of the matrix: enough sweeps of Jacobi's method for every matrix, with one to spare. */
const sweeps = [0, 0, 2, 6, 7];

/** `r` has as many rows as `q` has columns. The signs are those of the dense factorisation. */
export function triangulate(a: Grid, count: number): { q: Grid; r: Grid } {
  const zero = constant(a[0][0], 0);
  let [columns, qRows] = [transposed(a), identity(zero, a.length)];
  for (let k = 0; k < Math.min(a.length, a[0].length); k++) {
    const { scaled, unit } = normalised([columns[k].slice(k)]);
    const [head, ...rest] = scaled[0];
    const others = [...partsOf(head).slice(1), ...rest];
    if (others.length === 0) continue;
    const isDone = all(others.map((x) => x.eq(0)));
    const length = sum(scaled[0].map(squared)).sqrt();
    const multiple = where(head.real().lt(0), length, length.neg());
    const divisor = where(isDone, 1, head.sub(multiple));
    const v = [constant(zero, 1), ...rest.map((x) => x.div(divisor))];
    const tau = where(isDone, 0, multiple.sub(head).div(multiple));
    const reflected = (x: Lane[]): Lane[] => {
      const weight = tau.conj().mul(inner(v, x.slice(k)));
      return x.map((entry, i) => (i < k ? entry : entry.sub(v[i - k].mul(weight))));
    };
    const diagonal = where(isDone, head.real(), multiple).mul(unit);
    const own = columns[k].map((x, i) => (i < k ? x : i === k ? diagonal : zero));
    columns = columns.map((column, j) => (j < k ? column : j === k ? own : reflected(column)));
    qRows = qRows.map(reflected);
  }
  return { q: qRows.map((row) => row.slice(0, count).map((x) => x.conj())), r: transposed(columns).slice(0, count) };
}

interface Rotation {
  /** What the rotation moves from the first diagonal entry to the second. */
  readonly moved: Lane;
  readonly turn: (p: readonly Lane[], q: readonly Lane[]) => [Lane[], Lane[]];
}

/** The rotation of columns that makes [[pp, pq], [conj(pq), qq]] diagonal. */
function rotation(pp: Lane, qq: Lane, pq: Lane): Rotation {
  const half = qq.sub(pp).mul(0.5);
  // The small term keeps the divisor from vanishing.
  const tan = pq.div(half.add(half.square().add(squared(pq)).add(1e-300).sqrt().copysign(half)));
  const cos = squared(tan).add(1).rsqrt();
  const sin = tan.mul(cos);
  return {
    moved: pq.conj().mul(tan).real(),
    turn: (p, q) => [
      p.map((x, i) => cos.mul(x).sub(sin.conj().mul(q[i]))),
      p.map((x, i) => sin.mul(x).add(cos.mul(q[i]))),
    ],
  };
}

const pairsOf = (n: number): [number, number][] =>
  range(n).flatMap((p) => range(n - 1 - p).map((k): [number, number] => [p, p + 1 + k]));

/** Each row is an eigenvalue and then its vector. */
function jacobi(a: Grid): Grid {
  const n = a.length;
  const [columns, vectors] = [transposed(a), identity(a[0][0], n)];
  const zero = constant(a[0][0], 0);
  for (let sweep = 0; sweep < (n === 2 ? 1 : sweeps[n]); sweep++) {
    for (const [p, q] of pairsOf(n)) {
      const [pp, qq] = [columns[p][p], columns[q][q]];
      const { moved, turn } = rotation(pp, qq, columns[q][p]);
      [vectors[p], vectors[q]] = turn(vectors[p], vectors[q]);
      [columns[p], columns[q]] = turn(columns[p], columns[q]);
      columns.forEach((column, j) => ([column[p], column[q]] = [columns[p][j].conj(), columns[q][j].conj()]));
      [columns[p][p], columns[q][q], columns[p][q], columns[q][p]] = [pp.sub(moved), qq.add(moved), zero, zero];
    }
  }
  return vectors.map((vector, k) => [columns[k][k], ...vector]);
}

/** The same for a real 3 × 3 matrix, with one rotation in place of the sweeps. */
function withoutSweeps(a: Grid): Grid {
  const basis = splitOffEigenvector(a);
  const images = product(basis, a);
  const [first, pp, qq] = basis.map((vector, k) => inner(vector, images[k]));
  const { moved, turn } = rotation(pp, qq, inner(basis[1], images[2]));
  const [p, q] = turn(basis[1], basis[2]);
  return [
    [first, ...basis[0]],
    [pp.sub(moved), ...p],
    [qq.add(moved), ...q],
  ];
}

/** From the lower triangle. The values ascend, and the vectors are columns. */
export function hermitianEigen(given: Grid): { values: Lane[]; vectors: Grid } {
  const { scaled, unit } = normalised(given.map((row, i) => [...row.slice(0, i), row[i].real()]));
  const a = mapGrid(given, (_, i, j) => (j <= i ? scaled[i][j] : scaled[j][i].conj()));
  const rows = sortedRows(a.length === 3 && !isComplex(given[0][0]) ? withoutSweeps(a) : jacobi(a));
  return { values: rows.map(([value]) => value.mul(unit)), vectors: transposed(rows.map((row) => row.slice(1))) };
}

/** `a = u · diag(s) · vᴴ`, by rotations that make the columns orthogonal. */
export function decompose(a: Grid, isFull = false): { u: Grid; s: Lane[]; v: Grid } {
  const [m, n] = [a.length, a[0].length];
  if (m < n) {
    const { u, s, v } = decompose(adjoint(a), isFull);
    return { u: v, s, v: u };
  }
  const { scaled, unit } = normalised(a);
  const [columns, vectors] = [transposed(scaled), identity(unit, n)];
  for (let sweep = 0; sweep < sweeps[n]; sweep++) {
    for (const [p, q] of pairsOf(n)) {
      const [pp, qq] = [p, q].map((k) => sum(columns[k].map(squared)));
      const { turn } = rotation(pp, qq, inner(columns[p], columns[q]));
      for (const each of [columns, vectors]) [each[p], each[q]] = turn(each[p], each[q]);
    }
  }
  const rows = sortedRows(
    columns.map((column, k) => [sum(column.map(squared)).sqrt(), ...column, ...vectors[k]]),
  ).reverse();
  // Dividing the columns by their lengths would fail for those that vanish.
  const { q, r } = triangulate(transposed(rows.map((row) => row.slice(1, 1 + m))), isFull ? m : n);
  return {
    u: mapGrid(q, (x, _, j) => (j < n ? where(r[j][j].real().lt(0), x.neg(), x) : x)),
    s: rows.map(([value]) => value.mul(unit)),
    v: transposed(rows.map((row) => row.slice(1 + m))),
  };
}

/** Singular values up to `cutoff` times the greatest count as zero. */
export function pseudoInverse(a: Grid, cutoff: number): Grid {
  const { u, s, v } = decompose(a);
  return product(
    mapGrid(v, (x, _, j) => where(s[j].gt(s[0].mul(cutoff)), x.div(s[j]), 0)),
    adjoint(u),
  );
}
