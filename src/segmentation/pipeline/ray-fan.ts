import { factorise, solveFactored } from '../../linalg/cholesky.js';
import { type Basis, circularBasis, sphericalBasis } from './outline-basis.js';
import { type Lattice, rankOf } from './volume.js';

const goldenAngle = Math.PI * (3 - Math.sqrt(5));
/** A faint pull towards the unit sphere, which settles the surface where no ray has any weight. */
const anchoring = 0.01;

function directionOf(ray: number, count: number, rank: 2 | 3): Float64Array {
  const z = rank === 3 ? 1 - (2 * ray + 1) / count : 0;
  const angle = ray * (rank === 3 ? goldenAngle : (2 * Math.PI) / count);
  const across = Math.sqrt(1 - z * z);
  return Float64Array.of(z, across * Math.sin(angle), across * Math.cos(angle));
}

/** A smooth closed shape: the amounts of a fan's basis functions, and the radii that they give along its rays. */
export interface Outline {
  readonly fan: RayFan;
  readonly amounts: Float64Array;
  readonly radii: Float64Array;
}

/** The number of rays, the bandwidth, and the weight of the bending energy against the mean squared misfit. */
type Design = readonly [count: number, bandwidth: number, stiffness: number];

/** Evenly spread rays, and the least-squares fit of a harmonic outline to distances along them. */
export class RayFan {
  readonly count: number;
  /** Unit vectors (z, y, x). */
  readonly directions: readonly Float64Array[];
  readonly basis: Basis;
  /** The outline of radius 1. */
  readonly sphere: Outline;
  /** One row for each ray, with the value of each basis function. */
  readonly #values: Float64Array;
  /** The lower triangle of the normal equations when every ray has weight 1. */
  readonly #normal: Float64Array;

  constructor(
    readonly rank: 2 | 3,
    [count, bandwidth, stiffness]: Design,
  ) {
    this.count = count;
    this.directions = Array.from({ length: count }, (_, ray) => directionOf(ray, count, rank));
    this.basis = rank === 3 ? sphericalBasis(bandwidth) : circularBasis(bandwidth);
    const { curvatures } = this.basis;
    const size = curvatures.length;
    this.#values = new Float64Array(count * size);
    this.#normal = new Float64Array(size * size);
    curvatures.forEach((curvature, term) => {
      const single = this.basis.sum(new Float64Array(size).fill(1, term, term + 1));
      this.directions.forEach(([z, y, x], ray) => (this.#values[ray * size + term] = single.towards(z, y, x)));
      this.#normal[term * size + term] = anchoring + stiffness * curvature ** 2;
    });
    for (let ray = 0; ray < count; ray++) this.#addRay(this.#normal, ray, 1);
    this.sphere = { fan: this, amounts: new Float64Array(size).fill(1, 0, 1), radii: new Float64Array(count).fill(1) };
  }

  #addRay(normal: Float64Array, ray: number, weight: number): void {
    const values = this.#values;
    const size = this.basis.curvatures.length;
    for (let i = 0, row = ray * size; i < size; i++) {
      const weighted = (weight * values[row + i]) / this.count;
      for (let j = 0, at = i * size; j <= i; j++, at++) normal[at] += weighted * values[row + j];
    }
  }

  /** The smooth outline through `distances`, which are about 1. Rays of weight 0 are bridged. */
  fit(distances: Float64Array, weights: Float64Array): Outline {
    const { count } = this;
    const values = this.#values;
    const size = this.basis.curvatures.length;
    const normal = this.#normal.slice();
    const amounts = new Float64Array(size);
    for (let ray = 0; ray < count; ray++) {
      if (weights[ray] !== 1) this.#addRay(normal, ray, weights[ray] - 1);
      const pull = (weights[ray] * (distances[ray] - 1)) / count;
      for (let i = 0; i < size; i++) amounts[i] += pull * values[ray * size + i];
    }
    solveFactored(factorise(normal, size), amounts);
    amounts[0] += 1;

    const radii = new Float64Array(count);
    for (let ray = 0; ray < count; ray++) {
      let radius = 0;
      for (let i = 0; i < size; i++) radius += amounts[i] * values[ray * size + i];
      radii[ray] = radius;
    }
    return { fan: this, amounts, radii };
  }
}

/** Builds the fan for images or for volumes when it is first needed, so that importing the module costs nothing. */
export function lazyFan(designs: Readonly<Record<2 | 3, Design>>): (lattice: Lattice) => RayFan {
  const fans: RayFan[] = [];
  return (lattice) => (fans[rankOf(lattice)] ??= new RayFan(rankOf(lattice), designs[rankOf(lattice)]));
}
