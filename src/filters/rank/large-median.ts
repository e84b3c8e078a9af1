/* The median, or any percentile, of a large window as a lazy expression: a histogram slides over one tile at a time. */
import { mapTiles, zeros, type Expr, type NdArray, type Real, type Tile } from '../../array/index.js';
import { range } from '../../core/view.js';
import { extension, type Edge } from '../options.js';
import { slideMedian, windowOf } from './histogram-median.js';
import type { Offset } from './window.js';

/** All that tells one large median from another. It is plain data, so a blockwise job can carry it. */
export interface Median {
  readonly offsets: readonly Offset[];
  /** Whether samples beyond the ends are left out. */
  readonly cropped: boolean;
  /** Only for another percentile than the 50th. */
  readonly percent?: number;
}

/** By the function that `mapTiles` was given. */
export const medians = new WeakMap<object, Median>();

export function largeMedian(x: Expr, offsets: readonly Offset[], edge: Edge, percent = 50): Expr {
  const window = windowOf(offsets);
  const cropped = edge.boundary === 'crop';
  const compute = (samples: NdArray<Real>, { start, shape, whole }: Tile): Expr<Real> => {
    const results = zeros([...shape], samples.dtype);
    const counted = window.reach.map((reach, axis) =>
      range(shape[axis] + 2 * reach).map(
        (k) => !cropped || (start[axis] + k >= reach && start[axis] + k < whole[axis] + reach),
      ),
    );
    slideMedian(cellsOf(samples), cellsOf(results), shape, window, counted, percent);
    return results;
  };
  medians.set(compute, { offsets, cropped, ...(percent !== 50 && { percent }) });
  // `mapTiles` refuses what is not real, and takes vectors apart.
  return mapTiles(x as Expr<Real>, compute, { ...extension(edge), reach: [...window.reach] });
}

const cellsOf = (x: NdArray<Real>): Parameters<typeof slideMedian>[0] => x.toTypedArray();
