// Segmenting has two halves. `calibrate` measures what holds for the whole volume; given that, `labelScene` decides each
// object from its own surroundings, so it can run on the whole volume or on overlapping blocks.
import { ArgumentError } from '../../array/index.js';
import type { Report } from '../labels/input.js';
import { reportPart } from '../labels/input.js';
import { SegmentationModel } from '../profiles/model.js';
import { type Body, paint } from './body.js';
import { guessBuild, measureBuild } from './build.js';
import { clearSurroundings, findCells, faintestRelief, refitCells } from './cells.js';
import { checkControls, type SegmentControls, strictnessOf } from './controls.js';
import type { Build } from './cores.js';
import { fitAllToModel } from './model-fit.js';
import { findNuclei, floodNuclei } from './nuclei.js';
import { growRegions, type Regions } from './regions.js';
import { binFactors, type Scene } from './scene.js';
import { ballVolume, isSameLattice, type Lattice, sidesOf, type Triple, voxelVolume } from './volume.js';

/** The options of `segment` that decide its result. */
export interface Method extends SegmentControls {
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
export interface Found extends Regions {
  readonly bodies?: readonly Body[];
}

/** Nuclei are sought in bins of voxels where this many bins still span one. */
const binsAcross = 16;

export const nothingOn = (lattice: Lattice): Found => ({ labels: paint([], lattice), confidences: [] });

/** The diameter may be still to estimate. */
export function checkMethod(method: Partial<Method>, lattice: Lattice): void {
  const { diameter, membranes, fit = true, model } = method;
  const spacing = sidesOf(lattice);
  if (model !== undefined && !(model instanceof SegmentationModel && model.size > 0)) {
    throw new ArgumentError("the option 'model' must be a SegmentationModel with at least one distribution");
  }
  if (!fit && (model !== undefined || membranes)) {
    throw new ArgumentError('leaving out the fit is for nuclei without a model');
  }
  if (diameter === undefined) return checkControls(method);
  if (!Number.isFinite(diameter) || diameter <= 0) {
    throw new ArgumentError(`the diameter must be a positive number, not ${String(diameter)}`);
  }
  if (diameter < 3 * Math.min(...spacing)) {
    throw new ArgumentError(
      `a diameter of ${diameter} is less than 3 voxels of ${spacing.join(' x ')}: give both in one unit`,
    );
  }
  checkControls(method, diameter);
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
  method: Method,
  calibration: Calibration,
  report: Report,
): Found {
  const { diameter, fit = true, model, grow = 0 } = method;
  const strictness = strictnessOf(method);
  const [finding, refitting] = model ? [reportPart(report, 0, 0.5), reportPart(report, 0.5, 1)] : [report, report];
  const grown = (regions: Regions): Regions => {
    if (grow !== 0) growRegions(regions.labels, scene.lattice, grow);
    return regions;
  };
  if (calibration.kind === 'blank') return nothingOn(lattice);
  if (calibration.kind === 'cells') {
    const cells = findCells(scene, diameter, calibration.faintest, strictness, finding);
    const labels = model ? refitCells(cells.labels, scene, diameter, model, refitting) : cells.labels;
    clearSurroundings(labels, scene.lattice, diameter);
    return grown({ ...cells, labels });
  }
  if (!fit) return grown(floodNuclei(scene, calibration.build, strictness, report));
  const { nuclei, labels } = findNuclei(scene, calibration.build, diameter, strictness, finding);
  const outlined = nuclei.map(({ body }) => body);
  const fitted = model ? fitAllToModel(outlined, scene, model, refitting) : outlined;
  const bodies = grow === 0 ? fitted : fitted.map((body) => body.grown(grow));
  const isPainted = bodies === outlined && isSameLattice(lattice, scene.lattice);
  return {
    labels: isPainted ? labels : paint(bodies, lattice),
    bodies,
    confidences: [0, ...nuclei.map(({ alignment }) => alignment)],
  };
}

/** Tells from its number of voxels, and from whether it touches the edge, whether a region is an object. */
export type ObjectRule = (voxels: number, onEdge: boolean) => boolean;

/**
 * By default, below a hundredth of a typical object a region is a crumb. Between walls it is the space round the tissue
 * if it fills the volume, or is three diameters across, or two though the edge cuts it.
 */
export function objectRule(method: Method, lattice: Lattice): ObjectRule {
  const { diameter, membranes, dropEdge, minSize = ballVolume(diameter, lattice) / 100, maxSize } = method;
  const [voxel, all] = [voxelVolume(lattice), lattice.shape.reduce((size, extent) => size * extent)];
  return (voxels, onEdge) => {
    if (voxels === 0 || (dropEdge && onEdge) || (membranes && voxels === all)) return false;
    const largest = maxSize ?? (membranes ? ballVolume((onEdge ? 2 : 3) * diameter, lattice) : Infinity);
    return voxels * voxel >= minSize && voxels * voxel <= largest;
  };
}
