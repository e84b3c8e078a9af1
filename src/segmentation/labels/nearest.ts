/* The feature transform. It carries an index along, which `distanceTransform` is quicker without. */
import type { Dims, Expr, NdArray, Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { rowMajorStrides } from '../../core/view.js';
import type { EachAxis } from '../../filters/options.js';
import type { Extents } from './grid.js';
import { maskValues, shapedLike, spacingOf, type Spacing } from './input.js';

/** For each voxel, the flat index of the nearest zero and the square of its distance; -1 and Infinity without one. */
export interface Features {
  readonly nearest: Int32Array;
  readonly squares: Float64Array;
}

/** The lower envelope of parabolas along every line of one axis. Of two that are equally near, the earlier wins. */
function lowerAlong({ nearest, squares }: Features, extent: number, stride: number, weight: number): void {
  const [apexes, sources, heights] = [new Int32Array(extent), new Int32Array(extent), new Float64Array(extent)];
  const lifted = (k: number): number => heights[k] + weight * apexes[k] * apexes[k];
  const heightAt = (k: number, q: number): number => heights[k] + weight * (q - apexes[k]) * (q - apexes[k]);
  for (let line = 0; line < nearest.length / extent; line++) {
    const first = (line % stride) + Math.floor(line / stride) * stride * extent;
    let top = -1;
    for (let q = 0, at = first; q < extent; q++, at += stride) {
      if (nearest[at] < 0) continue;
      const lift = squares[at] + weight * q * q;
      while (
        top > 0 &&
        (lift - lifted(top)) * (apexes[top] - apexes[top - 1]) <= (lifted(top) - lifted(top - 1)) * (q - apexes[top])
      )
        top--;
      apexes[++top] = q;
      sources[top] = nearest[at];
      heights[top] = squares[at];
    }
    for (let q = 0, k = 0, at = first; top >= 0 && q < extent; q++, at += stride) {
      while (k < top && heightAt(k + 1, q) < heightAt(k, q)) k++;
      squares[at] = heightAt(k, q);
      nearest[at] = sources[k];
    }
  }
}

export function nearestZeros(mask: Uint8Array, shape: Extents, spacing: readonly number[]): Features {
  const features = { nearest: new Int32Array(mask.length), squares: new Float64Array(mask.length) };
  for (let i = 0; i < mask.length; i++) {
    features.nearest[i] = mask[i] === 0 ? i : -1;
    features.squares[i] = mask[i] === 0 ? 0 : Infinity;
  }
  if (mask.length > 0)
    rowMajorStrides(shape).forEach((stride, axis) => lowerAlong(features, shape[axis], stride, spacing[axis] ** 2));
  return features;
}

/**
 * What {@link nearestZero} gives.
 *
 * @category Labels
 */
export interface NearestZero<N extends number = number> {
  /** As `distanceTransform` gives them. */
  readonly distances: NdArray<'f64', N>;
  /** An array for each axis, with the index of the nearest zero along it, as `gather` takes them; -1 if there is none. */
  readonly indices: EachAxis<Dims<N>, NdArray<'i32', N>>;
}

/**
 * For each voxel, where the nearest zero of the mask is and how far away, in the unit of `spacing`: SciPy's
 * `distance_transform_edt` with `return_indices`. Time is linear in the number of voxels.
 *
 * @throws ArgumentError if a spacing is not positive and finite.
 * @category Labels
 * @example
 * ```ts
 * import { array, gather } from 'ndfuse';
 * import { nearestZero } from 'ndfuse/segmentation';
 *
 * const x = array([3, NaN, NaN, 8]);
 * gather(x, nearestZero(x.isNaN()).indices).toArray(); // => [3, 3, 8, 8]
 * ```
 */
export function nearestZero<N extends number>(
  mask: Expr<Real, N>,
  options: { readonly spacing?: Spacing<N> } = {},
): NearestZero<N> {
  checkOptions(options, ['spacing']);
  const values = maskValues(mask, 'the mask');
  const shape: Extents = mask.shape;
  const { nearest, squares } = nearestZeros(values, shape, spacingOf(options.spacing, mask.rank));
  const indices = rowMajorStrides(shape).map((stride, axis) => {
    const along = nearest.map((index) => (index < 0 ? -1 : Math.floor(index / stride) % shape[axis]));
    return shapedLike(mask, along, 'i32');
  });
  for (let i = 0; i < squares.length; i++) squares[i] = Math.sqrt(squares[i]);
  return { distances: shapedLike(mask, squares, 'f64'), indices: indices as NearestZero<N>['indices'] };
}
