/* Selection in a long line, after Floyd and Rivest: a sample tells between which two values the wanted one will lie. */
import { wrap } from '../array/index.js';
import { selectRank } from '../core/select-rank.js';

const longLine = 2 ** 13;

/** Moves the values from `low` to `high` to the front, and counts them. They are few, so the one branch is predictable. */
function gatherBetween(values: Float64Array, low: number, high: number): number {
  let between = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (+(value < low) | +(value > high)) continue;
    values[i] = values[between];
    values[between++] = value;
  }
  return between;
}

/** A part of the line that holds the ranks `k` and `k + 1`, and the number of values below it. */
function narrowed(values: Float64Array, k: number): { part: Float64Array; below: number } {
  const size = Math.ceil(values.length ** (2 / 3));
  const sample = new Float64Array(size);
  for (let i = 0; i < size; i++) sample[i] = values[Math.floor(Math.random() * values.length)];
  // At least four standard deviations of the rank in the sample.
  const [middle, margin] = [Math.round((k / values.length) * size), Math.ceil(2 * Math.sqrt(size))];
  const low = middle < margin ? -Infinity : selectRank(sample, middle - margin, 0);
  const high = middle + margin >= size ? Infinity : selectRank(sample, middle + margin, 0);
  const [below, between] = [wrap(values).lt(low).count(), gatherBetween(values, low, high)];
  const isInside = below <= k && Math.min(k + 2, values.length) <= below + between;
  return isInside ? { part: values.subarray(0, between), below } : { part: values, below: 0 };
}

/** The values of rank `k` and `k + 1`, or twice the greatest. It reorders the line, which must hold no NaN. */
export function selectPair(values: Float64Array, k: number): [number, number] {
  const { part, below } = values.length < longLine ? { part: values, below: 0 } : narrowed(values, k);
  const first = selectRank(part, k - below, 0);
  let second = part[Math.min(k - below + 1, part.length - 1)];
  for (let i = k - below + 2; i < part.length; i++) if (part[i] < second) second = part[i];
  return [first, second];
}
