export { corrcoef, cov, type CorrelationOptions, type CovarianceOptions } from './covariance.js';
export { diff, type DiffOptions } from './diff.js';
export { histogram, type HistogramOptions } from './histogram.js';
export { argsort, median, quantile, sort } from './order.js';
export { interp, type InterpOptions } from './interp.js';
export { isIn, searchSorted, type SearchSortedOptions } from './searching.js';
export { unique, uniqueAll, uniqueCounts, uniqueInverse, type UniqueOptions, type Uniques } from './unique.js';
