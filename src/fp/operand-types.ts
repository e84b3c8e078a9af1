/*
 * The types of operations with an operand, as ladders of overloads. Outside a `pipe` the result is a generic function.
 * Inside one, the expected result tells the type of the array. Known types then take the general rung; type parameters
 * take those after it, which compute nothing; and a mistake ends on the general rung again, for its message.
 * The rungs test the array with `Only`: a constraint would not fail, but put itself in the place of the type.
 */
import type { List } from '../../types/literals.js';
import type { Gives, ThenWith } from '../../types/operands.js';
import type { ExprOf, Family, Ok, With } from '../../types/index.js';
import type {
  Complex,
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  Float,
  FloatOf,
  Inexact,
  Int,
  Numeric,
  Operand,
  Promote,
  Rank,
  Real,
  ScalarOf,
  WithScalar,
} from '../array/index.js';
import type { KeptOr, Only, Takes, Truth, Unless } from './checks.js';

/** Matches an operand only outside a `pipe`, where nothing is known of the array `X` that will come. */
type Detached<X, O> = O & ([X] extends [never] ? unknown : never);

/** The generic function `F`. Its other branch only serves to infer `X`. */
type Reusable<X, F> = [X] extends [never] ? F : (x: X) => never;

/** An operation with operand `O` that is checked when it meets its array. @category Signatures */
export type Pending<F extends Family, O> = <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Unless<With<F, T, S, O>>,
) => ExprOf<With<F, T, S, O>>;

/** An operand that leaves the shape `S` as it is. */
type Alike<T extends Elem, N extends Rank, S extends Dims<N>> = Expr<T, N, S> | Expr<T, 0>;

/** The dtypes that an operation takes on both sides at once. */
type Paired<F extends Family, Taken extends DType> = F extends 'subtraction' ? Numeric : Taken;

/** The element type that `T` gives with a bigint. @category Signatures */
export type WithBigint<F extends Family, T extends Elem> = WithScalar<
  T,
  Gives<F, Exclude<ScalarOf<T>, 'bool'> | ('bool' extends ScalarOf<T> ? 'i64' : never)>
>;

/**
 * `op(other)(x)` is `x.op(other)`. `Closed` are the dtypes that it keeps, and `Taken` those that it takes.
 *
 * @signature (other: Operand): (x: Expr) => Expr
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { div, pipe, sub } from 'ndfuse/fp';
 * pipe(array([5, 9]), sub(1), div(array([2, 4]))).toArray(); // => [2, 2]
 * ```
 * @category Signatures
 */
export interface Arithmetic<F extends Family, Closed extends DType, Taken extends DType> {
  <X = never>(
    other: Detached<X, number>,
  ): Reusable<
    X,
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S> & Takes<F, Taken, T>,
    ) => Expr<KeptOr<T, Inexact, FloatOf<T>>, N, S>
  >;
  <X = never>(
    other: Detached<X, bigint>,
  ): Reusable<
    X,
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S> & Takes<F, Taken, T>,
    ) => Expr<KeptOr<T, ElemOf<Closed & Numeric>, WithBigint<F, T>>, N, S>
  >;
  <const O extends Operand | List, X = never>(other: Detached<X, O>): Reusable<X, Pending<F, O>>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    other: Ok<With<F, T, S, O>, O>,
  ): (x: Expr<T, N, S>) => ExprOf<With<F, T, S, O>>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<Alike<T | ScalarOf<T> | 'bool', N, S> & Only<T, ElemOf<Closed>>>,
  ): (x: Expr<T, N, S>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<number & Only<T, ElemOf<Closed & (Float | Complex)>>>,
  ): (x: Expr<T, N, S>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<bigint & Only<T, ElemOf<Closed & Numeric>>>,
  ): (x: Expr<T, N, S>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<number & Only<T, ElemOf<Taken>>>,
  ): (x: Expr<T, N, S>) => Expr<FloatOf<T>, N, S>;
  <E extends Elem, T extends Taken, U extends Paired<F, Taken>, N extends Rank, S extends Dims<N>>(
    other: Expr<U, NoInfer<N>, NoInfer<S>> & NoInfer<Only<E, Taken>>,
  ): (x: Expr<T, N, S> & { readonly dtype: E }) => Expr<Gives<F, Promote<T, U>>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    other: Ok<With<F, T, S, O>, O>,
  ): (x: Expr<T, N, S>) => ExprOf<With<F, T, S, O>>;
}

