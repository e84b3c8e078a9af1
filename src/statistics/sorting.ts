/* Sorting the lines of any real dtype. Most are sorted as `f64`, which holds their values exactly. */
import { zeros, type Real } from '../array/index.js';
import type { Cells } from '../core/scalar.js';
import { BucketSorter } from './buckets.js';
import type { Ordered } from './counting.js';
import { longLine, radixOrder } from './radix.js';

/** Every typed array sorts and compares alike, so one of them stands for all. */
export const asNumbers = (cells: Cells): Float64Array => cells as unknown as Float64Array;

const holdsBigints = (dtype: Real): boolean => dtype === 'i64' || dtype === 'u64';

/** Through `zeros`, whose large arrays are quicker to touch for the first time. */
const newFloats = (length: number): Float64Array => zeros([length]).toTypedArray();

/** Puts -0 before 0 in a sorted line, as the `sort` of a typed array does. */
function orderZeros(values: Float64Array): void {
  let first = 0;
  for (let end = values.length; first < end;) {
    const middle = Math.floor((first + end) / 2);
    if (values[middle] < 0) first = middle + 1;
    else end = middle;
  }
  for (let i = first; i < values.length && values[i] === 0; i++) {
    if (1 / values[i] > 0) continue;
    values[i] = 0;
    values[first++] = -0;
  }
}

/** Gives a function from a line to its values as `f64`: the line itself, or a copy that the next call overwrites. */
function floatsFrom(dtype: Real): (line: Cells) => Float64Array {
  if (dtype === 'f64') return asNumbers;
  let floats: Float64Array | undefined;
  return (line) => {
    (floats ??= newFloats(line.length)).set(asNumbers(line));
    return floats;
  };
}

/** Gives a function that sorts a line into `result`, and may overwrite the line. All must have one length. */
export function lineSorter(dtype: Real): (line: Cells, result: Cells) => void {
  const [floatsOf, order] = [floatsFrom(dtype), new Int32Array(0)];
  let sorter: BucketSorter | undefined;
  let room: Float64Array | undefined;
  return (line, result) => {
    if (holdsBigints(dtype) || line.length >= 2 ** 31) return asNumbers(result).set(asNumbers(line).sort());
    const spare = dtype === 'f64' ? asNumbers(result) : (room ??= newFloats(line.length));
    sorter ??= new BucketSorter(line.length);
    const { values } = sorter.sort({ values: floatsOf(line), order }, { values: spare, order });
    orderZeros(values);
    if (values !== result) asNumbers(result).set(values);
  };
}

/** Of floats. */
export function sortedCopy(line: Float64Array): Float64Array {
  if (line.length < longLine) return line.slice().sort();
  const result = newFloats(line.length);
  lineSorter('f64')(new Float64Array(line), result);
  return result;
}

/** Gives a function that writes the indices that sort a line, and may overwrite the line. All must have one length. */
export function lineOrderer(dtype: Real): (line: Cells, result: Cells) => void {
  const floatsOf = floatsFrom(dtype);
  let sorter: BucketSorter | undefined;
  let room: Ordered | undefined;
  return (line, result) => {
    const order = result as Int32Array;
    if (holdsBigints(dtype)) {
      if (line.length >= longLine) return order.set(radixOrder(line, dtype));
      for (let i = 0; i < line.length; i++) order[i] = i;
      return void order.sort((i, j) => +(line[i] > line[j]) - +(line[i] < line[j]));
    }
    sorter ??= new BucketSorter(line.length);
    room ??= { values: newFloats(line.length), order: zeros([line.length], 'i32').toTypedArray() };
    // The first dealing moves the order to the spare room, so the result starts there.
    const sorted = sorter.sort({ values: floatsOf(line), order: room.order }, { values: room.values, order });
    if (sorted.order !== order) order.set(sorted.order);
  };
}

/** Moves the first of each run of equal values to the front of a sorted line, and counts them. */
export function dropRepeats(line: Cells, equalNaN: boolean): number {
  let count = Math.min(line.length, 1);
  for (let i = 1, last = line[0]; i < line.length; i++) {
    const value = line[i];
    if (equalNaN && last !== last) break;
    // Ties come at random, so a branch on them would often be mispredicted.
    line[count] = value;
    count += +(value !== last);
    last = value;
  }
  return count;
}
