/* Elementwise operations with arguments. The array that comes last is the left operand. */
import type {
  Complex,
  Dims,
  DType,
  Elem,
  Expr,
  Float,
  Input,
  Int,
  Numeric,
  Rank,
  Real,
  Value,
} from '../array/index.js';
import type { Cast } from './checks.js';
import { method } from './data-last.js';
import type { Arithmetic, Bitwise, Clip, Comparison } from './operand-types.js';

/**
 * Adds its argument to each element.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { add, pipe } from 'ndfuse/fp';
 * pipe(array([6, 8]), add(2)).toArray(); // => [8, 10]
 * ```
 * @category Elementwise
 */
export const add = method<Arithmetic<'arithmetic', DType, DType>>('add');

/**
 * Subtracts its argument from each element.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for two bools.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sub } from 'ndfuse/fp';
 * pipe(array([6, 8]), sub(2)).toArray(); // => [4, 6]
 * ```
 * @category Elementwise
 */
export const sub = method<Arithmetic<'subtraction', Numeric, DType>>('sub');

/**
 * Multiplies each element by its argument. `matmul` multiplies matrices.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mul, pipe } from 'ndfuse/fp';
 * pipe(array([6, 8]), mul(2)).toArray(); // => [12, 16]
 * ```
 * @category Elementwise
 */
export const mul = method<Arithmetic<'arithmetic', DType, DType>>('mul');

/**
 * Divides each element by its argument. Integers give floats.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { div, pipe } from 'ndfuse/fp';
 * pipe(array([6, 8]), div(2)).toArray(); // => [3, 4]
 * ```
 * @category Elementwise
 */
export const div = method<Arithmetic<'division', Float | Complex, DType>>('div');

/**
 * The quotient, rounded down. An integer over 0 gives 0.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { floorDiv, pipe } from 'ndfuse/fp';
 * pipe(array([-7, 8]), floorDiv(3)).toArray(); // => [-3, 2]
 * ```
 * @category Elementwise
 */
export const floorDiv = method<Arithmetic<'remainder', Int | Float, Real>>('floorDiv');

/**
 * The remainder with the sign of the divisor. An integer modulo 0 gives 0.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mod, pipe } from 'ndfuse/fp';
 * pipe(array([-7, 8]), mod(3)).toArray(); // => [2, 2]
 * ```
 * @category Elementwise
 */
export const mod = method<Arithmetic<'remainder', Int | Float, Real>>('mod');

/**
 * The remainder with the sign of the dividend, as JavaScript's `%`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fmod, pipe } from 'ndfuse/fp';
 * pipe(array([-7, 8]), fmod(3)).toArray(); // => [-1, 2]
 * ```
 * @category Elementwise
 */
export const fmod = method<Arithmetic<'remainder', Int | Float, Real>>('fmod');

/**
 * Raises each element to its argument. An integer to a negative power is truncated.
 *
 * @throws ShapeError if the shapes do not broadcast; ArgumentError for an integer to a negative bigint.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, pow } from 'ndfuse/fp';
 * pipe(array([6, 8]), pow(2)).toArray(); // => [36, 64]
 * ```
 * @category Elementwise
 */
export const pow = method<Arithmetic<'power', Numeric, DType>>('pow');

/**
 * The lesser of each pair; NaN if either is.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minimum, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), minimum(2)).toArray(); // => [1, 2, 2]
 * ```
 * @category Elementwise
 */
export const minimum = method<Arithmetic<'ordered', Real, Real>>('minimum');

/**
 * The greater of each pair; NaN if either is.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { maximum, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), maximum(2)).toArray(); // => [2, 2, 3]
 * ```
 * @category Elementwise
 */
export const maximum = method<Arithmetic<'ordered', Real, Real>>('maximum');

/**
 * The angle of the point (other, x).
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atan2, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), atan2(1)).toArray(); // => [0, 0.7854]
 * ```
 * @category Elementwise
 */
export const atan2 = method<Arithmetic<'realMaths', Float, Real>>('atan2');

/**
 * `sqrt(x² + other²)`, without overflow on the way.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hypot, pipe } from 'ndfuse/fp';
 * pipe(array([0, 3]), hypot(4)).toArray(); // => [4, 5]
 * ```
 * @category Elementwise
 */
export const hypot = method<Arithmetic<'realMaths', Float, Real>>('hypot');

/**
 * The IEEE remainder, to the nearest multiple.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, remainder } from 'ndfuse/fp';
 * pipe(array([-7, 8]), remainder(3)).toArray(); // => [-1, -1]
 * ```
 * @category Elementwise
 */
export const remainder = method<Arithmetic<'realMaths', Float, Real>>('remainder');

