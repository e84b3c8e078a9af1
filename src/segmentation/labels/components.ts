import type { Expr, NdArray, Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { checkConnectivity, faceMask, type Extents } from './grid.js';
import { checkReal, maskValues, shapedLike } from './input.js';
import { connectRuns, paintComponents } from './runs.js';

/**
 * Which voxels count as touching.
 *
 * @category Labels
 */
export interface ConnectivityOptions {
  /** Along how many axes a neighbour may differ: from 1 (faces only, the default) to the rank (corners too). */
  readonly connectivity?: number;
}

/**
 * Objects numbered from 1 to `count`, on a background of 0.
 *
 * @category Labels
 */
export interface Labelling<N extends number = number> {
  /** A new array of the input's shape. */
  readonly labels: NdArray<'u32', N>;
  /** The number of objects, which is the highest label. */
  readonly count: number;
}

/**
 * Numbers the connected parts of a mask in the order of their first voxels, as `scipy.ndimage.label` does. Any
 * non-zero value is foreground.
 *
 * @throws ArgumentError if the connectivity is not from 1 to the rank.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { connectedComponents } from 'ndfuse/segmentation';
 *
 * const { labels, count } = connectedComponents(array([3, 3, 0, 7]).gt(0));
 * labels.toArray(); // => [1, 1, 0, 2]
 * count; // => 2
 * ```
 */
export function connectedComponents<N extends number>(
  mask: Expr<Real, N>,
  options: ConnectivityOptions = {},
): Labelling<N> {
  checkOptions(options, ['connectivity']);
  const { connectivity = 1 } = options;
  const values = maskValues(mask, 'the mask');
  const runs = connectRuns(values, mask.shape, checkConnectivity(connectivity, mask.rank));
  return { labels: shapedLike(mask, paintComponents(runs, values.length), 'u32'), count: runs.componentCount };
}

/** Sets, in place, the zeros that cannot reach a face of the grid. */
export function fillEnclosed(filled: Uint8Array, shape: Extents, connectivity: number): void {
  const gaps = connectRuns(filled, shape, connectivity, false);
  const onFace = filled.length === 1 ? Uint8Array.of(1) : faceMask(shape);
  const outside = new Uint8Array(gaps.componentCount + 1);
  for (let run = 0; run < gaps.length; run++) {
    outside[gaps.components[run]] |= onFace[gaps.starts[run]] | onFace[gaps.stops[run] - 1];
  }
  for (let run = 0; run < gaps.length; run++) {
    if (outside[gaps.components[run]] === 0) filled.fill(1, gaps.starts[run], gaps.stops[run]);
  }
}

/**
 * A copy of the mask in which all background that cannot reach the edge of the array is set. `connectivity` is that of
 * the background. An axis of length 1 has no edge, so a single slice is filled as a 2-d image would be.
 *
 * @throws ArgumentError if the connectivity is not from 1 to the rank.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fillHoles } from 'ndfuse/segmentation';
 *
 * fillHoles(array([0, 1, 0, 1]).gt(0)).toArray(); // => [false, true, true, true]
 * ```
 */
export function fillHoles<N extends number>(
  mask: Expr<Real, N>,
  options: ConnectivityOptions = {},
): NdArray<'bool', N> {
  checkOptions(options, ['connectivity']);
  const { connectivity = 1 } = options;
  checkReal(mask, 'the mask');
  const filled = mask.ne(0).toTypedArray();
  fillEnclosed(filled, mask.shape, checkConnectivity(connectivity, mask.rank));
  return shapedLike(mask, filled, 'bool');
}
