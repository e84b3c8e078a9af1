/* Elementwise functions of one array. They go into `pipe` as they are. */
import type { Family } from '../../types/index.js';
import type {
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  FloatOf,
  Inexact,
  Int,
  Numeric,
  Rank,
  Real,
  RealOf,
} from '../array/index.js';
import type { KeptOr, Takes, Truth } from './checks.js';
import { unary } from './data-last.js';

/**
 * An elementwise function that keeps the element type.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { neg, pipe, square } from 'ndfuse/fp';
 * pipe(array([1, 2], 'i8'), square, neg).toArray(); // => [-1, -4]
 * ```
 * @category Signatures
 */
export type Keeping<F extends Family, Taken extends DType> = <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Takes<F, Taken, T>,
) => Expr<T, N, S>;

/**
 * An elementwise function for which integers give floats.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sqrt } from 'ndfuse/fp';
 * pipe(array([4, 9], 'u8'), sqrt); // Expr<'f32', 1, [2]>
 * ```
 * @category Signatures
 */
export type Maths<Taken extends DType> = <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Takes<'realMaths', Taken, T>,
) => Expr<KeptOr<T, Inexact, FloatOf<T>>, N, S>;

/** A test of each component. @category Signatures */
export type Predicate = <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<Truth<T>, N, S>;

/**
 * Not: logical on bool, bitwise on integers.
 *
 * @throws DTypeError for floats and complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { not, pipe } from 'ndfuse/fp';
 * pipe(array([true, false]), not).toArray(); // => [false, true]
 * ```
 * @category Elementwise
 */
export const not = unary<Keeping<'bitwise', Int | 'bool'>>('not');

/**
 * The negative.
 *
 * @throws DTypeError for bool.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { neg, pipe } from 'ndfuse/fp';
 * pipe(array([-3, 2]), neg).toArray(); // => [3, -2]
 * ```
 * @category Elementwise
 */
export const neg = unary<Keeping<'subtraction', Numeric>>('neg');

/**
 * The sign: -1, 0 or 1, and NaN for NaN.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sign } from 'ndfuse/fp';
 * pipe(array([-3, 2]), sign).toArray(); // => [-1, 1]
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
 * pipe(array([-3, 2]), square).toArray(); // => [9, 4]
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
 * import { array } from 'ndfuse';
 * import { conj, pipe } from 'ndfuse/fp';
 * pipe(array([{ re: 3, im: 4 }]), conj).toArray(); // => [{ re: 3, im: -4 }]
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
 * pipe(array([-1.5, 2.5]), floor).toArray(); // => [-2, 2]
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
 * pipe(array([-1.5, 2.5]), ceil).toArray(); // => [-1, 3]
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
 * pipe(array([-1.5, 2.5]), trunc).toArray(); // => [-1, 2]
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
 * pipe(array([-1.5, 2.5]), round).toArray(); // => [-2, 2]
 * ```
 * @category Elementwise
 */
export const round = unary<Keeping<'arithmetic', DType>>('round');

/**
 * The square root. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sqrt } from 'ndfuse/fp';
 * pipe(array([4, 16]), sqrt).toArray(); // => [2, 4]
 * ```
 * @category Elementwise
 */
export const sqrt = unary<Maths<DType>>('sqrt');

/**
 * The reciprocal of the square root. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, rsqrt } from 'ndfuse/fp';
 * pipe(array([4, 16]), rsqrt).toArray(); // => [0.5, 0.25]
 * ```
 * @category Elementwise
 */
export const rsqrt = unary<Maths<Real>>('rsqrt');

/**
 * The cube root. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cbrt, pipe } from 'ndfuse/fp';
 * pipe(array([-8, 27]), cbrt).toArray(); // => [-2, 3]
 * ```
 * @category Elementwise
 */
export const cbrt = unary<Maths<Real>>('cbrt');

