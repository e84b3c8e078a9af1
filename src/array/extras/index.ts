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
} from './linalg.js';
export { random, type Distribution, type Random, type RandomState } from './random.js';
