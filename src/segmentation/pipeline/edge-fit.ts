import { factorise } from '../../linalg/cholesky.js';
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

const fanOf = lazyFan(64, 4, 0.0015);

/** Rays are read from 0.3 to 1.9 times the radius of the ellipsoid. */
const firstSample = 0.3;
const sampleStep = 0.075;
const sampleCount = 22;
/** How far from the surface an edge still pulls, in radii, round by round. */
const windows = [0.25, 0.25, 0.25, 0.15, 0.15];
/** Radii that a nucleus can have, in typical widths. */
const smallest = 0.125;
const largest = 1.4;

/** The fall of the intensity from each sample to the next, ray after ray. Rises count as 0. */
function fallsAlongRays(edges: Volume, ellipsoid: Ellipsoid): Float64Array {
  const { directions, count } = fanOf();
  const profile = new Float64Array(sampleCount);
  const falls = new Float64Array(count * sampleCount);
  for (let ray = 0; ray < count; ray++) {
    edges.readRay(ellipsoid.centre, ellipsoid.spoke(directions[ray]), firstSample, sampleStep, profile);
    for (let k = 0; k < sampleCount - 1; k++) falls[ray * sampleCount + k] = Math.max(0, profile[k] - profile[k + 1]);
  }
  return falls;
}

/** Fits an outline to the strongest edge near `radii` on each ray. Rays with a weak edge count less. */
function snapToEdges(falls: Float64Array, radii: Float64Array, window: number): Outline | undefined {
  const fan = fanOf();
  const distances = new Float64Array(fan.count);
  const strengths = new Float64Array(fan.count);
  for (let ray = 0, row = 0; ray < fan.count; ray++, row += sampleCount) {
    let best = 1;
    for (let k = 1; k < sampleCount - 2; k++) {
      if (falls[row + k] <= strengths[ray]) continue;
      const away = (firstSample + (k + 0.5) * sampleStep - radii[ray]) / window;
      const damping = 1 + (away * away) / 2;
      const strength = falls[row + k] / (damping * damping);
      if (strength > strengths[ray]) {
        strengths[ray] = strength;
        best = k;
      }
    }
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
  if (!(strong > 0)) return undefined;
  return fan.fit(
    distances,
    strengths.map((strength) => Math.min(1, strength / strong)),
  );
}

/** The ellipsoid with the centroid and second moments of an outline, its centre kept inside the volume. */
function equivalentEllipsoid(ellipsoid: Ellipsoid, radii: Float64Array, { lattice }: Volume): Ellipsoid {
  const shift = [0, 0, 0];
  const moments = new Float64Array(9);
  let mass = 0;
  fanOf().directions.forEach((unit, ray) => {
    const radius = Math.max(0.1, radii[ray]);
    const tip = ellipsoid.spoke(unit, radius);
    const cone = radius * radius * radius;
    mass += cone;
    for (let i = 0; i < 3; i++) {
      shift[i] += (3 / 4) * cone * tip[i];
      for (let j = 0; j <= i; j++) moments[3 * i + j] += (3 / 5) * cone * tip[i] * tip[j];
    }
  });
  for (let i = 0; i < 3; i++) {
    shift[i] /= mass;
    for (let j = 0; j <= i; j++) moments[3 * i + j] = 5 * (moments[3 * i + j] / mass - shift[i] * shift[j]);
  }
  const { shape, spacing, origin } = lattice;
  const centre = ellipsoid.centre.map((at, axis) =>
    clamp(at + shift[axis], origin[axis], origin[axis] + (shape[axis] - 1) * spacing[axis]),
  );
  return new Ellipsoid(centre, factorise(moments, 3));
}

/** Whether a point of a body is in the volume. A stack of a few slices is thickened, or no ray might end in it. */
const isInView = (point: Triple, { reach }: Body, { lattice: { shape, spacing, origin } }: Volume): boolean =>
  point.every((at, axis) => {
    const middle = origin[axis] + ((shape[axis] - 1) * spacing[axis]) / 2;
    return Math.abs(at - middle) <= Math.max((shape[axis] * spacing[axis]) / 2, reach[axis] / 5);
  });

/** Compares the surface with the image's gradient, taken over `step`, wherever it is inside the volume. */
function judge(body: Body, edges: Volume, step: number): Candidate | undefined {
  const { directions, count } = fanOf();
  let seen = 0;
  let slope = 0;
  let alignment = 0;
  for (let ray = 0; ray < count; ray++) {
    const [z, y, x] = body.ellipsoid.pointAt(directions[ray], body.outline.radii[ray]);
    if (!isInView([z, y, x], body, edges)) continue;
    seen++;
    const normal = body.ellipsoid.normal(directions[ray]);
    const dz = edges.at(z - step, y, x) - edges.at(z + step, y, x);
    const dy = edges.at(z, y - step, x) - edges.at(z, y + step, x);
    const dx = edges.at(z, y, x - step) - edges.at(z, y, x + step);
    const fall = (dz * normal[0] + dy * normal[1] + dx * normal[2]) / Math.hypot(normal[0], normal[1], normal[2]);
    slope += fall / (2 * step);
    if (fall !== 0) alignment += fall / Math.hypot(dz, dy, dx);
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
  const sphere = new Float64Array(fanOf().count).fill(1);
  let ellipsoid = start;
  for (let round = 0; ; round++) {
    const falls = fallsAlongRays(edges, ellipsoid);
    const rough = snapToEdges(falls, sphere, windows[round]);
    const outline = rough && snapToEdges(falls, rough.radii, windows[round]);
    if (outline === undefined) return undefined;
    if (round === windows.length - 1) return judge(new Body(ellipsoid, outline), edges, 0.05 * width);
    ellipsoid = equivalentEllipsoid(ellipsoid, outline.radii, edges);
    if (!(ellipsoid.radius > smallest * width && ellipsoid.radius < largest * width)) return undefined;
  }
}

/** Points spread evenly through a candidate's body, as far as they are inside the volume. */
export function pointsWithin({ body }: Candidate, volume: Volume): number[][] {
  return fanOf()
    .directions.map((unit, ray) =>
      body.ellipsoid.pointAt(unit, body.outline.radii[ray] * Math.cbrt((0.5 + ray * Math.SQRT2) % 1)),
    )
    .filter((point) => isInView(point, body, volume));
}

/** The mean of `volume` halfway between a candidate's centre and its surface, clear of a dark nucleolus. */
export function meanWithin({ body }: Candidate, volume: Volume): number {
  const { directions, count } = fanOf();
  return directions.reduce((sum, unit) => {
    const [z, y, x] = body.ellipsoid.pointAt(unit, 0.55);
    return sum + volume.at(z, y, x) / count;
  }, 0);
}
