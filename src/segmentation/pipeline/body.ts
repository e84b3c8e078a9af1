import { factorise } from '../../linalg/cholesky.js';
import { slotOf } from '../harmonics/indices.js';
import { type Interleaved, SphereGrid } from '../harmonics/sphere-grid.js';
import { clamp } from './numerics.js';
import type { Radius } from './outline-basis.js';
import type { Outline } from './ray-fan.js';
import { type Lattice, rankOf, type Triple } from './volume.js';

/** An ellipsoid, as the image of the unit sphere under a lower triangular 3 × 3 matrix. */
export class Ellipsoid {
  constructor(
    readonly centre: Triple,
    readonly matrix: Float64Array,
  ) {}

  static withAxes(centre: Triple, [z, y, x]: Triple): Ellipsoid {
    return new Ellipsoid(centre, Float64Array.of(z, 0, 0, 0, y, 0, 0, 0, x));
  }

  /**
   * The solid with the centroid and second moments of masses at `offsets` from a point, its centre kept in the lattice.
   * With `asCones`, each mass is spread over a narrow cone from that point to its offset.
   */
  static ofMasses(
    from: Triple,
    offsets: readonly Triple[],
    masses: ArrayLike<number>,
    asCones: boolean,
    lattice: Lattice,
  ): Ellipsoid {
    const rank = rankOf(lattice);
    const shift = [0, 0, 0];
    const moments = new Float64Array(9);
    let total = 0;
    for (let point = 0; point < offsets.length; point++) {
      const offset = offsets[point];
      total += masses[point];
      for (let i = 0; i < 3; i++) {
        shift[i] += masses[point] * offset[i];
        for (let j = 0; j <= i; j++) moments[3 * i + j] += masses[point] * offset[i] * offset[j];
      }
    }
    const [first, second] = asCones ? [rank / (rank + 1), rank / (rank + 2)] : [1, 1];
    for (let i = 0; i < 3; i++) {
      shift[i] *= first / total;
      for (let j = 0; j <= i; j++)
        moments[3 * i + j] = (rank + 2) * ((second * moments[3 * i + j]) / total - shift[i] * shift[j]);
    }
    const { shape, spacing, origin } = lattice;
    const centre = from.map((at, axis) =>
      clamp(at + shift[axis], origin[axis], origin[axis] + (shape[axis] - 1) * spacing[axis]),
    );
    if (rank === 3) return new Ellipsoid(centre, factorise(moments, 3));
    return new Ellipsoid(centre, factorise(moments.fill(1, 0, 1), 3)).flattened();
  }

  /** The same section across z, with the section's mean radius along z: that is the radius of an ellipse in an image. */
  flattened(): Ellipsoid {
    return new Ellipsoid(this.centre, this.matrix.with(0, this.width / 2));
  }

  /** That of a ball of the same volume. */
  get radius(): number {
    return Math.cbrt(this.matrix[0] * this.matrix[4] * this.matrix[8]);
  }

  /** Half of the extent along z, y and x. */
  get reach(): Triple {
    const m = this.matrix;
    return [m[0], Math.hypot(m[3], m[4]), Math.hypot(m[6], m[7], m[8])];
  }

  /** The mean diameter of the central section across z. */
  get width(): number {
    return 2 * Math.sqrt(this.matrix[4] * this.matrix[8]);
  }

  /** The most that the centre or a semi-axis differs, in radii. */
  differenceFrom({ centre, matrix }: Ellipsoid): number {
    let most = 0;
    for (let i = 0; i < 3; i++) most = Math.max(most, Math.abs(centre[i] - this.centre[i]));
    for (let i = 0; i < 9; i++) most = Math.max(most, Math.abs(matrix[i] - this.matrix[i]));
    return most / this.radius;
  }

