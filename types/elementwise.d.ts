// The overloads that generic code needs come first, and compute no types. The last overload takes any operand, and
// gives the error messages.
import type { AnyOf, Joint } from './unions.js';
import type { IfFitting, Seen } from './gates.js';
import type { List } from './literals.js';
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
import type { MathsOps } from './maths.js';
import type { ExprOf, Family, Gives, Operand, Refusal, Shaped, ThenWith, With } from './operands.js';
import type { Broadcast, Dims, KeptAxis, Ok, Rank } from './shapes.js';
import type { TinyVector } from './tiny.js';

/**
 * `Closed` are the dtypes that the operation keeps, and `Taken` those that it takes.
 *
 * @signature (other: Operand): Expr
 */
export interface ArithmeticMethod<F extends Family, Closed extends DType, Taken extends DType> {
  <T extends ElemOf<Closed>, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Expr<T, N, S> | Expr<T, 0>], Extra>
  ): Expr<T, N, S>;
  <
    T extends ElemOf<Closed & (Float | Complex)>,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: number | bigint | NoInfer<Expr<'bool', N, S>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, number | bigint | Expr<'bool', N, S>], Extra>
  ): Expr<T, N, S>;
  <
    T extends ElemOf<Closed & Numeric>,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: bigint | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, bigint], Extra>
  ): Expr<T, N, S>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: number | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, number], Extra>
  ): Expr<FloatOf<T>, N, S>;
  <
    D extends Closed,
    L extends number,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<TinyVector<D, L>, N, S> | Seen<Self>,
    other: NoInfer<Expr<D, N, S> | Expr<D, 0> | TinyVector<D, L>> | Seen<Other>,
    ...gate: IfFitting<
      [Self, Other],
      [Expr<TinyVector<D, L>, N, S>, Expr<D, N, S> | Expr<D, 0> | TinyVector<D, L>],
      Extra
    >
  ): Expr<TinyVector<D, L>, N, S>;
  <
    T extends Taken,
    U extends (F extends 'subtraction' ? Numeric : Taken),
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: Expr<U, NoInfer<N>, NoInfer<S>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Expr<U, N, S>], Extra>
  ): Expr<Gives<F, Promote<T, U>>, N, S>;
  <
    T extends ElemOf<Closed>,
    N extends Rank,
    S extends Dims<N>,
    M extends Rank,
    R extends Dims<M>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: Ok<Broadcast<S, R>, Expr<NoInfer<T>, M, R>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Ok<Broadcast<S, R>, Expr<T, M, R>>], Extra>
  ): Shaped<T, Broadcast<S, R>>;
  <
    T extends ElemOf<Closed>,
    N extends Rank,
    S extends Dims<N>,
    A = never,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: Expr<NoInfer<T>, N, KeptAxis<S, A, N>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Expr<T, N, KeptAxis<S, A, N>>], Extra>
  ): Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    other: Ok<With<F, T, Joint<N, S, Self, Now>, O>, O>,
  ): ExprOf<With<F, T, Joint<N, S, Self, Now>, O>>;
}

/**
 * Gives `bool` for the dtypes `Taken`.
 *
 * @signature (other: Operand): Expr<'bool'>
 */
export interface ComparisonMethod<F extends Family, Taken extends DType> {
  <T extends Taken, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: number | bigint | boolean | NoInfer<Expr<Taken, N, S> | Expr<Taken, 0>> | Seen<Other>,
    ...gate: IfFitting<
      [Self, Other],
      [Expr<T, N, S>, number | bigint | boolean | (Expr<Taken, N, S> | Expr<Taken, 0>)],
      Extra
    >
  ): Expr<'bool', N, S>;
  <
    T extends Taken,
    N extends Rank,
    S extends Dims<N>,
    M extends Rank,
    R extends Dims<M>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    other: Ok<Broadcast<S, R>, Expr<Taken, M, R>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Ok<Broadcast<S, R>, Expr<Taken, M, R>>], Extra>
  ): Shaped<'bool', Broadcast<S, R>>;
  <T extends Taken, N extends Rank, S extends Dims<N>, A = never, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: Expr<NoInfer<T>, N, KeptAxis<S, A, N>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Expr<T, N, KeptAxis<S, A, N>>], Extra>
  ): Expr<'bool', N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    other: Ok<With<F, T, Joint<N, S, Self, Now>, O>, O>,
  ): ExprOf<With<F, T, Joint<N, S, Self, Now>, O>>;
}

