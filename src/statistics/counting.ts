/*
 * The steps of a counting sort by bucket numbers.
 *
 * The loops take four entries at a time, and read before they write. Many virtual machines hold a load back until all
 * earlier stores have their addresses, and this is three times as fast there. Nothing follows a long loop in its
 * function, since V8 would compile that before it has run, and then give the code up at every call.
 */

/** Values, and where each came from. The order is empty where nobody asks for it. */
export interface Ordered {
  readonly values: Float64Array;
  readonly order: Int32Array;
}

export function tally(buckets: Uint16Array, length: number, sizes: Int32Array): void {
  let i = 0;
  for (; i < length % 4; i++) sizes[buckets[i]]++;
  for (; i < length; i += 4) {
    const a = buckets[i];
    const b = buckets[i + 1];
    const c = buckets[i + 2];
    const d = buckets[i + 3];
    sizes[a]++;
    sizes[b]++;
    sizes[c]++;
    sizes[d]++;
  }
}

/** Turns the size of each bucket into where it starts, and gives the largest size. */
export function toStarts(sizes: Int32Array, count: number): number {
  let largest = 0;
  for (let bucket = 0, total = 0; bucket < count; bucket++) {
    const size = sizes[bucket];
    if (size > largest) largest = size;
    sizes[bucket] = total;
    total += size;
  }
  return largest;
}

/** Moves each value from `start` on to the next place in its bucket, which leaves `starts` at the ends of the buckets. */
export function distribute(
  values: Float64Array,
  start: number,
  buckets: Uint16Array,
  length: number,
  starts: Int32Array,
  into: Float64Array,
): void {
  let i = 0;
  for (; i < length % 4; i++) into[starts[buckets[i]]++] = values[start + i];
  for (; i < length; i += 4) {
    const a = buckets[i];
    const b = buckets[i + 1];
    const c = buckets[i + 2];
    const d = buckets[i + 3];
    const first = values[start + i];
    const second = values[start + i + 1];
    const third = values[start + i + 2];
    const fourth = values[start + i + 3];
    const toFirst = starts[a]++;
    const toSecond = starts[b]++;
    const toThird = starts[c]++;
    const toFourth = starts[d]++;
    into[toFirst] = first;
    into[toSecond] = second;
    into[toThird] = third;
    into[toFourth] = fourth;
  }
}

/** The same, with a number that goes with each value. */
export function distributeWithOrder(
  from: Ordered,
  start: number,
  buckets: Uint16Array,
  length: number,
  starts: Int32Array,
  into: Ordered,
): void {
  const { values, order } = from;
  const { values: newValues, order: newOrder } = into;
  let i = 0;
  for (; i < length % 4; i++) {
    newOrder[starts[buckets[i]]] = order[start + i];
    newValues[starts[buckets[i]]++] = values[start + i];
  }
  for (; i < length; i += 4) {
    const a = buckets[i];
    const b = buckets[i + 1];
    const c = buckets[i + 2];
    const d = buckets[i + 3];
    const toFirst = starts[a]++;
    const toSecond = starts[b]++;
    const toThird = starts[c]++;
    const toFourth = starts[d]++;
    newValues[toFirst] = values[start + i];
    newValues[toSecond] = values[start + i + 1];
    newValues[toThird] = values[start + i + 2];
    newValues[toFourth] = values[start + i + 3];
    newOrder[toFirst] = order[start + i];
    newOrder[toSecond] = order[start + i + 1];
    newOrder[toThird] = order[start + i + 2];
    newOrder[toFourth] = order[start + i + 3];
  }
}
