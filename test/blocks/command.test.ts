// `ndfuse eval` in blocks. The judge is the same command in memory.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import * as nd from '../../src/index.js';
import { evalBlocks, explainBlocks, openStored, writeBlocks } from '../../src/blocks/index.js';
import { run } from '../../src/cli/program.js';
import { gaussian } from '../../src/filters/index.js';
import { openImage, readImage, UnsupportedError, writeImage } from '../../src/io/index.js';
import { scratch } from '../io/support.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectSame, noise } from './support.js';

const at = scratch();

/** `@name` is a file in the scratch folder. */
async function ndfuse(formula, words) {
  const text = { stdout: '', stderr: '' };
  const spies = Object.keys(text).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((part) => Boolean((text[name] += part))),
  );
  try {
    const args = words.split(' ').map((word) => word.replace('@', `${at()}/`));
    return { code: await run(['eval', formula, ...args]), ...text };
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
}

async function expectAsInMemory(formula, words, cutting = '--block 7', extension = 'zarr') {
  const images = [];
  for (const [name, flags] of Object.entries({ memory: '', blocks: ` ${cutting} --threads 1` })) {
    const { code, stderr } = await ndfuse(formula, `${words} -o @${name}.${extension}${flags}`);
    expect(code, stderr).toBe(0);
    images.push(await readImage(at(`${name}.${extension}`)));
  }
  const [memory, blocks] = images;
  expectSame(blocks.data, memory.data);
  expect([blocks.axes, blocks.spacing]).toEqual([memory.axes, memory.spacing]);
  return blocks;
}

const spacing = [2, 0.5, 0.25];
const movie = { data: noise([2, 2, 6, 12, 13], 'u16'), axes: 'TCZYX', spacing: [1, 1, ...spacing] };
const stack = { data: noise([6, 12, 13]), axes: 'ZYX', spacing };

beforeAll(async () => {
  for (const name of ['movie.zarr', 'movie.tif', 'movie.npy']) await writeImage(at(name), movie);
  for (const name of ['stack.zarr', 'stack.npz']) await writeImage(at(name), stack);
  await writeImage(at('both.h5'), movie, { key: 'movie', compress: true });
  await writeImage(at('both.h5'), stack, { key: 'stack' });
  await writeImage(at('flat.npy'), noise([12, 13], 'f64'));
  await writeImage(at('kernel.npy'), noise([1, 3, 2]));
});

describe('eval in blocks', () => {
  it.each([
    'movie.zarr',
    'movie.tif',
    'both.h5 --key movie',
    'both.h5#movie --plane 2',
    'movie.npy --axes TCZYX --spacing 2,0.5,0.25',
  ])('takes a channel at one time from %s, with its voxel size', async (input) => {
    const result = await expectAsInMemory('gaussian(x, 0.5, spacing=spacing)', `x=@${input} --channel 1 --time 1`);
    expect(result.spacing).toEqual(spacing.slice(-result.data.rank));
  });

  it.each([
    ['where(a > t, b - flat, a)', 'a=@stack.zarr b=@both.h5#movie flat=@flat.npy t=3 --time 0'],
    ['x + y', 'x=@stack.zarr y=@stack.npz --region 1:5,:,3:'],
    ['convolve(x, k)', 'x=@stack.zarr k=@kernel.npy'],
    ['max(x, 0)', 'x=@stack.zarr'],
    ['x / mean(x)', 'x=@movie.zarr'],
    ['(x - min(x)) / (max(x) - min(x))', 'x=@stack.zarr --spacing 3,2,1'],
  ])('gives %s', (formula, words) => expectAsInMemory(formula, words));

  it('writes a small result in another format, and prints one', async () => {
    await expectAsInMemory('max(x, 0)', 'x=@stack.zarr', '--block 4,5,6', 'tif');
    for (const formula of ['sum(x > 3)', 'max(x, 1)'])
      expect(await ndfuse(formula, 'x=@stack.zarr --block 5')).toEqual(await ndfuse(formula, 'x=@stack.zarr'));
  });

  it('keeps to the block and the chunks that it is given', async () => {
    const { stdout } = await ndfuse('-x', 'x=@stack.zarr -o @cut.zarr --block 4,6,10 --chunks 2,3,5 --explain');
    expect(stdout).toContain('in 8 blocks of [4, 6, 10]');
    const file = await openImage(at('cut.zarr'));
    file.close();
    expect(file.chunks).toEqual([2, 3, 5]);
  });

  it.each([
    ['x', 'x=@stack.zarr --block 4,4', '--block needs 3 numbers'],
    ['x', 'x=@stack.zarr --block 4 --chunks 3,3,3', 'not made of whole chunks'],
    ['x', 'x=@stack.zarr --tolerance 2', '--tolerance takes'],
    ['x', 'x=@stack.zarr --root @', '--root takes a folder, and goes with --queue'],
    ['x', 'x=@none.zarr --block 4', 'no such file'],
    ['gaussian(x, 1)', 'x=@movie.zarr --block 4', 'needs --time and --channel'],
  ])('refuses %s with %s', async (formula, words, reason) => {
    const { code, stderr } = await ndfuse(formula, `${words} -o @never.zarr`);
    expect([code, stderr, existsSync(at('never.zarr'))]).toEqual([1, expect.stringContaining(reason), false]);
  });
});

