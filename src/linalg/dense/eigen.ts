/* Eigenvalues and eigenvectors of any square matrix, from its Schur form. */
import { balance, type Balanced } from './balance.js';
import { toHessenberg } from './condense.js';
import { reflect } from './householder.js';
import { copy, copyOf, divide, identity, largest, lengthOf, newMatrix, scale, unitOf, type Matrix } from './matrix.js';
import { addProduct, product } from './multiply.js';
import { toComplexSchur, toRealSchur } from './schur.js';

/** The eigenvectors of an upper triangle, by substitution. */
function vectorsOfTriangle(t: Matrix): Matrix {
  const vectors = identity(t.rows, t.rows, true);
  for (let k = 1; k < t.rows; k++) {
    const x = vectors.block(0, k, k + 1, 1);
    // An equal eigenvalue counts as one that differs by a rounding error.
    const leastGap = Math.max(Number.EPSILON * t.abs(k, k), 1e-140);
    for (let i = k; i > 0; i--) {
      addProduct(x.block(0, 0, i), t.block(0, i, i, 1), x.row(i));
      const [re, im] = [t.re(k, k) - t.re(i - 1, i - 1), t.im(k, k) - t.im(i - 1, i - 1)];
      if (Math.abs(re) + Math.abs(im) < leastGap) divide(x.row(i - 1), leastGap);
      else divide(x.row(i - 1), re, im);
      if (x.abs(i - 1) > 1e10) scale(x, 1 / x.abs(i - 1));
    }
  }
  return vectors;
}

/** Gives a vector length 1, and makes its largest entry real and positive. */
function normalise(x: Matrix, isReal: boolean): void {
  let best = 0;
  for (let i = 1; i < x.rows; i++) if (x.abs(i) > x.abs(best)) best = i;
  divide(x, x.re(best), x.im(best));
  for (let i = 0; i < x.rows; i++) if (isReal || i === best) x.set(i, 0, x.re(i));
  divide(x, lengthOf(x));
}

function eigenOfBalanced({ matrix, order, units }: Balanced, wantsVectors: boolean): Matrix[] {
  const { rows: n, isComplex } = matrix;
  const values = newMatrix(n, 1, true);
  const unit = unitOf(matrix);
  scale(matrix, 1 / unit);
  const q = toHessenberg(matrix);
  let basis = wantsVectors ? identity(n, n, isComplex) : undefined;
  if (basis) reflect(q, basis.block(1, 1), true);
  if (!isComplex) toRealSchur(matrix, basis);
  const t = copyOf(matrix, true);
  basis &&= copyOf(basis, true);
  toComplexSchur(t, basis);

  const vectors = newMatrix(wantsVectors ? n : 0, n, true);
  if (basis) {
    const balanced = product(basis, vectorsOfTriangle(t));
    order.forEach((row, i) => copy(vectors.row(row), balanced.row(i), units[i]));
  }
  for (let k = 0; k < n; k++) {
    const isPair = !isComplex && k + 1 < n && matrix.re(k + 1, k) !== 0 && t.im(k, k) !== 0;
    const isReal = !isComplex && !isPair;
    values.set(k, 0, t.re(k, k) * unit, isReal ? 0 : t.im(k, k) * unit);
    if (basis) normalise(vectors.column(k), isReal);
    if (!isPair) continue;
    const conjugate = values.im(k) > 0 ? k + 1 : k;
    for (const columns of [values.transposed(), vectors]) {
      copy(columns.column(k + 1), columns.column(k));
      scale(columns.column(conjugate).imaginaryPart(), -1);
    }
    k++;
  }
  return [values, vectors];
}

function isAccurate(a: Matrix, [values, vectors]: readonly Matrix[]): boolean {
  const residuals = copyOf(vectors);
  for (let k = 0; k < a.rows; k++) scale(residuals.column(k), -values.re(k), -values.im(k));
  return largest(addProduct(residuals, a, vectors)) <= 2 * a.rows * Number.EPSILON * lengthOf(a);
}

/** The complex eigenvalues, and if wanted their vectors. Those of a real matrix are real, or exact conjugates in pairs. */
export function generalEigen(a: Matrix, wantsVectors: boolean): Matrix[] {
  if (a.rows === 0) return [newMatrix(0, 1), a];
  const balanced = balance(a, true);
  const found = eigenOfBalanced(balanced, wantsVectors);
  // Scaling helps the values, but undoing it can magnify the errors of the vectors.
  const isSpoilt = wantsVectors && balanced.units.some((unit) => unit !== 1) && !isAccurate(a, found);
  return isSpoilt ? eigenOfBalanced(balance(a, false), true) : found;
}
