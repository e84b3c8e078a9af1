import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { NdError } from '../../src/index.js';
import { readImage } from '../../src/io/index.js';
import { bytesOf, fixture, randomSource } from './support.js';

const rounds = Number(process.env.NDFUSE_MUTATIONS ?? 150);
const keys = { 'mixed.npz': 'x', 'links.h5': 'a/x' };
const tiffs = ['lzw', 'tiles', 'zstd', 'packbits', 'bits', 'imagej', 'stack.ome'].map((name) => `${name}.tif`);
const pageEnds = { 'lzw.tif': 286, 'imagej.tif': 438 };
const files = ['fortran.npy', 'stored.npz', 'mixed.npz', ...tiffs, 'grey.png', 'links.h5'];

function mutate(original, random) {
  const bytes = Uint8Array.from(original);
  for (let changes = 1 + random(3); changes > 0; changes--) {
    const at = random(random(2) ? bytes.length : Math.min(bytes.length, 400));
    const edits = [
      () => (bytes[at] ^= 1 << random(8)),
      () => (bytes[at] = random(256)),
      () => (bytes[at] = '0189-,[]" '.charCodeAt(random(10))),
      () => bytes.fill(random(2) * 255, at, at + 1 + random(8)),
      () => bytes.copyWithin(at, at + 1 + random(12), at + 16),
    ];
    edits[random(edits.length)]();
  }
  return bytes;
}

/** The array, or undefined for a refusal. One that only wraps a slip of ours, such as a TypeError, does not count. */
async function attempt(bytes, key, onNote) {
  try {
    return (await readImage(bytes, { key, onNote, maxBytes: 2 ** 22 })).data;
  } catch (error) {
    if (!(error instanceof NdError) || error.cause instanceof TypeError || error.cause instanceof RangeError)
      throw error;
    expect(error.message).toMatch(/^<bytes>: \S.*$/);
    return undefined;
  }
}

async function countRefusals(make, key) {
  const random = randomSource(6);
  let refusals = 0;
  for (let round = 0; round < rounds; round++) if (!(await attempt(make(random), key))) refusals++;
  return refusals;
}

describe('damaged files', () => {
  it.each(files)('%s with changed bytes is read or refused in one typed line', async (name) => {
    const original = readFileSync(fixture(name));
    expect(await countRefusals((random) => mutate(original, random), keys[name])).toBeGreaterThan(0);
  });

  it.each(files)('%s cut short is refused, unless all that it holds is still there', async (name) => {
    const original = readFileSync(fixture(name));
    const whole = bytesOf(await attempt(original, keys[name]));
    for (let length = 0; length < original.length; length += Math.ceil(original.length / rounds)) {
      const notes = [];
      const data = await attempt(original.subarray(0, length), keys[name], (note) => notes.push(note));
      if (!data || bytesOf(data).equals(whole)) continue;
      // A TIFF that is cut just after a page is, byte for byte, one with stale metadata or a bad last directory.
      expect(notes, `cut to ${length}`).toEqual([expect.stringContaining('is passed over')]);
      expect([length, bytesOf(data)]).toEqual([pageEnds[name], whole.subarray(0, 5 * 7 * 2)]);
    }
  });

  it.each(['stored.npz', 'mixed.npz', 'grey.png'])('%s, which has checksums, is never misread', async (name) => {
    const original = readFileSync(fixture(name));
    const whole = bytesOf(await attempt(original, keys[name]));
    const random = randomSource(7);
    for (let round = 0; round < rounds; round++) {
      const data = await attempt(mutate(original, random), keys[name]);
      if (data) expect(bytesOf(data).equals(whole)).toBe(true);
    }
  });

  it.each(['shards', 'blosc', 'lz4'])('a %s store with one file changed is read or refused', async (name) => {
    const members = unzipSync(readFileSync(fixture(`${name}.zarr.zip`)));
    const names = Object.keys(members);
    const make = (random) => {
      const chosen = names[random(names.length)];
      return zipSync({ ...members, [chosen]: mutate(members[chosen], random) }, { level: 0 });
    };
    expect(await countRefusals(make)).toBeGreaterThan(0);
  });

  it('a PNG whose header is changed under a valid checksum is read or refused', async () => {
    const make = (random) => {
      const bytes = readFileSync(fixture('grey.png'));
      bytes.set(mutate(bytes.subarray(16, 29), random), 16);
      bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
      return bytes;
    };
    expect(await countRefusals(make)).toBeGreaterThan(0);
  });

  it('an LZF dataset with changed bytes is read or refused', async () => {
    const original = readFileSync(fixture('links.h5'));
    expect(await countRefusals((random) => mutate(original, random), 'lzf')).toBeGreaterThan(0);
  });

  it('a table with changed bytes is read or refused', async () => {
    const original = Buffer.from('Run 4\n\n"a";b;c\n1,5;2;\n-3;4e2;"1.000,5"\n# end\n');
    expect(await countRefusals((random) => mutate(original, random))).toBeGreaterThan(0);
  });
});
