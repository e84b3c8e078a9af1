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
export { box, shiftRange, type Box } from './domain.js';
export { frexp } from './frexp.js';
export { cycleArrays, interlaceArrays } from './groups.js';
export { histogram, type HistogramOptions } from './histogram.js';
export { fromImageData, toImageData, type Pixels } from './image-data.js';
export { arange, eye, fromFunction, fullLike, linspace, onesLike, resizeAndPreserve } from './make.js';
export { numeric, type Identities, type NumericProperties } from './numeric.js';
export { argsort, median, quantile, sort } from './order.js';
export { find, indexSet, scatter, strips, type Points, type ScatterOptions, type Strip } from './scatter.js';
export { fromText, toText } from './text.js';
