import type { Expr, NdArray, Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { distancesToZero } from './distance-passes.js';
import { maskValues, shapedLike, spacingOf, type Spacing } from './input.js';

/**
 * The exact Euclidean distance from each voxel to the nearest zero of the mask, in the unit of `spacing`. The edge of
 * the array is not background, so a mask without a zero gives Infinity. Time is linear in the number of voxels.
 *
 * @throws ArgumentError if a spacing is not positive and finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { distanceTransform } from 'ndfuse/segmentation';
 *
 * distanceTransform(array([0, 1, 1, 1, 0]).gt(0), { spacing: 0.5 }).toArray(); // => [0, 0.5, 1, 0.5, 0]
 * ```
 */
export function distanceTransform<N extends number>(
  mask: Expr<Real, N>,
  options: { readonly spacing?: Spacing<N> } = {},
): NdArray<'f64', N> {
  checkOptions(options, ['spacing']);
  const distances = distancesToZero(maskValues(mask, 'the mask'), mask.shape, spacingOf(options.spacing, mask.rank));
  return shapedLike(mask, distances, 'f64');
}
