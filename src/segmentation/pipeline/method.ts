// Segmenting has two halves. `calibrate` measures what holds for the whole volume; given that, `labelScene` decides each
// object from its own surroundings, so it can run on the whole volume or on overlapping blocks.
import { ArgumentError } from '../../array/index.js';
import type { Report } from '../labels/input.js';
import { reportPart } from '../labels/input.js';
import { SegmentationModel } from '../profiles/model.js';
import { type Body, paint } from './body.js';
import { findCells, faintestRelief, refitCells } from './cells.js';
import { fitAllToModel } from './model-fit.js';
import { type Build, findNuclei, floodNuclei, guessBuild, measureBuild } from './nuclei.js';
import { binFactors, type Scene } from './scene.js';
import { ballVolume, type Lattice, type Triple, voxelVolume } from './volume.js';

/** The options of `segment` that decide its result. */
export interface Method {
  readonly diameter: number;
  readonly membranes?: boolean;
  readonly fit?: boolean;
  readonly model?: SegmentationModel;
}

/** Plain numbers, so that it can be sent to another machine. */
export type Calibration =
  | { readonly kind: 'blank' }
  | { readonly kind: 'nuclei'; readonly build: Build }
  | { readonly kind: 'cells'; readonly faintest: number };

/** Labels, with gaps and crumbs, and the surfaces that they were painted from, if they were. */
export interface Found {
  readonly labels: Uint32Array;
  readonly bodies?: readonly Body[];
}

/** Nuclei are sought in bins of voxels where this many bins still span one. */
const binsAcross = 16;

export function checkMethod({ diameter, membranes, fit = true, model }: Method, { spacing }: Lattice): void {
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

/** Whether the labels come from surfaces. Those can be painted on any lattice; other labels lie on the scene's. */
export const paintsSurfaces = ({ membranes = false, fit = true }: Method): boolean => fit && !membranes;

/** How many voxels along each axis are averaged into one of the scene. */
export const binningFor = (lattice: Lattice, method: Method): Triple =>
  paintsSurfaces(method) ? binFactors(lattice, method.diameter / binsAcross) : [1, 1, 1];

export function calibrate(patches: readonly Scene[], method: Method, report: Report): Calibration {
  const { diameter, membranes = false, fit = true } = method;
  if (membranes) return { kind: 'cells', faintest: faintestRelief(patches, diameter) };
  const guess = guessBuild(patches, diameter);
  if (guess === undefined) return { kind: 'blank' };
  return { kind: 'nuclei', build: fit ? measureBuild(patches, guess, report) : guess };
}

export function labelScene(
  scene: Scene,
  lattice: Lattice,
  { diameter, fit = true, model }: Method,
  calibration: Calibration,
  report: Report,
): Found {
  const [finding, refitting] = model ? [reportPart(report, 0, 0.5), reportPart(report, 0.5, 1)] : [report, report];
  if (calibration.kind === 'blank') return { labels: paint([], lattice) };
  if (calibration.kind === 'cells') {
    const labels = findCells(scene, diameter, calibration.faintest, finding);
    return { labels: model ? refitCells(labels, scene, diameter, model, refitting) : labels };
  }
  if (!fit) return { labels: floodNuclei(scene, calibration.build, report) };
  const nuclei = findNuclei(scene, calibration.build, finding);
  const bodies = model ? fitAllToModel(nuclei, scene, model, refitting) : nuclei;
  return { labels: paint(bodies, lattice), bodies };
}

/**
 * Tells from its number of voxels whether a region is an object. Below a hundredth of a typical one it is a crumb.
 * Between walls, a region of 27 cells is the space round the tissue, and so is one that fills the volume.
 */
export function sizeRule({ diameter, membranes }: Method, lattice: Lattice): (voxels: number) => boolean {
  const typical = ballVolume(diameter) / voxelVolume(lattice);
  const all = lattice.shape.reduce((size, extent) => size * extent);
  return (voxels) => voxels > 0 && voxels >= typical / 100 && !(membranes && (voxels > 27 * typical || voxels === all));
}
