import type { AnyOf, Joint, WithSelf } from './unions.js';
import type { Allowed, Hint, IfFitting, IfGeneric, Seen } from './gates.js';
import type { IfNamed } from './extents.js';
import type { List } from './literals.js';
import type {
  DType,
  Elem,
  Float,
  FloatOf,
  Inexact,
  Input,
  Promote,
  Real,
  RealOf,
  ScalarValue,
  TypedArrayOf,
  Value,
} from './dtypes.js';
import type { ElementwiseOps } from './elementwise.js';
import type { CanStore, Operand } from './operands.js';
import type { ReductionOps } from './reductions.js';
import type { BroadcastTo, Dims, EqualLengths, Ok, Position, Rank } from './shapes.js';
import type { SameLength, TinyMatrix, TinyVector } from './tiny.js';
import type { ViewOps } from './views.js';

/** `AbortSignal`, without requiring the types of the DOM or of Node. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean; readonly reason?: unknown };

/** Lets long work report how far it is, and be stopped. @category Run */
export interface Progress {
  /** Called with a fraction that grows from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Once it is aborted, the work stops with an `AbortError`. */
  readonly signal?: Signal;
}

interface NestedTable<V> {
  [n: number]: unknown;
  0: V;
  1: V[];
  2: V[][];
  3: V[][][];
  4: V[][][][];
  5: V[][][][][];
  6: V[][][][][][];
}

/** Values of type `V` in `N` levels of JavaScript arrays. @category Shapes */
export type Nested<V, N extends Rank> = NestedTable<V>[N];

type Count<I extends readonly unknown[]> = I extends readonly [{ readonly length: infer L extends number }]
  ? L
  : I['length'];

/** A last overload's arguments, each replaced by the message that there are too many or too few. */
export type WrongCount<
  Args extends unknown[],
  Index extends unknown[],
  N extends Rank,
  What extends string = 'an index',
> = [Args] extends [never]
  ? Args
  : {
      [K in keyof Args]: Count<Index> extends N
        ? `${What} is made of numbers, and a value must suit the dtype`
        : `${What} of rank ${N} needs ${N} entries, not ${Count<Index>}`;
    };