/**
 * The exponential, `e^x`. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { exp, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), exp).toArray(); // => [1, 2.7183]
 * ```
 * @category Elementwise
 */
export const exp = unary<Maths<DType>>('exp');

/**
 * The power of two, `2^x`. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { exp2, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 3]), exp2).toArray(); // => [0.5, 8]
 * ```
 * @category Elementwise
 */
export const exp2 = unary<Maths<Real>>('exp2');

/**
 * `e^x - 1`, accurate near 0. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { expm1, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), expm1).toArray(); // => [0, 1.7183]
 * ```
 * @category Elementwise
 */
export const expm1 = unary<Maths<Real>>('expm1');

/**
 * The natural logarithm. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), log).toArray(); // => [0, 0.6931]
 * ```
 * @category Elementwise
 */
export const log = unary<Maths<DType>>('log');

/**
 * The logarithm to base 2. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log2, pipe } from 'ndfuse/fp';
 * pipe(array([8, 10]), log2).toArray(); // => [3, 3.3219]
 * ```
 * @category Elementwise
 */
export const log2 = unary<Maths<DType>>('log2');

/**
 * The logarithm to base 10. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log10, pipe } from 'ndfuse/fp';
 * pipe(array([1, 1000]), log10).toArray(); // => [0, 3]
 * ```
 * @category Elementwise
 */
export const log10 = unary<Maths<DType>>('log10');

/**
 * `log(1 + x)`, accurate near 0. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { log1p, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), log1p).toArray(); // => [0, 0.6931]
 * ```
 * @category Elementwise
 */
export const log1p = unary<Maths<Real>>('log1p');

/**
 * The binary exponent, `floor(log2 |x|)`. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { logb, pipe } from 'ndfuse/fp';
 * pipe(array([8, 10]), logb).toArray(); // => [3, 3]
 * ```
 * @category Elementwise
 */
export const logb = unary<Maths<Real>>('logb');

/**
 * The sine, of radians. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sin } from 'ndfuse/fp';
 * pipe(array([0, 1]), sin).toArray(); // => [0, 0.8415]
 * ```
 * @category Elementwise
 */
export const sin = unary<Maths<DType>>('sin');

/**
 * The cosine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cos, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), cos).toArray(); // => [1, 0.5403]
 * ```
 * @category Elementwise
 */
export const cos = unary<Maths<DType>>('cos');

/**
 * The tangent. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tan } from 'ndfuse/fp';
 * pipe(array([0, 1]), tan).toArray(); // => [0, 1.5574]
 * ```
 * @category Elementwise
 */
export const tan = unary<Maths<DType>>('tan');

/**
 * The inverse sine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { asin, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), asin).toArray(); // => [0, 1.5708]
 * ```
 * @category Elementwise
 */
export const asin = unary<Maths<DType>>('asin');

/**
 * The inverse cosine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { acos, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), acos).toArray(); // => [1.5708, 0]
 * ```
 * @category Elementwise
 */
export const acos = unary<Maths<DType>>('acos');

/**
 * The inverse tangent. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atan, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), atan).toArray(); // => [0, 0.7854]
 * ```
 * @category Elementwise
 */
export const atan = unary<Maths<DType>>('atan');

/**
 * The hyperbolic sine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sinh } from 'ndfuse/fp';
 * pipe(array([0, 1]), sinh).toArray(); // => [0, 1.1752]
 * ```
 * @category Elementwise
 */
export const sinh = unary<Maths<DType>>('sinh');

/**
 * The hyperbolic cosine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cosh, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), cosh).toArray(); // => [1, 1.5431]
 * ```
 * @category Elementwise
 */
export const cosh = unary<Maths<DType>>('cosh');

/**
 * The hyperbolic tangent. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tanh } from 'ndfuse/fp';
 * pipe(array([0, 1]), tanh).toArray(); // => [0, 0.7616]
 * ```
 * @category Elementwise
 */
