// The Cox–de Boor recurrence, on numbers and on polynomials.
import { addProduct, differentiate, integrate } from '../polynomial.js';

/**
 * A derivative at `u` of the basis functions `segment - degree` to `segment`, on a segment that is not empty. Near
 * unclamped ends some of these do not exist; their entries mean nothing.
 */
export function basisOn(knots: Float64Array, degree: number, segment: number, u: number, derivative = 0): number[] {
  const values = new Array<number>(degree + 1).fill(0);
  if (derivative > degree) return values;
  values[0] = 1;
  for (let q = 1; q <= degree; q++) {
    const differentiates = q > degree - derivative;
    let carried = 0;
    for (let i = 0; i < q; i++) {
      const left = knots[Math.max(0, segment - q + 1 + i)];
      const right = knots[Math.min(knots.length - 1, segment + 1 + i)];
      const [value, span] = [values[i], right - left];
      values[i] = carried + value * ((differentiates ? -q : right - u) / span);
      carried = value * ((differentiates ? q : u - left) / span);
    }
    values[q] = carried;
  }
  return values;
}

/** Basis function `j` on a segment as a polynomial in u, integrated `order` times, or differentiated `-order` times. */
export function basisPolynomial(
  knots: Float64Array,
  degree: number,
  segment: number,
  j: number,
  order: number,
): number[] {
  const ramp = (from: number, to: number): number[] => (from === to ? [] : [from / (from - to), 1 / (to - from)]);
  let row = Array.from({ length: degree + 1 }, (_, i): number[] => [j + i === segment ? 1 : 0]);
  for (let q = 1; q <= degree; q++) {
    const lower = row;
    row = lower.slice(1).map((next, i) => {
      const sum = new Array<number>(q + 1).fill(0);
      addProduct(sum, ramp(knots[j + i], knots[j + i + q]), lower[i]);
      addProduct(sum, ramp(knots[j + i + q + 1], knots[j + i + 1]), next);
      return sum;
    });
  }
  let [polynomial] = row;
  for (let step = 0; step < order; step++) polynomial = integrate(polynomial);
  for (let step = 0; step < Math.min(-order, degree + 1); step++) polynomial = differentiate(polynomial);
  return polynomial;
}