/** Evaluating, reading and selecting. */
export interface ReadOps {
  /**
   * Runs the expression into a new row-major array. Of an array it makes a copy.
   *
   * @throws AbortError if `signal` is aborted; LimitError or OutOfMemoryError if the result is too large to store.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([1, 2]);
   * const lazy = x.mul(10);
   * const before = lazy.eval();
   * x.set(0, 5);
   * before.toArray(); // => [10, 20]
   * lazy.eval().toArray(); // => [50, 20]
   * ```
   * @category Run
   */
  eval<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    progress?: Progress,
  ): NdArray<T, N, Joint<N, S, Self, Now>>;

  /**
   * As `eval`, but letting timers and events through. It uses the threads that `configure` allows on every device,
   * where `eval` does so only with native code. The result does not depend on their number. Leave the operands alone
   * until it settles. For a reduction over the whole array,
   * use the lazy form: `(await x.sum({}).evalAsync()).get()`.
   *
   * @throws It rejects with the errors of `eval`, and with WorkerError if a thread dies.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const roots = await array([4, 9]).sqrt().evalAsync({ signal: AbortSignal.timeout(60_000) });
   * roots.toArray(); // => [2, 3]
   * ```
   * @category Run
   */
  evalAsync<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    progress?: Progress,
  ): Promise<NdArray<T, N, Joint<N, S, Self, Now>>>;

  /**
   * One element. Negative indices count from the end. On an expression it runs each time.
   *
   * @signature (...index: Dims<N>): Value<T>
   * @signature (index: Position<N>): Value<T>
   * @throws IndexError for an index out of range, or the wrong number of entries.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * const x = array([[1, 2], [3, 4]]);
   * x.get(1, 0); // => 3
   * x.get(vec(0, -1)); // => 2
   * ```
   * @category Read
   */
  get<T extends Elem, N extends Rank>(this: Expr<T, N>, ...index: Dims<N>): Value<T>;
  get<T extends Elem, N extends Rank, const Index = never, Extra = []>(
    this: Expr<T, N>,
    index: NoInfer<Position<N>> | Seen<Index>,
    ...gate: IfFitting<[Index], [Position<N>], Extra>
  ): Value<T>;
  get<T extends Elem, N extends Rank, const I extends [unknown, ...unknown[]]>(
    this: Expr<T, N>,
    ...index: WrongCount<I, I, N>
  ): never;

  /**
   * The elements as nested JavaScript arrays.
   *
   * @throws The errors of `eval`, which it calls on an expression.
   * @example
   * ```ts
   * import { ones } from 'ndfuse';
   * ones([2, 1], 'i64').toArray(); // => [[1n], [1n]]
   * ```
   * @category Read
   */
  toArray<T extends Elem, N extends Rank>(this: Expr<T, N>): Nested<Value<T>, N>;

  /**
   * The elements in row-major order. It shares memory exactly when this is an array and `isContiguous`.
   *
   * @throws The errors of `eval`, which it calls unless it can share.
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * const x = zeros([2, 2], 'u8');
   * x.toTypedArray()[1] = 7;
   * x.transpose().toTypedArray(); // => [0, 0, 7, 0], a copy
   * ```
   * @category Read
   */
  toTypedArray<T extends Elem>(this: Expr<T>): TypedArrayOf<T>;

  /**
   * The elements in row-major order, one at a time.
   *
   * @throws The errors of `eval`, which it calls on an expression.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * [...array([[1, 2], [3, 4]]).values()]; // => [1, 2, 3, 4]
   * ```
   * @category Read
   */
  values<T extends Elem>(this: Expr<T>): IterableIterator<Value<T>>;

  /**
   * Each index with its element, in row-major order.
   *
   * @throws The errors of `eval`, which it calls on an expression.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const [[index, value]] = array([[7, 8]]).entries();
   * [index.toArray(), value]; // => [[0, 0], 7]
   * ```
   * @category Read
   */
  entries<T extends Elem, N extends Rank>(this: Expr<T, N>): IterableIterator<[TinyVector<'f64', N>, Value<T>]>;

  /**
   * The elements where a mask holds, in row-major order. It is lazy: elementwise operations and reductions fuse with it
   * and make no array. A callback is given this expression, once, and builds the mask. A smaller mask is broadcast,
   * so to pick rows use `compress`. To leave elements out along an axis, give a reduction the option `where`.
   *
   * @signature (mask: Expr<'bool'> | ((values: Expr<T, N, S>) => Expr<'bool'>)): Expr<T, 1>
   * @throws DTypeError unless the mask is `bool`; ShapeError if it cannot be broadcast to this shape.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, -2], [3, -4]]);
   * x.filter(x.lt(0)).toArray(); // => [-2, -4]
   * x.filter((v) => v.gt(0)).mean(); // => 2
   * ```
   * @category Select
   */
  filter<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, const Mask = never, Extra = []>(
    this: Expr<T, N, S> | Seen<Self>,
    mask: NoInfer<Expr<'bool', N, S> | ((values: Expr<T, N, S>) => Expr<'bool'>)> | Seen<Mask>,
    ...gate: IfFitting<
      [Self, Mask],
      [Expr<T, N, S>, Expr<'bool', N, S> | ((values: Expr<T, N, S>) => Expr<'bool'>)],
      Extra
    >
  ): Expr<T, 1>;
  filter<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    M extends Rank,
    R extends Dims<M>,
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    mask: Ok<BroadcastTo<R, Joint<N, S, Self, Now>>, Expr<'bool', M, R>>,
  ): Expr<T, 1>;

  /**
   * The type, the shape and, of an array, the values, with the middle of long axes left out. It is for people: `toText`
   * can be read back.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).toString(); // => 'NdArray f64 [2] [1, 2]'
   * ```
   * @category Read
   */
  toString(): string;
}