/**
 * `Closed` are the dtypes that the operation keeps.
 *
 * @signature (other: Operand): Expr
 */
export interface BitwiseMethod<F extends Family, Closed extends DType> {
  <T extends ElemOf<Closed>, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, Expr<T, N, S> | Expr<T, 0>], Extra>
  ): Expr<T, N, S>;
  <T extends ElemOf<Int>, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: number | bigint | Seen<Other>,
    ...gate: IfFitting<[Self, Other], [Expr<T, N, S>, number | bigint], Extra>
  ): Expr<T, N, S>;
  <T extends Int, U extends Int, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    other: Ok<Promote<T, U> extends 'f64' ? Refusal<F, 'f64'> : true, Expr<U, NoInfer<N>, NoInfer<S>>> | Seen<Other>,
    ...gate: IfFitting<
      [Self, Other],
      [Expr<T, N, S>, Ok<Promote<T, U> extends 'f64' ? Refusal<F, 'f64'> : true, Expr<U, N, S>>],
      Extra
    >
  ): Expr<Promote<T, U>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    other: Ok<With<F, T, Joint<N, S, Self, Now>, O>, O>,
  ): ExprOf<With<F, T, Joint<N, S, Self, Now>, O>>;
}

/** The receiver of a method that takes only the dtypes `Taken`, or the message in its place. */
export type Receiver<F extends Family, Taken extends DType, T extends Elem, X> = [ScalarOf<T> & Taken] extends [never]
  ? Refusal<F, ScalarOf<T>>
  : X;

/**
 * Keeps the element type.
 *
 * @signature (): Expr<T, N, S>
 */
export interface KeepingMethod<F extends Family, Taken extends DType> {
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>, Self = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<T, N, S>], Extra>
  ): Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: Receiver<F, Taken, T, AnyOf<T, N, S, Self, Now>>,
  ): Expr<T, N, Joint<N, S, Self, Now>>;
}

/**
 * Integers give floats.
 *
 * @signature (): Expr<FloatOf<T>, N, S>
 */
export interface MathsMethod<Taken extends DType> {
  <T extends ElemOf<Taken & (Float | Complex)>, N extends Rank, S extends Dims<N>, Self = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<T, N, S>], Extra>
  ): Expr<T, N, S>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>, Self = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<T, N, S>], Extra>
  ): Expr<FloatOf<T>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: Receiver<'realMaths', Taken, T, AnyOf<T, N, S, Self, Now>>,
  ): Expr<FloatOf<T>, N, Joint<N, S, Self, Now>>;
}

/**
 * Gives `bool` for each component.
 *
 * @signature (): Expr<'bool', N, S>
 */
export interface PredicateMethod<Taken extends DType = DType> {
  <N extends Rank, S extends Dims<N>>(this: Expr<Taken, N, S>): Expr<'bool', N, S>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): Expr<WithScalar<T, 'bool'>, N, Joint<N, S, Self, Now>>;
}

type RealMathsPair = ArithmeticMethod<'realMaths', Float, Real>;
type Remainder = ArithmeticMethod<'remainder', Int | Float, Real>;
type Comparison = ComparisonMethod<'comparison', Real>;
type Rounding = KeepingMethod<'ordered', Real>;

