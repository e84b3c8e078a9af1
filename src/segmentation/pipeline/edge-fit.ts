import { Body, Ellipsoid } from './body.js';
import { clamp, quantile } from './numerics.js';
import { lazyFan, type Outline } from './ray-fan.js';
import type { Triple, Volume } from './volume.js';

/** A surface fitted to the steepest edge round a seed, and how well the image bears it out. */
export interface Candidate {
  readonly body: Body;
  /** The mean fall of the intensity across the surface, per micrometre. */
  readonly slope: number;
  /** The mean cosine between the surface's normal and the downhill direction: 1 for a clean edge of any brightness. */
  readonly alignment: number;
  /** The share of the surface that lies inside the volume. */
  readonly visible: number;
}

const fanOf = lazyFan({ 2: [32, 5, 0.0015], 3: [64, 4, 0.0015] });

/** Rays are read from 0.3 to 1.9 times the radius of the ellipsoid. */
const firstSample = 0.3;
const sampleStep = 0.075;
const sampleCount = 22;
/** How far from the surface an edge still pulls, in radii, round by round. */
const windows = [0.25, 0.25, 0.25, 0.15, 0.15];
/** An ellipsoid that moves by less than this many radii has settled, and goes on to the last round. */
const settled = 0.04;
/** Radii that a nucleus can have, in typical widths. */
const smallest = 0.125;
const largest = 1.4;

/** For each window, the pull of an edge by its distance from the surface, in eighths of a sample from the middle on. */
const pulls = windows.map((window) =>
  Float64Array.from({ length: 16 * sampleCount }, (_, eighths) => {
    const away = ((eighths / 8 - sampleCount) * sampleStep) / window;
    return (1 + (away * away) / 2) ** -2;
  }),
);

function readFalls(edges: Volume, ellipsoid: Ellipsoid, falls: Float64Array): void {
  const { directions, count } = fanOf(edges.lattice);
  const profile = new Float64Array(sampleCount);
  for (let ray = 0; ray < count; ray++) {
    edges.readRay(ellipsoid.centre, ellipsoid.spoke(directions[ray]), firstSample, sampleStep, profile);
    for (let k = 0; k < sampleCount - 1; k++) {
      const fall = profile[k] - profile[k + 1];
      falls[ray * sampleCount + k] = (fall + Math.abs(fall)) / 2;
    }
  }
}

/** What a fit works in. Typed arrays are slow to allocate, so all rounds share these. */
interface Rays {
  /** The fall of the intensity from each sample to the next, ray after ray. Rises count as 0. */
  readonly falls: Float64Array;
  /** Of the edge on each ray. */
  readonly distances: Float64Array;
  /** From 0 to 1. Rays with a weak edge count less. */
  readonly strengths: Float64Array;
}

/** Finds the strongest edge near an outline on each ray, and tells whether there are any. */
function findEdges({ falls, distances, strengths }: Rays, { fan, radii }: Outline, pull: Float64Array): boolean {
  for (let ray = 0, row = 0; ray < fan.count; ray++, row += sampleCount) {
    let best = 1;
    let strongest = 0;
    const surface = clamp((radii[ray] - firstSample) / sampleStep - 0.5, 0, sampleCount);
    for (let k = 1, at = (8 * (sampleCount + 1 - surface) + 0.5) | 0; k < sampleCount - 2; k++, at += 8) {
      const strength = falls[row + k] * pull[at];
      if (strength > strongest) {
        strongest = strength;
        best = k;
      }
    }
    strengths[ray] = strongest;
    // The window chooses the edge but must not shift it.
    for (let climb = 0; climb < 2; climb++) {
      if (best < sampleCount - 3 && falls[row + best + 1] > falls[row + best]) best++;
      else if (best > 1 && falls[row + best - 1] > falls[row + best]) best--;
    }
    const before = falls[row + best] - falls[row + best - 1];
    const after = falls[row + best] - falls[row + best + 1];
    const apex = before >= 0 && after >= 0 && before + after > 0 ? (before - after) / (2 * (before + after)) : 0;
    distances[ray] = firstSample + (best + 0.5 + apex) * sampleStep;
  }
  const strong = quantile(strengths, 0.7);
  if (!(strong > 0)) return false;
  for (let ray = 0; ray < fan.count; ray++) strengths[ray] = Math.min(1, strengths[ray] / strong);
  return true;
}