/** Products and lengths of vector and matrix elements. */
export interface FieldOps {
  /**
   * The dot product of each pair of vector elements, which is lazy. Of two arrays of scalars and rank 1, it is the value
   * that the function `dot` gives. `matmul` and `einsum` multiply along axes.
   *
   * @signature (other: Expr<TinyVector> | TinyVector): Expr<DType, N, S>
   * @signature (other: Expr<DType, 1>): ScalarValue<DType>
   * @throws DTypeError unless both hold vectors, or both scalars at rank 1; ShapeError if the lengths differ, or the
   * shapes do not broadcast.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * array([vec(1, 2), vec(3, 4)]).dot(vec(1, 10)).toArray(); // => [21, 43]
   * array([1, 2]).dot(array([1, 10])); // => 21
   * ```
   * @category Vectors and matrices
   */
  dot<
    D extends DType,
    L extends number,
    N extends Rank,
    S extends Dims<N>,
    Self = never,
    const Other = never,
    Extra = [],
  >(
    this: Expr<TinyVector<D, L>, N, S> | Seen<Self>,
    other: NoInfer<Expr<TinyVector<D, L>, N, S> | TinyVector<D, L>> | Seen<Other>,
    ...gate: IfFitting<
      [Self, Other],
      [Expr<TinyVector<D, L>, N, S>, Expr<TinyVector<D, L>, N, S> | TinyVector<D, L>],
      Extra
    >
  ): Expr<D, N, S>;
  dot<T extends DType, U extends DType, E extends number, F extends number, Self = never, Now = unknown, Extra = []>(
    this: Expr<T, 1, [E]> | Seen<Self>,
    other: Allowed<EqualLengths<E, F, Now>, Expr<U, 1, [F]>, Now>,
    ...gate: IfFitting<[Self], [Expr<DType, 1>], Extra>
  ): ScalarValue<Promote<T, U>>;
  dot<D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    this: Expr<TinyVector<D, L>, N, S> | Hint<'dot needs rank 1, or vector elements: use matmul(a, b) for matrices'>,
    other: Ok<SameLength<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): Expr<Promote<D, U>, N, S>;

  /**
   * The cross product of vectors of length 3.
   *
   * @signature (other: Expr<TinyVector<DType, 3>> | TinyVector<DType, 3>): Expr<TinyVector<DType, 3>, N, S>
   * @throws DTypeError unless both hold vectors; ShapeError for another length, or if the shapes do not broadcast.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * array([vec(1, 0, 0)]).cross(vec(0, 1, 0)).get(0).toArray(); // => [0, 0, 1]
   * ```
   * @category Vectors and matrices
   */
  cross<D extends DType, N extends Rank, S extends Dims<N>, Self = never, const Other = never, Extra = []>(
    this: Expr<TinyVector<D, 3>, N, S> | Seen<Self>,
    other: NoInfer<Expr<TinyVector<D, 3>, N, S> | TinyVector<D, 3>> | Seen<Other>,
    ...gate: IfFitting<
      [Self, Other],
      [Expr<TinyVector<D, 3>, N, S>, Expr<TinyVector<D, 3>, N, S> | TinyVector<D, 3>],
      Extra
    >
  ): Expr<TinyVector<D, 3>, N, S>;
  cross<D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    this: Expr<TinyVector<D, L>, N, S> | Hint<'cross is for elements that are vectors: use pack() or vec(…)'>,
    other: Ok<CrossLengths<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): Expr<TinyVector<Promote<D, U>, 3>, N, S>;

  /**
   * The Euclidean length of each vector, or the Frobenius norm of each matrix.
   *
   * @signature (): Expr<RealOf<FloatOf<ScalarOf<T>>>, N, S>
   * @throws DTypeError for scalar elements.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * array([vec(3, 4)]).norm().toArray(); // => [5]
   * ```
   * @category Vectors and matrices
   */
  norm<D extends Float, N extends Rank, S extends Dims<N>, Self = never, Extra = []>(
    this: Expr<TinyVector<D> | TinyMatrix<D>, N, S> | Seen<Self>,
    ...gate: IfFitting<[Self], [Expr<TinyVector<D> | TinyMatrix<D>, N, S>], Extra>
  ): Expr<D, N, S>;
  norm<D extends DType, N extends Rank, S extends Dims<N>>(
    this:
      | Expr<TinyVector<D> | TinyMatrix<D>, N, S>
      | Hint<'norm is for elements that are vectors: use Math.sqrt(x.square().sum())'>,
  ): Expr<RealOf<FloatOf<D>>, N, S>;
}

