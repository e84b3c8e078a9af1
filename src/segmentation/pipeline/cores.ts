import type { Report } from '../labels/input.js';
import { Ellipsoid } from './body.js';
import { type Candidate, fitToEdges } from './edge-fit.js';
import type { Blobs, Maps, Scale } from './maps.js';
import { findSeeds } from './seeds.js';
import { chooseAmongRivals, type Peers, peersOf, plausible } from './select.js';

/** The typical nucleus. */
export type Build = Scale & {
  /** How much longer than wide it is along z. */
  readonly elongation: number;
  /** Until they are measured, the candidates of a scene are each other's peers. */
  readonly peers?: Peers;
  /** The diameter of a whole one that is outlined at the usual level, if enough are in view. */
  readonly outlined?: number;
};

/** Once the typical nucleus is known, a peak below this, about a tenth of its own, is not worth a fit. */
const faintestSeed = 0.02;

interface Search {
  readonly most: number;
  readonly strictness: number;
}

/** Fits a surface to each seed, up to `most` of each scale, and keeps one for each nucleus. */
export function findCores(
  maps: Maps & { readonly blobs: readonly Blobs[] },
  { width, elongation, noise, peers }: Build,
  { most, strictness }: Search,
  report: Report,
): Candidate[] {
  const starts = maps.blobs.flatMap(({ sigma, response }) => {
    const radius = 2.1 * sigma;
    const faintest = peers ? strictness ** 2 * faintestSeed : 0;
    const seeds = findSeeds(response, sigma, Math.sqrt(strictness) * noise, faintest).slice(0, most);
    return seeds.map(({ point }) => Ellipsoid.withAxes(point, [radius * elongation, radius, radius]));
  });
  const candidates = starts.flatMap((start, done) => {
    report(done / starts.length);
    return fitToEdges(start, maps.edges, width) ?? [];
  });
  const likely = plausible(candidates, peers ?? peersOf(candidates), maps.contrast, width, strictness);
  return chooseAmongRivals(likely, maps.edges);
}
