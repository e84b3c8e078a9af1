import { FormatError } from '../errors.js';

export const packBitsRatio = 64;

/** Unpacks PackBits (TIFF 6.0, section 9) until `target` is full, and gives the number of bytes written. */
export function unpackPackBits(source: Uint8Array, target: Uint8Array): number {
  let written = 0;
  for (let read = 0; read + 1 < source.length && written < target.length;) {
    const header = source[read++];
    if (header < 128) {
      const count = Math.min(header + 1, source.length - read, target.length - written);
      for (let i = 0; i < count; i++) target[written++] = source[read++];
    } else if (header > 128) {
      const count = Math.min(257 - header, target.length - written);
      target.fill(source[read++], written, (written += count));
    }
  }
  return written;
}

export interface PackedRows {
  readonly rows: number;
  /** Each row starts on a new byte. */
  readonly samplesPerRow: number;
  readonly bits: number;
  readonly signed?: boolean;
}

/** Spreads samples of any width, highest bit first, over little-endian integers of `itemBytes`. */
export function unpackSamples(source: Uint8Array, layout: PackedRows, itemBytes: number): Uint8Array {
  const { rows, samplesPerRow, bits, signed } = layout;
  const target = new Uint8Array(rows * samplesPerRow * itemBytes);
  const rowBytes = Math.ceil((samplesPerRow * bits) / 8);
  const top = (bits - 1) >> 3;
  const topBits = bits - 8 * top;
  for (let row = 0, at = 0; row < rows; row++) {
    let [read, buffer, held] = [row * rowBytes, 0, 0];
    for (let sample = 0; sample < samplesPerRow; sample++, at += itemBytes) {
      for (let byte = top, take = topBits; byte >= 0; byte--, take = 8) {
        if (held < take) {
          buffer = (buffer << 8) | source[read++];
          held += 8;
        }
        held -= take;
        target[at + byte] = (buffer >> held) & ((1 << take) - 1);
      }
      if (signed && target[at + top] >> (topBits - 1)) {
        target[at + top] |= 255 << topBits;
        for (let byte = top + 1; byte < itemBytes; byte++) target[at + byte] = 255;
      }
    }
  }
  return target;
}

/** Mirrors the bits of every byte, in place. */
export function reverseBits(bytes: Uint8Array): void {
  for (let i = 0; i < bytes.length; i++) {
    const nibbles = (bytes[i] >> 4) | (bytes[i] << 4);
    const pairs = ((nibbles & 0xcc) >> 2) | ((nibbles & 0x33) << 2);
    bytes[i] = ((pairs & 0xaa) >> 1) | ((pairs & 0x55) << 1);
  }
}

/** Undoes the shuffle that stores the first bytes of all elements, then the second ones, and so on. */
export function unshuffle(bytes: Uint8Array, width: number): Uint8Array {
  const count = bytes.length / width;
  if (!Number.isInteger(count)) throw new FormatError('it is not a whole number of shuffled elements');
  const result = new Uint8Array(bytes.length);
  for (let i = 0; i < count; i++) for (let k = 0; k < width; k++) result[i * width + k] = bytes[k * count + i];
  return result;
}
