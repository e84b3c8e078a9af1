// The harmonics that outlines are made of. An outline has few degrees and is asked for its radius at every voxel near
// it, so it is kept as a polynomial: the sum over m of c_m(z) Re (x + iy)^m + s_m(z) Im (x + iy)^m.

/** A radius for every direction. */
export class Radius {
  readonly #bandwidth: number;
  readonly #powers: number;
  readonly #factors: Float64Array;

  /** `factors` has, by order m and then by power of z, those of c_m and s_m in turn. */
  constructor(bandwidth: number, powers: number, factors: Float64Array) {
    this.#bandwidth = bandwidth;
    this.#powers = powers;
    this.#factors = factors;
  }

  /** The vector need not have length 1. */
  towards(z: number, y: number, x: number): number {
    const factors = this.#factors;
    const powers = this.#powers;
    const scale = 1 / Math.sqrt(z * z + y * y + x * x);
    z *= scale;
    y *= scale;
    x *= scale;
    let sum = 0;
    for (let m = 0, cos = 1, sin = 0; m < this.#bandwidth; m++) {
      let c = 0;
      let s = 0;
      for (let k = Math.min(powers, this.#bandwidth - m) - 1; k >= 0; k--) {
        c = c * z + factors[2 * (m * powers + k)];
        s = s * z + factors[2 * (m * powers + k) + 1];
      }
      sum += c * cos + s * sin;
      const turned = cos * x - sin * y;
      sin = sin * x + cos * y;
      cos = turned;
    }
    return sum;
  }
}

/** Functions with a mean square of 1, of which the first is the constant. */
export interface Basis {
  /** For each, minus its eigenvalue under the Laplacian. */
  readonly curvatures: readonly number[];
  sum(amounts: Float64Array): Radius;
}

/** The harmonics of one order and degree: a polynomial in z, lowest power first, times a cosine or a sine. */
interface Harmonic {
  readonly order: number;
  readonly curvature: number;
  readonly polynomial: readonly number[];
}

function basisOf(bandwidth: number, powers: number, harmonics: readonly Harmonic[]): Basis {
  const terms = harmonics.flatMap((harmonic) =>
    (harmonic.order > 0 ? [0, 1] : [0]).map((part) => ({ ...harmonic, first: 2 * harmonic.order * powers + part })),
  );
  return {
    curvatures: terms.map(({ curvature }) => curvature),
    sum(amounts) {
      const factors = new Float64Array(2 * bandwidth * powers);
      terms.forEach(({ order, polynomial, first }, term) => {
        const amount = amounts[term] * (order > 0 ? Math.SQRT2 : 1);
        for (let k = 0; k < polynomial.length; k++) factors[first + 2 * k] += amount * polynomial[k];
      });
      return new Radius(bandwidth, powers, factors);
    },
  };
}

/** A Fourier series of the angle in the plane z = 0. */
export const circularBasis = (bandwidth: number): Basis =>
  basisOf(
    bandwidth,
    1,
    Array.from({ length: bandwidth }, (_, order) => ({ order, curvature: order ** 2, polynomial: [1] })),
  );

/** The real spherical harmonics, by the recurrence of the normalised Legendre functions. */
export function sphericalBasis(bandwidth: number): Basis {
  const harmonics: Harmonic[] = [];
  for (let m = 0, sectoral = 1; m < bandwidth; m++, sectoral *= Math.sqrt((2 * m + 1) / (2 * m))) {
    const gain = (l: number): number => Math.sqrt((4 * l * l - 1) / (l * l - m * m));
    let [previous, polynomial]: number[][] = [[], [sectoral]];
    for (let l = m; l < bandwidth; l++) {
      harmonics.push({ order: m, curvature: l * (l + 1), polynomial });
      const next = [0, ...polynomial].map(
        (factor, k) => gain(l + 1) * (factor - (k < previous.length ? previous[k] / gain(l) : 0)),
      );
      [previous, polynomial] = [polynomial, next];
    }
  }
  return basisOf(bandwidth, bandwidth, harmonics);
}
