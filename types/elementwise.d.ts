// Each overload set is a ladder: the cases that generic code needs come first and compute nothing. The last rung
// takes any operand and carries the messages.
import type {
  Complex,
  DType,
  Elem,
  ElemOf,
  Float,
  FloatOf,
  Inexact,
  Int,
  Numeric,
  Promote,
  Real,
  RealOf,
  ScalarOf,
  Value,
  Input,
  WithScalar,
} from './dtypes.js';
import type { Expr } from './expr.js';
import type { ExprOf, Family, Gives, Operand, Refusal, Shaped, ThenWith, With } from './operands.js';
import type { Broadcast, Dims, Ok, Rank } from './shapes.js';
import type { TinyVector } from './tiny.js';

/** `Closed` are the dtypes that the operation keeps, and `Taken` those that it takes. @category Operands */
export interface ArithmeticMethod<F extends Family, Closed extends DType, Taken extends DType> {
  <T extends ElemOf<Closed>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: NoInfer<Expr<T, N, S> | Expr<T, 0>>,
  ): Expr<T, N, S>;
  <T extends ElemOf<Closed & (Float | Complex)>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: number | bigint | NoInfer<Expr<'bool', N, S>>,
  ): Expr<T, N, S>;
  <T extends ElemOf<Closed & Numeric>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: bigint,
  ): Expr<T, N, S>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: number,
  ): Expr<FloatOf<T>, N, S>;
  <D extends Closed, L extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D, L>, N, S>,
    other: NoInfer<Expr<D, N, S> | Expr<D, 0> | TinyVector<D, L>>,
  ): Expr<TinyVector<D, L>, N, S>;
  <T extends Taken, U extends (F extends 'subtraction' ? Numeric : Taken), N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: Expr<U, NoInfer<N>, NoInfer<S>>,
  ): Expr<Gives<F, Promote<T, U>>, N, S>;
  <T extends ElemOf<Closed>, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
    this: Expr<T, N, S>,
    other: Ok<Broadcast<S, R>, Expr<NoInfer<T>, M, R>>,
  ): Shaped<T, Broadcast<S, R>>;
  <T extends Elem, N extends Rank, S extends Dims<N>, O extends Operand>(
    this: Expr<T, N, S>,
    other: Ok<With<F, T, S, O>, O>,
  ): ExprOf<With<F, T, S, O>>;
}

/** @category Operands */
export interface ComparisonMethod<F extends Family, Taken extends DType> {
  <T extends Taken, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: number | bigint | boolean | NoInfer<Expr<Taken, N, S> | Expr<Taken, 0>>,
  ): Expr<'bool', N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, O extends Operand>(
    this: Expr<T, N, S>,
    other: Ok<With<F, T, S, O>, O>,
  ): ExprOf<With<F, T, S, O>>;
}

/** @category Operands */
export interface BitwiseMethod<F extends Family, Closed extends DType> {
  <T extends ElemOf<Closed>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: NoInfer<Expr<T, N, S> | Expr<T, 0>>,
  ): Expr<T, N, S>;
  <T extends ElemOf<Int>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: number | bigint,
  ): Expr<T, N, S>;
  <T extends Int, U extends Int, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    other: Ok<Promote<T, U> extends 'f64' ? Refusal<F, 'f64'> : true, Expr<U, NoInfer<N>, NoInfer<S>>>,
  ): Expr<Promote<T, U>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, O extends Operand>(
    this: Expr<T, N, S>,
    other: Ok<With<F, T, S, O>, O>,
  ): ExprOf<With<F, T, S, O>>;
}

/** The receiver of a method that takes only the dtypes `Taken`, or the message in its place. @category Checks */
export type Receiver<F extends Family, Taken extends DType, T extends Elem, X> = [ScalarOf<T> & Taken] extends [never]
  ? Refusal<F, ScalarOf<T>>
  : X;

/** Keeps the element type. @category Operands */
export interface KeepingMethod<F extends Family, Taken extends DType> {
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(this: Receiver<F, Taken, T, Expr<T, N, S>>): Expr<T, N, S>;
}

/** Integers give floats. @category Operands */
export interface MathsMethod<Taken extends DType> {
  <T extends ElemOf<Taken & (Float | Complex)>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<FloatOf<T>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    this: Receiver<'realMaths', Taken, T, Expr<T, N, S>>,
  ): Expr<FloatOf<T>, N, S>;
}

/** @category Operands */
export interface PredicateMethod {
  <N extends Rank, S extends Dims<N>>(this: Expr<DType, N, S>): Expr<'bool', N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<WithScalar<T, 'bool'>, N, S>;
}

