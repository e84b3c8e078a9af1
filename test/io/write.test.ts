import {
  chmodSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dtypes } from '../../src/core/dtype.js';
import { wrap } from '../../src/index.js';
import { encodeImage, listImages, readImage, writeImage } from '../../src/io/index.js';
import { askPython, describeWithPython, runPython } from '../support/python.js';
import { bytesOf, fixture, here, numpyTypes, ramp, scratch, sha256 } from './support.js';

const at = scratch();
const extents = { T: 2, Z: 5, C: 2, Y: 9, X: 11, S: 3 };
const sizes = { Z: 1.75, Y: 0.8, X: 1 / 3 };
const imageOf = (dtype, axes) => ({
  data: ramp(
    dtype,
    [...axes].map((letter) => extents[letter]),
  ),
  axes,
  spacing: [...axes].map((letter) => sizes[letter] ?? 1),
});
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 12));

function expectSameArray(actual, expected) {
  expect([actual.dtype, actual.shape]).toEqual([expected.dtype, expected.shape]);
  expect(bytesOf(actual).equals(bytesOf(expected))).toBe(true);
}

async function roundTrip(name, image, options) {
  await writeImage(at(name), image, options);
  return readImage(at(name));
}

describe('what is written is read again', () => {
  it.each(['npy', 'npz', 'tif', 'h5', 'zarr'])('%s keeps every dtype and shape', async (extension) => {
    const shapes = [[], [1], [7], [1, 7], [5, 1, 3], [3, 4, 1], [2, 3, 4, 5], [2, 1, 2, 3, 2, 2], [0, 3]];
    for (const [i, dtype] of dtypes.entries()) {
      for (const shape of [shapes[i % 9], shapes[(i + 4) % 9]]) {
        if (extension === 'tif' && shape.includes(0)) continue;
        const data = ramp(dtype, shape);
        const back = await roundTrip(`any.${extension}`, data, { compress: i % 2 === 0 });
        const stored = extension === 'h5' && dtype === 'bool' ? wrap(data.toTypedArray(), shape) : data;
        expectSameArray(back.data, stored);
        expect(back.spacing).toBeUndefined();
      }
    }
  });

  it.each(['npz', 'tif', 'ome.tif', 'h5', 'zarr'])('%s keeps axes and voxel size', async (extension) => {
    const orders = ['YX', 'ZYX', 'CYX', 'TYX', 'CZYX', 'TCZYX', ...(extension === 'zarr' ? ['ZX'] : ['TZCYX', 'ZYXS'])];
    for (const [i, axes] of orders.entries()) {
      for (const dtype of ['u8', ['f32', 'u32', 'f64', 'i16'][i % 4]]) {
        const image = imageOf(dtype, axes);
        const back = await roundTrip(`labelled.${extension}`, image);
        expectSameArray(back.data, image.data);
        expect([back.axes, back.spacing]).toEqual([axes, near(image.spacing)]);
      }
    }
  });

  it('TIFF keeps the voxel size of what neither ImageJ nor OME can hold, and of a single slice', async () => {
    const slice = { data: ramp('u16', [1, 4, 5]), axes: 'ZYX', spacing: [2, 3, 4] };
    for (const image of [imageOf('i64', 'ZYX'), imageOf('u8', 'XYZ'), slice]) {
      const back = await roundTrip('odd.tif', image);
      expectSameArray(back.data, image.data);
      expect([back.axes, back.spacing]).toEqual([image.axes, near(image.spacing)]);
    }
  });

  it('large planes, which take several strips or chunks, come back whole', async () => {
    const data = ramp('f32', [2, 700, 500]);
    for (const name of ['large.tif', 'large.h5', 'large.zarr']) {
      expectSameArray((await roundTrip(name, data, { compress: true })).data, data);
    }
  });

  it('OME-Zarr gets its axes in the order that it demands, and says so', async () => {
    const image = imageOf('u8', 'ZCYX');
    const notes = [];
    await writeImage(at('order.zarr'), image, { chunks: [2, 1, 4, 4], onNote: (note) => notes.push(note) });
    expect(await listImages(at('order.zarr'))).toMatchObject([{ axes: 'CZYX', chunks: [1, 2, 4, 4] }]);
    const { data } = await readImage(at('order.zarr'), { channel: 1, plane: 3 });
    expect(bytesOf(data)).toEqual(bytesOf(image.data).subarray(7 * 99, 8 * 99));
    expect(notes).toEqual([expect.stringContaining('CZYX')]);
  });
});

