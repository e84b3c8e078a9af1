/* The functions of `ndfuse` whose first argument is the array. */
import type { Taken } from '../../types/shapes.js';
import * as nd from '../array/index.js';
import type { MatMul, Shaped, ShapedArray } from '../../types/index.js';
import type {
  At,
  BoundaryOptions,
  Dims,
  DType,
  Elem,
  Expr,
  Int,
  OfRank,
  PerAxis,
  Promote,
  Rank,
} from '../array/index.js';
import type { HasAxis, Unless } from './checks.js';
import { flipped } from './data-last.js';

/**
 * Computes each element from its neighbours, as `stencil` of `ndfuse` does.
 *
 * @throws ArgumentError for an unknown boundary, or `'crop'`; IndexError for an offset of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, stencil } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), stencil((at) => at(1).sub(at(-1)), { boundary: 'repeat' })).toArray(); // => [1, 3, 2]
 * ```
 * @category Neighbourhoods
 */
export const stencil = flipped<
  <T extends Elem, N extends Rank, S extends Dims<N>, U extends Elem>(
    body: (at: At<T, N, S>) => Expr<U>,
    options?: BoundaryOptions<NoInfer<T>>,
  ) => (x: Expr<T, N, S>) => Expr<U, N, S>
>(nd.stencil);

/**
 * The sum, minimum or maximum of `size` consecutive samples along an axis.
 *
 * @throws AxisError for an axis out of range; ArgumentError for a bad operation, size or boundary.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, running } from 'ndfuse/fp';
 * pipe(array([3, 1, 4, 1]), running('max', { axis: 0, size: 3 })).toArray(); // => [3, 4, 4, 4]
 * ```
 * @category Neighbourhoods
 */
export const running = flipped<
  <A extends number>(
    operation: 'sum' | 'min' | 'max',
    options: BoundaryOptions & { readonly axis: A; readonly size: number; readonly before?: number },
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & HasAxis<N, A>) => Expr<T, N, S>
>(nd.running);

/**
 * Adds samples at the ends of each axis: `width` on both sides, or `{ before, after }`.
 *
 * @throws ArgumentError for a negative or fractional width; ShapeError for a list of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pad, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), pad(1, { boundary: 'repeat' })).toArray(); // => [1, 1, 2, 4, 4]
 * ```
 * @category Arrange
 */
export const pad = flipped<{
  (
    width: number | { readonly before?: number; readonly after?: number },
    options?: BoundaryOptions,
  ): <T extends Elem, N extends Rank>(x: Expr<T, N>) => Expr<T, N>;
  <T extends Elem, N extends Rank>(
    width: NoInfer<PerAxis<N> | { readonly before?: PerAxis<N>; readonly after?: PerAxis<N> }>,
    options?: BoundaryOptions<NoInfer<T>>,
  ): (x: Expr<T, N>) => Expr<T, N>;
}>(nd.pad);

/**
 * Moves the elements towards higher indices, cyclically: along `axis`, or along each.
 *
 * @throws AxisError for an axis out of range; ArgumentError for a fractional shift.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, roll } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), roll(1)).toArray(); // => [4, 1, 2]
 * ```
 * @category Arrange
 */
export const roll = flipped<{
  <A extends number>(
    shift: number,
    axis?: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & HasAxis<N, A>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(shift: NoInfer<PerAxis<N>>): (x: Expr<T, N, S>) => Expr<T, N, S>;
}>(nd.roll);

/**
 * The entries at `indices` along an axis, which the axes of `indices` replace.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the indices are integers; IndexError, when it runs, for
 * one out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, take } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), take(array([2, 0], 'i32'), 0)).toArray(); // => [4, 1]
 * ```
 * @category Arrange
 */
export const take = flipped<{
  <const L extends readonly number[], A extends number>(
    indices: L,
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<T, N, OfRank<Taken<S, A, [L['length']]>, N>>;
  <R extends Dims<1>, A extends number>(
    indices: Expr<Int, 1, R>,
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<T, N, OfRank<Taken<S, A, R>, N>>;
  <M extends Rank, R extends Dims<M>, A extends number>(
    indices: Expr<Int, M, R>,
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & HasAxis<N, A>) => Shaped<T, Taken<S, A, R>>;
}>(nd.take);

/**
 * `matmul(right)(x)` is the matrix product x · right, as a new array.
 *
 * @throws ShapeError if the inner extents differ.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { matmul, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), matmul(array([1, 1]))).toArray(); // => [3, 7]
 * ```
 * @category Linear algebra
 */
export const matmul = flipped<
  <U extends DType, M extends Rank, R extends Dims<M>>(
    right: Expr<U, M, R>,
  ) => <T extends DType, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Unless<MatMul<S, R>>,
  ) => ShapedArray<Promote<T, U>, MatMul<S, R>>
>(nd.matmul);
