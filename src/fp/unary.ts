/* Elementwise functions of one array. They go into `pipe` as they are. */
import type {
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  Family,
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
 * pipe(array([1, 2], 'i8'), square, neg).toArray(); // [-1, -4]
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

/** Logical on bool, bitwise on integers. @category Elementwise */
export const not = unary<Keeping<'bitwise', Int | 'bool'>>('not');
/** The negative. @category Elementwise */
export const neg = unary<Keeping<'subtraction', Numeric>>('neg');
/** -1, 0 or 1, or NaN. @category Elementwise */
export const sign = unary<Keeping<'ordered', Real>>('sign');
/** The element times itself, in its own type. @category Elementwise */
export const square = unary<Keeping<'arithmetic', DType>>('square');
/** The complex conjugate. @category Elementwise */
export const conj = unary<Keeping<'arithmetic', DType>>('conj');
/** Rounds down. @category Elementwise */
export const floor = unary<Keeping<'ordered', Real>>('floor');
/** Rounds up. @category Elementwise */
export const ceil = unary<Keeping<'ordered', Real>>('ceil');
/** Rounds towards zero. @category Elementwise */
export const trunc = unary<Keeping<'ordered', Real>>('trunc');
/** Rounds to the nearest whole number, ties to even. @category Elementwise */
export const round = unary<Keeping<'arithmetic', DType>>('round');
/** The square root. @category Elementwise */
export const sqrt = unary<Maths<DType>>('sqrt');
/** `1 / sqrt(x)`. @category Elementwise */
export const rsqrt = unary<Maths<Real>>('rsqrt');
/** The cube root. @category Elementwise */
export const cbrt = unary<Maths<Real>>('cbrt');
/** `e^x`. @category Elementwise */
export const exp = unary<Maths<DType>>('exp');
/** `2^x`. @category Elementwise */
export const exp2 = unary<Maths<Real>>('exp2');
/** `e^x - 1`, accurate near 0. @category Elementwise */
export const expm1 = unary<Maths<Real>>('expm1');
/** The natural logarithm. @category Elementwise */
export const log = unary<Maths<DType>>('log');
/** The logarithm to base 2. @category Elementwise */
export const log2 = unary<Maths<DType>>('log2');
/** The logarithm to base 10. @category Elementwise */
export const log10 = unary<Maths<DType>>('log10');
/** `log(1 + x)`, accurate near 0. @category Elementwise */
export const log1p = unary<Maths<Real>>('log1p');
/** The binary exponent, `floor(log2 |x|)`. @category Elementwise */
export const logb = unary<Maths<Real>>('logb');
/** The sine, of radians. @category Elementwise */
export const sin = unary<Maths<DType>>('sin');
/** The cosine. @category Elementwise */
export const cos = unary<Maths<DType>>('cos');
/** The tangent. @category Elementwise */
export const tan = unary<Maths<DType>>('tan');
/** The inverse sine. @category Elementwise */
export const asin = unary<Maths<DType>>('asin');
/** The inverse cosine. @category Elementwise */
export const acos = unary<Maths<DType>>('acos');
/** The inverse tangent. @category Elementwise */
export const atan = unary<Maths<DType>>('atan');
/** The hyperbolic sine. @category Elementwise */
export const sinh = unary<Maths<DType>>('sinh');
/** The hyperbolic cosine. @category Elementwise */
export const cosh = unary<Maths<DType>>('cosh');
/** The hyperbolic tangent. @category Elementwise */
export const tanh = unary<Maths<DType>>('tanh');
/** The inverse hyperbolic sine. @category Elementwise */
export const asinh = unary<Maths<DType>>('asinh');
/** The inverse hyperbolic cosine. @category Elementwise */
export const acosh = unary<Maths<DType>>('acosh');
/** The inverse hyperbolic tangent. @category Elementwise */
export const atanh = unary<Maths<DType>>('atanh');
/** The error function. @category Elementwise */
export const erf = unary<Maths<Real>>('erf');
/** `1 - erf(x)`, accurate for large x. @category Elementwise */
export const erfc = unary<Maths<Real>>('erfc');
/** The gamma function. @category Elementwise */
export const gamma = unary<Maths<Real>>('gamma');
/** The logarithm of the magnitude of the gamma function. @category Elementwise */
export const lgamma = unary<Maths<Real>>('lgamma');
/** The Bessel function of the first kind and order 0. @category Elementwise */
export const j0 = unary<Maths<Real>>('j0');
/** The Bessel function of the first kind and order 1. @category Elementwise */
export const j1 = unary<Maths<Real>>('j1');
/** The Bessel function of the second kind and order 0. @category Elementwise */
export const y0 = unary<Maths<Real>>('y0');
/** The Bessel function of the second kind and order 1. @category Elementwise */
export const y1 = unary<Maths<Real>>('y1');
/** Whether it is NaN. @category Elementwise */
export const isNaN = unary<Predicate>('isNaN');
/** Whether it is infinite. @category Elementwise */
export const isInf = unary<Predicate>('isInf');
/** Whether it is neither infinite nor NaN. @category Elementwise */
export const isFinite = unary<Predicate>('isFinite');

/** The magnitude. It is real for complex elements. @category Elementwise */
export const abs =
  unary<
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S>,
    ) => Expr<KeptOr<T, ElemOf<Real>, RealOf<T>>, N, S>
  >('abs');

/** The angle of a complex number, from -π to π. @category Elementwise */
export const arg =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<RealOf<FloatOf<T>>, N, S>>('arg');

/** Integers and bools as the floats that they promote to; anything else as it is. @category Elementwise */
export const toFloat =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<FloatOf<T>, N, S>>('toFloat');
