import { type NdArray, wrap } from '../../array/index.js';
import type { Report } from '../labels/input.js';
import type { SegmentationModel } from '../profiles/model.js';
import { mahalanobisDistance } from '../profiles/normal-pdf.js';
import type { ProfileSampler } from '../profiles/sampler.js';
import { Body } from './body.js';
import type { RayFan } from './ray-fan.js';
import { surfaceFan } from './rim.js';
import { blur, type Scene } from './scene.js';
import { type Triple, triple, voxelAt } from './volume.js';

/** Reads profiles for training and for fitting alike: from the scene smoothed by one sampling distance. */
export class BoundaryProfiles {
  readonly #scene: Scene;
  readonly #sampler: ProfileSampler;
  readonly #smooth: NdArray<'f32', 3>;

  constructor(scene: Scene, sampler: ProfileSampler) {
    this.#scene = scene;
    this.#sampler = sampler;
    this.#smooth = blur(scene, sampler.samplingDistance).eval();
  }

  /** Whether the profile at `point` stays in the volume, whose edge would look like a boundary. */
  fits(centre: Triple, point: Triple): boolean {
    const length = Math.hypot(...point.map((at, axis) => at - centre[axis]));
    const half = (this.#sampler.numSamples * this.#sampler.samplingDistance) / 2;
    const [z, y, x] = point.map((at, axis) => at + ((at - centre[axis]) * half) / length);
    return voxelAt(this.#scene.lattice, z, y, x) >= 0;
  }

  /** A row for each point, of which `points` holds three numbers each. */
  at(centre: Triple, points: readonly number[]): NdArray<'f64', 2> {
    const { spacing, origin } = this.#scene.lattice;
    const positions = Float64Array.from(points, (at, i) => at - origin[i % 3]);
    return this.#sampler.sample(this.#smooth, wrap(positions, [points.length / 3, 3]), {
      center: triple(centre.map((at, axis) => at - origin[axis])),
      spacing,
    });
  }
}

/** The boundary is sought at these multiples of the present radius, and expected within about `spread` of it. */
const trials = Array.from({ length: 13 }, (_, step) => 0.7 + 0.05 * step);
const spread = 0.12;

/** Moves a surface, ray by ray, to where the profile looks most like one of the model's boundaries. */
function fitToModel(body: Body, fan: RayFan, profiles: BoundaryProfiles, model: SegmentationModel): Body {
  const radii = Float64Array.from(fan.directions, (unit) => body.radiusTowards(unit));
  const pointsOf = (ray: number): number[][] =>
    trials.map((trial) => body.ellipsoid.pointAt(fan.directions[ray], trial * radii[ray]));
  const rays = fan.directions
    .map((_, ray) => ray)
    .filter((ray) => profiles.fits(body.centre, pointsOf(ray)[trials.length - 1]));
  if (rays.length === 0) return body;

  const rows = profiles.at(body.centre, rays.flatMap(pointsOf).flat());
  const misfits = model.pdfs
    .map((pdf) => mahalanobisDistance(pdf, rows))
    .reduce((least, next) => least.minimum(next))
    .toTypedArray();
  rays.forEach((ray, row) => {
    const costs = trials.map((trial, step) => misfits[row * trials.length + step] ** 2 + ((trial - 1) / spread) ** 2);
    const least = Math.min(...costs);
    const odds = costs.map((cost) => Math.exp((least - cost) / 2));
    const expected =
      odds.reduce((sum, odd, step) => sum + odd * trials[step], 0) / odds.reduce((sum, odd) => sum + odd);
    if (Number.isFinite(expected)) radii[ray] *= expected;
  });
  return new Body(body.ellipsoid, fan.fit(radii, new Float64Array(fan.count).fill(1)));
}

export function fitAllToModel(bodies: readonly Body[], scene: Scene, model: SegmentationModel, report: Report): Body[] {
  const profiles = new BoundaryProfiles(scene, model.sampler);
  return bodies.map((body, done) => {
    report(done / bodies.length);
    return fitToModel(body, surfaceFan(scene.lattice), profiles, model);
  });
}
