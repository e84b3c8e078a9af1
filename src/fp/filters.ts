/* The filters of `ndfuse/filters`, with the array last. */
import type {
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  Float,
  FloatOf,
  Inexact,
  PerAxis,
  Rank,
  Real,
  RealOf,
  TinyMatrix,
  TinyVector,
  WithScalar,
} from '../array/index.js';
import * as filters from '../filters/index.js';
import type {
  DerivativeOptions,
  DifferenceOptions,
  FilterOptions,
  GaussianOptions,
  KernelOptions,
  LaplacianOptions,
  LocalThresholdOptions,
  MorphologyOptions,
  Neighbourhood,
  NiblackOptions,
  RankOptions,
  ResultType,
  RollingBallOptions,
  SauvolaOptions,
  SeparableKernel,
  Weights,
  WindowOptions,
} from '../filters/index.js';
import type { Cast, HasAxis, KeptOr, Takes } from './checks.js';
import { flipped, optional } from './data-last.js';

/** What each kind of linear filter takes beside an array of rank `N`. `D` is its `dtype` option. */
type FilterArguments<N extends Rank, D extends ResultType> = {
  gaussian: [sigma: NoInfer<PerAxis<N>>, options?: GaussianOptions<Elem, N, D>];
  deriche: [sigma: NoInfer<PerAxis<N>>, options?: FilterOptions<Elem, N, D>];
  window: [size: NoInfer<PerAxis<N>>, options?: WindowOptions<Elem, N, D>];
  local: [size: NoInfer<PerAxis<N>>, options?: LocalThresholdOptions<N>];
  ball: [radius: number, options?: RollingBallOptions<NoInfer<N>>];
  niblack: [size: NoInfer<PerAxis<N>>, options?: NiblackOptions<N>];
  sauvola: [size: NoInfer<PerAxis<N>>, options?: SauvolaOptions<N>];
  kernel: [kernel: NoInfer<Expr<Real, N>>, options?: KernelOptions<Elem, N, D>];
  full: [kernel: NoInfer<Expr<Real, N>>, options?: Pick<KernelOptions<Elem, N, D>, 'dtype' | 'method'>];
  separable: [kernels: NoInfer<SeparableKernel<N>>, options?: WindowOptions<Elem, N, D>];
  laplacian: [options?: LaplacianOptions<Elem, N, D>];
  difference: [options?: DifferenceOptions<Elem, N, D>];
  derivative: [options?: DerivativeOptions<Elem, N, D>];
};

/** The float dtype of scalars `T`. @category Signatures */
export type FloatScalar<T extends Elem> = KeptOr<T, Inexact, FloatOf<T>> & DType;

/** The element that each kind of linear filter gives without a `dtype` option. @category Signatures */
export interface FilterResults<T extends Elem, N extends Rank> {
  /** Integers give floats. */
  float: KeptOr<T, Inexact, FloatOf<T>>;
  /** Integers give `f64`. */
  exact: KeptOr<T, Inexact, WithScalar<T, 'f64'>>;
  /** Complex numbers give real ones. */
  magnitude: KeptOr<T, ElemOf<Float>, FloatOf<RealOf<T>>>;
  /** Scalars give vectors, and vectors matrices. */
  gradient: {
    scalar: TinyVector<FloatScalar<T>, N>;
    vector: T extends TinyVector ? FloatOf<TinyMatrix<T['dtype'], T['length'], N>> : never;
  }[T extends DType ? 'scalar' : 'vector'];
  /** Scalars give matrices. */
  hessian: TinyMatrix<FloatScalar<T>, N, N>;
}

/** `T`, with the dtype of the option `D` if there is one. @category Signatures */
export type Chosen<T extends Elem, D extends ResultType> = D extends DType ? Cast<T, D> : T;

/**
 * `filter(...args)(x)` is `filter(x, ...args)`. With one number for all axes the result is generic. A list for each
 * axis is checked against the array of the `pipe` that it stands in.
 *
 * @signature (...args): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { gaussian, laplacian, pipe } from 'ndfuse/fp';
 * pipe(zeros([8, 8], 'u16'), gaussian([1, 2]), laplacian()); // Expr<'f32', 2, [8, 8]>
 * ```
 * @category Signatures
 */
export interface LinearFilter<
  Given extends keyof FilterArguments<Rank, undefined>,
  Result extends keyof FilterResults<Elem, Rank> = 'float',
  Taken extends Elem = Elem,
