import { FormatError, UnsupportedError } from '../errors.js';

/** A code of 12 bits stands for fewer than 4096 bytes. */
export const lzwRatio = 2731;

const clear = 256;
const end = 257;
const firstFree = 258;

/**
 * Entry `code` is what was written from `starts[code]` to `starts[code + 1]`, both included: each entry is one
 * output string and the first byte of the next. So the table needs no strings of its own.
 */
const starts = new Int32Array(4098);

/** Unpacks TIFF's LZW (TIFF 6.0, section 13) until `target` is full, and gives the number of bytes written. */
export function unpackLzw(source: Uint8Array, target: Uint8Array): number {
  if (source[0] === 0 && source[1] & 1) throw new UnsupportedError('LZW of the kind before TIFF 6.0 is not supported');
  const words = new DataView(target.buffer, target.byteOffset, target.length);
  const size = target.length;
  const available = source.length;
  let read = 0;
  let written = 0;
  let buffer = 0;
  let bits = 0;
  let width = 9;
  let next = firstFree;
  while (written < size) {
    if (bits < width) {
      if (read + 1 < available) {
        buffer = (buffer << 16) | (source[read] << 8) | source[read + 1];
        read += 2;
        bits += 16;
      } else if (read < available && bits + 8 >= width) {
        buffer = (buffer << 8) | source[read++];
        bits += 8;
      } else break;
    }
    bits -= width;
    const code = (buffer >>> bits) & ((1 << width) - 1);
    starts[next] = written;
    if (code < clear) target[written++] = code;
    else if (code > end) {
      if (code >= next) throw new FormatError('damaged LZW data: a code is used before it is defined');
      let from = starts[code];
      const stop = written + starts[code + 1] - from + 1;
      if (stop + 4 <= size && written - from >= 4) {
        // Whole words may run past `stop`; the next strings write over that.
        for (; written < stop; written += 4, from += 4) words.setInt32(written, words.getInt32(from, true), true);
        written = stop;
      } else while (written < stop && written < size) target[written++] = target[from++];
    } else if (code === clear) {
      width = 9;
      next = firstFree;
      continue;
    } else break;
    // TIFF widens its codes one entry early.
    if (next < 4097 && ++next === 1 << width && width < 12) width++;
  }
  return written;
}
