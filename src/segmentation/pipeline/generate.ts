import { ArgumentError, makeImage, zeros, type Image, type NdArray, type Position } from '../../array/index.js';
import { checkRequiredOptions } from '../../core/checks.js';
import { coordinatesOf, spacingOf, type Spacing } from '../labels/input.js';
import { distanceBetween, PointGrid } from '../labels/point-grid.js';
import { seededRandom } from '../profiles/random.js';
import { Body, Ellipsoid, paint } from './body.js';
import { surfaceFan } from './rim.js';
import { blur, stackOf } from './scene.js';
import { ballVolume, voxelVolume, type Lattice } from './volume.js';

/**
 * Options of {@link generateNuclei}.
 *
 * @category Segmentation
 */
export interface GenerateOptions {
  /** The number of voxels along z, y and x. */
  readonly shape: Position<3>;
  /** That of a typical nucleus, in micrometres. */
  readonly diameter: number;
  /** The default is 1 by 0.5 by 0.5 micrometres. */
  readonly spacing?: Spacing<3>;
  /** How many times brighter the brightest nucleus can be than the dimmest. The default is 4. */
  readonly range?: number;
  /** The same whole number gives the same volume. */
  readonly seed?: number;
}

/** Drops ellipsoids at random places, and keeps those that at most touch the earlier ones. */
function scatter(lattice: Lattice, diameter: number, random: () => number): Body[] {
  const { sphere } = surfaceFan(lattice);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const room =
    (lattice.shape.reduce((size, extent) => size * extent) * voxelVolume(lattice)) / ballVolume(diameter, lattice);
  const placed = new PointGrid<Body>(2 * diameter);
  const bodies: Body[] = [];
  for (let attempt = 0; attempt < room; attempt++) {
    const radius = (diameter / 2) * between(0.85, 1.15);
    const centre = lattice.shape.map((extent, axis) => between(0.05, 0.95) * (extent - 1) * lattice.spacing[axis]);
    if (placed.near(centre).some((other) => distanceBetween(centre, other.centre) < 1.1 * (radius + other.radius)))
      continue;
    const [a, b] = [between(0.85, 1.18), between(0.85, 1.18)];
    const shear = (): number => between(-0.2, 0.2);
    const matrix = Float64Array.of(a, 0, 0, shear(), b, 0, shear(), shear(), 1 / (a * b)).map(
      (entry) => entry * radius,
    );
    const body = new Body(new Ellipsoid(centre, matrix), sphere);
    placed.add(centre, body);
    bodies.push(body);
  }
  return bodies;
}

/**
 * A made-up fluorescence stack with its true labels, for trying things out: ellipsoids of unequal size and brightness,
 * some touching and some cut by the edge, under blur and shot noise.
 *
 * @throws ArgumentError if the diameter is below the longest side of a voxel, or the range is below 1.
 * @category Segmentation
 * @example
 * ```ts
 * import { generateNuclei, scoreLabels, segment } from 'ndfuse/segmentation';
 *
 * const { image, labels } = generateNuclei({ shape: [24, 64, 64], diameter: 10, seed: 2 });
 * scoreLabels(segment(image, { diameter: 10 }).labels, labels).f1; // => 1
 * ```
 */
export function generateNuclei(options: GenerateOptions): { image: Image<'u16', 3>; labels: NdArray<'u32', 3> } {
  checkRequiredOptions(options, ['shape', 'diameter', 'spacing', 'range', 'seed']);
  const { diameter, range = 4, seed = 0 } = options;
  const [depth, height, width] = coordinatesOf(options.shape, 3, 'the shape');
  const [z, y, x] = spacingOf(options.spacing ?? [1, 0.5, 0.5], 3);
  if (!(diameter >= Math.max(z, y, x) && diameter < Infinity)) {
    throw new ArgumentError(`the diameter must be finite and at least a voxel, not ${String(diameter)}`);
  }
  if (!(range >= 1 && range < Infinity)) throw new ArgumentError(`the range must be 1 or more, not ${String(range)}`);
  const stain = zeros([depth, height, width], 'f32');
  const lattice: Lattice = { shape: stain.shape, spacing: [z, y, x], origin: [0, 0, 0] };
  const random = seededRandom(seed);
  const bodies = scatter(lattice, diameter, random);
  const labels = paint(bodies, lattice);

  const photons = [10, ...bodies.map(() => 10 + 200 * range ** -random())];
  const values = stain.toTypedArray();
  for (let i = 0; i < values.length; i++) values[i] = photons[labels[i]];
  const light = blur({ data: stain, lattice }, diameter / 20).eval();
  // The sum of three uniform numbers is near enough to normal.
  for (let i = 0; i < values.length; i++) values[i] = 2 * (random() + random() + random()) - 3;
  const data = light.add(light.sqrt().mul(stain).mul(2)).add(100).cast('u16').eval();
  return { image: makeImage(data, { axes: 'ZYX', spacing: [z, y, x] }), labels: stackOf(labels, lattice) };
}
