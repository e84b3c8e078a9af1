/* Arrays whose values follow from their positions, or from another array's shape. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { NameOnly } from '../../../types/extents.js';
import type {
  Dims,
  DType,
  Elem,
  Expr,
  Extents,
  Float,
  Input,
  Int,
  NdArray,
  Position,
  Rank,
  Real,
  Shaped,
  ShapedArray,
  TinyVector,
} from '../../../types/index.js';
import { checkFinite, checkFlag, checkFunction, checkOptions, checkWhole } from '../../core/checks.js';
import { checkDType } from '../../core/dtype.js';
import { ArgumentError, DTypeError } from '../../core/errors.js';
import { isBig } from '../../core/scalar.js';
import { checkShape, perAxis } from '../checks.js';
import { checkElement, checkScalar, elementOf } from '../elements/element.js';
import { castTo } from '../elementwise/align.js';
import { apply } from '../elementwise/apply.js';
import { indices } from '../elementwise/functions.js';
import { dense } from '../indexing/selection.js';
import { rowMajor, scalarLazy, type Lazy, type Stored } from '../lazy.js';
import { assign, evaluate, set } from '../run/run.js';
import { broadcastTo, crop } from '../views/views.js';

/** `indices`, for a shape that the compiler does not know. */
export const coordinates = (shape: unknown): Lazy[] => indices(checkShape(shape).slice()).map(dense);

/** Up to this length, a plain loop has finished before a statement has begun. */
const shortRamp = 512;

function ramp(count: number, start: unknown, step: unknown, work: DType, dtype: DType): Stored {
  if (count <= shortRamp && dtype === 'f64' && typeof start === 'number' && typeof step === 'number') {
    const result = rowMajor(elementOf(dtype), [count]);
    for (let i = 0; i < count; i++) result.view.data[i] = i * step + start;
    return result;
  }
  return evaluate(castTo(apply('add', apply('mul', castTo(coordinates([count])[0], work), step), start), dtype));
}

type Bounds = [stop: number] | [start: number, stop: number] | [start: number, stop: number, step: number];

/**
 * A new array of the numbers from `start` (0) up to, but not including, `stop`, in steps of `step` (1). The dtype is
 * `'f64'` unless one comes last. For a step that is not whole, `linspace` gives a surer length.
 *
 * @throws ArgumentError for a step of 0; DTypeError if an integer dtype cannot hold every value.
 * @example
 * ```ts
 * import { arange } from 'ndfuse';
 * arange(3).toArray(); // => [0, 1, 2]
 * arange(5, 0, -2, 'i32').toArray(); // => [5, 3, 1]
 * ```
 * @category Make
 */
export function arange<Stop extends number, Now = unknown>(stop: Stop): NdArray<'f64', 1, [NameOnly<Stop, Now>]>;
export function arange<T extends Int | Float, Stop extends number = number, Now = unknown>(
  stop: Stop,
  dtype: T,
): NdArray<T, 1, [NameOnly<Stop, Now>]>;
export function arange(...bounds: Bounds): NdArray<'f64', 1>;
export function arange<T extends Int | Float>(...boundsAndDType: [...Bounds, dtype: T]): NdArray<T, 1>;
export function arange(...args: unknown[]): NdArray {
  const { dtype, kind, scalar } = checkElement(typeof args.at(-1) === 'string' ? args.pop() : 'f64');
  if (kind !== 'int' && kind !== 'float') throw new DTypeError(`arange gives integers or floats, not ${dtype}`);
  if (args.length > 3) throw new ArgumentError('arange takes a start, a stop, a step and a dtype');
  const bounds = args.length < 2 ? [0, args[0]] : args;
  const [start, stop, step = 1] = bounds.map((each) => checkFinite(each, 'a bound or step'));
  if (step === 0) throw new ArgumentError('the step cannot be 0');
  const count = Math.max(0, Math.ceil((stop - start) / step));
  if (kind === 'float' || count === 0) return ramp(count, start, step, 'f64', dtype);
  const [first, stride] = [checkScalar(start, scalar), checkScalar(step, 'i64')].map(BigInt);
  checkScalar(first + BigInt(checkShape([count])[0] - 1) * stride, scalar);
  // Sums that wrap on the way are right again in the narrower dtype.
  const [bits, work] = isBig(dtype) ? ([64, 'i64'] as const) : ([32, 'i32'] as const);
  return ramp(count, BigInt.asIntN(bits, first), BigInt.asIntN(bits, stride), work, dtype);
}

/**
 * A new array of `count` evenly spaced numbers from `start` to `stop`, which is the last unless `endpoint` is false.
 *
 * @throws ArgumentError unless the ends are finite and the count is whole.
 * @example
 * ```ts
 * import { linspace } from 'ndfuse';
 * linspace(0, 1, 3, { dtype: 'f32' }).toArray(); // => [0, 0.5, 1]
 * ```
 * @category Make
 */
export function linspace<C extends number>(
  start: number,
  stop: number,
  count: C,
  options?: { readonly endpoint?: boolean },
): NdArray<'f64', 1, [C]>;
export function linspace<C extends number, T extends Float>(
  start: number,
  stop: number,
  count: C,
  options: { readonly endpoint?: boolean; readonly dtype: T },
): NdArray<T, 1, [C]>;
export function linspace(start: unknown, stop: unknown, given: unknown, options?: unknown): NdArray {
  const { endpoint = true, dtype = 'f64' } = checkOptions(options, ['endpoint', 'dtype']);
  if (dtype !== 'f32' && dtype !== 'f64') throw new DTypeError(`linspace gives floats, not ${checkDType(dtype)}`);
  const count = checkWhole(given, 'the count', 0);
  const closed = checkFlag(endpoint, 'endpoint') && count > 1;
  const width = checkFinite(checkFinite(stop, 'stop') - checkFinite(start, 'start'), 'stop - start');
  const result = ramp(count, start, width / (count - +closed), 'f64', dtype);
  if (closed) set(result, [-1, stop]);
  return result;
}

