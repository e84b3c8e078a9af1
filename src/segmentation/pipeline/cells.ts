import { flood } from '../labels/flood.js';
import type { Report } from '../labels/input.js';
import { findPeaks } from '../labels/peaks.js';
import { noiseOf } from './levels.js';
import { mergeBasins } from './merge-basins.js';
import { blur, noiseGain, type Scene } from './scene.js';
import { ballVolume } from './volume.js';

/** Standard deviations of Gaussians, in diameters: of a wall, of its surroundings, and of a cell's neighbourhood. */
const scales = { wall: 0.05, surroundings: 0.15, neighbourhood: 0.5 };
/** The share of the surroundings that is taken off before flooding: it brings out a faint wall beside a bright one. */
const sharpening = 0.7;
/** The least height of a wall above its surroundings, in root mean squares of that height over the neighbourhood. */
const weakestWall = 0.45;

/**
 * Labels the cells between bright walls: a watershed from every dip, whose basins are then joined wherever their
 * border is no ridge. A region 27 times the volume of a cell is the space round the tissue, and stays 0.
 */
export function findCells(scene: Scene, diameter: number, report: Report): Uint32Array {
  const { lattice } = scene;
  const walls = blur(scene, scales.wall * diameter).eval();
  const surroundings = blur(scene, scales.surroundings * diameter).eval();
  report(0.15);
  const relief = walls.sub(surroundings);
  const usualRelief = blur({ data: relief.square().eval(), lattice }, scales.neighbourhood * diameter).sqrt();
  // Far from any wall, the floor keeps mere noise from being scaled up to one.
  const reliefOfNoise = noiseOf(scene) * noiseGain(lattice, scales.wall * diameter);
  const floor = Math.max(0.2 * Math.sqrt(relief.square().mean()), 3 * reliefOfNoise, 1e-4);
  const ridges = relief.div(usualRelief.maximum(floor)).toTypedArray();
  report(0.35);

  const heights = walls.sub(surroundings.mul(sharpening));
  const dips = findPeaks(heights.neg().toTypedArray(), lattice.shape, 3, -Infinity);
  const labels = new Uint32Array(walls.size);
  dips.forEach((plateau, dip) => plateau.forEach((voxel) => (labels[voxel] = dip + 1)));
  report(0.5);
  flood(heights.toTypedArray(), labels, undefined, lattice.shape, 1);
  report(0.85);
  mergeBasins(labels, dips.length, ridges, lattice, {
    weakestWall,
    leastVolume: 0.03 * ballVolume(diameter),
    mostVolume: ballVolume(3 * diameter),
  });
  return labels;
}
