/**
 * B-spline kernels, the interpolation and resampling of arrays, and curves.
 *
 * @module ndfuse/splines
 */
export { BSpline, type BSplineConstructor, type CurveOptions } from './curve/bspline.js';
export { fitSplineToPointCloud, fitSplineToSpline } from './curve/fit.js';
export { distance, extendedDistance, type Nearest } from './curve/nearest.js';
export type { CurvePoint, PointInput, PointList } from './curve/points.js';
