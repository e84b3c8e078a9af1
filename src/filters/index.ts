/**
 * Neighbourhood filters of any rank, as lazy expressions that fuse with what comes before and after them.
 *
 * @module ndfuse/filters
 */
export { convolve, convolveFull, correlate } from './linear/correlate.js';
export { correlate1d, correlateSeparable, type SeparableKernel } from './linear/correlate1d.js';
export type { CorrelationMethod, KernelOptions } from './linear/method.js';
export { autoMethod, fftMethod } from './fourier/methods.js';
export { phaseCrossCorrelation, type PhaseCorrelationOptions, type Registration } from './fourier/phase-correlation.js';
export { richardsonLucy, type RichardsonLucyOptions } from './fourier/richardson-lucy.js';
export { deriche } from './linear/deriche.js';
export { gradient, gradientMagnitude, hessian, type DerivativeOptions } from './differences/derivatives.js';
export {
  Filter,
  SeparableFilter,
  type ApplyOptions,
  type FilterContext,
  type InPlaceOptions,
} from './objects/filter.js';
export { gaussian, type GaussianOptions } from './linear/gaussian.js';
export { laplacian, type LaplacianOptions } from './differences/laplacian.js';
export { localMean, localSum } from './local/local-sum.js';
export { localVariance } from './local/local-variance.js';
export { median, percentileFilter, rankFilter } from './rank/median.js';
export { rollingBall, type RollingBallOptions } from './rank/rolling-ball.js';
export { closing, dilation, erosion, maximum, minimum, opening } from './rank/morphology.js';
export { DericheFilter, LocalSumFilter } from './objects/built-in.js';
export type {
  EdgeOptions,
  FilterBoundary,
  Filtered,
  FilteredAs,
  FilterOptions,
  ResultType,
  WindowOptions,
} from './options.js';
export type { PerAxisOf } from './objects/parameter.js';
export type { Weights } from './linear/weights.js';
export { ball, disk } from './rank/footprints.js';
export { blackTopHat, whiteTopHat } from './rank/top-hat.js';
export {
  type LocalThresholdOptions,
  type NiblackOptions,
  type SauvolaOptions,
  thresholdLocal,
  thresholdNiblack,
  type ThresholdOptions,
  thresholdSauvola,
} from './local/thresholds.js';
export type { MorphologyOptions, Neighbourhood, RankOptions } from './rank/window.js';
export * from './differences/index.js';
