import type { Cropped } from './arranging.js';
import type { HasName } from './extents.js';
import type { OnlyIf } from './gates.js';
import type { AnyOf, Joint } from './unions.js';
import type { Complex, DType, Elem, ElemOf, Real, RealOf } from './dtypes.js';
import type { Expr, NdArray } from './expr.js';
import type {
  BroadcastTo,
  CheckedAxis,
  Dec,
  Dims,
  DropAxis,
  ExtentAt,
  Flattened,
  Inc,
  InsertAxis,
  OfRank,
  Ok,
  Position,
  Rank,
  Reshape,
  Reverse,
  SetAxis,
  Transpose,
} from './shapes.js';
import type { Ranged, Slice, SliceExtent, SliceSpec } from './slice.js';
import type { CheckedIndex, Extents, TinyMatrix, TinyVector } from './tiny.js';

type ViewKind = 'expr' | 'array';

type View<K extends ViewKind, T extends Elem, N extends Rank, S> = {
  expr: Expr<T, N, OfRank<S, N>>;
  array: NdArray<T, N, OfRank<S, N>>;
}[K];
type Same<K extends ViewKind, T extends Elem, N extends Rank, S extends Dims<N>> = {
  expr: Expr<T, N, S>;
  array: NdArray<T, N, S>;
}[K];
type ShapedView<K extends ViewKind, T extends Elem, S> = S extends unknown[] ? View<K, T, S['length'], S> : never;

type CheckedSpecs<Result, Specs> = [Result] extends [string] ? { [I in keyof Specs]: Result } : Specs;

