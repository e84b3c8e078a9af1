import type { Expr, Real, TinyVector } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { surfaceAreas } from './crofton.js';
import { nextRow, type Extents } from './grid.js';
import { checkSameShape, labelValues, pointOf, realValues, spacingOf, type Spacing } from './input.js';
import { renumber } from './renumber.js';

/**
 * The measurements of one labelled object. Lengths are in the unit of the spacing, with the centre of voxel 0 at 0.
 *
 * @category Labels
 */
export interface Region<N extends number = number> {
  /** Its value in the label array. */
  readonly label: number;
  /** How many voxels have that value. */
  readonly voxels: number;
  /** In array order: z, y, x. */
  readonly centroid: TinyVector<'f64', N>;
  /** The area, in 2-d. */
  readonly volume: number;
  /** The perimeter, in 2-d. A cut by the edge of the array counts as surface. */
  readonly surfaceArea: number;
  /** The surface of a ball of the same volume over that of the object: 1 for a ball, less for any other shape. */
  readonly sphericity: number;
  /** NaN when no intensities were given. */
  readonly meanIntensity: number;
  /** Whether a voxel of it lies on a face of the array, so that it may be cut. */
  readonly touchesEdge: boolean;
  /** The first index of the bounding box, along each axis. */
  readonly start: readonly number[];
  /** The index just beyond the bounding box, along each axis. */
  readonly stop: readonly number[];
}

/** What a table of objects says of one. */
export interface Measured extends Omit<Region, 'centroid' | 'start' | 'stop'> {
  readonly centroid: Iterable<number>;
}

/**
 * Options of {@link measureRegions}.
 *
 * @category Labels
 */
export interface MeasureOptions<N extends number = number> {
  /** The size of a voxel; 1 by default. */
  readonly spacing?: Spacing<N>;
  /** An array of the labels' shape, to average over each object. */
  readonly intensity?: Expr<Real, N>;
}

const unitBall = (rank: number): number => (rank < 2 ? rank + 1 : (unitBall(rank - 2) * 2 * Math.PI) / rank);

export const sphericityOf = (volume: number, area: number, rank: number): number =>
  Math.min(1, (rank * unitBall(rank) ** (1 / rank) * volume ** (1 - 1 / rank)) / area);

/** Sums over the voxels of each object; those per axis are at `id * rank + axis`. */
export function accumulate(
  ids: Uint32Array,
  count: number,
  shape: Extents,
  intensity: Float32Array | Float64Array | undefined,
): Record<'voxels' | 'brightness' | 'moments' | 'starts' | 'stops', Float64Array> {
  const rank = shape.length;
  const voxels = new Float64Array(count + 1);
  const brightness = new Float64Array(count + 1).fill(intensity === undefined ? NaN : 0);
  const moments = new Float64Array((count + 1) * rank);
  const starts = new Float64Array((count + 1) * rank).fill(Infinity);
  const stops = new Float64Array((count + 1) * rank);
  const width = shape[rank - 1] ?? 1;
  const position = new Int32Array(rank);
  for (let row = 0; row < ids.length; row += width, nextRow(position, shape)) {
    for (let x = 0; x < width;) {
      const id = ids[row + x];
      const first = x++;
      if (id === 0) continue;
      while (x < width && ids[row + x] === id) x++;
      voxels[id] += x - first;
      if (intensity !== undefined) for (let i = row + first; i < row + x; i++) brightness[id] += intensity[i];
      for (let axis = 0, at = id * rank; axis < rank; axis++, at++) {
        const start = axis === rank - 1 ? first : position[axis];
        const stop = axis === rank - 1 ? x : start + 1;
        moments[at] += ((x - first) * (start + stop - 1)) / 2;
        starts[at] = Math.min(starts[at], start);
        stops[at] = Math.max(stops[at], stop);
      }
    }
  }
  return { voxels, brightness, moments, starts, stops };
}

/**
 * Measures every object of a label array, in the order of the labels; 0 is background. The surface area follows
 * Crofton's formula, which is right on average over all orientations: a ball 16 voxels across comes within 2%, while
 * flat faces along the axes come out about a tenth too small.
 *
 * @throws ShapeError if the intensities have another shape.
 * @throws ArgumentError if a label is not a whole number from 0 to 2^32 - 1.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { measureRegions } from 'ndfuse/segmentation';
 *
 * const [region] = measureRegions(array([[0, 4, 4], [0, 0, 0]], 'u8'), { spacing: [2, 0.5] });
 * region.volume; // => 2
 * region.centroid.toArray(); // => [0, 0.75]
 * ```
 */
export function measureRegions<N extends number>(
  labels: Expr<Real, N>,
  options: MeasureOptions<NoInfer<N>> = {},
): Region<N>[] {
  checkOptions(options, ['spacing', 'intensity']);
  const { ids, originals } = renumber(labelValues(labels, 'the labels'));
  const shape: Extents = labels.shape;
  const rank = shape.length;
  const spacing = spacingOf(options.spacing, rank);
  const intensity = options.intensity && realValues(options.intensity, 'the intensities');
  if (options.intensity) checkSameShape(labels, 'the labels', options.intensity, 'the intensities');

  const count = originals.length - 1;
  const { voxels, brightness, moments, starts, stops } = accumulate(ids, count, shape, intensity);
  const areas = surfaceAreas(ids, count, shape, spacing);
  const voxelVolume = spacing.reduce((volume, side) => volume * side, 1);
  return originals.slice(1).map((label, index) => {
    const id = index + 1;
    const volume = voxels[id] * voxelVolume;
    const start = shape.map((_, axis) => starts[id * rank + axis]);
    const stop = shape.map((_, axis) => stops[id * rank + axis]);
    return {
      label,
      voxels: voxels[id],
      centroid: pointOf<N>(spacing.map((side, axis) => (side * moments[id * rank + axis]) / voxels[id])),
      volume,
      surfaceArea: areas[id],
      sphericity: sphericityOf(volume, areas[id], rank),
      meanIntensity: brightness[id] / voxels[id],
      touchesEdge: shape.some((extent, axis) => start[axis] === 0 || stop[axis] === extent),
      start,
      stop,
    };
  });
}
