import { ArgumentError, ShapeError } from '../../array/index.js';
import { checkFinite } from '../../core/checks.js';
import { checkList } from '../checks.js';

export function checkKnots(given: unknown, degree: number, count: number): Float64Array {
  const knots = Float64Array.from(checkList(given, 'the knots'), (knot) => checkFinite(knot, 'a knot'));
  const needed = count + degree + 1;
  if (knots.length !== needed)
    throw new ShapeError(`${count} control points of degree ${degree} need ${needed} knots, not ${knots.length}`);
  for (let k = 1; k < needed; k++) checkOrder(k, knots[k - 1], knots[k]);
  return knots;
}

/** Checks knot `k` against the one before it. */
export function checkOrder(k: number, before: number, knot: number): void {
  if (knot < before)
    throw new ArgumentError(`knots must not decrease, but knot ${k - 1} is ${before} and knot ${k} is ${knot}`);
}

export function openUniformKnots(degree: number, count: number, uMin: number, uMax: number): Float64Array {
  return Float64Array.from({ length: count + degree + 1 }, (_, i) =>
    i <= degree ? uMin : i >= count ? uMax : uMin + ((uMax - uMin) * (i - degree)) / (count - degree),
  );
}

export const defaultKnots = (degree: number, count: number): Float64Array =>
  count > degree ? openUniformKnots(degree, count, 0, 1) : new Float64Array(count + degree + 1);

/** The first segment that holds `u` and is not empty, or -1. */
export function segmentOf(knots: Float64Array, u: number): number {
  const [first, last] = [knots[0], knots[knots.length - 1]];
  if (!(u >= first && u <= last && first < last)) return -1;
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (knots[middle] < u || knots[middle] === first) low = middle;
    else high = middle;
  }
  return low;
}
