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
import type { Agree } from './extents.js';
import type { Axis, Dims, Ok } from './shapes.js';

declare const literals: unique symbol;

/** A shape or a list of axes, as a tuple such as `[2, 3]` or a vector such as `vec(2, 3)`. @category Shapes */
export type Extents<S extends number[] = number[]> =
  readonly [...S] | { readonly kind: 'vector'; readonly dtype: Real; readonly [literals]?: readonly [...S] };

/** What the compiler knows of the entries of a tuple or a vector. @category Result shapes */
export type Literals<X> = X extends readonly [...infer S]
  ? S
  : X extends { readonly [literals]?: readonly [...infer S] }
    ? S
    : never;

/** An index parameter: literals are checked against the length. @category Compile-time checks */
export type CheckedIndex<I extends number, L extends number> = number extends I
  ? I
  : (I & Axis<L>) | `index ${I} is out of range for length ${L}`;

/** The message unless two lengths can be equal. */
export type SameLength<L extends number, M extends number> = [Agree<L, M>] extends [never]
  ? `lengths ${L} and ${M} must be equal`
  : true;

type Tiny<D extends DType = DType> = TinyVector<D> | TinyMatrix<D>;
type TinyOperand = Tiny | number | bigint | boolean | ComplexValue;
type Result<R> = R extends [infer T] ? T : never;

/**
 * `Closed` are the dtypes that the operation keeps.
 *
 * @signature (other: this | number | bigint): this
 */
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

/**
 * Keeps the dtype and the size.
 *
 * @signature (): this
 */
export interface TinyKeeping<Taken extends DType> {
  <D extends Taken, L extends number>(this: TinyVector<D, L>): TinyVector<D, L>;
  <D extends Taken, R extends number, C extends number>(this: TinyMatrix<D, R, C>): TinyMatrix<D, R, C>;
}

/** What vectors and matrices share. */
export interface TinyOps {
  /**
   * The sum.
   *
   * @throws DTypeError if the sizes differ.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 2).add(vec(3, 4)).toArray(); // => [4, 6]
   * ```
   * @category Arithmetic
   */
  readonly add: TinyMethod<'arithmetic', DType>;

  /**
   * The difference.
   *
   * @throws DTypeError if the sizes differ, or if both are `bool`.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(8, 8).sub(1).toArray(); // => [7, 7]
   * ```
   * @category Arithmetic
   */
  readonly sub: TinyMethod<'subtraction', Numeric>;

  /**
   * The product of each pair of components.
   *
   * @throws DTypeError if the sizes differ.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 2).mul(vec(3, 4)).toArray(); // => [3, 8]
   * ```
   * @category Arithmetic
   */
  readonly mul: TinyMethod<'arithmetic', DType>;

  /**
   * The true quotient.
   *
   * @throws DTypeError if the sizes differ.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 2).div(2).toArray(); // => [0.5, 1]
   * ```
   * @category Arithmetic
   */
  readonly div: TinyMethod<'division', Float | Complex>;

  /**
   * The quotient, rounded down.
   *
   * @throws DTypeError if the sizes differ, or for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(5, -5).floorDiv(2).toArray(); // => [2, -3]
   * ```
   * @category Arithmetic
   */
  readonly floorDiv: TinyMethod<'remainder', Int | Float>;

  /**
   * The remainder with the sign of the divisor.
   *
   * @throws DTypeError if the sizes differ, or for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(5, -1).mod(4).toArray(); // => [1, 3]
   * ```
   * @category Arithmetic
   */
  readonly mod: TinyMethod<'remainder', Int | Float>;

  /**
   * The power.
   *
   * @throws DTypeError if the sizes differ; ArgumentError for integers to the power of a negative bigint.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(2, 3).pow(2).toArray(); // => [4, 9]
   * ```
   * @category Arithmetic
   */
  readonly pow: TinyMethod<'power', Numeric>;

  /**
   * The lesser of each pair.
   *
   * @throws DTypeError if the sizes differ, or for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 9).minimum(vec(4, 4)).toArray(); // => [1, 4]
   * ```
   * @category Arithmetic
   */
  readonly minimum: TinyMethod<'ordered', Real>;

