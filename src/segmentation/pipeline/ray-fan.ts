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

/** The product of a matrix's row and a vector, whose length is a multiple of 4. Four sums do not wait for each other. */
function dotRow(matrix: Float64Array, row: number, vector: Float64Array): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let k = 0, at = row * vector.length; k < vector.length; k += 4, at += 4) {
    a += matrix[at] * vector[k];
    b += matrix[at + 1] * vector[k + 1];
    c += matrix[at + 2] * vector[k + 2];
    d += matrix[at + 3] * vector[k + 3];
  }
  return a + b + c + d;
}

/** A smooth closed shape: the amounts of a fan's basis functions, and the radii that they give along its rays. */
export interface Outline {
  readonly fan: RayFan;
  readonly amounts: Float64Array;
  readonly radii: Float64Array;
}

/** The number of rays (a multiple of 4), the bandwidth, and the weight of the bending energy against the mean squared misfit. */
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
  /** One row for each pair of basis functions, in the order of a lower triangle, with their product on each ray. */
  readonly #products: Float64Array;
  /** What bending and the anchor add to the diagonal of the normal equations. */
  readonly #penalties: readonly number[];
  /** The Cholesky factor of those equations when every ray has weight 1. */
  readonly #evenFactor: Float64Array;

  constructor(
    readonly rank: 2 | 3,
    [count, bandwidth, stiffness]: Design,
  ) {
    this.count = count;
    this.directions = Array.from({ length: count }, (_, ray) => directionOf(ray, count, rank));
    this.basis = rank === 3 ? sphericalBasis(bandwidth) : circularBasis(bandwidth);
    const { curvatures } = this.basis;
    const size = curvatures.length;
    const columns = curvatures.map((_, term) => {
      const single = this.basis.sum(new Float64Array(size).fill(1, term, term + 1));
      return this.directions.map(([z, y, x]) => single.towards(z, y, x));
    });
    this.#values = Float64Array.from(this.directions.flatMap((_, ray) => columns.map((column) => column[ray])));
    this.#products = Float64Array.from(
      columns.flatMap((a, i) => columns.slice(0, i + 1).flatMap((b) => a.map((value, ray) => value * b[ray]))),
    );
    this.#penalties = curvatures.map((curvature) => anchoring + stiffness * curvature ** 2);
    this.sphere = { fan: this, amounts: new Float64Array(size).fill(1, 0, 1), radii: new Float64Array(count).fill(1) };
    this.#evenFactor = this.#factorFor(this.sphere.radii);
  }

  #factorFor(weights: Float64Array): Float64Array {
    const size = this.#penalties.length;
    const normal = new Float64Array(size * size);
    for (let i = 0, pair = 0; i < size; i++) {
      for (let j = 0; j <= i; j++, pair++) normal[i * size + j] = dotRow(this.#products, pair, weights) / this.count;
      normal[i * size + i] += this.#penalties[i];
    }
    return factorise(normal, size);
  }

  /** The smooth outline through `distances`, which are about 1. Rays of weight 0 are bridged. */
  fit(distances: Float64Array, weights: Float64Array): Outline {
    return this.#solve(this.#factorFor(weights), distances, weights);
  }

  /** A quicker {@link fit}, in which a ray of weight 0 has the distance 1. */
  fitRoughly(distances: Float64Array, weights: Float64Array): Outline {
    return this.#solve(this.#evenFactor, distances, weights);
  }

  #solve(factor: Float64Array, distances: Float64Array, weights: Float64Array): Outline {
    const { count } = this;
    const values = this.#values;
    const size = this.basis.curvatures.length;
    const amounts = new Float64Array(size);
    for (let ray = 0, at = 0; ray < count; ray++) {
      const pull = (weights[ray] * (distances[ray] - 1)) / count;
      for (let i = 0; i < size; i++) amounts[i] += pull * values[at++];
    }
    solveFactored(factor, amounts);
    amounts[0] += 1;

    const radii = new Float64Array(count);
    for (let ray = 0, at = 0; ray < count; ray++) {
      let radius = 0;
      for (let i = 0; i < size; i++) radius += amounts[i] * values[at++];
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
