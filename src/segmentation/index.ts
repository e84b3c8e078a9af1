/**
 * From a microscope stack to measured objects, and the parts that do it: labels and distances, spherical harmonics,
 * edges, vector flow and profiles.
 *
 * @module ndfuse/segmentation
 */
export { generateNuclei, type GenerateOptions } from './pipeline/generate.js';
export type { SegmentControls } from './pipeline/controls.js';
export type {
  ImageSegmentation,
  Segmentation,
  SegmentedObject,
  SegmentedRegion,
  SegmentOptions,
  SegmentSettings,
  StarSurface,
  VolumeSegmentation,
} from './pipeline/segment.js';
export { segment } from './pipeline/segment.js';
export { trainModel, type TrainOptions } from './pipeline/train.js';

export { connectedComponents, type ConnectivityOptions, fillHoles, type Labelling } from './labels/components.js';
export { distanceTransform } from './labels/distance.js';
export type { Spacing } from './labels/input.js';
export { localMaxima, type Maxima, type MaximaOptions } from './labels/maxima.js';
export type { MeasureOptions, Region } from './labels/measure.js';
export { measureRegions, type PropertyOptions, type RegionProperties } from './labels/properties.js';
export type { ChannelMeasurements } from './labels/intensity.js';
export type { BackgroundOptions, Labelled } from './labels/objects.js';
export { type BorderOptions, clearBorder, relabel, type Relabelling, removeSmall } from './labels/prune.js';
export { expandLabels, fillLabelHoles } from './labels/grow.js';
export { type NearestZero, nearestZero } from './labels/nearest.js';
export { skeletonize } from './labels/skeleton.js';
export { countSpots, type SpotCount } from './labels/spots.js';
export { thresholdLi, thresholdTriangle } from './labels/thresholds.js';
export { otsu } from './labels/otsu.js';
export { type Match, type Score, scoreLabels } from './labels/score.js';
export { watershed, type WatershedOptions } from './labels/watershed.js';

export type { Coefficients, FrequencyArray, SpatialArray } from './harmonics/arrays.js';
export type { ContourOptions, ContourSurface } from './harmonics/contour.js';
export { geodesicCoefficients, geodesicSH, geodesicSurface } from './harmonics/contour.js';
export { indexToAngles, indexToPhi, indexToTheta, linearIndex, phiToIndex, thetaToIndex } from './harmonics/indices.js';
export { generateMask } from './harmonics/mask.js';
export {
  gaussianCurvature,
  hesseCurvature,
  meanCurvature,
  shCoordinates,
  surfaceNormal,
} from './harmonics/parametric.js';
export { radialProjection } from './harmonics/projection.js';
export { type Normals, shArea, shCurvature, shNormal, shVolume } from './harmonics/radial.js';
export { evaluateSH, forwardSH, inverseSH, shDphi, shDtheta, shSphere } from './harmonics/transform.js';

export { edgeFilter } from './edges/canny.js';
export { calculateGradients } from './edges/gradients.js';
export type { RegionOptions } from './edges/region.js';
export { collectSelectedClusterProfiles } from './profiles/collect.js';
export { type BoundaryScore, profileFilter } from './profiles/filter.js';
export { type Clustering, kmeans, type KMeansOptions, LabellingError } from './profiles/kmeans.js';
export { SegmentationModel } from './profiles/model.js';
export { mahalanobisDistance, NormalPDF } from './profiles/normal-pdf.js';
export { type ProfileOptions, ProfileSampler, type SampledProfiles } from './profiles/sampler.js';

export { type MeanShiftOptions, msGradientVectorFlow } from './flow/mean-shift.js';
export type { FlowOptions } from './flow/problem.js';
export { gradientVectorFlow, type MultigridOptions } from './flow/solve.js';
export { gradientVectorFlowSOR, type SOROptions } from './flow/sor.js';
