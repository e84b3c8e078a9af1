/* Minima and maxima over windows, and the morphology that is made of them. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { Dims, ElemOf, Expr, Numeric, Rank, Real } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { dot } from '../../core/view.js';
import { toResult } from '../precision.js';
import { checkWindow, overWindow, type Operation, type Window } from './extremes.js';
import { rankEdge, type MorphologyOptions, type Neighbourhood, type RankOptions } from './window.js';

function extreme(x: Expr<Real>, operation: Operation, window: unknown, options: RankOptions): Expr<Real> {
  const edge = rankEdge(x, options);
  return overWindow(x, operation, checkWindow(x, window, options), edge, false);
}

/** With heights the work is done in floats, so that a value between two passes may leave the range of the dtype. */
const inWorkingType = (
  x: Expr<Real>,
  { heights }: MorphologyOptions,
  work: (x: Expr<Real>) => Expr<Real>,
): Expr<Real> => (heights ? (toResult(work(x.toFloat()), componentTypeOf(x) as Numeric) as Expr<Real>) : work(x));

function erodeOrDilate(x: Expr<Real>, operation: Operation, given: unknown, options: MorphologyOptions): Expr<Real> {
  const edge = rankEdge(x, options, ['heights']);
  const window = checkWindow(x, given, options);
  return inWorkingType(x, options, (y) => overWindow(y, operation, window, edge, operation === 'max'));
}

/** Whether a window is its own mirror image along every axis. */
function isSymmetric(window: Window): boolean {
  if ('box' in window) return window.box.every(({ size, before }) => size === 2 * before + 1);
  const heightAt = new Map(window.offsets.map((offset, k) => [String(offset), window.heights?.[k] ?? 0]));
  return window.offsets.every((offset) =>
    offset.every((k, axis) => heightAt.get(String(offset.with(axis, -k))) === heightAt.get(String(offset))),
  );
}

/** Moves a footprint as little as makes it mark its centre, so that no window lies wholly outside the array. */
function holdingCentre(window: Window): Window {
  if ('box' in window) return window;
  const nearest = window.offsets.reduce((a, b) => (dot(b, b) < dot(a, a) ? b : a));
  return { ...window, offsets: window.offsets.map((offset) => offset.map((k, axis) => k - nearest[axis])) };
}

/** An opening if the minimum comes first, and otherwise a closing. */
function openOrClose(x: Expr<Real>, first: Operation, given: unknown, options: MorphologyOptions): Expr<Real> {
  let edge = rankEdge(x, options, ['heights']);
  let window = checkWindow(x, given, options);
  // A mirrored boundary also mirrors the window. With an asymmetric window, the two passes would then not match.
  if ((options.boundary ?? options.boundaries) === undefined && !isSymmetric(window))
    [edge, window] = [{ boundary: 'crop', value: 0 }, holdingCentre(window)];
  const pass = (y: Expr<Real>, operation: Operation): Expr<Real> =>
    overWindow(y, operation, window, edge, operation === 'max');
  return inWorkingType(x, options, (y) => pass(pass(y, first), first === 'min' ? 'max' : 'min'));
}

/**
 * The least value in a window around each element, or NaN if it holds one. It is lazy, fuses, and keeps the element
 * type. The cost of a box does not grow with its size. Vectors are taken component by component.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { minimum } from 'ndfuse/filters';
 * minimum(array([3, 1, 4, 5, 9]), 3).toArray(); // => [1, 1, 1, 4, 5]
 * ```
 * @category Rank filters
 */
export function minimum<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function minimum(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
  return extreme(x, 'min', window, options);
}

/**
 * The greatest value in a window around each element. In all else it is like {@link minimum}.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { maximum } from 'ndfuse/filters';
 * maximum(array([3, 1, 4, 5, 9]), 3).toArray(); // => [3, 4, 5, 9, 9]
 * ```
 * @category Rank filters
 */
export function maximum<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function maximum(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
  return extreme(x, 'max', window, options);
}

/**
 * Shrinks what is bright or true: {@link minimum}, under its name in morphology.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { erosion } from 'ndfuse/filters';
 * erosion(array([0, 1, 1, 1, 0]).gt(0), 3).toArray(); // => [false, false, true, false, false]
 * ```
 * @category Rank filters
 */
export function erosion<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function erosion(x: Expr<Real>, window: unknown, options: MorphologyOptions = {}): Expr<Real> {
  return erodeOrDilate(x, 'min', window, options);
}

/**
 * Grows what is bright or true: {@link maximum} with the window turned round its centre, so that a single point
 * becomes a copy of the footprint.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { dilation } from 'ndfuse/filters';
 * dilation(array([0, 0, 7, 0, 0]), array([1, 1, 0])).toArray(); // => [0, 7, 7, 0, 0]
 * ```
 * @category Rank filters
 */
export function dilation<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function dilation(x: Expr<Real>, window: unknown, options: MorphologyOptions = {}): Expr<Real> {
  return erodeOrDilate(x, 'max', window, options);
}

/**
 * Removes bright details that the window does not fit into: {@link erosion}, then {@link dilation}.
 *
 * With the default boundary it never raises a value, and a second opening changes nothing. That boundary is `'mirror'`
 * for a window that is symmetric along every axis, and `'crop'` for any other, such as a box with an even side.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { opening } from 'ndfuse/filters';
 * opening(array([0, 9, 0, 5, 5, 5]), 3).toArray(); // => [0, 0, 0, 5, 5, 5]
 * ```
 * @category Rank filters
 */
export function opening<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function opening(x: Expr<Real>, window: unknown, options: MorphologyOptions = {}): Expr<Real> {
  return openOrClose(x, 'min', window, options);
}

/**
 * Fills dark details that the window does not fit into: {@link dilation}, then {@link erosion}.
 *
 * With the default boundary, which is that of {@link opening}, it never lowers a value, and a second closing changes
 * nothing.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { closing } from 'ndfuse/filters';
 * closing(array([5, 0, 5, 1, 1, 1]), 3).toArray(); // => [5, 5, 5, 1, 1, 1]
 * ```
 * @category Rank filters
 */
export function closing<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function closing(x: Expr<Real>, window: unknown, options: MorphologyOptions = {}): Expr<Real> {
  return openOrClose(x, 'max', window, options);
}
