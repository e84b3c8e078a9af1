/*
 * Reflections from both sides, which bring a matrix to tridiagonal, bidiagonal or Hessenberg form. Each needs a product
 * of the matrix with a vector, but the changes of a panel of them are collected and made in one product.
 */
import { makeReflection, newReflections, type Reflections } from './householder.js';
import { clear, copy, newMatrix, scale, type Matrix } from './matrix.js';
import { addProduct, product, subtractProduct } from './multiply.js';

const panelWidth = 16;

/** The matrix `stored - left · rightᴴ`, of which the first `count` columns of the two factors are in use. */
class Deferred {
  #count = 0;
  readonly #stored: Matrix;
  readonly #left: Matrix;
  readonly #right: Matrix;

  constructor(stored: Matrix) {
    const room = 2 * Math.min(panelWidth, stored.columns);
    this.#stored = stored;
    this.#left = newMatrix(stored.rows, room, stored.isComplex);
    this.#right = newMatrix(stored.columns, room, stored.isComplex);
  }

  #parts(isAdjoint: boolean): [Matrix, Matrix, Matrix] {
    const left = this.#left.block(0, 0, this.#left.rows, this.#count);
    const right = this.#right.block(0, 0, this.#right.rows, this.#count);
    return isAdjoint ? [this.#stored.adjoint(), right, left] : [this.#stored, left, right];
  }

  /**
   * Makes in `vector` and `tau` the reflection that clears a column below row `from`, and gives what stays in that row.
   * The vector is as long as the column, so that all products of a panel have one shape.
   */
  reflection(column: number, from: number, vector: Matrix, tau: Matrix, isAdjoint = false): number {
    const [stored, left, right] = this.#parts(isAdjoint);
    const x = copy(vector.block(from, 0), stored.column(column, from));
    return makeReflection(subtractProduct(x, left.block(from, 0), right.row(column).adjoint()), tau);
  }

  /** `tau` times the product of the matrix, or of its adjoint, with a vector. */
  times(vector: Matrix, tau: Matrix, isAdjoint = false): Matrix {
    const [stored, left, right] = this.#parts(isAdjoint);
    const result = subtractProduct(product(stored, vector), left, product(right.adjoint(), vector));
    scale(result, tau.re(0), tau.im(0));
    return result;
  }

  /** Subtracts `left · rightᴴ`, for two vectors. */
  subtract(left: Matrix, right: Matrix): void {
    copy(this.#left.column(this.#count), left);
    copy(this.#right.column(this.#count++), right);
  }

  /** Brings the stored matrix up to date, from this row and column on. */
  settle(from: number): void {
    const [stored, left, right] = this.#parts(false);
    subtractProduct(stored.block(from, from), left.block(from, 0), right.block(from, 0).adjoint());
  }
}

/** A real matrix of two or three diagonals. `beside` has a spare zero at its end. */
export interface Band {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

const newBand = (length: number): Band => ({ diagonal: new Float64Array(length), beside: new Float64Array(length) });

/** Reflections that leave the first row alone, as reflections of the other rows. */
const belowFirstRow = ({ vectors, taus }: Reflections): Reflections => ({ vectors: vectors.block(1, 0), taus });

/** Qᴴ a Q is the band, for a Hermitian `a`, which is overwritten. `q` acts on all rows but the first. */
export function tridiagonalise(a: Matrix): { band: Band; q: Reflections } {
  const n = a.rows;
  const [band, q] = [newBand(n), newReflections(n, n - 1, a.isComplex)];
  for (let k = 0; k < n; k++) band.diagonal[k] = a.re(k, k);
  for (let start = 0; start < n - 1; start += panelWidth) {
    const rest = new Deferred(a.block(start, start));
    const width = Math.min(panelWidth, n - 1 - start);
    for (let j = 0, k = start; j < width; j++, k++) {
      const [v, tau] = [q.vectors.column(k, start), q.taus.row(k)];
      band.beside[k] = rest.reflection(j, j + 1, v, tau);
      const w = rest.times(v, tau);
      const overlap = product(v.adjoint(), w);
      scale(overlap, -tau.re(0) / 2, tau.im(0) / 2);
      addProduct(w, v, overlap.realPart());
      rest.subtract(v, w);
      rest.subtract(w, v);
      for (let i = j + 1; i < v.rows; i++) band.diagonal[start + i] -= 2 * (v.re(i) * w.re(i) + v.im(i) * w.im(i));
    }
    rest.settle(width);
  }
  return { band, q: belowFirstRow(q) };
}

/** Leftᴴ a Right is the upper band, for `a` with no more columns than rows. `right` acts on all rows but the first. */
export function bidiagonalise(a: Matrix): { band: Band; left: Reflections; right: Reflections } {
  const { rows, columns: n, isComplex } = a;
  const [band, left, right] = [newBand(n), newReflections(rows, n, isComplex), newReflections(n, n - 1, isComplex)];
  for (let start = 0; start < n; start += panelWidth) {
    const rest = new Deferred(a.block(start, start));
    const width = Math.min(panelWidth, n - start);
    for (let j = 0, k = start; j < width; j++, k++) {
      const [u, leftTau] = [left.vectors.column(k, start), left.taus.row(k)];
      band.diagonal[k] = rest.reflection(j, j, u, leftTau);
      if (k === n - 1) break;
      rest.subtract(u, rest.times(u, leftTau, true));
      const [v, rightTau] = [right.vectors.column(k, start), right.taus.row(k)];
      band.beside[k] = rest.reflection(j, j + 1, v, rightTau, true);
      rest.subtract(rest.times(v, rightTau), v);
    }
    rest.settle(width);
  }
  return { band, left, right: belowFirstRow(right) };
}

/** Replaces `a` by Qᴴ a Q, which is zero below its first subdiagonal. `q` acts on all rows but the first. */
export function toHessenberg(a: Matrix): Reflections {
  const n = a.rows;
  const q = newReflections(n, n - 1, a.isComplex);
  for (let start = 0; start < n - 1; start += panelWidth) {
    const whole = new Deferred(a);
    const end = Math.min(start + panelWidth, n - 1);
    for (let k = start; k < end; k++) {
      const [v, tau] = [q.vectors.column(k), q.taus.row(k)];
      whole.reflection(k, k + 1, v, tau);
      whole.subtract(whole.times(v, tau), v);
      whole.subtract(v, whole.times(v, tau, true));
    }
    whole.settle(0);
    for (let k = start; k < end; k++) clear(a, k, k + 2, n);
  }
  return belowFirstRow(q);
}