/** Operations on each element. */
export interface ElementwiseOps extends MathsOps {
  /**
   * The sum. On `bool` it is `or`.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for a bigint that an integer dtype cannot hold, or
   * vectors of different lengths.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).add(array([[10], [20]])).toArray(); // => [[11, 12], [21, 22]]
   * const bytes = array([250], 'u8');
   * bytes.add(10).toArray(); // => [260], in f32
   * bytes.add(10n).toArray(); // => [4], in u8
   * ```
   * @category Arithmetic
   */
  readonly add: ArithmeticMethod<'arithmetic', DType, DType>;

  /**
   * The difference. Unsigned integers wrap below 0, so convert one side first where that can happen.
   *
   * @throws As `add`, and DTypeError if both are `bool`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([5, 7]).sub(array([1, 2])).toArray(); // => [4, 5]
   * ```
   * @category Arithmetic
   */
  readonly sub: ArithmeticMethod<'subtraction', Numeric, DType>;

  /**
   * The product of each pair of elements. `matmul` multiplies matrices.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for a bigint that an integer dtype cannot hold, or
   * vectors of different lengths.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).mul(array([3, 4])).toArray(); // => [3, 8]
   * ```
   * @category Arithmetic
   */
  readonly mul: ArithmeticMethod<'arithmetic', DType, DType>;

  /**
   * The true quotient: integers give floats.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for vectors of different lengths.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 3], 'u8').div(array([2, 0], 'u8')).toArray(); // => [0.5, Infinity]
   * ```
   * @category Arithmetic
   */
  readonly div: ArithmeticMethod<'division', Float | Complex, DType>;

  /**
   * The quotient, rounded down. An integer over 0 gives 0.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([7, -7], 'i32').floorDiv(2n).toArray(); // => [3, -4]
   * ```
   * @category Arithmetic
   */
  readonly floorDiv: Remainder;

  /**
   * The remainder with the sign of the divisor. An integer modulo 0 gives 0.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([7, -7]).mod(3).toArray(); // => [1, 2]
   * ```
   * @category Arithmetic
   */
  readonly mod: Remainder;

  /**
   * The remainder with the sign of the dividend, as JavaScript's `%`.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([7, -7]).fmod(3).toArray(); // => [1, -1]
   * ```
   * @category Arithmetic
   */
  readonly fmod: Remainder;

  /**
   * The power. An integer to the power of a negative element of an integer array is truncated.
   *
   * @throws As `add`, and ArgumentError for integers to the power of a negative bigint.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([2, 3]).pow(2).toArray(); // => [4, 9]
   * ```
   * @category Arithmetic
   */
  readonly pow: ArithmeticMethod<'power', Numeric, DType>;

  /**
   * The lesser of each pair; NaN if either is.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 5, NaN]).minimum(3).toArray(); // => [1, 3, NaN]
   * ```
   * @category Arithmetic
   */
  readonly minimum: ArithmeticMethod<'ordered', Real, Real>;

  /**
   * The greater of each pair; NaN if either is.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-2, 5]).maximum(0).toArray(); // => [0, 5]
   * ```
   * @category Arithmetic
   */
  readonly maximum: ArithmeticMethod<'ordered', Real, Real>;

  /**
   * The angle of the point with x = `other` and y = this, from -π to π.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, -1]).atan2(-1).toArray(); // => [2.356, -2.356]
   * ```
   * @category Maths functions
   */
  readonly atan2: RealMathsPair;

  /**
   * `sqrt(this² + other²)`, without overflow on the way.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([3, 5]).hypot(array([4, 12])).toArray(); // => [5, 13]
   * ```
   * @category Maths functions
   */
  readonly hypot: RealMathsPair;

  /**
   * `log(exp(this) + exp(other))`, without overflow or underflow on the way: the sum of two log-probabilities.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-1000, -Infinity]).logaddexp(-1000).toArray(); // => [-999.307, -1000]
   * ```
   * @category Maths functions
   */
  readonly logaddexp: RealMathsPair;

  /**
   * The IEEE remainder, to the nearest multiple. NumPy's `remainder` is `mod`.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([7, 8]).remainder(3).toArray(); // => [1, -1]
   * ```
   * @category Arithmetic
   */
  readonly remainder: RealMathsPair;

