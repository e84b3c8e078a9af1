import { PointGrid } from '../labels/point-grid.js';
import { type Candidate, meanWithin, pointsWithin } from './edge-fit.js';
import { weightedMedian } from './numerics.js';
import type { Volume } from './volume.js';

/** Below this alignment a surface has no closed edge; from the second on, it is a nucleus however dim. */
const closedEdge = 0.72;
const cleanEdge = 0.83;
/** The least product of edge slope and size, against that of a typical nucleus. */
const leastEvidence = 0.25;
/** Two surfaces are rivals for one nucleus if more than this share of the smaller lies in the other. */
const mostOverlap = 0.2;

/** What a candidate is compared with: the edge slope of a typical nucleus, and the most of one that is in view. */
export type Peers = {
  readonly slope: number;
  readonly visible: number;
};

const isClosed = ({ alignment, slope }: Candidate): boolean => alignment > closedEdge && slope > 0;

export function peersOf(candidates: readonly Candidate[]): Peers {
  const closed = candidates.filter(isClosed);
  const slope = weightedMedian(
    closed,
    ({ slope }) => slope,
    ({ body, slope, visible }) => slope * visible * body.radius ** 3,
  );
  return { slope: slope ?? 0, visible: closed.reduce((most, { visible }) => Math.max(most, visible), 0) };
}

/**
 * Drops haze and texture. A nucleus has a closed edge, and either stands out like its peers (its inside is above
 * `level` in `contrast`) or is full-sized with a clean edge all round: that keeps dim nuclei beside bright ones.
 */
export function plausible(
  candidates: readonly Candidate[],
  peers: Peers,
  contrast: Volume,
  level: number,
  width: number,
): Candidate[] {
  const steepness = ({ slope, visible }: Peers): number => slope * Math.sqrt(visible);
  return candidates.filter(isClosed).filter((candidate) => {
    const size = (2 * candidate.body.radius) / width;
    if (candidate.alignment > cleanEdge && size > 0.75) return true;
    return steepness(candidate) * size > leastEvidence * steepness(peers) && meanWithin(candidate, contrast) > level;
  });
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
  slope * alignment ** 4 * body.radius ** 2 * visible;

const merit = ({ body, slope, alignment }: Candidate): number => slope * alignment ** 4 * body.radius;

/**
 * Chooses one surface for each nucleus: the best first, and then the best that has no chosen rival. A surface round
 * two touching nuclei gives way to its smaller rivals if they explain more edge together.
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
    if (parts.length > 1 && parts.reduce((sum, part) => sum + edgeExplained(part), 0) > edgeExplained(whole)) continue;
    for (const part of parts) chosen.delete(part);
    chosen.add(whole);
  }
  return [...chosen];
}
