import { flood } from '../labels/flood.js';
import { type Report, reportPart } from '../labels/input.js';
import { type Body, Ellipsoid, paint } from './body.js';
import { type Candidate, fitToEdges, meanWithin } from './edge-fit.js';
import { compressed, expanded, levelled, type Levels, noiseOf } from './levels.js';
import { clamp, weightedMedian } from './numerics.js';
import { fitToRim } from './rim.js';
import { blur, type Scene, stackOf, volumeOf } from './scene.js';
import { findSeeds } from './seeds.js';
import { chooseAmongRivals, edgeExplained, plausible } from './select.js';
import type { Volume } from './volume.js';

/** The typical nucleus: its brightness, its diameter across z, and how much longer than that it is along z. */
interface Build extends Levels {
  readonly width: number;
  readonly elongation: number;
}

/** Standard deviations of Gaussians, in widths. Seeds are peaks of the differences between those of `blobs`. */
const scales = { edge: 0.075, blobs: [0.225, 0.3375, 0.50625] };
/** The share of the local mean that is taken for haze. */
const haze = 0.5;
/** A nucleus ends where it fades to this in the contrast map. */
const rimLevel = (1 - haze) * compressed(0.55);
/** A microscope blurs most along z. The first pass starts from this, and measures the real figure. */
const usualElongation = 1.3;
/** The first pass fits the strongest seeds only. */
const surveyed = 60;

const buildFor = (diameter: number, levels: Levels): Build => ({
  ...levels,
  width: diameter / Math.cbrt(usualElongation),
  elongation: usualElongation,
});

/** The filtered volumes that nuclei of one width are sought in. */
interface Maps {
  readonly edges: Volume;
  /** The intensity less the haze. */
  readonly contrast: Volume;
  readonly blobs: readonly { readonly sigma: number; readonly response: Volume }[];
  readonly noise: number;
}

function mapsOf(raw: Scene, build: Build, report: Report): Maps {
  const scene = levelled(raw, build);
  const sigmas = [scales.edge, ...scales.blobs].map((scale) => scale * build.width);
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
    noise: noiseOf(scene),
  };
}

/** Fits a surface to each seed, up to `most` of each scale, and keeps one for each nucleus. */
function findCores(maps: Maps, { width, elongation }: Build, most: number, report: Report): Candidate[] {
  const starts = maps.blobs.flatMap(({ sigma, response }) => {
    const radius = 2.1 * sigma;
    const seeds = findSeeds(response, sigma, maps.noise).slice(0, most);
    return seeds.map(({ point }) => Ellipsoid.withAxes(point, [radius * elongation, radius, radius]));
  });
  const candidates = starts.flatMap((start, done) => {
    report(done / starts.length);
    return fitToEdges(start, maps.edges, width) ?? [];
  });
  return chooseAmongRivals(plausible(candidates, maps.contrast, 1.2 * rimLevel, width), maps.edges);
}

/** Measures the typical nucleus on the clearest ones, so that the diameter need only be roughly right. */
function survey(scene: Scene, guess: Build, report: Report): Build {
  const maps = mapsOf(scene, guess, reportPart(report, 0, 0.7));
  const clear = findCores(maps, guess, surveyed, reportPart(report, 0.7, 1)).filter(
    ({ alignment, visible }) => alignment > 0.8 && visible > 0.5,
  );
  const typical = (measure: (ellipsoid: Ellipsoid) => number): number | undefined =>
    weightedMedian(clear, ({ body }) => measure(body.ellipsoid), edgeExplained);
  const inside =
    weightedMedian(
      clear,
      (core) => meanWithin(core, maps.edges),
      ({ body }) => body.radius ** 3,
    ) ?? 0;
  return {
    background: guess.background,
    // With few nuclei, the bright class of the first estimate can be the cytoplasm.
    typical: guess.typical * Math.max(1, 0.7 * expanded(inside)),
    width: clamp(typical(({ width }) => width) ?? guess.width, 0.6 * guess.width, 1.6 * guess.width),
    elongation: clamp(typical(({ reach, width }) => (2 * reach[0]) / width) ?? guess.elongation, 0.5, 2.5),
  };
}

/** The surfaces of the nuclei in a scene. */
export function findNuclei(scene: Scene, diameter: number, levels: Levels, report: Report): Body[] {
  const build = survey(scene, buildFor(diameter, levels), reportPart(report, 0, 0.35));
  const maps = mapsOf(scene, build, reportPart(report, 0.35, 0.6));
  const cores = findCores(maps, build, Infinity, reportPart(report, 0.6, 0.85)).map(({ body }) => body);
  const painted = paint(cores, scene.lattice);
  return cores.map((core, index) => {
    report(0.85 + (0.15 * index) / cores.length);
    return fitToRim(core, maps.contrast, rimLevel, painted, index + 1);
  });
}

/** The detector alone, with no surface: a watershed from the finer seeds, down to the level of the rim. */
export function floodNuclei(scene: Scene, diameter: number, levels: Levels, report: Report): Uint32Array {
  const { contrast, blobs, noise } = mapsOf(scene, buildFor(diameter, levels), report);
  const [{ sigma, response }] = blobs;
  const { shape } = scene.lattice;
  const labels = new Uint32Array(response.values.length);
  findSeeds(response, sigma, noise).forEach(({ index: [z, y, x] }, seed) => {
    labels[(z * shape[1] + y) * shape[2] + x] = seed + 1;
  });
  const foreground = stackOf(contrast.values, scene.lattice).gt(rimLevel).toTypedArray();
  flood(stackOf(response.values, scene.lattice).neg().toTypedArray(), labels, foreground, shape, 1);
  return labels;
}
