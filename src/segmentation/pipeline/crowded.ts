// Beside a brighter neighbour a nucleus has no peak of its own, and no edge on the side where they touch. It shows once
// the neighbour is erased.
import { Ellipsoid } from './body.js';
import type { Build } from './cores.js';
import { type Candidate, fitToEdges, judge } from './edge-fit.js';
import type { Maps } from './maps.js';
import { blur, stackOf, volumeOf } from './scene.js';
import { findSeeds } from './seeds.js';
import { chooseAmongRivals, isPlausibleInCrowd, type Peers } from './select.js';
import { type Triple, voxelAt } from './volume.js';

/** In widths: the smoothing of the stain that is left, and the radius that a fit starts from. */
const smoothing = 0.12;
const startRadius = 0.3;
/** In the contrast map, where a typical nucleus has about 0.6. Less is left by the rims of those that were found. */
const leastStain = 0.22;
/** A Gaussian passes about twice the noise that a difference of two does, which `findSeeds` expects. */
const noiseFactor = 2;

/** The nuclei in the stain that lies outside those in `taken`, which are painted as labels. */
export function findCrowded(
  { edges, contrast }: Maps,
  taken: Uint32Array,
  { width, elongation, noise }: Build,
  peers: Peers,
  strictness: number,
): Candidate[] {
  if (peers.slope === 0) return [];
  const { lattice } = contrast;
  const stain = stackOf(contrast.values, lattice).maximum(0).mul(stackOf(taken, lattice).eq(0));
  const left = volumeOf(blur({ data: stain.eval(), lattice }, smoothing * width), lattice);
  const isTaken = ([z, y, x]: Triple): boolean => taken[voxelAt(lattice, z, y, x)] > 0;
  const radius = startRadius * width;
  const candidates = findSeeds(left, smoothing * width, noiseFactor * noise, strictness * leastStain).flatMap(
    ({ point }) => {
      const fitted = fitToEdges(Ellipsoid.withAxes(point, [radius * elongation, radius, radius]), left, width);
      // Erasing makes edges, so the surface is judged on the real ones, wherever it faces no neighbour.
      const judged = fitted && judge(fitted.body, edges, width, isTaken);
      if (!fitted || !judged) return [];
      const candidate = { ...judged, visible: fitted.visible };
      const free = judged.visible / fitted.visible;
      return isPlausibleInCrowd(candidate, free, peers, contrast, width, strictness) ? [candidate] : [];
    },
  );
  return chooseAmongRivals(candidates, left);
}
