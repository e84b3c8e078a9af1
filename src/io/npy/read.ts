import { sameShape, showShape, sizeOf } from '../../core/view.js';
import { readAnnotation } from '../annotation.js';
import { copyBox, packed, rowMajor, seenFrom, slabs, type Box } from '../box.js';
import { readRaw, type RawArray } from '../bytes/raw.js';
import { readBytes, type ByteSource } from '../bytes/source.js';
import type { ZipMember } from '../bytes/zip.js';
import { parseJson } from '../decode.js';
import { toNative } from '../elements.js';
import { FormatError, quote } from '../errors.js';
import { missingKey, onlyKey, single, type Container, type StoredArray } from '../stored.js';
import type { Advance } from '../task.js';
import { maxHeaderBytes, parseNpyHeader } from './header.js';

const cacheLine = 64;

/** Reads the reversed array slab by slab, and transposes each into place. */
async function readFortran(array: RawArray, box: Box, target: Uint8Array, advance: Advance): Promise<void> {
  const { itemBytes } = array;
  const stored = { ...array, shape: array.shape.toReversed() };
  const reversed = { start: box.start.toReversed(), shape: box.shape.toReversed() };
  const whole = packed(target, box.shape, itemBytes);
  let scratch = new Uint8Array();
  for (const part of slabs(reversed, 2 ** 23 / itemBytes)) {
    const strides = rowMajor(part.shape, itemBytes);
    // The copy walks across layers. If these are a round number of bytes apart, they evict each other from the cache.
    const spread = strides[0] % 1024 === 0;
    if (spread) strides[0] += cacheLine;
    const size = spread ? part.shape[0] * strides[0] : sizeOf(part.shape) * itemBytes;
    if (scratch.length < size) scratch = new Uint8Array(size);
    const pieces = spread ? [...slabs(part, sizeOf(part.shape.slice(1)))] : [part];
    for (const [i, piece] of pieces.entries())
      await readRaw(stored, piece, spread ? scratch.subarray(i * strides[0]) : scratch, advance);
    const from = { bytes: scratch, offset: 0, strides: strides.toReversed() };
    copyBox(from, seenFrom(whole, part.start.toReversed(), box.start), part.shape.toReversed(), itemBytes);
  }
}

/** Runs `work` on the bytes of an npy file, which it reads at rising positions. `whole` says that it needs them all. */
type Scan = <A>(work: (source: ByteSource) => Promise<A>, whole: boolean) => Promise<A>;

async function npyArray(scan: Scan, size: number): Promise<StoredArray> {
  const head = await scan((source) => readBytes(source, 0, Math.min(size, maxHeaderBytes), 'the header'), false);
  const header = parseNpyHeader(head);
  const { encoding, shape } = header;
  const needed = header.size + sizeOf(shape) * encoding.bytes;
  if (needed > size) throw new FormatError(`truncated: the shape ${showShape(shape)} needs ${needed} bytes of ${size}`);
  const read = header.fortranOrder ? readFortran : readRaw;
  return {
    dtype: encoding.dtype,
    shape,
    notes: needed < size ? [`${size - needed} bytes after the array are ignored`] : [],
    async read(box, target, advance) {
      const layout = { position: header.size, shape, itemBytes: encoding.bytes };
      await scan((source) => read({ ...layout, source }, box, target, advance), sameShape(box.shape, shape));
      toNative(target, encoding);
    },
  };
}

export const openNpy = async (source: ByteSource): Promise<Container> =>
  single('npy', await npyArray((work) => work(source), source.size));

export function openNpz(members: ReadonlyMap<string, ZipMember>): Container {
  const keys = [...members.keys()].filter((name) => name.endsWith('.npy')).map((name) => name.slice(0, -4));
  return {
    format: 'npz',
    keys: async () => keys,
    async open(name = onlyKey(keys)) {
      // As in NumPy, the name of the member will do too.
      const key = keys.includes(name) ? name : name.replace(/\.npy$/, '');
      const member = members.get(`${key}.npy`);
      if (!member) throw missingKey(key, keys);
      // The checksum covers all of a member, so a region goes unchecked.
      const array = await npyArray(member.scan, member.size);
      if (array.notes?.length) throw new FormatError(`the member ${quote(member.name)} is longer than its array`);
      const comment = member.comment.startsWith('{"ndfuse"') ? parseJson(member.comment, 'the comment') : undefined;
      return { ...array, key, ...readAnnotation(comment, array.shape) };
    },
  };
}
