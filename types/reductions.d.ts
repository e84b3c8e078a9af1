import type {
  Complex,
  DType,
  Elem,
  ElemOf,
  Float,
  FloatOf,
  Inexact,
  Input,
  Real,
  RealOf,
  ScalarOf,
  SumOf,
  Value,
  WithScalar,
} from './dtypes.js';
import type { Receiver } from './elementwise.js';
import type { Expr } from './expr.js';
import type { Shaped } from './operands.js';
import type { Axis, CheckedAxis, Dec, Dims, DropAxis, Ok, Rank, Reduce } from './shapes.js';
import type { Literals, TinyVector } from './tiny.js';

/** Which axes a reduction runs over. @category Reductions */
export interface ReduceOptions {
  /** All of them by default. */
  readonly axes?: number | readonly number[] | TinyVector<Real>;
  /** Keeps the reduced axes, at length 1. */
  readonly keepDims?: boolean;
}

/** @category Reductions */
export interface SpreadOptions extends ReduceOptions {
  /** The divisor is the count less this: 0 by default, 1 for the sample variance. */
  readonly ddof?: number;
}

type AxesOf<O> = O extends { readonly axes: infer A }
  ? A extends number
    ? [A]
    : Literals<A>
  : 'axes' extends keyof O
    ? number[]
    : undefined;
type KeepOf<O> = O extends { readonly keepDims: infer K } ? K : 'keepDims' extends keyof O ? boolean : false;

/** The shape that a reduction with options `O` leaves of `S`. @category Reductions */
export type Reduced<S extends unknown[], O> = Reduce<S, AxesOf<O>, KeepOf<O>>;

/** What is left of an expression when axis `A` goes. @category Reductions */
export type WithoutAxis<T extends Elem, N extends Rank, S, A> = Expr<T, Dec<N>, Extract<DropAxis<S, A>, Dims<Dec<N>>>>;

type Widest<D> = D extends Complex ? 'c128' : D extends 'i64' | 'u64' ? D : 'f64';
type WidestFloat<D> = D extends Complex ? 'c128' : 'f64';

/** For each kind of reduction: its element type along axes, and that of its value over the whole array. */
interface Results<T extends Elem> {
  sum: [SumOf<T>, WithScalar<T, Widest<ScalarOf<T>>>];
  mean: [FloatOf<T>, WithScalar<T, WidestFloat<ScalarOf<T>>>];
  spread: [RealOf<FloatOf<T>>, WithScalar<T, 'f64'>];
  extreme: [T, T];
  truth: [WithScalar<T, 'bool'>, WithScalar<T, 'bool'>];
  count: [WithScalar<T, 'i32'>, WithScalar<T, 'f64'>];
}

/** The element type that a reduction along axes gives. @category Reductions */
export type ReducedElem<Kind extends keyof Results<Elem>, T extends Elem> = Results<T>[Kind][0];

type Scalar<Kind> = Kind extends 'truth' ? boolean : number;

/** `Kept` are the element types that stay as they are. @category Reductions */
export interface ReductionMethod<
  Kind extends keyof Results<Elem>,
  Kept extends Elem,
  Taken extends DType = DType,
  Options = ReduceOptions,
> {
  (this: Expr<Float>): Scalar<Kind>;
  <T extends ElemOf<Taken>>(this: Expr<T>): Value<Results<T>[Kind][1]>;
  <T extends Kept, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
  ): WithoutAxis<T, N, S, A>;
  <T extends ElemOf<Taken>, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
  ): WithoutAxis<Results<T>[Kind][0], N, S, A>;
  <T extends Kept>(this: Expr<T>, options: Options & { readonly axes?: never; readonly keepDims?: false }): Expr<T, 0>;
  <T extends Kept, N extends Rank, S extends Dims<N>, const A extends Axis<N>>(
    this: Expr<T, N, S>,
    options: Options & { readonly axes: A; readonly keepDims: true },
  ): Expr<T, N, Extract<Reduce<S, [A], true>, Dims<N>>>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends number | Options | undefined = undefined>(
    this: Receiver<'ordered', Taken, T, Expr<T, N, S>>,
    options?: Ok<Reduced<S, O extends number ? { axes: O } : O>, O>,
  ): O extends undefined
    ? Value<Results<T>[Kind][1]>
    : Shaped<Results<T>[Kind][0], Reduced<S, O extends number ? { axes: O } : O>>;
}