  /**
   * The greater of each pair.
   *
   * @throws DTypeError if the sizes differ, or for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(-1, 9).maximum(0).toArray(); // => [0, 9]
   * ```
   * @category Arithmetic
   */
  readonly maximum: TinyMethod<'ordered', Real>;

  /**
   * The negative.
   *
   * @throws DTypeError for `bool`.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, -2).neg().toArray(); // => [-1, 2]
   * ```
   * @category Arithmetic
   */
  readonly neg: TinyKeeping<Numeric>;

  /**
   * The magnitude of each component.
   *
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, -2).abs().toArray(); // => [1, 2]
   * ```
   * @category Arithmetic
   */
  readonly abs: TinyKeeping<Real>;

  /**
   * Rounds down.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1.5, -1.5).floor().toArray(); // => [1, -2]
   * ```
   * @category Arithmetic
   */
  readonly floor: TinyKeeping<Real>;

  /**
   * Rounds up.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1.5, -1.5).ceil().toArray(); // => [2, -1]
   * ```
   * @category Arithmetic
   */
  readonly ceil: TinyKeeping<Real>;

  /**
   * Rounds to the nearest whole number, ties to even.
   *
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(0.5, 1.5).round().toArray(); // => [0, 2]
   * ```
   * @category Arithmetic
   */
  readonly round: TinyKeeping<Real>;

  /**
   * Converts each component, as arrays do.
   *
   * @signature <U extends DType>(dtype: U): WithScalar<this, U>
   * @throws DTypeError for an unknown dtype.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(2.9, 300).cast('u8').toArray(); // => [2, 255]
   * ```
   * @category Convert
   */
  cast<U extends DType, L extends number>(this: TinyVector<DType, L>, dtype: U): TinyVector<U, L>;
  cast<U extends DType, R extends number, C extends number>(
    this: TinyMatrix<DType, R, C>,
    dtype: U,
  ): TinyMatrix<U, R, C>;

  /**
   * As an expression of rank 0, which has every elementwise function.
   *
   * @signature (): Expr<this, 0>
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(4, 9).toExpr().sqrt().get().toArray(); // => [2, 3]
   * ```
   * @category Convert
   */
  toExpr<T extends Tiny>(this: T): Expr<Extract<WithScalar<T, T['dtype']>, Elem>, 0>;

  /**
   * The sum of the components, in their own dtype: integers wrap.
   *
   * @signature (): ScalarValue<T>
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 2, 3).sum(); // => 6
   * ```
   * @category Reductions
   */
  sum<D extends DType>(this: Tiny<D>): ScalarValue<D>;

  /**
   * The product of the components, in their own dtype.
   *
   * @signature (): ScalarValue<T>
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * zeros([2, 3, 4]).extents.prod(); // => 24
   * ```
   * @category Reductions
   */
  prod<D extends DType>(this: Tiny<D>): ScalarValue<D>;

  /**
   * The least component.
   *
   * @signature (): ScalarValue<T>
   * @throws ShapeError if there are no components; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(3, 1, 2).min(); // => 1
   * ```
   * @category Reductions
   */
  min<D extends Real>(this: Tiny<D>): ScalarValue<D>;

  /**
   * The greatest component.
   *
   * @signature (): ScalarValue<T>
   * @throws ShapeError if there are no components; DTypeError for complex numbers.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(3, 1, 2).max(); // => 3
   * ```
   * @category Reductions
   */
  max<D extends Real>(this: Tiny<D>): ScalarValue<D>;

  /**
   * The Euclidean length, or the Frobenius norm.
   *
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(3, 4).norm(); // => 5
   * ```
   * @category Reductions
   */
  norm(): number;

  /**
   * Whether the sizes and all components are equal. The dtypes may differ, and NaN equals nothing.
   *
   * @example
   * ```ts
   * import { vec, zeros } from 'ndfuse';
   * zeros([2, 3]).extents.equals(vec(2, 3)); // => true
   * ```
   * @category Read
   */
  equals(other: Tiny): boolean;

