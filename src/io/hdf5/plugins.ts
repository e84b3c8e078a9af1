import { sizeOf } from '../../core/view.js';
import { copyBox, overlaps, packed, seenFrom, type Box, type Strided } from '../box.js';
import { concat } from '../bytes/source.js';
import { unshuffle } from '../codecs/bits.js';
import { unblosc, unlz4 } from '../codecs/library.js';
import { unpackLzf } from '../codecs/lzf.js';
import { unzstd } from '../codecs/zstd.js';
import { uint32At } from '../decode.js';
import { bytesOf, swapBytes, wordBytes, type Encoding } from '../elements.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Advance } from '../task.js';
import type { Hdf5File } from './file.js';

// h5wasm lacks the compressors that come with h5py, PyTables and hdf5plugin. HDF5 still finds a chunk, reads it and
// verifies its checksum before it misses the filter, so we take the chunk from there and undo the rest ourselves.

type Unpack = (bytes: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

/** The size of the chunk and of a block, then each block after its packed size; one that did not shrink is plain. */
async function unpackLz4Blocks(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const target = new Uint8Array(size);
  const blockBytes = uint32At(bytes, 8, false);
  for (let read = 12, written = 0; written < size; written += blockBytes) {
    const length = Math.min(blockBytes, size - written);
    const end = read + 4 + uint32At(bytes, read, false);
    if (length === 0 || end > bytes.length) throw new FormatError('damaged lz4 data');
    const block = bytes.subarray(read + 4, (read = end));
    const plain = block.length === length;
    target.set(plain ? block : await unlz4(concat([bytesOf(Uint32Array.of(length)), block]), length), written);
  }
  return target;
}

/** By the numbers that The HDF Group has registered. */
const compressors: Readonly<Record<number, Unpack | undefined>> = {
  32000: unpackLzf,
  32001: unblosc,
  32004: unpackLz4Blocks,
  32015: unzstd,
};
const [shuffle, fletcher32] = [2, 3];

export interface Plugin {
  readonly unpack: Unpack;
  readonly shuffled: boolean;
  readonly checksum: boolean;
}

/** Undefined unless these filters are one of our compressors, at most after a shuffle and before a checksum. */
export function pluginOf(ids: readonly number[]): Plugin | undefined {
  const [shuffled, checksum] = [ids[0] === shuffle, ids.at(-1) === fletcher32];
  const middle = ids.slice(Number(shuffled), ids.length - Number(checksum));
  const unpack = middle.length === 1 ? compressors[middle[0]] : undefined;
  return unpack && { unpack, shuffled, checksum };
}

export interface PluggedDataset {
  readonly file: Hdf5File;
  readonly path: string;
  readonly chunks: readonly number[];
  readonly plugin: Plugin;
  /** With the byte order that the file has. */
  readonly encoding: Encoding;
}

/** Copies `box` to `target`, little-endian. */
export async function readPlugged(dataset: PluggedDataset, box: Box, target: Strided, advance: Advance): Promise<void> {
  const { file, path, chunks, plugin, encoding } = dataset;
  const size = sizeOf(chunks) * encoding.bytes;
  checkLimit('the size of a chunk', size, limits.pieceBytes / 4);
  for (const part of overlaps(box, chunks)) {
    const to = seenFrom(target, part.start, box.start);
    // A chunk that was never written, or that would not shrink, needs no filter.
    const stored = file.storedIfUnreadable(() => file.readBox(path, part, to, encoding.bytes));
    if (stored) {
      let bytes = await plugin.unpack(plugin.checksum ? stored.subarray(0, -4) : stored, size);
      if (bytes.length !== size) throw new FormatError(`a chunk holds ${bytes.length} bytes where ${size} are needed`);
      if (plugin.shuffled) bytes = unshuffle(bytes, encoding.bytes);
      if (encoding.bigEndian) swapBytes(bytes, wordBytes(encoding));
      copyBox(seenFrom(packed(bytes, chunks, encoding.bytes), part.start, part.origin), to, part.shape, encoding.bytes);
    }
    await advance(sizeOf(part.shape) * encoding.bytes);
  }
}