/** The message unless both lengths can be 3. */
export type CrossLengths<L extends number, M extends number> = [3, 3] extends [L, M]
  ? true
  : `a cross product needs vectors of length 3, not ${3 extends L ? M : L}`;

/** What the compiler knows about an expression. */
export interface Described<out T extends Elem, out N extends Rank, out S extends Dims<N>> {
  /** The element type: a dtype, or a zero vector or matrix as `vectorOf` and `matrixOf` give it. @category Describe */
  readonly dtype: T;
  /** The number of axes. @category Describe */
  readonly rank: N;
  /** The length of each axis. Reading it from a selection counts the selected elements. @category Describe */
  readonly shape: readonly [...S];
  /** The shape as a vector. @category Describe */
  readonly extents: TinyVector<'f64', N, S>;
  /** The number of elements. @category Describe */
  readonly size: number;
  /**
   * Walks the first axis: elements at rank 1, views above it. An expression is evaluated first.
   *
   * @signature (): IterableIterator<Value<T> | NdArray<T, Dec<N>>>
   * @throws ShapeError at rank 0.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const [top] = array([[1, 2], [3, 4]]);
   * [...top]; // => [1, 2]
   * ```
   * @category Read
   */
  [Symbol.iterator](): NoInfer<IterableIterator<Rows<T, S>[N]>>;
}

/**
 * A lazy computation with element type `T`, rank `N` and shape `S`. It holds its arrays by reference and reads them
 * when it runs: in `eval`, `assign` or a reduction over the whole array. An `NdArray` has all of its methods too.
 *
 * - **Elementwise methods** are lazy and broadcast their operands. The dtypes are promoted as in NumPy, with a number
 * as a weak float and a bigint as a weak integer. Integer arithmetic wraps. Vectors and matrices are taken component by
 * component.
 * - **Views** of an array share its memory and write through. Those of an expression stay lazy.
 * - **Reductions** with no argument run now and give a JavaScript value. With an axis, or `{ axes, keepDims }`, they
 * are lazy; `{}` is all axes.
 *
 * The compiler works out the exact dtype and shape of each result, also where a signature here shows a bare `Expr`.
 *
 * @example
 * ```ts
 * import { array, type Expr } from 'ndfuse';
 * const x = array([[1, 2], [3, 4]], 'f32');
 * const centred: Expr<'f32', 2, [2, 2]> = x.sub(x.mean(0)); // nothing has run
 * centred.square().sum(); // => 4
 * ```
 * @category Arrays and expressions
 */
export interface Expr<out T extends Elem = Elem, out N extends Rank = Rank, out S extends Dims<N> = Dims<N>>
  extends Described<T, N, S>, ElementwiseOps, ReductionOps, ReadOps, FieldOps, ViewOps<'expr'> {}

/** The exchange format of scijs ndarray and zarrita. Strides and offset count entries of `data`. @category Exchange */
export interface Strided<Data> {
  /** The memory. */
  readonly data: Data;
  /** The length of each axis. */
  readonly shape: readonly number[];
  /** The step along each axis. */
  readonly stride: readonly number[];
  /** Where the first element lies: 0 by default. */
  readonly offset?: number;
}

/** What only arrays can do. */
export interface ArrayOps {
  /** Whether the elements lie side by side in row-major order. @category Describe */
  readonly isContiguous: boolean;
  /** False for views that repeat elements, and for a `reshape` that had to copy. @category Describe */
  readonly isWritable: boolean;
  /** The step in memory along each axis, in scalars. @category Describe */
  readonly strides: readonly number[];

