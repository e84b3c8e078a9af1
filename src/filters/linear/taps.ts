/* Weighted sums of neighbours. */
import { stencil, type Boundary } from '../../array/index.js';
import { periodOf } from '../../core/boundary.js';
import { underOneBoundary } from '../boundaries.js';
import { extension, refuseCrop, type Edge } from '../options.js';
import type { Field } from '../precision.js';
import { profile, type Pass } from './separable.js';

/** One neighbour and its weight. */
export interface Tap {
  readonly offset: readonly number[];
  readonly weight: number;
}

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export const offsetsIn = (taps: readonly Tap[]): (readonly number[])[] => taps.map(({ offset }) => offset);

export const offsetAlong = (axis: number, rank: number, distance: number): number[] =>
  Array.from({ length: rank }, (_, k) => (k === axis ? distance : 0));

/** Adds up the taps that read the same sample everywhere, so that a kernel never costs more than the array is long. */
function merged(taps: readonly Tap[], shape: readonly number[], boundary: Boundary): Iterable<Tap> {
  const byOffset = new Map<string, Tap>();
  for (const tap of taps) {
    if (tap.weight === 0) continue;
    const offset = tap.offset.map((distance, axis) => {
      const [n, period] = [shape[axis], periodOf(boundary, shape[axis])];
      if (period === undefined) return Math.max(-n, Math.min(n, distance));
      return Math.abs(distance) <= period / 2 ? distance : distance - period * Math.round(distance / period);
    });
    const key = offset.join();
    byOffset.set(key, { offset, weight: tap.weight + (byOffset.get(key)?.weight ?? 0) });
  }
  return byOffset.values();
}

/** The sum of weight times neighbour. Taps whose weights differ only in sign share one multiplication. */
export function weightedSum(x: Field, taps: readonly Tap[], edge: Edge): Field {
  if (x.size === 0) return x;
  if (edge.boundaries) return underOneBoundary(x, offsetsIn(taps), edge, (y, single) => weightedSum(y, taps, single));
  const groups = new Map<number, Tap[]>();
  for (const tap of merged(taps, x.shape, extension(edge).boundary)) {
    const size = Math.abs(tap.weight);
    const group = groups.get(size) ?? [];
    // A positive weight leads, so that equal neighbours cancel to 0 and not to -0.
    group[tap.weight > 0 && group[0]?.weight < 0 ? 'unshift' : 'push'](tap);
    groups.set(size, group);
  }
  return stencil(
    x,
    (at) => {
      const terms = Array.from(groups.values(), ([first, ...rest]) => {
        let sum = at.by(first.offset);
        for (const { offset, weight } of rest)
          sum = weight === first.weight ? sum.add(at.by(offset)) : sum.sub(at.by(offset));
        return first.weight === 1 ? sum : sum.mul(first.weight);
      });
      return terms.length === 0 ? x.mul(0) : terms.reduce((sum, term) => sum.add(term));
    },
    extension(edge),
  );
}

export function checkCroppable(weights: readonly number[], edge: Edge): void {
  if (weights.some((weight) => weight < 0)) refuseCrop(edge, 'a kernel with negative weights');
}

/** The full weight over the weight that lands inside a line of `n`, at each position. */
function cropFactor(weights: readonly number[], before: number, n: number): (index: number) => number {
  const whole = total(weights);
  return (index) => {
    const [from, to] = [before - index, before - index + n];
    return whole === 0 || (from <= 0 && to >= weights.length) ? 1 : whole / total(weights.slice(Math.max(0, from), to));
  };
}

/** Correlation with `weights`, of which `before` precede the position. */
export function kernelPass(weights: readonly number[], before = weights.length >> 1, gain = total(weights)): Pass {
  return {
    gain,
    apply(x, axis, edge) {
      const taps = weights.map((weight, k) => ({ offset: offsetAlong(axis, x.rank, k - before), weight }));
      const sum = weightedSum(x, taps, edge);
      return edge.boundary === 'crop' ? sum.mul(profile(x, axis, cropFactor(weights, before, x.shape[axis]))) : sum;
    },
  };
}
