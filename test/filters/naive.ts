// The definitions as plain loops over float64, to judge the filters by.
import { expect } from 'vitest';
import { wrap } from '../../src/index.js';
import { boundaries, oddlyLaidOut } from '../support/random-arrays.js';

export const everyBoundary = [...boundaries, 'crop'];
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const valuesOf = (x) => Array.from(x.cast('f64').toTypedArray());

export const positionsIn = (shape) =>
  shape.reduce((heads, n) => heads.flatMap((head) => Array.from({ length: n }, (_, i) => [...head, i])), [[]]);

export const offsetsIn = (shape) => positionsIn(shape).map((at) => at.map((i, k) => i - Math.floor(shape[k] / 2)));

function inside(i, n, boundary) {
  const mod = (period) => ((i % period) + period) % period;
  if (i >= 0 && i < n) return i;
  if (boundary === 'repeat') return i < 0 ? 0 : n - 1;
  if (boundary === 'cyclic') return mod(n);
  if (boundary === 'reflect') return Math.min(mod(2 * n), 2 * n - 1 - mod(2 * n));
  if (boundary === 'mirror') return n === 1 ? 0 : Math.min(mod(2 * n - 2), 2 * n - 2 - mod(2 * n - 2));
  return NaN;
}

/** `judge` of the samples at `offsets` from each position. Those that 'crop' drops are undefined. */
export function overWindows(x, offsets, { boundary, value = 0 }, judge) {
  const [{ shape }, values] = [x, valuesOf(x)];
  const outside = boundary === 'crop' ? undefined : value;
  return positionsIn(shape).map((at) =>
    judge(
      offsets.map((offset) => {
        const flat = shape.reduce((index, n, k) => index * n + inside(at[k] + offset[k], n, boundary), 0);
        return Number.isNaN(flat) ? outside : values[flat];
      }),
    ),
  );
}

export const used = (samples) => samples.filter((sample) => sample !== undefined);

export const naiveCorrelation = (x, offsets, weights, edge) =>
  overWindows(x, offsets, edge, (samples) => {
    const total = sum(samples.map((sample, k) => (sample ?? 0) * weights[k]));
    if (edge.boundary !== 'crop') return total;
    return (total * sum(weights)) / sum(weights.filter((_, k) => samples[k] !== undefined));
  });

export function randomArray(dice, shape, dtype = 'f64', draw = () => dice.int(0, 100)) {
  const values = wrap(Float64Array.from(positionsIn(shape), draw), shape);
  return oddlyLaidOut(dice, shape, dtype).assign(values.cast(dtype));
}

/** Rank 0 to 3, with now and then an empty axis. */
export const randomShape = (dice, longest = 7) =>
  Array.from({ length: dice.pick([0, 1, 1, 2, 2, 2, 3, 3]) }, () => (dice.chance(0.03) ? 0 : dice.int(1, longest)));

export const randomEdge = (dice, choices = everyBoundary) => ({ boundary: dice.pick(choices), value: dice.int(0, 9) });

export function expectClose(result, want, abs, rel = 0) {
  const got = Array.isArray(result) ? result : valuesOf(result);
  expect(got.length).toBe(want.length);
  const wrong = want.flatMap((each, i) =>
    Math.abs(got[i] - each) <= abs + rel * Math.abs(each) || Object.is(got[i], each)
      ? []
      : [`[${i}] is ${got[i]}, not ${each}`],
  );
  expect(wrong.slice(0, 3)).toEqual([]);
}
