import { copyFileSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { unpackSamples } from '../../src/io/codecs/bits.js';
import { inflatePortably, streamPortably } from '../../src/io/codecs/deflate.js';
import { unzstd } from '../../src/io/codecs/zstd.js';
import { listImages, openImage, readImage } from '../../src/io/index.js';
import { fixture, randomSource, scratch } from './support.js';

const at = scratch();
const numbers = Array.from({ length: 210 }, (_, i) => (i * 7) % 251);
const valuesOf = ({ data }) => [...data.toTypedArray()];

describe('readImage', () => {
  it.each([
    ...['fortran.npy', 'stored.npz', 'lzw.tif', 'tiles.tif', 'zstd.tif', 'packbits.tif', 'bits.tif', 'imagej.tif'],
    ...['stack.ome.tif', 'grey.png', 'shards.zarr.zip', 'blosc.zarr.zip', 'lz4.zarr.zip'],
  ])('tells %s by its content', async (name) => {
    copyFileSync(fixture(name), at('misnamed.csv'));
    expect(valuesOf(await readImage(at('misnamed.csv')))).toEqual(numbers);
  });

  it('reads LZF, which h5wasm lacks', async () => {
    const image = await readImage(fixture('links.h5'), { key: 'lzf' });
    expect(valuesOf(image)).toEqual(numbers.map((value) => Math.floor(value / 100)));
  });

  it('takes every kind of source, and leaves bytes as they were', async () => {
    const bytes = readFileSync(fixture('fortran.npy'));
    const shifted = Uint8Array.from([0, ...bytes]).subarray(1);
    const url = pathToFileURL(fixture('fortran.npy'));
    for (const source of [shifted, Uint8Array.from(bytes).buffer, new Blob([bytes]), url, url.href]) {
      expect(valuesOf(await readImage(source))).toEqual(numbers);
    }
    expect(bytes.equals(shifted)).toBe(true);
  });

  it('selects by channel, time, plane and region, and passes on axes and voxel size', async () => {
    const path = fixture('imagej.tif');
    expect(await readImage(path)).toMatchObject({ axes: 'ZCYX', spacing: [3, 1, 0.5, 0.25] });
    const part = await readImage(path, { channel: 1, region: [[1, 3], 4, [2, 4]] });
    expect(part).toMatchObject({ axes: 'ZX', spacing: [3, 0.25] });
    expect(valuesOf(part)).toEqual([135, 136, 205, 206].map((i) => numbers[i]));
    const plane = await readImage(fixture('stack.ome.tif'), { time: 1, plane: 2 });
    expect([plane.axes, valuesOf(plane)]).toEqual(['YX', numbers.slice(175)]);
    expect((await readImage(path, { region: [[1, 1]] })).data.shape).toEqual([0, 2, 5, 7]);
  });

  it('lets the caller name the axes', async () => {
    const path = fixture('fortran.npy');
    await expect(readImage(path, { channel: 1 })).rejects.toThrow(/no channel axis.*the option 'axes'/);
    expect(valuesOf(await readImage(path, { axes: 'cyx', channel: 1 }))).toEqual(numbers.slice(35, 70));
    const loose = await readImage(fixture('links.h5'), { key: 'a/x', axes: 'CYX' });
    expect(loose.spacing).toEqual([1, 0.5, 0.25]);
    await expect(readImage(path, { axes: 'YX' })).rejects.toThrow(/one letter for each axis/);
  });

  it.each([
    [{ dtype: 'f32' }, 'DTypeError', /imagej\.tif: expected f32, but the array is u16/],
    [{ rank: 3 }, 'ShapeError', /ZCYX \[3, 2, 5, 7\]: choose with the option 'channel'/],
    [{ channel: 2 }, 'IndexError', /channel 2 is out of range for extent 2/],
    [{ time: 1 }, 'AxisError', /no time axis/],
    [{ region: [[0, 4]] }, 'IndexError', /range \[0, 4\]/],
    [{ region: [0.5] }, 'IndexError', /index 0.5/],
    [{ region: [0, 0, 0, 0, 0] }, 'ShapeError', /5 ranges for rank 4/],
    [{ key: 3 }, 'ArgumentError', /no array '3'; the file has '0'/],
  ])('refuses %j', async (options, name, message) => {
    const reading = readImage(fixture('imagej.tif'), options);
    await expect(reading).rejects.toMatchObject({ name, message: expect.stringMatching(message) });
  });

  it('names the keys where there are several', async () => {
    await expect(readImage(fixture('mixed.npz'))).rejects.toThrow(/'x', 'y'.*the option 'key'/);
    await expect(readImage(fixture('links.h5'), { key: 'a' })).rejects.toThrow(/a group with 'a\/x'/);
    expect(await listImages(fixture('mixed.npz'))).toMatchObject([{ key: 'x', shape: [6, 5, 7] }, { key: 'y' }]);
  });

  it('says what it assumes', async () => {
    const notes = [];
    const { spacing } = await readImage(fixture('stack.ome.tif'), { onNote: (note) => notes.push(note) });
    expect([spacing, notes]).toEqual([[1, 1, 0.5, 0.25], ['no voxel size is stored for axis Z; 1 um is assumed']]);
  });

  it('reports progress and can be aborted', async () => {
    const fractions = [];
    await readImage(fixture('lzw.tif'), { onProgress: (fraction) => fractions.push(fraction) });
    expect(new Set(fractions).size).toBeGreaterThan(5);
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
    const controller = new AbortController();
    const reading = readImage(fixture('lzw.tif'), { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
  });

  it.each(['tiles.tif', 'shards.zarr.zip', 'links.h5'])('serves overlapping reads of %s until closed', async (name) => {
    const file = await openImage(fixture(name), { key: name === 'links.h5' ? 'a/x' : undefined });
    const planes = await Promise.all([0, 1, 2, 3, 4, 5].map((plane) => file.read({ plane })));
    expect(planes.flatMap(valuesOf)).toEqual(numbers);
    file.close();
    file.close();
    await expect(file.read()).rejects.toThrow(/closed/);
  });
});

describe('codecs', () => {
  it('unpacks samples of every width from 1 to 64 bits', () => {
    const random = randomSource(1);
    for (let bits = 1; bits <= 64; bits++) {
      const digits = Array.from({ length: 5 }, () => Array.from({ length: bits }, () => random(2)).join(''));
      const source = Uint8Array.from(digits.join('').match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
      for (const [signed, Values, wrap] of [
        [false, BigUint64Array, BigInt.asUintN],
        [true, BigInt64Array, BigInt.asIntN],
      ]) {
        const { buffer } = unpackSamples(source, { rows: 1, samplesPerRow: 5, bits, signed }, 8);
        expect([...new Values(buffer)]).toEqual(digits.map((text) => wrap(bits, BigInt(`0b${text}`))));
      }
    }
  });

  it("inflates without Node's zlib, within a bound and against the checksum", async () => {
    const bytes = Uint8Array.from({ length: 9000 }, (_, i) => 255 - (i % 7));
    for (const [wrapper, pack] of Object.entries({ zlib: deflateSync, gzip: gzipSync })) {
      const packed = Uint8Array.from(pack(bytes));
      expect(await inflatePortably(packed, wrapper, 9000)).toEqual(bytes);
      await expect(inflatePortably(packed, wrapper, 8999)).rejects.toThrow();
      packed[packed.length - (wrapper === 'zlib' ? 1 : 5)] ^= 1;
      await expect(inflatePortably(packed, wrapper, 9000)).rejects.toThrow(/check/);
    }
    const random = randomSource(2);
    const noise = Uint8Array.from({ length: 200_000 }, () => random(16));
    const pieces = [];
    for await (const piece of streamPortably([deflateRawSync(noise)], 'raw')) pieces.push(piece);
    expect(Buffer.concat(pieces).equals(noise)).toBe(true);
  });

  it('unpacks a zstd frame that does not state its size, within a bound', async () => {
    // One last block that repeats the byte 7 a hundred times.
    const frame = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0, 0x23, 3, 0, 7);
    expect([...(await unzstd(frame, 100))]).toEqual(Array(100).fill(7));
    await expect(unzstd(frame, 99)).rejects.toThrow(/more than its stated size/);
  });
});
