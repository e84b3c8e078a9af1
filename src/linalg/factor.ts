/* Dense factorisations of row-major matrices, in place. */
import { zeros } from '../array/index.js';
import { SingularError } from '../core/errors.js';
import { range } from '../core/view.js';

const mostSweeps = 60;

export const newDoubles = (...shape: number[]): Float64Array => zeros(shape, 'f64').toTypedArray();

/** A matrix as views of its rows, so that two rows change places without a copy. */
export type Rows = Float64Array[];

export const rowsOf = (data: Float64Array, rows: number): Rows =>
  range(rows).map((i) => data.subarray((i * data.length) / rows, ((i + 1) * data.length) / rows));

export function identity(n: number): Rows {
  const rows = rowsOf(newDoubles(n, n), n);
  rows.forEach((row, i) => (row[i] = 1));
  return rows;
}

export function addScaled(target: Float64Array, factor: number, source: Float64Array, from = 0): void {
  if (factor !== 0) for (let j = from; j < target.length; j++) target[j] += factor * source[j];
}

function inner(a: Float64Array, b: Float64Array, length = a.length): number {
  let sum = 0;
  for (let j = 0; j < length; j++) sum += a[j] * b[j];
  return sum;
}

/** Gaussian elimination with row exchanges. It leaves L below the diagonal and U on and above it. */
export function eliminate(a: Rows): { order: number[]; sign: number } {
  const order = range(a.length);
  let sign = 1;
  for (let k = 0; k < a.length; k++) {
    let best = k;
    for (let i = k + 1; i < a.length; i++) if (Math.abs(a[i][k]) > Math.abs(a[best][k])) best = i;
    if (best !== k) [a[k], a[best], order[k], order[best], sign] = [a[best], a[k], order[best], order[k], -sign];
    if (a[k][k] !== 0) for (let i = k + 1; i < a.length; i++) addScaled(a[i], -(a[i][k] /= a[k][k]), a[k], k + 1);
  }
  return { order, sign };
}

export function solveRows(a: Rows, b: Rows): Rows {
  const n = a.length;
  const x = eliminate(a).order.map((i) => b[i]);
  for (let i = 0; i < n; i++) {
    // A pivot no larger than the rounding error of what was subtracted from it could as well be zero.
    let subtracted = 0;
    for (let k = 0; k < i; k++) {
      subtracted += Math.abs(a[i][k] * a[k][i]);
      addScaled(x[i], -a[i][k], x[k]);
    }
    if (!(Math.abs(a[i][i]) > n * Number.EPSILON * subtracted)) throw new SingularError('the matrix is singular');
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) addScaled(x[i], -a[i][k], x[k]);
    for (let j = 0; j < x[i].length; j++) x[i][j] /= a[i][i];
  }
  return x;
}

function rotate(p: Float64Array, q: Float64Array, cos: number, sin: number): void {
  for (let j = 0; j < p.length; j++) {
    const first = p[j];
    p[j] = cos * first - sin * q[j];
    q[j] = sin * first + cos * q[j];
  }
}

/**
 * Jacobi's method: rotates pairs of rows of `a` until the symmetric matrix that `entry` reads is diagonal, and gives
 * the product of the rotations. `rotated` gets the two new diagonal entries.
 */
function diagonalise(
  a: Rows,
  entry: (p: number, q: number) => number,
  rotated?: (p: number, q: number, pp: number, qq: number) => void,
): Rows {
  const rotations = identity(a.length);
  for (let sweep = 0, done = false; !done && sweep < mostSweeps; sweep++) {
    done = true;
    for (let q = 1; q < a.length; q++) {
      for (let p = 0; p < q; p++) {
        const [pp, qq, pq] = [entry(p, p), entry(q, q), entry(p, q)];
        if (Math.abs(pq) <= 2 * Number.EPSILON * Math.sqrt(Math.abs(pp)) * Math.sqrt(Math.abs(qq))) continue;
        const ratio = (qq - pp) / (2 * pq);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        for (const rows of [a, rotations]) rotate(rows[p], rows[q], cos, cos * tan);
        rotated?.(p, q, pp - tan * pq, qq + tan * pq);
        done = false;
      }
    }
  }
  return rotations;
}

/** Leaves the eigenvalues on the diagonal, and gives the eigenvectors as rows. It reads the lower triangle. */
export function eigenRows(a: Rows): Rows {
  a.forEach((row, i) => a.forEach((other, j) => j < i && (other[i] = row[j])));
  return diagonalise(
    a,
    (p, q) => a[p][q],
    (p, q, pp, qq) => {
      [a[p][p], a[q][q], a[p][q], a[q][p]] = [pp, qq, 0, 0];
      for (let i = 0; i < a.length; i++) {
        a[i][p] = a[p][i];
        a[i][q] = a[q][i];
      }
    },
  );
}

/**
 * Adds the least-squares solution of least norm to `x`, by a singular value decomposition. `a` is the matrix or, if
 * that is `tall`, its transpose. Singular values below `cutoff` times the greatest count as zero.
 */
export function leastSquaresRows(a: Rows, tall: boolean, b: Rows, x: Rows, cutoff: number): void {
  // Scaled, so that squares neither overflow nor vanish.
  const scale = a.reduce((most, row) => row.reduce((m, value) => Math.max(m, Math.abs(value)), most), 0) || 1;
  for (const row of a) row.forEach((value, j) => (row[j] = value / scale));
  const rotations = diagonalise(a, (p, q) => inner(a[p], a[q]));
  const squares = a.map((row) => inner(row, row));
  const least = cutoff ** 2 * Math.max(...squares);
  squares.forEach((square, k) => {
    if (square <= least) return;
    const [left, right] = tall ? [a[k], rotations[k]] : [rotations[k], a[k]];
    const projection = newDoubles(b[0].length);
    b.forEach((row, i) => addScaled(projection, left[i] / square, row));
    x.forEach((row, j) => addScaled(row, right[j] / scale, projection));
  });
}
