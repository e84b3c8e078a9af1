import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeImage, readImage } from '../../src/io/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { fixture, ramp, scratch } from './support.js';

const at = scratch();
const counting = (shape) => [...Array(shape.reduce((size, extent) => size * extent)).keys()];
const edited = (name, from, to) => Buffer.from(readFileSync(fixture(name), 'latin1').replace(from, to), 'latin1');

async function read(source) {
  const notes = [];
  const { data, ...labels } = await readImage(source, { onNote: (note) => notes.push(note) });
  return { ...labels, shape: data.shape, values: Array.from(data.toTypedArray(), Number), notes: notes.join('\n') };
}

describe('odd files', () => {
  it.each([
    ['imagej-cm-um.tif', [3, 8, 8], { spacing: [2, 0.5, 0.5], notes: '' }],
    ['second-description.tif', [2, 3, 8, 8], { axes: 'CZYX', notes: '' }],
    ['pillow-predictor-packbits.tif', [16, 16], { notes: /no predictor/ }],
    ['tiffcp-imagej-3of5.tif', [3, 8, 8], { notes: /ImageJ describes 5 planes, but there are 3/ }],
    ['pillow-first-plane.tif', [8, 8], { notes: /ImageJ describes 5 planes/ }],
    ['shaped-cropped.tif', [3, 3], { values: [0, 1, 2, 5, 6, 7, 10, 11, 12], notes: /\[4, 5\]/ }],
    ['ome-amp-text.tif', [6, 4, 5], { axes: 'ZYX', notes: /not well formed/ }],
    ['last-next-garbage.tif', [3, 8, 8], { notes: /last directory is passed over/ }],
    ['zero-counts-lzw.tif', [4, 5], { notes: '' }],
    ['lzw-smooth.lsm', [3, 64, 64], { axes: 'ZYX', values: counting([3, 64, 64]).map((i) => i % 64) }],
    ['v3-delta.zarr', [8, 8], {}],
    ['v2-fletcher.zarr', [8, 8], {}],
    ['ngff02.zarr', [1, 2, 3, 8, 8], { axes: 'TCZYX' }],
    ['ngff04-time.zarr', [2, 8, 8], { frameInterval: 30, origin: [0, 100, 200], notes: '' }],
    ['native-complex.h5', [2], { values: [1, 3, 2, 4] }],
  ])('%s is %j', async (name, shape, { notes = /^/, ...expected }) => {
    const found = await read(fixture(`odd/${name}`));
    expect(found).toMatchObject({ shape, values: counting(shape), ...expected });
    expect(found.notes).toMatch(notes || /^$/);
  });

  it('a chunk that fails its Fletcher checksum is refused', async () => {
    cpSync(fixture('odd/v2-fletcher.zarr'), at('sum.zarr'), { recursive: true });
    const metadata = JSON.parse(readFileSync(at('sum.zarr/.zarray'), 'utf8'));
    writeFileSync(at('sum.zarr/.zarray'), JSON.stringify({ ...metadata, compressor: null }));
    writeFileSync(at('sum.zarr/0.0'), new Uint8Array(36).fill(1));
    await expect(readImage(at('sum.zarr'), { region: [0, 0] })).rejects.toThrow(/fails its checksum/);
  });
});

describe('TIFF metadata that disagrees with intact pages', () => {
  it.each([
    ['stack.ome.tif', 'SizeZ="3"', 'SizeZ="4"'],
    ['stack.ome.tif', 'SizeZ="3"', 'SizeZ="2"'],
    ['stack.ome.tif', 'SizeX="7"', 'SizeX="8"'],
    ['stack.ome.tif', 'SizeX="7"', 'SizeX="?"'],
    ['stack.ome.tif', '<Image', '<!--  '],
    ['zstd.tif', '[6, 5, 7]', '[7, 5, 7]'],
    ['zstd.tif', '[6, 5, 7]', '[4, 5, 7]'],
    ['zstd.tif', '[6, 5, 7]', '[6, 5, 7 '],
  ])('gives way in %s with %s as %s', async (name, from, to) => {
    const [{ values }, found] = [await read(fixture(name)), await read(edited(name, from, to))];
    expect(found).toMatchObject({ shape: [6, 5, 7], axes: 'IYX', values });
    expect(found.notes).toMatch(/is passed over/);
  });

  it("leaves ImageJ's pixel size", async () => {
    const found = await read(edited('odd/imagej-cm-um.tif', 'slices=3', 'slices=x'));
    expect(found).toMatchObject({ shape: [3, 8, 8], spacing: [1, 0.5, 0.5] });
  });
});

