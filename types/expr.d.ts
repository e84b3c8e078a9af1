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
  TypedArrayOf,
  Value,
} from './dtypes.js';
import type { ElementwiseOps } from './elementwise.js';
import type { CanStore, Operand } from './operands.js';
import type { ReductionOps } from './reductions.js';
import type { BroadcastTo, Dims, Ok, Position, Rank } from './shapes.js';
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

/** A last overload's arguments, each replaced by the message that there are too many or too few. @category Checks */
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

/** Evaluating, reading and selecting. @category Expressions */
export interface ReadOps {
  /** Runs the expression into a new row-major array. */
  eval<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>, progress?: Progress): NdArray<T, N, S>;

  /**
   * As `eval`, spread over the threads that `configure` allows, and letting timers and events through. The result does
   * not depend on the number of threads. Leave the operands alone until it settles. For a reduction over the whole
   * array, use the lazy form: `(await x.sum({}).evalAsync()).get()`.
   */
  evalAsync<T extends Elem, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    progress?: Progress,
  ): Promise<NdArray<T, N, S>>;

  /** One element. Negative indices count from the end. On an expression it runs each time. */
  get<T extends Elem, N extends Rank>(this: Expr<T, N>, ...index: NoInfer<Dims<N>>): Value<T>;
  get<T extends Elem, N extends Rank>(this: Expr<T, N>, index: NoInfer<Position<N>>): Value<T>;
  get<T extends Elem, N extends Rank, I extends [unknown, ...unknown[]]>(
    this: Expr<T, N>,
    ...index: WrongCount<I, I, N>
  ): never;

  /** The elements as nested JavaScript arrays. */
  toArray<T extends Elem, N extends Rank>(this: Expr<T, N>): Nested<Value<T>, N>;

  /** The elements in row-major order. It shares memory exactly when this is an array and `isContiguous`. */
  toTypedArray<T extends Elem>(this: Expr<T>): TypedArrayOf<T>;

  /** The elements in row-major order, one at a time. */
  values<T extends Elem>(this: Expr<T>): IterableIterator<Value<T>>;

  /** Each index with its element, in row-major order. */
  entries<T extends Elem, N extends Rank>(this: Expr<T, N>): IterableIterator<[TinyVector<'f64', N>, Value<T>]>;

  /**
   * The elements where a mask holds, in row-major order. It is lazy: elementwise operations and reductions fuse with
   * it and make no array. A callback is given this expression, once, and builds the mask.
   */
  filter<T extends Elem, N extends Rank, S extends Dims<N>>(
    this: Expr<T, N, S>,
    mask: NoInfer<Expr<'bool', N, S> | ((values: Expr<T, N, S>) => Expr<'bool'>)>,
  ): Expr<T, 1>;
  filter<T extends Elem, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
    this: Expr<T, N, S>,
    mask: Ok<BroadcastTo<R, S>, Expr<'bool', M, R>>,
  ): Expr<T, 1>;

  /** The type, the shape and, of an array, the values, with the middle of long axes left out. */
  toString(): string;
}

/** Products and lengths of vector and matrix elements. @category Expressions */
export interface FieldOps {
  /** The sum of the products of the components. */
  dot<D extends DType, L extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D, L>, N, S>,
    other: NoInfer<Expr<TinyVector<D, L>, N, S> | TinyVector<D, L>>,
  ): Expr<D, N, S>;
  dot<D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    this: Expr<TinyVector<D, L>, N, S>,
    other: Ok<SameLength<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): Expr<Promote<D, U>, N, S>;

  /** The cross product of vectors of length 3. */
  cross<D extends DType, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D, 3>, N, S>,
    other: NoInfer<Expr<TinyVector<D, 3>, N, S> | TinyVector<D, 3>>,
  ): Expr<TinyVector<D, 3>, N, S>;
  cross<D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    this: Expr<TinyVector<D, L>, N, S>,
    other: Ok<CrossLengths<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): Expr<TinyVector<Promote<D, U>, 3>, N, S>;

  /** The Euclidean length of each vector, or the Frobenius norm of each matrix. */
  norm<D extends Float, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D> | TinyMatrix<D>, N, S>,
  ): Expr<D, N, S>;
  norm<D extends DType, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D> | TinyMatrix<D>, N, S>,
  ): Expr<RealOf<FloatOf<D>>, N, S>;
}

/** The message unless both lengths can be 3. @category Checks */
export type CrossLengths<L extends number, M extends number> = [3, 3] extends [L, M]
  ? true
  : `a cross product needs vectors of length 3, not ${3 extends L ? M : L}`;