type RealMathsPair = ArithmeticMethod<'realMaths', Float, Real>;
type Remainder = ArithmeticMethod<'remainder', Int | Float, Real>;
type Comparison = ComparisonMethod<'comparison', Real>;
type Maths = MathsMethod<DType>;
type RealMaths = MathsMethod<Real>;
type Rounding = KeepingMethod<'ordered', Real>;

/**
 * Operations on each element. All are lazy and broadcast their operands. Vectors and matrices are taken component by
 * component. Integer arithmetic wraps.
 *
 * @category Expressions
 */
export interface ElementwiseOps {
  /** The sum. */
  readonly add: ArithmeticMethod<'arithmetic', DType, DType>;
  /** The difference. */
  readonly sub: ArithmeticMethod<'subtraction', Numeric, DType>;
  /** The product of each pair of elements. `matmul` multiplies matrices. */
  readonly mul: ArithmeticMethod<'arithmetic', DType, DType>;
  /** The true quotient: integers give floats. */
  readonly div: ArithmeticMethod<'division', Float | Complex, DType>;
  /** The quotient, rounded down. An integer over 0 gives 0. */
  readonly floorDiv: Remainder;
  /** The remainder with the sign of the divisor. An integer modulo 0 gives 0. */
  readonly mod: Remainder;
  /** The remainder with the sign of the dividend, as JavaScript's `%`. */
  readonly fmod: Remainder;
  /** The power. An integer to a negative power is truncated; with a negative bigint it is an error. */
  readonly pow: ArithmeticMethod<'power', Numeric, DType>;
  /** The lesser of each pair; NaN if either is. */
  readonly minimum: ArithmeticMethod<'ordered', Real, Real>;
  /** The greater of each pair; NaN if either is. */
  readonly maximum: ArithmeticMethod<'ordered', Real, Real>;
  /** The angle of the point (other, this). */
  readonly atan2: RealMathsPair;
  /** `sqrt(this² + other²)`, without overflow on the way. */
  readonly hypot: RealMathsPair;
  /** The IEEE remainder, to the nearest multiple. */
  readonly remainder: RealMathsPair;
  /** This magnitude with the other's sign. */
  readonly copysign: RealMathsPair;
  /** The next float towards the other. */
  readonly nextafter: RealMathsPair;
  /** `this · 2^other`. The exponent is truncated. */
  readonly ldexp: RealMathsPair;

  /** Less than. Integers are compared exactly, with each other and with floats. */
  readonly lt: Comparison;
  /** Less than or equal. */
  readonly le: Comparison;
  /** Greater than. */
  readonly gt: Comparison;
  /** Greater than or equal. */
  readonly ge: Comparison;
  /** Whether either is NaN. */
  readonly unordered: Comparison;
  /** Equal. */
  readonly eq: ComparisonMethod<'equality', DType>;
  /** Not equal. */
  readonly ne: ComparisonMethod<'equality', DType>;

  /** Logical on bool, bitwise on integers. A number must be whole. */
  readonly and: BitwiseMethod<'bitwise', Int | 'bool'>;
  /** Logical on bool, bitwise on integers. */
  readonly or: BitwiseMethod<'bitwise', Int | 'bool'>;
  /** Logical on bool, bitwise on integers. */
  readonly xor: BitwiseMethod<'bitwise', Int | 'bool'>;
  /** Logical on bool, bitwise on integers. */
  readonly not: KeepingMethod<'bitwise', Int | 'bool'>;
  /** A count beyond the width, or negative, shifts all bits out. */
  readonly shiftLeft: BitwiseMethod<'shift', Int>;
  /** Keeps the sign of signed integers. */
  readonly shiftRight: BitwiseMethod<'shift', Int>;

  /** The negative. */
  readonly neg: KeepingMethod<'subtraction', Numeric>;
  /** -1, 0 or 1, or NaN. */
  readonly sign: KeepingMethod<'ordered', Real>;
  /** The element times itself, in its own type. */
  readonly square: KeepingMethod<'arithmetic', DType>;
  /** The complex conjugate. */
  readonly conj: KeepingMethod<'arithmetic', DType>;
  /** Rounds down. */
  readonly floor: Rounding;
  /** Rounds up. */
  readonly ceil: Rounding;
  /** Rounds towards zero. */
  readonly trunc: Rounding;
  /** Rounds to the nearest whole number, ties to even. */
  readonly round: KeepingMethod<'arithmetic', DType>;

