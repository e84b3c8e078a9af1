/* Least squares, by the quickest of three methods that is as accurate as the matrix allows. */
import { SingularError } from '../../core/errors.js';
import { choleskyFactor } from './cholesky.js';
import { reflect, triangulate } from './householder.js';
import { copyOf, divide, identity, largest, lengthOf, type Matrix } from './matrix.js';
import { addProduct, product, subtractProduct } from './multiply.js';
import { substitute, lower, upper } from './triangular.js';
import { pseudoSolve, rankOf, singularValuesOf, triangleOf } from './svd.js';

/** The normal equations lose twice the digits of this condition, and one correction wins that many back. */
const mildCondition = 1e4;

const isModerate = (size: number): boolean => size > 1e-80 && size < 1e80;

/** The Cholesky factor of aᴴ a, if the columns of `a` are far from dependent. */
function normalFactor(a: Matrix): Matrix | undefined {
  const gram = product(a.adjoint(), a);
  for (let k = 0; k < a.columns; k++) if (!isModerate(gram.re(k, k))) return undefined;
  try {
    const factor = choleskyFactor(gram);
    const even = copyOf(factor);
    for (let k = 0; k < a.columns; k++) divide(even.row(k), lengthOf(even.row(k)));
    return rankOf(singularValuesOf(even), 1 / mildCondition) === a.columns ? factor : undefined;
  } catch (error) {
    if (error instanceof SingularError) return undefined;
    throw error;
  }
}

/** The normal equations, solved again for the residual. All their work on a long matrix is in a few large products. */
function byNormalEquations(a: Matrix, b: Matrix, cutoff: number): Matrix | undefined {
  const factor = isModerate(largest(b)) ? normalFactor(a) : undefined;
  if (!factor || rankOf(singularValuesOf(factor), cutoff) < a.columns) return undefined;
  const fit = (side: Matrix): Matrix =>
    substitute(factor.adjoint(), upper, substitute(factor, lower, product(a.adjoint(), side)));
  const x = fit(b);
  return addProduct(x, identity(x.rows, x.rows), fit(subtractProduct(copyOf(b), a, x)));
}

function triangulateBeside(a: Matrix, b: Matrix): { r: Matrix; projected: Matrix } {
  const n = a.columns;
  const both = triangleOf(a, b);
  return { r: both.block(0, 0, n, n), projected: both.block(0, n, n) };
}

function triangulateApart(a: Matrix, b: Matrix): { r: Matrix; projected: Matrix } {
  const { q, r } = triangulate(copyOf(a));
  return { r, projected: product(reflect(q, identity(a.rows, a.columns, a.isComplex), true).adjoint(), b) };
}

/** The shortest `x` that brings `a · x` nearest to `b`, which is complex if `a` is. */
export function leastSquaresOf(a: Matrix, b: Matrix, cutoff: number): Matrix {
  const n = a.columns;
  if (a.rows < n || n === 0) return pseudoSolve(a, cutoff, b);
  const quick = a.rows >= 16 * Math.max(n, 16) ? byNormalEquations(a, b, cutoff) : undefined;
  if (quick) return quick;
  // A few right sides ride along in the factorisation, which then needs no Q.
  const { r, projected } = b.columns <= n ? triangulateBeside(a, b) : triangulateApart(a, b);
  // Substitution keeps the accuracy of columns whose scales differ.
  return rankOf(singularValuesOf(r), cutoff) === n
    ? substitute(r, upper, projected)
    : pseudoSolve(r, cutoff, projected);
}
