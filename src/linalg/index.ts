export { cholesky, lu, qr, type LU, type QR, type Triangles } from './factors.js';
export { determinant, logDeterminant, matrixRank, type LogDeterminant } from './measures.js';
export { conditionNumber, matrixNorm, vectorNorm, type MatrixNormOptions, type VectorNormOptions } from './norms.js';
export { polyfit, polyval, type PolyfitOptions } from './polynomials.js';
export { cross, diagonal, matrixTranspose, outer, tensordot, trace, vecdot } from './products.js';
export {
  inverse,
  leastSquares,
  matrixPower,
  pseudoInverse,
  solve,
  solveTriangular,
  type RankOptions,
  type TriangleOptions,
} from './solvers.js';
export {
  eigen,
  eigenvalues,
  singularValues,
  svd,
  symmetricEigen,
  symmetricEigenvalues,
  type Eigen,
  type Eigenpairs,
  type SVD,
} from './spectra.js';
