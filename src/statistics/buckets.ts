/*
 * A stable sort of floats with few comparisons. A range is dealt into buckets of equal width between its least and its
 * greatest value, and so is each large bucket in turn. One insertion sort then orders what shares a small bucket.
 * Values that crowd together at every scale go to the radix sort, so the time is linear for any input.
 */
import { wrap, zeros } from '../array/index.js';
import { distribute, tally, toStarts } from './counting.js';
import { radixOrder } from './radix.js';

/** Up to this length, insertion is the fastest. */
const shortRange = 24;

/** More buckets than this are written too far apart for the cache, unless the whole range fits it. */
const [mostBuckets, cachedRange] = [2 ** 11, 2 ** 14];

const mostLevels = 5;

/** Both are NaN if a value is. */
function boundsOf(values: Float64Array, start: number, end: number): [least: number, greatest: number] {
  if (end - start > cachedRange) {
    const part = wrap(values.subarray(start, end));
    return [part.min(), part.max()];
  }
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = start; i < end; i++) {
    const value = values[i];
    if (value !== value) return [NaN, NaN];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function byValue(
  values: Float64Array,
  start: number,
  end: number,
  least: number,
  scale: number,
  buckets: Uint16Array,
): void {
  if (end - start > cachedRange) {
    const places = wrap(values.subarray(start, end)).sub(least).mul(scale);
    wrap(buckets.subarray(0, end - start)).assign(places.cast('u16'));
  } else for (let i = start; i < end; i++) buckets[i - start] = (values[i] - least) * scale;
}

/** Into four buckets: -Infinity, finite, Infinity and NaN. */
function byKind(values: Float64Array, buckets: Uint16Array): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    buckets[i] = value === -Infinity ? 0 : value < Infinity ? 1 : value === Infinity ? 2 : 3;
  }
}

function countUp(order: Float64Array): void {
  for (let i = 0; i < order.length; i++) order[i] = i;
}

function insert(values: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let place = i;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

function insertWithOrder(values: Float64Array, order: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    const origin = order[i];
    let place = i;
    for (; place > start && values[place - 1] > value; place--) {
      values[place] = values[place - 1];
      order[place] = order[place - 1];
    }
    values[place] = value;
    order[place] = origin;
  }
}

/**
 * Sorts lines of one length in place. With an `order`, it also notes where each value came from. That
 * holds floats too, because a loop that has seen two kinds of array is slower for both.
 */
export class BucketSorter {
  readonly #spare: Float64Array;
  readonly #spareOrder: Float64Array;
  /** The bucket of each value of the range that is being dealt. */
  readonly #buckets: Uint16Array;
  /** By level: where each bucket ends. */
  readonly #ends: Int32Array[] = [];

  /** `spare` is room for one line. */
  constructor(spare: Float64Array, keepsOrder: boolean) {
    this.#spare = spare;
    this.#spareOrder = zeros([keepsOrder ? spare.length : 0]).toTypedArray();
    this.#buckets = zeros([spare.length], 'u16').toTypedArray();
  }

  #copyBack(values: Float64Array, order: Float64Array | undefined, start: number, end: number): void {
    values.set(this.#spare.subarray(0, end - start), start);
    order?.set(this.#spareOrder.subarray(0, end - start), start);
  }

  #byRadix(values: Float64Array, order: Float64Array | undefined, start: number, end: number): void {
    radixOrder(values.subarray(start, end), 'f64').forEach((place, i) => {
      this.#spare[i] = values[start + place];
      if (order) this.#spareOrder[i] = order[start + place];
    });
    this.#copyBack(values, order, start, end);
  }

  /** Orders a range by `#buckets`, and gives the size of the largest. */
  #group(
    values: Float64Array,
    order: Float64Array | undefined,
    start: number,
    end: number,
    count: number,
    level: number,
  ): number {
    if (!(this.#ends[level]?.length >= 2 * count)) this.#ends[level] = new Int32Array(4 * count);
    const places = this.#ends[level].fill(0, 0, count);
    tally(this.#buckets, end - start, places);
    const largest = toStarts(places, count);
    if (order) {
      places.copyWithin(count, 0, count);
      distribute(order, start, this.#buckets, end - start, places, this.#spareOrder);
      places.copyWithin(0, count, 2 * count);
    }
    distribute(values, start, this.#buckets, end - start, places, this.#spare);
    this.#copyBack(values, order, start, end);
    return largest;
  }

  /** Leaves only short ranges of finite values out of order. */
  #deal(
    values: Float64Array,
    order: Float64Array | undefined,
    start: number,
    end: number,
    level: number,
    [least, greatest] = boundsOf(values, start, end),
  ): void {
    if (least === greatest) return;
    const count = end - start <= cachedRange ? 2 * (end - start) : mostBuckets;
    const scale = (count - 1) / (greatest - least);
    if (level === mostLevels || !(scale > 0 && scale < Infinity))
      return end - start > 8 * shortRange ? this.#byRadix(values, order, start, end) : undefined;
    byValue(values, start, end, least, scale, this.#buckets);
    if (this.#group(values, order, start, end, count, level) <= shortRange) return;
    const ends = this.#ends[level];
    for (let bucket = 0, from = 0; bucket < count; from = ends[bucket++])
      if (ends[bucket] - from > shortRange) this.#deal(values, order, start + from, start + ends[bucket], level + 1);
  }

  /** NaN comes last, and the two zeros count as equal. */
  sort(values: Float64Array, order?: Float64Array): void {
    if (order) countUp(order);
    let [start, end] = [0, values.length];
    const bounds = boundsOf(values, start, end);
    const isFinite = bounds[0] > -Infinity && bounds[1] < Infinity;
    if (!isFinite) {
      byKind(values, this.#buckets);
      this.#group(values, order, start, end, 4, 0);
      [start, end] = this.#ends[0];
    }
    if (end - start > shortRange) this.#deal(values, order, start, end, 0, isFinite ? bounds : undefined);
    if (order) insertWithOrder(values, order, start, end);
    else insert(values, start, end);
  }
}
