// What holds for a whole volume (its levels, its noise, its typical nucleus) is measured on a few patches. They depend
// on nothing but the volume and the options, so a run in memory and a run in blocks measure the same.
import type { Expr, Real } from '../../array/index.js';
import type { Box } from '../edges/region.js';
import { otsuOf } from '../labels/otsu.js';
import { binned } from './scene.js';
import type { Lattice } from './volume.js';

export const patchVoxels = 2 ** 20;
/** Fewer hold as many objects in an image. */
const patchPixels = 2 ** 18;
export const sampledPatches = 4;

/** How many patches lie along each axis. They are as near to cubes in space as the volume allows. */
export function patchCounts(
  { shape, spacing }: Lattice,
  voxels = shape[0] === 1 ? patchPixels : patchVoxels,
): number[] {
  const counts = [1, 1, 1];
  const extents = (): number[] => shape.map((extent, axis) => Math.ceil(extent / counts[axis]));
  while (extents().reduce((size, extent) => size * extent) > voxels) {
    const lengths = extents().map((extent, axis) => (extent > 1 ? extent * spacing[axis] : 0));
    counts[lengths.indexOf(Math.max(...lengths))]++;
  }
  return counts;
}

/** Patches are numbered in row-major order. */
export function patchAt(lattice: Lattice, index: number, voxels?: number): Box {
  const counts = patchCounts(lattice, voxels);
  const place = [index / counts[2] / counts[1], (index / counts[2]) % counts[1], index % counts[2]].map(Math.floor);
  const edge = (step: number): number[] =>
    lattice.shape.map((extent, axis) => Math.floor(((place[axis] + step) * extent) / counts[axis]));
  return { start: edge(0), stop: edge(1) };
}

/** How much a patch shows: the spread of its means over a third of a diameter, which little noise survives. */
export function contentOf(patch: Expr<Real, 3>, { spacing }: Lattice, diameter: number): number {
  const factors = spacing.map((side, axis) =>
    Math.max(1, Math.min(Math.round(diameter / 3 / side), patch.shape[axis] >> 1)),
  );
  // The last bits of a sum depend on its order, and must not decide between equal patches.
  const spread = Number(binned(patch, factors).eval().std().toPrecision(6));
  return spread < Infinity ? spread : Number.MAX_VALUE;
}

/** The numbers of the patches to measure: from faint to rich, among those that show more than background. */
export function choosePatches(contents: readonly number[]): number[] {
  const ranked = contents.map((_, index) => index).sort((a, b) => contents[b] - contents[a]);
  const varied = ranked.filter((index) => contents[index] > 0);
  if (varied.length <= sampledPatches) return varied.length > 0 ? varied : ranked.slice(0, 1);
  const logarithms = Float64Array.from(varied, (index) => Math.log(contents[index]));
  const split = otsuOf(logarithms, false);
  const filled = Math.max(sampledPatches, logarithms.filter((value) => value > split).length);
  return Array.from({ length: sampledPatches }, (_, k) => varied[Math.floor(((k + 0.5) * filled) / sampledPatches)]);
}
