import {
  LimitError,
  stencil,
  where,
  wrap,
  zeros,
  zip,
  type At,
  type Expr,
  type Float,
  type FloatOf,
  type NdArray,
  type Progress,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { checkReal, spacingOf } from '../labels/input.js';
import { checkRank } from './checks.js';
import { boxOf, type RegionOptions } from './region.js';

type Scalars = Expr<Float>;

const axes = [0, 1, 2];
const widestSigma = 100;

/** The taps from the centre outwards: a Gaussian integrated over each voxel. */
function gaussianTaps(sigma: number): Float64Array {
  if (sigma > widestSigma)
    throw new LimitError(`voxels must be at most ${widestSigma} times as wide as they are thick`);
  const borders = wrap(Float64Array.from({ length: 3 * Math.floor(sigma + 1) + 2 }, (_, k) => k - 0.5));
  const areas = borders
    .div(sigma * Math.SQRT2)
    .erf()
    .eval();
  return areas
    .slice('1:')
    .sub(areas.slice(':-1'))
    .div(2 * areas.get(-1))
    .toTypedArray();
}

function smoothAlong(x: Scalars, axis: number, sigma: number): Scalars {
  const [centre, ...outer] = gaussianTaps(sigma);
  const pair = (at: At<Float, number>, k: number): Scalars => at.along(axis, -k).add(at.along(axis, k));
  return stencil(x, (at) => outer.reduce((sum, tap, k) => sum.add(pair(at, k + 1).mul(tap)), x.mul(centre)), {
    boundary: 'repeat',
  });
}

/** The trilinear value at an offset of at most one voxel along each axis. It is exact where the values are equal. */
function valueAt(at: At<Float, number>, offset: readonly Scalars[], chosen: readonly number[] = []): Scalars {
  if (chosen.length === offset.length) return at.by(chosen);
  const [before, here, after] = [-1, 0, 1].map((step) => valueAt(at, offset, [...chosen, step]));
  const distance = offset[chosen.length];
  return here.add(where(distance.gt(0), after, before).sub(here).mul(distance.abs()));
}

function ridgesOfGradient(x: Scalars, spacing: readonly number[]): Scalars {
  const smooth = axes.reduce((sum, axis) => smoothAlong(sum, axis, spacing[1] / spacing[axis]), x);
  const slopes = axes.map((axis) =>
    stencil(smooth, (at) => at.along(axis, 1).sub(at.along(axis, -1))).div(2 * spacing[axis]),
  );
  const magnitude = zip(slopes).norm();
  // A step along the gradient in space covers fewer voxels where they are long.
  const inVoxels: Expr<TinyVector<Float>> = zip(axes.map((axis) => slopes[axis].div(spacing[axis])));
  const uphill = axes.map((axis) => inVoxels.component(axis).div(inVoxels.norm()));
  const downhill = uphill.map((step) => step.neg());
  const isRidge = stencil(
    magnitude,
    (at) => magnitude.gt(valueAt(at, uphill)).and(magnitude.gt(valueAt(at, downhill))),
    {
      boundary: 'repeat',
    },
  );
  return where(isRidge, magnitude, 0);
}

/**
 * Canny's edge detector without thresholds: the length of the gradient where it peaks along its own direction, and 0
 * elsewhere. The volume is first smoothed by a Gaussian as wide as a voxel along y. The region is treated as a volume
 * of its own, and the result is 0 outside it. All of it is one fused expression.
 *
 * @returns A new array of the shape of `x`, in intensity per unit of `spacing`.
 * @throws ShapeError unless `x` has rank 3; ArgumentError for a bad spacing or region.
 * @category Edges
 * @example
 * ```ts
 * import { indices } from 'ndfuse';
 * import { edgeFilter } from 'ndfuse/segmentation';
 *
 * const [, , x] = indices([3, 3, 9]);
 * edgeFilter(x.sub(4).tanh()).slice(1, 1).gt(0).first(); // => 4
 * ```
 */
export function edgeFilter<T extends Real>(
  x: Expr<T, 3>,
  options?: RegionOptions<3> & Progress,
): NdArray<FloatOf<T>, 3>;
export function edgeFilter(x: Expr<Real>, options: RegionOptions & Progress = {}): NdArray {
  checkOptions(options, ['spacing', 'lower', 'upper', ...progressNames]);
  checkReal(x, 'the volume');
  checkRank(x, 'the volume', 3);
  const spacing = spacingOf(options.spacing, 3);
  const { start, stop } = boxOf(x.shape, spacing, options);
  const values: Scalars = x.toFloat();
  const edges: NdArray<Float> = zeros(x.shape, values.dtype);
  const { onProgress, signal } = options;
  edges.crop(start, stop).assign(ridgesOfGradient(values.crop(start, stop), spacing), { onProgress, signal });
  return edges;
}
