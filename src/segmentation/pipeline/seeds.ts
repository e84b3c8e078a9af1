import { findPeaks, middleOf } from '../labels/peaks.js';
import { noiseGain } from './scene.js';
import type { Triple, Volume } from './volume.js';

/** A place where a nucleus may be. */
export interface Seed {
  readonly index: Triple;
  readonly point: Triple;
  readonly strength: number;
}

/** A seed stands this many standard deviations above the noise. */
const significance = 5.5;
/** The share of a Gaussian's noise that is left in its difference from one 1.5 times as wide. */
const bandGain = 0.56;
/** Fainter than this, in typical nuclei, a peak is a rounding error even in a volume without noise. */
const faintest = 1e-3;

/** The peaks of a difference of Gaussians, the finer of which has `sigma`, that `noise` alone would not give, above `least`. */
export function findSeeds({ values, lattice }: Volume, sigma: number, noise: number, least = 0): Seed[] {
  const { shape, spacing, origin } = lattice;
  const threshold = Math.max(faintest, significance * bandGain * noise * noiseGain(lattice, sigma));
  return findPeaks(values, shape, 3, Math.max(least, threshold))
    .map((plateau): Seed => {
      const index = middleOf(plateau, shape);
      return { index, point: index.map((at, axis) => origin[axis] + at * spacing[axis]), strength: values[plateau[0]] };
    })
    .filter(({ index, strength }) => {
      // Near a face the filter sees the same voxels twice, and so averages less noise away.
      const excess = index.reduce((product, at, axis) => {
        if (shape[axis] === 1) return product;
        const toFace = (Math.min(at, shape[axis] - 1 - at) * spacing[axis]) / sigma;
        return product * (1 + Math.exp(-toFace * toFace));
      }, 1);
      return strength > threshold * Math.sqrt(excess);
    })
    .sort((a, b) => b.strength - a.strength);
}
