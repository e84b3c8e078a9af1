import {
  ArgumentError,
  type Expr,
  type Image,
  isImage,
  type NdArray,
  type Progress,
  type Real,
  ShapeError,
  type TinyVector,
} from '../../array/index.js';
import { type FrequencyArray, frequencyArray } from '../harmonics/arrays.js';
import { SphereGrid } from '../harmonics/sphere-grid.js';
import { checkReal, pointOf, type Report, reportPart, reportTo, type Spacing, spacingOf } from '../labels/input.js';
import { measureRegions, type Region } from '../labels/measure.js';
import { type Body, paint } from './body.js';
import { findCells } from './cells.js';
import { levelsOf } from './levels.js';
import { findNuclei, floodNuclei } from './nuclei.js';
import { surfaceOfRegion } from './region-surface.js';
import { sceneOf, stackOf } from './scene.js';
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

const surfaceBandwidth = 12;
/** Nuclei are sought in blocks of voxels where this many blocks still span one. */
const blocksAcross = 16;
/** Smaller than this share of a typical object, a region is a crumb. */
const leastVolume = 0.01;

/** Checks a volume and finds its voxel size. */
export function volumeInput(
  input: Expr<Real, 3> | Image<Real, 3>,
  spacing: Spacing<3> | undefined,
): { data: Expr<Real, 3>; lattice: Lattice } {
  const { data, ...meaning } = isImage(input) ? input : { data: input, axes: undefined, spacing: undefined };
  checkReal(data, 'the volume');
  if (data.rank !== 3)
    throw new ShapeError(`the volume must have the axes z, y and x, not the shape [${data.shape.join(', ')}]`);
  if (/[TCS]/.test(meaning.axes ?? ''))
    throw new ShapeError(`the volume must have the axes z, y and x, not ${meaning.axes}`);
  if (!data.isFinite().all()) throw new ArgumentError('the volume has values that are NaN or infinite');
  return { data, lattice: { shape: data.shape, spacing: spacingOf(spacing ?? meaning.spacing, 3), origin: [0, 0, 0] } };
}

function checkDiameter(diameter: number, { spacing }: Lattice): void {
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

function findObjects(data: Expr<Real, 3>, lattice: Lattice, options: SegmentOptions, report: Report): Found {
  const { diameter, membranes = false, fit = true } = options;
  const nothing = (): Found => ({ labels: new Uint32Array(data.size) });
  if (data.size === 0 || data.min() === data.max()) return nothing();
  const scene = sceneOf(data, lattice.spacing, diameter, fit && !membranes ? blocksAcross : Infinity);
  if (membranes) return { labels: findCells(scene, diameter, report) };
  const levels = levelsOf(scene, diameter);
  if (levels === undefined) return nothing();
  if (!fit) return { labels: floodNuclei(scene, diameter, levels, report) };
  const bodies = findNuclei(scene, diameter, levels, report);
  return { labels: paint(bodies, lattice), bodies };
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
  checkDiameter(options?.diameter, lattice);
  const report = reportTo(options);
  report(0);
  const found = findObjects(data, lattice, options, reportPart(report, 0.05, 0.9));
  const former = tidy(found.labels, (leastVolume * ballVolume(options.diameter)) / voxelVolume(lattice));
  const labels = stackOf(found.labels, lattice);

  const grid = new SphereGrid(surfaceBandwidth);
  const directions = grid.directions();
  const [z, y, x] = lattice.spacing;
  const objects = measureRegions(labels, { spacing: [z, y, x], intensity: data }).map((region, index) => {
    report(0.95 + (0.05 * index) / former.length);
    const body = found.bodies?.[former[index] - 1] ?? surfaceOfRegion(region, found.labels, lattice);
    const coefficients = frequencyArray(body.coefficientsOn(grid, directions));
    return { ...region, surface: { center: pointOf<3>(body.centre), coefficients } };
  });
  report(1);
  return { labels, objects };
}
