import type { Expr, Image, NdArray, Progress, Real, TinyVector } from '../../array/index.js';
import { checkRequiredOptions, progressNames } from '../../core/checks.js';
import { frequencyArray, type FrequencyArray } from '../harmonics/arrays.js';
import { SphereGrid } from '../harmonics/sphere-grid.js';
import { pointOf, reportPart, reportTo, type Report, type Spacing } from '../labels/input.js';
import { basicRegions, type Region } from '../labels/measure.js';
import type { SegmentationModel } from '../profiles/model.js';
import { paint } from './body.js';
import { binningFor, calibrate, checkMethod, labelScene, sizeRule, type Found } from './method.js';
import { surfaceOfRegion } from './region-surface.js';
import { choosePatches, contentOf, patchAt, patchCounts } from './sample.js';
import { binned, binnedLattice, sceneOf, stackOf, volumeInput } from './scene.js';
import { triple, type Lattice } from './volume.js';

/**
 * Options of {@link segment}.
 *
 * @category Segmentation
 */
export interface SegmentOptions extends Progress {
  /** That of a typical object, as of a ball of its volume, in the unit of the spacing. A quarter off does no harm. */
  readonly diameter: number;
  /** The voxel size. The default is an image's own, or else 1. */
  readonly spacing?: Spacing<3>;
  /** Find cells between bright walls instead of bright nuclei. */
  readonly membranes?: boolean;
  /** With `false`, nuclei are the detector's watershed regions, which no surface fit has checked or reshaped. */
  readonly fit?: boolean;
  /** Draw the boundaries where this has learnt to: see `trainModel`. */
  readonly model?: SegmentationModel;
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
}

export const surfaceBandwidth = 16;

function findObjects(data: Expr<Real, 3>, lattice: Lattice, options: SegmentOptions, report: Report): Found {
  if (data.size === 0) return { labels: paint([], lattice) };
  const factors = binningFor(lattice, options);
  const bins = binnedLattice(lattice, factors);
  const means = factors.some((factor) => factor > 1) ? binned(data, factors).eval() : data;
  const span = means.cast('f64').minmax();
  if (span.min === span.max) return { labels: paint([], lattice) };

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

/** Drops, in place, the regions that are no objects and numbers the rest by their first voxels. Gives their old labels. */
function tidy(labels: Uint32Array, isObject: (voxels: number) => boolean): number[] {
  let highest = 0;
  for (let i = 0; i < labels.length; i++) if (labels[i] > highest) highest = labels[i];
  const sizes = new Uint32Array(highest + 1);
  for (let i = 0; i < labels.length; i++) sizes[labels[i]]++;
  const kept = sizes.map((size) => Number(isObject(size)));
  const renamed = new Uint32Array(highest + 1);
  const former: number[] = [];
  for (let i = 0; i < labels.length; i++) {
    const label = labels[i];
    if (label === 0) continue;
    if (renamed[label] === 0 && kept[label] === 1) renamed[label] = former.push(label);
    labels[i] = renamed[label];
  }
  return former;
}

/**
 * Finds the nuclei in a volume (z, y, x), fits each with a spherical-harmonic surface, settles overlaps and measures
 * them. Only a rough diameter is needed, and the result does not depend on the scale or offset of the intensities.
 * A blank volume gives no objects, and equal input gives equal output.
 *
 * @throws ShapeError unless the volume has three axes in space.
 * @throws ArgumentError if it holds NaN or an infinity, or the diameter is below 3 voxels.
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
 * ```
 */
export function segment(volume: Expr<Real, 3> | Image<Real, 3>, options: SegmentOptions): Segmentation {
  checkRequiredOptions(options, ['diameter', 'spacing', 'membranes', 'fit', 'model', ...progressNames]);
  const { data, lattice } = volumeInput(volume, options?.spacing);
  checkMethod(options ?? {}, lattice);
  const report = reportTo(options);
  report(0);
  const found = findObjects(data, lattice, options, reportPart(report, 0.05, 0.9));
  const former = tidy(found.labels, sizeRule(options, lattice));
  const labels = stackOf(found.labels, lattice);

  const grid = new SphereGrid(surfaceBandwidth);
  const directions = grid.directions();
  const objects = basicRegions(labels, { spacing: lattice.spacing, intensity: data }).map((region, index) => {
    report(0.95 + (0.05 * index) / former.length);
    const body = found.bodies?.[former[index] - 1] ?? surfaceOfRegion(region, found.labels, lattice);
    const coefficients = frequencyArray(body.coefficientsOn(grid, directions));
    return { ...region, surface: { center: pointOf<3>(body.centre), coefficients } };
  });
  report(1);
  return { labels, objects };
}
