import type { Expr, Real, TinyVector } from '../../array/index.js';
import { surfaceAreas } from './crofton.js';
import { nextRow, type Extents } from './grid.js';
import { pointOf, realValues, spacingOf, type Spacing } from './input.js';
import { labelled, objectsOf, type Labelled, type Objects } from './objects.js';

/**
 * The measurements of one labelled object. Lengths are in the unit of the spacing, with the centre of voxel 0 at 0.
 *
 * @category Labels
 */
export interface Region<N extends number = number> extends Labelled {
  /** How many voxels have its label. */
  readonly voxels: number;
  /** In array order: z, y, x. */
  readonly centroid: TinyVector<'f64', N>;
  /** The area, in 2-d. */
  readonly volume: number;
  /** The perimeter, in 2-d. A cut by the edge of the array counts as surface. */
  readonly surfaceArea: number;
  /** The surface of a ball of the same volume over that of the object: 1 for a ball, less for any other shape. */
  readonly sphericity: number;
  /** Of the first channel. NaN when no intensities were given. */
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
 * The size of a voxel and one channel, for {@link measureRegions}.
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

export function regionsOf<N extends number>(
  { ids, labels }: Objects,
  shape: Extents,
  spacing: readonly number[],
  intensity: Float32Array | Float64Array | undefined,
): Region<N>[] {
  const rank = shape.length;
  const { voxels, brightness, moments, starts, stops } = accumulate(ids, labels.length, shape, intensity);
  const areas = surfaceAreas(ids, labels.length, shape, spacing);
  const voxelVolume = spacing.reduce((volume, side) => volume * side, 1);
  return labels.map((label, index) => {
    const id = index + 1;
    const volume = voxels[id] * voxelVolume;
    const start = shape.map((_, axis) => starts[id * rank + axis]);
    const stop = shape.map((_, axis) => stops[id * rank + axis]);
    return Object.assign(labelled(label), {
      voxels: voxels[id],
      centroid: pointOf<N>(spacing.map((side, axis) => (side * moments[id * rank + axis]) / voxels[id])),
      volume,
      surfaceArea: areas[id],
      sphericity: sphericityOf(volume, areas[id], rank),
      meanIntensity: brightness[id] / voxels[id],
      touchesEdge: shape.some((extent, axis) => start[axis] === 0 || stop[axis] === extent),
      start,
      stop,
    });
  });
}

/** The part of `measureRegions` that is quick, for callers that need no hulls and no medians. */
export function basicRegions<N extends number>(
  labels: Expr<Real, N>,
  { spacing, intensity }: MeasureOptions<NoInfer<N>> = {},
): Region<N>[] {
  const values = intensity && realValues(intensity, 'the intensities');
  return regionsOf(objectsOf(labels), labels.shape, spacingOf(spacing, labels.rank), values);
}
