/* Eigenvalues of a symmetric tridiagonal matrix and singular values of a bidiagonal one, whose norm is not far from 1. */
import { ConvergenceError } from '../../core/errors.js';
import type { Band } from './condense.js';
import { identity, rotateColumns, type Matrix } from './matrix.js';
import { joinEigen, joinSingular } from './secular.js';

const mostSteps = 100;
/** After this many steps, small values no longer get more accuracy than the large ones have. */
const patientSteps = 20;
/** Up to this side, QL steps find the vectors sooner than divide and conquer. */
const smallSide = 20;
/** Squares of anything larger are normal numbers. */
const vanishing = 1e-140;

/** Leaves the eigenvalues on the diagonal, in no order, by QL steps with Wilkinson's shift. `vectors` is rotated too. */
export function tridiagonalValues({ diagonal: d, beside: e }: Band, vectors?: Matrix): Float64Array {
  for (let first = 0, steps = 0; first < d.length;) {
    const floor = steps < patientSteps ? vanishing : Number.EPSILON;
    let last = first;
    while (Math.abs(e[last]) > floor + (Number.EPSILON / 2) * (Math.abs(d[last]) + Math.abs(d[last + 1]))) last++;
    e[last] = 0;
    if (last === first) {
      first++;
      steps = 0;
      continue;
    }
    if (++steps > mostSteps) throw new ConvergenceError('the eigenvalues or singular values did not converge');
    const half = (d[first + 1] - d[first]) / 2;
    const shift = d[first] - e[first] * (e[first] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[first])));
    // Each rotation clears `bulge` against `pivot`, and leaves a new bulge one row further up.
    let pivot = d[last] - shift;
    let bulge = e[last - 1];
    for (let i = last - 1; i >= first; i--) {
      let length = Math.sqrt(pivot * pivot + bulge * bulge);
      if (length < vanishing) length = Math.hypot(pivot, bulge);
      if (length < vanishing * vanishing) break;
      const cos = pivot / length;
      const sin = bulge / length;
      if (vectors) rotateColumns(vectors, i, i + 1, cos, -sin);
      if (i < last - 1) e[i + 1] = length;
      const mixed = (d[i] - d[i + 1]) * sin + 2 * cos * e[i];
      d[i + 1] += sin * mixed;
      d[i] -= sin * mixed;
      pivot = e[i] = cos * mixed - e[i];
      if (i > first) {
        bulge = sin * e[i - 1];
        e[i - 1] *= cos;
      }
    }
  }
  return d;
}

/** In descending order. With their negatives, they are the eigenvalues of the band's entries beside a zero diagonal. */
export function bidiagonalValues({ diagonal, beside }: Band): Float64Array {
  const n = diagonal.length;
  const entries = new Float64Array(2 * n).map((_, i) => (i % 2 ? beside : diagonal)[i >> 1]);
  const both = tridiagonalValues({ diagonal: new Float64Array(2 * n), beside: entries }).sort();
  return diagonal.map((_, i) => (both[2 * n - 1 - i] - both[i]) / 2);
}

/** Runs `join` on values that are scaled to about 1, with `others` among them. */
function atUnitScale(values: Float64Array, others: number, join: (unit: number) => void): void {
  const most = values.reduce((size, value) => Math.max(size, Math.abs(value)), others);
  if (most < vanishing * vanishing) return;
  const unit = 2 ** Math.floor(Math.log2(most));
  for (let j = 0; j < values.length; j++) values[j] /= unit;
  join(unit);
  for (let j = 0; j < values.length; j++) values[j] *= unit;
}

/** Leaves the eigenvalues on the diagonal, in no order, and gives their vectors. By divide and conquer. */
export function tridiagonalVectors({ diagonal, beside }: Band): Matrix {
  const vectors = identity(diagonal.length, diagonal.length);
  const solve = (from: number, to: number): void => {
    const n = to - from;
    if (n <= smallSide) {
      // The link to the next part is accounted for on the diagonal.
      beside[to - 1] = 0;
      tridiagonalValues(
        { diagonal: diagonal.subarray(from, to), beside: beside.subarray(from, to) },
        vectors.block(from, from, n, n),
      );
      return;
    }
    const half = n >> 1;
    const link = beside[from + half - 1];
    diagonal[from + half - 1] -= Math.abs(link);
    diagonal[from + half] -= Math.abs(link);
    solve(from, from + half);
    solve(from + half, to);
    const [values, basis] = [diagonal.subarray(from, to), vectors.block(from, from, n, n)];
    atUnitScale(values, Math.abs(link), (unit) => {
      const weight = Math.sqrt(Math.abs(link) / unit);
      const z = values.map((_, j) => weight * (j < half ? basis.re(half - 1, j) : Math.sign(link) * basis.re(half, j)));
      joinEigen(values, z, basis);
    });
  };
  solve(0, diagonal.length);
  return vectors;
}

/** Leaves the singular values on the diagonal, in no order, and gives their vectors. By divide and conquer. */
export function bidiagonalVectors({ diagonal, beside }: Band): { u: Matrix; v: Matrix } {
  const side = diagonal.length;
  const [u, v] = [identity(side, side), identity(side, side)];
  // All parts but the last have one more column than rows, whose vector ends up in the null space.
  const solve = (from: number, to: number): void => {
    const n = to - from;
    if (n === 0) return;
    const half = n >> 1;
    const columns = to < side ? n + 1 : n;
    const [own, link] = [diagonal[from + half], beside[from + half]];
    solve(from, from + half);
    solve(from + half + 1, to);
    const [values, right] = [diagonal.subarray(from, to), v.block(from, from, columns, columns)];
    values[half] = 0;
    atUnitScale(values, Math.max(Math.abs(own), Math.abs(link)), (unit) => {
      const z = new Float64Array(columns).map((_, j) =>
        j <= half ? (own / unit) * right.re(half, j) : (link / unit) * right.re(half + 1, j),
      );
      const length = columns > n ? Math.hypot(z[half], z[n]) : 0;
      if (length > vanishing) {
        rotateColumns(right, half, n, z[half] / length, z[n] / length);
        z[half] = length;
      }
      joinSingular(values, z, half, u.block(from, from, n, n), right);
    });
  };
  solve(0, side);
  return { u, v };
}
