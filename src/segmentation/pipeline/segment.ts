import {
  wrap,
  type Expr,
  type Image,
  type NdArray,
  type Progress,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { frequencyArray, type FrequencyArray } from '../harmonics/arrays.js';
import { pointOf, reportPart, reportTo, type Report, type Spacing } from '../labels/input.js';
import { basicRegions, type Region } from '../labels/measure.js';
import type { SegmentationModel } from '../profiles/model.js';
import { controlNames, type SegmentControls } from './controls.js';
import { estimateDiameter, patchesToEstimate, spreadOf } from './diameter.js';
import {
  binningFor,
  calibrate,
  checkMethod,
  labelScene,
  nothingOn,
  objectRule,
  type Found,
  type Method,
} from './method.js';
import { surfaceOfRegion } from './region-surface.js';
import { highestOf, spreadsOf } from './regions.js';
import { choosePatches, contentOf, patchAt, patchCounts } from './sample.js';
import { binned, binnedLattice, sceneOf, stackOf, volumeInput } from './scene.js';
import { triple, type Lattice } from './volume.js';

/**
 * Options of {@link segment}, for an image or volume of rank `N`.
 *
 * @category Segmentation
 */
export interface SegmentSettings<N extends 2 | 3 = 2 | 3> extends SegmentControls, Progress {
  /**
   * That of a disc or ball the size of a typical object, in the unit of the spacing. A quarter off finds the same
   * objects, but moves their outlines within a soft edge. Without it, one is estimated.
   */
  readonly diameter?: number;
  /** The voxel size. The default is an image's own, or else 1. */
  readonly spacing?: Spacing<N>;
  /** Find cells between bright walls instead of bright nuclei. */
  readonly membranes?: boolean;
  /** With `false`, nuclei are the detector's watershed regions, which no surface fit has checked or reshaped. */
  readonly fit?: boolean;
  /** Draw the boundaries where this has learnt to: see `trainModel`. */
  readonly model?: SegmentationModel;
}

/**
 * The {@link SegmentSettings} for a volume whose diameter is known.
 *
 * @category Segmentation
 */
export interface SegmentOptions extends SegmentSettings<3> {
  /** That of a ball the size of a typical object, in the unit of the spacing. */
  readonly diameter: number;
}

/**
 * A nucleus or cell, with the measurements of its pixels or voxels.
 *
 * @category Segmentation
 */
export interface SegmentedRegion<N extends 2 | 3 = 2 | 3> extends Region<N> {
  /**
   * From 0 to 1, how well the image bears the outline out. For a nucleus it is the mean cosine between the outline's
   * normal and the downhill direction, and for a cell the share of its border that is wall. It is no probability.
   */
  readonly confidence: number;
}

/**
 * What {@link segment} found in an image. Object `i` has the label `i + 1`, and they are numbered by their first pixels.
 *
 * @category Segmentation
 */
export interface ImageSegmentation {
  /** A new array of the image's shape, with 0 for the background. */
  readonly labels: NdArray<'u32', 2>;
  /** In the order of their labels. Their `volume` is an area, and their `surfaceArea` a perimeter. */
  readonly objects: readonly SegmentedRegion<2>[];
  /** As given, or as estimated. */
  readonly diameter: number;
}

/**
 * A star-shaped surface: the real part of the series is its distance from the centre in each direction.
 *
 * @category Segmentation
 */
export interface StarSurface {
  /** (z, y, x), in the unit of the spacing. */
  readonly center: TinyVector<'f64', 3>;
  /** The series of the radius, in the unit of the spacing. */
  readonly coefficients: FrequencyArray;
}

/**
 * A nucleus or cell. The measurements are those of its voxels; its surface may reach into a neighbour's, and beyond
 * the volume.
 *
 * @category Segmentation
 */
export interface SegmentedObject extends Region<3> {
  /** That of {@link SegmentedRegion}. {@link segment} always gives one. */
  readonly confidence?: number;
  /** Of bandwidth 16. `harmonicMesh` of `ndfuse/render` makes triangles of it. */
  readonly surface: StarSurface;
}

/**
 * What {@link segment} found. Object `i` has the label `i + 1`, and they are numbered by their first voxels.
 *
 * @category Segmentation
 */
export interface Segmentation {
  /** A new array of the volume's shape, with 0 for the background. */
  readonly labels: NdArray<'u32', 3>;
  /** In the order of their labels. */
  readonly objects: readonly SegmentedObject[];
  /** As given, or as estimated. {@link segment} always gives one. */
  readonly diameter?: number;
}

/**
 * A {@link Segmentation} in which nothing is optional.
 *
 * @category Segmentation
 */
export interface VolumeSegmentation extends Segmentation {
  /** In the order of their labels. */
  readonly objects: readonly (SegmentedObject & SegmentedRegion<3>)[];
  /** As given, or as estimated. */
  readonly diameter: number;
}

export const settingNames = ['diameter', 'spacing', 'membranes', 'fit', 'model', ...controlNames] as const;

function diameterIn(data: Expr<Real, 3>, lattice: Lattice, membranes: boolean, report: Report): number {
  const patches = patchesToEstimate(lattice).map(({ start, stop }) => data.crop(triple(start), triple(stop)));
  const spreads = patches.length > 1 ? patches.map(spreadOf) : [0];
  return estimateDiameter(patches[spreads.indexOf(Math.max(...spreads))], lattice, membranes, report);
}

function findObjects(data: Expr<Real, 3>, lattice: Lattice, options: Method, report: Report): Found {
  if (data.size === 0) return nothingOn(lattice);
  const factors = binningFor(lattice, options);
  const bins = binnedLattice(lattice, factors);
  const means = factors.some((factor) => factor > 1) ? binned(data, factors).eval() : data;
  const span = means.cast('f64').minmax();
  if (span.min === span.max) return nothingOn(lattice);

  const count = patchCounts(bins).reduce((product, along) => product * along);
  const patches = Array.from({ length: count }, (_, index) => {
    const { start, stop } = patchAt(bins, index);
    return means.crop(triple(start), triple(stop));
  });
  const chosen = count > 1 ? choosePatches(patches.map((patch) => contentOf(patch, bins, options.diameter))) : [0];
  const sample = chosen.map((index) => sceneOf(patches[index], bins, span));
  const share = (0.45 * chosen.length) / count;
  const calibration = calibrate(sample, options, reportPart(report, 0, share));
  const scene = count > 1 ? sceneOf(means, bins, span) : sample[0];
  return labelScene(scene, lattice, options, calibration, reportPart(report, share, 1));
}

function sizesOf(labels: Uint32Array): Uint32Array {
  const sizes = new Uint32Array(highestOf(labels) + 1);
  for (let i = 0; i < labels.length; i++) if (labels[i] !== 0) sizes[labels[i]]++;
  return sizes;
}

/** Numbers, in place, the regions that are `kept` by their first voxels, and clears the others. Gives their old labels. */
function renumberKept(labels: Uint32Array, kept: Uint32Array): number[] {
  const renamed = new Uint32Array(kept.length);
  const former: number[] = [];
  for (let i = 0; i < labels.length; i++) {
    const label = labels[i];
    if (label === 0) continue;
    if (renamed[label] === 0 && kept[label] === 1) renamed[label] = former.push(label);
    labels[i] = renamed[label];
  }
  return former;
}

/** Drops, in place, the regions that are no objects and numbers the rest by their first voxels. Gives their old labels. */
function tidy(labels: Uint32Array, lattice: Lattice, method: Method): number[] {
  const isObject = objectRule(method, lattice);
  const spreads = method.dropEdge || method.membranes ? spreadsOf(labels, lattice) : undefined;
  const kept = sizesOf(labels).map((size, label) => Number(isObject(size, spreads?.get(label)?.onEdge ?? false)));
  return renumberKept(labels, kept);
}

/**
 * Finds the nuclei in an image (y, x) or a volume (z, y, x), fits each with a smooth outline, settles overlaps and
 * measures them. A rough diameter helps, and the result does not depend on the scale or offset of the intensities.
 * A blank input gives no objects, and equal input gives equal output. Objects in a volume have a `surface`.
 *
 * @signature (image: Expr<Real, 2> | Image<Real, 2>, options?: SegmentSettings<2>): ImageSegmentation
 * @signature (volume: Expr<Real, 3> | Image<Real, 3>, options: SegmentOptions): Segmentation
 * @signature (volume: Expr<Real, 3> | Image<Real, 3>, options?: SegmentSettings<3>): VolumeSegmentation
 * @throws ShapeError unless the input has two or three axes, all in space.
 * @throws ArgumentError if it holds NaN or an infinity, the diameter is below 3 voxels, or a control is out of range.
 * @throws LimitError from 2^31 voxels up.
 * @category Segmentation
 * @example
 * ```ts
 * import { generateNuclei, segment } from 'ndfuse/segmentation';
 *
 * const { image } = generateNuclei({ shape: [24, 64, 64], diameter: 10 });
 * const { labels, objects } = segment(image, { diameter: 10 });
 * labels.shape; // => [24, 64, 64]
 * labels.eq(1).sum() === objects[0].voxels; // => true
 * segment(image.data.pick(0, 12), { dropEdge: true }).labels.shape; // => [64, 64]
 * ```
 */
export function segment(volume: Expr<Real, 3> | Image<Real, 3>, options: SegmentOptions): Segmentation;
export function segment(image: Expr<Real, 2> | Image<Real, 2>, options?: SegmentSettings<2>): ImageSegmentation;
export function segment(volume: Expr<Real, 3> | Image<Real, 3>, options?: SegmentSettings<3>): VolumeSegmentation;
export function segment(
  input: Expr<Real> | Image<Real>,
  options: SegmentSettings = {},
): ImageSegmentation | Segmentation {
  checkOptions(options, [...settingNames, ...progressNames]);
  const { data, lattice, rank } = volumeInput(input, options.spacing);
  checkMethod(options, lattice);
  const report = reportTo(options);
  report(0);
  const start = options.diameter === undefined ? 0.35 : 0.05;
  const { diameter = diameterIn(data, lattice, Boolean(options.membranes), reportPart(report, 0, start)) } = options;
  const method = { ...options, diameter };
  checkMethod(method, lattice);
  const found = findObjects(data, lattice, method, reportPart(report, start, 0.9));
  const former = tidy(found.labels, lattice, method);
  const rated = <N extends 2 | 3>(region: Region<N>): SegmentedRegion<N> => ({
    ...region,
    confidence: found.confidences[former[region.label - 1]],
  });

  if (rank === 2) {
    const [[, height, width], [, ...spacing]] = [lattice.shape, lattice.spacing];
    const labels: NdArray<'u32', 2> = wrap(found.labels, [height, width]);
    const objects = basicRegions(labels, { spacing, intensity: data.pick(0, 0) }).map(rated);
    report(1);
    return { labels, objects, diameter };
  }
  const labels = stackOf(found.labels, lattice);
  const objects = basicRegions(labels, { spacing: lattice.spacing, intensity: data }).map((region, index) => {
    report(0.95 + (0.05 * index) / former.length);
    const body = found.bodies?.[former[index] - 1] ?? surfaceOfRegion(region, found.labels, lattice);
    const coefficients = frequencyArray(body.coefficients());
    return { ...rated(region), surface: { center: pointOf<3>(body.centre), coefficients } };
  });
  report(1);
  return { labels, objects, diameter };
}
