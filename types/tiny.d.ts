import type {
  Complex,
  ComplexValue,
  DType,
  Elem,
  Float,
  Int,
  Numeric,
  Promote,
  Real,
  ScalarInput,
  ScalarValue,
  WithScalar,
} from './dtypes.js';
import type { CrossLengths, Expr } from './expr.js';
import type { BinaryElem, ElemOfOperand, Family } from './operands.js';
import type { Agree, Axis, Dims, Ok } from './shapes.js';

declare const literals: unique symbol;

/** A shape or a list of axes, as a tuple or a vector. @category Shapes */
export type Extents<S extends number[]> =
  readonly [...S] | { readonly kind: 'vector'; readonly dtype: Real; readonly [literals]?: readonly [...S] };

/** What the compiler knows of the entries of a tuple or a vector. @category Shapes */
export type Literals<X> = X extends readonly [...infer S]
  ? S
  : X extends { readonly [literals]?: readonly [...infer S] }
    ? S
    : never;

/** An index parameter: literals are checked against the length. @category Checks */
export type CheckedIndex<I extends number, L extends number> = number extends I
  ? I
  : (I & Axis<L>) | `index ${I} is out of range for length ${L}`;

/** The message unless two lengths can be equal. @category Checks */
export type SameLength<L extends number, M extends number> = [Agree<L, M>] extends [never]
  ? `lengths ${L} and ${M} must be equal`
  : true;

type Tiny<D extends DType = DType> = TinyVector<D> | TinyMatrix<D>;
type TinyOperand = Tiny | number | bigint | boolean | ComplexValue;
type Result<R> = R extends [infer T] ? T : never;

/** @category Vectors and matrices */
export interface TinyMethod<F extends Family, Closed extends DType> {
  <D extends Closed, L extends number>(this: TinyVector<D, L>, other: NoInfer<TinyVector<D, L>>): TinyVector<D, L>;
  <D extends Closed & (Float | Complex), L extends number>(this: TinyVector<D, L>, other: number): TinyVector<D, L>;
  <D extends Closed & (Float | Complex), R extends number, C extends number>(
    this: TinyMatrix<D, R, C>,
    other: number | NoInfer<TinyMatrix<D, R, C>>,
  ): TinyMatrix<D, R, C>;
  <T extends Tiny, O extends TinyOperand>(
    this: T,
    other: Ok<BinaryElem<F, T, ElemOfOperand<O>>, O>,
  ): Result<BinaryElem<F, T, ElemOfOperand<O>>>;
}

/** @category Vectors and matrices */
export interface TinyKeeping<Taken extends DType> {
  <D extends Taken, L extends number>(this: TinyVector<D, L>): TinyVector<D, L>;
  <D extends Taken, R extends number, C extends number>(this: TinyMatrix<D, R, C>): TinyMatrix<D, R, C>;
}

/** What vectors and matrices share. Arithmetic runs now, by the rules of arrays. @category Vectors and matrices */
export interface TinyOps {
  /** The sum. */
  readonly add: TinyMethod<'arithmetic', DType>;
  /** The difference. */
  readonly sub: TinyMethod<'subtraction', Numeric>;
  /** The product of each pair of components. */
  readonly mul: TinyMethod<'arithmetic', DType>;
  /** The true quotient. */
  readonly div: TinyMethod<'division', Float | Complex>;
  /** The quotient, rounded down. */
  readonly floorDiv: TinyMethod<'remainder', Int | Float>;
  /** The remainder with the sign of the divisor. */
  readonly mod: TinyMethod<'remainder', Int | Float>;
  /** The power. */
  readonly pow: TinyMethod<'power', Numeric>;
  /** The lesser of each pair. */
  readonly minimum: TinyMethod<'ordered', Real>;
  /** The greater of each pair. */
  readonly maximum: TinyMethod<'ordered', Real>;
  /** The negative. */
  readonly neg: TinyKeeping<Numeric>;
  /** The magnitude of each component. */
  readonly abs: TinyKeeping<Real>;
  /** Rounds down. */
  readonly floor: TinyKeeping<Real>;
  /** Rounds up. */
  readonly ceil: TinyKeeping<Real>;
  /** Rounds to the nearest whole number, ties to even. */
  readonly round: TinyKeeping<Real>;

  /** Converts each component, as arrays do. */
  cast<U extends DType, L extends number>(this: TinyVector<DType, L>, dtype: U): TinyVector<U, L>;
  cast<U extends DType, R extends number, C extends number>(
    this: TinyMatrix<DType, R, C>,
    dtype: U,
  ): TinyMatrix<U, R, C>;
  /** As an expression of rank 0, which has every elementwise function: `v.toExpr().sin().get()`. */
  toExpr<T extends Tiny>(this: T): Expr<Extract<WithScalar<T, T['dtype']>, Elem>, 0>;
  /** The sum of the components, in their own dtype. */
  sum<D extends DType>(this: Tiny<D>): ScalarValue<D>;
  /** The product of the components, in their own dtype. */
  prod<D extends DType>(this: Tiny<D>): ScalarValue<D>;
  /** The least component. */
  min<D extends Real>(this: Tiny<D>): ScalarValue<D>;
  /** The greatest component. */
  max<D extends Real>(this: Tiny<D>): ScalarValue<D>;
  /** The Euclidean length, or the Frobenius norm. */
  norm(): number;
  /** Whether the sizes and all components are equal. NaN equals nothing. */
  equals(other: Tiny): boolean;
  /** The components, as in `(1, 2, 3)`. */
  toString(): string;
}

