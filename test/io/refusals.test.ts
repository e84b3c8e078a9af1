import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { zeros } from '../../src/index.js';
import { encodeImage, listImages, openImage, readImage, writeImage, writeTable } from '../../src/io/index.js';
import { fixture, ramp, scratch } from './support.js';

const at = scratch();

async function expectRefusal(reading, name, message) {
  await expect(reading).rejects.toMatchObject({ name, message: expect.stringMatching(message) });
}

function npy(header) {
  const text = Buffer.from(header);
  return Buffer.concat([Buffer.from('\x93NUMPY\x01\x00', 'latin1'), Buffer.from([text.length, 0]), text]);
}

/** A TIFF of ours with some tags of the first directory set to other 32-bit values. */
async function tiffWith(tags) {
  const bytes = Buffer.from(await encodeImage('tiff', ramp('u8', [4, 4])));
  const end = 10 + 12 * bytes.readUInt16LE(8);
  for (let entry = 10; entry < end; entry += 12) {
    const value = tags[bytes.readUInt16LE(entry)];
    if (value !== undefined) bytes.writeUInt32LE(value, entry + 8);
  }
  return bytes;
}

function store(name, files) {
  mkdirSync(at(name));
  for (const [file, content] of Object.entries(files)) {
    writeFileSync(at(name, file), content instanceof Uint8Array ? content : JSON.stringify(content));
  }
  return at(name);
}

const zarray = (changes) => ({
  ...{ zarr_format: 2, shape: [4], chunks: [4], dtype: '|u1', order: 'C', compressor: null, fill_value: 0 },
  ...changes,
});

