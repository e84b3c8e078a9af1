import { SingularError } from '../../array/index.js';

/**
 * A least-squares problem whose rows each have `band` neighbouring entries. Givens rotations fold each row into a
 * banded triangle, which unlike the normal equations does not square the condition number.
 */
export class BandedLeastSquares {
  readonly #unknowns: number;
  readonly #band: number;
  readonly #width: number;
  readonly #triangle: Float64Array;
  readonly #right: Float64Array;
  readonly #columnSquares: Float64Array;

  constructor(unknowns: number, band: number, width: number) {
    this.#unknowns = unknowns;
    this.#band = band;
    this.#width = width;
    this.#triangle = new Float64Array(unknowns * band);
    this.#right = new Float64Array(unknowns * width);
    this.#columnSquares = new Float64Array(unknowns);
  }

  /**
   * Adds the equation `row · x[first…] = target`, and overwrites both lists. `first` must never decrease. Entries
   * beyond either end of the unknowns are left out.
   */
  add(first: number, row: number[], target: number[]): void {
    const triangle = this.#triangle;
    const right = this.#right;
    const band = this.#band;
    const width = this.#width;
    const [from, to] = [Math.max(0, -first), Math.min(band, this.#unknowns - first)];
    for (let i = from; i < to; i++) this.#columnSquares[first + i] += row[i] ** 2;
    for (let i = from; i < to; i++) {
      if (row[i] === 0) continue;
      const j = first + i;
      const radius = Math.hypot(triangle[j * band], row[i]);
      const [cos, sin] = [triangle[j * band] / radius, row[i] / radius];
      for (let k = i; k < to; k++) {
        const held = triangle[j * band + k - i];
        triangle[j * band + k - i] = cos * held + sin * row[k];
        row[k] = cos * row[k] - sin * held;
      }
      for (let c = 0; c < width; c++) {
        const held = right[j * width + c];
        right[j * width + c] = cos * held + sin * target[c];
        target[c] = cos * target[c] - sin * held;
      }
    }
  }

  /** `width` numbers for each unknown. */
  solve(): Float64Array {
    const triangle = this.#triangle;
    const unknowns = this.#unknowns;
    const band = this.#band;
    const width = this.#width;
    const solution = this.#right.slice();
    for (let j = unknowns - 1; j >= 0; j--) {
      const pivot = triangle[j * band];
      if (!(pivot > 1e-13 * Math.sqrt(this.#columnSquares[j]))) throw undetermined(j);
      for (let c = 0; c < width; c++) {
        let sum = solution[j * width + c];
        for (let k = 1; k < Math.min(band, unknowns - j); k++)
          sum -= triangle[j * band + k] * solution[(j + k) * width + c];
        solution[j * width + c] = sum / pivot;
        if (!Number.isFinite(sum / pivot)) throw undetermined(j);
      }
    }
    return solution;
  }
}

export const undetermined = (j: number): SingularError =>
  new SingularError(`the fit is singular: too little data lies between the knots of control point ${j}`);
