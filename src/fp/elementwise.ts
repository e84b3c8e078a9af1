// Written by `npm run generate`. Do not edit.
import type { Complex, DType, Float, Int, Numeric, Real } from '../array/index.js';
import { method, unary } from './data-last.js';
import type { Arithmetic, Bitwise, Comparison } from './operand-types.js';
import type { Keeping, Maths, Predicate } from './unary.js';

/**
 * The sum. On `bool` it is `or`.
 *
 * `add(b)(a)` is `a.add(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for a bigint that an integer dtype cannot hold, or
 * vectors of different lengths.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { add, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), add(array([[10], [20]]))).toArray(); // => [[11, 12], [21, 22]]
 * const bytes = array([250], 'u8');
 * pipe(bytes, add(10)).toArray(); // => [260], in f32
 * pipe(bytes, add(10n)).toArray(); // => [4], in u8
 * ```
 * @category Elementwise
 */
export const add = method<Arithmetic<'arithmetic', DType, DType>>('add');

/**
 * The difference. Unsigned integers wrap below 0, so convert one side first where that can happen.
 *
 * `sub(b)(a)` is `a.sub(b)`.
 *
 * @throws As `add`, and DTypeError if both are `bool`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sub } from 'ndfuse/fp';
 * pipe(array([5, 7]), sub(array([1, 2]))).toArray(); // => [4, 5]
 * ```
 * @category Elementwise
 */
export const sub = method<Arithmetic<'subtraction', Numeric, DType>>('sub');

/**
 * The product of each pair of elements. `matmul` multiplies matrices.
 *
 * `mul(b)(a)` is `a.mul(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for a bigint that an integer dtype cannot hold, or
 * vectors of different lengths.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mul, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), mul(array([3, 4]))).toArray(); // => [3, 8]
 * ```
 * @category Elementwise
 */
export const mul = method<Arithmetic<'arithmetic', DType, DType>>('mul');

/**
 * The true quotient: integers give floats.
 *
 * `div(b)(a)` is `a.div(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for vectors of different lengths.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { div, pipe } from 'ndfuse/fp';
 * pipe(array([1, 3], 'u8'), div(array([2, 0], 'u8'))).toArray(); // => [0.5, Infinity]
 * ```
 * @category Elementwise
 */
export const div = method<Arithmetic<'division', Float | Complex, DType>>('div');

/**
 * The quotient, rounded down. An integer over 0 gives 0.
 *
 * `floorDiv(b)(a)` is `a.floorDiv(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
 * dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { floorDiv, pipe } from 'ndfuse/fp';
 * pipe(array([7, -7], 'i32'), floorDiv(2n)).toArray(); // => [3, -4]
 * ```
 * @category Elementwise
 */
export const floorDiv = method<Arithmetic<'remainder', Int | Float, Real>>('floorDiv');

/**
 * The remainder with the sign of the divisor. An integer modulo 0 gives 0.
 *
 * `mod(b)(a)` is `a.mod(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
 * dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mod, pipe } from 'ndfuse/fp';
 * pipe(array([7, -7]), mod(3)).toArray(); // => [1, 2]
 * ```
 * @category Elementwise
 */
export const mod = method<Arithmetic<'remainder', Int | Float, Real>>('mod');

/**
 * The remainder with the sign of the dividend, as JavaScript's `%`.
 *
 * `fmod(b)(a)` is `a.fmod(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
 * dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fmod, pipe } from 'ndfuse/fp';
 * pipe(array([7, -7]), fmod(3)).toArray(); // => [1, -1]
 * ```
 * @category Elementwise
 */
export const fmod = method<Arithmetic<'remainder', Int | Float, Real>>('fmod');

/**
 * The power. An integer to the power of a negative element of an integer array is truncated.
 *
 * `pow(b)(a)` is `a.pow(b)`.
 *
 * @throws As `add`, and ArgumentError for integers to the power of a negative bigint.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, pow } from 'ndfuse/fp';
 * pipe(array([2, 3]), pow(2)).toArray(); // => [4, 9]
 * ```
 * @category Elementwise
 */
