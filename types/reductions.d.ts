import type { AnyOf, Joint } from './unions.js';
import type { IfFitting, IfGeneric, IfGenericShape, Seen } from './gates.js';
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
import type { Shaped, ShapeOfOperand } from './operands.js';
import type {
  Axis,
  BroadcastTo,
  CheckedAxis,
  Dec,
  Dims,
  DropAxis,
  KeptAxis,
  OfRank,
  Ok,
  Rank,
  Reduce,
} from './shapes.js';
import type { Literals, TinyVector } from './tiny.js';

/**
 * Which elements a reduction takes. They are left out in the same sweep, with no copy. Where none is left, `sum` and
 * `count` give 0, `prod` 1, `any` false, `all` true, a lazy position -1, and the others NaN. The `min` and `max` of
 * integers then give the far end of their range.
 *
 * @category Reductions
 */
export interface MaskOptions {
  /** Only the elements where this holds. It is broadcast to the shape of the array. */
  readonly where?: Expr<'bool'>;
  /** Leaves out NaN, as NumPy's `nanmean` and its kin do. Each component of a vector or matrix counts on its own. */
  readonly skipNaN?: boolean;
}

/** Which axes a reduction runs over, and which elements it takes. @category Reductions */
export interface ReduceOptions extends MaskOptions {
  /** All of them by default. */
  readonly axes?: number | readonly number[] | TinyVector<Real>;
  /** Keeps the reduced axes, at length 1. */
  readonly keepDims?: boolean;
}

/** The options of `variance` and `std`. @category Reductions */
export interface SpreadOptions extends ReduceOptions {
  /** The divisor is the count less this: 0 by default, 1 for the sample variance. */
  readonly ddof?: number;
}

export type AxesOf<O> = O extends { readonly axes: infer A }
  ? A extends number
    ? [A]
    : Literals<A>
  : 'axes' extends keyof O
    ? number[]
    : undefined;
export type KeepOf<O> = O extends { readonly keepDims: infer K } ? K : 'keepDims' extends keyof O ? boolean : false;

/** An inferred type is not checked for excess properties, so a misspelt option would pass. */
export type Stranger<O, Options> = [O] extends [object]
  ? [Exclude<keyof O, keyof Options>] extends [never]
    ? []
    : `unknown option '${Extract<Exclude<keyof O, keyof Options>, string>}'${'axis' extends keyof O ? ': write axes' : ''}`
  : [];

/** The message if the mask in the options `O` does not broadcast to `S`. */
export type MaskFit<S, O> = O extends { readonly where: { readonly shape: readonly [...infer R] } }
  ? BroadcastTo<R, S>
  : [];

/** The same for a gate, from the whole receiver. */
type MaskFitOf<Self, O> = O extends { readonly where: unknown } ? MaskFit<ShapeOfOperand<Self>, O> : [];

/** The shape that a reduction with options `O` leaves of `S`. @category Result shapes */
export type Reduced<S extends unknown[], O> = Reduce<S, AxesOf<O>, KeepOf<O>>;

/** An axis as options. */
export type AsOptions<O> = O extends number ? { axes: O } : O;

/** A parameter of type `X`, or the message for what is wrong with `O`, an axis or `Options`, on shape `S`. */
export type CheckedOver<S extends unknown[], O, Options, X = O> = Ok<
  Stranger<O, Options>,
  Ok<MaskFit<S, O>, Ok<Reduced<S, AsOptions<O>>, X>>
>;

/** What is left of an expression when axis `A` goes. @category Result expressions */
export type WithoutAxis<T extends Elem, N extends Rank, S, A> = {
  shown: Expr<T, Dec<N>, OfRank<DropAxis<S, A>, Dec<N>>>;
}['shown'];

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

/** The element type that a reduction along axes gives. @category Result dtypes */
export type ReducedElem<Kind extends keyof Results<Elem>, T extends Elem> = Results<T>[Kind][0];

/** Options that drop one axis. */
export type OneAxis<Options, A extends number, N extends Rank> = Omit<Options, 'axes' | 'keepDims'> & {
  readonly axes: CheckedAxis<A, N>;
  readonly keepDims?: false;
};

