/* Reflections H = I - τ v vᴴ, with LAPACK's signs, and the QR factorisation that is made of them. */
import { clear, copy, lengthOf, newMatrix, scale, type Matrix } from './matrix.js';
import { addProduct, halfOf, product, subtractProduct } from './multiply.js';

/** The product H₀ H₁ …, in which column `k` of `vectors` is zero above row `k`. */
export interface Reflections {
  readonly vectors: Matrix;
  readonly taus: Matrix;
}

/** This many reflections are applied as one. */
const blockWidth = 64;

export const newReflections = (rows: number, count: number, isComplex: boolean): Reflections => ({
  vectors: newMatrix(rows, count, isComplex),
  taus: newMatrix(count, 1, isComplex),
});

/** Replaces the column `x` by `v` and sets `tau`, so that Hᴴ x is a real multiple of the first axis. Gives that multiple. */
export function makeReflection(x: Matrix, tau: Matrix): number {
  const re = x.re(0);
  const im = x.im(0);
  const rest = x.block(1, 0);
  const restLength = lengthOf(rest);
  if (restLength === 0 && im === 0) {
    x.set(0, 0, 1);
    tau.set(0, 0, 0);
    return re;
  }
  const length = Math.hypot(re, im, restLength);
  // Subnormal numbers have too few digits to make H unitary, and sums of huge ones overflow.
  if (length < 1e-290 || (length > 1e290 && length < Infinity)) {
    const factor = length < 1 ? 2 ** 200 : 2 ** -200;
    scale(x, factor);
    return makeReflection(x, tau) / factor;
  }
  const multiple = re < 0 ? length : -length;
  const size = Math.hypot(re - multiple, im);
  scale(rest, (re - multiple) / size / size, -im / size / size);
  x.set(0, 0, 1);
  tau.set(0, 0, (multiple - re) / multiple, -im / multiple);
  return multiple;
}

/** The upper triangle T with H₀ H₁ … = I - V T Vᴴ. */
function couplingOf(vectors: Matrix, taus: Matrix): Matrix {
  const count = vectors.columns;
  if (count === 1) return taus;
  const overlaps = product(vectors.block(0, 0, vectors.rows, count - 1).adjoint(), vectors.block(0, 1));
  const coupling = newMatrix(count, count, vectors.isComplex);
  for (let k = 0; k < count; k++) {
    const above = coupling.block(0, k, k, 1);
    if (k > 0)
      scale(addProduct(above, coupling.block(0, 0, k, k), overlaps.block(0, k - 1, k, 1)), -taus.re(k), -taus.im(k));
    coupling.set(k, k, taus.re(k), taus.im(k));
  }
  return coupling;
}

/** Applies reflections `from` up to `to`, or their adjoint, to `c`. */
function reflectBlock({ vectors, taus }: Reflections, from: number, to: number, c: Matrix, isAdjoint: boolean): void {
  const v = vectors.block(from, from, vectors.rows - from, to - from);
  const coupling = couplingOf(v, taus.block(from, 0, to - from));
  const changed = c.block(from, 0);
  subtractProduct(changed, v, product(isAdjoint ? coupling.adjoint() : coupling, product(v.adjoint(), changed)));
}

/** Multiplies `c` from the left by the reflections, in place. An upper triangular `c` takes less work. */
export function reflect(reflections: Reflections, c: Matrix, isUpper = false): Matrix {
  for (let to = reflections.taus.rows; to > 0; to -= blockWidth) {
    const from = Math.max(0, to - blockWidth);
    reflectBlock(reflections, from, to, isUpper ? c.block(0, from) : c, false);
  }
  return c;
}

/** Factors `a` as Q R. It is overwritten, and holds the vectors of Q. R has as many rows as there are reflections. */
export function triangulate(a: Matrix): { q: Reflections; r: Matrix } {
  const count = Math.min(a.rows, a.columns);
  const q = { vectors: a.block(0, 0, a.rows, count), taus: newMatrix(count, 1, a.isComplex) };
  const r = newMatrix(count, a.columns, a.isComplex);
  const factorColumns = (from: number, to: number): void => {
    if (from >= count) {
      copy(r.block(0, from, count, to - from), a.block(0, from, count, to - from));
    } else if (to - from === 1) {
      copy(r.block(0, from, from, 1), a.block(0, from, from, 1));
      clear(a, from, 0, from);
      r.set(from, from, makeReflection(a.column(from, from), q.taus.row(from)));
    } else {
      const middle = Math.min(count, from + Math.min(blockWidth, halfOf(to - from)));
      factorColumns(from, middle);
      reflectBlock(q, from, middle, a.block(0, middle, a.rows, to - middle), true);
      factorColumns(middle, to);
    }
  };
  factorColumns(0, a.columns);
  return { q, r };
}