export const pow = method<Arithmetic<'power', Numeric, DType>>('pow');

/**
 * The lesser of each pair; NaN if either is.
 *
 * `minimum(b)(a)` is `a.minimum(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
 * dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minimum, pipe } from 'ndfuse/fp';
 * pipe(array([1, 5, NaN]), minimum(3)).toArray(); // => [1, 3, NaN]
 * ```
 * @category Elementwise
 */
export const minimum = method<Arithmetic<'ordered', Real, Real>>('minimum');

/**
 * The greater of each pair; NaN if either is.
 *
 * `maximum(b)(a)` is `a.maximum(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
 * dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { maximum, pipe } from 'ndfuse/fp';
 * pipe(array([-2, 5]), maximum(0)).toArray(); // => [0, 5]
 * ```
 * @category Elementwise
 */
export const maximum = method<Arithmetic<'ordered', Real, Real>>('maximum');

/**
 * The angle of the point with x = `other` and y = this, from -π to π.
 *
 * `atan2(b)(a)` is `a.atan2(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atan2, pipe } from 'ndfuse/fp';
 * pipe(array([1, -1]), atan2(-1)).toArray(); // => [2.356, -2.356]
 * ```
 * @category Elementwise
 */
export const atan2 = method<Arithmetic<'realMaths', Float, Real>>('atan2');

/**
 * `sqrt(this² + other²)`, without overflow on the way.
 *
 * `hypot(b)(a)` is `a.hypot(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hypot, pipe } from 'ndfuse/fp';
 * pipe(array([3, 5]), hypot(array([4, 12]))).toArray(); // => [5, 13]
 * ```
 * @category Elementwise
 */
export const hypot = method<Arithmetic<'realMaths', Float, Real>>('hypot');

/**
 * `log(exp(this) + exp(other))`, without overflow or underflow on the way: the sum of two log-probabilities.
 *
 * `logaddexp(b)(a)` is `a.logaddexp(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { logaddexp, pipe } from 'ndfuse/fp';
 * pipe(array([-1000, -Infinity]), logaddexp(-1000)).toArray(); // => [-999.307, -1000]
 * ```
 * @category Elementwise
 */
export const logaddexp = method<Arithmetic<'realMaths', Float, Real>>('logaddexp');

/**
 * The IEEE remainder, to the nearest multiple. NumPy's `remainder` is `mod`.
 *
 * `remainder(b)(a)` is `a.remainder(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, remainder } from 'ndfuse/fp';
 * pipe(array([7, 8]), remainder(3)).toArray(); // => [1, -1]
 * ```
 * @category Elementwise
 */
export const remainder = method<Arithmetic<'realMaths', Float, Real>>('remainder');

/**
 * This magnitude with the other's sign.
 *
 * `copysign(b)(a)` is `a.copysign(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { copysign, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), copysign(array([-5, 5]))).toArray(); // => [-1, 2]
 * ```
 * @category Elementwise
 */
export const copysign = method<Arithmetic<'realMaths', Float, Real>>('copysign');

/**
 * The next float towards the other.
 *
 * `nextafter(b)(a)` is `a.nextafter(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { nextafter, pipe } from 'ndfuse/fp';
 * pipe(array([1]), nextafter(2)).get(0) === 1 + Number.EPSILON; // => true
 * ```
 * @category Elementwise
 */
export const nextafter = method<Arithmetic<'realMaths', Float, Real>>('nextafter');

/**
 * `this · 2^other`. The exponent is truncated.
 *
 * `ldexp(b)(a)` is `a.ldexp(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ldexp, pipe } from 'ndfuse/fp';
 * pipe(array([3]), ldexp(4)).toArray(); // => [48]
 * ```
 * @category Elementwise
 */
export const ldexp = method<Arithmetic<'realMaths', Float, Real>>('ldexp');