  /**
   * Stores one element. For an integer dtype a number must be whole and in range.
   *
   * @signature (...indexAndValue: [...Dims<N>, Input<T>]): void
   * @signature (index: Position<N>, value: Input<T>): void
   * @throws IndexError as `get` does; DTypeError if the dtype cannot hold the value; ReadOnlyError unless `isWritable`.
   * @example
   * ```ts
   * import { vec, zeros } from 'ndfuse';
   * const x = zeros([2, 2], 'u8');
   * x.set(0, 1, 7);
   * x.set(vec(1, 0), 9);
   * x.toArray(); // => [[0, 7], [9, 0]]
   * ```
   * @category Write
   */
  set<T extends Elem, N extends Rank>(this: NdArray<T, N>, ...indexAndValue: [...Dims<N>, NoInfer<Input<T>>]): void;
  set<T extends Elem, N extends Rank, const Index = never, Extra = []>(
    this: NdArray<T, N>,
    index: NoInfer<Position<N>> | Seen<Index>,
    value: NoInfer<Input<T>>,
    ...gate: IfFitting<[Index], [Position<N>], Extra>
  ): void;
  set<T extends Elem, N extends Rank, const I extends [unknown, ...unknown[]]>(
    this: NdArray<T, N>,
    ...indexAndValue: WrongCount<I, I extends [...infer Index, unknown] ? Index : [], N>
  ): never;

  /**
   * Runs an expression into this array, as if the right side were read in full first, and returns the array. The value
   * is broadcast. A float needs a `cast` to go into an integer array. If it fails or is aborted, nothing is written.
   *
   * @signature (value: Operand, progress?: Progress): NdArray<T, N, S>
   * @throws ShapeError if the value cannot be broadcast to this shape; DTypeError if it needs a `cast`; ReadOnlyError
   * unless `isWritable`; AbortError if `signal` is aborted.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([1, 2, 3]);
   * x.slice('1:').assign(x.slice(':-1').mul(10));
   * x.toArray(); // => [1, 10, 20]
   * ```
   * @category Write
   */
  assign<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, const GivenValue = never, Extra = []>(
    this: NdArray<T, N, S> | Seen<Self>,
    value: NoInfer<Expr<T, N, S> | Expr<T, 0>> | bigint | 0 | 1 | Seen<GivenValue>,
    progress?: Progress,
    ...gate: IfFitting<[Self, GivenValue], [NdArray<T, N, S>, (Expr<T, N, S> | Expr<T, 0>) | bigint | 0 | 1], Extra>
  ): NdArray<T, N, S>;
  assign<T extends Inexact, N extends Rank, S extends Dims<N>, Self = never, const GivenValue = never, Extra = []>(
    this: NdArray<T, N, S> | Seen<Self>,
    value: number | Seen<GivenValue>,
    progress?: Progress,
    ...gate: IfFitting<[Self, GivenValue], [NdArray<T, N, S>, number], Extra>
  ): NdArray<T, N, S>;
  assign<T extends Inexact, N extends Rank, S extends Dims<N>, Self = never, const GivenValue = never, Extra = []>(
    this: NdArray<T, N, S> | Seen<Self>,
    value: number | NoInfer<Expr<Real, N, S>> | Seen<GivenValue>,
    progress?: Progress,
    ...gate: IfFitting<[Self, GivenValue], [NdArray<T, N, S>, number | Expr<Real, N, S>], Extra>
  ): NdArray<T, N, S>;
  assign<T extends Elem, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>, Extra = []>(
    this: NdArray<T, N, S>,
    value: Ok<BroadcastTo<R, S>, Expr<NoInfer<T>, M, R>>,
    progress?: Progress,
    ...gate: IfGeneric<T, Extra>
  ): NdArray<T, N, S>;
  assign<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const O extends Operand | List,
    Self = never,
    Now = unknown,
  >(
    this: WithSelf<NdArray<T, N, Joint<N, S, Self, Now>>, Self, Now>,
    value: Ok<CanStore<T, Joint<N, S, Self, Now>, O>, O>,
    progress?: Progress,
  ): NdArray<T, N, Joint<N, S, Self, Now>>;