describe('what cannot be read', () => {
  it('names a missing file', async () => {
    await expect(readImage(at('none.tif'))).rejects.toMatchObject({
      name: 'FileError',
      file: at('none.tif'),
      message: `${at('none.tif')}: no such file or directory`,
    });
  });

  it.each([
    ['objects.npy', undefined, /objects\.npy: .*Python objects/],
    ['records.npy', undefined, /records/],
    ['mixed.npz', 'names', /text/],
    ['jpeg.tif', undefined, /compression 7 \(JPEG\)/],
    ['links.h5', 'text', /not an array of numbers/],
    ['links.h5', 'matlab-empty', /not an array of numbers/],
    ['links.h5', 'bfloat', /not IEEE 754's/],
    ['links.h5', 'plugin', /filter 307/],
    ['links.h5', 'virtual', /virtual dataset made from 'other.h5'/],
    ['links.h5', 'elsewhere', /another file/],
  ])('names what is unsupported in %s %s', (name, key, message) =>
    expectRefusal(readImage(fixture(name), { key }), 'UnsupportedError', message),
  );

  it('names formats that it knows of, and empty files and plain folders', async () => {
    await expectRefusal(readImage(Uint8Array.of(255, 216, 255, 224)), 'FormatError', /JPEG/);
    await expectRefusal(readImage(Uint8Array.of(1, 2, 3, 0)), 'UnsupportedError', /not npy, npz, TIFF/);
    await expectRefusal(readImage(new Uint8Array()), 'FormatError', /empty/);
    await expectRefusal(readImage(store('plain', {})), 'UnsupportedError', /not a Zarr store/);
    await expectRefusal(readImage(42), 'ArgumentError', /a source is/);
  });

  it('refuses headers that claim more than the file has', async () => {
    const huge = npy("{'descr': '<f8', 'fortran_order': False, 'shape': (100000, 100000, 100000)}");
    await expectRefusal(readImage(huge), 'FormatError', /truncated/);
    await expectRefusal(readImage(await tiffWith({ 256: 60000, 257: 60000, 278: 60000 })), 'FormatError', /truncated/);
    const packed = await tiffWith({ 256: 30000, 257: 30000, 278: 30000, 259: 5 });
    await expectRefusal(readImage(packed), 'FormatError', /cannot hold \[30000, 30000\]/);
    await expectRefusal(readImage(await tiffWith({ 257: 400 })), 'FormatError', /lists 1 strips/);
  });

  it('names the field of a header that is wrong', async () => {
    const negative = npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, -1)}");
    await expectRefusal(readImage(negative), 'FormatError', /shape\.1 is -1, not a whole number/);
    const flat = store('flat', { '.zarray': zarray({ chunks: [0] }) });
    await expectRefusal(readImage(flat), 'FormatError', /chunks\.0 is 0/);
  });

  it('holds its limits, and still reads a region of an array beyond them', async () => {
    const vast = store('vast', { '.zarray': zarray({ shape: [1e6, 1e6], chunks: [4, 4], fill_value: 9 }) });
    await expectRefusal(readImage(vast), 'LimitError', /above the limit of 8589934592.*'region'/);
    const { data } = await readImage(vast, { region: [999_999, [5, 7]] });
    expect([...data.toTypedArray()]).toEqual([9, 9]);
    await expectRefusal(readImage(fixture('lzw.tif'), { maxBytes: 100 }), 'LimitError', /is 420/);
    const crumbs = store('crumbs', { '.zarray': zarray({ shape: [1e8], chunks: [1] }) });
    await expectRefusal(readImage(crumbs), 'LimitError', /number of chunks/);
    const deep = npy(`{'descr': '|u1', 'fortran_order': False, 'shape': (${'0, '.repeat(17)})}`);
    await expectRefusal(readImage(deep), 'LimitError', /rank is 17/);
  });

  it('refuses a chunk that unpacks to too much or too little', async () => {
    const metadata = zarray({ compressor: { id: 'zlib' } });
    const bomb = store('bomb', { '.zarray': metadata, 0: deflateSync(new Uint8Array(1e7)) });
    await expectRefusal(readImage(bomb), 'FormatError', /chunk '0'.*more than its stated size/);
    const short = store('short', { '.zarray': metadata, 0: deflateSync(new Uint8Array(3)) });
    await expectRefusal(readImage(short), 'FormatError', /3 bytes where 4/);
  });

  it('follows no name out of a store or an HDF5 file', async () => {
    const secret = store('secret', { '.zarray': zarray({}), 0: Uint8Array.of(1, 2, 3, 4) });
    const multiscales = [{ datasets: [{ path: '../secret' }] }];
    const group = store('group', { '.zgroup': { zarr_format: 2 }, '.zattrs': { multiscales } });
    await expectRefusal(readImage(group), 'FormatError', /outside the store/);
    await expectRefusal(readImage(group, { key: 'a/../../secret' }), 'FormatError', /outside the store/);
    const linked = store('linked', { '.zarray': zarray({}) });
    symlinkSync(`${secret}/0`, at('linked', '0'));
    await expectRefusal(readImage(linked), 'FormatError', /link that leads outside/);

    const before = process.cwd();
    process.chdir(fixture('.'));
    await expectRefusal(readImage('links.h5', { key: 'outside' }), 'FormatError', /external/).finally(() =>
      process.chdir(before),
    );
    await expectRefusal(
      writeImage(at('x.npz'), ramp('u8', [1]), { key: '../x' }),
      'ArgumentError',
      /cannot be the name/,
    );
  });

  it('lists a store whose folder links to itself', async () => {
    const group = store('loop', { '.zgroup': { zarr_format: 2 } });
    store('loop/a', { '.zarray': zarray({}) });
    symlinkSync(group, at('loop', 'again'));
    expect((await listImages(group)).map(({ key }) => key)).toEqual(['a']);
  });

  it('still reads HDF5 after thousands of failures', async () => {
    const bytes = readFileSync(fixture('links.h5'));
    for (let i = 0; i < 2500; i++) await readImage(bytes.subarray(0, 600)).catch(() => {});
    expect((await readImage(bytes, { key: 'a/x' })).data.shape).toEqual([6, 5, 7]);
  });

  it.runIf(process.platform === 'linux')('leaves no file open', async () => {
    const open = readdirSync('/proc/self/fd').length;
    for (const name of readdirSync(fixture('.'))) await readImage(fixture(name)).catch(() => {});
    expect(readdirSync('/proc/self/fd').length).toBe(open);
  });
});

