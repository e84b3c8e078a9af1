import { PointGrid } from '../labels/point-grid.js';
import { type Candidate, meanWithin, pointsWithin } from './edge-fit.js';
import { weightedMedian } from './numerics.js';
import type { Volume } from './volume.js';

/** Below this alignment a surface has no closed edge; from the second on, it is a nucleus though it is dim. */
const closedEdge = 0.66;
const cleanEdge = 0.83;
/** The least product of edge slope and size, against that of a typical nucleus. */
const leastEvidence = 0.25;
/** A clean edge needs this many typical slopes for each unit that its alignment lacks: the fainter, the cleaner. */
const slopeForDoubt = 2.5;
/** This share of the typical slope is enough for any clean edge. */
const clearSlope = 0.3;
/** A nucleus that has no clean edge is brighter than this inside, in the contrast map. */
const leastContrast = 0.285;
/** With this alignment and this share of the typical slope, an object of any size is a nucleus, or a sliver of one. */
const flawlessEdge = 0.94;
const flawlessSlope = 0.4;
/** In a crowd: the least surface that faces no other nucleus, in whole surfaces of a typical one. */
const leastExposure = 0.42;
/** Two surfaces are rivals for one nucleus if more than this share of the smaller lies in the other. */
const mostOverlap = 0.2;
/** Touching nuclei hide some of each other's edge, so together they need only explain this share of a surface round both. */
const leastExplained = 0.75;

/** What a candidate is compared with: the edge slope of a typical nucleus, and the most of one that is in view. */
export type Peers = {
  readonly slope: number;
  readonly visible: number;
};

const isClosed = ({ alignment, slope }: Candidate, strictness = 1): boolean =>
  1 - alignment < (1 - closedEdge) / strictness && slope > 0;

const isFlawless = ({ alignment, slope }: Candidate, peers: Peers, strictness: number): boolean =>
  1 - alignment < (1 - flawlessEdge) / strictness && slope > strictness * flawlessSlope * peers.slope;

const isClean = ({ alignment }: Candidate, strictness: number): boolean => 1 - alignment < (1 - cleanEdge) / strictness;

const sizeOf = ({ body }: Candidate, width: number): number => (2 * body.radius) / width;

export function peersOf(candidates: readonly Candidate[]): Peers {
  const closed = candidates.filter((candidate) => isClosed(candidate));
  const slope = weightedMedian(
    closed,
    ({ slope }) => slope,
    ({ body, slope, visible }) => slope * visible * body.radius ** body.rank,
  );
  return { slope: slope ?? 0, visible: closed.reduce((most, { visible }) => Math.max(most, visible), 0) };
}

/**
 * Drops haze and texture. A nucleus has a closed edge, and either stands out like its peers or is full-sized with a
 * clean edge all round, which keeps dim nuclei beside bright ones, or has a flawless edge, which keeps small ones.
 */
export function plausible(
  candidates: readonly Candidate[],
  peers: Peers,
  contrast: Volume,
  width: number,
  strictness: number,
): Candidate[] {
  const steepness = ({ slope, visible }: Peers): number => slope * Math.sqrt(visible);
  return candidates.filter((candidate) => {
    if (!isClosed(candidate, strictness)) return false;
    if (isFlawless(candidate, peers, strictness)) return true;
    const size = sizeOf(candidate, width);
    const leastSlope = strictness ** 2 * Math.min(clearSlope, slopeForDoubt * (1 - candidate.alignment)) * peers.slope;
    if (isClean(candidate, strictness) && size > 0.75 && candidate.slope > leastSlope) return true;
    const isSteep = steepness(candidate) * size > strictness * leastEvidence * steepness(peers);
    return isSteep && meanWithin(candidate, contrast) > strictness * leastContrast;
  });
}

/** For a candidate that was judged only on the share of its surface that is `free` of neighbours. */
export function isPlausibleInCrowd(
  candidate: Candidate,
  free: number,
  peers: Peers,
  contrast: Volume,
  width: number,
  strictness: number,
): boolean {
  if (free === 1 && isFlawless(candidate, peers, strictness)) return true;
  const isSteep = candidate.slope > strictness * clearSlope * peers.slope;
  const isExposed = free * sizeOf(candidate, width) ** (candidate.body.rank - 1) > leastExposure;
  return (
    isSteep &&
    isExposed &&
    isClean(candidate, strictness) &&
    meanWithin(candidate, contrast) > strictness * leastContrast
  );
}

/** For each candidate, those that claim the same nucleus. */
function findRivals(candidates: readonly Candidate[], volume: Volume): Map<Candidate, Candidate[]> {
  const rivals = new Map<Candidate, Candidate[]>(candidates.map((candidate) => [candidate, []]));
  const larger = new PointGrid<Candidate>(2 * candidates.reduce((most, { body }) => Math.max(most, ...body.reach), 0));
  for (const candidate of [...candidates].sort((a, b) => b.body.radius - a.body.radius)) {
    const { centre, reach } = candidate.body;
    const points = pointsWithin(candidate, volume);
    for (const other of larger.near(centre)) {
      const { body } = other;
      if (centre.some((at, axis) => Math.abs(at - body.centre[axis]) > reach[axis] + body.reach[axis])) continue;
      if (points.filter(([z, y, x]) => body.contains(z, y, x)).length <= mostOverlap * points.length) continue;
      rivals.get(candidate)?.push(other);
      rivals.get(other)?.push(candidate);
    }
    larger.add(centre, candidate);
  }
  return rivals;
}

/** The edge that a surface accounts for. It adds up, so one surface can be compared with several. */
export const edgeExplained = ({ body, slope, alignment, visible }: Candidate): number =>
  slope * alignment ** 4 * body.radius ** (body.rank - 1) * visible;

const merit = ({ body, slope, alignment }: Candidate): number => slope * alignment ** 4 * body.radius;

/**
 * Chooses one surface for each nucleus: the best first, and then the best that has no chosen rival. A surface round
 * two touching nuclei gives way to its smaller rivals if they explain about as much edge together.
 */
export function chooseAmongRivals(candidates: readonly Candidate[], volume: Volume): Candidate[] {
  const rivals = findRivals(candidates, volume);
  const rivalsOf = (candidate: Candidate): Candidate[] => rivals.get(candidate) ?? [];
  const chosen = new Set<Candidate>();
  const chooseFrom = (offered: readonly Candidate[]): Candidate[] =>
    [...offered]
      .sort((a, b) => merit(b) - merit(a))
      .filter((candidate) => !rivalsOf(candidate).some((rival) => chosen.has(rival)) && chosen.add(candidate));

  for (const whole of chooseFrom(candidates)) {
    chosen.delete(whole);
    const parts = chooseFrom(rivalsOf(whole).filter(({ body }) => body.radius < 0.9 * whole.body.radius));
    if (
      parts.length > 1 &&
      parts.reduce((sum, part) => sum + edgeExplained(part), 0) > leastExplained * edgeExplained(whole)
    )
      continue;
    for (const part of parts) chosen.delete(part);
    chosen.add(whole);
  }
  return [...chosen];
}