/** Other ways to look at the same elements. */
export interface ViewOps<K extends ViewKind> {
  /**
   * NumPy's slicing: a number picks an index and drops the axis, `'start:stop:step'` keeps a range, `null` adds an
   * axis, and `'...'` stands for the axes not named. Negative numbers count from the end.
   *
   * @signature (...specs: SliceSpec[]): Expr<T>
   * @throws IndexError for an index out of range, too many of them, or a malformed range. The bounds of a range are
   * clamped.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.slice(1).toArray(); // => [4, 5, 6]
   * x.slice(':', '::-2').toArray(); // => [[3, 1], [6, 4]]
   * x.slice('...', null).shape; // => [2, 3, 1]
   * x.slice(0, '1:').assign(0); // writes to x
   * x.sum(); // => 16
   * ```
   * @category Views
   */
  slice<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const Specs extends readonly SliceSpec[],
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    ...specs:
      | Extract<CheckedSpecs<Slice<Joint<N, S, Self, Now>, Specs>, Specs>, readonly unknown[]>
      | ([Specs] extends [never] ? Specs : never)
  ): ShapedView<K, T, Slice<Joint<N, S, Self, Now>, Specs>>;

  /**
   * One index along one axis, which goes. Unlike `slice`, it compiles for a generic rank.
   *
   * @signature (axis: Axis<N>, index: number): Expr<T, Dec<N>>
   * @throws AxisError for an axis out of range; IndexError for an index out of range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.pick(1, -1).toArray(); // => [3, 6]
   * ```
   * @category Views
   */
  pick<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    axis: CheckedAxis<A, N>,
    index: number,
  ): View<K, T, Dec<N>, DropAxis<Joint<N, S, Self, Now>, A>>;

  /**
   * A range such as `'1:-1'` along one axis.
   *
   * @signature (axis: Axis<N>, range: string): Expr<T, N>
   * @throws AxisError for an axis out of range; IndexError for a malformed range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.sliceAlong(1, '1:').toArray(); // => [[2, 3], [5, 6]]
   * ```
   * @category Views
   */
  sliceAlong<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    R extends string,
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    axis: CheckedAxis<A, N>,
    range: Ok<SliceExtent<number, R>, R>,
  ): View<K, T, N, SetAxis<Joint<N, S, Self, Now>, A, Ranged<ExtentAt<Joint<N, S, Self, Now>, A>, R>>>;

  /**
   * The box from `start` up to, but not including, `stop`, in steps of `step`. It must lie inside.
   *
   * @signature (start: Position<N>, stop: Position<N>, step?: Position<N>): Expr<T, N>
   * @throws IndexError if the box does not lie inside; ShapeError unless each argument has an entry for each axis;
   * ArgumentError for a step below 1.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.crop([0, 1], [1, 3]).toArray(); // => [[2, 3]]
   * ```
   * @category Views
   */
  crop<
    T extends Elem,
    N extends Rank,
    const Start extends readonly number[] = number[],
    Stop extends number[] = number[],
    Extra = [],
  >(
    this: Expr<T, N>,
    start: Start,
    stop: readonly [...Stop],
    ...gate: OnlyIf<[HasName<Stop>, Start['length'], Stop['length']] extends [true, N, N] ? true : false, Extra>
  ): View<K, T, N, Cropped<Start, Stop>>;
  crop<T extends Elem, N extends Rank>(
    this: Expr<T, N>,
    start: NoInfer<Position<N>>,
    stop: NoInfer<Position<N>>,
    step?: NoInfer<Position<N>>,
  ): Same<K, T, N, Dims<N>>;

  /**
   * Reverses the axes, or puts them in the given order.
   *
   * @signature (axes?: Position<N>): Expr<T, N>
   * @throws ShapeError unless all axes are listed; AxisError for an axis that is out of range or repeated.
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * zeros([2, 3, 4]).transpose().shape; // => [4, 3, 2]
   * zeros([2, 3, 4]).transpose([2, 0, 1]).shape; // => [4, 2, 3]
   * ```
   * @category Views
   */
  transpose<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): View<K, T, N, Reverse<Joint<N, S, Self, Now>>>;
  transpose<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const Axes extends number[],
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    axes: Ok<Transpose<Joint<N, S, Self, Now>, Axes>, Extents<Axes>>,
  ): View<K, T, N, Transpose<Joint<N, S, Self, Now>, Axes>>;

  /**
   * Exchanges two axes.
   *
   * @signature (first: Axis<N>, second: Axis<N>): Expr<T, N>
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * zeros([2, 3, 4]).swapAxes(0, 1).shape; // => [3, 2, 4]
   * ```
   * @category Views
   */
  swapAxes<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    B extends number,
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    first: CheckedAxis<A, N>,
    second: CheckedAxis<B, N>,
  ): View<
    K,
    T,
    N,
    SetAxis<
      SetAxis<Joint<N, S, Self, Now>, A, ExtentAt<Joint<N, S, Self, Now>, B>>,
      B,
      ExtentAt<Joint<N, S, Self, Now>, A>
    >
  >;

  /**
   * Reverses the order along an axis, or along all.
   *
   * @signature (axis?: Axis<N>): Expr<T, N, S>
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.flip(1).toArray(); // => [[3, 2, 1], [6, 5, 4]]
   * ```
   * @category Views
   */
  flip<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    axis?: CheckedAxis<A, N>,
  ): Same<K, T, N, Joint<N, S, Self, Now>>;

  /**
   * The same elements in row-major order, in another shape; one extent may be -1. Where an array's strides do not allow
   * a view, the result is a read-only copy.
   *
   * @signature (shape: Extents): Expr<T>
   * @throws ShapeError if the number of elements differs.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.reshape([-1, 2]).toArray(); // => [[1, 2], [3, 4], [5, 6]]
   * x.transpose().reshape([6]).isWritable; // => false
   * ```
   * @category Views
   */
  reshape<T extends Elem, N extends Rank, S extends Dims<N>, const To extends number[], Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    shape: Ok<Reshape<Joint<N, S, Self, Now>, To>, Extents<To>>,
  ): ShapedView<K, T, Reshape<Joint<N, S, Self, Now>, To>>;

  /**
   * `reshape` to rank 1.
   *
   * @signature (): Expr<T, 1>
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const x = array([[1, 2, 3], [4, 5, 6]]);
   * x.flatten().toArray(); // => [1, 2, 3, 4, 5, 6]
   * ```
   * @category Views
   */
  flatten<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): View<K, T, 1, Flattened<Joint<N, S, Self, Now>>>;

  /**
   * Adds an axis of length 1, which is `axis` of the result.
   *
   * @signature (axis: Axis<Inc<N>>): Expr<T, Inc<N>>
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * const v = array([1, 2]);
   * v.expandDims(1).mul(v).toArray(); // => [[1, 2], [2, 4]]
   * ```
   * @category Views
   */
  expandDims<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
    axis: CheckedAxis<A, Inc<N>>,
  ): View<K, T, Inc<N>, InsertAxis<Joint<N, S, Self, Now>, A, 1>>;

  /**
   * Repeats the elements to fill `shape`. The view of an array is read-only where it repeats.
   *
   * @signature (shape: Extents): Expr<T>
   * @throws ShapeError if the shape cannot be broadcast to `shape`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 2]).broadcastTo([2, 2]).toArray(); // => [[1, 2], [1, 2]]
   * ```
   * @category Views
   */
  broadcastTo<
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    const To extends number[],
    Self = never,
    Now = unknown,
  >(
    this: AnyOf<T, N, S, Self, Now>,
    shape: Ok<BroadcastTo<Joint<N, S, Self, Now>, To>, Extents<To>>,
  ): ShapedView<K, T, To>;

  /**
   * One component of each vector or matrix, as a view.
   *
   * @signature (index: number): Expr<ScalarOf<T>, N, S>
   * @signature (row: number, column: number): Expr<ScalarOf<T>, N, S>
   * @throws IndexError for an index out of range; DTypeError for scalar elements.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * array([vec(1, 2), vec(3, 4)]).component(1).toArray(); // => [2, 4]
   * ```
   * @category Vectors and matrices
   */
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

  /**
   * The real parts, as a view.
   *
   * @signature (): Expr<RealOf<T>, N, S>
   * @example
   * ```ts
   * import { array, complex } from 'ndfuse';
   * array([complex(1, 2)]).real().toArray(); // => [1]
   * ```
   * @category Complex numbers
   */
  real<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Same<K, T, N, S>;
  real<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
    this: AnyOf<T, N, S, Self, Now>,
  ): Same<K, RealOf<T>, N, Joint<N, S, Self, Now>>;

  /**
   * The imaginary parts, as a view.
   *
   * @signature (): Expr<RealOf<T>, N, S>
   * @throws DTypeError unless the elements are complex.
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * const z = zeros([1], 'c64');
   * z.imag().assign(2);
   * z.get(0); // => { re: 0, im: 2 }
   * ```
   * @category Complex numbers
   */
  imag<T extends ElemOf<Complex>, N extends Rank, S extends Dims<N>>(this: Expr<T, N, S>): Same<K, RealOf<T>, N, S>;

  /**
   * Turns the components of vectors or matrices into last axes, as a view.
   *
   * @signature (): Expr<ScalarOf<T>>
   * @throws DTypeError for scalar elements.
   * @example
   * ```ts
   * import { array, vec } from 'ndfuse';
   * array([vec(1, 2), vec(3, 4)]).unpack().toArray(); // => [[1, 2], [3, 4]]
   * ```
   * @category Vectors and matrices
   */
  unpack<D extends DType, L extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyVector<D, L>, N, S>,
  ): View<K, D, Inc<N>, InsertAxis<S, -1, L>>;
  unpack<D extends DType, R extends number, C extends number, N extends Rank, S extends Dims<N>>(
    this: Expr<TinyMatrix<D, R, C>, N, S>,
  ): View<K, D, Inc<Inc<N>>, InsertAxis<InsertAxis<S, -1, R>, -1, C>>;

  /**
   * Turns the last axis into vector elements, as a view. Giving its `length` checks it, and makes it known to the
   * compiler.
   *
   * @signature (length?: number): Expr<TinyVector<T>, Dec<N>>
   * @throws ShapeError if there is no last axis, or it is empty or not `length` long; DTypeError unless the elements
   * are scalars; LimitError beyond `limits.components`.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([[3, 4], [5, 12]]).pack().norm().toArray(); // => [5, 13]
   * ```
   * @category Vectors and matrices
   */
  pack<D extends DType, N extends Rank, S extends Dims<N>>(
    this: Expr<D, N, S>,
  ): View<K, TinyVector<D, ExtentAt<S, -1>>, Dec<N>, DropAxis<S, -1>>;
  pack<D extends DType, N extends Rank, S extends Dims<N>, L extends number>(
    this: Expr<D, N, S>,
    length: L,
  ): View<K, TinyVector<D, L>, Dec<N>, DropAxis<S, -1>>;
}

export {};
