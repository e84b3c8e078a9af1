/**
 * Neighbourhood filters of any rank, as lazy expressions that fuse with what comes before and after them.
 *
 * @module ndfuse/filters
 */
export { correlate1d, correlateSeparable, type SeparableKernel, type Weights } from './correlate1d.js';
export { gaussian, type GaussianOptions } from './gaussian.js';
export { laplacian, type LaplacianOptions } from './laplacian.js';
export type { EdgeOptions, FilterBoundary, Filtered, FilterOptions, ResultType } from './options.js';
