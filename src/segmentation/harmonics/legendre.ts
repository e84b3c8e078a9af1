import { slotOf } from './indices.js';

/**
 * Yₗₘ(θ, 0) for all 0 ≤ m ≤ l below a bandwidth, in the order of the coefficients. The recurrence runs on the
 * normalised functions, so no factorial is formed and nothing divides by sin θ.
 */
export class Legendre {
  readonly #rise: Float64Array;
  readonly #fall: Float64Array;
  readonly #values: Float64Array;

  constructor(readonly bandwidth: number) {
    const count = (bandwidth * (bandwidth + 1)) / 2;
    this.#rise = new Float64Array(count);
    this.#fall = new Float64Array(count);
    this.#values = new Float64Array(count);
    for (let m = 0, slot = 0; m < bandwidth; m++) {
      this.#rise[slot++] = -Math.sqrt((2 * m + 3) / (2 * m + 2));
      for (let l = m + 1; l < bandwidth; l++, slot++) {
        this.#rise[slot] = Math.sqrt((4 * l * l - 1) / (l * l - m * m));
        this.#fall[slot] = Math.sqrt(Math.abs(((l - 1) ** 2 - m * m) / (4 * (l - 1) ** 2 - 1)));
      }
    }
  }

  /** The next call overwrites the result. */
  at(cosTheta: number, sinTheta: number): Float64Array {
    const { bandwidth } = this;
    const rise = this.#rise;
    const fall = this.#fall;
    const values = this.#values;
    let diagonal = Math.sqrt(1 / (4 * Math.PI));
    for (let m = 0, slot = 0; m < bandwidth; m++) {
      let before = 0;
      let current = (values[slot] = diagonal);
      diagonal *= rise[slot++] * sinTheta;
      for (let l = m + 1; l < bandwidth; l++, slot++) {
        const next = rise[slot] * (cosTheta * current - fall[slot] * before);
        before = current;
        current = values[slot] = next;
      }
    }
    return values;
  }

  /** The derivative of the given order along θ: each step mixes the neighbouring orders of one degree. */
  derivativeAt(theta: number, order: number): Float64Array {
    const { bandwidth } = this;
    let values = this.at(Math.cos(theta), Math.sin(theta));
    for (let step = 0; step < order; step++) {
      const slopes = new Float64Array(values.length);
      for (let m = 0, slot = 0; m < bandwidth; m++) {
        for (let l = m; l < bandwidth; l++, slot++) {
          const above = m < l ? values[slotOf(bandwidth, l, m + 1)] : 0;
          const below = m > 0 ? values[slotOf(bandwidth, l, m - 1)] : -above;
          slopes[slot] = (Math.sqrt((l - m) * (l + m + 1)) * above - Math.sqrt((l + m) * (l - m + 1)) * below) / 2;
        }
      }
      values = slopes;
    }
    return values;
  }
}