  /** The vector from the centre to the surface that a unit vector maps to, times `scale`. */
  spoke(unit: Float64Array, scale = 1): number[] {
    const m = this.matrix;
    return [
      scale * m[0] * unit[0],
      scale * (m[3] * unit[0] + m[4] * unit[1]),
      scale * (m[6] * unit[0] + m[7] * unit[1] + m[8] * unit[2]),
    ];
  }

  pointAt(unit: Float64Array, scale: number): number[] {
    const spoke = this.spoke(unit, scale);
    return [this.centre[0] + spoke[0], this.centre[1] + spoke[1], this.centre[2] + spoke[2]];
  }

  /** The outward normal at the end of a spoke, not normalised. */
  normal(unit: Float64Array): number[] {
    const m = this.matrix;
    const x = unit[2] / m[8];
    const y = (unit[1] - m[7] * x) / m[4];
    return [(unit[0] - m[3] * y - m[6] * x) / m[0], y, x];
  }
}

/** Fades out the upper degrees, in place: a flat body has more of them than fit, and a hard cut would ripple. */
function tapered(coefficients: Interleaved, bandwidth: number): Interleaved {
  const kept = Math.floor(bandwidth / 3);
  for (let l = kept + 1; l < bandwidth; l++) {
    const weight = Math.cos(((Math.PI / 2) * (l - kept)) / (bandwidth - kept)) ** 2;
    for (let m = -l; m <= l; m++) {
      coefficients[2 * slotOf(bandwidth, l, m)] *= weight;
      coefficients[2 * slotOf(bandwidth, l, m) + 1] *= weight;
    }
  }
  return coefficients;
}

const surfaceBandwidth = 16;

let sampling: { readonly grid: SphereGrid; readonly directions: Float64Array } | undefined;

/** Where a surface is sampled for its series. It is made when first needed. */
function samplingOfSurfaces(): NonNullable<typeof sampling> {
  const grid = sampling?.grid ?? new SphereGrid(surfaceBandwidth);
  return (sampling ??= { grid, directions: grid.directions() });
}

/** The outline may bulge a little between the rays that measured it. */
const bulge = 1.05;
const leastRadius = 0.05;

/**
 * A star-shaped solid: a spherical-harmonic outline, stretched by an ellipsoid. The ellipsoid takes up the elongation,
 * so a few degrees describe even a long nucleus.
 */
export class Body {
  /** That of a ball of the same volume. */
  readonly radius: number;
  /** The box that holds the body: half of its extent along z, y and x. */
  readonly reach: Triple;
  readonly #series: Radius;
  readonly #inner: number;
  readonly #outer: number;