/**
 * Less than. Integers are compared exactly, with each other and with floats.
 *
 * `lt(b)(a)` is `a.lt(b)`.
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
 * Less than or equal.
 *
 * `le(b)(a)` is `a.le(b)`.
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
 * Greater than.
 *
 * `gt(b)(a)` is `a.gt(b)`.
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
 * Greater than or equal.
 *
 * `ge(b)(a)` is `a.ge(b)`.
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
 * `unordered(b)(a)` is `a.unordered(b)`.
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
 * Equal. NaN equals nothing, and a number is first rounded to the dtype of a float array.
 *
 * `eq(b)(a)` is `a.eq(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { eq, pipe } from 'ndfuse/fp';
 * pipe(array([0.1, NaN], 'f32'), eq(0.1)).toArray(); // => [true, false]
 * ```
 * @category Elementwise
 */
export const eq = method<Comparison<'equality', DType>>('eq');

/**
 * Not equal.
 *
 * `ne(b)(a)` is `a.ne(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ne, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), ne(2)).toArray(); // => [true, false]
 * ```
 * @category Elementwise
 */
export const ne = method<Comparison<'equality', DType>>('ne');

/**
 * Logical on bool, bitwise on integers. A number must be whole.
 *
 * `and(b)(a)` is `a.and(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { and, pipe } from 'ndfuse/fp';
 * const x = array([1, 5, 9], 'u8');
 * pipe(x.gt(2), and(x.lt(8))).toArray(); // => [false, true, false]
 * pipe(x, and(3)).toArray(); // => [1, 1, 1]
 * ```
 * @category Elementwise
 */
export const and = method<Bitwise<'bitwise', Int | 'bool'>>('and');

/**
 * Logical on bool, bitwise on integers.
 *
 * `or(b)(a)` is `a.or(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { or, pipe } from 'ndfuse/fp';
 * pipe(array([1, 4], 'u8'), or(2)).toArray(); // => [3, 6]
 * ```
 * @category Elementwise
 */
export const or = method<Bitwise<'bitwise', Int | 'bool'>>('or');

/**
 * Logical on bool, bitwise on integers.
 *
 * `xor(b)(a)` is `a.xor(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, xor } from 'ndfuse/fp';
 * pipe(array([true, false]), xor(true)).toArray(); // => [false, true]
 * ```
 * @category Elementwise
 */
export const xor = method<Bitwise<'bitwise', Int | 'bool'>>('xor');

/**
 * Logical on bool, bitwise on integers.
 *
 * @throws DTypeError for floats.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { not, pipe } from 'ndfuse/fp';
 * pipe(array([true, false]), not).toArray(); // => [false, true]
 * pipe(array([1], 'u8'), not).toArray(); // => [254]
 * ```
 * @category Elementwise
 */
export const not = unary<Keeping<'bitwise', Int | 'bool'>>('not');

/**
 * Moves the bits up. A count beyond the width, or negative, shifts them all out.
 *
 * `shiftLeft(b)(a)` is `a.shiftLeft(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, shiftLeft } from 'ndfuse/fp';
 * pipe(array([1, 3], 'u8'), shiftLeft(2)).toArray(); // => [4, 12]
 * ```
 * @category Elementwise
 */
export const shiftLeft = method<Bitwise<'shift', Int>>('shiftLeft');

/**
 * Moves the bits down, and keeps the sign of signed integers.
 *
 * `shiftRight(b)(a)` is `a.shiftRight(b)`.
 *
 * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, shiftRight } from 'ndfuse/fp';
 * pipe(array([8, -8], 'i32'), shiftRight(2)).toArray(); // => [2, -2]
 * ```
 * @category Elementwise
 */
export const shiftRight = method<Bitwise<'shift', Int>>('shiftRight');

/**
 * The negative.
 *
 * @throws DTypeError for `bool`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { neg, pipe } from 'ndfuse/fp';
 * pipe(array([1, -2]), neg).toArray(); // => [-1, 2]
 * ```
 * @category Elementwise
 */
export const neg = unary<Keeping<'subtraction', Numeric>>('neg');