export const tanh = unary<Maths<DType>>('tanh');

/**
 * The inverse hyperbolic sine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { asinh, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), asinh).toArray(); // => [0, 0.8814]
 * ```
 * @category Elementwise
 */
export const asinh = unary<Maths<DType>>('asinh');

/**
 * The inverse hyperbolic cosine. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { acosh, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), acosh).toArray(); // => [0, 1.317]
 * ```
 * @category Elementwise
 */
export const acosh = unary<Maths<DType>>('acosh');

/**
 * The inverse hyperbolic tangent. Integers give floats.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { atanh, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0.5]), atanh).toArray(); // => [0, 0.5493]
 * ```
 * @category Elementwise
 */
export const atanh = unary<Maths<DType>>('atanh');

/**
 * The error function. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erf, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), erf).toArray(); // => [0, 0.8427]
 * ```
 * @category Elementwise
 */
export const erf = unary<Maths<Real>>('erf');

/**
 * `1 - erf(x)`, accurate for large x. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erfc, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), erfc).toArray(); // => [1, 0.1573]
 * ```
 * @category Elementwise
 */
export const erfc = unary<Maths<Real>>('erfc');

/**
 * The gamma function. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gamma, pipe } from 'ndfuse/fp';
 * pipe(array([1, 5]), gamma).toArray(); // => [1, 24]
 * ```
 * @category Elementwise
 */
export const gamma = unary<Maths<Real>>('gamma');

/**
 * The logarithm of the magnitude of the gamma function. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { lgamma, pipe } from 'ndfuse/fp';
 * pipe(array([1, 5]), lgamma).toArray(); // => [0, 3.1781]
 * ```
 * @category Elementwise
 */
export const lgamma = unary<Maths<Real>>('lgamma');

/**
 * The Bessel function of the first kind and order 0. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { j0, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), j0).toArray(); // => [1, 0.7652]
 * ```
 * @category Elementwise
 */
export const j0 = unary<Maths<Real>>('j0');

/**
 * The Bessel function of the first kind and order 1. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { j1, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1]), j1).toArray(); // => [0, 0.4401]
 * ```
 * @category Elementwise
 */
export const j1 = unary<Maths<Real>>('j1');

/**
 * The Bessel function of the second kind and order 0. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, y0 } from 'ndfuse/fp';
 * pipe(array([1, 2]), y0).toArray(); // => [0.0883, 0.5104]
 * ```
 * @category Elementwise
 */
export const y0 = unary<Maths<Real>>('y0');

/**
 * The Bessel function of the second kind and order 1. Integers give floats.
 *
 * @throws DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, y1 } from 'ndfuse/fp';
 * pipe(array([1, 2]), y1).toArray(); // => [-0.7812, -0.107]
 * ```
 * @category Elementwise
 */
export const y1 = unary<Maths<Real>>('y1');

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
 * The magnitude. It is real for complex elements.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { abs, pipe } from 'ndfuse/fp';
 * pipe(array([-3, 2]), abs).toArray(); // => [3, 2]
 * ```
 * @category Elementwise
 */
export const abs =
  unary<
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S>,
    ) => Expr<KeptOr<T, ElemOf<Real>, RealOf<T>>, N, S>
  >('abs');

/**
 * The angle of a complex number, from -π to π.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { arg, pipe } from 'ndfuse/fp';
 * pipe(array([{ re: 3, im: 4 }]), arg).toArray(); // => [0.9273]
 * ```
 * @category Elementwise
 */
export const arg =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<RealOf<FloatOf<T>>, N, S>>('arg');

/**
 * Integers and bools as the floats that they promote to; anything else as it is.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, toFloat } from 'ndfuse/fp';
 * pipe(array([1, 2], 'u8'), toFloat).dtype; // => 'f32'
 * ```
 * @category Elementwise
 */
export const toFloat =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<FloatOf<T>, N, S>>('toFloat');
