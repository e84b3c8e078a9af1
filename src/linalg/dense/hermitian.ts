/* Eigenvalues and eigenvectors of a symmetric or Hermitian matrix, from its lower triangle. */
import { ConvergenceError } from '../../core/errors.js';
import { range } from '../../core/view.js';
import { tridiagonalValues, tridiagonalVectors } from './bands.js';
import { tridiagonalise } from './condense.js';
import { reflect } from './householder.js';
import { columnOf, columnsOf, copy, copyOf, identity, rotateColumns, scale, unitOf, type Matrix } from './matrix.js';
import { ascending } from './secular.js';

const mostSweeps = 60;

function mirrored(given: Matrix): Matrix {
  const a = copyOf(given);
  for (let j = 0; j < a.rows; j++) {
    a.set(j, j, a.re(j, j));
    copy(a.block(j, j + 1, 1), a.column(j, j + 1).adjoint());
  }
  return a;
}

/**
 * Jacobi's method is the faster one for a small real matrix. It also finds the small eigenvalues of a definite matrix
 * whose variables have very different units, which is worth its time up to a middling size.
 */
function suitsJacobi(a: Matrix): boolean {
  if (a.isComplex || a.rows > 128) return false;
  const diagonal = range(a.rows).map((i) => a.re(i, i));
  const least = Math.min(...diagonal);
  return a.rows <= 12 || (least > 0 && Math.max(...diagonal) > 1e8 * least);
}

/** Rotates `a` until it is diagonal, and `vectors` with it. */
function jacobi(a: Matrix, vectors?: Matrix): number[] {
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    let isDiagonal = true;
    for (let q = 1; q < a.rows; q++) {
      for (let p = 0; p < q; p++) {
        const pp = a.re(p, p);
        const qq = a.re(q, q);
        const pq = a.re(p, q);
        if (Math.abs(pq) <= 2 * Number.EPSILON * Math.sqrt(Math.abs(pp)) * Math.sqrt(Math.abs(qq))) continue;
        const ratio = (qq / 2 - pp / 2) / pq;
        const size = Math.abs(ratio);
        const tan = (ratio < 0 ? -1 : 1) / (size + (size < 1e100 ? Math.sqrt(1 + size * size) : size));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        if (vectors) rotateColumns(vectors, p, q, cos, -cos * tan);
        rotateColumns(a, p, q, cos, -cos * tan);
        a.set(p, p, pp - tan * pq);
        a.set(q, q, qq + tan * pq);
        a.set(p, q, 0);
        a.set(q, p, 0);
        for (let i = 0; i < a.rows; i++) {
          a.set(p, i, a.re(i, p));
          a.set(q, i, a.re(i, q));
        }
        isDiagonal = false;
      }
    }
    if (isDiagonal) return range(a.rows).map((i) => a.re(i, i));
  }
  throw new ConvergenceError('the eigenvalues did not converge');
}

function condensed(a: Matrix): ReturnType<typeof tridiagonalise> & { unit: number } {
  const unit = unitOf(a);
  scale(a, 1 / unit);
  return { ...tridiagonalise(a), unit };
}

/** In ascending order. */
export function hermitianValues(given: Matrix): Matrix {
  const a = mirrored(given);
  if (a.rows === 0 || suitsJacobi(a)) return columnOf(jacobi(a).sort((p, q) => p - q));
  const { band, unit } = condensed(a);
  return columnOf(
    tridiagonalValues(band)
      .sort()
      .map((value) => value * unit),
  );
}

export function hermitianEigen(given: Matrix): [values: Matrix, vectors: Matrix] {
  const a = mirrored(given);
  if (a.rows === 0 || suitsJacobi(a)) {
    const vectors = identity(a.rows, a.rows);
    const values = jacobi(a, vectors);
    const order = ascending(values);
    return [columnOf(order.map((k) => values[k])), columnsOf(vectors, order)];
  }
  const { band, q, unit } = condensed(a);
  const unsorted = tridiagonalVectors(band);
  const order = ascending(band.diagonal);
  const sorted = columnsOf(unsorted, order);
  const vectors = a.isComplex ? copyOf(sorted, true) : sorted;
  reflect(q, vectors.block(1, 0));
  return [columnOf(order.map((k) => band.diagonal[k] * unit)), vectors];
}
