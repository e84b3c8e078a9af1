/* Giving voxels of the background to the objects of a label array. */
import { ArgumentError, gather, type Dims, type Expr, type NdArray, type Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { dot, rowMajorStrides, sizeOf } from '../../core/view.js';
import { fillEnclosed, type ConnectivityOptions } from './components.js';
import { checkConnectivity, nextRow, type Extents } from './grid.js';
import { checkReal, shapedLike, spacingOf, type Spacing } from './input.js';
import { accumulate } from './measure.js';
import { nearestZeros } from './nearest.js';
import { objectsOf } from './objects.js';

/** Each voxel takes the value at a flat index, so labels of any dtype stay exact. */
const copiedFrom = (labels: Expr<Real>, sources: Int32Array): NdArray<Real> =>
  gather(labels.flatten(), shapedLike(labels, sources, 'i32')).eval();

/**
 * Grows every object into the background by up to `distance`, in the unit of `spacing`. A voxel goes to the nearest
 * object, so none overlap. 0 and negative values are background.
 *
 * @throws ArgumentError if the distance is negative, or a spacing is not positive and finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { expandLabels } from 'ndfuse/segmentation';
 *
 * expandLabels(array([0, 0, 4, 0, 0, 7], 'u8'), 1).toArray(); // => [0, 4, 4, 4, 7, 7]
 * ```
 */
export function expandLabels<T extends Real, N extends number, S extends Dims<N>>(
  labels: Expr<T, N, S>,
  distance: number,
  options?: { readonly spacing?: Spacing<N> },
): NdArray<T, N, S>;
export function expandLabels(
  labels: Expr<Real>,
  distance: number,
  options: { readonly spacing?: Spacing } = {},
): NdArray<Real> {
  checkOptions(options, ['spacing']);
  checkReal(labels, 'the labels');
  if (typeof distance !== 'number' || !(distance >= 0))
    throw new ArgumentError(`the distance must be a number from 0 up, not ${describe(distance)}`);
  const spacing = spacingOf(options.spacing, labels.rank);
  const { nearest, squares } = nearestZeros(labels.gt(0).not().toTypedArray(), labels.shape, spacing);
  for (let i = 0; i < nearest.length; i++) if (nearest[i] < 0 || Math.sqrt(squares[i]) > distance) nearest[i] = i;
  return copiedFrom(labels, nearest);
}

interface Box {
  readonly id: number;
  readonly start: Extents;
  readonly extents: Extents;
}

/** Those that are thick enough to enclose a voxel, largest first. */
function boxesOf(ids: Uint32Array, count: number, shape: Extents): Box[] {
  const { starts, stops } = accumulate(ids, count, shape, undefined);
  return Array.from({ length: count }, (_, index) => {
    const at = (index + 1) * shape.length;
    const start = shape.map((_, axis) => starts[at + axis]);
    return { id: index + 1, start, extents: start.map((from, axis) => stops[at + axis] - from) };
  })
    .filter(({ extents }) => extents.every((extent, axis) => extent > 2 || shape[axis] === 1))
    .sort((a, b) => sizeOf(b.extents) - sizeOf(a.extents));
}

/** Calls `visit` with the index of each voxel in the box, and with its index in the grid. */
function eachVoxel({ start, extents }: Box, shape: Extents, visit: (inBox: number, inGrid: number) => void): void {
  const [strides, position] = [rowMajorStrides(shape), new Int32Array(shape.length)];
  const [corner, size, width] = [dot(start, strides), sizeOf(extents), extents.at(-1) ?? 1];
  for (let row = 0; row < size; row += width, nextRow(position, extents)) {
    const first = position.reduce((index, at, axis) => index + at * strides[axis], corner);
    for (let x = 0; x < width; x++) visit(row + x, first + x);
  }
}

/**
 * Gives each object the background that it alone encloses. A gap between several objects stays, which {@link fillHoles}
 * would close. An object inside another is kept, and gets its own holes. `connectivity` is that of the background. The
 * time grows with the summed volumes of the objects' boxes.
 *
 * @throws ArgumentError if a label is not a whole number, or the connectivity is not from 1 to the rank.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fillLabelHoles } from 'ndfuse/segmentation';
 *
 * fillLabelHoles(array([4, 0, 4, 0, 7], 'u8')).toArray(); // => [4, 4, 4, 0, 7]
 * ```
 */
export function fillLabelHoles<T extends Real, N extends number, S extends Dims<N>>(
  labels: Expr<T, N, S>,
  options?: ConnectivityOptions,
): NdArray<T, N, S>;
export function fillLabelHoles(labels: Expr<Real>, options: ConnectivityOptions = {}): NdArray<Real> {
  checkOptions(options, ['connectivity']);
  const { ids, labels: originals } = objectsOf(labels);
  const connectivity = checkConnectivity(options.connectivity ?? 1, labels.rank);
  const sources = new Int32Array(ids.length).map((_, i) => i);
  // An inner object has the smaller box, so it comes later and wins.
  for (const box of boxesOf(ids, originals.length, labels.shape)) {
    const filled = new Uint8Array(sizeOf(box.extents));
    let own = 0;
    eachVoxel(box, labels.shape, (inBox, inGrid) => {
      if (ids[inGrid] !== box.id) return;
      filled[inBox] = 1;
      own = inGrid;
    });
    fillEnclosed(filled, box.extents, connectivity);
    eachVoxel(box, labels.shape, (inBox, inGrid) => {
      if (filled[inBox] === 1 && ids[inGrid] === 0) sources[inGrid] = own;
    });
  }
  return copiedFrom(labels, sources);
}
