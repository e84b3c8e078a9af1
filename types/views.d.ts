import type { Size } from './arithmetic.js';
import type { Complex, DType, Elem, ElemOf, Real, RealOf } from './dtypes.js';
import type { Expr, NdArray } from './expr.js';
import type {
  BroadcastTo,
  CheckedAxis,
  Dec,
  Dims,
  DropAxis,
  ExtentAt,
  Inc,
  InsertAxis,
  Ok,
  Position,
  Rank,
  Reshape,
  Reverse,
  SetAxis,
  Transpose,
} from './shapes.js';
import type { Slice, SliceExtent, SliceSpec } from './slice.js';
import type { CheckedIndex, Extents, TinyMatrix, TinyVector } from './tiny.js';

type ViewKind = 'expr' | 'array';

type View<K extends ViewKind, T extends Elem, N extends Rank, S> = {
  expr: Expr<T, N, Extract<S, Dims<N>>>;
  array: NdArray<T, N, Extract<S, Dims<N>>>;
}[K];
type Same<K extends ViewKind, T extends Elem, N extends Rank, S extends Dims<N>> = {
  expr: Expr<T, N, S>;
  array: NdArray<T, N, S>;
}[K];
type ShapedView<K extends ViewKind, T extends Elem, S> = S extends number[] ? View<K, T, S['length'], S> : never;

type CheckedSpecs<Result, Specs> = [Result] extends [string] ? { [I in keyof Specs]: Result } : Specs;

/**
 * Other ways to look at the same elements. On an array they share its memory and write through; on an expression
 * they stay lazy.
 *
 * @category Expressions
 */
export interface ViewOps<K extends ViewKind> {
  /**
   * NumPy's slicing: a number picks an index and drops the axis, `'start:stop:step'` keeps a range, `null` adds an
   * axis, and `'...'` stands for the axes not named. Negative numbers count from the end.
   */
  slice<T extends Elem, N extends Rank, S extends Dims<N>, const Specs extends readonly SliceSpec[]>(
    this: Expr<T, N, S>,
    ...specs:
      Extract<CheckedSpecs<Slice<S, Specs>, Specs>, readonly unknown[]> | ([Specs] extends [never] ? Specs : never)
  ): ShapedView<K, T, Slice<S, Specs>>;

  /** One index along one axis, which goes. Unlike `slice`, it compiles for a generic rank. */
  pick<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
    index: number,
  ): View<K, T, Dec<N>, DropAxis<S, A>>;

  /** A range such as `'1:-1'` along one axis. */
  sliceAlong<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, R extends string>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
    range: Ok<SliceExtent<number, R>, R>,
  ): View<K, T, N, SetAxis<S, A, number>>;

  /** The box from `start` up to, but not including, `stop`, in steps of `step`. It must lie inside. */
  crop<T extends Elem, N extends Rank>(
    this: Expr<T, N>,
    start: NoInfer<Position<N>>,
    stop: NoInfer<Position<N>>,
    step?: NoInfer<Position<N>>,
  ): Same<K, T, N, Dims<N>>;

  /** Reverses the axes, or puts them in the given order. */
  transpose<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): View<K, T, N, Reverse<S>>;
  transpose<T extends Elem, N extends Rank, S extends Dims<N>, const Axes extends number[]>(
    this: Expr<T, N, S>,
    axes: Ok<Transpose<S, Axes>, Extents<Axes>>,
  ): View<K, T, N, Transpose<S, Axes>>;

  /** Exchanges two axes. */
  swapAxes<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, B extends number>(
    this: Expr<T, N, S>,
    first: CheckedAxis<A, N>,
    second: CheckedAxis<B, N>,
  ): View<K, T, N, SetAxis<SetAxis<S, A, ExtentAt<S, B>>, B, ExtentAt<S, A>>>;

  /** Reverses the order along an axis, or along all. */
  flip<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis?: CheckedAxis<A, N>,
  ): Same<K, T, N, S>;

  /**
   * The same elements in row-major order, in another shape; one extent may be -1. Where an array's strides do not allow
   * a view, the result is a read-only copy.
   */
  reshape<T extends Elem, N extends Rank, S extends Dims<N>, const To extends number[]>(
    this: Expr<T, N, S>,
    shape: Ok<Reshape<S, To>, Extents<To>>,
  ): ShapedView<K, T, Reshape<S, To>>;

  /** `reshape` to rank 1. */
  flatten<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): View<K, T, 1, [Size<S>]>;

  /** Adds an axis of length 1, which is `axis` of the result. */
  expandDims<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
    this: Expr<T, N, S>,
    axis: CheckedAxis<A, Inc<N>>,
  ): View<K, T, Inc<N>, InsertAxis<S, A, 1>>;

  /** Repeats the elements to fill `shape`. The view of an array is read-only where it repeats. */
  broadcastTo<T extends Elem, N extends Rank, S extends Dims<N>, const To extends number[]>(
    this: Expr<T, N, S>,
    shape: Ok<BroadcastTo<S, To>, Extents<To>>,
  ): ShapedView<K, T, To>;

  /** One component of each vector or matrix. */
  component<D extends DType, L extends number, N extends Rank, S extends Dims<N>, I extends number>(
    this: Expr<TinyVector<D, L>, N, S>,
    index: CheckedIndex<I, L>,
  ): Same<K, D, N, S>;
  component<
    D extends DType,
    R extends number,
    C extends number,
    N extends Rank,
    S extends Dims<N>,
    I extends number,
    J extends number,
  >(
    this: Expr<TinyMatrix<D, R, C>, N, S>,
    row: CheckedIndex<I, R>,
    column: CheckedIndex<J, C>,
  ): Same<K, D, N, S>;

  /** The real parts. */
  real<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Same<K, T, N, S>;
  real<T extends Elem, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Same<K, RealOf<T>, N, S>;

  /** The imaginary parts. */
  imag<T extends ElemOf<Complex>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Same<K, RealOf<T>, N, S>;

  /** Turns the components of vectors or matrices into last axes. */
  unpack<D extends DType, L extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D, L>, N, S>,
  ): View<K, D, Inc<N>, InsertAxis<S, -1, L>>;
  unpack<D extends DType, R extends number, C extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyMatrix<D, R, C>, N, S>,
  ): View<K, D, Inc<Inc<N>>, InsertAxis<InsertAxis<S, -1, R>, -1, C>>;

  /** Turns the last axis into vector elements. Giving its `length` checks it, and makes it known to the compiler. */
  pack<D extends DType, N extends Rank, S extends Dims<N>>(
    this: Expr<D, N, S>,
  ): View<K, TinyVector<D, ExtentAt<S, -1>>, Dec<N>, DropAxis<S, -1>>;
  pack<D extends DType, N extends Rank, S extends Dims<N>, L extends number>(
    this: Expr<D, N, S>,
    length: L,
  ): View<K, TinyVector<D, L>, Dec<N>, DropAxis<S, -1>>;
}

export {};
