/* The median, or any percentile, of large windows, in plain loops: a histogram of ranks slides along each line (Huang, Yang and Tang, 1979). */
import { dot, nextIndex, rowMajorStrides } from '../../core/view.js';

/** A typed array of numbers or of bigints. */
export interface Samples<Value = number | bigint> {
  [index: number]: Value;
  readonly length: number;
  slice(): Samples<Value>;
  sort(): Samples<Value>;
}

/** The numbers of the offsets that enter and leave a window as it moves one step along an axis. */
interface Rims {
  readonly entering: readonly number[];
  readonly leaving: readonly number[];
}

export interface Window {
  readonly reach: readonly number[];
  /** Counted from the corner of the box that the reach spans. */
  readonly offsets: readonly (readonly number[])[];
  /** By axis. */
  readonly rims: readonly Rims[];
}

/** The place of a percentile among `count` sorted samples, as in SciPy. */
export const rankAt = (percent: number, count: number): number =>
  Math.min(count - 1, Math.floor((count * percent) / 100));

const bitsPerTier = 5;

/** Counts of ranks, with tiers of coarser counts above them, so that a search takes logarithmic time. */
class Histogram {
  readonly #tiers: Int32Array[] = [];
  #size = 0;

  constructor(bins: number) {
    for (let length = bins; this.#tiers.length === 0 || length > 1; length = Math.ceil(length / 2 ** bitsPerTier))
      this.#tiers.push(new Int32Array(length));
  }

  add(bin: number, count: number): void {
    this.#size += count;
    for (let tier = 0; tier < this.#tiers.length; tier++, bin >>>= bitsPerTier) this.#tiers[tier][bin] += count;
  }

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  has(bin: number): boolean {
    return this.#tiers[0][bin] > 0;
  }

  binAt(percent: number): number {
    let bin = 0;
    for (let tier = this.#tiers.length - 1, below = rankAt(percent, this.#size); tier >= 0; tier--) {
      const counts = this.#tiers[tier];
      for (bin *= 2 ** bitsPerTier; counts[bin] <= below; bin++) below -= counts[bin];
    }
    return bin;
  }
}

/** The distinct values in order, NaN last, and the rank of each sample among them. */
function ranked(samples: Samples): { levels: Samples; count: number; ranks: Uint32Array } {
  const levels = samples.slice().sort();
  let count = 1;
  for (let i = 1; i < levels.length && !Number.isNaN(levels[count - 1]); i++) {
    if (levels[i] !== levels[count - 1]) levels[count++] = levels[i];
  }
  const ranks = new Uint32Array(samples.length);
  for (let i = 0; i < ranks.length; i++) {
    let low = 0;
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (levels[middle] >= samples[i] || Number.isNaN(levels[middle])) high = middle;
      else low = middle + 1;
    }
    ranks[i] = low;
  }
  return { levels, count, ranks };
}

export function windowOf(given: readonly (readonly number[])[]): Window {
  const reach = given[0].map((_, axis) => given.reduce((most, offset) => Math.max(most, Math.abs(offset[axis])), 0));
  const offsets = given.map((offset) => offset.map((distance, axis) => distance + reach[axis]));
  const known = new Set(offsets.map(String));
  const rim = (axis: number, step: number): number[] =>
    offsets.flatMap((offset, k) => (known.has(String(offset.with(axis, offset[axis] + step))) ? [] : [k]));
  return { reach, offsets, rims: reach.map((_, axis) => ({ entering: rim(axis, 1), leaving: rim(axis, -1) })) };
}

/**
 * Fills `results`, which are row-major and of `shape`, with a percentile of each window. `samples` are that box grown by
 * the reach, and `counted` says along each of its axes which positions count. A window without any gives 0. The cost per
 * element grows with the window's cross-section, not with its volume.
 */
export function slideMedian(
  samples: Samples,
  results: Samples,
  shape: readonly number[],
  { offsets, rims }: Window,
  counted: readonly (readonly boolean[])[],
  percent: number,
): void {
  const costs = shape.map((extent, axis) => rims[axis].entering.length + offsets.length / extent);
  const axis = costs.lastIndexOf(Math.min(...costs));
  const [{ entering, leaving }, all] = [rims[axis], [...offsets.keys()]];
  const [strides, resultStrides] = [rowMajorStrides(counted.map(({ length }) => length)), rowMajorStrides(shape)];
  const [length, stride, countedAlong] = [shape[axis], strides[axis], Uint8Array.from(counted[axis], Number)];
  const distances = Int32Array.from(offsets, (offset) => offset[axis]);
  const lineStarts = new Float64Array(offsets.length);

  const { levels, count, ranks } = ranked(samples);
  const hasNaN = Number.isNaN(levels[count - 1]);
  const histogram = new Histogram(count);
  function update(chosen: readonly number[], position: number, change: number): void {
    for (const k of chosen) {
      const index = position + distances[k];
      if (countedAlong[index] && lineStarts[k] >= 0) histogram.add(ranks[lineStarts[k] + index * stride], change);
    }
  }

  const lines = shape.with(axis, 1);
  const line = lines.map(() => 0);
  do {
    lineStarts.fill(0);
    line.forEach((position, other) => {
      if (other === axis) return;
      for (const k of all) {
        const index = position + offsets[k][other];
        lineStarts[k] += counted[other][index] ? index * strides[other] : -Infinity;
      }
    });
    for (let i = 0, at = dot(line, resultStrides); i < length; i++, at += resultStrides[axis]) {
      update(i === 0 ? all : entering, i, 1);
      if (!histogram.isEmpty)
        results[at] = levels[hasNaN && histogram.has(count - 1) ? count - 1 : histogram.binAt(percent)];
      update(i === length - 1 ? all : leaving, i, -1);
    }
  } while (nextIndex(line, lines));
}