/** @category Vectors and matrices */
export interface VectorOps {
  /** One component. Negative indices count from the end. */
  get<D extends DType, L extends number, I extends number>(
    this: TinyVector<D, L>,
    index: CheckedIndex<I, L>,
  ): ScalarValue<D>;
  /** A copy with one component replaced. */
  with<D extends DType, L extends number, I extends number>(
    this: TinyVector<D, L>,
    index: CheckedIndex<I, L>,
    value: NoInfer<ScalarInput<D>>,
  ): TinyVector<D, L>;
  /** The components, in a new array. */
  toArray<D extends DType, L extends number>(this: TinyVector<D, L>): Repeated<ScalarValue<D>, Dims<L>>;
  /** The sum of the products of the components. */
  dot<D extends DType, L extends number>(this: TinyVector<D, L>, other: NoInfer<TinyVector<D, L>>): ScalarValue<D>;
  dot<D extends DType, L extends number, U extends DType, M extends number>(
    this: TinyVector<D, L>,
    other: Ok<SameLength<L, M>, TinyVector<U, M>>,
  ): ScalarValue<Promote<D, U>>;
  /** The cross product of vectors of length 3. */
  cross<D extends DType>(this: TinyVector<D, 3>, other: NoInfer<TinyVector<D, 3>>): TinyVector<D, 3>;
  cross<D extends DType, L extends number, U extends DType, M extends number>(
    this: TinyVector<D, L>,
    other: Ok<CrossLengths<L, M>, TinyVector<U, M>>,
  ): TinyVector<Promote<D, U>, 3>;
}

type Repeated<V, S> = { [K in keyof S]: V } & V[];

/**
 * An immutable vector of `N` components: a shape, an index, or the element of an array. `V` holds what the compiler
 * knows of its values, which is how `zeros(vec(2, 3))` knows its shape.
 *
 * @category Vectors and matrices
 */
export interface TinyVector<out T extends DType = DType, out N extends number = number, out V extends Dims<N> = Dims<N>>
  extends TinyOps, VectorOps {
  readonly kind: 'vector';
  /** The dtype of the components. */
  readonly dtype: T;
  /** The number of components. */
  readonly length: N;
  readonly [literals]?: readonly [...V];
  [Symbol.iterator](): IterableIterator<ScalarValue<T>>;
}

/** @category Vectors and matrices */
export interface MatrixOps {
  /** One component. Negative indices count from the end. */
  get<D extends DType, R extends number, C extends number, I extends number, J extends number>(
    this: TinyMatrix<D, R, C>,
    row: CheckedIndex<I, R>,
    column: CheckedIndex<J, C>,
  ): ScalarValue<D>;
  /** One row. */
  row<D extends DType, R extends number, C extends number, I extends number>(
    this: TinyMatrix<D, R, C>,
    index: CheckedIndex<I, R>,
  ): TinyVector<D, C>;
  /** One column. */
  column<D extends DType, R extends number, C extends number, I extends number>(
    this: TinyMatrix<D, R, C>,
    index: CheckedIndex<I, C>,
  ): TinyVector<D, R>;
  /** Rows and columns exchanged. */
  transpose<D extends DType, R extends number, C extends number>(this: TinyMatrix<D, R, C>): TinyMatrix<D, C, R>;
  /** The rows, in new arrays. */
  toArray<D extends DType>(this: TinyMatrix<D>): ScalarValue<D>[][];
  /** The matrix product, with a vector or another matrix. */
  matmul<D extends DType, R extends number, C extends number>(
    this: TinyMatrix<D, R, C>,
    other: NoInfer<TinyVector<D, C>>,
  ): TinyVector<D, R>;
  matmul<D extends DType, R extends number, C extends number, K extends number>(
    this: TinyMatrix<D, R, C>,
    other: TinyMatrix<NoInfer<D>, NoInfer<C>, K>,
  ): TinyMatrix<D, R, K>;
  matmul<D extends DType, R extends number, C extends number, O extends Tiny>(
    this: TinyMatrix<D, R, C>,
    other: Ok<SameLength<C, O extends TinyMatrix ? O['rows'] : Extract<O, TinyVector>['length']>, O>,
  ): O extends TinyMatrix ? TinyMatrix<Promote<D, O['dtype']>, R, O['columns']> : TinyVector<Promote<D, O['dtype']>, R>;
}

/** An immutable matrix of `R` rows and `C` columns, on its own or as the element of an array. @category Vectors and matrices */
export interface TinyMatrix<out T extends DType = DType, out R extends number = number, out C extends number = number>
  extends TinyOps, MatrixOps {
  readonly kind: 'matrix';
  /** The dtype of the components. */
  readonly dtype: T;
  /** The number of rows. */
  readonly rows: R;
  /** The number of columns. */
  readonly columns: C;
}

export {};
