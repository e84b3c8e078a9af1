/* Other ways to look at the same elements. An array gives an array that writes through, and an expression stays lazy. */
import type { SliceExtent } from '../../types/slice.js';
import type {
  BroadcastTo,
  Complex,
  Dec,
  Dims,
  DropAxis,
  Elem,
  ElemOf,
  Expr,
  ExtentAt,
  Extents,
  Inc,
  InsertAxis,
  Ok,
  Position,
  Rank,
  Real,
  RealOf,
  Reshape,
  Reverse,
  SetAxis,
  Size,
  Slice,
  SliceSpec,
  Transpose,
} from '../array/index.js';
import type { HasAxis, KeptOr, Like, Unless } from './checks.js';
import { method, optional, unary } from './data-last.js';

/** A view of `X` with rank `N`. @category Signatures */
export type View<X, T extends Elem, N extends Rank, S> = Like<X, T, N, Extract<S, Dims<N>>>;
/** A view of `X` whose rank follows from its shape. @category Signatures */
export type ShapedView<X, T extends Elem, S> = S extends number[] ? View<X, T, S['length'], S> : never;

/**
 * NumPy's slicing, as in `Expr.slice`.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, slice } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), slice(':', -1)); // NdArray<'f64', 1, [2]>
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

/** One index along one axis, which goes. @category Views */
export const pick =
  method<
    <A extends number>(
      axis: A,
      index: number,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => View<X, T, Dec<N>, DropAxis<S, A>>
  >('pick');

/** A range such as `'1:-1'` along one axis. @category Views */
export const sliceAlong =
  method<
    <A extends number, R extends string>(
      axis: A,
      range: Ok<SliceExtent<number, R>, R>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => View<X, T, N, SetAxis<S, A, number>>
  >('sliceAlong');

/** The box from `start` up to, but not including, `stop`. @category Views */
export const crop =
  method<
    <T extends Elem, N extends Rank, X>(
      start: NoInfer<Position<N>>,
      stop: NoInfer<Position<N>>,
      step?: NoInfer<Position<N>>,
    ) => (x: X & Expr<T, N>) => Like<X, T, N, Dims<N>>
  >('crop');

/** Reverses the axes, or puts them in the given order. @category Views */
export const transpose = optional<{
  (): <T extends Elem, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => View<X, T, N, Reverse<S>>;
  <const Axes extends number[]>(
    axes: Extents<Axes>,
  ): <T extends Elem, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<T, N, S> & Unless<Transpose<S, Axes>>,
  ) => View<X, T, N, Transpose<S, Axes>>;
}>('transpose');

/** Exchanges two axes. @category Views */
export const swapAxes =
  method<
    <A extends number, B extends number>(
      first: A,
      second: B,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A> & HasAxis<N, B>,
    ) => View<X, T, N, SetAxis<SetAxis<S, A, ExtentAt<S, B>>, B, ExtentAt<S, A>>>
  >('swapAxes');

/** Reverses the order along an axis, or along all. @category Views */
export const flip =
  optional<
    <A extends number>(
      axis?: A,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<N, A>,
    ) => Like<X, T, N, S>
  >('flip');

/** The same elements in another shape; one extent may be -1. If it cannot be a view, it is read-only. @category Views */
export const reshape =
  method<
    <const To extends number[]>(
      shape: Extents<To>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & Unless<Reshape<S, To>>,
    ) => ShapedView<X, T, Reshape<S, To>>
  >('reshape');

/** `reshape` to rank 1. @category Views */
export const flatten =
  unary<<T extends Elem, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => View<X, T, 1, [Size<S>]>>(
    'flatten',
  );

/** Adds an axis of length 1, which is `axis` of the result. @category Views */
export const expandDims =
  method<
    <A extends number>(
      axis: A,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & HasAxis<Inc<N>, A>,
    ) => View<X, T, Inc<N>, InsertAxis<S, A, 1>>
  >('expandDims');

/** Repeats the elements to fill `shape`. @category Views */
export const broadcastTo =
  method<
    <const To extends number[]>(
      shape: Extents<To>,
    ) => <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S> & Unless<BroadcastTo<S, To>>,
    ) => ShapedView<X, T, To>
  >('broadcastTo');

/** The real parts. @category Views */
export const real =
  unary<
    <T extends Elem, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S>,
    ) => Like<X, KeptOr<T, ElemOf<Real>, RealOf<T>>, N, S>
  >('real');

/** The imaginary parts. @category Views */
export const imag =
  unary<
    <T extends ElemOf<Complex>, N extends Rank, S extends Dims<N>, X>(x: X & Expr<T, N, S>) => Like<X, RealOf<T>, N, S>
  >('imag');
