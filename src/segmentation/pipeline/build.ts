// The first pass, which measures the typical nucleus.
import { type Report, reportPart } from '../labels/input.js';
import { type Build, findCores } from './cores.js';
import { type Candidate, fitToEdges, meanWithin } from './edge-fit.js';
import { expanded, levelled, type Levels, levelsOf, noiseOf } from './levels.js';
import { mapsAndBlobsOf, mapsOf } from './maps.js';
import { clamp, medianOf, weightedMedian } from './numerics.js';
import { outline, paintCores, usualLevel } from './outlines.js';
import { meanOver, type Scene } from './scene.js';
import { peersOf } from './select.js';
import { rankOf } from './volume.js';

/** A microscope blurs most along z. The first pass starts from this, and measures the real figure. */
const usualElongation = 1.3;
/** The first pass fits the strongest seeds only. */
const surveyed = 30;
/** The median of fewer whole nuclei says too little about the typical one to hold it against the given diameter. */
const fewestOutlined = 8;

const noiseAt = (patches: readonly Scene[], levels: Levels): number =>
  meanOver(patches, (patch) => noiseOf(levelled(patch, levels), levels.padded ? 0 : undefined));

/** Estimates from the intensities and the given diameter. Returns undefined for a constant volume. */
export function guessBuild(patches: readonly Scene[], diameter: number): Build | undefined {
  const levels = levelsOf(patches, diameter);
  const elongation = rankOf(patches[0].lattice) === 3 ? usualElongation : 1;
  const width = diameter / Math.cbrt(elongation);
  return levels && { ...levels, width, elongation, noise: noiseAt(patches, levels) };
}

/** A nucleus of the first pass, with the level inside it. */
export interface Surveyed extends Candidate {
  readonly inside: number;
}

export function survey(patch: Scene, guess: Build, report: Report): Surveyed[] {
  const maps = mapsAndBlobsOf(patch, guess, reportPart(report, 0, 0.7));
  const cores = findCores(maps, guess, { most: surveyed, strictness: 1 }, reportPart(report, 0.7, 1));
  return cores.map((core) => ({ ...core, inside: meanWithin(core, maps.edges) }));
}

export const isClear = ({ alignment, visible }: Candidate): boolean => alignment > 0.8 && visible > 0.5;

/** Measures the typical nucleus on the clearest ones, so that the diameter need only be roughly right. */
export function measureBuild(patches: readonly Scene[], guess: Build, report: Report): Build {
  const found = patches.map((patch, done) =>
    survey(patch, guess, reportPart(report, done / patches.length, (done + 1) / patches.length)),
  );
  const clear = found.flat().filter(isClear);
  // Weighted by volume and clarity, not brightness, so that small bright objects such as polar bodies do not outweigh nuclei.
  const typical = (measure: (nucleus: Surveyed) => number): number | undefined =>
    weightedMedian(
      clear,
      measure,
      ({ body, visible, alignment }) => visible * alignment ** 4 * body.radius ** body.rank,
    );
  // With few nuclei, the bright class of the first estimate can be the cytoplasm, or those objects alone.
  const inside = typical(({ inside }) => expanded(inside)) ?? 1;
  const correction = inside > 0 ? clamp(1, 0.7 * inside, inside) : 1;
  const levels = { background: guess.background, typical: guess.typical * correction, padded: guess.padded };
  const width = clamp(typical(({ body }) => body.ellipsoid.width) ?? guess.width, 0.6 * guess.width, 1.6 * guess.width);
  const elongationOf = ({ body: { ellipsoid } }: Surveyed): number => (2 * ellipsoid.reach[0]) / ellipsoid.width;
  const elongation = clamp(typical(elongationOf) ?? guess.elongation, 0.5, 2.5);

  const scale = { ...levels, width, noise: noiseAt(patches, levels) };

  // Slopes and outlines depend on the levels and the width, so the surfaces are fitted again.
  const diameters: number[] = [];
  const refitted = patches.flatMap((patch, index) => {
    const maps = mapsOf(patch, scale);
    const cores = found[index].flatMap(({ body }) => fitToEdges(body.ellipsoid, maps.edges, width) ?? []);
    const painted = paintCores(cores, patch);
    cores.forEach((core, place) => {
      if (isClear(core) && core.visible === 1)
        diameters.push(2 * outline(core, maps, usualLevel, painted, place + 1).body.radius);
    });
    return cores;
  });
  const outlined = diameters.length >= fewestOutlined ? { outlined: medianOf(diameters) } : {};
  return { ...scale, elongation, peers: peersOf(refitted), ...outlined };
}