  /**
   * As `assign`, run as `evalAsync` is. With a `signal` it computes into a temporary array, so that an abort leaves
   * this one as it was. Without one, a `WorkerError` can leave it partly written.
   *
   * @signature (value: Operand, progress?: Progress): Promise<NdArray<T, N, S>>
   * @throws It rejects with the errors of `assign`, and with WorkerError if a thread dies.
   * @example
   * ```ts
   * import { array, zeros } from 'ndfuse';
   * const x = zeros([2]);
   * await x.assignAsync(array([4, 9]).sqrt());
   * x.toArray(); // => [2, 3]
   * ```
   * @category Write
   */
  assignAsync<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, const GivenValue = never, Extra = []>(
    this: NdArray<T, N, S> | Seen<Self>,
    value: NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<GivenValue>,
    progress?: Progress,
    ...gate: IfFitting<[Self, GivenValue], [NdArray<T, N, S>, Expr<T, N, S> | Expr<T, 0>], Extra>
  ): Promise<NdArray<T, N, S>>;
  assignAsync<T extends Elem, N extends Rank, S extends Dims<N>, const O extends Operand | List>(
    this: NdArray<T, N, S>,
    value: Ok<CanStore<T, S, O>, O>,
    progress?: Progress,
  ): Promise<NdArray<T, N, S>>;

  /**
   * The memory and layout of this array, shared, as scijs ndarray and zarrita take it. Complex numbers and components
   * add last axes. `fromStrided` goes the other way.
   *
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * const { shape, stride } = zeros([2, 3]).transpose().toStrided();
   * [shape, stride]; // => [[3, 2], [1, 3]]
   * ```
   * @category Read
   */
  toStrided<T extends Elem>(
    this: NdArray<T>,
  ): { data: TypedArrayOf<T>; shape: number[]; stride: number[]; offset: number };
}

/**
 * Elements in memory: a strided view of a typed array, with element type `T`, rank `N` and shape `S`. Write as much as
 * you know: `NdArray<'f32', 3>` has unknown extents.
 *
 * It has every property and method of {@link Expr}, and can stand wherever one is taken. Its views, such as `slice` and
 * `transpose`, are arrays that share its memory. Nothing needs to be freed.
 *
 * @example
 * ```ts
 * import { zeros, type NdArray } from 'ndfuse';
 * const x: NdArray<'u8', 2> = zeros([2, 3], 'u8');
 * x.slice(0).assign(7);
 * x.sum(); // => 21
 * ```
 * @category Arrays and expressions
 */
export interface NdArray<out T extends Elem = Elem, out N extends Rank = Rank, out S extends Dims<N> = Dims<N>>
  extends Described<T, N, S>, ElementwiseOps, ReductionOps, ReadOps, FieldOps, ViewOps<'array'>, ArrayOps {
  /** @hidden Never there: the compiler names it first when an expression is given for an array. */
  readonly 'an expression is not an array: call eval()': undefined;
}

/** The extent along an axis, if it has a name. */
type NameAt<S extends number[], A extends number> = IfNamed<S[A]>;

interface Rows<out T extends Elem, out S extends number[]> {
  [n: number]: Value<T> | NdArray<T>;
  0: never;
  1: Value<T>;
  2: NdArray<T, 1, [NameAt<S, 1>]>;
  3: NdArray<T, 2, [NameAt<S, 1>, NameAt<S, 2>]>;
  4: NdArray<T, 3, [NameAt<S, 1>, NameAt<S, 2>, NameAt<S, 3>]>;
  5: NdArray<T, 4, [NameAt<S, 1>, NameAt<S, 2>, NameAt<S, 3>, NameAt<S, 4>]>;
  6: NdArray<T, 5, [NameAt<S, 1>, NameAt<S, 2>, NameAt<S, 3>, NameAt<S, 4>, NameAt<S, 5>]>;
}

export {};
