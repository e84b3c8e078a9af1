import {
  ArgumentError,
  where,
  zeros,
  type Expr,
  type NdArray,
  type Progress,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkRequiredOptions } from '../../core/checks.js';
import { boxOf, type RegionOptions } from '../edges/region.js';
import { pointOf, reportTo, shapedLike } from '../labels/input.js';
import { checkPdf, mahalanobisDistance, type NormalPDF } from './normal-pdf.js';
import { ProfileReader } from './reader.js';
import { checkSampler, profileOptionNames, type ProfileOptions, type ProfileSampler } from './sampler.js';

/**
 * The result of {@link profileFilter}.
 *
 * @category Profiles
 */
export interface BoundaryScore<N extends number = number> {
  /** From 0 to 1, in the shape of the region. */
  readonly score: NdArray<'f64', N>;
  /** The index of the region's first voxel. */
  readonly lower: TinyVector<'f64', N>;
  /** The index of the region's last voxel. */
  readonly upper: TinyVector<'f64', N>;
}

/** Profiles are read this many values at a time, so that memory does not grow with their length. */
const blockValues = 2 ** 17;

/**
 * Scores how much each voxel of a region looks like the boundary of an object around `center`. With d the least
 * Mahalanobis distance of its profile to any of the distributions, the score is `1 - d / max d`: 1 if all d are 0, and
 * 0 where there is no profile, as at the centre.
 *
 * @param model - A {@link SegmentationModel}, or any sampler with distributions.
 * @throws ArgumentError if there is no distribution; ShapeError if one does not fit the sampler.
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { NormalPDF, profileFilter, SegmentationModel } from 'ndfuse/segmentation';
 *
 * const falling = NormalPDF.fromCovariance(array([-1]), array([[1]]));
 * const model = new SegmentationModel(2, 1, [falling]);
 * profileFilter(array([[9, 9, 1, 1]]), model, { center: [0, 0] }).score.toArray(); // => [[0, 0, 1, 0]]
 * ```
 */
export function profileFilter<N extends 2 | 3>(
  image: Expr<Real, N>,
  model: { readonly sampler: ProfileSampler; readonly pdfs: readonly NormalPDF[] },
  options: ProfileOptions<N> & RegionOptions<N> & Progress,
): BoundaryScore<N>;
export function profileFilter(
  image: Expr<Real>,
  { sampler, pdfs }: { readonly sampler: ProfileSampler; readonly pdfs: readonly NormalPDF[] },
  options: ProfileOptions & RegionOptions & Progress,
): BoundaryScore {
  checkRequiredOptions(options, profileOptionNames);
  checkSampler(sampler);
  if (!Array.isArray(pdfs) || pdfs.length === 0) throw new ArgumentError('the model must have a distribution');
  for (const pdf of pdfs) checkPdf(pdf, sampler.numSamples - 1);
  const reader = new ProfileReader(sampler, image, options);
  const box = boxOf(image.shape, reader.spacing, options);
  const region = image.crop(box.start, box.stop);
  const report = reportTo(options);

  const least = zeros([region.size]);
  const block = Math.ceil(blockValues / sampler.numSamples);
  for (let first = 0; first < least.size; first += block) {
    report(first / least.size);
    const voxels = new Int32Array(Math.min(block, least.size - first)).map((_, i) => first + i);
    const profiles = reader.read(reader.positionsOf(voxels, box));
    const target = least.crop([first], [first + voxels.length]);
    for (const [i, pdf] of pdfs.entries()) {
      const distances = mahalanobisDistance(pdf, profiles);
      target.assign(i === 0 ? distances : target.minimum(distances));
    }
  }

  const defined = least.isFinite();
  const greatest = least.size > 0 ? where(defined, least, 0).max() : 0;
  const closeness = least.div(-greatest || -1).add(1);
  least.assign(where(defined, closeness, 0));
  report(1);
  return {
    score: shapedLike(region, least.toTypedArray(), 'f64'),
    lower: pointOf(box.start),
    upper: pointOf(box.stop.map((index) => index - 1)),
  };
}
