/* Reductions. As with the methods, no argument gives a value now, and axes give a lazy expression. */
import type { MaskFit, ReducedElem } from '../../types/reductions.js';
import type { Reduced, Shaped, WithoutAxis } from '../../types/index.js';
import type {
  CheckedAxis,
  Complex,
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  Float,
  Inexact,
  Input,
  KeptAxis,
  Merge,
  Rank,
  Real,
  ReduceOptions,
  ScalarOf,
  SpreadOptions,
  SumOf,
  TinyVector,
  Value,
  WithScalar,
} from '../array/index.js';
import type { HasAxis, KeptOr, Takes, Unless } from './checks.js';
import { method, optional, unary } from './data-last.js';

/** For each kind of reduction, the dtype of its value over a whole array of dtype `D`. */
type WholeDTypes<D> = {
  sum: D extends Complex ? 'c128' : D extends 'i64' | 'u64' ? D : 'f64';
  mean: D extends Complex ? 'c128' : 'f64';
  spread: 'f64';
  extreme: D;
  truth: 'bool';
  count: 'f64';
};

/** The value of a reduction over a whole array. @category Signatures */
export type Whole<Kind extends keyof WholeDTypes<DType>, T extends Elem> = T extends unknown
  ? Value<WithScalar<T, Extract<WholeDTypes<ScalarOf<T>>[Kind], DType>>>
  : never;

/**
 * `op(axes)(x)` is `x.op(axes)`. `Kept` are the element types that stay as they are.
 *
 * @signature (): (x: Expr) => Value<Elem>
 * @signature (axis: number): (x: Expr<T, N>) => Expr<Elem, Dec<N>>
 * @signature (options: ReduceOptions): (x: Expr) => Expr
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { max, pipe, sum } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), sum(0), max()); // => 6
 * ```
 * @category Signatures
 */
export interface Reduction<
  Kind extends keyof WholeDTypes<DType>,
  Kept extends Elem,
  Taken extends DType = DType,
  Options = ReduceOptions,
> {
  (): <T extends Elem>(x: Expr<T> & Takes<'ordered', Taken, T>) => Whole<Kind, T>;
  <A extends number>(
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Taken, T> & HasAxis<N, A>,
  ) => WithoutAxis<KeptOr<T, Kept, ReducedElem<Kind, T>>, N, S, A>;
  (
    options: Options & { readonly axes?: never; readonly keepDims?: false },
  ): <T extends Elem>(x: Expr<T> & Takes<'ordered', Taken, T>) => Expr<KeptOr<T, Kept, ReducedElem<Kind, T>>, 0>;
  <A extends number>(
    options: Options & { readonly axes: A; readonly keepDims: true },
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Taken, T> & HasAxis<N, A>,
  ) => Expr<KeptOr<T, Kept, ReducedElem<Kind, T>>, N, KeptAxis<S, A, N>>;
  <const O extends Options>(
    options: O,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Taken, T> & Unless<Reduced<S, O>> & Unless<MaskFit<S, O>>,
  ) => Shaped<ReducedElem<Kind, T>, Reduced<S, O>>;
}

/** A position: a flat, row-major one now, or one along an axis for each line. @category Signatures */
export interface Search<Taken extends DType> {
  (): (x: Expr<Taken>) => number;
  <A extends number>(
    axis: A,
  ): <N extends Rank, S extends Dims<N>>(x: Expr<Taken, N, S> & HasAxis<N, A>) => WithoutAxis<'i32', N, S, A>;
  <const O extends ReduceOptions>(
    options: O,
  ): <N extends Rank, S extends Dims<N>>(
    x: Expr<Taken, N, S> & Unless<Reduced<S, O>> & Unless<MaskFit<S, O>>,
  ) => Shaped<'i32', Reduced<S, O>>;
}

/** Running totals along an axis, which a rank of 1 need not name. @category Signatures */
export interface Cumulative {
  (): <T extends Elem, S extends Dims<1>>(x: Expr<T, 1, S>) => Expr<KeptOr<T, Inexact, SumOf<T>>, 1, S>;
  <A extends number>(
    axis: A,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<KeptOr<T, Inexact, SumOf<T>>, N, S>;
}

/** The type of `reduce`. @category Signatures */
export interface CustomReduction {
  <T extends Elem>(merge: Merge<T>, identity: NoInfer<Input<T>>): (x: Expr<T>) => Value<T>;
  <T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    merge: Merge<T>,
    identity: NoInfer<Input<T>>,
    axis: CheckedAxis<A, N>,
  ): (x: Expr<T, N, S>) => WithoutAxis<T, N, S, A>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends ReduceOptions>(
    merge: Merge<T>,
    identity: NoInfer<Input<T>>,
    options: O & Unless<Reduced<S, O>>,
  ): (x: Expr<T, N, S>) => Shaped<T, Reduced<S, O>>;
}

/**
 * The sum. Floats add in float64. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated; LimitError if a whole sum of integers up to 32 bits
 * passes 2^53.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sum } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), sum(0)).toArray(); // => [4, 6]
 * ```
 * @category Reductions
 */
export const sum = optional<Reduction<'sum', Inexact>>('sum');

/**
 * The product. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, prod } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), prod(0)).toArray(); // => [3, 8]
 * ```
 * @category Reductions
 */
export const prod = optional<Reduction<'sum', Inexact>>('prod');

/**
 * The mean, and NaN of nothing. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mean, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), mean(0)).toArray(); // => [2, 3]
 * ```
 * @category Reductions
 */
