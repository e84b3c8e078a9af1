/* Strided copies by generated code, which takes a few nanoseconds for a row where JavaScript takes a hundred. */
import { explain, fromStrided, zeros, type NdArray } from '../array/index.js';
import { limits } from '../core/limits.js';
import { scalarInfo } from '../core/scalar.js';

/** Bytes in memory, in rows. */
export interface Rows {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly strides: readonly number[];
}

/** A statement costs about as much as `least` rows do in JavaScript, and starting the device as much as `start`. */
const rowsWorth = { least: 2 ** 7, start: 2 ** 18 };
let rowsSeen = 0;
let isNative: boolean | undefined;

/** Copies rows of `run` bytes, `counts` of them along each axis. False if JavaScript would be quicker. */
export function copiesNatively(from: Rows, to: Rows, counts: readonly number[], run: number): boolean {
  const rows = counts.reduce((a, b) => a * b, 1);
  if (rows < rowsWorth.least || counts.length >= limits.rank || (rowsSeen += rows) < rowsWorth.start) return false;
  // The other devices would copy each row into their own memory and out again.
  isNative ??= explain(zeros([1]).neg()).target === 'x64';
  if (!isNative) return false;
  const places = [run, ...[from, to].flatMap(({ bytes, offset, strides }) => [bytes.byteOffset, offset, ...strides])];
  // Long elements suit strided copies, and all widths are alike along a row.
  const size = places.every((place) => place % 4 === 0) ? 4 : places.every((place) => place % 2 === 0) ? 2 : 1;
  const Unit = scalarInfo[size === 4 ? 'u32' : size === 2 ? 'u16' : 'u8'].Cells;
  const arrayOf = ({ bytes, offset, strides }: Rows): NdArray<'u32'> =>
    fromStrided<Uint32Array, number[]>({
      // Both sides are of one class, whichever it is.
      data: new Unit(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / size)) as Uint32Array,
      shape: [...counts, run / size],
      stride: [...strides.map((stride) => stride / size), 1],
      offset: offset / size,
    });
  arrayOf(to).assign(arrayOf(from));
  return true;
}
