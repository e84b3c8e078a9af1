/* Other ways to look at the same elements. An array gives an array that writes through, and an expression stays lazy. */
import type { Flattened } from '../../types/shapes.js';
import type { Ranged, SliceExtent } from '../../types/slice.js';
import type {
  BroadcastTo,
  DropAxis,
  ExtentAt,
  InsertAxis,
  Ok,
  Reshape,
  Reverse,
  SetAxis,
  Slice,
  Transpose,
} from '../../types/index.js';
import type {
  Complex,
  Dec,
  Dims,
  Elem,
  ElemOf,
  Expr,
  Extents,
  Inc,
  OfRank,
  Position,
  Rank,
  Real,
  RealOf,
  SliceSpec,
} from '../array/index.js';
import type { HasAxis, KeptOr, Like, Unless } from './checks.js';
import { method, optional, unary } from './data-last.js';

/** A view of `X` with rank `N`. @category Signatures */
export type View<X, T extends Elem, N extends Rank, S> = Like<X, T, N, OfRank<S, N>>;
/** A view of `X` whose rank follows from its shape. @category Signatures */
export type ShapedView<X, T extends Elem, S> = S extends unknown[] ? View<X, T, S['length'], S> : never;

/**
 * NumPy's slicing, as in `Expr.slice`.
 *
 * @throws IndexError for an index out of range, or too many of them.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, slice } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), slice(':', -1)).toArray(); // => [3, 6]
 * ```
 * @category Views
 */
export const slice =
  method<
    <const Specs extends readonly SliceSpec[]>(
      ...specs: Specs
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & Unless<Slice<S, Specs>>,
    ) => ShapedView<X, T, Slice<S, Specs>>
  >('slice');

/**
 * One index along one axis, which goes.
 *
 * @throws AxisError for an axis out of range; IndexError for an index out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pick, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), pick(1, 0)).toArray(); // => [1, 4]
 * ```
 * @category Views
 */
export const pick =
  method<
    <A extends number>(
      axis: A,
      index: number,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => View<X, T, Dec<N>, DropAxis<S, A>>
  >('pick');

/**
 * A range such as `'1:-1'` along one axis.
 *
 * @throws AxisError for an axis out of range; IndexError for text that is no range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sliceAlong } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), sliceAlong(1, '1:')).toArray(); // => [[2, 3], [5, 6]]
 * ```
 * @category Views
 */
export const sliceAlong =
  method<
    <A extends number, R extends string>(
      axis: A,
      range: Ok<SliceExtent<number, R>, R>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => View<X, T, N, SetAxis<S, A, Ranged<ExtentAt<S, A>, R>>>
  >('sliceAlong');

/**
 * The box from `start` up to, but not including, `stop`.
 *
 * @signature (start: Position<N>, stop: Position<N>, step?: Position<N>): (x: Expr<T, N>) => Expr<T, N>
 * @throws IndexError unless the box lies inside.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { crop, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), crop([0, 1], [1, 3])).toArray(); // => [[2, 3]]
 * ```
 * @category Views
 */
export const crop =
  method<
    <T extends Elem, N extends Rank, X>(
      start: NoInfer<Position<N>>,
      stop: NoInfer<Position<N>>,
      step?: NoInfer<Position<N>>,
    ) => (x: X & Expr<T, N>) => Like<X, T, N, Dims<N>>
  >('crop');

/**
 * Reverses the axes, or puts them in the given order.
 *
 * @throws ShapeError for the wrong number of axes; AxisError for one that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, transpose } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), transpose()).toArray(); // => [[1, 4], [2, 5], [3, 6]]
 * ```
 * @category Views
 */
export const transpose = optional<{
  (): <T extends Elem, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => View<X, T, N, Reverse<S>>;
  <const Axes extends number[]>(
    axes: Extents<Axes>,
  ): <T extends Elem, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<T, N, S> & Unless<Transpose<S, Axes>>,
  ) => View<X, T, N, Transpose<S, Axes>>;
}>('transpose');

/**
 * Exchanges two axes.
 *
 * @throws AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, swapAxes } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), swapAxes(0, 1)).toArray(); // => [[1, 4], [2, 5], [3, 6]]
 * ```
 * @category Views
 */
export const swapAxes =
  method<
    <A extends number, B extends number>(
      first: A,
      second: B,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A> & HasAxis<N, B>,
    ) => View<X, T, N, SetAxis<SetAxis<S, A, ExtentAt<S, B>>, B, ExtentAt<S, A>>>
  >('swapAxes');

/**
 * Reverses the order along an axis, or along all.
 *
 * @signature (axis?: Axis<N>): (x: Expr<T, N>) => Expr<T, N>
 * @throws AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { flip, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), flip(1)).toArray(); // => [[3, 2, 1], [6, 5, 4]]
 * ```
 * @category Views
 */
export const flip =
  optional<
    <A extends number>(
      axis?: A,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => Like<X, T, N, S>
  >('flip');

/**
 * The same elements in another shape; one extent may be -1. If it cannot be a view, it is read-only.
 *
 * @throws ShapeError if the number of elements would change.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, reshape } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [4, 5, 6]]), reshape([3, -1])).toArray(); // => [[1, 2], [3, 4], [5, 6]]
 * ```
 * @category Views
 */
export const reshape =
  method<
    <const To extends number[]>(
      shape: Extents<To>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & Unless<Reshape<S, To>>,
    ) => ShapedView<X, T, Reshape<S, To>>
  >('reshape');

/**
 * `reshape` to rank 1.
 *
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { flatten, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), flatten).toArray(); // => [1, 2, 3, 4]
 * ```
 * @category Views
 */
export const flatten =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => View<X, T, 1, Flattened<S>>>(
    'flatten',
  );

/**
 * Adds an axis of length 1, which is `axis` of the result.
 *
 * @throws AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { expandDims, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), expandDims(1)).toArray(); // => [[1], [2]]
 * ```
 * @category Views
 */
export const expandDims =
  method<
    <A extends number>(
      axis: A,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<Inc<N>, A>,
    ) => View<X, T, Inc<N>, InsertAxis<S, A, 1>>
  >('expandDims');

/**
 * Repeats the elements to fill `shape`.
 *
 * @throws ShapeError if the array does not broadcast to `shape`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { broadcastTo, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), broadcastTo([2, 2])).toArray(); // => [[1, 2], [1, 2]]
 * ```
 * @category Views
 */
export const broadcastTo =
  method<
    <const To extends number[]>(
      shape: Extents<To>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & Unless<BroadcastTo<S, To>>,
    ) => ShapedView<X, T, To>
  >('broadcastTo');

/**
 * The real parts.
 *
 * @signature (x: Expr<T, N>): Expr<RealOf<T>, N>
 * @throws ArgumentError for anything but an array or expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, real } from 'ndfuse/fp';
 * pipe(array([{ re: 3, im: 4 }]), real).toArray(); // => [3]
 * ```
 * @category Views
 */
export const real =
  unary<
    <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S>,
    ) => Like<X, KeptOr<T, ElemOf<Real>, RealOf<T>>, N, S>
  >('real');

/**
 * The imaginary parts.
 *
 * @signature (x: Expr<T, N>): Expr<RealOf<T>, N>
 * @throws DTypeError unless the elements are complex.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { imag, pipe } from 'ndfuse/fp';
 * pipe(array([{ re: 3, im: 4 }]), imag).toArray(); // => [4]
 * ```
 * @category Views
 */
export const imag =
  unary<
    <T extends ElemOf<Complex>, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => Like<X, RealOf<T>, N, S>
  >('imag');
