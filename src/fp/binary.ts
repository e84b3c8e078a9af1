/* The elementwise operations with arguments that have a type of their own. The others are in elementwise.ts. */
import type { Dims, DType, Elem, Expr, Input, Rank, Real, Value } from '../array/index.js';
import type { Cast } from './checks.js';
import { method } from './data-last.js';
import type { Clip } from './operand-types.js';

/**
 * `minimum(maximum(x, low), high)`. Numbers turn integers into floats; bigints keep them.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { clip, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 0.5, 3]), clip(0, 1)).toArray(); // => [0, 0.5, 1]
 * ```
 * @category Elementwise
 */
export const clip = method<Clip>('clip');

/**
 * Converts each component. Floats truncate and saturate on the way to an integer.
 *
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cast, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 2.7, 300]), cast('u8')).toArray(); // => [0, 2, 255]
 * ```
 * @category Elementwise
 */
export const cast =
  method<
    <D extends DType>(
      dtype: D,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<Cast<T, D>, N, S>
  >('cast');

/**
 * Calls a plain JavaScript function on each element: the slow way out. It is lazy, but not vectorised.
 *
 * @throws ArgumentError unless the callback is a function. What it throws comes when the expression runs.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { map, pipe } from 'ndfuse/fp';
 * pipe(array([5, 8], 'u8'), map((v) => v.toString(2).length, 'u8')).toArray(); // => [3, 4]
 * ```
 * @category Elementwise
 */
export const map =
  method<
    <T extends Elem, N extends Rank, S extends Dims<N>, U extends Real>(
      callback: (value: Value<NoInfer<T>>) => NoInfer<Input<U>>,
      dtype: U,
    ) => (x: Expr<T, N, S>) => Expr<U, N, S>
  >('map');
