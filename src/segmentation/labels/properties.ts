import { ArgumentError, type Expr, type Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { measureHull } from './convex.js';
import { axisLengthsOf } from './ellipsoid.js';
import type { Extents } from './grid.js';
import { checkReal, checkSameShape, realValues, spacingOf } from './input.js';
import { measureChannel, type ChannelMeasurements } from './intensity.js';
import { regionsOf, type MeasureOptions, type Region } from './measure.js';
import { objectsOf, runsByObject, type BackgroundOptions } from './objects.js';

/**
 * A {@link Region} with its shape, and its values in each channel.
 *
 * @category Labels
 */
export interface RegionProperties<N extends number = number> extends Region<N> {
  /** The whole axes of the ellipse or ellipsoid with the same second moments, longest first. */
  readonly axisLengths: readonly number[];
  /** Of the ellipse with the longest and the shortest of those axes: 0 for a ball, and 1 for a line. */
  readonly eccentricity: number;
  /** Its voxels over those in its convex hull. NaN above rank 3. */
  readonly solidity: number;
  /** The greatest distance between two points on the outline of its convex hull. NaN above rank 3. */
  readonly feretDiameter: number;
  /** One for `intensity`, if that is given, and then one for each of `channels`. */
  readonly channels: readonly ChannelMeasurements<N>[];
}

/**
 * All options of {@link measureRegions}.
 *
 * @category Labels
 */
export interface PropertyOptions<N extends number = number> extends MeasureOptions<N>, BackgroundOptions {
  /** More arrays of the labels' shape, to measure within each object. */
  readonly channels?: readonly Expr<Real, N>[] | undefined;
}

function eccentricityOf(axisLengths: readonly number[]): number {
  const [longest = 0] = axisLengths;
  return longest === 0 ? 0 : Math.sqrt(1 - (axisLengths[axisLengths.length - 1] / longest) ** 2);
}

/**
 * Measures every object of a label array, in the order of the labels. These are whole numbers of any dtype; 0 and
 * negative values are background. The definitions are those of scikit-image's `regionprops`, but for the surface area.
 * That follows Crofton's formula, which is right on average over all orientations: a ball 16 voxels across comes within
 * 2%, while flat faces along the axes come out about a tenth too small.
 *
 * Every result has the fields of {@link RegionProperties}. Its type says so when `channels` is given, be it `[]`.
 *
 * @signature (labels: Expr<Real, N>, options: PropertyOptions<N> & { channels: Expr<Real, N>[] }): RegionProperties<N>[]
 * @signature (labels: Expr<Real, N>, options?: PropertyOptions<N>): Region<N>[]
 * @throws ShapeError if the intensities have another shape.
 * @throws ArgumentError if a label is not a whole number.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { measureRegions } from 'ndfuse/segmentation';
 *
 * const [labels, green] = [array([[0, 4, 4], [0, 0, 0]], 'u8'), array([[9, 1, 3], [9, 9, 9]])];
 * const [region] = measureRegions(labels, { spacing: [2, 0.5], channels: [green] });
 * region.volume; // => 2
 * region.centroid.toArray(); // => [0, 0.75]
 * region.channels[0].weightedCentroid.toArray(); // => [0, 0.875]
 * ```
 */
export function measureRegions<N extends number>(
  labels: Expr<Real, N>,
  options: PropertyOptions<NoInfer<N>> & { readonly channels: readonly Expr<Real, NoInfer<N>>[] },
): RegionProperties<N>[];
export function measureRegions<N extends number>(
  labels: Expr<Real, N>,
  options?: PropertyOptions<NoInfer<N>>,
): Region<N>[];
export function measureRegions<N extends number>(
  labels: Expr<Real, N>,
  options: PropertyOptions<NoInfer<N>> = {},
): RegionProperties<N>[] {
  checkOptions(options, ['spacing', 'intensity', 'channels', 'background']);
  checkReal(labels, 'the labels');
  const shape: Extents = labels.shape;
  const spacing = spacingOf(options.spacing, shape.length);
  const { intensity, channels: more = [] } = options;
  if (!Array.isArray(more)) throw new ArgumentError('channels must be a list of arrays');
  const channels = [...(intensity === undefined ? [] : [intensity]), ...more].map((channel: Expr<Real>) => {
    checkReal(channel, 'the intensities');
    checkSameShape(labels, 'the labels', channel, 'the intensities');
    return realValues(channel, 'the intensities');
  });

  const objects = objectsOf(labels, options);
  const regions = regionsOf<N>(objects, shape, spacing, channels[0]);
  const runsOf = runsByObject(objects, shape.at(-1) ?? 1);
  const largest = regions.reduce((most, { voxels }) => Math.max(most, voxels), 0);
  const scratch = new Float64Array(channels.length > 0 ? largest : 0);
  return regions.map((region, index) => {
    const runs = runsOf(index + 1);
    const axisLengths = axisLengthsOf(runs, shape, spacing);
    const hull = measureHull(runs, region, shape, spacing);
    return Object.assign(region, {
      axisLengths,
      eccentricity: eccentricityOf(axisLengths),
      solidity: region.voxels / hull.voxels,
      feretDiameter: hull.feretDiameter,
      channels: channels.map((channel) => measureChannel<N>(channel, runs, shape, spacing, scratch)),
    });
  });
}