type Scalar<Kind> = Kind extends 'truth' ? boolean : number;

/** `Kept` are the element types that stay as they are. */
export interface ReductionMethod<
  Kind extends keyof Results<Elem>,
  Kept extends Elem,
  Taken extends DType = DType,
  Options = ReduceOptions,
> {
  <Self = never, Extra = []>(
    this: Expr<Float> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<Float>], Extra>
  ): Scalar<Kind>;
  <T extends ElemOf<Taken>, Self = never, Extra = []>(
    this: Expr<T> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<T>], Extra>
  ): Value<Results<T>[Kind][1]>;
  <
    T extends Kept,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    Self = never,
    const GivenAxis = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    axis: CheckedAxis<A, N> | Seen<GivenAxis>,
    ...gate: IfFitting<[Self, GivenAxis], [Expr<T, N, S>, CheckedAxis<A, N>], Extra>
  ): WithoutAxis<T, N, S, A>;
  <
    T extends ElemOf<Taken>,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    Self = never,
    const GivenAxis = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    axis: CheckedAxis<A, N> | Seen<GivenAxis>,
    ...gate: IfFitting<[Self, GivenAxis], [Expr<T, N, S>, CheckedAxis<A, N>], Extra>
  ): WithoutAxis<Results<T>[Kind][0], N, S, A>;
  <T extends Kept, Self = never, const GivenOptions = never, Extra = []>(
    this: Expr<T> | Seen<Self>,
    options: (Options & { readonly axes?: never; readonly keepDims?: false }) | Seen<GivenOptions>,
    ...gate: IfFitting<
      [Self, GivenOptions, MaskFitOf<Self, GivenOptions>],
      [Expr<T>, Options & { readonly axes?: never; readonly keepDims?: false }, unknown[]],
      Extra
    >
  ): Expr<T, 0>;
  <
    T extends Kept,
    N extends Rank,
    S extends Dims<N>,
    const A extends Axis<N>,
    Self = never,
    const GivenOptions = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    options: (Options & { readonly axes: A; readonly keepDims: true }) | Seen<GivenOptions>,
    ...gate: IfFitting<
      [Self, GivenOptions, MaskFitOf<Self, GivenOptions>],
      [Expr<T, N, S>, Options & { readonly axes: A; readonly keepDims: true }, unknown[]],
      Extra
    >
  ): Expr<T, N, KeptAxis<S, A, N>>;
  <
    T extends Kept,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    Self = never,
    const GivenOptions = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    options:
      (Omit<Options, 'axes'> & { readonly axes: CheckedAxis<A, N>; readonly keepDims: true }) | Seen<GivenOptions>,
    ...gate: IfFitting<
      [Self, GivenOptions, MaskFitOf<Self, GivenOptions>],
      [Expr<T, N, S>, Omit<Options, 'axes'> & { readonly axes: CheckedAxis<A, N>; readonly keepDims: true }, unknown[]],
      Extra
    >
  ): Expr<T, N, KeptAxis<S, A, N>>;
  <T extends Kept, N extends Rank, S extends Dims<N>, const O extends Options, Extra = []>(
    this: Expr<T, N, S>,
    options: CheckedOver<S, O, Options>,
    ...gate: IfGeneric<T, Extra>
  ): Shaped<T, Reduced<S, O>>;
  <T extends Kept, N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
    this: Expr<T, N, S>,
    options: OneAxis<Options, A, N>,
    ...gate: IfGenericShape<S, Extra>
  ): WithoutAxis<T, N, S, A>;
  <
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const O extends number | Options | Record<string, unknown> | undefined = undefined,
    Self = never,
    Now = unknown,
  >(
    this: Receiver<'ordered', Taken, T, AnyOf<T, N, S, Self, Now>>,
    options?: CheckedOver<Joint<N, S, Self, Now>, O, Options, O & (number | Options | undefined)>,
  ): O extends undefined
    ? Value<Results<T>[Kind][1]>
    : Shaped<Results<T>[Kind][0], Reduced<Joint<N, S, Self, Now>, AsOptions<O>>>;
}

