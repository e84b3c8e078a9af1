import type { Report } from '../labels/input.js';
import { levelled, type Levels } from './levels.js';
import { clamp } from './numerics.js';
import { blur, noiseGain, type Scene, type Stack, volumeOf } from './scene.js';
import { rankOf, type Volume } from './volume.js';

/** What the filters need to know of a typical nucleus. */
export type Scale = Levels & {
  /** Its diameter across z. */
  readonly width: number;
  /** That of one voxel, once it is levelled. */
  readonly noise: number;
};

/** Standard deviations of Gaussians, in widths. Seeds are peaks of the differences between those of `blobs`. */
const scales = { edge: 0.075, blobs: [0.225, 0.3375, 0.50625] };
/** Images are sharper than stacks, and their contrast is smoothed by this share only of what the edges are. */
const finer = 0.7;
/** In typical nuclei: with more noise than this left in it, the gradient of a true edge starts to point astray. */
const tolerableNoise = 0.05;
/** The share of the local mean that is taken for haze. */
export const haze = 0.5;

/** Edges are smoothed as little as will quieten the noise, which falls with the volume that is averaged. */
function edgeSigma({ lattice }: Scene, { width, noise }: Scale): number {
  const finest = scales.edge * width;
  const excess = (noise * noiseGain(lattice, finest)) / tolerableNoise;
  return finest * clamp(excess ** (2 / 3), 1, 2);
}

/** The filtered volumes that outlines are fitted in. */
export interface Maps {
  readonly edges: Volume;
  /** The intensity less the haze. */
  readonly contrast: Volume;
}

/** A difference of Gaussians, the finer of which has `sigma`. */
export interface Blobs {
  readonly sigma: number;
  readonly response: Volume;
}

function mapsWith(scene: Scene, localMean: Stack, scale: Scale): Maps {
  const sigma = edgeSigma(scene, scale);
  const edges = blur(scene, sigma).eval();
  const fine = rankOf(scene.lattice) === 2 ? blur(scene, finer * sigma) : edges;
  return { edges: volumeOf(edges, scene.lattice), contrast: volumeOf(fine.sub(localMean.mul(haze)), scene.lattice) };
}

export function mapsOf(raw: Scene, scale: Scale): Maps {
  const scene = levelled(raw, scale);
  return mapsWith(scene, blur(scene, scales.blobs[2] * scale.width).eval(), scale);
}

/** The same, with the blobs that give the seeds. */
export function mapsAndBlobsOf(raw: Scene, scale: Scale, report: Report): Maps & { readonly blobs: readonly Blobs[] } {
  const scene = levelled(raw, scale);
  const sigmas = scales.blobs.map((share) => share * scale.width);
  const blurred = sigmas.map((sigma, step) => {
    report(step / (sigmas.length + 1));
    return blur(scene, sigma).eval();
  });
  const blobs = [0, 1].map((step) => ({
    sigma: sigmas[step],
    response: volumeOf(blurred[step].sub(blurred[step + 1]), scene.lattice),
  }));
  return { ...mapsWith(scene, blurred[2], scale), blobs };
}