> {
  // Arguments without a per-axis list fit an array of any rank. They are the ones that rank 0 allows.
  <D extends ResultType = undefined>(
    ...args: FilterArguments<0, D>[Given]
  ): <T extends Taken, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S>,
  ) => Expr<Chosen<FilterResults<T, N>[Result], NoInfer<D>>, N, S>;
  <T extends Taken, N extends Rank, S extends Dims<N>, D extends ResultType = undefined>(
    ...args: FilterArguments<N, D>[Given]
  ): (x: Expr<T, N, S>) => Expr<Chosen<FilterResults<T, N>[Result], NoInfer<D>>, N, S>;
}

/**
 * A filter that picks one of the samples in a window, and so keeps the element type. `First` is what it takes before the
 * window.
 *
 * @category Signatures
 */
export interface RankFilter<First extends unknown[] = []> {
  (
    ...args: [...First, window: number, options?: RankOptions<Elem, 0>]
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & Takes<'ordered', Real, T>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    ...args: [...First, window: NoInfer<Neighbourhood<N>>, options?: RankOptions<Elem, N>]
  ): (x: Expr<T, N, S> & NoInfer<Takes<'ordered', Real, T>>) => Expr<T, N, S>;
}

/** A {@link RankFilter} whose window may have heights. @category Signatures */
export interface MorphologyFilter {
  (
    window: number,
    options?: MorphologyOptions<Elem, 0>,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & Takes<'ordered', Real, T>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    window: NoInfer<Neighbourhood<N>>,
    options?: MorphologyOptions<Elem, N>,
  ): (x: Expr<T, N, S> & NoInfer<Takes<'ordered', Real, T>>) => Expr<T, N, S>;
}

/**
 * Smooths with a Gaussian, or takes its derivatives. It is `gaussian` of `ndfuse/filters`, with the array last.
 *
 * @signature (sigma: PerAxis<N>, options?: GaussianOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ArgumentError for a bad sigma or option; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gaussian, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), gaussian(0.5)).toArray(); // => [0.0016, 0.3194, 2.3597, 0.3194, 0.0016]
 * ```
 * @category Filters
 */
export const gaussian = flipped<LinearFilter<'gaussian'>>(filters.gaussian);

/**
 * Deriche's recursive smoother, at a cost that does not grow with sigma. Its standard deviation is about 1.42 sigma. It
 * is `deriche` of `ndfuse/filters`, with the array last.
 *
 * @signature (sigma: PerAxis<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ArgumentError for a bad sigma or option; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { deriche, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), deriche(0.5)).toArray(); // => [0.0469, 0.4531, 1.9914, 0.4531, 0.0469]
 * ```
 * @category Filters
 */
export const deriche = flipped<LinearFilter<'deriche'>>(filters.deriche);

/**
 * The sum over a box. Integers give `f64`. It is `localSum` of `ndfuse/filters`, with the array last.
 *
 * @signature (size: PerAxis<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<T | 'f64', N>
 * @throws ArgumentError for a fractional window or a bad option; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localSum, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), localSum(3)).toArray(); // => [0, 3, 3, 3, 0]
 * ```
 * @category Filters
 */
export const localSum = flipped<LinearFilter<'window', 'exact'>>(filters.localSum);

/**
 * The mean over a box. It is `localMean` of `ndfuse/filters`, with the array last.
 *
 * @signature (size: PerAxis<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ArgumentError for a fractional window or a bad option; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localMean, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), localMean(3)).toArray(); // => [0, 1, 1, 1, 0]
 * ```
 * @category Filters
 */
export const localMean = flipped<LinearFilter<'window'>>(filters.localMean);

/**
 * The variance over a box. It is `localVariance` of `ndfuse/filters`, with the array last.
 *
 * @signature (size: PerAxis<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<FloatOf<RealOf<T>>, N>
 * @throws ArgumentError for a fractional window or a bad option; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localVariance, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), localVariance(3)).toArray(); // => [0, 2, 2, 2, 0]
 * ```
 * @category Filters
 */
export const localVariance = flipped<LinearFilter<'window', 'magnitude'>>(filters.localVariance);

/**
 * Correlates with a kernel of the same rank. It is `correlate` of `ndfuse/filters`, with the array last.
 *
 * @signature (kernel: Expr<Real, N>, options?: KernelOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ShapeError for a kernel that is empty or does not fit the rank; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlate, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), correlate(array([1, 2, 3]))).toArray(); // => [0, 9, 6, 3, 0]
 * ```
 * @category Filters
 */
export const correlate = flipped<LinearFilter<'kernel'>>(filters.correlate);

/**
 * Convolves with a kernel of the same rank. It is `convolve` of `ndfuse/filters`, with the array last.
 *
 * @signature (kernel: Expr<Real, N>, options?: KernelOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ShapeError for a kernel that is empty or does not fit the rank; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { convolve, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), convolve(array([1, 2, 3]))).toArray(); // => [0, 3, 6, 9, 0]
 * ```
 * @category Filters
 */
