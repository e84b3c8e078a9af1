import { ringAngle, slotOf } from './indices.js';
import { Legendre } from './legendre.js';

/** Complex numbers as pairs of real and imaginary part. */
export type Interleaved = Float64Array;

export const bandwidthOf = (coefficients: Interleaved): number => Math.sqrt(coefficients.length / 2);

/** Yₗ,₋ₘ(θ, 0) over Yₗₘ(θ, 0). */
const signOf = (m: number): number => (m < 0 && m % 2 !== 0 ? -1 : 1);

/**
 * The grid of Driscoll and Healy: 2B rings of 2B points. Transforms go ring by ring, with a sum over the degrees and
 * then one over the orders, in O(B³) time and O(B²) memory.
 */
export class SphereGrid {
  /** Rings, and points in a ring. */
  readonly side: number;
  /** The solid angle that one point of each ring stands for. */
  readonly weights: Float64Array;
  readonly cosPhi: Float64Array;
  readonly sinPhi: Float64Array;
  #legendre: Legendre;

  constructor(readonly bandwidth: number) {
    this.side = 2 * bandwidth;
    this.#legendre = new Legendre(bandwidth);
    this.cosPhi = Float64Array.from({ length: this.side }, (_, k) => Math.cos((Math.PI * k) / bandwidth));
    this.sinPhi = Float64Array.from({ length: this.side }, (_, k) => Math.sin((Math.PI * k) / bandwidth));
    this.weights = Float64Array.from({ length: this.side }, (_, j) => {
      const theta = ringAngle(bandwidth, j);
      let sum = 0;
      for (let i = 0; i < bandwidth; i++) sum += Math.sin((2 * i + 1) * theta) / (2 * i + 1);
      return ((2 * Math.PI) / bandwidth ** 2) * Math.sin(theta) * sum;
    });
  }

  /** Unit vectors (z, y, x) to the points, three numbers each. */
  directions(): Float64Array {
    const { side, cosPhi, sinPhi } = this;
    const directions = new Float64Array(3 * side * side);
    for (let j = 0, at = 0; j < side; j++) {
      const theta = ringAngle(this.bandwidth, j);
      for (let k = 0; k < side; k++) {
        directions[at++] = Math.cos(theta);
        directions[at++] = Math.sin(theta) * sinPhi[k];
        directions[at++] = Math.sin(theta) * cosPhi[k];
      }
    }
    return directions;
  }

  /** A series, or a derivative of it, at the points. Its bandwidth may be lower than the grid's. */
  synthesise(coefficients: Interleaved, thetaOrder = 0, phiOrder = 0): Interleaved {
    const { side, cosPhi, sinPhi } = this;
    const bandwidth = bandwidthOf(coefficients);
    const legendre = this.#legendreFor(bandwidth);
    const samples = new Float64Array(2 * side * side);
    for (let j = 0; j < side; j++) {
      const values = legendre.derivativeAt(ringAngle(this.bandwidth, j), thetaOrder);
      for (let m = 1 - bandwidth; m < bandwidth; m++) {
        const order = Math.abs(m);
        const first = slotOf(bandwidth, order, order);
        let re = 0;
        let im = 0;
        for (let n = 0, slot = 2 * slotOf(bandwidth, order, m); n < bandwidth - order; n++, slot += 2) {
          re += coefficients[slot] * values[first + n];
          im += coefficients[slot + 1] * values[first + n];
        }
        re *= signOf(m);
        im *= signOf(m);
        for (let step = 0; step < phiOrder; step++) [re, im] = [-m * im, m * re];
        const stride = (m + side) % side;
        for (let k = 0, turn = 0, at = 2 * j * side; k < side; k++) {
          samples[at++] += re * cosPhi[turn] - im * sinPhi[turn];
          samples[at++] += re * sinPhi[turn] + im * cosPhi[turn];
          if ((turn += stride) >= side) turn -= side;
        }
      }
    }
    return samples;
  }

  synthesiseReal(coefficients: Interleaved, thetaOrder = 0, phiOrder = 0): Float64Array {
    const samples = this.synthesise(coefficients, thetaOrder, phiOrder);
    const real = new Float64Array(samples.length / 2);
    for (let i = 0; i < real.length; i++) real[i] = samples[2 * i];
    return real;
  }