/**
 * -1, 0 or 1, or NaN.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sign } from 'ndfuse/fp';
 * pipe(array([-3, 0, 2]), sign).toArray(); // => [-1, 0, 1]
 * ```
 * @category Elementwise
 */
export const sign = unary<Keeping<'ordered', Real>>('sign');

/**
 * The element times itself, in its own type.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, square } from 'ndfuse/fp';
 * pipe(array([3, 20], 'u8'), square).toArray(); // => [9, 144], since 400 wraps
 * ```
 * @category Elementwise
 */
export const square = unary<Keeping<'arithmetic', DType>>('square');

/**
 * The complex conjugate.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array, complex } from 'ndfuse';
 * import { conj, pipe } from 'ndfuse/fp';
 * pipe(array([complex(1, 2)]), conj).get(0); // => { re: 1, im: -2 }
 * ```
 * @category Elementwise
 */
export const conj = unary<Keeping<'arithmetic', DType>>('conj');

/**
 * Rounds down.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { floor, pipe } from 'ndfuse/fp';
 * pipe(array([1.5, -1.5]), floor).toArray(); // => [1, -2]
 * ```
 * @category Elementwise
 */
export const floor = unary<Keeping<'ordered', Real>>('floor');

/**
 * Rounds up.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ceil, pipe } from 'ndfuse/fp';
 * pipe(array([1.5, -1.5]), ceil).toArray(); // => [2, -1]
 * ```
 * @category Elementwise
 */
export const ceil = unary<Keeping<'ordered', Real>>('ceil');

/**
 * Rounds towards zero.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, trunc } from 'ndfuse/fp';
 * pipe(array([1.5, -1.5]), trunc).toArray(); // => [1, -1]
 * ```
 * @category Elementwise
 */
export const trunc = unary<Keeping<'ordered', Real>>('trunc');

/**
 * Rounds to the nearest whole number, ties to even.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, round } from 'ndfuse/fp';
 * pipe(array([0.5, 1.5, 2.6]), round).toArray(); // => [0, 2, 3]
 * ```
 * @category Elementwise
 */
export const round = unary<Keeping<'arithmetic', DType>>('round');

/**
 * Whether it is NaN.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { isNaN, pipe } from 'ndfuse/fp';
 * pipe(array([1, NaN, Infinity]), isNaN).toArray(); // => [false, true, false]
 * ```
 * @category Elementwise
 */
export const isNaN = unary<Predicate>('isNaN');

/**
 * Whether it is infinite.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { isInf, pipe } from 'ndfuse/fp';
 * pipe(array([1, NaN, Infinity]), isInf).toArray(); // => [false, false, true]
 * ```
 * @category Elementwise
 */
export const isInf = unary<Predicate>('isInf');

/**
 * Whether it is neither infinite nor NaN.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { isFinite, pipe } from 'ndfuse/fp';
 * pipe(array([1, NaN, Infinity]), isFinite).toArray(); // => [true, false, false]
 * ```
 * @category Elementwise
 */
export const isFinite = unary<Predicate>('isFinite');

/**
 * Whether it is negative, which -0 is too. NaN is not, since its sign differs between machines.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, signbit } from 'ndfuse/fp';
 * pipe(array([-2, -0, 0]), signbit).toArray(); // => [true, true, false]
 * ```
 * @category Elementwise
 */
export const signbit = unary<Predicate<Real>>('signbit');

/**
 * The square root.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sqrt } from 'ndfuse/fp';
 * pipe(array([4, -1]), sqrt).toArray(); // => [2, NaN]
 * ```
 * @category Elementwise
 */
export const sqrt = unary<Maths<DType>>('sqrt');

/**
 * `1 / x`. Integers become floats, as in `div`.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, reciprocal } from 'ndfuse/fp';
 * pipe(array([4, -0]), reciprocal).toArray(); // => [0.25, -Infinity]
 * ```
 * @category Elementwise
 */
export const reciprocal = unary<Maths<DType>>('reciprocal');