  /**
   * This magnitude with the other's sign.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).copysign(array([-5, 5])).toArray(); // => [-1, 2]
   * ```
   * @category Rounding and signs
   */
  readonly copysign: RealMathsPair;

  /**
   * The next float towards the other.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).nextafter(2).get(0) === 1 + Number.EPSILON; // => true
   * ```
   * @category Rounding and signs
   */
  readonly nextafter: RealMathsPair;

  /**
   * `this · 2^other`. The exponent is truncated.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([3]).ldexp(4).toArray(); // => [48]
   * ```
   * @category Maths functions
   */
  readonly ldexp: RealMathsPair;

  /**
   * Less than. Integers are compared exactly, with each other and with floats.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 3]).lt(2).toArray(); // => [true, false, false]
   * ```
   * @category Compare
   */
  readonly lt: Comparison;

  /**
   * Less than or equal.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 3]).le(2).toArray(); // => [true, true, false]
   * ```
   * @category Compare
   */
  readonly le: Comparison;

  /**
   * Greater than.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 3]).gt(2).toArray(); // => [false, false, true]
   * ```
   * @category Compare
   */
  readonly gt: Comparison;

  /**
   * Greater than or equal.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 3]).ge(2).toArray(); // => [false, true, true]
   * ```
   * @category Compare
   */
  readonly ge: Comparison;

  /**
   * Whether either is NaN.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, NaN]).unordered(0).toArray(); // => [false, true]
   * ```
   * @category Compare
   */
  readonly unordered: Comparison;

  /**
   * Equal. NaN equals nothing, and a number is first rounded to the dtype of a float array.
   *
   * @throws ShapeError if the shapes do not broadcast.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0.1, NaN], 'f32').eq(0.1).toArray(); // => [true, false]
   * ```
   * @category Compare
   */
  readonly eq: ComparisonMethod<'equality', DType>;

  /**
   * Not equal.
   *
   * @throws ShapeError if the shapes do not broadcast.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).ne(2).toArray(); // => [true, false]
   * ```
   * @category Compare
   */
  readonly ne: ComparisonMethod<'equality', DType>;

  /**
   * Logical on bool, bitwise on integers. A number must be whole.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([1, 5, 9], 'u8');
   * x.gt(2).and(x.lt(8)).toArray(); // => [false, true, false]
   * x.and(3).toArray(); // => [1, 1, 1]
   * ```
   * @category Logic and bits
   */
  readonly and: BitwiseMethod<'bitwise', Int | 'bool'>;

  /**
   * Logical on bool, bitwise on integers.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 4], 'u8').or(2).toArray(); // => [3, 6]
   * ```
   * @category Logic and bits
   */
  readonly or: BitwiseMethod<'bitwise', Int | 'bool'>;

  /**
   * Logical on bool, bitwise on integers.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([true, false]).xor(true).toArray(); // => [false, true]
   * ```
   * @category Logic and bits
   */
  readonly xor: BitwiseMethod<'bitwise', Int | 'bool'>;

  /**
   * Logical on bool, bitwise on integers.
   *
   * @throws DTypeError for floats.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([true, false]).not().toArray(); // => [false, true]
   * array([1], 'u8').not().toArray(); // => [254]
   * ```
   * @category Logic and bits
   */
  readonly not: KeepingMethod<'bitwise', Int | 'bool'>;

  /**
   * Moves the bits up. A count beyond the width, or negative, shifts them all out.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 3], 'u8').shiftLeft(2).toArray(); // => [4, 12]
   * ```
   * @category Logic and bits
   */
  readonly shiftLeft: BitwiseMethod<'shift', Int>;

  /**
   * Moves the bits down, and keeps the sign of signed integers.
   *
   * @throws ShapeError if the shapes do not broadcast; DTypeError for floats, or a number that the dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([8, -8], 'i32').shiftRight(2).toArray(); // => [2, -2]
   * ```
   * @category Logic and bits
   */
  readonly shiftRight: BitwiseMethod<'shift', Int>;

