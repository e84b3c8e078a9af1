/* Selecting, evaluating and reading. */
import type {
  BroadcastTo,
  CanStore,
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
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { filter, gt, mean, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 2, 4]), filter(gt(0)), mean()); // 3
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
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { evaluate, mul, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), mul(2), evaluate); // NdArray<'f64', 1, [2]>
 * ```
 * @category Run
 */
export const evaluate =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => NdArray<T, N, S>>('eval');

/**
 * Runs an expression into `target`, as `NdArray.assign` does, and gives the target.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { assignTo, neg, pipe } from 'ndfuse/fp';
 * const x = array([1, 2]);
 * pipe(x, neg, assignTo(x)).toArray(); // [-1, -2]
 * ```
 * @category Run
 */
export const assignTo = flipped<
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    target: NdArray<T, N, S>,
    progress?: Progress,
  ) => <X extends Expr>(x: X & (Expr<T, N, S> | Unless<CanStore<T, S, X>>)) => NdArray<T, N, S>
>((x: Expr, target: NdArray, progress?: Progress) => invoke(target, 'assign', [x, progress]));

/** One element. Negative indices count from the end. @category Run */
export const get = method<{
  <T extends Elem, N extends Rank>(index: NoInfer<Position<N>>): (x: Expr<T, N>) => Value<T>;
  <const I extends number[]>(...index: I): <T extends Elem>(x: Expr<T, I['length']>) => Value<T>;
}>('get');

/** The elements as nested JavaScript arrays. @category Run */
export const toArray = unary<<T extends Elem, N extends Rank>(x: Expr<T, N>) => Nested<Value<T>, N>>('toArray');

/** The elements in row-major order. It shares memory exactly with a contiguous array. @category Run */
export const toTypedArray = unary<<T extends Elem>(x: Expr<T>) => TypedArrayOf<T>>('toTypedArray');
