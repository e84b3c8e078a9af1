/* The singular value decomposition, and the pseudo-inverse. */
import { bidiagonalValues, bidiagonalVectors } from './bands.js';
import { bidiagonalise } from './condense.js';
import { reflect, triangulate } from './householder.js';
import { columnOf, columnsOf, copy, copyOf, divide, identity, newMatrix, unitOf, type Matrix } from './matrix.js';
import { product } from './multiply.js';
import { ascending } from './secular.js';

/** A QR factorisation first then saves more than it costs. */
const isTall = ({ rows, columns }: Matrix): boolean => rows > 1.5 * columns && rows > 16;

const dividedBy = (a: Matrix, unit: number): Matrix => copy(newMatrix(a.rows, a.columns, a.isComplex), a, 1 / unit);

/** R of the QR factorisation of `a` and `b` side by side. Rows are taken in slabs that fit the cache, each under the last R. */
export function triangleOf(a: Matrix, b = a.block(0, 0, a.rows, 0)): Matrix {
  const columns = a.columns + b.columns;
  const isComplex = a.isComplex || b.isComplex;
  const slabRows = Math.min(a.rows, Math.max(8 * columns, 2048));
  const work = newMatrix(slabRows + Math.min(columns, a.rows - slabRows), columns, isComplex);
  let r = work.block(0, 0, 0);
  for (let from = 0; from < a.rows; from += slabRows) {
    const rows = Math.min(slabRows, a.rows - from);
    const slab = a.block(from, 0, rows);
    copy(work.block(0, 0, r.rows), r);
    copy(work.block(r.rows, 0, rows, a.columns), isComplex && !a.isComplex ? copyOf(slab, true) : slab);
    copy(work.block(r.rows, a.columns, rows), b.block(from, 0, rows));
    r = triangulate(work.block(0, 0, r.rows + rows)).r;
  }
  return r;
}

/** In descending order. */
export function singularValuesOf(a: Matrix): Matrix {
  if (a.rows < a.columns) return singularValuesOf(a.adjoint());
  if (a.columns === 0) return newMatrix(0, 1);
  if (isTall(a)) return singularValuesOf(triangleOf(a));
  const unit = unitOf(a);
  return columnOf(bidiagonalValues(bidiagonalise(dividedBy(a, unit)).band).map((value) => value * unit));
}

/** `a = u · diag(s) · vᴴ`. */
export interface Decomposition {
  readonly u: Matrix;
  readonly s: Matrix;
  readonly v: Matrix;
}

export function decompose(a: Matrix, isFull = false): Decomposition {
  const { rows, columns, isComplex } = a;
  if (rows < columns) {
    const { u, s, v } = decompose(a.adjoint(), isFull);
    return { u: v, s, v: u };
  }
  const u = identity(rows, isFull ? rows : columns, isComplex);
  const corner = u.block(0, 0, columns, columns);
  if (columns === 0) return { u, s: newMatrix(0, 1), v: corner };
  if (isTall(a)) {
    const { q, r } = triangulate(copyOf(a));
    const small = decompose(r);
    copy(corner, small.u);
    return { ...small, u: reflect(q, u) };
  }
  const unit = unitOf(a);
  const { band, left, right } = bidiagonalise(dividedBy(a, unit));
  const ofBand = bidiagonalVectors(band);
  const order = ascending(band.diagonal.map((value) => -value));
  const sorted = columnsOf(ofBand.v, order);
  const v = isComplex ? copyOf(sorted, true) : sorted;
  copy(corner, columnsOf(ofBand.u, order));
  reflect(right, v.block(1, 0));
  return { u: reflect(left, u), s: columnOf(order.map((k) => band.diagonal[k] * unit)), v };
}

/** How many singular values are above `cutoff` times the greatest. */
export function rankOf(s: Matrix, cutoff: number): number {
  let rank = 0;
  while (rank < s.rows && s.re(rank) > cutoff * s.re(0)) rank++;
  return rank;
}

/** The pseudo-inverse of `a`, or its product with `b`. */
export function pseudoSolve(a: Matrix, cutoff: number, b?: Matrix): Matrix {
  const { u, s, v } = decompose(a);
  const rank = rankOf(s, cutoff);
  const projection = u.block(0, 0, u.rows, rank).adjoint();
  const weights = b ? product(projection, b) : projection;
  for (let k = 0; k < rank; k++) divide(weights.row(k), s.re(k));
  return product(v.block(0, 0, v.rows, rank), weights);
}
