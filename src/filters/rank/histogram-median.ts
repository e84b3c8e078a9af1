/* The median of large windows, in plain loops: a histogram of ranks slides along each line (Huang, Yang and Tang, 1979). */

/** A typed array of numbers or of bigints. */
export interface Samples<Value = number | bigint> {
  [index: number]: Value;
  readonly length: number;
  slice(): Samples<Value>;
  sort(): Samples<Value>;
}

export interface Geometry {
  readonly shape: readonly number[];
  /** Counted from the corner of the window. */
  readonly offsets: readonly (readonly number[])[];
  /** For each axis, the index that a position plus an offset reads, or -1 beyond the ends. */
  readonly sources: readonly Int32Array[];
  /** Whether the positions beyond the ends are left out. If not, they read the last of the samples. */
  readonly cropped: boolean;
}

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

  has(bin: number): boolean {
    return this.#tiers[0][bin] > 0;
  }

  /** The bin of the upper middle entry; the last bin if there is none. */
  middle(): number {
    if (this.#size === 0) return this.#tiers[0].length - 1;
    let bin = 0;
    for (let tier = this.#tiers.length - 1, below = this.#size >> 1; tier >= 0; tier--) {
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

/** The numbers of the offsets that have no neighbour one `step` further along `axis`. */
function rimOf({ offsets }: Geometry, axis: number, step: number): number[] {
  const known = new Set(offsets.map(String));
  return offsets.flatMap((offset, k) => (known.has(String(offset.with(axis, offset[axis] + step))) ? [] : [k]));
}

/**
 * Replaces each sample of a row-major array by the median of its window. One more sample follows the array: the constant
 * beyond the ends. The cost per element grows with the window's cross-section, not with its volume.
 */
export function slideMedian(samples: Samples, geometry: Geometry): void {
  const { shape, offsets, sources, cropped } = geometry;
  const size = samples.length - 1;
  const costs = shape.map((extent, axis) => rimOf(geometry, axis, 1).length + offsets.length / extent);
  const axis = costs.lastIndexOf(Math.min(...costs));
  const [entering, leaving, all] = [rimOf(geometry, axis, 1), rimOf(geometry, axis, -1), [...offsets.keys()]];
  const strides = shape.map((_, k) => shape.slice(k + 1).reduce((a, b) => a * b, 1));
  const [length, stride, source] = [shape[axis], strides[axis], sources[axis]];
  const distances = Int32Array.from(offsets, (offset) => offset[axis]);
  const lineStarts = new Float64Array(offsets.length);

  const { levels, count, ranks } = ranked(samples);
  const hasNaN = Number.isNaN(levels[count - 1]);
  const histogram = new Histogram(count);
  function update(chosen: readonly number[], position: number, change: number): void {
    for (const k of chosen) {
      const index = source[position + distances[k]];
      if (index >= 0 && lineStarts[k] >= 0) histogram.add(ranks[lineStarts[k] + index * stride], change);
      else if (!cropped) histogram.add(ranks[size], change);
    }
  }

  for (let line = 0; line < size / length; line++) {
    const first = (line % stride) + Math.floor(line / stride) * stride * length;
    lineStarts.fill(0);
    shape.forEach((extent, other) => {
      if (other === axis) return;
      const position = Math.floor(first / strides[other]) % extent;
      for (const k of all) {
        const index = sources[other][position + offsets[k][other]];
        lineStarts[k] += index < 0 ? -Infinity : index * strides[other];
      }
    });
    for (let i = 0; i < length; i++) {
      update(i === 0 ? all : entering, i, 1);
      samples[first + i * stride] = levels[hasNaN && histogram.has(count - 1) ? count - 1 : histogram.middle()];
      update(i === length - 1 ? all : leaving, i, -1);
    }
  }
}
