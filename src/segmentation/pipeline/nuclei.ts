import { flood } from '../labels/flood.js';
import { type Report, reportPart } from '../labels/input.js';
import { Ellipsoid, paint } from './body.js';
import { type Candidate, fitToEdges, meanWithin } from './edge-fit.js';
import { compressed, expanded, levelled, type Levels, levelsOf, noiseOf } from './levels.js';
import { clamp, weightedMedian } from './numerics.js';
import { type Regions, shareOfBorder } from './regions.js';
import { fitToRim } from './rim.js';
import { blur, meanOver, noiseGain, type Scene, stackOf, volumeOf } from './scene.js';
import { split } from './split.js';
import { findSeeds } from './seeds.js';
import { chooseAmongRivals, type Peers, peersOf, plausible } from './select.js';
import { rankOf, type Volume } from './volume.js';

/** The typical nucleus: its brightness, its diameter across z, and how much longer than that it is along z. */
export type Build = Levels & {
  readonly width: number;
  readonly elongation: number;
  /** That of one voxel, once it is levelled. */
  readonly noise: number;
  /** Until they are measured, the candidates of a scene are each other's peers. */
  readonly peers?: Peers;
};

/** Standard deviations of Gaussians, in widths. Seeds are peaks of the differences between those of `blobs`. */
const scales = { edge: 0.075, blobs: [0.225, 0.3375, 0.50625] };
/** In typical nuclei: with more noise than this left in it, the gradient of a true edge starts to point astray. */
const tolerableNoise = 0.05;
/** The share of the local mean that is taken for haze. */
const haze = 0.5;
/** A nucleus ends where it fades to this in the contrast map. */
const rimLevel = (1 - haze) * compressed(0.55);
/** A nucleus that has no clean edge is brighter than this inside. */
const leastContrast = 0.285;
/** Once the typical nucleus is known, a peak below this, about a tenth of its own, is not worth a fit. */
const faintestSeed = 0.02;
/** A microscope blurs most along z. The first pass starts from this, and measures the real figure. */
const usualElongation = 1.3;
/** The first pass fits the strongest seeds only. */
const surveyed = 30;

const noiseAt = (patches: readonly Scene[], levels: Levels): number =>
  meanOver(patches, (patch) => noiseOf(levelled(patch, levels), levels.padded ? 0 : undefined));

/** Estimates from the intensities and the given diameter. Returns undefined for a constant volume. */
export function guessBuild(patches: readonly Scene[], diameter: number): Build | undefined {
  const levels = levelsOf(patches, diameter);
  const elongation = rankOf(patches[0].lattice) === 3 ? usualElongation : 1;
  const width = diameter / Math.cbrt(elongation);
  return levels && { ...levels, width, elongation, noise: noiseAt(patches, levels) };
}

/** Edges are smoothed as little as will quieten the noise, which falls with the volume that is averaged. */
function edgeSigma({ lattice }: Scene, { width, noise }: Pick<Build, 'width' | 'noise'>): number {
  const finest = scales.edge * width;
  const excess = (noise * noiseGain(lattice, finest)) / tolerableNoise;
  return finest * clamp(excess ** (2 / 3), 1, 2);
}

/** The filtered volumes that nuclei of one width are sought in. */
interface Maps {
  readonly edges: Volume;
  /** The intensity less the haze. */
  readonly contrast: Volume;
  readonly blobs: readonly { readonly sigma: number; readonly response: Volume }[];
}

function mapsOf(raw: Scene, build: Build, report: Report): Maps {
  const scene = levelled(raw, build);
  const sigmas = [edgeSigma(raw, build), ...scales.blobs.map((scale) => scale * build.width)];
  const [edges, ...blurred] = sigmas.map((sigma, step) => {
    report(step / sigmas.length);
    return blur(scene, sigma).eval();
  });
  return {
    edges: volumeOf(edges, scene.lattice),
    contrast: volumeOf(edges.sub(blurred[2].mul(haze)), scene.lattice),
    blobs: [0, 1].map((step) => ({
      sigma: sigmas[step + 1],
      response: volumeOf(blurred[step].sub(blurred[step + 1]), scene.lattice),
    })),
  };
}

interface Search {
  readonly most: number;
  readonly strictness: number;
}

