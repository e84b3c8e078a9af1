/* Order statistics. Unlike reductions, they run at once and give arrays. */
import type { DropAxis, Reduced, ReduceOptions } from '../../types/index.js';
import type { MaskFit } from '../../types/reductions.js';
import type { Dec, Dims, Expr, Float, FloatOf, NdArray, OfRank, Rank, Real } from '../array/index.js';
import * as nd from '../statistics/index.js';
import type { Quantiles } from '../statistics/order.js';
import type { HasAxis, KeptOr, Unless } from './checks.js';
import { flipped, optional } from './data-last.js';

/** One statistic of each line along axis `A`. @category Signatures */
export type OfLines<A extends number> = <T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & HasAxis<N, A>,
) => NdArray<KeptOr<T, Float, FloatOf<T>>, Dec<N>, OfRank<DropAxis<S, A>, Dec<N>>>;

/** One statistic of the elements that the options `O` name. @category Signatures */
export type OfLanes<O> = <T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Unless<Reduced<S, O>> & Unless<MaskFit<S, O>>,
) => Quantiles<KeptOr<T, Float, FloatOf<T>>, S, O, number>;

/**
 * A new array, sorted along an axis: the last by default.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sort } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), sort()).toArray(); // => [1, 2, 3]
 * ```
 * @category Arrange
 */
export const sort = optional<
  <A extends number>(
    axis?: A,
  ) => <T extends Real, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & HasAxis<N, A>) => NdArray<T, N, S>
>(nd.sort, 'sort');

/**
 * The indices that sort each line along an axis: the last by default.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { argsort, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), argsort()).toArray(); // => [1, 2, 0]
 * ```
 * @category Arrange
 */
export const argsort = optional<
  <A extends number>(
    axis?: A,
  ) => <N extends Rank, S extends Dims<N>>(x: Expr<Real, N, S> & HasAxis<N, A>) => NdArray<'i32', N, S>
>(nd.argsort, 'argsort');

/**
 * The middle value of the whole array, or of each line along an axis.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { median, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), median()); // => 2
 * ```
 * @category Reductions
 */
export const median = optional<{
  (): (x: Expr<Real>) => number;
  <A extends number>(axis: A): OfLines<A>;
  <const O extends ReduceOptions>(options: O): OfLanes<O>;
}>(nd.median, 'median');

/**
 * The value below which a fraction `q` of the whole array lies, or of each line along an axis.
 *
 * @throws ArgumentError unless `q` is from 0 to 1; AxisError for an axis out of range; DTypeError unless the elements
 * are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, quantile } from 'ndfuse/fp';
 * pipe(array([4, 0, 2]), quantile(0.25)); // => 1
 * ```
 * @category Reductions
 */
export const quantile = flipped<{
  (q: number): (x: Expr<Real>) => number;
  <A extends number>(q: number, axis: A): OfLines<A>;
  <const O extends ReduceOptions>(q: number, options: O): OfLanes<O>;
}>(nd.quantile);

/**
 * Counts all elements in bins, and gives the counts with the edges of the bins.
 *
 * @throws ArgumentError for bad bins, or if there is no `range` and a value is not finite; DTypeError unless the
 * elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { histogram, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 1, 4]), histogram({ bins: 2 })).counts.toArray(); // => [3, 1]
 * ```
 * @category Reductions
 */
export const histogram = optional<
  (options?: nd.HistogramOptions) => (x: Expr<Real>) => { counts: NdArray<'f64', 1>; edges: NdArray<'f64', 1> }
>(nd.histogram, 'histogram');
