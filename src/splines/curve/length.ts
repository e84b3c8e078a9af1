// Lengths of the polyline through a curve at equal steps of its parameter.
import { ArgumentError, LimitError } from '../../array/index.js';
import { checkFinite } from '../../core/checks.js';
import { bisect } from '../polynomial.js';
import { clamp, evaluate, knotRange, type Bounds, type Spline } from './evaluate.js';
import { lengthOf, separation } from './points.js';

const mostSteps = 2 ** 26;

export function checkStep(uStep: unknown): number {
  const step = checkFinite(uStep, 'uStep');
  if (step <= 0) throw new ArgumentError(`uStep must be positive, not ${step}`);
  return step;
}

/** Follows the polyline from `from` towards `to`, in either direction, until it is `goal` long or ends. */
function walk(spline: Spline, from: number, to: number, step: number, goal = Infinity): { u: number; length: number } {
  if (Math.abs(to - from) / step > mostSteps)
    throw new LimitError(`going from ${from} to ${to} by ${step} is beyond the limit of ${mostSteps} steps`);
  let [u, point, length] = [from, evaluate(spline, from), 0];
  for (let i = 1; u !== to; i++) {
    const next = from < to ? Math.min(from + i * step, to) : Math.max(from - i * step, to);
    const nextPoint = evaluate(spline, next);
    const chord = separation(point, nextPoint);
    if (length + chord >= goal)
      return { u: bisect(u, next, (v) => length + separation(point, evaluate(spline, v)) < goal), length: goal };
    [u, point, length] = [next, nextPoint, length + chord];
  }
  return { u, length };
}

const speedAt = (spline: Spline, u: number): number => lengthOf(evaluate(spline, u, 1));

/** The signed length from `from` to `to` of the curve that goes on straight beyond `bounds`. */
export function lengthBetween(spline: Spline, from: number, to: number, step: number, bounds?: Bounds): number {
  if (from > to) return 0 - lengthBetween(spline, to, from, step, bounds);
  if (!bounds) return walk(spline, from, to, step).length;
  const [lower, upper] = bounds;
  return (
    (Math.min(to, lower) - Math.min(from, lower)) * speedAt(spline, lower) +
    walk(spline, clamp(from, bounds), clamp(to, bounds), step).length +
    (Math.max(to, upper) - Math.max(from, upper)) * speedAt(spline, upper)
  );
}

export function parameterAfter(spline: Spline, origin: number, distance: number, step: number): number {
  const [first, last] = knotRange(spline);
  if (distance <= 0) return origin;
  if (origin < first || origin > last)
    throw new ArgumentError(`the origin ${origin} is outside the knots, which run from ${first} to ${last}`);
  return walk(spline, origin, last, step, distance).u;
}

export function extendedParameterAfter(spline: Spline, origin: number, distance: number, step: number): number {
  if (distance === 0) return origin;
  const [first, last] = knotRange(spline);
  const [direction, entry, exit] = distance > 0 ? [1, first, last] : [-1, last, first];
  let [u, remaining] = [origin, Math.abs(distance)];
  if (direction * (entry - u) > 0) {
    const speed = speedAt(spline, entry);
    const approach = Math.abs(entry - u) * speed;
    if (approach >= remaining) return u + (direction * remaining) / speed;
    [u, remaining] = [entry, remaining - approach];
  }
  if (direction * (exit - u) > 0) {
    const walked = walk(spline, u, exit, step, remaining);
    [u, remaining] = [walked.u, remaining - walked.length];
  }
  const speed = speedAt(spline, exit);
  return speed > 0 ? u + (direction * remaining) / speed : u;
}
