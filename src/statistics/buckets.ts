/*
 * A stable sort of floats with few comparisons. A range is dealt into buckets of equal width between its least and its
 * greatest value, and so is each large bucket in turn. One insertion sort then orders what shares a small bucket.
 * Values that crowd together at every scale go to the radix sort, so the time is linear for any input.
 */
import { wrap, zeros, type Expr } from '../array/index.js';
import { distribute, distributeWithOrder, tally, toStarts, type Ordered } from './counting.js';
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
  for (let i = start; i < end; i++) buckets[i - start] = (values[i] - least) * scale;
}

/** Into four buckets: -Infinity, finite, Infinity and NaN. */
function byKind(values: Float64Array, buckets: Uint16Array): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    buckets[i] = value === -Infinity ? 0 : value < Infinity ? 1 : value === Infinity ? 2 : 3;
  }
}

function countUp(order: Int32Array): void {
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

function insertWithOrder(values: Float64Array, order: Int32Array, start: number, end: number): void {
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

/** Sorts lines of one length. */
export class BucketSorter {
  /** The bucket of each value of the range that is being dealt. */
  readonly #buckets: Uint16Array;
  /** By level: where each bucket ends. */
  readonly #ends: Int32Array[] = [];
  #line: Ordered = { values: new Float64Array(0), order: new Int32Array(0) };
  #spare = this.#line;

  constructor(length: number) {
    this.#buckets = zeros([length], 'u16').toTypedArray();
  }

  /** Puts the front of the spare room in the place of a range. */
  #takeBack(start: number, end: number): void {
    const [line, spare] = [this.#line, this.#spare];
    if (end - start === line.values.length) return void ([this.#line, this.#spare] = [spare, line]);
    line.values.set(spare.values.subarray(0, end - start), start);
    if (line.order.length > 0) line.order.set(spare.order.subarray(0, end - start), start);
  }

  #byRadix(start: number, end: number): void {
    const [{ values, order }, spare] = [this.#line, this.#spare];
    radixOrder(values.subarray(start, end), 'f64').forEach((place, i) => {
      spare.values[i] = values[start + place];
      if (order.length > 0) spare.order[i] = order[start + place];
    });
    this.#takeBack(start, end);
  }

  /** Orders a range by `#buckets`, and gives the size of the largest. */
  #group(start: number, end: number, count: number, level: number): number {
    if (!(this.#ends[level]?.length >= count)) this.#ends[level] = new Int32Array(2 * count);
    const places = this.#ends[level].fill(0, 0, count);
    tally(this.#buckets, end - start, places);
    const largest = toStarts(places, count);
    if (this.#line.order.length > 0)
      distributeWithOrder(this.#line, start, this.#buckets, end - start, places, this.#spare);
    else distribute(this.#line.values, start, this.#buckets, end - start, places, this.#spare.values);
    this.#takeBack(start, end);
    return largest;
  }

  /** Leaves only short ranges out of order. The values must be finite. */
  #deal(start: number, end: number, level: number, [least, greatest] = boundsOf(this.#line.values, start, end)): void {
    if (least === greatest) return;
    const count = end - start <= cachedRange ? 2 * (end - start) : mostBuckets;
    const scale = (count - 1) / (greatest - least);
    if (level >= mostLevels || !(scale > 0 && scale < Infinity))
      return end - start > 8 * shortRange ? this.#byRadix(start, end) : undefined;
    if (end - start > cachedRange) return this.#dealLong(start, end, level, least, scale);
    byValue(this.#line.values, start, end, least, scale, this.#buckets);
    this.#dealFurther(start, end, count, level);
  }

  /** Orders a range by `#buckets`, and deals the large ones again. */
  #dealFurther(start: number, end: number, count: number, level: number): void {
    if (this.#group(start, end, count, level) <= shortRange) return;
    const ends = this.#ends[level];
    for (let bucket = 0, from = 0; bucket < count; from = ends[bucket++])
      if (ends[bucket] - from > shortRange) this.#deal(start + from, start + ends[bucket], level + 1);
  }

  /** Vector code finds the buckets, and then the slots within all of them, which serve those of ordinary size. */
  #dealLong(start: number, end: number, level: number, least: number, scale: number): void {
    const buckets = wrap(this.#buckets.subarray(0, end - start));
    const places = (): Expr<'f64', 1> => wrap(this.#line.values.subarray(start, end)).sub(least).mul(scale);
    buckets.assign(places().cast('u16'));
    this.#group(start, end, mostBuckets, level);

    const slots = 2 ** Math.min(15, Math.ceil(Math.log2((2 * (end - start)) / mostBuckets)));
    const place = places();
    buckets.assign(place.sub(place.floor()).mul(slots).cast('u16'));
    const ends = this.#ends[level];
    for (let bucket = 0, from = 0; bucket < mostBuckets; from = ends[bucket++]) {
      const to = ends[bucket];
      if (to - from <= shortRange) continue;
      // Either way only slots of this bucket and of earlier ones are overwritten.
      if (to - from > 2 * slots || 8 * (to - from) < slots) this.#deal(start + from, start + to, level + 1);
      else {
        this.#buckets.copyWithin(0, from, to);
        this.#dealFurther(start + from, start + to, slots, level + 1);
      }
    }
  }

  /** Overwrites both, and gives the one that ends up sorted. NaN comes last, and the two zeros count as equal. */
  sort(line: Ordered, spare: Ordered): Ordered {
    this.#line = line;
    this.#spare = spare;
    countUp(line.order);
    let [start, end] = [0, line.values.length];
    const bounds = boundsOf(line.values, start, end);
    const isFinite = bounds[0] > -Infinity && bounds[1] < Infinity;
    if (!isFinite) {
      byKind(line.values, this.#buckets);
      this.#group(start, end, 4, 0);
      [start, end] = this.#ends[0];
    }
    if (end - start > shortRange) this.#deal(start, end, 0, isFinite ? bounds : undefined);
    const { values, order } = this.#line;
    if (order.length > 0) insertWithOrder(values, order, start, end);
    else insert(values, start, end);
    return this.#line;
  }
}