/**
 * A position: a flat, row-major one now, or a lazy one along an axis for each line. Over several axes it counts through
 * them in row-major order. It is -1 where the options leave nothing.
 *
 * @signature (): number
 * @signature (over: Axis<N> | ReduceOptions): Expr<'i32'>
 */
export interface SearchMethod<Taken extends DType> {
  (this: Expr<Taken>): number;
  <N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown, const Given = never, Extra = []>(
    this: AnyOf<Taken, N, S, Self, Now>,
    axis: CheckedAxis<A, N> | Seen<Given>,
    ...gate: IfFitting<[Given], [CheckedAxis<A, N>], Extra>
  ): WithoutAxis<'i32', N, Joint<N, S, Self, Now>, A>;
  <N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
    this: Expr<Taken, N, S>,
    options: OneAxis<ReduceOptions, A, N>,
    ...gate: IfGenericShape<S, Extra>
  ): WithoutAxis<'i32', N, S, A>;
  <
    N extends Rank,
    S extends Dims<N>,
    const O extends number | ReduceOptions | Record<string, unknown>,
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<Taken, N, S, Self, Now>,
    over: CheckedOver<Joint<N, S, Self, Now>, O, ReduceOptions, O & (number | ReduceOptions)>,
  ): Shaped<'i32', Reduced<Joint<N, S, Self, Now>, AsOptions<O>>>;
}

/**
 * Running totals along an axis, which a rank of 1 need not name.
 *
 * @signature (axis?: Axis<N>): Expr<SumOf<T>, N, S>
 */
export interface CumulativeMethod {
  <
    T extends Inexact,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    Self = never,
    const GivenAxis = never,
    Extra = [],
  >(
    this: Expr<T, N, S> | Seen<Self>,
    axis: CheckedAxis<A, N> | Seen<GivenAxis>,
    ...gate: IfFitting<[Self, GivenAxis], [Expr<T, N, S>, CheckedAxis<A, N>], Extra>
  ): Expr<T, N, S>;
  <T extends Elem, S extends Dims<1>>(this: Expr<T, 1, S>): Expr<SumOf<T>, 1, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    axis: CheckedAxis<A, N>,
  ): Expr<SumOf<T>, N, Joint<N, S, Self, Now>>;
}

/** Reductions, searches and running totals. */
export interface ReductionOps {
  /**
   * The sum, and 0 of nothing. Floats add in float64 on any axis. Along axes, integers give 64 bits. Over the whole
   * array, those of up to 32 bits and `bool` give a `number`.
   *
   * @signature (): number | Value<T>
   * @signature (over: Axis<N> | ReduceOptions): Expr<SumOf<T>>
   * @throws AxisError for an axis that is out of range or repeated; LimitError if a whole sum of integers is a `number`
   * beyond 2^53.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.sum(); // => 10
   * x.sum(0).toArray(); // => [4, 6]
   * x.sum({ axes: 1, keepDims: true }).toArray(); // => [[3], [7]]
   * x.div(x.sum({})).get(0, 0); // => 0.1, with a lazy sum of all
   * ```
   * @category Reductions
   */
  readonly sum: ReductionMethod<'sum', Inexact>;

  /**
   * The product, and 1 of nothing, with the types of `sum`.
   *
   * @signature (): number | Value<T>
   * @signature (over: Axis<N> | ReduceOptions): Expr<SumOf<T>>
   * @throws AxisError for an axis that is out of range or repeated; LimitError if a whole product of integers is a
   * `number` beyond 2^53.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.prod(); // => 24
   * x.prod(1).toArray(); // => [2, 12]
   * ```
   * @category Reductions
   */
  readonly prod: ReductionMethod<'sum', Inexact>;

