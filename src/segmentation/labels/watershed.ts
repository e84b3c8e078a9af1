import type { Expr, NdArray, Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import type { ConnectivityOptions } from './components.js';
import { flood } from './flood.js';
import { checkConnectivity } from './grid.js';
import { checkSameShape, labelValues, maskValues, realValues, shapedLike } from './input.js';

/**
 * Options of {@link watershed}.
 *
 * @category Labels
 */
export interface WatershedOptions<N extends number = number> extends ConnectivityOptions {
  /** Only voxels where this is set are flooded; seeds outside it are ignored. */
  readonly mask?: Expr<Real, N>;
}

/**
 * Grows the non-zero `seeds` over `heights`, lowest first, until they meet. A plateau goes to the seed that gets there
 * first, and no line is left between regions. NaN heights, and voxels that no seed reaches, are 0.
 *
 * @throws ShapeError if the shapes differ.
 * @throws ArgumentError if a seed is not a whole number from 0 to 2^32 - 1.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { watershed } from 'ndfuse/segmentation';
 *
 * watershed(array([0, 1, 5, 2, 0]), array([1, 0, 0, 0, 2], 'u8')).toArray(); // => [1, 1, 1, 2, 2]
 * ```
 */
export function watershed<N extends number>(
  heights: Expr<Real, N>,
  seeds: Expr<Real, NoInfer<N>>,
  options: WatershedOptions<NoInfer<N>> = {},
): NdArray<'u32', N> {
  checkOptions(options, ['mask', 'connectivity']);
  const { mask, connectivity = 1 } = options;
  const values = realValues(heights, 'the heights');
  const labels = labelValues(seeds, 'the seeds').slice();
  const open = mask === undefined ? undefined : maskValues(mask, 'the mask');
  checkSameShape(heights, 'the heights', seeds, 'the seeds');
  if (mask !== undefined) checkSameShape(heights, 'the heights', mask, 'the mask');
  flood(values, labels, open, heights.shape, checkConnectivity(connectivity, heights.rank));
  return shapedLike(heights, labels, 'u32');
}
