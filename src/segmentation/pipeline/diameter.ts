// Estimates the diameter of a typical object from one patch: roughly from the scale at which blobs stand out most, and
// then by measuring the objects that are found with that.
import type { Expr, Real } from '../../array/index.js';
import type { Box } from '../edges/region.js';
import type { Report } from '../labels/input.js';
import { guessBuild, isClear, measureBuild, survey } from './build.js';
import { faintestRelief, findCells } from './cells.js';
import { noiseOf } from './levels.js';
import { weightedMedian } from './numerics.js';
import { spreadsOf } from './regions.js';
import { patchAt, patchCounts } from './sample.js';
import { binFactors, binned, binnedLattice, blur, type Scene, sceneOf, volumeOf } from './scene.js';
import { findSeeds } from './seeds.js';
import { diameterOf, type Lattice, rankOf, sidesOf, voxelVolume } from './volume.js';

/** In the finest sides of a voxel. The first is also the answer where nothing is to be seen. */
const smallest = 5;
const mostPatches = 8;

/** Patches from all over a volume, of which {@link estimateDiameter} should get the one with the greatest `spreadOf`. */
export function patchesToEstimate(lattice: Lattice): Box[] {
  const all = patchCounts(lattice, 2 ** 20).reduce((product, along) => product * along);
  const count = Math.min(all, mostPatches);
  // Steps of the golden ratio from the middle do not fall in line with the rows of patches.
  const indexOf = (k: number): number => (count === all ? k : Math.floor(all * ((0.5 + 0.618034 * k) % 1)));
  return Array.from({ length: count }, (_, k) => patchAt(lattice, indexOf(k), 2 ** 20));
}

export const spreadOf = (patch: Expr<Real, 3>): number => Number(patch.cast('f64').std().toPrecision(6));

function coarsened({ data, lattice }: Scene, size: number): Scene {
  const factors = binFactors(lattice, size);
  return { data: binned(data, factors).cast('f32').eval(), lattice: binnedLattice(lattice, factors) };
}

/** The diameter at which bright blobs, or with a `sign` of -1 dark ones, have the most edge of the highest contrast. */
function strongestScale(scene: Scene, sign: number): number {
  const { shape, spacing } = scene.lattice;
  const longest = Math.max(...shape.map((extent, axis) => extent * spacing[axis]));
  const rank = rankOf(scene.lattice);
  const noise = noiseOf(scene);
  let [best, most] = [smallest * Math.min(...sidesOf(scene.lattice)), 0];
  for (let diameter = best; diameter < longest; diameter *= Math.SQRT2) {
    const sigma = diameter / 4;
    const coarse = coarsened(scene, sigma / 1.5);
    const response = volumeOf(
      blur(coarse, sigma)
        .sub(blur(coarse, 1.5 * sigma))
        .mul(sign),
      coarse.lattice,
    );
    const left = noise * Math.sqrt(voxelVolume(scene.lattice) / voxelVolume(coarse.lattice));
    const contrast = findSeeds(response, sigma, left).reduce((sum, { strength }) => sum + strength ** 2, 0);
    const score = contrast * diameter ** (rank - 1);
    if (score > most) [best, most] = [diameter, score];
  }
  return best;
}

function measureNuclei(scene: Scene, diameter: number): number | undefined {
  const coarse = coarsened(scene, diameter / 16);
  const guess = guessBuild([coarse], diameter);
  return weightedMedian(
    guess ? survey(coarse, guess, () => undefined).filter(isClear) : [],
    ({ body }) => 2 * body.radius,
    ({ body, alignment }) => alignment ** 4 * body.radius,
  );
}

/** The diameter of the outlines, which lie beyond the steepest edge. Given as the diameter, it leaves them where they are. */
function measureOutlines(scene: Scene, diameter: number): number | undefined {
  const coarse = coarsened(scene, diameter / 16);
  const guess = guessBuild([coarse], diameter);
  return guess && measureBuild([coarse], guess, () => undefined).outlined;
}

function measureCells(scene: Scene, diameter: number): number | undefined {
  const coarse = coarsened(scene, diameter / 32);
  const { lattice } = coarse;
  const { labels } = findCells(coarse, diameter, faintestRelief([coarse], diameter), 1, () => undefined);
  const regions = [...spreadsOf(labels, lattice).values()];
  const whole = regions.filter(({ onEdge }) => !onEdge);
  const sizes = (whole.length >= 3 ? whole : regions).map(({ voxels }) =>
    diameterOf(voxels * voxelVolume(lattice), lattice),
  );
  return regions.length > 1
    ? weightedMedian(
        sizes,
        (size) => size,
        (size) => size ** 2,
      )
    : undefined;
}

/** To three digits, so that giving the printed number repeats the run. */
export function estimateDiameter(patch: Expr<Real, 3>, lattice: Lattice, membranes: boolean, report: Report): number {
  const least = smallest * Math.min(...sidesOf(lattice));
  let diameter = least;
  const span = patch.size > 0 ? patch.cast('f64').minmax() : { min: 0, max: 0 };
  if (span.min < span.max) {
    const scene = sceneOf(patch, lattice, span);
    diameter = strongestScale(scene, membranes ? -1 : 1);
    for (let round = 1, change = Infinity; round <= 4 && change > 0.1; round++) {
      report(round / 5);
      const measured = Math.max(least, (membranes ? measureCells : measureNuclei)(scene, diameter) ?? diameter);
      [change, diameter] = [Math.abs(measured / diameter - 1), measured];
    }
    if (!membranes) diameter = Math.max(least, measureOutlines(scene, diameter) ?? diameter);
  }
  return Number(diameter.toPrecision(3));
}