/**
 * `op(other)(x)` is `x.op(other)`: `gt(0)` asks whether `x` is greater than 0.
 *
 * @signature (other: Operand): (x: Expr) => Expr<'bool'>
 * @category Signatures
 */
export interface Comparison<F extends Family, Taken extends DType> {
  (
    other: number | bigint | boolean,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S> & Takes<F, Taken, T>) => Expr<Truth<T>, N, S>;
  <const O extends Operand | List, X = never>(other: Detached<X, O>): Reusable<X, Pending<F, O>>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<Alike<Taken, N, S> & Only<T, ElemOf<Taken>>>,
  ): (x: Expr<T, N, S>) => Expr<Truth<T>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    other: Ok<With<F, T, S, O>, O>,
  ): (x: Expr<T, N, S>) => ExprOf<With<F, T, S, O>>;
}

/**
 * `op(other)(x)` is `x.op(other)`, for integers and bools.
 *
 * @signature (other: Operand): (x: Expr<Int | 'bool'>) => Expr<Int | 'bool'>
 * @category Signatures
 */
export interface Bitwise<F extends Family, Closed extends DType> {
  <X = never>(
    other: Detached<X, number | bigint>,
  ): Reusable<
    X,
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S> & Takes<F, Int | 'bool', T>,
    ) => Expr<KeptOr<T, ElemOf<Int>, WithBigint<F, T>>, N, S>
  >;
  <const O extends Operand | List, X = never>(other: Detached<X, O>): Reusable<X, Pending<F, O>>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    other: Ok<With<F, T, S, O>, O>,
  ): (x: Expr<T, N, S>) => ExprOf<With<F, T, S, O>>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<Alike<T, N, S> & Only<T, ElemOf<Closed>>>,
  ): (x: Expr<T, N, S>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    other: NoInfer<(number | bigint) & Only<T, ElemOf<Int>>>,
  ): (x: Expr<T, N, S>) => Expr<T, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    other: Ok<With<F, T, S, O>, O>,
  ): (x: Expr<T, N, S>) => ExprOf<With<F, T, S, O>>;
}

/** `[element, shape]` of `clip`, or a message. @category Signatures */
export type Clipped<T, S, L, H> = ThenWith<'ordered', With<'ordered', T, S, L>, H>;

/**
 * The type of `clip`.
 *
 * @signature (low: Operand, high: Operand): (x: Expr<Real>) => Expr<Real>
 * @category Signatures
 */
export interface Clip {
  (
    low: number,
    high: number,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Real, T>,
  ) => Expr<KeptOr<T, Inexact, FloatOf<T>>, N, S>;
  (
    low: bigint,
    high: bigint,
  ): <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Takes<'ordered', Real, T>,
  ) => Expr<KeptOr<T, ElemOf<Numeric>, WithBigint<'ordered', T>>, N, S>;
  <const L extends Operand | List, const H extends Operand | List, X = never>(
    low: Detached<X, L>,
    high: H,
  ): Reusable<
    X,
    <T extends Elem, N extends Rank, S extends Dims<N>>(
      x: Expr<T, N, S> & Unless<Clipped<T, S, L, H>>,
    ) => ExprOf<Clipped<T, S, L, H>>
  >;
  <T extends Elem, N extends Rank, S extends Dims<N>>(
    low: NoInfer<(number | Alike<T, N, S>) & Only<T, ElemOf<Float>>>,
    high: number | NoInfer<Alike<T, N, S>>,
  ): (x: Expr<T, N, S>) => Expr<KeptOr<T, Inexact, FloatOf<T>>, N, S>;
  <T extends Elem, N extends Rank, S extends Dims<N>, const L extends Operand | List, const H extends Operand | List>(
    low: Ok<With<'ordered', T, S, L>, L>,
    high: Ok<Clipped<T, S, L, H>, H>,
  ): (x: Expr<T, N, S>) => ExprOf<Clipped<T, S, L, H>>;
}