  constructor(
    readonly ellipsoid: Ellipsoid,
    readonly outline: Outline,
  ) {
    const { radii, fan, amounts } = outline;
    this.#series = fan.basis.sum(amounts);
    this.#inner = Math.max(0, Math.min(...radii)) / bulge;
    this.#outer = Math.max(...radii) * bulge;
    const bulk = radii.reduce((sum, radius) => sum + radius * radius * (fan.rank === 3 ? radius : 1), 0) / radii.length;
    this.radius = ellipsoid.radius * bulk ** (1 / fan.rank);
    this.reach = ellipsoid.reach.map((half) => half * this.#outer);
  }

  get rank(): 2 | 3 {
    return this.outline.fan.rank;
  }

  get centre(): Triple {
    return this.ellipsoid.centre;
  }

  /** The outline's radius towards a unit vector, before the stretch. */
  radiusTowards(unit: Float64Array): number {
    return Math.max(leastRadius, this.#series.towards(unit[0], unit[1], unit[2]));
  }

  /** The body with its surface moved outwards by about `length`, or inwards if that is negative. */
  grown(length: number): Body {
    const { fan, radii } = this.outline;
    const distances = radii.map((radius, ray) =>
      Math.max(0, radius + length * Math.hypot(...this.ellipsoid.normal(fan.directions[ray]))),
    );
    return new Body(this.ellipsoid, fan.fit(distances, fan.sphere.radii));
  }

  /** How far out a point lies: 0 at the centre, 1 on the surface. If not `exact`, only its side of 1 is right. */
  depthAt(z: number, y: number, x: number, exact = true): number {
    const { centre, matrix } = this.ellipsoid;
    const u = (z - centre[0]) / matrix[0];
    const v = (y - centre[1] - matrix[3] * u) / matrix[4];
    const w = (x - centre[2] - matrix[6] * u - matrix[7] * v) / matrix[8];
    const length = Math.sqrt(u * u + v * v + w * w);
    if (length === 0 || (!exact && length < this.#inner)) return 0;
    if (!exact && length > this.#outer) return Infinity;
    return length / Math.max(leastRadius, this.#series.towards(u, v, w));
  }

  /** The range of x in which the row at z and y may meet the body. It is NaN if the row passes by. */
  chordAt(z: number, y: number): [from: number, to: number] {
    const { centre, matrix } = this.ellipsoid;
    const u = (z - centre[0]) / matrix[0];
    const v = (y - centre[1] - matrix[3] * u) / matrix[4];
    const middle = centre[2] + matrix[6] * u + matrix[7] * v;
    const half = matrix[8] * Math.sqrt(this.#outer ** 2 - u * u - v * v);
    return [middle - half, middle + half];
  }

  contains(z: number, y: number, x: number): boolean {
    return this.depthAt(z, y, x, false) < 1;
  }

  /** The plain series of the radius about the centre, stretch included. */
  coefficients(): Interleaved {
    const { grid, directions } = samplingOfSurfaces();
    const [z, y, x] = this.centre;
    const radii = new Float64Array(grid.side ** 2);
    for (let point = 0, at = 0; point < radii.length; point++, at += 3) {
      const { radius } = this;
      const depth = this.depthAt(
        z + radius * directions[at],
        y + radius * directions[at + 1],
        x + radius * directions[at + 2],
      );
      radii[point] = radius / depth;
    }
    return tapered(grid.analyseReal(radii), grid.bandwidth);
  }
}

/** Labels the voxels of body `i` with `i + 1`. A voxel in several goes to the one that it lies deepest in. */
export function paint(bodies: readonly Body[], lattice: Lattice): Uint32Array {
  const labels = new Uint32Array(lattice.shape.reduce((size, extent) => size * extent));
  paintOver(labels, bodies, 0, lattice);
  return labels;
}

/** The same, on `labels` that have the first `painted` of the bodies already. */
export function paintOver(
  labels: Uint32Array,
  bodies: readonly Body[],
  painted: number,
  { shape, spacing, origin }: Lattice,
): void {
  for (let index = painted; index < bodies.length; index++) {
    const body = bodies[index];
    const indexAt = (axis: number, side: number): number =>
      (body.centre[axis] + side * body.reach[axis] - origin[axis]) / spacing[axis];
    const first = shape.map((_, axis) => Math.max(0, Math.ceil(indexAt(axis, -1))));
    const last = shape.map((extent, axis) => Math.min(extent - 1, Math.floor(indexAt(axis, 1))));
    for (let i = first[0]; i <= last[0]; i++) {
      const z = origin[0] + i * spacing[0];
      for (let j = first[1]; j <= last[1]; j++) {
        const y = origin[1] + j * spacing[1];
        const chord = body.chordAt(z, y);
        if (Number.isNaN(chord[0])) continue;
        const start = Math.max(0, Math.ceil((chord[0] - origin[2]) / spacing[2])) | 0;
        const stop = Math.min(shape[2], Math.floor((chord[1] - origin[2]) / spacing[2]) + 1) | 0;
        for (let k = start, voxel = (i * shape[1] + j) * shape[2] + k; k < stop; k++, voxel++) {
          const x = origin[2] + k * spacing[2];
          if (!body.contains(z, y, x)) continue;
          const rival = labels[voxel];
          if (rival === 0 || body.depthAt(z, y, x) < bodies[rival - 1].depthAt(z, y, x)) labels[voxel] = index + 1;
        }
      }
    }
  }
}
