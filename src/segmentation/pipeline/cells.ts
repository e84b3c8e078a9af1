import { flood } from '../labels/flood.js';
import type { Report } from '../labels/input.js';
import { basicRegions } from '../labels/measure.js';
import { findPeaks } from '../labels/peaks.js';
import type { SegmentationModel } from '../profiles/model.js';
import { paint } from './body.js';
import { noiseOf, paddingOf } from './levels.js';
import { mergeBasins } from './merge-basins.js';
import { fitAllToModel } from './model-fit.js';
import { clamp } from './numerics.js';
import { fullnessOf, highestOf, type Regions, shareOfBorder, spreadsOf } from './regions.js';
import { surfaceOfRegion } from './region-surface.js';
import { blur, meanOver, noiseGain, type Scene, type Stack, stackOf } from './scene.js';
import { ballVolume, type Lattice, rankOf, sidesOf, voxelVolume } from './volume.js';

/** Standard deviations of Gaussians, in diameters: of a wall, of its surroundings, and of a cell's neighbourhood. */
const scales = { wall: [0.04, 0.05], surroundings: 0.15, neighbourhood: 0.5 };
/** The share of the surroundings that is taken off before flooding: it brings out a faint wall beside a bright one. */
const sharpening = 0.6;
/** The least height of a wall above its surroundings, in root mean squares of that height over the neighbourhood. */
const weakestWall = 0.4;
/** In typical cells: a smaller region is a dip in a wall, or where walls meet. */
const smallestCell = 0.05;

/** By rank. A convex cell has the second, however the edge cuts it. A small one is let off with the first. */
const leastFullness = { 2: [0.65, 0.83], 3: [0.5, 0.68] };
/** In diameters across. */
const largeCell = 1.5;

/** As near to a voxel as its range allows: less than that quietens no noise. */
const wallSigma = ({ lattice }: Scene, diameter: number): number =>
  clamp(Math.min(...sidesOf(lattice)), scales.wall[0] * diameter, scales.wall[1] * diameter);

/** Far from any wall, relief below this is not scaled up: it would turn mere noise into walls. */
export function faintestRelief(patches: readonly Scene[], diameter: number): number {
  const reliefOf = (patch: Scene): Stack =>
    blur(patch, wallSigma(patch, diameter)).sub(blur(patch, scales.surroundings * diameter));
  const usual = Math.sqrt(meanOver(patches, (patch) => reliefOf(patch).square().mean()));
  const padding = paddingOf(patches, diameter);
  const ofNoise =
    meanOver(patches, (patch) => noiseOf(patch, padding)) *
    noiseGain(patches[0].lattice, wallSigma(patches[0], diameter));
  return Math.max(0.4 * usual, 4.5 * ofNoise, 1e-4);
}

/**
 * Labels the regions between bright walls: a watershed from every dip, whose basins are then joined wherever their
 * border is no ridge. The space round the tissue is one of them.
 */
export function findCells(
  scene: Scene,
  diameter: number,
  faintest: number,
  strictness: number,
  report: Report,
): Regions {
  const { lattice } = scene;
  const walls = blur(scene, wallSigma(scene, diameter)).eval();
  const surroundings = blur(scene, scales.surroundings * diameter).eval();
  report(0.15);
  const relief = walls.sub(surroundings);
  const usualRelief = blur({ data: relief.square().eval(), lattice }, scales.neighbourhood * diameter).sqrt();
  const ridges = relief.div(usualRelief.maximum(faintest)).toTypedArray();
  report(0.35);

  const heights = walls.sub(surroundings.mul(sharpening));
  const dips = findPeaks(heights.neg().toTypedArray(), lattice.shape, 3, -Infinity);
  const labels = new Uint32Array(walls.size);
  dips.forEach((plateau, dip) => plateau.forEach((voxel) => (labels[voxel] = dip + 1)));
  report(0.5);
  flood(heights.toTypedArray(), labels, undefined, lattice.shape, 1);
  report(0.85);
  const rules = { weakestWall: strictness * weakestWall, leastVolume: smallestCell * ballVolume(diameter, lattice) };
  mergeBasins(labels, dips.length, ridges, lattice, rules);
  const isWall = (inner: number, outer: number): boolean => Math.max(ridges[inner], ridges[outer]) > weakestWall;
  return { labels, confidences: shareOfBorder(labels, lattice, isWall) };
}

/** Clears, in place, the space round the tissue: a region that comes in from the edge and curves round the cells. */
export function clearSurroundings(labels: Uint32Array, lattice: Lattice, diameter: number): void {
  const rank = rankOf(lattice);
  const cell = ballVolume(diameter, lattice) / voxelVolume(lattice);
  const outside = new Uint8Array(highestOf(labels) + 1);
  for (const [label, spread] of spreadsOf(labels, lattice)) {
    const least = leastFullness[rank][Number(spread.voxels > cell * largeCell ** rank)];
    outside[label] = Number(spread.onEdge && spread.voxels > cell / 2 && fullnessOf(spread, rank) < least);
  }
  for (let i = 0; i < labels.length; i++) if (outside[labels[i]] === 1) labels[i] = 0;
}

/**
 * Moves the surface of each cell to the boundary that a model has learnt, and lets the cells grow again until they
 * meet. A region of more than eight cells, such as the space round the tissue, is no star and keeps its voxels.
 */
export function refitCells(
  labels: Uint32Array,
  scene: Scene,
  diameter: number,
  model: SegmentationModel,
  report: Report,
): Uint32Array {
  const { lattice } = scene;
  const regions = basicRegions(stackOf(labels, lattice), { spacing: lattice.spacing });
  const cells = regions.filter(({ volume }) => volume <= ballVolume(2 * diameter, lattice));
  if (cells.length === 0 || regions.length === 1) return labels;
  const surfaces = cells.map((cell) => surfaceOfRegion(cell, labels, lattice));
  const refitted = paint(fitAllToModel(surfaces, scene, model, report), lattice);
  const inCell = new Uint8Array(regions[regions.length - 1].label + 1);
  for (const { label } of cells) inCell[label] = 1;
  const open = new Uint8Array(labels.length);
  for (let i = 0; i < labels.length; i++) open[i] = inCell[labels[i]];
  flood(scene.data.toTypedArray(), refitted, open, lattice.shape, 1);
  for (let i = 0; i < labels.length; i++) refitted[i] = refitted[i] > 0 ? cells[refitted[i] - 1].label : labels[i];
  return refitted;
}
