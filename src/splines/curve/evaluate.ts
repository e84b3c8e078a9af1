import { ArgumentError } from '../../array/index.js';
import { checkFinite } from '../../core/checks.js';
import { basisOn } from './basis.js';
import { segmentOf } from './knots.js';

/** The numbers of a curve, already checked. */
export interface Spline {
  readonly degree: number;
  readonly knots: Float64Array;
  /** `width` coordinates for each control point. */
  readonly points: Float64Array;
  readonly width: number;
}

/** Where a curve gives way to its tangents. */
export type Bounds = readonly [lower: number, upper: number];

export function checkBounds(lBound: unknown, uBound: unknown): Bounds {
  const bounds: Bounds = [checkFinite(lBound, 'lBound'), checkFinite(uBound, 'uBound')];
  if (bounds[0] > bounds[1]) throw new ArgumentError(`lBound, ${lBound}, must not be above uBound, ${uBound}`);
  return bounds;
}

export const clamp = (u: number, [lower, upper]: Bounds): number => Math.min(Math.max(u, lower), upper);

export const countOf = ({ points, width }: Spline): number => points.length / width;

export const knotRange = ({ knots }: Spline): Bounds => [knots[0], knots[knots.length - 1]];

/** A derivative at `u` of the polynomial on one segment. Segment -1, outside the knots, is zero. */
export function evaluateOn(spline: Spline, segment: number, u: number, derivative = 0): number[] {
  const { degree, knots, points, width } = spline;
  const sum = new Array<number>(width).fill(0);
  if (segment < 0) return sum;
  const basis = basisOn(knots, degree, segment, u, derivative);
  const last = Math.min(segment, countOf(spline) - 1);
  for (let j = Math.max(0, segment - degree); j <= last; j++)
    for (let c = 0; c < width; c++) sum[c] += basis[j - segment + degree] * points[j * width + c];
  return sum;
}

export const evaluate = (spline: Spline, u: number, derivative = 0): number[] =>
  evaluateOn(spline, segmentOf(spline.knots, u), u, derivative);

export function evaluateExtended(spline: Spline, u: number, bounds: Bounds): number[] {
  const bound = clamp(u, bounds);
  const point = evaluate(spline, bound);
  return u === bound ? point : evaluate(spline, bound, 1).map((slope, c) => point[c] + (u - bound) * slope);
}

export function differentiated(spline: Spline): Spline {
  const { degree, knots, points, width } = spline;
  if (degree === 0) return { ...spline, points: new Float64Array(points.length) };
  if (points.length === 0) return { ...spline, degree: degree - 1, knots: knots.slice(1) };
  const slopes = points.slice(width).map((next, i) => {
    const j = Math.floor(i / width);
    const span = knots[j + degree + 1] - knots[j + 1];
    return span === 0 ? 0 : (degree * (next - points[i])) / span;
  });
  return { degree: degree - 1, knots: knots.slice(1, -1), points: slopes, width };
}