  /**
   * The components, as in `(1, 2, 3)`.
   *
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * `${vec(1, 2, 3)}`; // => '(1, 2, 3)'
   * ```
   * @category Read
   */
  toString(): string;
}

/** What only vectors can do. */
export interface VectorOps {
  /**
   * One component. Negative indices count from the end.
   *
   * @signature (index: number): ScalarValue<T>
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(4, 5, 6).get(-1); // => 6
   * ```
   * @category Read
   */
  get<D extends DType, L extends number, I extends number>(
    this: TinyVector<D, L>,
    index: CheckedIndex<I, L>,
  ): ScalarValue<D>;

  /**
   * A copy with one component replaced.
   *
   * @signature (index: number, value: ScalarInput<T>): TinyVector<T, N>
   * @throws IndexError for an index out of range; DTypeError if the dtype cannot hold the value.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(4, 5).with(0, 9).toArray(); // => [9, 5]
   * ```
   * @category Convert
   */
  with<D extends DType, L extends number, I extends number>(
    this: TinyVector<D, L>,
    index: CheckedIndex<I, L>,
    value: NoInfer<ScalarInput<D>>,
  ): TinyVector<D, L>;

  /**
   * The components, in a new array.
   *
   * @signature (): ScalarValue<T>[]
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * const [height, width] = vec(480, 640).toArray();
   * height * width; // => 307200
   * ```
   * @category Read
   */
  toArray<D extends DType, L extends number>(this: TinyVector<D, L>): Repeated<ScalarValue<D>, Dims<L>>;

  /**
   * The sum of the products of the components.
   *
   * @signature <U extends DType>(other: TinyVector<U, N>): ScalarValue<Promote<T, U>>
   * @throws ShapeError if the lengths differ.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 2).dot(vec(3, 4)); // => 11
   * ```
   * @category Products
   */
  dot<D extends DType, L extends number>(this: TinyVector<D, L>, other: NoInfer<TinyVector<D, L>>): ScalarValue<D>;
  dot<D extends DType, L extends number, U extends DType, M extends number>(
    this: TinyVector<D, L>,
    other: Ok<SameLength<L, M>, TinyVector<U, M>>,
  ): ScalarValue<Promote<D, U>>;

  /**
   * The cross product of vectors of length 3.
   *
   * @signature <U extends DType>(other: TinyVector<U, 3>): TinyVector<Promote<T, U>, 3>
   * @throws ShapeError for another length.
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * vec(1, 0, 0).cross(vec(0, 1, 0)).toArray(); // => [0, 0, 1]
   * ```
   * @category Products
   */
  cross<D extends DType>(this: TinyVector<D, 3>, other: NoInfer<TinyVector<D, 3>>): TinyVector<D, 3>;
  cross<D extends DType, L extends number, U extends DType, M extends number>(
    this: TinyVector<D, L>,
    other: Ok<CrossLengths<L, M>, TinyVector<U, M>>,
  ): TinyVector<Promote<D, U>, 3>;
}

type Repeated<V, S> = { [K in keyof S]: V } & V[];

/**
 * An immutable vector of `N` components of dtype `T`: a shape, an index, or the element of an array. `V` holds what the
 * compiler knows of its values, which is how `zeros(vec(2, 3))` knows its shape. Make one with `vec` or `tinyVector`.
 *
 * Its arithmetic runs now and gives a new value, with the dtype that arrays would give.
 *
 * @example
 * ```ts
 * import { vec, zeros } from 'ndfuse';
 * const x = zeros(vec(5, 7));
 * const centre = x.extents.floorDiv(2);
 * x.set(centre, 1);
 * x.get(2, 3); // => 1
 * ```
 * @category Vectors and matrices
 */
export interface TinyVector<out T extends DType = DType, out N extends number = number, out V extends Dims<N> = Dims<N>>
  extends TinyOps, VectorOps {
  /** Tells it from a matrix. @category Describe */
  readonly kind: 'vector';
  /** The dtype of the components. @category Describe */
  readonly dtype: T;
  /** The number of components. @category Describe */
  readonly length: N;
  readonly [literals]?: readonly [...V];

  /**
   * Walks the components.
   *
   * @example
   * ```ts
   * import { vec } from 'ndfuse';
   * Math.max(...vec(1, 5, 2)); // => 5
   * ```
   * @category Read
   */
  [Symbol.iterator](): IterableIterator<ScalarValue<T>>;
}