describe('a terabyte, all of it fill values', () => {
  beforeAll(() => {
    mkdirSync(at('huge.zarr'));
    const layout = { shape: [4096, 8192, 8192], chunks: [64, 64, 64], dtype: '<f4', fill_value: 3, order: 'C' };
    writeFileSync(at('huge.zarr/.zarray'), JSON.stringify({ zarr_format: 2, compressor: null, ...layout }));
  });

  it('is planned inside the budget, and a part of it is computed', async () => {
    const { data } = await openStored(at('huge.zarr'));
    const { passes, threads } = explainBlocks(gaussian(data, 2).div(data.mean({})), { memory: 2 ** 29, threads: 2 });
    expect([passes.length, threads]).toEqual([2, 2]);
    for (const { memoryBytes } of passes) expect(threads * memoryBytes).toBeLessThan(2 ** 29);
    const corner = await evalBlocks(gaussian(data, 2).slice(-1, -1, '-2:'));
    expect(corner.sub(3).abs().max()).toBeLessThan(1e-5);
    expect((await ndfuse('x / mean(x)', 'x=@huge.zarr --memory 512M --explain')).stdout).toContain('pass 2');
  });

  it.each([
    ['x', '-o @never.tif --memory 512M', 'write it in blocks, with -o NAME.zarr'],
    ['x', '-o @never.zarr --block 8', 'blocks are beyond the limit'],
    ['x', '-o @never.zarr --block 2048', 'with its halo'],
    ['gaussian(x, 200)', '-o @never.zarr --memory 512M', 'raise --memory'],
  ])('refuses %s with %s', async (formula, words, reason) => {
    expect(await ndfuse(formula, `x=@huge.zarr ${words}`)).toMatchObject({ stderr: expect.stringContaining(reason) });
  });
});

describe('what cannot run in blocks', () => {
  it('is refused with a typed error, before anything is written', async () => {
    const { data: x } = await openStored(at('stack.zarr'));
    const writing = (image, options) => () => writeBlocks(at('never.zarr'), image, options);
    for (const [attempt, kind, reason] of [
      [() => x.add(1).eval(), nd.ArgumentError, 'evalBlocks or writeBlocks'],
      [() => x.mean(), nd.ArgumentError, 'mean({})'],
      [() => x.get(0, 0, 0), nd.ArgumentError, 'stored array'],
      [() => nd.zeros([6, 12, 13], 'f32').assign(x), nd.ArgumentError, 'stored array'],
      [() => x.evalAsync(), nd.ArgumentError, 'stored array'],
      [writing(x.map(Math.cbrt, 'f32')), nd.ArgumentError, 'callback'],
      [writing(x.filter((v) => v.gt(0))), nd.ArgumentError, 'selection'],
      [writing(x.mul(nd.vec(1, 2))), nd.DTypeError, 'components'],
      [writing(x, { memroy: 1 }), nd.ArgumentError, 'memroy'],
      [writing(x, { memory: '512M' }), nd.ArgumentError, 'bytes'],
      [() => openStored(at('stack.npz')), UnsupportedError, 'cannot be read in blocks'],
      [() => openStored(at('stack.zarr'), { dtype: 'u8' }), nd.DTypeError, 'expected u8'],
      [() => openStored(at('stack.zarr'), { rank: 2 }), nd.ShapeError, 'expected rank 2'],
    ]) {
      const error = await (async () => attempt())().then(() => expect.unreachable(reason), Object);
      expect(error).toBeInstanceOf(kind);
      expect(error.message).toContain(reason);
    }
    expect(existsSync(at('never.zarr'))).toBe(false);
  });
});

describeWithPython('files from Python', ['zarr', 'h5py', 'tifffile', 'scipy'], () => {
  it('go through blocks and come back as SciPy filters them', async () => {
    const start = 'import numpy as np, zarr, h5py, tifffile, os\nos.chdir(input)\n';
    const values = 'x = np.random.default_rng(1).integers(0, 4000, (9, 40, 50)).astype("u2")\n';
    const make = `
zarr.create_array('sharded.zarr', data=x, chunks=(2, 8, 8), shards=(4, 16, 32))
zarr.create_array('old.zarr', data=x, chunks=(5, 7, 30), zarr_format=2, order='F')
tifffile.imwrite('tiled.tif', x, tile=(16, 16), compression='zlib', photometric='minisblack')
h5py.File('packed.h5', 'w').create_dataset('x', data=x.astype('>u2'), chunks=(4, 9, 11), compression='gzip').file.close()
np.save('fortran.npy', np.asfortranarray(x))
output = ['sharded.zarr', 'old.zarr', 'tiled.tif', 'packed.h5', 'fortran.npy']`;
    const names = askPython(start + values + make, at());
    for (const name of names) {
      const words = `x=@${name} -o @${name}.out.zarr --block 6,17,32 --threads 1`;
      expect(await ndfuse("localSum(x, 3, boundary='cyclic')", words)).toMatchObject({ code: 0 });
    }
    const compare = `
from scipy.ndimage import correlate
expected = correlate(x.astype('f8'), np.ones((3, 3, 3)), mode='wrap')
output = [bool(np.array_equal(zarr.open(name + '.out.zarr', mode='r')['0'][:], expected)) for name in ${JSON.stringify(names)}]`;
    expect(askPython(start + values + compare, at())).toEqual(names.map(() => true));
  });
});