/** The ellipsoid with the centroid and second moments of an outline. */
function equivalentEllipsoid(ellipsoid: Ellipsoid, { fan, radii }: Outline, { lattice }: Volume): Ellipsoid {
  const cones = new Float64Array(fan.count);
  const tips = fan.directions.map((unit, ray) => {
    const radius = Math.max(0.1, radii[ray]);
    cones[ray] = radius * radius * (fan.rank === 3 ? radius : 1);
    return ellipsoid.spoke(unit, radius);
  });
  return Ellipsoid.ofMasses(ellipsoid.centre, tips, cones, true, lattice);
}

/** Whether a point of a body is in the volume. A stack of a few slices is thickened, or no ray might end in it. */
const isInView = (point: Triple, { reach }: Body, { lattice: { shape, spacing, origin } }: Volume): boolean =>
  point.every((at, axis) => {
    const middle = origin[axis] + ((shape[axis] - 1) * spacing[axis]) / 2;
    return Math.abs(at - middle) <= Math.max((shape[axis] * spacing[axis]) / 2, reach[axis] / 5);
  });

/** In radii: a ray that ends this far out in another nucleus faces it. */
const facing = 1.3;

/** Compares the surface with the image's gradient, wherever it is inside the volume and faces nothing that `isTaken`. */
export function judge(
  body: Body,
  edges: Volume,
  width: number,
  isTaken?: (point: Triple) => boolean,
): Candidate | undefined {
  const step = 0.05 * width;
  const { directions, count } = body.outline.fan;
  let seen = 0;
  let slope = 0;
  let alignment = 0;
  for (let ray = 0; ray < count; ray++) {
    const [z, y, x] = body.ellipsoid.pointAt(directions[ray], body.outline.radii[ray]);
    if (!isInView([z, y, x], body, edges)) continue;
    if (isTaken?.(body.ellipsoid.pointAt(directions[ray], facing * body.outline.radii[ray]))) continue;
    seen++;
    const normal = body.ellipsoid.normal(directions[ray]);
    const dz = edges.at(z - step, y, x) - edges.at(z + step, y, x);
    const dy = edges.at(z, y - step, x) - edges.at(z, y + step, x);
    const dx = edges.at(z, y, x - step) - edges.at(z, y, x + step);
    const fall =
      (dz * normal[0] + dy * normal[1] + dx * normal[2]) / Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    slope += fall / (2 * step);
    if (fall !== 0) alignment += fall / Math.sqrt(dz * dz + dy * dy + dx * dx);
  }
  if (seen === 0) return undefined;
  return { body, slope: slope / seen, alignment: alignment / seen, visible: seen / count };
}

/**
 * Lets an ellipsoid settle on the edge of the bright object that it starts in. Each round finds the edge along rays,
 * fits a spherical-harmonic outline, and moves the ellipsoid onto that. Gives nothing if there is no edge, or if the
 * surface collapses or swells beyond any nucleus of the typical `width`.
 */
export function fitToEdges(start: Ellipsoid, edges: Volume, width: number): Candidate | undefined {
  const fan = fanOf(edges.lattice);
  const perRay = (length: number): Float64Array => new Float64Array(fan.count * length);
  const rays = { falls: perRay(sampleCount), distances: perRay(1), strengths: perRay(1) };
  const last = windows.length - 1;
  let ellipsoid = start;
  for (let round = 0; ; round++) {
    readFalls(edges, ellipsoid, rays.falls);
    if (!findEdges(rays, fan.sphere, pulls[round])) return undefined;
    if (!findEdges(rays, fan.fitRoughly(rays.distances, rays.strengths), pulls[round])) return undefined;
    const outline = fan.fit(rays.distances, rays.strengths);
    if (round === last) return judge(new Body(ellipsoid, outline), edges, width);
    const before = ellipsoid;
    ellipsoid = equivalentEllipsoid(ellipsoid, outline, edges);
    if (ellipsoid.differenceFrom(before) < settled) round = last - 1;
    if (!(ellipsoid.radius > smallest * width && ellipsoid.radius < largest * width)) return undefined;
  }
}

/** Points spread evenly through a candidate's body, as far as they are inside the volume. */
export function pointsWithin({ body }: Candidate, volume: Volume): number[][] {
  return body.outline.fan.directions
    .map((unit, ray) =>
      body.ellipsoid.pointAt(unit, body.outline.radii[ray] * ((0.5 + ray * Math.SQRT2) % 1) ** (1 / body.rank)),
    )
    .filter((point) => isInView(point, body, volume));
}

/** The mean of `volume` halfway between a candidate's centre and its surface, clear of a dark nucleolus. */
export function meanWithin({ body }: Candidate, volume: Volume): number {
  const { directions, count } = body.outline.fan;
  return directions.reduce((sum, unit) => {
    const [z, y, x] = body.ellipsoid.pointAt(unit, 0.55);
    return sum + volume.at(z, y, x) / count;
  }, 0);
}
