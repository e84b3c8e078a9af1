/**
 * Neighbourhood filters of any rank, as lazy expressions that fuse with what comes before and after them.
 *
 * @module ndfuse/filters
 */
export { convolve, convolveFull, correlate } from './correlate.js';
export { correlate1d, correlateSeparable, type SeparableKernel } from './correlate1d.js';
export { deriche } from './deriche.js';
export { gradient, gradientMagnitude, hessian, type DerivativeOptions } from './derivatives.js';
export { Filter, SeparableFilter, type ApplyOptions, type FilterContext, type InPlaceOptions } from './filter.js';
export { gaussian, type GaussianOptions } from './gaussian.js';
export { laplacian, type LaplacianOptions } from './laplacian.js';
export { localMean, localSum } from './local-sum.js';
export { localVariance } from './local-variance.js';
export { median } from './median.js';
export { closing, dilation, erosion, maximum, minimum, opening } from './morphology.js';
export { DericheFilter, LocalSumFilter } from './objects.js';
export type { EdgeOptions, FilterBoundary, Filtered, FilteredAs, FilterOptions, ResultType } from './options.js';
export type { PerAxisOf } from './parameter.js';
export type { Weights } from './weights.js';
export type { Neighbourhood, RankOptions } from './window.js';
export * from './differences/index.js';