/**
 * The magnitude with the other's sign.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { copysign, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 2]), copysign(-1)).toArray(); // => [-1, -2]
 * ```
 * @category Elementwise
 */
export const copysign = method<Arithmetic<'realMaths', Float, Real>>('copysign');

/**
 * The next float towards the other.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { nextafter, pipe } from 'ndfuse/fp';
 * pipe(array([0]), nextafter(1)).toArray(); // => [5e-324]
 * ```
 * @category Elementwise
 */
export const nextafter = method<Arithmetic<'realMaths', Float, Real>>('nextafter');

/**
 * `x · 2^other`. The exponent is truncated.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ldexp, pipe } from 'ndfuse/fp';
 * pipe(array([1, 3]), ldexp(4)).toArray(); // => [16, 48]
 * ```
 * @category Elementwise
 */
export const ldexp = method<Arithmetic<'realMaths', Float, Real>>('ldexp');

/**
 * Whether each element is less than the argument. Integers are compared exactly, with each other and with floats.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { lt, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), lt(2)).toArray(); // => [true, false, false]
 * ```
 * @category Elementwise
 */
export const lt = method<Comparison<'comparison', Real>>('lt');

/**
 * Whether each element is less than the argument, or equal.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { le, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), le(2)).toArray(); // => [true, true, false]
 * ```
 * @category Elementwise
 */
export const le = method<Comparison<'comparison', Real>>('le');

/**
 * Whether each element is greater than the argument.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gt, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), gt(2)).toArray(); // => [false, false, true]
 * ```
 * @category Elementwise
 */
export const gt = method<Comparison<'comparison', Real>>('gt');

/**
 * Whether each element is greater than the argument, or equal.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ge, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), ge(2)).toArray(); // => [false, true, true]
 * ```
 * @category Elementwise
 */
export const ge = method<Comparison<'comparison', Real>>('ge');

/**
 * Whether either is NaN.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, unordered } from 'ndfuse/fp';
 * pipe(array([1, NaN]), unordered(0)).toArray(); // => [false, true]
 * ```
 * @category Elementwise
 */
export const unordered = method<Comparison<'comparison', Real>>('unordered');

/**
 * Whether each element equals the argument. NaN equals nothing.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { eq, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), eq(2)).toArray(); // => [false, true, false]
 * ```
 * @category Elementwise
 */
export const eq = method<Comparison<'equality', DType>>('eq');

/**
 * Whether each element differs from the argument.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ne, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), ne(2)).toArray(); // => [true, false, true]
 * ```
 * @category Elementwise
 */
export const ne = method<Comparison<'equality', DType>>('ne');

/**
 * And: logical on bool, bitwise on integers.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, complex numbers or a number that is not
 * whole.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { and, pipe } from 'ndfuse/fp';
 * pipe(array([5, 12], 'u8'), and(6)).toArray(); // => [4, 4]
 * ```
 * @category Elementwise
 */
export const and = method<Bitwise<'bitwise', Int | 'bool'>>('and');

/**
 * Or: logical on bool, bitwise on integers.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, complex numbers or a number that is not
 * whole.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { or, pipe } from 'ndfuse/fp';
 * pipe(array([5, 12], 'u8'), or(6)).toArray(); // => [7, 14]
 * ```
 * @category Elementwise
 */
export const or = method<Bitwise<'bitwise', Int | 'bool'>>('or');

/**
 * Exclusive or: logical on bool, bitwise on integers.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, complex numbers or a number that is not
 * whole.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, xor } from 'ndfuse/fp';
 * pipe(array([5, 12], 'u8'), xor(6)).toArray(); // => [3, 10]
 * ```
 * @category Elementwise
 */
export const xor = method<Bitwise<'bitwise', Int | 'bool'>>('xor');

/**
 * Shifts the bits up. A count beyond the width, or negative, shifts all of them out.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, complex numbers or a number that is not
 * whole.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, shiftLeft } from 'ndfuse/fp';
 * pipe(array([4, -8], 'i8'), shiftLeft(2)).toArray(); // => [16, -32]
 * ```
 * @category Elementwise
 */
export const shiftLeft = method<Bitwise<'shift', Int>>('shiftLeft');

/**
 * Shifts the bits down, and keeps the sign of signed integers.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, complex numbers or a number that is not
 * whole.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, shiftRight } from 'ndfuse/fp';
 * pipe(array([4, -8], 'i8'), shiftRight(2)).toArray(); // => [1, -2]
 * ```
 * @category Elementwise
 */
export const shiftRight = method<Bitwise<'shift', Int>>('shiftRight');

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
