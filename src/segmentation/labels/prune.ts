/* Taking objects out of a label array, and closing the gaps in its numbers. */
import {
  ArgumentError,
  hasDType,
  perAxis,
  where,
  zeros,
  type Dims,
  type Expr,
  type NdArray,
  type PerAxis,
  type Real,
} from '../../array/index.js';
import { checkOptions, checkWhole } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { connectedComponents, type ConnectivityOptions, type Labelling } from './components.js';
import { checkConnectivity, neighbourhoodOf, nextRow, offsetsAt, type Extents } from './grid.js';
import { checkReal, shapedLike, spacingOf, type Spacing } from './input.js';
import { labelled, objectsOf, type BackgroundOptions, type Labelled } from './objects.js';

/** A copy with 0 where `gone` is 1. */
function without(labels: Expr<Real>, gone: Uint8Array): NdArray<Real> {
  const kept: Expr<Real> = where(shapedLike(labels, gone, 'bool'), zeros([], labels.dtype), labels);
  return kept.eval();
}

/**
 * A copy with 0 in place of the objects that are smaller than `size`. The others keep their labels. The objects of a
 * `bool` mask are its connected parts, by `connectivity`.
 *
 * @param size - A number of voxels or, with `spacing`, an area or volume in its unit.
 * @throws ArgumentError if a label is not a whole number, or the size is negative.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { removeSmall } from 'ndfuse/segmentation';
 *
 * removeSmall(array([5, 5, 0, 2], 'u8'), 2).toArray(); // => [5, 5, 0, 0]
 * ```
 */
export function removeSmall<T extends Real, N extends number, S extends Dims<N>>(
  labels: Expr<T, N, S>,
  size: number,
  options?: ConnectivityOptions & { readonly spacing?: Spacing<N> },
): NdArray<T, N, S>;
export function removeSmall(
  labels: Expr<Real>,
  size: number,
  options: ConnectivityOptions & { readonly spacing?: Spacing } = {},
): NdArray<Real> {
  checkOptions(options, ['connectivity', 'spacing']);
  checkReal(labels, 'the labels');
  if (typeof size !== 'number' || !(size >= 0))
    throw new ArgumentError(`the size must be a number from 0 up, not ${describe(size)}`);
  const connectivity = checkConnectivity(options.connectivity ?? 1, labels.rank);
  const voxel = spacingOf(options.spacing, labels.rank).reduce((volume, side) => volume * side, 1);
  const objects = objectsOf(hasDType(labels, 'bool') ? connectedComponents(labels, { connectivity }).labels : labels);
  const { ids } = objects;
  const voxels = new Int32Array(objects.labels.length + 1);
  for (let i = 0; i < ids.length; i++) voxels[ids[i]]++;
  const gone = new Uint8Array(ids.length);
  for (let i = 0; i < ids.length; i++) if (ids[i] !== 0 && voxels[ids[i]] * voxel < size) gone[i] = 1;
  return without(labels, gone);
}

/**
 * Options of {@link clearBorder}.
 *
 * @category Labels
 */
export interface BorderOptions<N extends number = number> {
  /** How many voxels deep the border is: 1 by default. 0 leaves the two faces of an axis out, as for a thin stack. */
  readonly width?: NoInfer<PerAxis<N>> | undefined;
  /** Along how many axes a neighbour may differ. The default is the rank, so corners join too. */
  readonly connectivity?: number | undefined;
}

/** The voxels of objects that lie within `widths` of a face. An axis of length 1 has no faces. */
function voxelsOnBorder(ids: Uint32Array, shape: Extents, widths: readonly number[]): number[] {
  const isNear = (at: number, axis: number): boolean =>
    shape[axis] > 1 && (at < widths[axis] || at >= shape[axis] - widths[axis]);
  const [found, position, last] = [[] as number[], new Int32Array(shape.length), shape.length - 1];
  for (let row = 0; last >= 0 && row < ids.length; row += shape[last], nextRow(position, shape)) {
    const isBorderRow = position.some((at, axis) => axis < last && isNear(at, axis));
    for (let x = 0; x < shape[last]; x++)
      if (ids[row + x] !== 0 && (isBorderRow || isNear(x, last))) found.push(row + x);
  }
  return found;
}

/**
 * A copy with 0 in place of the objects that touch the border, and so may be cut. As in scikit-image, an object is here
 * a connected part with one value, so it serves masks and labels alike. An axis of length 1 has no border.
 *
 * @throws ArgumentError if a label is not a whole number, or for a bad option.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { clearBorder } from 'ndfuse/segmentation';
 *
 * clearBorder(array([1, 1, 2, 0, 3], 'u8')).toArray(); // => [0, 0, 2, 0, 0]
 * ```
 */
export function clearBorder<T extends Real, N extends number, S extends Dims<N>>(
  labels: Expr<T, N, S>,
  options?: BorderOptions<N>,
): NdArray<T, N, S>;
export function clearBorder(labels: Expr<Real>, options: BorderOptions = {}): NdArray<Real> {
  checkOptions(options, ['width', 'connectivity']);
  const { ids } = objectsOf(labels);
  const { shape, rank } = labels;
  const widths = perAxis(options.width ?? 1, rank, 'the width').map((width) => checkWhole(width, 'the width', 0));
  const neighbourhood = neighbourhoodOf(shape, checkConnectivity(options.connectivity ?? Math.max(1, rank), rank));
  const gone = new Uint8Array(ids.length);
  const pending = voxelsOnBorder(ids, shape, widths);
  for (const voxel of pending) gone[voxel] = 1;
  for (let voxel = pending.pop(); voxel !== undefined; voxel = pending.pop()) {
    for (const offset of offsetsAt(neighbourhood, voxel)) {
      if (gone[voxel + offset] === 1 || ids[voxel + offset] !== ids[voxel]) continue;
      gone[voxel + offset] = 1;
      pending.push(voxel + offset);
    }
  }
  return without(labels, gone);
}

/**
 * What {@link relabel} gives.
 *
 * @category Labels
 */
export interface Relabelling<N extends number = number> extends Labelling<N> {
  /** Entry `k` is the label that object `k + 1` had. */
  readonly originals: readonly Labelled[];
}

/**
 * Numbers the objects from 1 without gaps, in the order of their labels, on a background of 0. It turns the labels of
 * any program into `u32`.
 *
 * @throws ArgumentError if a label is not a whole number.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { relabel } from 'ndfuse/segmentation';
 *
 * relabel(array([-1, 70, 0, 9], 'i32')).labels.toArray(); // => [0, 2, 0, 1]
 * relabel(array([-1, 70, 0, 9], 'i32'), { background: -1 }).labels.toArray(); // => [0, 3, 1, 2]
 * ```
 */
export function relabel<N extends number>(labels: Expr<Real, N>, options: BackgroundOptions = {}): Relabelling<N> {
  checkOptions(options, ['background']);
  const objects = objectsOf(labels, options);
  const originals = objects.labels.map(labelled);
  return { labels: shapedLike(labels, objects.ids.slice(), 'u32'), count: originals.length, originals };
}
