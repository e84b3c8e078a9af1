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

/** The sum. @category Elementwise */
export const add = method<Arithmetic<'arithmetic', DType, DType>>('add');
/** The difference. @category Elementwise */
export const sub = method<Arithmetic<'subtraction', Numeric, DType>>('sub');
/** The product of each pair of elements. `matmul` multiplies matrices. @category Elementwise */
export const mul = method<Arithmetic<'arithmetic', DType, DType>>('mul');
/** The true quotient: integers give floats. @category Elementwise */
export const div = method<Arithmetic<'division', Float | Complex, DType>>('div');
/** The quotient, rounded down. An integer over 0 gives 0. @category Elementwise */
export const floorDiv = method<Arithmetic<'remainder', Int | Float, Real>>('floorDiv');
/** The remainder with the sign of the divisor. An integer modulo 0 gives 0. @category Elementwise */
export const mod = method<Arithmetic<'remainder', Int | Float, Real>>('mod');
/** The remainder with the sign of the dividend, as JavaScript's `%`. @category Elementwise */
export const fmod = method<Arithmetic<'remainder', Int | Float, Real>>('fmod');
/** The power. An integer to a negative power is truncated; with a negative bigint it is an error. @category Elementwise */
export const pow = method<Arithmetic<'power', Numeric, DType>>('pow');
/** The lesser of each pair; NaN if either is. @category Elementwise */
export const minimum = method<Arithmetic<'ordered', Real, Real>>('minimum');
/** The greater of each pair; NaN if either is. @category Elementwise */
export const maximum = method<Arithmetic<'ordered', Real, Real>>('maximum');
/** The angle of the point (other, x). @category Elementwise */
export const atan2 = method<Arithmetic<'realMaths', Float, Real>>('atan2');
/** `sqrt(x² + other²)`, without overflow on the way. @category Elementwise */
export const hypot = method<Arithmetic<'realMaths', Float, Real>>('hypot');
/** The IEEE remainder, to the nearest multiple. @category Elementwise */
export const remainder = method<Arithmetic<'realMaths', Float, Real>>('remainder');
/** The magnitude with the other's sign. @category Elementwise */
export const copysign = method<Arithmetic<'realMaths', Float, Real>>('copysign');
/** The next float towards the other. @category Elementwise */
export const nextafter = method<Arithmetic<'realMaths', Float, Real>>('nextafter');
/** `x · 2^other`. The exponent is truncated. @category Elementwise */
export const ldexp = method<Arithmetic<'realMaths', Float, Real>>('ldexp');
/** Less than. Integers are compared exactly, with each other and with floats. @category Elementwise */
export const lt = method<Comparison<'comparison', Real>>('lt');
/** Less than or equal. @category Elementwise */
export const le = method<Comparison<'comparison', Real>>('le');
/** Greater than. @category Elementwise */
export const gt = method<Comparison<'comparison', Real>>('gt');
/** Greater than or equal. @category Elementwise */
export const ge = method<Comparison<'comparison', Real>>('ge');
/** Whether either is NaN. @category Elementwise */
export const unordered = method<Comparison<'comparison', Real>>('unordered');
/** Equal. @category Elementwise */
export const eq = method<Comparison<'equality', DType>>('eq');
/** Not equal. @category Elementwise */
export const ne = method<Comparison<'equality', DType>>('ne');
/** Logical on bool, bitwise on integers. A number must be whole. @category Elementwise */
export const and = method<Bitwise<'bitwise', Int | 'bool'>>('and');
/** Logical on bool, bitwise on integers. @category Elementwise */
export const or = method<Bitwise<'bitwise', Int | 'bool'>>('or');
/** Logical on bool, bitwise on integers. @category Elementwise */
export const xor = method<Bitwise<'bitwise', Int | 'bool'>>('xor');
/** A count beyond the width, or negative, shifts all bits out. @category Elementwise */
export const shiftLeft = method<Bitwise<'shift', Int>>('shiftLeft');
/** Keeps the sign of signed integers. @category Elementwise */
export const shiftRight = method<Bitwise<'shift', Int>>('shiftRight');

/** `minimum(maximum(x, low), high)`. Numbers turn integers into floats; bigints keep them. @category Elementwise */
export const clip = method<Clip>('clip');

/** Converts each component. Floats truncate and saturate on the way to an integer. @category Elementwise */
export const cast =
  method<
    <D extends DType>(
      dtype: D,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<Cast<T, D>, N, S>
  >('cast');

/**
 * Calls a plain JavaScript function on each element: the slow way out. It is lazy, but not vectorised.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { map, pipe } from 'ndfuse/fp';
 * pipe(array([5, 8], 'u8'), map((v) => v.toString(2).length, 'u8')).toArray(); // [3, 4]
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
