import { type Box, copyBox, overlaps, packed, product, seenFrom, type Strided } from '../box.js';
import { unshuffle } from '../codecs/bits.js';
import { type Encoding, swapBytes, wordBytes } from '../elements.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Advance } from '../task.js';
import type { Hdf5File } from './file.js';

// LZF comes with h5py but not with h5wasm. HDF5 still finds a chunk, reads it and verifies its checksum before it
// misses the filter, so we take the chunk from there and undo the rest ourselves.

const [shuffle, lzf, fletcher32] = [2, 32000, 3];

/** Whether these filters are LZF, at most after a shuffle and before a checksum, as h5py arranges them. */
export const isLzfPipeline = (ids: readonly number[]): boolean =>
  new RegExp(`^(${shuffle},)?${lzf}(,${fletcher32})?$`).test(ids.join());

/** Runs of literals, and copies of earlier output. */
function unpackLzf(source: Uint8Array, size: number): Uint8Array {
  const target = new Uint8Array(size);
  let [read, written] = [0, 0];
  while (read < source.length && written < size) {
    const control = source[read++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) target[written++] = source[read++];
      continue;
    }
    let left = 2 + (control >> 5) + (control >> 5 === 7 ? source[read++] : 0);
    let from = written - 1 - (((control & 31) << 8) | source[read++]);
    if (from < 0) throw new FormatError('damaged LZF data');
    for (; left > 0; left--) target[written++] = target[from++];
  }
  if (read !== source.length || written !== size) throw new FormatError('damaged LZF data');
  return target;
}

export interface LzfDataset {
  readonly file: Hdf5File;
  readonly path: string;
  readonly chunks: readonly number[];
  readonly filters: readonly number[];
  /** With the byte order that the file has. */
  readonly encoding: Encoding;
}

/** Copies `box` to `target`, little-endian. */
export async function readLzf(dataset: LzfDataset, box: Box, target: Strided, advance: Advance): Promise<void> {
  const { file, path, chunks, filters, encoding } = dataset;
  const size = product(chunks) * encoding.bytes;
  checkLimit('the size of a chunk', size, limits.pieceBytes / 4);
  for (const part of overlaps(box, chunks)) {
    const to = seenFrom(target, part.start, box.start);
    // A chunk that was never written, or that would not shrink, needs no filter.
    const stored = file.storedIfUnreadable(() => file.readBox(path, part, to, encoding.bytes));
    if (stored) {
      let bytes = unpackLzf(filters.includes(fletcher32) ? stored.subarray(0, -4) : stored, size);
      if (filters.includes(shuffle)) bytes = unshuffle(bytes, encoding.bytes);
      if (encoding.bigEndian) swapBytes(bytes, wordBytes(encoding));
      copyBox(seenFrom(packed(bytes, chunks, encoding.bytes), part.start, part.origin), to, part.shape, encoding.bytes);
    }
    await advance(product(part.shape) * encoding.bytes);
  }
}
