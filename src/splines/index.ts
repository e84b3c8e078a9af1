/**
 * B-spline kernels, the interpolation and resampling of arrays, and curves.
 *
 * @module ndfuse/splines
 */
export { BSpline, type BSplineConstructor, type CurveOptions } from './curve/bspline.js';
export { fitSplineToPointCloud, fitSplineToSpline } from './curve/fit.js';
export { distance, extendedDistance, type Nearest } from './curve/nearest.js';
export type { CurvePoint, PointInput, PointList } from './curve/points.js';
export { BSplineKernel, type CheckedOrder, type SplineOrder } from './kernel.js';
export { affineTransform, type AffineMatrix, type AffineOptions } from './resample/affine.js';
export { prefilter } from './resample/prefilter.js';
export { resize, type ResizeOptions } from './resample/resize.js';
export {
  interpolant,
  sample,
  type SplineDerivativeOptions,
  type Interpolant,
  type SampleOptions,
} from './resample/sample.js';
export type { Resampled, ResampleOptions, SplineOptions } from './resample/scheme.js';