export const mean = optional<Reduction<'mean', Inexact>>('mean');

/**
 * The least value, or NaN if there is one. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis out of range; ShapeError if there is nothing to compare; DTypeError for complex
 * numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { min, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), min(0)).toArray(); // => [1, 2]
 * ```
 * @category Reductions
 */
export const min = optional<Reduction<'extreme', Elem, Real>>('min');

/**
 * The greatest value, or NaN if there is one. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis out of range; ShapeError if there is nothing to compare; DTypeError for complex
 * numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { max, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), max(0)).toArray(); // => [3, 4]
 * ```
 * @category Reductions
 */
export const max = optional<Reduction<'extreme', Elem, Real>>('max');

/**
 * The mean squared distance from the mean. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, variance } from 'ndfuse/fp';
 * pipe(array([1, 5]), variance()); // => 4
 * ```
 * @category Reductions
 */
export const variance = optional<Reduction<'spread', ElemOf<Float>, DType, SpreadOptions>>('variance');

/**
 * The square root of the variance. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, std } from 'ndfuse/fp';
 * pipe(array([1, 5]), std()); // => 2
 * ```
 * @category Reductions
 */
export const std = optional<Reduction<'spread', ElemOf<Float>, DType, SpreadOptions>>('std');

/**
 * Whether any element is true or not zero. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { any, pipe } from 'ndfuse/fp';
 * pipe(array([0, 2, 3]), any()); // => true
 * ```
 * @category Reductions
 */
export const any = optional<Reduction<'truth', 'bool'>>('any');

/**
 * Whether all elements are true or not zero. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { all, pipe } from 'ndfuse/fp';
 * pipe(array([0, 2, 3]), all()); // => false
 * ```
 * @category Reductions
 */
export const all = optional<Reduction<'truth', 'bool'>>('all');

/**
 * How many elements are true or not zero. With no argument it gives a value now, and with axes a lazy expression.
 *
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { count, pipe } from 'ndfuse/fp';
 * pipe(array([0, 2, 3]), count()); // => 2
 * ```
 * @category Reductions
 */
export const count = optional<Reduction<'count', 'i32'>>('count');

/**
 * Where the first least value, or the first NaN, lies.
 *
 * @throws AxisError for an axis out of range; ShapeError if there is nothing to compare; DTypeError for complex
 * numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { argmin, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), argmin()); // => 1
 * ```
 * @category Reductions
 */
export const argmin = optional<Search<Real>>('argmin');

/**
 * Where the first greatest value, or the first NaN, lies.
 *
 * @throws AxisError for an axis out of range; ShapeError if there is nothing to compare; DTypeError for complex
 * numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { argmax, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), argmax()); // => 0
 * ```
 * @category Reductions
 */
export const argmax = optional<Search<Real>>('argmax');

/**
 * Where the first true element lies, or -1.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the elements are bool.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { first, pipe } from 'ndfuse/fp';
 * pipe(array([false, true, true]), first()); // => 1
 * ```
 * @category Reductions
 */
export const first = optional<Search<'bool'>>('first');

/**
 * Where the last true element lies, or -1.
 *
 * @throws AxisError for an axis out of range; DTypeError unless the elements are bool.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { last, pipe } from 'ndfuse/fp';
 * pipe(array([false, true, true]), last()); // => 2
 * ```
 * @category Reductions
 */
export const last = optional<Search<'bool'>>('last');

/**
 * `argmin` as an index.
 *
 * @throws ShapeError for an empty array; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minIndex, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), minIndex).toArray(); // => [0, 0]
 * ```
 * @category Reductions
 */
export const minIndex = unary<<N extends Rank>(x: Expr<Real, N>) => TinyVector<'f64', N>>('minIndex');

/**
 * `argmax` as an index.
 *
 * @throws ShapeError for an empty array; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { maxIndex, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), maxIndex).toArray(); // => [1, 1]
 * ```
 * @category Reductions
 */
export const maxIndex = unary<<N extends Rank>(x: Expr<Real, N>) => TinyVector<'f64', N>>('maxIndex');

/**
 * The least and the greatest value, in one sweep.
 *
 * @throws ShapeError for an empty array; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minmax, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), minmax); // => { min: 1, max: 4 }
 * ```
 * @category Reductions
 */
export const minmax = unary<<T extends ElemOf<Real>>(x: Expr<T>) => { min: Value<T>; max: Value<T> }>('minmax');

/**
 * Running sums.
 *
 * @throws AxisError for an axis that is out of range, or missing above rank 1.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cumsum, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), cumsum()).toArray(); // => [3, 4, 6]
 * ```
 * @category Reductions
 */
export const cumsum = optional<Cumulative>('cumsum');

/**
 * Running products.
 *
 * @throws AxisError for an axis that is out of range, or missing above rank 1.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cumprod, pipe } from 'ndfuse/fp';
 * pipe(array([3, 1, 2]), cumprod()).toArray(); // => [3, 3, 6]
 * ```
 * @category Reductions
 */
export const cumprod = optional<Cumulative>('cumprod');

/**
 * A reduction of your own, by the rules of `Expr.reduce`.
 *
 * @throws AxisError for an axis out of range; DTypeError if the merge changes the element type.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, reduce } from 'ndfuse/fp';
 * pipe(array([3, 4]), reduce((a, b) => a.hypot(b), 0)); // => 5
 * ```
 * @category Reductions
 */
export const reduce = method<CustomReduction>('reduce');