  /**
   * The negative.
   *
   * @throws DTypeError for `bool`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, -2]).neg().toArray(); // => [-1, 2]
   * ```
   * @category Arithmetic
   */
  readonly neg: KeepingMethod<'subtraction', Numeric>;

  /**
   * -1, 0 or 1, or NaN.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-3, 0, 2]).sign().toArray(); // => [-1, 0, 1]
   * ```
   * @category Rounding and signs
   */
  readonly sign: KeepingMethod<'ordered', Real>;

  /**
   * The element times itself, in its own type.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([3, 20], 'u8').square().toArray(); // => [9, 144], since 400 wraps
   * ```
   * @category Arithmetic
   */
  readonly square: KeepingMethod<'arithmetic', DType>;

  /**
   * The complex conjugate.
   *
   * @example
   * ```ts
   * import { array, complex } from 'ndfuse';
   * array([complex(1, 2)]).conj().get(0); // => { re: 1, im: -2 }
   * ```
   * @category Complex numbers
   */
  readonly conj: KeepingMethod<'arithmetic', DType>;

  /**
   * Rounds down.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1.5, -1.5]).floor().toArray(); // => [1, -2]
   * ```
   * @category Rounding and signs
   */
  readonly floor: Rounding;

  /**
   * Rounds up.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1.5, -1.5]).ceil().toArray(); // => [2, -1]
   * ```
   * @category Rounding and signs
   */
  readonly ceil: Rounding;

  /**
   * Rounds towards zero.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1.5, -1.5]).trunc().toArray(); // => [1, -1]
   * ```
   * @category Rounding and signs
   */
  readonly trunc: Rounding;

  /**
   * Rounds to the nearest whole number, ties to even.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0.5, 1.5, 2.6]).round().toArray(); // => [0, 2, 3]
   * ```
   * @category Rounding and signs
   */
  readonly round: KeepingMethod<'arithmetic', DType>;

  /**
   * Whether it is NaN.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, NaN, Infinity]).isNaN().toArray(); // => [false, true, false]
   * ```
   * @category Compare
   */
  readonly isNaN: PredicateMethod;

  /**
   * Whether it is infinite.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, NaN, Infinity]).isInf().toArray(); // => [false, false, true]
   * ```
   * @category Compare
   */
  readonly isInf: PredicateMethod;

  /**
   * Whether it is neither infinite nor NaN.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, NaN, Infinity]).isFinite().toArray(); // => [true, false, false]
   * ```
   * @category Compare
   */
  readonly isFinite: PredicateMethod;

  /**
   * Whether it is negative, which -0 is too. NaN is not, since its sign differs between machines.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-2, -0, 0]).signbit().toArray(); // => [true, true, false]
   * ```
   * @category Rounding and signs
   */
  readonly signbit: PredicateMethod<Real>;