  /** The square root. */
  readonly sqrt: Maths;
  /** `1 / sqrt(x)`. */
  readonly rsqrt: RealMaths;
  /** The cube root. */
  readonly cbrt: RealMaths;
  /** `e^x`. */
  readonly exp: Maths;
  /** `2^x`. */
  readonly exp2: RealMaths;
  /** `e^x - 1`, accurate near 0. */
  readonly expm1: RealMaths;
  /** The natural logarithm. */
  readonly log: Maths;
  /** The logarithm to base 2. */
  readonly log2: Maths;
  /** The logarithm to base 10. */
  readonly log10: Maths;
  /** `log(1 + x)`, accurate near 0. */
  readonly log1p: RealMaths;
  /** The binary exponent, `floor(log2 |x|)`. */
  readonly logb: RealMaths;
  /** The sine, of radians. */
  readonly sin: Maths;
  /** The cosine. */
  readonly cos: Maths;
  /** The tangent. */
  readonly tan: Maths;
  /** The inverse sine. */
  readonly asin: Maths;
  /** The inverse cosine. */
  readonly acos: Maths;
  /** The inverse tangent. */
  readonly atan: Maths;
  /** The hyperbolic sine. */
  readonly sinh: Maths;
  /** The hyperbolic cosine. */
  readonly cosh: Maths;
  /** The hyperbolic tangent. */
  readonly tanh: Maths;
  /** The inverse hyperbolic sine. */
  readonly asinh: Maths;
  /** The inverse hyperbolic cosine. */
  readonly acosh: Maths;
  /** The inverse hyperbolic tangent. */
  readonly atanh: Maths;
  /** The error function. */
  readonly erf: RealMaths;
  /** `1 - erf(x)`, accurate for large x. */
  readonly erfc: RealMaths;
  /** The gamma function. */
  readonly gamma: RealMaths;
  /** The logarithm of the magnitude of the gamma function. */
  readonly lgamma: RealMaths;
  /** The Bessel function of the first kind and order 0. */
  readonly j0: RealMaths;
  /** The Bessel function of the first kind and order 1. */
  readonly j1: RealMaths;
  /** The Bessel function of the second kind and order 0. */
  readonly y0: RealMaths;
  /** The Bessel function of the second kind and order 1. */
  readonly y1: RealMaths;

  /** Whether it is NaN. */
  readonly isNaN: PredicateMethod;
  /** Whether it is infinite. */
  readonly isInf: PredicateMethod;
  /** Whether it is neither infinite nor NaN. */
  readonly isFinite: PredicateMethod;

  /** The magnitude. It is real for complex elements. */
  abs<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  abs<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<RealOf<T>, N, S>;

  /** The angle of a complex number, from -π to π. */
  arg<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<RealOf<FloatOf<T>>, N, S>;

  /** `minimum(maximum(this, low), high)`. Numbers turn integers into floats, as everywhere; bigints keep them. */
  clip<T extends ElemOf<Float>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    low: number | NoInfer<Expr<T, N, S> | Expr<T, 0>>,
    high: number | NoInfer<Expr<T, N, S> | Expr<T, 0>>,
  ): Expr<T, N, S>;
  clip<T extends ElemOf<Int | Float>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    low: bigint,
    high: bigint,
  ): Expr<T, N, S>;
  clip<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    low: number,
    high: number,
  ): Expr<FloatOf<T>, N, S>;
  clip<T extends Elem, N extends Rank, S extends Dims<N>, L extends Operand, H extends Operand>(
    this: Expr<T, N, S>,
    low: Ok<With<'ordered', T, S, L>, L>,
    high: Ok<ThenWith<'ordered', With<'ordered', T, S, L>, H>, H>,
  ): ExprOf<ThenWith<'ordered', With<'ordered', T, S, L>, H>>;

  /**
   * Converts each component. Floats truncate and saturate on the way to an integer (NaN is 0), integers wrap, and
   * complex numbers lose their imaginary part.
   */
  cast<D extends DType, N extends Rank, S extends Dims<N>>(this: Expr<DType, N, S>, dtype: D): Expr<D, N, S>;
  cast<T extends Elem, D extends DType, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    dtype: D,
  ): Expr<WithScalar<T, D>, N, S>;

  /** Integers and bools as the floats that they promote to; anything else as it is. */
  toFloat<T extends Inexact, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  toFloat<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<FloatOf<T>, N, S>;

  /**
   * Calls a plain JavaScript function on each element, in no fixed order: the slow way out. It is lazy and fuses with
   * what is around it, but is not vectorised. Results are checked as in `set`.
   */
  map<T extends Elem, N extends Rank, S extends Dims<N>, U extends Real>(
    this: Expr<T, N, S>,
    callback: (value: Value<T>) => NoInfer<Input<U>>,
    dtype: U,
  ): Expr<U, N, S>;
}

export {};