describe('PNG', () => {
  it('keeps a plane of u8 or u16 and its pixel size', async () => {
    for (const image of [imageOf('u16', 'YX'), imageOf('u8', 'YXS'), imageOf('u16', 'YXS')]) {
      const back = await readImage(await encodeImage('png', image));
      expectSameArray(back.data, image.data);
      expect([back.axes, back.spacing]).toEqual([image.axes, near(image.spacing)]);
    }
  });

  it('shows the maximum of a volume, with a contrast that one hot pixel or NaN does not spoil', async () => {
    const values = Float32Array.from({ length: 5000 }, (_, i) => (i < 2500 ? -9 : (i % 50) - 4));
    values.set([1e9, NaN]);
    const { data } = await readImage(await encodeImage('png', wrap(values, [2, 50, 50])));
    const row = Array.from({ length: 50 }, (_, x) => Math.round((255 * x) / 49));
    expect([data.shape, [...data.toTypedArray().subarray(50, 100)]]).toEqual([[50, 50], row]);
  });

  it('asks for a channel or a time', async () => {
    await expect(encodeImage('png', imageOf('u8', 'CYXS'))).rejects.toThrow(/the option 'channel'/);
    await expect(encodeImage('png', imageOf('u8', 'TYX'))).rejects.toThrow(/the option 'time'/);
    await expect(encodeImage('png', ramp('u8', [9]))).rejects.toThrow(/not the shape \[9\]/);
  });
});

describe('a write that fails', () => {
  it.each(['npy', 'tif', 'h5', 'zarr', 'csv'])('leaves the old %s whole and nothing else', async (extension) => {
    mkdirSync(at(extension));
    const path = at(extension, `x.${extension}`);
    const old = ramp('f64', [3, 4]);
    await writeImage(path, old);
    const controller = new AbortController();
    const options = { key: 'other', signal: controller.signal, onProgress: () => controller.abort() };
    await expect(writeImage(path, ramp('f32', [600, 600]), options)).rejects.toMatchObject({ name: 'AbortError' });
    expect(readdirSync(at(extension))).toEqual([`x.${extension}`]);
    expectSameArray((await readImage(path)).data, old);
  });

  it('says why', async () => {
    const data = ramp('u8', [2, 2]);
    await expect(writeImage(at('none', 'x.npy'), data)).rejects.toThrow(/x\.npy: its folder does not exist/);
    await expect(writeImage(at('x.jpg'), data)).rejects.toThrow(/x\.jpg: the name must end in/);
    await expect(writeImage(at('x.ome.tif'), ramp('i64', [2, 2]))).rejects.toThrow(/OME-TIFF has no i64/);
    await expect(writeImage(at('x.zarr'), data, { chunks: [0, 1] })).rejects.toThrow(/'chunks'/);
  });

  it('spares a folder that is not a store, and a file that is not HDF5', async () => {
    mkdirSync(at('thesis.zarr'));
    for (const path of [at('thesis.zarr', 'draft'), at('notes.h5')]) writeFileSync(path, 'years of work');
    for (const name of ['thesis.zarr', 'notes.h5'])
      await expect(writeImage(at(name), ramp('u8', [2, 2]))).rejects.toThrow(name);
    for (const path of [at('thesis.zarr', 'draft'), at('notes.h5')])
      expect(readFileSync(path, 'utf8')).toBe('years of work');
  });
});

