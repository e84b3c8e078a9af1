/* Reductions. As with the methods, no argument gives a value now, and axes give a lazy expression. */
import type { ReducedElem } from '../../types/reductions.js';
import type { Reduce } from '../../types/shapes.js';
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
  Merge,
  Rank,
  Real,
  Reduced,
  ReduceOptions,
  ScalarOf,
  Shaped,
  SpreadOptions,
  SumOf,
  TinyVector,
  Value,
  WithoutAxis,
  WithScalar,
} from '../array/index.js';
import type { HasAxis, KeptOr, Takes, Unless } from './checks.js';
import { method, optional, unary } from './data-last.js';

/** For each kind of reduction, the dtype of its value over a whole array of dtype `D`. @category Signatures */
export interface WholeDTypes<D> {
  sum: D extends Complex ? 'c128' : D extends 'i64' | 'u64' ? D : 'f64';
  mean: D extends Complex ? 'c128' : 'f64';
  spread: 'f64';
  extreme: D;
  truth: 'bool';
  count: 'f64';
}

/** The value of a reduction over a whole array. @category Signatures */
export type Whole<Kind extends keyof WholeDTypes<DType>, T extends Elem> = T extends unknown
  ? Value<WithScalar<T, Extract<WholeDTypes<ScalarOf<T>>[Kind], DType>>>
  : never;

/**
 * `op(axes)(x)` is `x.op(axes)`. `Kept` are the element types that stay as they are.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { max, pipe, sum } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), sum(0), max()); // 6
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
  ) => Expr<KeptOr<T, Kept, ReducedElem<Kind, T>>, N, Extract<Reduce<S, [A], true>, Dims<N>>>;
  <const O extends Options>(
    options: O,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Taken, T> & Unless<Reduced<S, O>>,
  ) => Shaped<ReducedElem<Kind, T>, Reduced<S, O>>;
}

/** A position: a flat, row-major one now, or one along an axis for each line. @category Signatures */
export interface Search<Taken extends DType> {
  (): (x: Expr<Taken>) => number;
  <A extends number>(
    axis: A,
  ): <N extends Rank, S extends Dims<N>>(x: Expr<Taken, N, S> & HasAxis<N, A>) => WithoutAxis<'i32', N, S, A>;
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

/** The sum. Floats add in float64. @category Reductions */
export const sum = optional<Reduction<'sum', Inexact>>('sum');
/** The product. @category Reductions */
export const prod = optional<Reduction<'sum', Inexact>>('prod');
/** The mean, and NaN of nothing. @category Reductions */
export const mean = optional<Reduction<'mean', Inexact>>('mean');
/** The least value, or NaN if there is one. @category Reductions */
export const min = optional<Reduction<'extreme', Elem, Real>>('min');
/** The greatest value, or NaN if there is one. @category Reductions */
export const max = optional<Reduction<'extreme', Elem, Real>>('max');
/** The mean squared distance from the mean. @category Reductions */
export const variance = optional<Reduction<'spread', ElemOf<Float>, DType, SpreadOptions>>('variance');
/** The square root of the variance. @category Reductions */
export const std = optional<Reduction<'spread', ElemOf<Float>, DType, SpreadOptions>>('std');
/** Whether any element is true or not zero. @category Reductions */
export const any = optional<Reduction<'truth', 'bool'>>('any');
/** Whether all elements are true or not zero. @category Reductions */
export const all = optional<Reduction<'truth', 'bool'>>('all');
/** How many elements are true or not zero. @category Reductions */
export const count = optional<Reduction<'count', 'i32'>>('count');

/** Where the first least value, or the first NaN, lies. @category Reductions */
export const argmin = optional<Search<Real>>('argmin');
/** Where the first greatest value, or the first NaN, lies. @category Reductions */
export const argmax = optional<Search<Real>>('argmax');
/** Where the first true element lies, or -1. @category Reductions */
export const first = optional<Search<'bool'>>('first');
/** Where the last true element lies, or -1. @category Reductions */
export const last = optional<Search<'bool'>>('last');
/** `argmin` as an index. @category Reductions */
export const minIndex = unary<<N extends Rank>(x: Expr<Real, N>) => TinyVector<'f64', N>>('minIndex');
/** `argmax` as an index. @category Reductions */
export const maxIndex = unary<<N extends Rank>(x: Expr<Real, N>) => TinyVector<'f64', N>>('maxIndex');
/** The least and the greatest value, in one sweep. @category Reductions */
export const minmax = unary<<T extends ElemOf<Real>>(x: Expr<T>) => { min: Value<T>; max: Value<T> }>('minmax');

/** Running sums. @category Reductions */
export const cumsum = optional<Cumulative>('cumsum');
/** Running products. @category Reductions */
export const cumprod = optional<Cumulative>('cumprod');

/**
 * A reduction of your own, by the rules of `Expr.reduce`.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, reduce } from 'ndfuse/fp';
 * pipe(array([3, 4]), reduce((a, b) => a.hypot(b), 0)); // 5
 * ```
 * @category Reductions
 */
export const reduce = method<CustomReduction>('reduce');