/** Fits a surface to each seed, up to `most` of each scale, and keeps one for each nucleus. */
function findCores(
  maps: Maps,
  { width, elongation, noise, peers }: Build,
  { most, strictness }: Search,
  report: Report,
): Candidate[] {
  const starts = maps.blobs.flatMap(({ sigma, response }) => {
    const radius = 2.1 * sigma;
    const seeds = findSeeds(response, sigma, Math.sqrt(strictness) * noise)
      .filter(({ strength }) => !peers || strength > strictness ** 2 * faintestSeed)
      .slice(0, most);
    return seeds.map(({ point }) => Ellipsoid.withAxes(point, [radius * elongation, radius, radius]));
  });
  const candidates = starts.flatMap((start, done) => {
    report(done / starts.length);
    return fitToEdges(start, maps.edges, width) ?? [];
  });
  const likely = plausible(candidates, peers ?? peersOf(candidates), maps.contrast, leastContrast, width, strictness);
  return chooseAmongRivals(likely, maps.edges);
}

/** A nucleus of the first pass, with the level inside it. */
export interface Surveyed extends Candidate {
  readonly inside: number;
}

export function survey(patch: Scene, guess: Build, report: Report): Surveyed[] {
  const maps = mapsOf(patch, guess, reportPart(report, 0, 0.7));
  const cores = findCores(maps, guess, { most: surveyed, strictness: 1 }, reportPart(report, 0.7, 1));
  return cores.map((core) => ({ ...core, inside: meanWithin(core, maps.edges) }));
}

/** Measures the typical nucleus on the clearest ones, so that the diameter need only be roughly right. */
export function measureBuild(patches: readonly Scene[], guess: Build, report: Report): Build {
  const found = patches.map((patch, done) =>
    survey(patch, guess, reportPart(report, done / patches.length, (done + 1) / patches.length)),
  );
  const clear = found.flat().filter(({ alignment, visible }) => alignment > 0.8 && visible > 0.5);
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

  const noise = noiseAt(patches, levels);

  // Slopes depend on the levels and the width, so they are measured again.
  const refitted = patches.flatMap((patch, index) => {
    const edges = volumeOf(blur(levelled(patch, levels), edgeSigma(patch, { width, noise })), patch.lattice);
    return found[index].flatMap(({ body }) => fitToEdges(body.ellipsoid, edges, width) ?? []);
  });
  return { ...levels, width, elongation, noise, peers: peersOf(refitted) };
}

/** The nuclei in a scene. */
export function findNuclei(scene: Scene, build: Build, strictness: number, report: Report): Candidate[] {
  const maps = mapsOf(scene, build, reportPart(report, 0, 0.4));
  const radius = (build.width / 2) * Math.cbrt(build.elongation);
  const cores = findCores(maps, build, { most: Infinity, strictness }, reportPart(report, 0.4, 0.8)).flatMap((core) =>
    split(core, maps.contrast, radius),
  );
  const painted = paint(
    cores.map(({ body }) => body),
    scene.lattice,
  );
  return cores.map((core, index) => {
    report(0.8 + (0.2 * index) / cores.length);
    const rim = { level: rimLevel, brightness: expanded(meanWithin(core, maps.edges)) };
    return { ...core, body: fitToRim(core.body, maps.contrast, rim, painted, index + 1) };
  });
}

/** The detector alone, with no surface: a watershed from the finer seeds, down to the level of the rim. */
export function floodNuclei(scene: Scene, build: Build, strictness: number, report: Report): Regions {
  const { contrast, blobs } = mapsOf(scene, build, report);
  const [{ sigma, response }] = blobs;
  const { shape } = scene.lattice;
  const labels = new Uint32Array(response.values.length);
  findSeeds(response, sigma, strictness * build.noise).forEach(({ index: [z, y, x] }, seed) => {
    labels[(z * shape[1] + y) * shape[2] + x] = seed + 1;
  });
  const foreground = stackOf(contrast.values, scene.lattice)
    .gt(strictness * rimLevel)
    .toTypedArray();
  flood(stackOf(response.values, scene.lattice).neg().toTypedArray(), labels, foreground, shape, 1);
  const fades = (inner: number, outer: number): boolean => contrast.values[inner] > contrast.values[outer];
  return { labels, confidences: shareOfBorder(labels, scene.lattice, fades) };
}
