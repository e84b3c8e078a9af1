import { ArgumentError, isImage, wrap, type Expr, type Image, type Progress, type Real } from '../../array/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { checkSameShape, labelValues, reportTo, type Spacing } from '../labels/input.js';
import { basicRegions } from '../labels/measure.js';
import { collectSelectedClusterProfiles } from '../profiles/collect.js';
import { kmeans } from '../profiles/kmeans.js';
import { SegmentationModel } from '../profiles/model.js';
import { NormalPDF } from '../profiles/normal-pdf.js';
import { BoundaryProfiles } from './model-fit.js';
import { weightedMedian } from './numerics.js';
import { boundaryOfRegion } from './region-surface.js';
import { sceneOf, stackOf, volumeInput } from './scene.js';
import { diameterOf } from './volume.js';

/**
 * Options of {@link trainModel}.
 *
 * @category Segmentation
 */
export interface TrainOptions<N extends 2 | 3 = 3> extends Progress {
  /** The voxel size. The default is an image's own, or else 1. */
  readonly spacing?: Spacing<N>;
  /** The most kinds of boundary to tell apart. The default is 4. */
  readonly clusters?: number;
}

/** A profile has this many samples, a fourteenth of the typical diameter apart. */
const numSamples = 10;
const samplesAcross = 14;
/** More objects than this are thinned out, as they would add time and no knowledge. */
const mostObjects = 100;
/** A cluster with fewer profiles than this has no reliable covariance. */
const leastProfiles = 4 * numSamples;
/** Added to each variance: smoothing leaves profiles nearly singular. */
const ridge = 0.01;

/**
 * Learns where the labels of an image or volume draw a boundary, for the option `model` of {@link segment}. Radial profiles are
 * read on the boundary of each object and grouped by k-means, and each group becomes a normal distribution. Equal input
 * gives an equal model.
 *
 * @throws ShapeError if the labels have another shape.
 * @throws ArgumentError if the volume is constant, or too little boundary lies clear of its edge.
 * @category Segmentation
 * @example
 * ```ts
 * import { generateNuclei, segment, trainModel } from 'ndfuse/segmentation';
 *
 * const known = generateNuclei({ shape: [24, 64, 64], diameter: 10, seed: 1 });
 * const model = trainModel(known.image, known.labels);
 * const { image } = generateNuclei({ shape: [24, 64, 64], diameter: 10, seed: 2 });
 * segment(image, { diameter: 10, model }).objects.length;
 * ```
 */
export function trainModel<N extends 2 | 3 = 3>(
  volume: Expr<Real, N> | Image<Real, N>,
  labels: Expr<Real, NoInfer<N>> | Image<Real, NoInfer<N>>,
  options: TrainOptions<NoInfer<N>> = {},
): SegmentationModel {
  checkOptions(options, ['spacing', 'clusters', ...progressNames]);
  const { clusters = 4 } = options;
  if (!Number.isInteger(clusters) || clusters < 1 || clusters > 64) {
    throw new ArgumentError(`the option 'clusters' must be a whole number from 1 to 64, not ${String(clusters)}`);
  }
  const { data, lattice } = volumeInput(volume, options.spacing);
  const truth = isImage(labels) ? labels.data : labels;
  const values = labelValues(truth, 'the labels');
  checkSameShape(isImage(volume) ? volume.data : volume, 'the volume', truth, 'the labels');
  const regions = basicRegions(stackOf(values, lattice), { spacing: lattice.spacing });
  const typicalVolume = weightedMedian(
    regions,
    ({ volume }) => volume,
    ({ surfaceArea }) => surfaceArea,
  );
  if (typicalVolume === undefined) throw new ArgumentError('the labels mark no object to learn from');
  const span = data.cast('f64').minmax();
  if (span.min === span.max) throw new ArgumentError('the volume is constant, so there is nothing to learn');

  const report = reportTo(options);
  report(0.2);
  const diameter = diameterOf(typicalVolume, lattice);
  const model = new SegmentationModel(numSamples, diameter / samplesAcross);
  const reader = new BoundaryProfiles(sceneOf(data, lattice, span), model.sampler);
  const whole = regions.filter(({ volume }) => volume > typicalVolume / 10);
  const profiles = whole
    .filter((_, index) => index % Math.ceil(whole.length / mostObjects) === 0)
    .flatMap((region) => {
      const centre = region.centroid.toArray();
      const points = boundaryOfRegion(region, values, lattice).filter((point) => reader.fits(centre, point));
      return Array.from(reader.at(centre, points.flat()).toTypedArray());
    });
  const count = profiles.length / (numSamples - 1);
  if (count < leastProfiles)
    throw new ArgumentError('too little of the boundaries lies clear of the edge of the volume');

  report(0.4);
  const rows = wrap(Float64Array.from(profiles), [count, numSamples - 1]);
  const k = Math.min(clusters, Math.floor(count / leastProfiles));
  const kinds = kmeans(k, rows, { seed: 1, maxRestarts: 5 }).labels;
  for (const group of collectSelectedClusterProfiles(
    rows,
    kinds,
    Array.from({ length: k }, (_, kind) => kind),
  )) {
    if (group.shape[0] >= leastProfiles) model.appendPdf(NormalPDF.fromSamples(group, { ridge }));
  }
  report(1);
  return model;
}