/**
 * `1 / sqrt(x)`.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, rsqrt } from 'ndfuse/fp';
 * pipe(array([4]), rsqrt).toArray(); // => [0.5]
 * ```
 * @category Elementwise
 */
export const rsqrt = unary<Maths<Real>>('rsqrt');

/**
 * The cube root.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cbrt, pipe } from 'ndfuse/fp';
 * pipe(array([-8]), cbrt).toArray(); // => [-2]
 * ```
 * @category Elementwise
 */
export const cbrt = unary<Maths<Real>>('cbrt');

/**
 * `e^x`.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { exp, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), exp).toArray(); // => [1, 2.718]
 * ```
 * @category Elementwise
 */
export const exp = unary<Maths<DType>>('exp');

/**
 * `2^x`.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { exp2, pipe } from 'ndfuse/fp';
 * pipe(array([10]), exp2).toArray(); // => [1024]
 * ```
 * @category Elementwise
 */
export const exp2 = unary<Maths<Real>>('exp2');

/**
 * `e^x - 1`, accurate near 0.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { expm1, pipe } from 'ndfuse/fp';
 * pipe(array([1e-20]), expm1).toArray(); // => [1e-20]
 * ```
 * @category Elementwise
 */
export const expm1 = unary<Maths<Real>>('expm1');

/**
 * The natural logarithm.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log, pipe } from 'ndfuse/fp';
 * pipe(array([1, 0]), log).toArray(); // => [0, -Infinity]
 * ```
 * @category Elementwise
 */
export const log = unary<Maths<DType>>('log');

/**
 * The logarithm to base 2.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log2, pipe } from 'ndfuse/fp';
 * pipe(array([8]), log2).toArray(); // => [3]
 * ```
 * @category Elementwise
 */
export const log2 = unary<Maths<DType>>('log2');

/**
 * The logarithm to base 10.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log10, pipe } from 'ndfuse/fp';
 * pipe(array([1000]), log10).toArray(); // => [3]
 * ```
 * @category Elementwise
 */
export const log10 = unary<Maths<DType>>('log10');

/**
 * `log(1 + x)`, accurate near 0.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log1p, pipe } from 'ndfuse/fp';
 * pipe(array([1e-20]), log1p).toArray(); // => [1e-20]
 * ```
 * @category Elementwise
 */
export const log1p = unary<Maths<Real>>('log1p');

/**
 * The binary exponent, `floor(log2 |x|)`.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { logb, pipe } from 'ndfuse/fp';
 * pipe(array([10, 0.5]), logb).toArray(); // => [3, -1]
 * ```
 * @category Elementwise
 */
export const logb = unary<Maths<Real>>('logb');

/**
 * The sine, of radians.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sin } from 'ndfuse/fp';
 * pipe(array([0, Math.PI / 6]), sin).toArray(); // => [0, 0.5]
 * ```
 * @category Elementwise
 */
export const sin = unary<Maths<DType>>('sin');

/**
 * The cosine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cos, pipe } from 'ndfuse/fp';
 * pipe(array([0, Math.PI]), cos).toArray(); // => [1, -1]
 * ```
 * @category Elementwise
 */
export const cos = unary<Maths<DType>>('cos');

/**
 * The tangent.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tan } from 'ndfuse/fp';
 * pipe(array([Math.PI / 4]), tan).toArray(); // => [1]
 * ```
 * @category Elementwise
 */
export const tan = unary<Maths<DType>>('tan');

/**
 * The inverse sine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { asin, pipe } from 'ndfuse/fp';
 * pipe(array([1]), asin).toArray(); // => [1.571]
 * ```
 * @category Elementwise
 */
export const asin = unary<Maths<DType>>('asin');

/**
 * The inverse cosine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { acos, pipe } from 'ndfuse/fp';
 * pipe(array([-1]), acos).toArray(); // => [3.142]
 * ```
 * @category Elementwise
 */
export const acos = unary<Maths<DType>>('acos');

/**
 * The inverse tangent.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atan, pipe } from 'ndfuse/fp';
 * pipe(array([1]), atan).toArray(); // => [0.785]
 * ```
 * @category Elementwise
 */
