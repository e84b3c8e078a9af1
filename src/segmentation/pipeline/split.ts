// Every projection of a convex body rises to one peak and falls again (Brunn's theorem). A valley in one, from a waist
// or a dark seam, shows that a surface holds two nuclei.
import { Body, Ellipsoid } from './body.js';
import { type Candidate, meanWithin } from './edge-fit.js';
import { clamp } from './numerics.js';
import { lazyFan } from './ray-fan.js';
import type { Lattice, Volume } from './volume.js';

const cloudFan = lazyFan({ 2: [64, 1, 0], 3: [256, 1, 0] });
/** Projections are taken along the first half of these rays, since the other half mirrors them. */
const viewFan = lazyFan({ 2: [24, 1, 0], 3: [48, 1, 0] });
const samplesPerRay = 8;
/** The samples reach a little beyond the surface, which is too smooth to follow a waist. */
const overshoot = 1.2;
const binsPerRadius = 7;
const middleBin = 2 * binsPerRadius;
/** The least depth of a valley, as a share of the lower of the peaks beside it. A larger surface needs less. */
const leastValley = 0.12;
/** From the centre, in radii: a valley beyond it only cuts off a bump. */
const farthestValley = 0.6;
/** The mirror image of a nucleus beyond the edge of the volume would pass for a second one. */
const leastVisible = 0.7;
/** In typical radii: a smaller surface is one nucleus. */
const smallestPair = 1;
/** Up to this size it is most likely one, whatever its texture, and only a valley of this depth shows otherwise. */
const likelyPair = 1.15;
const deepValley = 0.25;

/** Points in the frame of a body's ellipsoid, four numbers each: z, y, x and the amount of stain there. */
function cloudOf(core: Candidate, contrast: Volume): Float64Array {
  const { body } = core;
  const { directions } = cloudFan(contrast.lattice);
  // The stain counts up to its usual level only, so that bright specks make no peaks.
  const inside = meanWithin(core, contrast);
  const [empty, full] = [0.3 * inside, inside];
  const cloud = new Float64Array(4 * directions.length * samplesPerRay);
  const profile = new Float64Array(samplesPerRay);
  directions.forEach((unit, ray) => {
    const step = (overshoot * body.radiusTowards(unit)) / samplesPerRay;
    const first = step * ((0.5 + ray * 0.618034) % 1);
    contrast.readRay(body.centre, body.ellipsoid.spoke(unit), first, step, profile);
    // A dark nucleolus is no seam: what has stain further out is filled in.
    for (let k = samplesPerRay - 2; k >= 0; k--) profile[k] = Math.max(profile[k], profile[k + 1]);
    for (let k = 0, at = 4 * ray * samplesPerRay; k < samplesPerRay; k++, at += 4) {
      const radius = first + k * step;
      for (let axis = 0; axis < 3; axis++) cloud[at + axis] = radius * unit[axis];
      cloud[at + 3] =
        step * radius * (body.rank === 3 ? radius : 1) * clamp((profile[k] - empty) / (full - empty), 0, 1);
    }
  });
  return cloud;
}

/** The plane of the points whose product with `normal` is `offset`. */
interface Valley {
  readonly normal: Float64Array;
  readonly offset: number;
  readonly depth: number;
}

const heightOf = (cloud: Float64Array, at: number, normal: Float64Array): number =>
  cloud[at] * normal[0] + cloud[at + 1] * normal[1] + cloud[at + 2] * normal[2];

function valleyAlong(cloud: Float64Array, normal: Float64Array): Valley {
  const bins = new Float64Array(2 * middleBin + 2);
  for (let at = 0; at < cloud.length; at += 4) {
    const place = clamp(middleBin + binsPerRadius * heightOf(cloud, at, normal), 0, 2 * middleBin);
    const bin = place | 0;
    bins[bin] += (bin + 1 - place) * cloud[at + 3];
    bins[bin + 1] += (place - bin) * cloud[at + 3];
  }
  let [offset, depth, before] = [0, 0, 0];
  for (let bin = 0; bin < bins.length; bin++) {
    before = Math.max(before, bins[bin]);
    if (Math.abs(bin - middleBin) > farthestValley * binsPerRadius) continue;
    let after = 0;
    for (let later = bin; later < bins.length; later++) after = Math.max(after, bins[later]);
    const dip = 1 - bins[bin] / Math.min(before, after);
    if (dip > depth) [offset, depth] = [(bin - middleBin) / binsPerRadius, dip];
  }
  return { normal, offset, depth };
}

/** The ellipsoid of the stain on one side of a valley. */
function partOf(whole: Body, cloud: Float64Array, { normal, offset }: Valley, side: number, lattice: Lattice): Body {
  const [points, masses]: [number[][], number[]] = [[], []];
  for (let at = 0; at < cloud.length; at += 4) {
    if (side * (heightOf(cloud, at, normal) - offset) <= 0) continue;
    points.push(whole.ellipsoid.spoke(cloud.subarray(at, at + 3)));
    masses.push(cloud[at + 3]);
  }
  return new Body(Ellipsoid.ofMasses(whole.centre, points, masses, false, lattice), whole.outline.fan.sphere);
}

/** The nuclei in a surface: itself, or its parts. `radius` is that of a typical one. */
export function split(core: Candidate, contrast: Volume, radius: number, cuts = 2): Candidate[] {
  if (cuts === 0 || core.body.radius < smallestPair * radius || core.visible < leastVisible) return [core];
  const cloud = cloudOf(core, contrast);
  const { directions } = viewFan(contrast.lattice);
  const valley = directions
    .slice(0, directions.length / 2)
    .map((normal) => valleyAlong(cloud, normal))
    .reduce((deepest, next) => (next.depth > deepest.depth ? next : deepest));
  const size = core.body.radius / radius;
  if (!(valley.depth > (size < likelyPair ? deepValley : leastValley / size ** 2))) return [core];
  const parts = [-1, 1].map((side) => partOf(core.body, cloud, valley, side, contrast.lattice));
  return parts.flatMap((body) => split({ ...core, body }, contrast, radius, cuts - 1));
}