describe('writing over a file', () => {
  it('keeps its mode, and a link to it', async () => {
    await writeImage(at('real.npy'), ramp('u8', [1]));
    chmodSync(at('real.npy'), 0o600);
    symlinkSync(at('real.npy'), at('link.npy'));
    await writeImage(at('link.npy'), ramp('u8', [2]));
    expect((await readImage(at('real.npy'))).data.shape).toEqual([2]);
    expect([lstatSync(at('link.npy')).isSymbolicLink(), statSync(at('real.npy')).mode & 0o777]).toEqual([true, 0o600]);
  });

  it('adds to HDF5, also from several calls at once, and replaces a dataset', async () => {
    const path = at('many.h5');
    await Promise.all(['a', 'b/c', 'b/d'].map((key) => writeImage(path, imageOf('u8', 'ZYX'), { key })));
    await writeImage(path, ramp('u8', [7, 2, 30]), { key: 'b/c' });
    expect(await listImages(path)).toMatchObject([
      { key: 'a', axes: 'ZYX' },
      { key: 'b/c', axes: undefined, spacing: undefined },
      { key: 'b/d' },
    ]);
    expectSameArray((await readImage(path, { key: 'b/c' })).data, ramp('u8', [7, 2, 30]));
    const before = readFileSync(path);
    await expect(writeImage(path, ramp('f32', [2]), { key: 'b' })).rejects.toThrow(/not a dataset.*'key'/);
    await expect(writeImage(path, ramp('f32', [2]), { key: 'a/x' })).rejects.toThrow(/not a group/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describeWithPython('Python reads what is written', ['numpy', 'tifffile', 'h5py', 'zarr', 'PIL'], () => {
  async function readBack(cases) {
    const paths = cases.map(([extension], i) => at(`python-${sha256(String(cases))}-${i}.${extension}`));
    for (const [i, [, image]] of cases.entries()) await writeImage(paths[i], image, { compress: i % 2 === 1 });
    const found = JSON.parse(runPython([here('read_back.py')], JSON.stringify(paths)));
    for (const [i, [extension, { data }, expected]] of cases.entries()) {
      const dtype = extension === 'h5' && data.dtype === 'bool' ? 'u8' : data.dtype;
      expect({ ...found[i], dtype: numpyTypes[found[i].dtype] }, `${extension} ${dtype} ${data.shape}`).toMatchObject({
        ...{ dtype, shape: data.shape, sha256: sha256(bytesOf(data)) },
        ...expected,
      });
    }
  }

  it('in every dtype and at odd shapes', () =>
    readBack([
      ...['npy', 'npz', 'tif', 'h5', 'zarr'].flatMap((extension) => [
        ...dtypes.map((dtype) => [extension, imageOf(dtype, 'ZYX')]),
        ...[[], [7], [5, 1, 3], [2, 3, 4, 5], [600, 500]].map((shape) => [extension, { data: ramp('f32', shape) }]),
      ]),
      ['png', imageOf('u16', 'YX')],
      ['png', imageOf('u8', 'YXS')],
      ['csv', imageOf('f64', 'YX')],
    ]));

  it('with axes and voxel size', () => {
    const size = near(Object.values(sizes));
    return readBack(
      [
        ['tif', 'u16', 'ZYX', { kind: 'imagej', unit: 'micron' }],
        ['tif', 'f32', 'TZCYX', { kind: 'imagej', unit: 'micron' }],
        ['tif', 'u32', 'ZYX', { kind: 'imagej' }],
        ['tif', 'u8', 'ZYXS', { kind: 'imagej' }],
        ['tif', 'u16', 'CZYX', { kind: 'ome' }],
        ['tif', 'f64', 'ZYX', { kind: 'ome' }],
        ['ome.tif', 'u16', 'ZTCYX', { kind: 'ome' }],
        ['ome.tif', 'u16', 'CZYXS', { kind: 'ome' }],
        ['h5', 'u8', 'CZYX', {}],
        ['zarr', 'u16', 'TCZYX', { kind: 'ome', unit: 'micrometer' }],
      ].map(([extension, dtype, axes, expected]) => [extension, imageOf(dtype, axes), { axes, size, ...expected }]),
    );
  });

  it('and still finds all that an HDF5 file held before', async () => {
    copyFileSync(fixture('links.h5'), at('grown.h5'));
    await writeImage(at('grown.h5'), ramp('u8', [2]), { key: 'a/new' });
    const code = `import h5py
f = h5py.File(input)
output = [list(f), list(f['a']), f['a'].attrs['note'], int(f['lzf'][0, 4, 1]), int(f['a/x'][0, 0, 2])]`;
    const names = ['a', 'bfloat', 'elsewhere', 'lzf', 'matlab-empty', 'outside', 'plugin', 'text', 'virtual'];
    expect(askPython(code, at('grown.h5'))).toEqual([names, ['new', 'x'], 'kept', 2, 14]);
  });
});
