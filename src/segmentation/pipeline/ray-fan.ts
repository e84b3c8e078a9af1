import { factorise, solveFactored } from '../../linalg/cholesky.js';
import { slotOf } from '../harmonics/indices.js';
import { Series, type Interleaved } from '../harmonics/sphere-grid.js';

const goldenAngle = Math.PI * (3 - Math.sqrt(5));
/** A faint pull towards the unit sphere, which settles the surface where no ray has any weight. */
const anchoring = 0.01;

/** One real basis function: the real part of a series that has `scale` at `slot` and nothing else. */
interface Term {
  readonly slot: number;
  readonly scale: number;
  readonly degree: number;
}

/** The real harmonics below a bandwidth, each with a mean square of 1. */
function termsOf(bandwidth: number): Term[] {
  const terms: Term[] = [];
  for (let degree = 0; degree < bandwidth; degree++) {
    terms.push({ slot: 2 * slotOf(bandwidth, degree, 0), scale: Math.sqrt(4 * Math.PI), degree });
    for (let m = 1; m <= degree; m++) {
      const slot = 2 * slotOf(bandwidth, degree, m);
      terms.push(
        { slot, scale: Math.sqrt(8 * Math.PI), degree },
        { slot: slot + 1, scale: Math.sqrt(8 * Math.PI), degree },
      );
    }
  }
  return terms;
}

/** A radius for every direction: as a series, of which the real part counts, and along the rays of a fan. */
export interface Outline {
  readonly coefficients: Interleaved;
  readonly radii: Float64Array;
}

/** Evenly spread rays, and the least-squares fit of a spherical-harmonic outline to distances along them. */
export class RayFan {
  readonly #bandwidth: number;
  readonly #stiffness: number;
  /** Unit vectors (z, y, x). */
  readonly directions: readonly Float64Array[];
  readonly #terms: readonly Term[];
  /** One row of term values for each ray. */
  readonly #basis: Float64Array;

  constructor(
    readonly count: number,
    bandwidth: number,
    /** The weight of the bending energy against the mean squared misfit. */
    stiffness: number,
  ) {
    this.#bandwidth = bandwidth;
    this.#stiffness = stiffness;
    this.directions = Array.from({ length: count }, (_, ray) => {
      const z = 1 - (2 * ray + 1) / count;
      const across = Math.sqrt(1 - z * z);
      return Float64Array.of(z, across * Math.sin(ray * goldenAngle), across * Math.cos(ray * goldenAngle));
    });
    this.#terms = termsOf(bandwidth);
    this.#basis = new Float64Array(count * this.#terms.length);
    this.#terms.forEach(({ slot, scale }, term) => {
      const single = new Float64Array(2 * bandwidth ** 2);
      single[slot] = scale;
      const series = new Series(single);
      this.directions.forEach(
        ([z, y, x], ray) => (this.#basis[ray * this.#terms.length + term] = series.towards(z, y, x)),
      );
    });
  }

  /** The smooth outline through `distances`, which are about 1. Rays of weight 0 are bridged. */
  fit(distances: Float64Array, weights: Float64Array): Outline {
    const { count } = this;
    const basis = this.#basis;
    const terms = this.#terms;
    const size = terms.length;
    const normal = new Float64Array(size * size);
    const amounts = new Float64Array(size);
    for (let ray = 0, row = 0; ray < count; ray++, row += size) {
      if (weights[ray] === 0) continue;
      for (let i = 0; i < size; i++) {
        const weighted = (weights[ray] * basis[row + i]) / count;
        amounts[i] += weighted * (distances[ray] - 1);
        for (let j = 0; j <= i; j++) normal[i * size + j] += weighted * basis[row + j];
      }
    }
    terms.forEach(
      ({ degree }, i) => (normal[i * size + i] += anchoring + this.#stiffness * (degree * (degree + 1)) ** 2),
    );
    solveFactored(factorise(normal, size), amounts);
    amounts[0] += 1;

    const coefficients = new Float64Array(2 * this.#bandwidth ** 2);
    terms.forEach(({ slot, scale }, i) => (coefficients[slot] = scale * amounts[i]));
    const radii = new Float64Array(count);
    for (let ray = 0; ray < count; ray++) {
      for (let i = 0; i < size; i++) radii[ray] += amounts[i] * basis[ray * size + i];
    }
    return { coefficients, radii };
  }
}

/** Builds a fan when it is first needed, so that importing the module costs nothing. */
export function lazyFan(count: number, bandwidth: number, stiffness: number): () => RayFan {
  let fan: RayFan | undefined;
  return () => (fan ??= new RayFan(count, bandwidth, stiffness));
}
