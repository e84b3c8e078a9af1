/* Minima and maxima over windows, and the morphology that is made of them. */
import { stencil, type Dims, type ElemOf, type Expr, type Rank, type Real } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { dot } from '../../core/view.js';
import { checkBox, combine, windowAlong } from '../local/box.js';
import { extension, type Edge } from '../options.js';
import { footprintOf, neutralsOf, rankEdge, type Neighbourhood, type Offset, type RankOptions } from './window.js';

type Operation = 'min' | 'max';

/** Up to this many neighbours, one stencil is cheaper than a stage for each distinct row. */
const mostDirect = 16;

/**
 * Splits a footprint into its slices along `axis`, and those along the axes before it. Equal slices are equal nodes,
 * which the engine computes once, so a ball costs about as much as a disc has samples.
 */
function overFootprint(
  x: Expr<Real>,
  operation: Operation,
  offsets: readonly Offset[],
  axis: number,
  edge: Edge,
): Expr<Real> {
  const all = (parts: Expr<Real>[]): Expr<Real> => parts.reduce(combine[operation]);
  if (axis <= 0 || offsets.length <= mostDirect)
    return stencil(x, (at) => all(offsets.map((offset) => at.by(offset))), extension(edge));
  const slices = new Map<number, Offset[]>();
  for (const offset of offsets) {
    const slice = slices.get(offset[axis]) ?? [];
    slice.push(offset.with(axis, 0));
    slices.set(offset[axis], slice);
  }
  return all(
    Array.from(slices, ([distance, slice]) =>
      stencil(overFootprint(x, operation, slice, axis - 1, edge), (at) => at.along(axis, distance), extension(edge)),
    ),
  );
}

/** A checked window: the offsets of a footprint, or the sides of a box. */
type Window = { readonly offsets: readonly Offset[] } | { readonly sides: readonly number[] };

function checkWindow(window: unknown, rank: number): Window {
  const offsets = footprintOf(window, rank);
  return offsets ? { offsets } : { sides: checkBox(window, rank) };
}

/** With `turned`, the window is reflected through its centre. */
function overWindow(x: Expr<Real>, operation: Operation, window: Window, given: Edge, turned: boolean): Expr<Real> {
  const edge: Edge =
    given.boundary === 'crop' ? { boundary: 'value', value: neutralsOf(x)[operation === 'min' ? 1 : 0] } : given;
  if ('offsets' in window) {
    const offsets = window.offsets.map((offset) => offset.map((k) => (turned ? 0 - k : k)));
    return overFootprint(x, operation, offsets, x.rank - 1, edge);
  }
  return window.sides.reduce(
    (y, length, axis) => {
      // A window that reaches a whole axis to either side already holds every value.
      const size = Math.min(length, 2 * x.shape[axis] + 1);
      return windowAlong(y, operation, { axis, size, before: (turned ? size - 1 : size) >> 1 }, edge);
    },
    x.cast(componentTypeOf(x) as Real),
  );
}

function extreme(
  x: Expr<Real>,
  operation: Operation,
  window: unknown,
  options: RankOptions,
  turned = false,
): Expr<Real> {
  const edge = rankEdge(x, options);
  return overWindow(x, operation, checkWindow(window, x.rank), edge, turned);
}

/** Whether a window is its own mirror image along every axis. */
function isSymmetric(window: Window): boolean {
  if ('sides' in window) return window.sides.every((side) => side % 2 === 1);
  const marked = new Set(window.offsets.map(String));
  return window.offsets.every((offset) => offset.every((k, axis) => marked.has(String(offset.with(axis, -k)))));
}

/** Moves a footprint as little as makes it mark its centre, so that no window lies wholly outside the array. */
function holdingCentre(window: Window): Window {
  if ('sides' in window) return window;
  const nearest = window.offsets.reduce((a, b) => (dot(b, b) < dot(a, a) ? b : a));
  return { offsets: window.offsets.map((offset) => offset.map((k, axis) => k - nearest[axis])) };
}

/** An opening if the minimum comes first, and otherwise a closing. */
function openOrClose(x: Expr<Real>, first: Operation, given: unknown, options: RankOptions): Expr<Real> {
  let edge = rankEdge(x, options);
  let window = checkWindow(given, x.rank);
  // A mirrored boundary also mirrors the window. With an asymmetric window, the two passes would then not match.
  if (options.boundary === undefined && !isSymmetric(window))
    [edge, window] = [{ boundary: 'crop', value: 0 }, holdingCentre(window)];
  const pass = (y: Expr<Real>, operation: Operation): Expr<Real> =>
    overWindow(y, operation, window, edge, operation === 'max');
  return pass(pass(x, first), first === 'min' ? 'max' : 'min');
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
export function minimum<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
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
export function maximum<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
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
export function erosion<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function erosion(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
  return extreme(x, 'min', window, options);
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
export function dilation<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function dilation(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
  return extreme(x, 'max', window, options, true);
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
export function opening<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function opening(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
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
export function closing<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function closing(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr<Real> {
  return openOrClose(x, 'max', window, options);
}
