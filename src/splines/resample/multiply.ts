// Enlarging by whole factors needs no indices. With the result's axis split into [length, factor], sample (j, r) lies
// less than one step from source sample j, so it is a stencil whose weights vary along the axis.
import { limits, stencil, where, wrap } from '../../array/index.js';
import { kernelAt } from '../kernel.js';
import { coefficientsAlong, marginOf } from './prefilter.js';
import type { Samples, Scheme } from './scheme.js';

/** The weights take longer to tabulate than they save, unless at least this many lines share them. */
const sharingLines = 16;

/** Whether `multiply` can and should resize this axis. */
export const canMultiply = (x: Samples, axis: number, length: number, scheme: Scheme): boolean =>
  !scheme.isExact &&
  length > x.shape[axis] &&
  length % x.shape[axis] === 0 &&
  x.size >= sharingLines * x.shape[axis] &&
  2 * x.rank <= limits.rank &&
  (scheme.order <= 1 || marginOf(scheme) === 0);

/** `split` holds each coefficient along `axis` once for each place of the axis after it. */
function blend(split: Samples, axis: number, { order, boundary, precision }: Scheme): Samples {
  const [length, factor] = split.shape.slice(axis);
  const radius = Math.ceil((order + 1) / 2 - 1 / factor);
  const shape = split.shape.map((extent, k) => (k === axis || k === axis + 1 ? extent : 1));
  const weightsAt = (offset: number): Samples => {
    const weights = new (precision === 'f32' ? Float32Array : Float64Array)(length * factor).map((_, i) =>
      kernelAt(order, (i * (length - 1)) / (length * factor - 1) - Math.floor(i / factor) - offset, 0),
    );
    return wrap(weights, shape) as Samples;
  };
  return stencil(
    split,
    (at) =>
      Array.from({ length: 2 * radius + 1 }, (_, tap) => {
        const [values, weights] = [at.along(axis, tap - radius), weightsAt(tap - radius)];
        // Without a prefilter a NaN stays local, so it must not count where it weighs nothing.
        return order <= 1 ? where(weights.eq(0), 0, values.mul(weights)) : values.mul(weights);
      }).reduce((sum, term) => sum.add(term)),
    { boundary },
  );
}

/** Several axes in one sweep. */
function enlarge(coefficients: Samples, axes: readonly number[], shape: readonly number[], scheme: Scheme): Samples {
  if (axes.length === 0) return coefficients;
  const from = coefficients.shape;
  const splitBy = (factor: (axis: number) => number): number[] =>
    from.flatMap((length, axis) => (axes.includes(axis) ? [length, factor(axis)] : [length]));
  const split: Samples = coefficients
    .reshape(splitBy(() => 1))
    .broadcastTo(splitBy((axis) => shape[axis] / from[axis]));
  return axes
    .reduceRight((values, axis, earlier) => blend(values, axis + earlier, scheme), split)
    .reshape(from.map((length, axis) => (axes.includes(axis) ? shape[axis] : length)));
}

/** Resizes `axes`, in rising order, to their lengths in `shape`. */
export function multiply(x: Samples, axes: readonly number[], shape: readonly number[], scheme: Scheme): Samples {
  const coefficients = scheme.order <= 1 ? x : coefficientsAlong(x, axes, scheme);
  // Splitting the last axis interleaves the writes, so that is done alone, while the array is still small.
  const last = axes.filter((axis) => axis === x.rank - 1);
  const others = axes.filter((axis) => axis < x.rank - 1);
  return enlarge(enlarge(coefficients, last, shape, scheme), others, shape, scheme);
}
