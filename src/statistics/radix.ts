/* A stable sort without comparisons: by digits of a key whose bits order like the values, the last digit first. */
import { scalarInfo, type Cells, type ScalarType } from '../core/scalar.js';

const digitBits = 11;
const digitMask = 2 ** digitBits - 1;
const signBit = 1 << 31;

/** From this length on, passes over the digits beat comparisons. */
export const longLine = 1024;

/** Sets `keys` to one 32-bit word of the key of each value, in the given order. Zeros are equal, and NaN is greatest. */
function loadKeys(line: Cells, type: ScalarType, word: number, order: Int32Array, keys: Int32Array): void {
  const { bytes, kind } = scalarInfo[type];
  if (bytes < 4) return order.forEach((at, i) => (keys[i] = Number(line[at]) + 2 ** 15));
  const count = bytes / 4;
  const words = new Int32Array(line.buffer, line.byteOffset, line.length * count);
  const flip = word === count - 1 && kind !== 'unsigned' ? signBit : 0;
  for (let i = 0; i < order.length; i++) {
    const bits = words[order[i] * count + word];
    if (kind !== 'float') keys[i] = bits ^ flip;
    else {
      const value = line[order[i]];
      keys[i] = value > 0 ? bits ^ flip : value < 0 ? ~bits : value === 0 ? flip : -1;
    }
  }
}

/** Where each digit's values start, or nothing if all have the same digit. */
function startsOf(keys: Int32Array, shift: number): Int32Array | undefined {
  const starts = new Int32Array(digitMask + 1);
  for (let i = 0; i < keys.length; i++) starts[(keys[i] >>> shift) & digitMask]++;
  if (starts.includes(keys.length)) return undefined;
  for (let digit = 0, total = 0; digit <= digitMask; digit++) {
    const count = starts[digit];
    starts[digit] = total;
    total += count;
  }
  return starts;
}

/** Unsigned keys, and what is sorted with them. */
export interface Keyed {
  readonly keys: Int32Array;
  readonly order: Int32Array;
}

function distribute({ keys, order }: Keyed, into: Keyed, starts: Int32Array, shift: number): void {
  for (let i = 0; i < keys.length; i++) {
    const place = starts[(keys[i] >>> shift) & digitMask]++;
    into.keys[place] = keys[i];
    into.order[place] = order[i];
  }
}

export const newKeyed = (length: number): Keyed => ({ keys: new Int32Array(length), order: new Int32Array(length) });

/** Sorts by key, moving the entries between the two. Gives the one that ends up sorted, and then the other. */
export function sortByKey(current: Keyed, spare: Keyed): [sorted: Keyed, spare: Keyed] {
  for (let shift = 0; shift < 32; shift += digitBits) {
    const starts = startsOf(current.keys, shift);
    if (!starts) continue;
    distribute(current, spare, starts, shift);
    [current, spare] = [spare, current];
  }
  return [current, spare];
}

/** The indices that sort a line. */
export function radixOrder(line: Cells, type: ScalarType): Int32Array {
  let [current, spare] = [newKeyed(line.length), newKeyed(line.length)];
  for (let i = 0; i < line.length; i++) current.order[i] = i;
  for (let word = 0; 4 * word < scalarInfo[type].bytes; word++) {
    loadKeys(line, type, word, current.order, current.keys);
    [current, spare] = sortByKey(current, spare);
  }
  return current.order;
}