/** A position: a flat, row-major one now, or one along an axis for each line. @category Reductions */
export interface SearchMethod<Taken extends DType> {
  (this: Expr<Taken>): number;
  <N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<Taken, N, S>,
    axis: CheckedAxis<A, N>,
  ): WithoutAxis<'i32', N, S, A>;
}

/** Running totals along an axis, which a rank of 1 need not name. @category Reductions */
export interface CumulativeMethod {
  <T extends Inexact, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
  ): Expr<T, N, S>;
  <T extends Elem, S extends Dims<1>>(this: Expr<T, 1, S>): Expr<SumOf<T>, 1, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
  ): Expr<SumOf<T>, N, S>;
}

/**
 * With no argument a reduction runs now and gives a JavaScript value. With an axis, or `{ axes, keepDims }`, it gives a
 * lazy expression; `{}` is all axes. Vectors and matrices are reduced component by component.
 *
 * @category Expressions
 */
export interface ReductionOps {
  /**
   * The sum. Floats add in float64 on any axis. Along axes, integers give 64 bits; over the whole array, those of up
   * to 32 bits give a `number`, and a `LimitError` beyond 2^53.
   */
  readonly sum: ReductionMethod<'sum', Inexact>;
  /** The product, with the types of `sum`. */
  readonly prod: ReductionMethod<'sum', Inexact>;
  /** The mean, and NaN of nothing. */
  readonly mean: ReductionMethod<'mean', Inexact>;
  /** The least value, or NaN if there is one. Of nothing it is a `ShapeError`. */
  readonly min: ReductionMethod<'extreme', ElemOf<Real>, Real>;
  /** The greatest value, or NaN if there is one. Of nothing it is a `ShapeError`. */
  readonly max: ReductionMethod<'extreme', ElemOf<Real>, Real>;
  /** The mean squared distance from the mean, in two passes. */
  readonly variance: ReductionMethod<'spread', ElemOf<Float>, DType, SpreadOptions>;
  /** The square root of the variance. */
  readonly std: ReductionMethod<'spread', ElemOf<Float>, DType, SpreadOptions>;
  /** Whether any element is true or not zero. */
  readonly any: ReductionMethod<'truth', 'bool'>;
  /** Whether all elements are true or not zero. */
  readonly all: ReductionMethod<'truth', 'bool'>;
  /** How many elements are true or not zero. */
  readonly count: ReductionMethod<'count', 'i32'>;

  /** Where the first least value, or the first NaN, lies. */
  readonly argmin: SearchMethod<Real>;
  /** Where the first greatest value, or the first NaN, lies. */
  readonly argmax: SearchMethod<Real>;
  /** Where the first true element lies, or -1. */
  readonly first: SearchMethod<'bool'>;
  /** Where the last true element lies, or -1. */
  readonly last: SearchMethod<'bool'>;
  /** `argmin` as an index. */
  minIndex<N extends Rank>(this: Expr<Real, N>): TinyVector<'f64', N>;
  /** `argmax` as an index. */
  maxIndex<N extends Rank>(this: Expr<Real, N>): TinyVector<'f64', N>;
  /** The least and the greatest value, in one sweep. */
  minmax<T extends ElemOf<Real>>(this: Expr<T>): { min: Value<T>; max: Value<T> };

  /** Running sums. Floats are carried in float64. */
  readonly cumsum: CumulativeMethod;
  /** Running products. */
  readonly cumprod: CumulativeMethod;

  /**
   * A reduction of your own, fused and vectorised like the others. `merge` is traced once. It must be associative and
   * commutative, use only elementwise operations and numbers, and leave a value unchanged when given `identity`.
   */
  reduce<T extends Elem>(this: Expr<T>, merge: Merge<T>, identity: NoInfer<Input<T>>): Value<T>;
  reduce<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    merge: Merge<T>,
    identity: NoInfer<Input<T>>,
    axis: CheckedAxis<A, N>,
  ): WithoutAxis<T, N, S, A>;
  reduce<T extends Elem, N extends Rank, S extends Dims<N>, const O extends number | ReduceOptions>(
    this: Expr<T, N, S>,
    merge: Merge<T>,
    identity: NoInfer<Input<T>>,
    options: Ok<Reduced<S, O extends number ? { axes: O } : O>, O>,
  ): Shaped<T, Reduced<S, O extends number ? { axes: O } : O>>;
}

/** Combines two partial results. @category Reductions */
export type Merge<T extends Elem> = (a: Expr<NoInfer<T>, 0>, b: Expr<NoInfer<T>, 0>) => Expr<NoInfer<T>, 0>;

export {};