export const convolve = flipped<LinearFilter<'kernel'>>(filters.convolve);

/**
 * Correlates with weights along every axis. It is `correlateSeparable` of `ndfuse/filters`, with the array last.
 *
 * @signature (kernels: SeparableKernel<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ShapeError for a kernel that is empty or does not fit the rank; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlateSeparable, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), correlateSeparable([1, 2, 1])).toArray(); // => [0, 3, 6, 3, 0]
 * ```
 * @category Filters
 */
export const correlateSeparable = flipped<LinearFilter<'separable'>>(filters.correlateSeparable);

/**
 * Convolves wherever the kernel and the array overlap, so that the result is larger. It is `convolveFull` of
 * `ndfuse/filters`, with the array last.
 *
 * @signature (kernel: Expr<Real, N>, options?: { dtype?: Numeric; method?: CorrelationMethod }): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ShapeError for a kernel that is empty or does not fit the rank; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { convolveFull, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), convolveFull(array([1, 1]))).toArray(); // => [1, 3, 6, 4]
 * ```
 * @category Filters
 */
export const convolveFull = flipped<
  <T extends Elem, N extends Rank, D extends ResultType = undefined>(
    ...args: FilterArguments<N, D>['full']
  ) => (x: Expr<T, N>) => Expr<Chosen<FilterResults<T, N>['float'], NoInfer<D>>, N>
>(filters.convolveFull);

/**
 * Correlates with weights along one axis. It is `correlate1d` of `ndfuse/filters`, with the array last.
 *
 * @signature (weights: Weights, axis: Axis<N>, options?: FilterOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws AxisError for an axis out of range; ShapeError for an empty kernel; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlate1d, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 3, 0, 0]), correlate1d([1, 2, 3], 0)).toArray(); // => [0, 9, 6, 3, 0]
 * ```
 * @category Filters
 */