/** What only matrices can do. */
export interface MatrixOps {
  /**
   * One component. Negative indices count from the end.
   *
   * @signature (row: number, column: number): ScalarValue<T>
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { tinyMatrix } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).get(1, 0); // => 3
   * ```
   * @category Read
   */
  get<D extends DType, R extends number, C extends number, I extends number, J extends number>(
    this: TinyMatrix<D, R, C>,
    row: CheckedIndex<I, R>,
    column: CheckedIndex<J, C>,
  ): ScalarValue<D>;

  /**
   * One row.
   *
   * @signature (index: number): TinyVector<T, C>
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { tinyMatrix } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).row(1).toArray(); // => [3, 4]
   * ```
   * @category Read
   */
  row<D extends DType, R extends number, C extends number, I extends number>(
    this: TinyMatrix<D, R, C>,
    index: CheckedIndex<I, R>,
  ): TinyVector<D, C>;

  /**
   * One column.
   *
   * @signature (index: number): TinyVector<T, R>
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { tinyMatrix } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).column(1).toArray(); // => [2, 4]
   * ```
   * @category Read
   */
  column<D extends DType, R extends number, C extends number, I extends number>(
    this: TinyMatrix<D, R, C>,
    index: CheckedIndex<I, C>,
  ): TinyVector<D, R>;

  /**
   * Rows and columns exchanged.
   *
   * @signature (): TinyMatrix<T, C, R>
   * @example
   * ```ts
   * import { tinyMatrix } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).transpose().toArray(); // => [[1, 3], [2, 4]]
   * ```
   * @category Convert
   */
  transpose<D extends DType, R extends number, C extends number>(this: TinyMatrix<D, R, C>): TinyMatrix<D, C, R>;

  /**
   * The rows, in new arrays.
   *
   * @signature (): ScalarValue<T>[][]
   * @example
   * ```ts
   * import { tinyMatrix } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).toArray(); // => [[1, 2], [3, 4]]
   * ```
   * @category Read
   */
  toArray<D extends DType>(this: TinyMatrix<D>): ScalarValue<D>[][];

  /**
   * The matrix product, with a vector or another matrix.
   *
   * @signature <U extends DType>(other: TinyVector<U, C>): TinyVector<Promote<T, U>, R>
   * @signature <U extends DType, K>(other: TinyMatrix<U, C, K>): TinyMatrix<Promote<T, U>, R, K>
   * @throws ShapeError if the inner sizes differ.
   * @example
   * ```ts
   * import { tinyMatrix, vec } from 'ndfuse';
   * tinyMatrix([[1, 2], [3, 4]]).matmul(vec(1, 1)).toArray(); // => [3, 7]
   * ```
   * @category Products
   */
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

/**
 * An immutable matrix of `R` rows and `C` columns of dtype `T`, on its own or as the element of an array. Make one with
 * `tinyMatrix`.
 *
 * Its arithmetic runs now and gives a new value, with the dtype that arrays would give.
 *
 * @example
 * ```ts
 * import { tinyMatrix } from 'ndfuse';
 * const quarterTurn = tinyMatrix([[0, -1], [1, 0]]);
 * quarterTurn.matmul(quarterTurn).toArray(); // => [[-1, 0], [0, -1]]
 * ```
 * @category Vectors and matrices
 */
export interface TinyMatrix<out T extends DType = DType, out R extends number = number, out C extends number = number>
  extends TinyOps, MatrixOps {
  /** Tells it from a vector. @category Describe */
  readonly kind: 'matrix';
  /** The dtype of the components. @category Describe */
  readonly dtype: T;
  /** The number of rows. @category Describe */
  readonly rows: R;
  /** The number of columns. @category Describe */
  readonly columns: C;
}

export {};
