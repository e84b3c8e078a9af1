// Factorisations and solvers. Each gives a part of its result that has no free sign.
import { nd } from '../peers/build.js';

const definite = (a) => nd.matmul(a, a.transpose()).add(nd.eye(a.shape[0])).eval();

export const lu = (a) => () => nd.lu(a).upper;
export const solve = (a, b) => () => nd.solve(a, b);
export const qr = (a) => () => nd.qr(a).q;
export const leastSquares = (a, b) => () => nd.leastSquares(a, b);
export const symmetricEigen = (a) => () => nd.symmetricEigen(a).values;
export const symmetricEigenvalues = (a) => () => nd.symmetricEigenvalues(a);
export const svd = (a) => () => nd.svd(a).s;

export function cholesky(given) {
  const a = definite(given);
  return () => nd.cholesky(a);
}