  /**
   * The magnitude. It is real for complex elements.
   *
   * @signature (): Expr<RealOf<T>, N, S>
   * @example
   * ```ts
   * import { array, complex } from 'ndfuse';
   * array([-2, 3]).abs().toArray(); // => [2, 3]
   * array([complex(3, 4)]).abs().toArray(); // => [5]
   * ```
   * @category Rounding and signs
   */
  abs<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  abs<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): Expr<RealOf<T>, N, Joint<N, S, Self, Now>>;

  /**
   * The angle of a complex number, from -π to π.
   *
   * @example
   * ```ts
   * import { array, complex } from 'ndfuse';
   * array([complex(0, 1)]).arg().toArray(); // => [1.571]
   * ```
   * @category Complex numbers
   */
  arg<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): Expr<RealOf<FloatOf<T>>, N, Joint<N, S, Self, Now>>;

  /**
   * `minimum(maximum(this, low), high)`. Numbers turn integers into floats, as everywhere; bigints keep them.
   *
   * @signature (low: Operand, high: Operand): Expr
   * @throws ShapeError if the shapes do not broadcast; DTypeError for complex numbers, or a bigint that an integer
   * dtype cannot hold.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-5, 1, 9]).clip(0, 2).toArray(); // => [0, 1, 2]
   * array([7], 'u8').clip(0n, 5n).dtype; // => 'u8'
   * ```
   * @category Arithmetic
   */
  clip<
    T extends ElemOf<Float>,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Low = never,
    const High = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    low: number | NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<Low>,
    high: number | NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<High>,
    ...gate: IfFitting<
      [Self, Low, High],
      [Expr<T, N, S>, number | (Expr<T, N, S> | Expr<T, 0>), number | (Expr<T, N, S> | Expr<T, 0>)],
      Extra
    >
  ): Expr<T, N, S>;
  clip<
    T extends ElemOf<Int | Float>,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Low = never,
    const High = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    low: bigint | Seen<Low>,
    high: bigint | Seen<High>,
    ...gate: IfFitting<[Self, Low, High], [Expr<T, N, S>, bigint, bigint], Extra>
  ): Expr<T, N, S>;
  clip<
    T extends ElemOf<Real>,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Low = never,
    const High = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    low: number | Seen<Low>,
    high: number | Seen<High>,
    ...gate: IfFitting<[Self, Low, High], [Expr<T, N, S>, number, number], Extra>
  ): Expr<FloatOf<T>, N, S>;
  clip<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const L extends Operand | List,
    const H extends Operand | List,
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    low: Ok<With<'ordered', T, Joint<N, S, Self, Now>, L>, L>,
    high: Ok<ThenWith<'ordered', With<'ordered', T, Joint<N, S, Self, Now>, L>, H>, H>,
  ): ExprOf<ThenWith<'ordered', With<'ordered', T, Joint<N, S, Self, Now>, L>, H>>;

  /**
   * Converts each component. Floats truncate and saturate on the way to an integer (NaN is 0), integers wrap, and
   * complex numbers lose their imaginary part.
   *
   * @signature <D extends DType>(dtype: D): Expr<WithScalar<T, D>, N, S>
   * @throws DTypeError for an unknown dtype.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-1, 2.9, 300]).cast('u8').toArray(); // => [0, 2, 255]
   * array([300], 'i32').cast('u8').toArray(); // => [44]
   * ```
   * @category Convert
   */
  cast<D extends DType, N extends Rank, S extends Dims<N>>(this: Expr<DType, N, S>, dtype: D): Expr<D, N, S>;
  cast<T extends Elem, D extends DType, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    dtype: D,
  ): Expr<WithScalar<T, D>, N, Joint<N, S, Self, Now>>;

  /**
   * Integers and bools as the floats that they promote to; anything else as it is.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1], 'u16').toFloat().dtype; // => 'f32'
   * array([1], 'i32').toFloat().dtype; // => 'f64'
   * ```
   * @category Convert
   */
  toFloat<T extends Inexact, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Expr<T, N, S>;
  toFloat<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): Expr<FloatOf<T>, N, Joint<N, S, Self, Now>>;

  /**
   * Calls a plain JavaScript function on each element, in no fixed order: the slow way out. It is lazy and fuses with
   * what is around it, but is not vectorised. Results are checked as in `set`.
   *
   * @signature <U extends Real>(callback: (value: Value<T>) => Input<U>, dtype: U): Expr<U, N, S>
   * @throws DTypeError when it runs, for a result that `dtype` cannot hold. An error of the callback passes through.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([5, 8], 'i32').map((n) => n.toString(2).length, 'u8').toArray(); // => [3, 4]
   * ```
   * @category Convert
   */
  map<T extends Elem, N extends Rank, S extends Dims<N>, U extends Real, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    callback: (value: Value<T>) => NoInfer<Input<U>>,
    dtype: U,
  ): Expr<U, N, Joint<N, S, Self, Now>>;
}

export {};
