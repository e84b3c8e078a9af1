/* Picking, repeating and rearranging elements. */
import type {
  Broadcasted,
  BroadcastList,
  Counts,
  Grids,
  HasMatrices,
  Moved,
  Repeated,
  RepeatedFlat,
  Squeezed,
  TakenAlong,
  Tiled,
} from '../../types/arranging.js';
import type { Compressed } from '../../types/shapes.js';
import * as nd from '../array/index.js';
import type {
  Dec,
  Dims,
  DropAxis,
  Elem,
  Expr,
  GridOptions,
  Int,
  OfRank,
  Rank,
  SetAxis,
  Shaped,
  ShapeOfOperand,
} from '../array/index.js';
import type { HasAxis, Unless } from './checks.js';
import { flipped, optional } from './data-last.js';
import type { ShapedView, View } from './views.js';

/**
 * The slices along an axis, the rows by default, for which a mask of rank 1 holds.
 *
 * @throws ShapeError unless the mask has the length of the axis; AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { compress, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), compress([false, true])).toArray(); // => [[3, 4]]
 * ```
 * @category Index
 */
export const compress = flipped<
  <E extends number = number, A extends number = 0>(
    mask: Expr<'bool', 1, [E]> | readonly boolean[],
    axis?: A,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A> & Unless<Compressed<S, A, E>>,
  ) => Expr<T, N, OfRank<SetAxis<S, A, number>, N>>
>(nd.compress);

/**
 * Reads each line along an axis, the last by default, at the positions in the same line of `indices`.
 *
 * @throws ShapeError if the indices do not fit the other axes; IndexError when it runs, for one out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, takeAlongAxis } from 'ndfuse/fp';
 * pipe(array([[1, 9], [7, 2]]), takeAlongAxis(array([[1], [0]], 'i32'))).toArray(); // => [[9], [7]]
 * ```
 * @category Index
 */
export const takeAlongAxis = flipped<
  <M extends Rank, R extends Dims<M>, A extends number = -1>(
    indices: Expr<Int, M, R>,
    axis?: A,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A> & Unless<TakenAlong<S, R, A>>,
  ) => Expr<T, N, OfRank<TakenAlong<S, R, A>, N>>
>(nd.takeAlongAxis);

/**
 * A view with an axis, or a list of them, moved to other places.
 *
 * @signature (source: number | number[], destination: number | number[]): (x: Expr<T, N>) => Expr<T, N>
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { moveAxis, pipe } from 'ndfuse/fp';
 * pipe(zeros([2, 3, 4]), moveAxis(0, -1)).shape; // => [3, 4, 2]
 * ```
 * @category Views
 */
export const moveAxis = flipped<
  <const From extends number | readonly number[], const To extends number | readonly number[]>(
    source: From,
    destination: To,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<T, N, S> & Unless<Moved<S, From, To>>,
  ) => View<X, T, N, Moved<S, From, To>>
>(nd.moveAxis);

/**
 * A view without the given axes of length 1, or without all such axes.
 *
 * @signature (axes?: number | number[]): (x: Expr<T>) => Expr<T>
 * @throws ShapeError for an axis of another length; AxisError for one out of range.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { pipe, squeeze } from 'ndfuse/fp';
 * pipe(zeros([1, 3, 1]), squeeze()).shape; // => [3]
 * ```
 * @category Views
 */
export const squeeze = optional<
  <const Axes extends number | readonly number[] | undefined = undefined>(
    axes?: Axes,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<T, N, S> & Unless<Squeezed<S, Axes>>,
  ) => ShapedView<X, T, Squeezed<S, Axes>>
>(nd.squeeze, 'squeeze');

/**
 * A view of each slice along an axis, the first by default.
 *
 * @throws AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, unstack } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), unstack(1))[0].toArray(); // => [1, 3]
 * ```
 * @category Views
 */
export const unstack = optional<
  <A extends number = 0>(
    axis?: A,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<T, N, S> & HasAxis<N, A>,
  ) => View<X, T, Dec<N>, DropAxis<S, A>>[]
>(nd.unstack, 'unstack');

/**
 * A view of the array, and one of `other`, at the shape that both broadcast to.
 *
 * @signature (other: Expr): (x: Expr) => [Expr, Expr]
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { broadcastArrays, pipe } from 'ndfuse/fp';
 * pipe(zeros([2, 1]), broadcastArrays(zeros([3])))[0].shape; // => [2, 3]
 * ```
 * @category Views
 */
export const broadcastArrays = flipped<
  <Y extends Expr>(
    other: Y,
  ) => <X extends Expr>(x: X & Unless<BroadcastList<[ShapeOfOperand<X>, ShapeOfOperand<Y>]>>) => Broadcasted<[X, Y]>
>(nd.broadcastArrays);

/**
 * `meshgrid(y)(x)` gives the coordinates of every point of the grid of `x` and `y`.
 *
 * @signature (y: Expr<U, 1>, options?: GridOptions): (x: Expr<T, 1>) => [Expr<T, 2>, Expr<U, 2>]
 * @throws ShapeError unless both have rank 1.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { meshgrid, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), meshgrid(array([7, 8])))[1].toArray(); // => [[7, 7, 7], [8, 8, 8]]
 * ```
 * @category Arrange
 */
export const meshgrid = flipped<
  <Y extends Expr<Elem, 1>, Indexing extends 'xy' | 'ij' = 'xy'>(
    y: Y,
    options?: GridOptions<Indexing>,
  ) => <X extends Expr<Elem, 1>>(x: X) => Grids<[X, Y], Indexing>
>(nd.meshgrid);

/**
 * Each slice along an axis several times in a row. Without an axis it flattens the array first.
 *
 * @throws ArgumentError unless the counts are whole numbers from 0 up; ShapeError unless there is one, or one for each
 * slice.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, repeat } from 'ndfuse/fp';
 * pipe(array([7, 8]), repeat(2)).toArray(); // => [7, 7, 8, 8]
 * ```
 * @category Arrange
 */
export const repeat = flipped<{
  <C extends Counts>(
    counts: C,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<T, 1, OfRank<RepeatedFlat<S, C>, 1>>;
  <C extends Counts, A extends number>(
    counts: C,
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<T, N, OfRank<Repeated<S, A, C>, N>>;
}>(nd.repeat);

/**
 * The whole array several times along each axis.
 *
 * @throws ArgumentError unless the counts are whole numbers from 0 up.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tile } from 'ndfuse/fp';
 * pipe(array([7, 8]), tile(2)).toArray(); // => [7, 8, 7, 8]
 * ```
 * @category Arrange
 */
export const tile = flipped<
  <const C extends number | readonly number[]>(
    counts: C,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Shaped<T, Tiled<S, C>>
>(nd.tile);

/** The type of `tril` and `triu`. @category Signatures */
export type Triangle = (
  k?: number,
) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & Unless<HasMatrices<N>>) => Expr<T, N, S>;

/**
 * The lower triangle of each matrix, with zeros above diagonal `k`.
 *
 * @throws ShapeError below rank 2.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tril } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), tril()).toArray(); // => [[1, 0], [3, 4]]
 * ```
 * @category Arrange
 */
export const tril = optional<Triangle>(nd.tril, 'tril');

/**
 * The upper triangle of each matrix, with zeros below diagonal `k`.
 *
 * @throws ShapeError below rank 2.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, triu } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), triu()).toArray(); // => [[1, 2], [0, 4]]
 * ```
 * @category Arrange
 */
export const triu = optional<Triangle>(nd.triu, 'triu');