type Plane = number | Position<2>;
type Sides<P> = P extends number ? [P, P] : P extends Extents<infer S extends Dims<2>> ? S : Dims<2>;

/**
 * A new matrix with ones on the diagonal and zeros elsewhere, of dtype `'f64'` by default.
 *
 * @param shape - The side of a square, or the rows and columns.
 * @throws ShapeError unless the shape is one or two whole numbers from 0 up; DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { eye } from 'ndfuse';
 * eye([2, 3], 'u8').toArray(); // => [[1, 0, 0], [0, 1, 0]]
 * ```
 * @category Make
 */
export function eye<E extends number>(side: E): NdArray<'f64', 2, [E, E]>;
export function eye<E extends number, T extends DType>(side: E, dtype: T): NdArray<T, 2, [E, E]>;
export function eye<const P extends Plane>(shape: P): NdArray<'f64', 2, Sides<P>>;
export function eye<const P extends Plane, T extends DType>(shape: P, dtype: T): NdArray<T, 2, Sides<P>>;
export function eye(shape: unknown, dtype: unknown = 'f64'): NdArray {
  const [row, column] = coordinates(perAxis(shape, 2, 'the shape'));
  return evaluate(castTo(apply('eq', row, column), checkDType(dtype)));
}

/**
 * A new array from a formula of its coordinates. `body` is called once, with the lazy `'i32'` expressions of `indices`.
 *
 * @signature (shape: Position<N>, body: (...index: Expr<'i32', N>[]) => Expr<T>): NdArray<T, N>
 * @throws ShapeError if the result does not broadcast to `shape`.
 * @example
 * ```ts
 * import { fromFunction } from 'ndfuse';
 * fromFunction([2, 2], (i, j) => i.mul(10).add(j)).toArray(); // => [[0, 1], [10, 11]]
 * ```
 * @category Make
 */
export function fromFunction<const S extends number[], T extends Elem>(
  shape: readonly [...S],
  body: (...index: { [K in keyof S]: Shaped<'i32', S> }) => Expr<T>,
): ShapedArray<T, S>;
export function fromFunction<N extends Rank, S extends Dims<N>, T extends Elem>(
  shape: TinyVector<Real, N, S>,
  body: (...index: { [K in keyof S]: Expr<'i32', N, S> }) => Expr<T>,
): NdArray<T, N, S>;
export function fromFunction(shape: unknown, body: unknown): NdArray {
  return evaluate(broadcastTo(dense(checkFunction(body, 'the formula')(...coordinates(shape))), shape));
}

/**
 * A new array with the shape of `x` and `value` in every element. It has the element type of `x` unless given another.
 *
 * @throws DTypeError if an integer dtype cannot hold the value exactly.
 * @example
 * ```ts
 * import { fullLike, zeros } from 'ndfuse';
 * fullLike(zeros([2], 'u8'), 7).toArray(); // => [7, 7]
 * ```
 * @category Make
 */
export function fullLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  value: NoInfer<Input<T>>,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function fullLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<Elem, N, S, Self, Now>,
  value: NoInfer<Input<T>>,
  dtype: T,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function fullLike(x: unknown, value: unknown, dtype?: unknown): NdArray {
  return filledLike(dense(x), value, dtype);
}

function filledLike(x: Lazy, value: unknown, dtype?: unknown, shape = x.domain): Stored {
  const element = dtype === undefined ? x.element : checkElement(dtype);
  const result = rowMajor(element, shape);
  assign(result, scalarLazy(value, element));
  return result;
}

/**
 * A new array of ones with the shape of `x`, and its element type unless another is given.
 *
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { onesLike, zeros } from 'ndfuse';
 * onesLike(zeros([2]), 'bool').toArray(); // => [true, true]
 * ```
 * @category Make
 */
export function onesLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function onesLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<Elem, N, S, Self, Now>,
  dtype: T,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function onesLike(x: unknown, dtype?: unknown): NdArray {
  return filledLike(dense(x), 1, dtype);
}

/**
 * A new array of another shape and the same rank. Elements that still fit keep their index; new ones are `value`, or 0.
 *
 * @throws ShapeError if the rank differs.
 * @example
 * ```ts
 * import { array, resizeAndPreserve } from 'ndfuse';
 * resizeAndPreserve(array([[1, 2], [3, 4]]), [1, 3]).toArray(); // => [[1, 2, 0]]
 * ```
 * @category Arrange
 */
export function resizeAndPreserve<T extends Elem, N extends Rank>(
  x: Expr<T, N>,
  shape: NoInfer<Position<N>>,
  value?: NoInfer<Input<T>>,
): NdArray<T, N>;
export function resizeAndPreserve(given: unknown, extents: unknown, value: unknown = 0): NdArray {
  const x = dense(given);
  const shape = perAxis(checkShape(extents), x.domain.length, 'the shape');
  const kept = shape.map((extent, axis) => Math.min(extent, x.domain[axis]));
  const result = filledLike(x, value, undefined, shape);
  assign(crop(result, 0, kept), crop(x, 0, kept));
  return result;
}
