/* Selecting, evaluating and reading. */
import type { BroadcastTo, CanStore } from '../../types/index.js';
import type {
  Dims,
  Elem,
  Expr,
  NdArray,
  Nested,
  Position,
  Progress,
  Rank,
  TypedArrayOf,
  Value,
} from '../array/index.js';
import type { Unless } from './checks.js';
import { flipped, invoke, method, unary } from './data-last.js';

/**
 * The elements where a mask holds, as a lazy selection that fuses with what follows. A callback builds the mask, once.
 *
 * @throws DTypeError unless the mask is bool; ShapeError if it does not broadcast to the array.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { filter, gt, mean, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 2, 4]), filter(gt(0)), mean()); // => 3
 * ```
 * @category Select
 */
export const filter = method<{
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    mask: NoInfer<Expr<'bool', N, S> | ((values: Expr<T, N, S>) => Expr<'bool'>)>,
  ): (x: Expr<T, N, S>) => Expr<T, 1>;
  <T extends Elem, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
    mask: Expr<'bool', M, R> & Unless<BroadcastTo<R, S>>,
  ): (x: Expr<T, N, S>) => Expr<T, 1>;
}>('filter');

/**
 * Runs an expression into a new row-major array. It is `Expr.eval`, under a name that a module can import.
 *
 * @throws LimitError or OutOfMemoryError if the result is too large.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { evaluate, mul, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), mul(2), evaluate).toArray(); // => [2, 4]
 * ```
 * @category Run
 */
export const evaluate =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => NdArray<T, N, S>>('eval');

/**
 * Runs an expression into `target`, as `NdArray.assign` does, and gives the target.
 *
 * @throws ShapeError or DTypeError if the target cannot hold the result; ReadOnlyError if it cannot be written;
 * AbortError.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { assignTo, neg, pipe } from 'ndfuse/fp';
 * const x = array([1, 2]);
 * pipe(x, neg, assignTo(x)).toArray(); // => [-1, -2]
 * ```
 * @category Run
 */
export const assignTo = flipped<
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    target: NdArray<T, N, S>,
    progress?: Progress,
  ) => <X extends Expr>(x: X & (Expr<T, N, S> | Unless<CanStore<T, S, X>>)) => NdArray<T, N, S>
>((x: Expr, target: NdArray, progress?: Progress) => invoke(target, 'assign', [x, progress]));

/**
 * One element. Negative indices count from the end.
 *
 * @throws IndexError for an index that is out of range or of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { get, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), get(1, 0)); // => 3
 * ```
 * @category Run
 */
export const get = method<{
  <T extends Elem, N extends Rank>(index: NoInfer<Position<N>>): (x: Expr<T, N>) => Value<T>;
  <const I extends number[]>(...index: I): <T extends Elem>(x: Expr<T, I['length']>) => Value<T>;
}>('get');

/**
 * The elements as nested JavaScript arrays.
 *
 * @throws LimitError or OutOfMemoryError if the result is too large.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, toArray } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), toArray); // => [[1, 2], [3, 4]]
 * ```
 * @category Run
 */
export const toArray = unary<<T extends Elem, N extends Rank>(x: Expr<T, N>) => Nested<Value<T>, N>>('toArray');

/**
 * The elements in row-major order. It shares memory exactly with a contiguous array.
 *
 * @throws LimitError or OutOfMemoryError if the result is too large.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, toTypedArray } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), toTypedArray); // => [1, 2, 3, 4]
 * ```
 * @category Run
 */
export const toTypedArray = unary<<T extends Elem>(x: Expr<T>) => TypedArrayOf<T>>('toTypedArray');