/** What the compiler knows about an expression. @category Expressions */
export interface Described<out T extends Elem, out N extends Rank, out S extends Dims<N>> {
  /** The element type: a dtype, or a zero vector or matrix as `vectorOf` and `matrixOf` give it. */
  readonly dtype: T;
  /** The number of axes. */
  readonly rank: N;
  /** The length of each axis. Reading it from a selection counts the selected elements. */
  readonly shape: readonly [...S];
  /** The shape as a vector. */
  readonly extents: TinyVector<'f64', N, S>;
  /** The number of elements. */
  readonly size: number;
}

/**
 * A lazy computation with element type `T`, rank `N` and shape `S`. It holds its arrays by reference and reads them
 * when it runs: in `eval`, `assign` or a reduction over the whole array.
 *
 * @category Expressions
 */
export interface Expr<out T extends Elem = Elem, out N extends Rank = Rank, out S extends Dims<N> = Dims<N>>
  extends Described<T, N, S>, ElementwiseOps, ReductionOps, ReadOps, FieldOps, ViewOps<'expr'> {}

/** The exchange format of scijs ndarray and zarrita. Strides and offset count entries of `data`. @category Arrays */
export interface Strided<Data> {
  readonly data: Data;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset?: number;
}

/** What only arrays can do. @category Arrays */
export interface ArrayOps {
  /** Whether the elements lie side by side in row-major order. */
  readonly isContiguous: boolean;
  /** False for views that repeat elements, and for a `reshape` that had to copy. */
  readonly isWritable: boolean;
  /** The step in memory along each axis, in scalars. */
  readonly strides: readonly number[];

  /** Stores one element. For an integer dtype a number must be whole and in range. */
  set<T extends Elem, N extends Rank>(this: NdArray<T, N>, ...indexAndValue: NoInfer<[...Dims<N>, Input<T>]>): void;
  set<T extends Elem, N extends Rank>(this: NdArray<T, N>, index: NoInfer<Position<N>>, value: NoInfer<Input<T>>): void;
  set<T extends Elem, N extends Rank, I extends [unknown, ...unknown[]]>(
    this: NdArray<T, N>,
    ...indexAndValue: WrongCount<I, I extends [...infer Index, unknown] ? Index : [], N>
  ): never;

  /**
   * Runs an expression into this array, as if the right side were read in full first, and returns the array. The value
   * is broadcast. A float needs a `cast` to go into an integer array. If it fails or is aborted, nothing is written.
   */
  assign<T extends Elem, N extends Rank, S extends Dims<N>>(
    this: NdArray<T, N, S>,
    value: NoInfer<Expr<T, N, S> | Expr<T, 0>> | bigint | 0 | 1,
    progress?: Progress,
  ): NdArray<T, N, S>;
  assign<T extends Inexact, N extends Rank, S extends Dims<N>>(
    this: NdArray<T, N, S>,
    value: number | NoInfer<Expr<Real, N, S>>,
    progress?: Progress,
  ): NdArray<T, N, S>;
  assign<T extends Elem, N extends Rank, S extends Dims<N>, O extends Operand>(
    this: NdArray<T, N, S>,
    value: Ok<CanStore<T, S, O>, O>,
    progress?: Progress,
  ): NdArray<T, N, S>;

  /**
   * As `assign`, run as `evalAsync` is. With a `signal` it computes into a temporary array, so that an abort leaves this
   * one as it was. Without one, a `WorkerError` can leave it partly written.
   */
  assignAsync<T extends Elem, N extends Rank, S extends Dims<N>>(
    this: NdArray<T, N, S>,
    value: NoInfer<Expr<T, N, S> | Expr<T, 0>>,
    progress?: Progress,
  ): Promise<NdArray<T, N, S>>;
  assignAsync<T extends Elem, N extends Rank, S extends Dims<N>, O extends Operand>(
    this: NdArray<T, N, S>,
    value: Ok<CanStore<T, S, O>, O>,
    progress?: Progress,
  ): Promise<NdArray<T, N, S>>;

  /** The memory and layout of this array, shared. Complex numbers and components add last axes. */
  toStrided<T extends Elem>(
    this: NdArray<T>,
  ): { data: TypedArrayOf<T>; shape: number[]; stride: number[]; offset: number };
}

/**
 * Elements in memory: a strided view of a typed array. It is an expression too.
 *
 * @category Arrays
 */
export interface NdArray<out T extends Elem = Elem, out N extends Rank = Rank, out S extends Dims<N> = Dims<N>>
  extends Described<T, N, S>, ElementwiseOps, ReductionOps, ReadOps, FieldOps, ViewOps<'array'>, ArrayOps {
  /** Walks the first axis: elements at rank 1, views above it. */
  [Symbol.iterator](): IterableIterator<Rows<T>[N]>;
}

interface Rows<T extends Elem> {
  [n: number]: Value<T> | NdArray<T>;
  0: never;
  1: Value<T>;
  2: NdArray<T, 1>;
  3: NdArray<T, 2>;
  4: NdArray<T, 3>;
  5: NdArray<T, 4>;
  6: NdArray<T, 5>;
}

export {};
