import { ArgumentError } from '../../array/index.js';
import { addProduct, differentiate, signChanges } from '../polynomial.js';
import type { BSpline } from './bspline.js';
import { BSpline as Curve } from './curve.js';
import { checkBounds, clamp, countOf, evaluate, evaluateExtended, evaluateOn, knotRange } from './evaluate.js';
import type { Bounds, Spline } from './evaluate.js';
import { coordinatesOf, lengthOf, separation, type CurvePoint, type PointInput } from './points.js';

/** How far a point is from a curve, and the u where the curve comes that close. @category Curves */
export interface Nearest {
  /** The Euclidean distance. */
  readonly distance: number;
  /** The parameter of the nearest point. */
  readonly u: number;
}

/** The distance to a box that holds a segment: that of its control points, where those that do not exist are zero. */
function distanceToBox(spline: Spline, segment: number, x: readonly number[]): number {
  const { degree, points, width } = spline;
  const count = countOf(spline);
  return lengthOf(
    x.map((coordinate, c) => {
      let [low, high] = [Infinity, -Infinity];
      for (let j = segment - degree; j <= segment; j++) {
        const value = j >= 0 && j < count ? points[j * width + c] : 0;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      return Math.max(0, low - coordinate, coordinate - high);
    }),
  );
}

/** The ends of the part of a segment within `bounds`, and the roots of C′·(C − x) between them. */
function candidatesOn(spline: Spline, segment: number, x: readonly number[], bounds: Bounds): number[] {
  const { degree, knots } = spline;
  const [from, to] = [clamp(knots[segment], bounds), clamp(knots[segment + 1], bounds)];
  // Powers of a variable from -1 to 1 keep their accuracy wherever the knots lie.
  const half = (to - from) / 2;
  const offsets = x.map((): number[] => []);
  for (let power = 0, factor = 1; power <= degree; factor *= half / ++power)
    evaluateOn(spline, segment, from + half, power).forEach((value, c) =>
      offsets[c].push(power === 0 ? value - x[c] : value * factor),
    );
  const slope = new Array<number>(2 * degree + 1).fill(0);
  for (const offset of offsets) addProduct(slope, offset, differentiate(offset));
  const roots = signChanges(slope, -1, 1).map((s) => from + half + s * half);
  // A knot belongs to the segment on its left, so after a jump this one starts at the next float.
  const jumps = knots[segment - degree] === from && from > knots[0];
  const start = jumps ? from + Math.max(Math.abs(from) * Number.EPSILON, Number.MIN_VALUE) : from;
  return [start, ...roots, to].map((u) => clamp(u, [start, to]));
}

/** The best of the `known` candidates and those on the segments, of which only the ones that could win are searched. */
function search(spline: Spline, x: readonly number[], bounds: Bounds, known: readonly number[]): Nearest {
  const { knots } = spline;
  let best: Nearest = { distance: Infinity, u: bounds[0] };
  const consider = (u: number): void => {
    const distance = separation(evaluateExtended(spline, u, bounds), x);
    if (distance < best.distance) best = { distance, u };
  };
  const floors = knots.subarray(1).map((end, segment) => {
    const isEmpty = clamp(knots[segment], bounds) === clamp(end, bounds);
    return isEmpty ? Infinity : distanceToBox(spline, segment, x);
  });
  const visit = (segment: number): void => {
    if (floors[segment] < best.distance) candidatesOn(spline, segment, x, bounds).forEach(consider);
    floors[segment] = Infinity;
  };
  known.forEach(consider);
  visit(floors.reduce((least, floor, segment) => (floor < floors[least] ? segment : least), 0));
  const rivals = Array.from(floors.keys()).filter((segment) => floors[segment] < best.distance);
  rivals.sort((a, b) => floors[a] - floors[b]).forEach(visit);
  return best;
}

function checkCurve(curve: unknown): Spline {
  const spline = Curve.splineOf(curve);
  const [first, last] = knotRange(spline);
  if (first === last) throw new ArgumentError(`a curve whose knots are all ${first} has no nearest point`);
  return spline;
}

/**
 * The point of the curve that is nearest to `x`: the global minimum, corners and ends included.
 *
 * @throws ShapeError if `x` is another kind of point; ArgumentError if all knots are equal.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * import { BSpline, distance } from 'ndfuse/splines';
 * distance(new BSpline(1, [vec(0, 0), vec(4, 0)]), vec(1, 2)); // => { distance: 2, u: 0.25 }
 * ```
 * @category Curves
 */
export function distance<P extends CurvePoint>(curve: BSpline<P>, x: NoInfer<PointInput<P>>): Nearest {
  const spline = checkCurve(curve);
  const ends = knotRange(spline);
  return search(spline, coordinatesOf(x, curve.dimension), ends, ends);
}

/**
 * {@link distance} to the curve that goes on along its tangents beyond the bounds, so `u` may lie outside them.
 *
 * @throws ShapeError if `x` is another kind of point; ArgumentError if `lBound > uBound` or all knots are equal.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * import { BSpline, extendedDistance } from 'ndfuse/splines';
 * extendedDistance(new BSpline(1, [vec(0, 0), vec(4, 0)]), vec(8, 2), 0, 1); // => { distance: 2, u: 2 }
 * ```
 * @category Curves
 */
export function extendedDistance<P extends CurvePoint>(
  curve: BSpline<P>,
  x: NoInfer<PointInput<P>>,
  lBound: number = 0,
  uBound: number = 1,
): Nearest {
  const spline = checkCurve(curve);
  const [point, bounds] = [coordinatesOf(x, curve.dimension), checkBounds(lBound, uBound)];
  const feet = bounds.map((bound, side) => {
    const [start, tangent] = [evaluate(spline, bound), evaluate(spline, bound, 1)];
    const speed = lengthOf(tangent);
    if (speed === 0) return bound;
    const along = tangent.reduce((sum, slope, c) => sum + (slope / speed) * (point[c] - start[c]), 0) / speed;
    return bound + (side === 0 ? Math.min(along, 0) : Math.max(along, 0));
  });
  return search(spline, point, bounds, feet);
}