export const correlate1d = flipped<
  <A extends number, D extends ResultType = undefined>(
    weights: Weights,
    axis: A,
    options?: WindowOptions<Elem, Rank, D>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<Chosen<FilterResults<T, N>['float'], NoInfer<D>>, N, S>
>(filters.correlate1d);

/**
 * The sum of the second derivatives. It is `laplacian` of `ndfuse/filters`, with the array last.
 *
 * @signature (options?: LaplacianOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { laplacian, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), laplacian()).toArray(); // => [2, 2, 2, -10]
 * ```
 * @category Filters
 */
export const laplacian = optional<LinearFilter<'laplacian'>>(filters.laplacian, 'laplacian');

/**
 * The first derivatives: a vector for each scalar, and a matrix for each vector. It is `gradient` of `ndfuse/filters`,
 * with the array last.
 *
 * @signature (options?: DerivativeOptions): (x: Expr<T, N>) => Expr<TinyVector<FloatOf<T>, N>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; DTypeError for matrix elements.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gradient, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), gradient()).get(2).toArray(); // => [4]
 * ```
 * @category Filters
 */
export const gradient = optional<LinearFilter<'derivative', 'gradient', DType | TinyVector>>(
  filters.gradient,
  'gradient',
);

/**
 * The length of the gradient. It is `gradientMagnitude` of `ndfuse/filters`, with the array last.
 *
 * @signature (options?: DerivativeOptions): (x: Expr<T, N>) => Expr<FloatOf<RealOf<T>>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gradientMagnitude, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), gradientMagnitude()).toArray(); // => [0, 2, 4, 0]
 * ```
 * @category Filters
 */
export const gradientMagnitude = optional<LinearFilter<'derivative', 'magnitude'>>(
  filters.gradientMagnitude,
  'gradientMagnitude',
);

/**
 * The matrix of second derivatives. It is `hessian` of `ndfuse/filters`, with the array last.
 *
 * @signature (options?: DerivativeOptions): (x: Expr<T, N>) => Expr<TinyMatrix<FloatOf<T>, N, N>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hessian, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), hessian()).get(2).toArray(); // => [[2]]
 * ```
 * @category Filters
 */
export const hessian = optional<LinearFilter<'derivative', 'hessian', DType>>(filters.hessian, 'hessian');

/**
 * `median` of `ndfuse/filters`: the middle sample of each window.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { medianFilter, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), medianFilter(3)).toArray(); // => [9, 0, 5, 5, 5, 5]
 * ```
 * @category Filters
 */
export const medianFilter = flipped<RankFilter>(filters.median);

/**
 * `minimum` of `ndfuse/filters`: the least sample of each window.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minimumFilter, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), minimumFilter(3)).toArray(); // => [0, 0, 0, 0, 5, 5]
 * ```
 * @category Filters
 */
export const minimumFilter = flipped<RankFilter>(filters.minimum);

/**
 * `maximum` of `ndfuse/filters`: the greatest sample of each window.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { maximumFilter, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), maximumFilter(3)).toArray(); // => [9, 9, 9, 5, 5, 5]
 * ```
 * @category Filters
 */
export const maximumFilter = flipped<RankFilter>(filters.maximum);

/**
 * Shrinks what is bright. It is `erosion` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erosion, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), erosion(3)).toArray(); // => [0, 0, 0, 0, 5, 5]
 * ```
 * @category Filters
 */
export const erosion = flipped<MorphologyFilter>(filters.erosion);

/**
 * Grows what is bright. It is `dilation` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { dilation, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), dilation(3)).toArray(); // => [9, 9, 9, 5, 5, 5]
 * ```
 * @category Filters
 */
export const dilation = flipped<MorphologyFilter>(filters.dilation);

/**
 * An erosion and then a dilation. It is `opening` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { opening, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), opening(3)).toArray(); // => [0, 0, 0, 5, 5, 5]
 * ```
 * @category Filters
 */
export const opening = flipped<MorphologyFilter>(filters.opening);

/**
 * A dilation and then an erosion. It is `closing` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { closing, pipe } from 'ndfuse/fp';
 * pipe(array([0, 9, 0, 5, 5, 5]), closing(3)).toArray(); // => [9, 9, 5, 5, 5, 5]
 * ```
 * @category Filters
 */
export const closing = flipped<MorphologyFilter>(filters.closing);

/**
 * The bright details without their background.
 * It is `whiteTopHat` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, whiteTopHat } from 'ndfuse/fp';
 * pipe(array([2, 9, 2, 5, 5, 5]), whiteTopHat(3)).toArray(); // => [0, 7, 0, 0, 0, 0]
 * ```
 * @category Filters
 */
export const whiteTopHat = flipped<MorphologyFilter>(filters.whiteTopHat);

/**
 * The dark details, as bright ones.
 * It is `blackTopHat` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { blackTopHat, pipe } from 'ndfuse/fp';
 * pipe(array([5, 1, 5, 2, 2, 2]), blackTopHat(3)).toArray(); // => [0, 4, 0, 0, 0, 0]
 * ```
 * @category Filters
 */
export const blackTopHat = flipped<MorphologyFilter>(filters.blackTopHat);

/**
 * A threshold for each element: the average around it.
 * It is `thresholdLocal` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, thresholdLocal } from 'ndfuse/fp';
 * pipe(array([0, 3, 0, 6, 9]), thresholdLocal(3, { method: 'mean' })).toArray(); // => [2, 1, 3, 5, 7]
 * ```
 * @category Filters
 */
export const thresholdLocal = flipped<LinearFilter<'local', 'float', Real>>(filters.thresholdLocal);

/**
 * Niblack's threshold for each element.
 * It is `thresholdNiblack` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, thresholdNiblack } from 'ndfuse/fp';
 * pipe(array([0, 3, 6]), thresholdNiblack(3, { k: 1 })).get(1); // => 0.5505
 * ```
 * @category Filters
 */
export const thresholdNiblack = flipped<LinearFilter<'niblack', 'float', Real>>(filters.thresholdNiblack);

/**
 * Sauvola's threshold for each element.
 * It is `thresholdSauvola` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, thresholdSauvola } from 'ndfuse/fp';
 * pipe(array([100, 100, 100], 'u8'), thresholdSauvola(3)).get(1); // => 80
 * ```
 * @category Filters
 */
export const thresholdSauvola = flipped<LinearFilter<'sauvola', 'float', Real>>(filters.thresholdSauvola);

/**
 * A percentile of each window. It is `percentileFilter` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { percentileFilter, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 99, 4, 5]), percentileFilter(25, 5)).get(2); // => 2
 * ```
 * @category Filters
 */
export const percentileFilter = flipped<RankFilter<[percent: number]>>(filters.percentileFilter);

/**
 * One place in the order of each window. It is `rankFilter` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, rankFilter } from 'ndfuse/fp';
 * pipe(array([1, 2, 99, 4, 5]), rankFilter(-2, 5)).get(2); // => 5
 * ```
 * @category Filters
 */
export const rankFilter = flipped<RankFilter<[rank: number]>>(filters.rankFilter);

/**
 * The background under a rolling ball. It is `rollingBall` of `ndfuse/filters`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, rollingBall } from 'ndfuse/fp';
 * pipe(array([10, 90, 10]), rollingBall(1)).toArray(); // => [10, 11, 10]
 * ```
 * @category Filters
 */
export const rollingBall = flipped<LinearFilter<'ball', 'float', Real>>(filters.rollingBall);