export const atan = unary<Maths<DType>>('atan');

/**
 * The hyperbolic sine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sinh } from 'ndfuse/fp';
 * pipe(array([1]), sinh).toArray(); // => [1.175]
 * ```
 * @category Elementwise
 */
export const sinh = unary<Maths<DType>>('sinh');

/**
 * The hyperbolic cosine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cosh, pipe } from 'ndfuse/fp';
 * pipe(array([1]), cosh).toArray(); // => [1.543]
 * ```
 * @category Elementwise
 */
export const cosh = unary<Maths<DType>>('cosh');

/**
 * The hyperbolic tangent.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tanh } from 'ndfuse/fp';
 * pipe(array([0, 100]), tanh).toArray(); // => [0, 1]
 * ```
 * @category Elementwise
 */
export const tanh = unary<Maths<DType>>('tanh');

/**
 * The inverse hyperbolic sine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { asinh, pipe } from 'ndfuse/fp';
 * pipe(array([1]), asinh).toArray(); // => [0.881]
 * ```
 * @category Elementwise
 */
export const asinh = unary<Maths<DType>>('asinh');

/**
 * The inverse hyperbolic cosine.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { acosh, pipe } from 'ndfuse/fp';
 * pipe(array([2]), acosh).toArray(); // => [1.317]
 * ```
 * @category Elementwise
 */
export const acosh = unary<Maths<DType>>('acosh');

/**
 * The inverse hyperbolic tangent.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atanh, pipe } from 'ndfuse/fp';
 * pipe(array([0.5]), atanh).toArray(); // => [0.549]
 * ```
 * @category Elementwise
 */
export const atanh = unary<Maths<DType>>('atanh');

/**
 * The error function.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erf, pipe } from 'ndfuse/fp';
 * pipe(array([1]), erf).toArray(); // => [0.8427]
 * ```
 * @category Elementwise
 */
export const erf = unary<Maths<Real>>('erf');

/**
 * `1 - erf(x)`, accurate for large x.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erfc, pipe } from 'ndfuse/fp';
 * pipe(array([5]), erfc).toArray(); // => [1.537e-12]
 * ```
 * @category Elementwise
 */
export const erfc = unary<Maths<Real>>('erfc');

/**
 * The gamma function.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gamma, pipe } from 'ndfuse/fp';
 * pipe(array([5, 0.5]), gamma).toArray(); // => [24, 1.772]
 * ```
 * @category Elementwise
 */
export const gamma = unary<Maths<Real>>('gamma');

/**
 * The logarithm of the magnitude of the gamma function.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { lgamma, pipe } from 'ndfuse/fp';
 * pipe(array([101]), lgamma).toArray(); // => [363.74]
 * ```
 * @category Elementwise
 */
export const lgamma = unary<Maths<Real>>('lgamma');

/**
 * The Bessel function of the first kind and order 0.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { j0, pipe } from 'ndfuse/fp';
 * pipe(array([1]), j0).toArray(); // => [0.7652]
 * ```
 * @category Elementwise
 */
export const j0 = unary<Maths<Real>>('j0');

/**
 * The Bessel function of the first kind and order 1.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { j1, pipe } from 'ndfuse/fp';
 * pipe(array([1]), j1).toArray(); // => [0.4401]
 * ```
 * @category Elementwise
 */
export const j1 = unary<Maths<Real>>('j1');

/**
 * The Bessel function of the second kind and order 0.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, y0 } from 'ndfuse/fp';
 * pipe(array([1]), y0).toArray(); // => [0.0883]
 * ```
 * @category Elementwise
 */
export const y0 = unary<Maths<Real>>('y0');

/**
 * The Bessel function of the second kind and order 1.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, y1 } from 'ndfuse/fp';
 * pipe(array([1]), y1).toArray(); // => [-0.7812]
 * ```
 * @category Elementwise
 */
export const y1 = unary<Maths<Real>>('y1');
