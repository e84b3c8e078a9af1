import { Body } from './body.js';
import { compressed } from './levels.js';
import { clamp, quantile } from './numerics.js';
import { lazyFan } from './ray-fan.js';
import { type Volume, voxelAt } from './volume.js';

export const surfaceFan = lazyFan({ 2: [48, 7, 0.0003], 3: [128, 5, 0.0005] });

/** Rays are read from 0.4 to 1.6 times the radius of the core. */
const firstSample = 0.4;
const sampleStep = 0.05;
const sampleCount = 25;
const onCore = Math.round((1 - firstSample) / sampleStep);
/** The rim lies between these shares of the way from a nucleus's surroundings up to its inside. */
const lowestRim = 0.15;
const highestRim = 0.6;
/** A rise of this share is another object, and not noise. */
const leastClimb = 0.05;
/** Below this share of its brightness, which the compressed scale overstates, lies only the glow round a nucleus. */
const glow = 0.1;

export interface Rim {
  /** Where a typical nucleus ends, in the contrast map. */
  readonly level: number;
  /** That of this nucleus, in typical ones. */
  readonly brightness: number;
}

interface Ray {
  readonly radius: number;
  /** Ends early where the ray meets another core or leaves the volume. */
  readonly profile: Float64Array;
  readonly leavesVolume: boolean;
}

function castRay(core: Body, unit: Float64Array, contrast: Volume, cores: Uint32Array, label: number): Ray {
  const radius = core.radiusTowards(unit);
  const spoke = core.ellipsoid.spoke(unit, radius);
  const [z, y, x] = core.centre;
  let length = onCore + 1;
  let voxel = 0;
  for (; length < sampleCount; length++) {
    const t = firstSample + length * sampleStep;
    voxel = voxelAt(contrast.lattice, z + t * spoke[0], y + t * spoke[1], x + t * spoke[2]);
    if (voxel < 0 || (cores[voxel] !== 0 && cores[voxel] !== label)) break;
  }
  const profile = new Float64Array(length);
  contrast.readRay(core.centre, spoke, firstSample, sampleStep, profile);
  return { radius, profile, leavesVolume: voxel < 0 };
}

/** The greatest of a stretch of samples, or with a `sign` of -1 the least. */
function extremeOf(profile: Float64Array, start: number, stop: number, sign: number): number {
  let extreme = -Infinity;
  for (let k = start; k < stop; k++) extreme = Math.max(extreme, sign * profile[k]);
  return sign * extreme;
}

/** The sample at which a ray falls below `level`, and how far to trust it. */
function crossingOf({ profile, leavesVolume }: Ray, level: number, climb: number): [sample: number, weight: number] {
  let k = onCore - 1;
  while (k >= 0 && profile[k] <= level) k--;
  if (k < 0) return [onCore / 2, 0.2];
  // A ray that climbs again has crossed the dark gap to a neighbour.
  for (let darkest = k; k < profile.length && profile[k] > level; k++) {
    if (k <= onCore || profile[k] < profile[darkest]) darkest = k;
    else if (profile[k] > profile[darkest] + climb) return [darkest, 0.5];
  }
  if (k < profile.length) return [k - (level - profile[k]) / (profile[k - 1] - profile[k]), 1];
  // Towards a touching neighbour the level is never reached: the darkest point divides the two.
  let valley = onCore;
  for (k = onCore; k < profile.length; k++) if (profile[k] < profile[valley]) valley = k;
  return [valley, leavesVolume ? 0.05 : 0.5];
}

/**
 * Moves a surface from the steepest edge to where the nucleus fades out: to `level` in `contrast`, or, for a nucleus
 * that is too dim or too bright for that, or lies in haze, to a share of its own height. `cores` holds all the
 * surfaces as labels, this one as `label`.
 */
export function fitToRim(
  core: Body,
  contrast: Volume,
  { level, brightness }: Rim,
  cores: Uint32Array,
  label: number,
): Body {
  const fan = surfaceFan(contrast.lattice);
  const rays = fan.directions.map((unit) => castRay(core, unit, contrast, cores, label));
  const free = rays.filter(({ profile }) => profile.length === sampleCount);
  const inside = quantile(
    rays.map(({ profile }) => extremeOf(profile, 0, onCore, 1)),
    0.5,
  );
  const outside = quantile(
    (free.length > 0 ? free : rays).map(({ profile }) => extremeOf(profile, onCore, profile.length, -1)),
    0.5,
  );
  const lowest =
    brightness > 1 ? clamp(compressed(glow * brightness) / compressed(brightness), lowestRim, highestRim) : lowestRim;
  const rim = clamp(level, outside + lowest * (inside - outside), outside + highestRim * (inside - outside));

  const distances = new Float64Array(fan.count);
  const weights = new Float64Array(fan.count);
  rays.forEach((ray, index) => {
    const [sample, weight] = crossingOf(ray, rim, leastClimb * (inside - outside));
    distances[index] = ray.radius * (firstSample + sample * sampleStep);
    weights[index] = weight;
  });
  return new Body(core.ellipsoid, fan.fit(distances, weights));
}
