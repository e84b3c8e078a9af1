export {
  cholesky,
  determinant,
  inverse,
  leastSquares,
  lu,
  solve,
  symmetricEigen,
  type Eigen,
  type LU,
} from './matrices.js';