describe('slips of a caller', () => {
  const plane = ramp('u8', [4, 4]);

  it('refuses options that would be passed over', async () => {
    const bytes = await encodeImage('npy', plane);
    await expectRefusal(readImage(bytes, { chanel: 1 }), 'ArgumentError', /unknown option 'chanel': use .*channel/);
    await expectRefusal(readImage(bytes, 'raw'), 'ArgumentError', /options must be an object, not 'raw'/);
    await expectRefusal(openImage(bytes, { channel: 1 }), 'ArgumentError', /unknown option 'channel'/);
    await expectRefusal((await openImage(bytes)).read({ key: 'a' }), 'ArgumentError', /unknown option 'key'/);
    await expectRefusal(listImages(bytes, { sep: ';' }), 'ArgumentError', /unknown option 'sep'/);
    await expectRefusal(encodeImage('tiff', plane, { compression: 1 }), 'ArgumentError', /unknown option/);
    await expectRefusal(writeImage(at('slip.tif'), plane, { spacing: 2 }), 'ArgumentError', /{ data, spacing }/);
    expect(readdirSync(at())).not.toContain('slip.tif');
  });

  it('says what form an argument takes', async () => {
    const bytes = await encodeImage('npy', plane);
    await expectRefusal(readImage(bytes, { region: ['0:3'] }), 'IndexError', /\[start, stop\] or ':', not '0:3'/);
    await expectRefusal(readImage(bytes, { region: [[0, 4, 2]] }), 'IndexError', /a range is/);
    await expectRefusal(readImage(bytes, { dtype: 'uint8' }), 'DTypeError', /unknown dtype 'uint8': the array is u8/);
    await expectRefusal(writeImage(plane, 'a.tif'), 'ArgumentError', /^the path comes first/);
    await expectRefusal(writeImage(at('a.tif'), readImage(bytes)), 'ArgumentError', /a promise: await it/);
  });

  it('demands one of several dtypes, or any real one', async () => {
    const [real, complex] = await Promise.all(['i16', 'c64'].map((dtype) => encodeImage('npy', zeros([2], dtype))));
    for (const dtype of ['real', ['u8', 'i16']]) expect((await readImage(real, { dtype })).data.dtype).toBe('i16');
    await expectRefusal(readImage(real, { dtype: ['u8', 'u16'] }), 'DTypeError', /expected u8 or u16, but .* i16/);
    await expectRefusal(readImage(complex, { dtype: 'real' }), 'DTypeError', /expected real numbers/);
  });

  it('writes no table whose cells would shift', async () => {
    const write = (...rest) => writeTable(at('slip.csv'), ...rest);
    await expectRefusal(write(['a', 'b'], [[1, [2, 3]]]), 'ArgumentError', /\[2, 3\] \(row 1, column 'b'\)/);
    await expectRefusal(write(['a'], [[1], { a: 1 }]), 'ArgumentError', /row 2 must be a list/);
    await expectRefusal(write([{ a: 1 }]), 'ArgumentError', /column names/);
    expect(readdirSync(at())).not.toContain('slip.csv');
    await write(['a', 'b'], [[1, undefined], [null, null], Float64Array.of(3, 4)]);
    expect((await readImage(at('slip.csv'))).data.toArray()).toEqual([
      [1, NaN],
      [NaN, NaN],
      [3, 4],
    ]);
  });

  it('takes floats with a last axis of 3 for colours', async () => {
    const { data, axes } = await readImage(await encodeImage('png', ramp('f32', [5, 6, 3])));
    expect([data.shape, axes]).toEqual([[5, 6, 3], 'YXS']);
  });
});