  analyse(samples: Interleaved): Interleaved {
    const { bandwidth, side, cosPhi, sinPhi } = this;
    const legendre = this.#legendreFor(bandwidth);
    const coefficients = new Float64Array(2 * bandwidth * bandwidth);
    for (let j = 0; j < side; j++) {
      const values = legendre.derivativeAt(ringAngle(bandwidth, j), 0);
      for (let m = 1 - bandwidth; m < bandwidth; m++) {
        const stride = (m + side) % side;
        let re = 0;
        let im = 0;
        for (let k = 0, turn = 0, at = 2 * j * side; k < side; k++, at += 2) {
          re += samples[at] * cosPhi[turn] + samples[at + 1] * sinPhi[turn];
          im += samples[at + 1] * cosPhi[turn] - samples[at] * sinPhi[turn];
          if ((turn += stride) >= side) turn -= side;
        }
        this.#addRing(coefficients, values, j, m, re, im);
      }
    }
    return coefficients;
  }

  /** A quarter of the work of {@link analyse}: the negative orders of a real function mirror the positive ones. */
  analyseReal(real: Float64Array): Interleaved {
    const { bandwidth, side, cosPhi, sinPhi } = this;
    const legendre = this.#legendreFor(bandwidth);
    const coefficients = new Float64Array(2 * bandwidth * bandwidth);
    for (let j = 0; j < side; j++) {
      const values = legendre.derivativeAt(ringAngle(bandwidth, j), 0);
      for (let m = 0; m < bandwidth; m++) {
        let re = 0;
        let im = 0;
        for (let k = 0, turn = 0, at = j * side; k < side; k++, at++) {
          re += real[at] * cosPhi[turn];
          im -= real[at] * sinPhi[turn];
          if ((turn += m) >= side) turn -= side;
        }
        this.#addRing(coefficients, values, j, m, re, im);
        if (m > 0) this.#addRing(coefficients, values, j, -m, re, -im);
      }
    }
    return coefficients;
  }

  /** Adds what the Fourier coefficient of order `m` on ring `j`, with its Legendre `values`, gives to each degree. */
  #addRing(coefficients: Interleaved, values: Float64Array, j: number, m: number, re: number, im: number): void {
    const { bandwidth } = this;
    const order = Math.abs(m);
    const first = slotOf(bandwidth, order, order);
    const weight = signOf(m) * this.weights[j];
    for (let n = 0, slot = 2 * slotOf(bandwidth, order, m); n < bandwidth - order; n++, slot += 2) {
      coefficients[slot] += weight * re * values[first + n];
      coefficients[slot + 1] += weight * im * values[first + n];
    }
  }

  #legendreFor(bandwidth: number): Legendre {
    if (this.#legendre.bandwidth !== bandwidth) this.#legendre = new Legendre(bandwidth);
    return this.#legendre;
  }
}

/** A series, ready to be evaluated in any direction. */
export class Series {
  readonly #coefficients: Interleaved;
  re = 0;
  im = 0;
  readonly #legendre: Legendre;

  constructor(coefficients: Interleaved) {
    this.#coefficients = coefficients;
    this.#legendre = new Legendre(bandwidthOf(coefficients));
  }

  /** Leaves the value in `re` and `im`. */
  evaluate(cosTheta: number, sinTheta: number, cosPhi: number, sinPhi: number): this {
    const coefficients = this.#coefficients;
    const { bandwidth } = this.#legendre;
    const values = this.#legendre.at(cosTheta, sinTheta);
    let re = 0;
    let im = 0;
    for (let m = 0, slot = 0, cos = 1, sin = 0; m < bandwidth; m++) {
      const sign = m === 0 ? 0 : signOf(-m);
      for (let l = m, mirror = 2 * slotOf(bandwidth, m, -m); l < bandwidth; l++, slot++, mirror += 2) {
        const upRe = coefficients[2 * slot];
        const upIm = coefficients[2 * slot + 1];
        const downRe = sign * coefficients[mirror];
        const downIm = sign * coefficients[mirror + 1];
        re += values[slot] * ((upRe + downRe) * cos - (upIm - downIm) * sin);
        im += values[slot] * ((upIm + downIm) * cos + (upRe - downRe) * sin);
      }
      const nextCos = cos * cosPhi - sin * sinPhi;
      sin = sin * cosPhi + cos * sinPhi;
      cos = nextCos;
    }
    this.re = re;
    this.im = im;
    return this;
  }

  /** The real part in the direction of a vector other than 0. */
  towards(z: number, y: number, x: number): number {
    const across = Math.sqrt(y * y + x * x);
    const length = Math.sqrt(z * z + across * across);
    return this.evaluate(z / length, across / length, across > 0 ? x / across : 1, across > 0 ? y / across : 0).re;
  }
}