  /**
   * The mean, and NaN of nothing.
   *
   * @signature (): number | Value<FloatOf<T>>
   * @signature (over: Axis<N> | ReduceOptions): Expr<FloatOf<T>>
   * @throws AxisError for an axis that is out of range or repeated.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.mean(); // => 2.5
   * x.sub(x.mean(0)).toArray(); // => [[-1, -1], [1, 1]]
   * x.mean({ axes: 0, where: x.gt(1) }).toArray(); // => [3, 3]
   * array([1, NaN, 5]).mean({ skipNaN: true }).get(); // => 3
   * ```
   * @category Reductions
   */
  readonly mean: ReductionMethod<'mean', Inexact>;

  /**
   * The least value, or NaN if there is one.
   *
   * @signature (): Value<T>
   * @signature (over: Axis<N> | ReduceOptions): Expr<T>
   * @throws AxisError for an axis that is out of range or repeated; ShapeError if there are no elements; DTypeError for
   * complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.min(); // => 1
   * x.min(1).toArray(); // => [1, 3]
   * ```
   * @category Reductions
   */
  readonly min: ReductionMethod<'extreme', ElemOf<Real>, Real>;

  /**
   * The greatest value, or NaN if there is one.
   *
   * @signature (): Value<T>
   * @signature (over: Axis<N> | ReduceOptions): Expr<T>
   * @throws AxisError for an axis that is out of range or repeated; ShapeError if there are no elements; DTypeError for
   * complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.max(); // => 4
   * x.max(1).toArray(); // => [2, 4]
   * ```
   * @category Reductions
   */
  readonly max: ReductionMethod<'extreme', ElemOf<Real>, Real>;

  /**
   * The mean squared distance from the mean, in two passes, and NaN of nothing.
   *
   * @signature (): number
   * @signature (over: Axis<N> | SpreadOptions): Expr<RealOf<FloatOf<T>>>
   * @throws AxisError for an axis that is out of range or repeated; ArgumentError for a negative `ddof`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([1, 2, 3, 4]);
   * x.variance(); // => 1.25
   * x.variance({ ddof: 1 }).get(); // => 1.667
   * ```
   * @category Reductions
   */
  readonly variance: ReductionMethod<'spread', ElemOf<Float>, DType, SpreadOptions>;

  /**
   * The square root of the variance.
   *
   * @signature (): number
   * @signature (over: Axis<N> | SpreadOptions): Expr<RealOf<FloatOf<T>>>
   * @throws AxisError for an axis that is out of range or repeated; ArgumentError for a negative `ddof`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([[1, 3], [0, 10]]).std(1).toArray(); // => [1, 5]
   * ```
   * @category Reductions
   */
  readonly std: ReductionMethod<'spread', ElemOf<Float>, DType, SpreadOptions>;

  /**
   * Whether any element is true or not zero.
   *
   * @signature (): boolean
   * @signature (over: Axis<N> | ReduceOptions): Expr<'bool'>
   * @throws AxisError for an axis that is out of range or repeated.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, NaN]).isNaN().any(); // => true
   * ```
   * @category Reductions
   */
  readonly any: ReductionMethod<'truth', 'bool'>;

  /**
   * Whether all elements are true or not zero.
   *
   * @signature (): boolean
   * @signature (over: Axis<N> | ReduceOptions): Expr<'bool'>
   * @throws AxisError for an axis that is out of range or repeated.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([[1, 0], [2, 3]]).all(1).toArray(); // => [false, true]
   * ```
   * @category Reductions
   */
  readonly all: ReductionMethod<'truth', 'bool'>;

  /**
   * How many elements are true or not zero.
   *
   * @signature (): number
   * @signature (over: Axis<N> | ReduceOptions): Expr<'i32'>
   * @throws AxisError for an axis that is out of range or repeated; LimitError for a lazy count over 2^31 elements or
   * more.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 5, 9]).gt(2).count(); // => 2
   * ```
   * @category Reductions
   */
  readonly count: ReductionMethod<'count', 'i32'>;

  /**
   * Where the first least value, or the first NaN, lies: in row-major order, or along an axis.
   *
   * @throws AxisError for an axis out of range; ShapeError if there are no elements; DTypeError unless the elements are
   * real scalars.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[5, 1], [0, 9]]);
   * x.argmin(); // => 2
   * x.argmin(1).toArray(); // => [1, 0]
   * ```
   * @category Search
   */
  readonly argmin: SearchMethod<Real>;