describe('the end of the chain of directories', () => {
  const link = 758 + 2 + 12 * 12;

  it.each([8, 209, 592, 5000, 0xfffffff0])('may point to %i', async (position) => {
    const bytes = readFileSync(fixture('odd/last-next-garbage.tif'));
    expect(bytes.readUInt32LE(link)).toBe(bytes.length);
    bytes.writeUInt32LE(position, link);
    const found = await read(bytes);
    expect([found.values, found.notes]).toEqual([counting([3, 8, 8]), expect.stringContaining('last directory')]);
  });

  it('is no excuse for a file that is cut short', async () => {
    const plain = readFileSync(fixture('odd/last-next-garbage.tif'));
    for (const length of [300, 500, 600, 800])
      await expect(read(plain.subarray(0, length))).rejects.toThrow(/truncated/);
    const stack = await encodeImage('tiff', { data: ramp('u8', [3, 4, 5]), axes: 'ZYX' }, { compress: true });
    // The last bytes hold the resolution of the last page, which is not read.
    for (let length = 1; length < stack.length - 16; length++) {
      await expect(read(stack.subarray(0, length)), `cut to ${length}`).rejects.toMatchObject({ file: '<bytes>' });
    }
  });
});

describeWithPython(
  'what other programs make of a file',
  ['tifffile', 'PIL', 'zarr', 'numcodecs', 'imagecodecs'],
  () => {
    it('is read as its pixels are', async () => {
      const code = `import os, numpy as np, tifffile, zarr, numcodecs, warnings
from PIL import Image
from zarr.codecs import BytesCodec, numcodecs as v3
warnings.simplefilter('ignore')
os.chdir(input)
x = np.arange(5 * 6 * 7, dtype='u1').reshape(5, 6, 7)
output = {}
for kind in ['imagej', 'ome', 'shaped']:
    tifffile.imwrite('in.tif', x, compression='zlib', predictor=True, photometric='minisblack', **{kind: True})
    for compression in ['raw', 'packbits', 'tiff_lzw']:
        Image.open('in.tif').save(name := f'{kind}-{compression}.tif', compression=compression)
        output[name] = x[0].tolist()
for compression in ['lzw', 'zlib', 'packbits', None]:
    tifffile.imwrite(name := f'uncounted-{compression}.tif', x, compression=compression, rowsperstrip=2, photometric='minisblack')
    with tifffile.TiffFile(name, mode='r+') as file:
        for page in list(file.pages): page.tags['StripByteCounts'].overwrite((0, 0, 0))
    output[name] = x.tolist()
tifffile.imwrite('twice.tif', x, description='{mine', metadata={'axes': 'TYX'}, photometric='minisblack')
output['twice.tif'] = x.tolist()
wide = np.random.default_rng(1).integers(0, 255, (3, 2001), 'u1') | 240
zarr.create_array('sums.zarr', data=wide, zarr_format=2, filters=[numcodecs.Fletcher32()], compressors=None)
zarr.create_array('sums3.zarr', data=wide, compressors=[v3.Fletcher32()])
for endian in ['little', 'big']:
    zarr.create_array(name := f'{endian}.zarr', data=wide.astype('i4'), filters=[v3.Delta(dtype='int32')], serializer=BytesCodec(endian=endian))
    output[name] = output['sums.zarr'] = output['sums3.zarr'] = wide.tolist()`;
      for (const [name, values] of Object.entries(askPython(code, at()))) {
        expect((await readImage(at(name))).data.toArray(), name).toEqual(values);
      }
    });
  },
);
