import { ArgumentError, wrap, type Expr, type NdArray, type Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import type { Labelling } from './components.js';
import { checkConnectivity } from './grid.js';
import { realValues, shapedLike, spacingOf, type Spacing } from './input.js';
import { findPeaks, middleOf } from './peaks.js';
import { distanceBetween, PointGrid } from './point-grid.js';

/**
 * Options of {@link localMaxima}.
 *
 * @category Labels
 */
export interface MaximaOptions<N extends number = number> {
  /** Only maxima above this value count. */
  readonly threshold?: number;
  /** A maximum is dropped when a higher one that was kept is nearer than this, in the unit of `spacing`. */
  readonly minDistance?: number;
  /** The size of a voxel; 1 by default. */
  readonly spacing?: Spacing<N>;
  /** Along how many axes a neighbour may differ. The default is the rank: corners count. */
  readonly connectivity?: number;
}

/**
 * Maxima numbered from the highest down. `labels` can seed a {@link watershed}.
 *
 * @category Labels
 */
export interface Maxima<N extends number = number> extends Labelling<N> {
  /** Row `i` is the index of maximum `i + 1`; for a plateau, of its most central voxel. */
  readonly positions: NdArray<'i32', 2>;
}

/**
 * Finds the voxels and plateaus whose neighbours are all lower, also at the edge. A shoulder is no maximum, and a
 * constant array has none. NaN is ignored.
 *
 * @throws ArgumentError if `minDistance` is negative, or the spacing or connectivity makes no sense.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localMaxima } from 'ndfuse/segmentation';
 *
 * localMaxima(array([0, 2, 2, 0, 1, 1, 5])).labels.toArray(); // => [0, 2, 2, 0, 0, 0, 1]
 * ```
 */
export function localMaxima<N extends number>(x: Expr<Real, N>, options: MaximaOptions<NoInfer<N>> = {}): Maxima<N> {
  checkOptions(options, ['threshold', 'minDistance', 'spacing', 'connectivity']);
  const values = realValues(x, 'the input of localMaxima');
  const { threshold = -Infinity, minDistance = 0, connectivity = Math.max(x.rank, 1) } = options;
  if (!(minDistance >= 0)) throw new ArgumentError(`minDistance must be 0 or more, not ${String(minDistance)}`);
  if (Number.isNaN(threshold)) throw new ArgumentError('the threshold must not be NaN');
  const spacing = spacingOf(options.spacing, x.rank);
  const peaks = findPeaks(values, x.shape, checkConnectivity(connectivity, x.rank), threshold);
  peaks.sort((a, b) => values[b[0]] - values[a[0]]);

  const labels = new Uint32Array(values.length);
  const positions: number[] = [];
  const kept = new PointGrid<number[]>(minDistance);
  let count = 0;
  for (const plateau of peaks) {
    const position = middleOf(plateau, x.shape);
    if (minDistance > 0) {
      const point = position.map((at, axis) => at * spacing[axis]);
      if (kept.near(point).some((other) => distanceBetween(point, other) < minDistance)) continue;
      kept.add(point, point);
    }
    count++;
    for (const index of plateau) labels[index] = count;
    positions.push(...position);
  }
  return { labels: shapedLike(x, labels, 'u32'), count, positions: wrap(Int32Array.from(positions), [count, x.rank]) };
}