  /**
   * Where the first greatest value, or the first NaN, lies: in row-major order, or along an axis.
   *
   * @throws AxisError for an axis out of range; ShapeError if there are no elements; DTypeError unless the elements are
   * real scalars.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[5, 1], [0, 9]]);
   * x.argmax(); // => 3
   * x.argmax(0).toArray(); // => [0, 1]
   * ```
   * @category Search
   */
  readonly argmax: SearchMethod<Real>;

  /**
   * Where the first true element lies, or -1.
   *
   * @throws AxisError for an axis out of range; DTypeError unless the elements are `bool`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 5, 9, 2]).gt(4).first(); // => 1
   * ```
   * @category Search
   */
  readonly first: SearchMethod<'bool'>;

  /**
   * Where the last true element lies, or -1.
   *
   * @throws AxisError for an axis out of range; DTypeError unless the elements are `bool`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 5, 9, 2]).gt(4).last(); // => 2
   * ```
   * @category Search
   */
  readonly last: SearchMethod<'bool'>;

  /**
   * `argmin` as an index, with an entry for each axis.
   *
   * @throws ShapeError if there are no elements; DTypeError unless they are real scalars.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([[5, 1], [0, 9]]).minIndex().toArray(); // => [1, 0]
   * ```
   * @category Search
   */
  minIndex<N extends Rank>(this: Expr<Real, N>, options?: MaskOptions): TinyVector<'f64', N>;

  /**
   * `argmax` as an index, with an entry for each axis.
   *
   * @throws ShapeError if there are no elements; DTypeError unless they are real scalars.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[5, 1], [0, 9]]);
   * x.get(x.maxIndex()); // => 9
   * ```
   * @category Search
   */
  maxIndex<N extends Rank>(this: Expr<Real, N>, options?: MaskOptions): TinyVector<'f64', N>;

  /**
   * The least and the greatest value, in one sweep. Where the options leave no floats, both are NaN.
   *
   * @throws ShapeError if there are no elements; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([3, 1, 2]).minmax(); // => { min: 1, max: 3 }
   * ```
   * @category Reductions
   */
  minmax<T extends ElemOf<Real>>(this: Expr<T>, options?: MaskOptions): { min: Value<T>; max: Value<T> };

  /**
   * Running sums along an axis. It is lazy. Floats are carried in float64, and integers give 64 bits.
   *
   * @throws AxisError for an axis out of range, or for none above rank 1.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 3]).cumsum().toArray(); // => [1, 3, 6]
   * ```
   * @category Reductions
   */
  readonly cumsum: CumulativeMethod;

  /**
   * Running products along an axis, with the types of `cumsum`.
   *
   * @throws AxisError for an axis out of range, or for none above rank 1.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([[1, 2], [3, 4]]).cumprod(0).toArray(); // => [[1, 2], [3, 8]]
   * ```
   * @category Reductions
   */
  readonly cumprod: CumulativeMethod;

  /**
   * A reduction of your own, fused and vectorised like the others. `merge` is traced once. It must be associative and
   * commutative, use only elementwise operations and numbers, and leave a value unchanged when given `identity`.
   *
   * @signature (merge: Merge<T>, identity: Input<T>): Value<T>
   * @signature (merge: Merge<T>, identity: Input<T>, over: Axis<N> | ReduceOptions): Expr<T>
   * @throws AxisError for an axis that is out of range or repeated; ArgumentError if `merge` uses an array from
   * outside, or more than elementwise operations; DTypeError if `T` cannot hold its result or `identity`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2, 8], 'u8').reduce((a, b) => a.or(b), 0); // => 11
   * ```
   * @category Reductions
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
    options: CheckedOver<S, O, ReduceOptions>,
  ): Shaped<T, Reduced<S, AsOptions<O>>>;
}

/** Combines two partial results. @category Reductions */
export type Merge<T extends Elem> = (a: Expr<NoInfer<T>, 0>, b: Expr<NoInfer<T>, 0>) => Expr<NoInfer<T>, 0>;

export {};
