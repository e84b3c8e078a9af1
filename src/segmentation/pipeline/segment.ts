import {
  ArgumentError,
  type Expr,
  type Image,
  type NdArray,
  type Progress,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { type FrequencyArray, frequencyArray } from '../harmonics/arrays.js';
import { SphereGrid } from '../harmonics/sphere-grid.js';
import { flood } from '../labels/flood.js';
import { pointOf, type Report, reportPart, reportTo, type Spacing } from '../labels/input.js';
import { measureRegions, type Region } from '../labels/measure.js';
import { SegmentationModel } from '../profiles/model.js';
import { type Body, paint } from './body.js';
import { findCells } from './cells.js';
import { levelsOf } from './levels.js';
import { BoundaryProfiles, fitToModel } from './model-fit.js';
import { findNuclei, floodNuclei } from './nuclei.js';
import { surfaceOfRegion } from './region-surface.js';
import { type Scene, sceneOf, stackOf, volumeInput } from './scene.js';
import { ballVolume, type Lattice, voxelVolume } from './volume.js';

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
  /** Draw the boundaries where this has learnt to: see {@link trainModel}. */
  readonly model?: SegmentationModel;
}

/**
 * A star-shaped surface: the real part of the series is its distance from the centre in each direction.
 *
 * @category Segmentation
 */
export interface StarSurface {
  readonly center: TinyVector<'f64', 3>;
  readonly coefficients: FrequencyArray;
}

/**
 * A nucleus or cell. The measurements are those of its voxels; its surface may reach into a neighbour's, and beyond
 * the volume.
 *
 * @category Segmentation
 */
export interface SegmentedObject extends Region<3> {
  readonly surface: StarSurface;
}

/**
 * What {@link segment} found. Object `i` has the label `i + 1`, and they are numbered by their first voxels.
 *
 * @category Segmentation
 */
export interface Segmentation {
  readonly labels: NdArray<'u32', 3>;
  readonly objects: readonly SegmentedObject[];
}

const surfaceBandwidth = 16;
/** Nuclei are sought in blocks of voxels where this many blocks still span one. */
const blocksAcross = 16;
/** Smaller than this share of a typical object, a region is a crumb. */
const leastVolume = 0.01;

function checkOptions({ diameter, membranes, fit = true, model }: SegmentOptions, { spacing }: Lattice): void {
  if (model !== undefined && !(model instanceof SegmentationModel && model.size > 0)) {
    throw new ArgumentError("the option 'model' must be a SegmentationModel with at least one distribution");
  }
  if (!fit && (model !== undefined || membranes)) {
    throw new ArgumentError('leaving out the fit is for nuclei without a model');
  }
  if (!Number.isFinite(diameter) || diameter <= 0) {
    throw new ArgumentError(`the diameter must be a positive number, not ${String(diameter)}`);
  }
  if (diameter < 3 * Math.min(...spacing)) {
    throw new ArgumentError(
      `a diameter of ${diameter} is less than 3 voxels of ${spacing.join(' x ')}: give both in one unit`,
    );
  }
}

/** Labels, and the surfaces that they were painted from, if they were. */
interface Found {
  readonly labels: Uint32Array;
  readonly bodies?: readonly Body[];
}

function detect(scene: Scene, lattice: Lattice, options: SegmentOptions, report: Report): Found {
  const { diameter, membranes = false, fit = true } = options;
  if (membranes) return { labels: findCells(scene, diameter, report) };
  const levels = levelsOf(scene, diameter);
  if (levels === undefined) return { labels: paint([], lattice) };
  if (!fit) return { labels: floodNuclei(scene, diameter, levels, report) };
  const bodies = findNuclei(scene, diameter, levels, report);
  return { labels: paint(bodies, lattice), bodies };
}

/** Moves every surface to the boundary that a model has learnt. Cells then grow again until they meet. */
function refine(found: Found, scene: Scene, lattice: Lattice, model: SegmentationModel, report: Report): Found {
  const profiles = new BoundaryProfiles(scene, model.sampler);
  const before =
    found.bodies ??
    measureRegions(stackOf(found.labels, lattice), { spacing: lattice.spacing }).map((region) =>
      surfaceOfRegion(region, found.labels, lattice),
    );
  const bodies = before.map((body, done) => {
    report(done / before.length);
    return fitToModel(body, profiles, model);
  });
  const labels = paint(bodies, lattice);
  if (found.bodies !== undefined) return { labels, bodies };
  flood(scene.data.toTypedArray(), labels, stackOf(found.labels, lattice).gt(0).toTypedArray(), lattice.shape, 1);
  return { labels };
}

function findObjects(data: Expr<Real, 3>, lattice: Lattice, options: SegmentOptions, report: Report): Found {
  const { diameter, membranes = false, fit = true, model } = options;
  if (data.size === 0 || data.min() === data.max()) return { labels: paint([], lattice) };
  const scene = sceneOf(data, lattice.spacing, diameter, fit && !membranes ? blocksAcross : Infinity);
  if (model === undefined) return detect(scene, lattice, options, report);
  const found = detect(scene, lattice, options, reportPart(report, 0, 0.6));
  return refine(found, scene, lattice, model, reportPart(report, 0.6, 1));
}

/** Drops, in place, the regions below `leastVoxels` and numbers the rest by their first voxels. Gives their old labels. */
function tidy(labels: Uint32Array, leastVoxels: number): number[] {
  let highest = 0;
  for (let i = 0; i < labels.length; i++) if (labels[i] > highest) highest = labels[i];
  const sizes = new Uint32Array(highest + 1);
  for (let i = 0; i < labels.length; i++) sizes[labels[i]]++;
  const renamed = new Uint32Array(highest + 1);
  const former: number[] = [];
  for (let i = 0; i < labels.length; i++) {
    const label = labels[i];
    if (label === 0) continue;
    if (renamed[label] === 0 && sizes[label] >= leastVoxels) renamed[label] = former.push(label);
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
 * @category Segmentation
 * @example
 * ```ts
 * import { generateNuclei, segment } from 'ndfuse/segmentation';
 *
 * const { image } = generateNuclei({ shape: [24, 64, 64], diameter: 10 });
 * const { labels, objects } = segment(image, { diameter: 10 });
 * objects.map(({ volume }) => volume); // in cubic micrometres
 * ```
 */
export function segment(volume: Expr<Real, 3> | Image<Real, 3>, options: SegmentOptions): Segmentation {
  const { data, lattice } = volumeInput(volume, options?.spacing);
  checkOptions(options ?? {}, lattice);
  const report = reportTo(options);
  report(0);
  const found = findObjects(data, lattice, options, reportPart(report, 0.05, 0.9));
  const former = tidy(found.labels, (leastVolume * ballVolume(options.diameter)) / voxelVolume(lattice));
  const labels = stackOf(found.labels, lattice);

  const grid = new SphereGrid(surfaceBandwidth);
  const directions = grid.directions();
  const objects = measureRegions(labels, { spacing: lattice.spacing, intensity: data }).map((region, index) => {
    report(0.95 + (0.05 * index) / former.length);
    const body = found.bodies?.[former[index] - 1] ?? surfaceOfRegion(region, found.labels, lattice);
    const coefficients = frequencyArray(body.coefficientsOn(grid, directions));
    return { ...region, surface: { center: pointOf<3>(body.centre), coefficients } };
  });
  report(1);
  return { labels, objects };
}
