/* Arrays as plain data, since `postMessage` and `structuredClone` keep no classes. */
import {
  matrixOf,
  vectorOf,
  wrap,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type NdArray,
  type Rank,
  type TypedArrayOf,
} from '../array/index.js';
import { checkDType, frameOf } from '../core/dtype.js';
import { ArgumentError, describe } from '../core/errors.js';
import { checkExpr } from '../core/operands.js';

declare const element: unique symbol;

/** An array as plain data, which `postMessage` and `structuredClone` keep whole. @category Exchange */
export interface ArrayMessage<T extends Elem = Elem, N extends Rank = Rank, S extends Dims<N> = Dims<N>> {
  /** The scalars in row-major order, in a buffer of their own, which may be transferred. */
  readonly data: TypedArrayOf<T> & { readonly buffer: ArrayBuffer };
  /** The extents. */
  readonly shape: readonly [...S];
  /** The number of axes. */
  readonly rank: N;
  /** The dtype of the scalars. */
  readonly dtype: DType;
  /** The length of a vector element, or the rows and columns of a matrix element. Empty for scalars. */
  readonly components: readonly number[];
  /** @hidden */
  readonly [element]?: T;
}

/**
 * A copy of an array's values, with its shape and element type, to post to a worker or from one.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { fromMessage, ones, toMessage } from 'ndfuse';
 * const message = toMessage(ones([2, 3], 'c64'));
 * const received = structuredClone(message, { transfer: [message.data.buffer] }); // as postMessage does
 * fromMessage(received).dtype; // => 'c64'
 * ```
 * @category Exchange
 */
export function toMessage<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): ArrayMessage<T, N, S>;
export function toMessage(given: unknown): unknown {
  const x = checkExpr(given, 'toMessage');
  const { shape, rank, dtype } = x;
  // The array's own memory may be part of a larger buffer, which a message would copy whole or take away.
  const data = x.toTypedArray().slice();
  return { data, shape, rank, dtype: typeof dtype === 'string' ? dtype : dtype.dtype, components: frameOf(dtype) };
}

/**
 * The array that `toMessage` described, over the message's memory and without a copy.
 *
 * @throws ArgumentError for anything but such a message; DTypeError or ShapeError if its parts do not fit together.
 * @example
 * ```ts
 * import { array, fromMessage, toMessage } from 'ndfuse';
 * fromMessage(structuredClone(toMessage(array([true, false])))).toArray(); // => [true, false]
 * ```
 * @category Exchange
 */
export function fromMessage<T extends Elem, N extends Rank, S extends Dims<N>>(
  message: ArrayMessage<T, N, S>,
): NdArray<T, N, S>;
export function fromMessage(message: ArrayMessage): NdArray {
  if (!Array.isArray(message?.components) || message.components.length > 2)
    throw new ArgumentError(`fromMessage needs what toMessage gave, not ${describe(message)}`);
  const [dtype, [rows, columns]] = [checkDType(message.dtype), message.components];
  const type =
    rows === undefined ? dtype : columns === undefined ? vectorOf(dtype, rows) : matrixOf(dtype, rows, columns);
  return wrap(message.data, message.shape, type);
}
