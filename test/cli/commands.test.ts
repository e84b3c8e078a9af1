import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { wrap } from '../../src/index.js';
import { gaussian } from '../../src/filters/index.js';
import { listImages, readImage, writeImage } from '../../src/io/index.js';
import { bytesOf, fixture, here, ramp, scratch } from '../io/support.js';
import { askPython, describeWithPython } from '../support/python.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';
import { ndfuse, succeed } from './support.js';

const at = scratch();
const hyperstack = fixture('imagej.tif');

beforeAll(() => writeImage(at('small.npy'), wrap(Float32Array.of(1, 2, 3, 4, 5, 0.1), [2, 3])));

describe('info', () => {
  it('shows each array, and goes on after a bad file', async () => {
    const { code, stdout, stderr } = await ndfuse('info', at('none.tif'), hyperstack, fixture('mixed.npz'));
    expect([code, stderr]).toEqual([1, `ndfuse: error: ${at('none.tif')}: no such file or directory\n`]);
    expect(stdout).toMatch(/u16\n.*\[3, 2, 5, 7\]\n.*ZCYX\n.*3 x 0.5 x 0.25 um[^]*key +x\n[^]*key +y\n/);
  });

  it('prints JSON', async () => {
    const info = JSON.parse(await succeed('info', '--json', `${fixture('links.h5')}#a/x`));
    expect(info).toMatchObject({ format: 'hdf5', key: 'a/x', shape: [6, 5, 7], axes: null, spacing: [3, 0.5, 0.25] });
  });

  it("keeps a file's text from steering the terminal", async () => {
    writeFileSync(at('escape.csv'), `${'title\n'.repeat(100)}\na\x1b[2J,b\n1,2\n`);
    expect(await succeed('info', at('escape.csv'))).toContain('a\ufffd[2J, b');
  });
});

describe('convert', () => {
  it('carries values, axes and voxel size through every format', async () => {
    const chain = ['a.ome.tif', 'b.h5#t0/raw', 'c.zarr', 'd.npz', 'e.tif'].map((name) => at(name));
    await succeed('convert', hyperstack, '-o', chain[0], '--channel', '1');
    for (let i = 1; i < chain.length; i++) await succeed('convert', chain[i - 1], chain[i]);
    const [first, last] = [await readImage(hyperstack, { channel: 1 }), await readImage(chain.at(-1))];
    expect([last.axes, last.spacing, bytesOf(last.data)]).toEqual(['ZYX', [3, 0.5, 0.25], bytesOf(first.data)]);
    expect(await listImages(at('b.h5'))).toMatchObject([{ key: 't0/raw' }]);
  });

  it('takes a region, axes and a voxel size', async () => {
    const flags = ['--axes', 'ZYX', '--region', '1:,:,:4', '--spacing', '2,1,0.5', '--chunks', '1,2,3'];
    await succeed('convert', fixture('fortran.npy'), at('part.zarr'), ...flags);
    expect(await listImages(at('part.zarr'))).toMatchObject([
      { shape: [5, 5, 4], spacing: [2, 1, 0.5], chunks: [1, 2, 3] },
    ]);
  });

  it('keeps the header of a table', async () => {
    writeFileSync(at('in.csv'), 'name;a;b\nx;1,5;2\n');
    await succeed('convert', at('in.csv'), at('out.tsv'), '--columns', 'a,2');
    expect(readFileSync(at('out.tsv'), 'utf8')).toBe('a\tb\n1.5\t2\n');
  });

  it('projects a volume for a PNG, and says so', async () => {
    const { stderr } = await ndfuse('convert', hyperstack, at('view.png'), '--channel', '0');
    expect(stderr).toMatch(/maximum along Z/);
    expect(await listImages(at('view.png'))).toMatchObject([{ dtype: 'u8', shape: [5, 7], spacing: [0.5, 0.25] }]);
  });
});

describe('eval', () => {
  const x = () => `x=${at('small.npy')}`;

  it('prints small results, and takes numbers', async () => {
    expect(await succeed('eval', 'max(x) * k', x(), 'k=-1.5e1')).toBe('-75\n');
    expect(await succeed('eval', '-x', x())).toMatch(/f32 \[2, 3\]\n.*-1, +-2, +-3\],\n.*-4, +-5, -0.1\]\]\n$/);
    expect(await succeed('eval', '1 + 2')).toBe('3\n');
    expect(await succeed('eval', 'x + k', `x=${hyperstack}`, 'k=1n')).toMatch(/u16 \[3, 2, 5, 7\]/);
  });

  it('calls filters, and passes on axes and voxel size', async () => {
    const { data, spacing } = await readImage(hyperstack, { channel: 1 });
    for (const [text, expected] of [
      ['gaussian(x, 1)', gaussian(data, 1)],
      ["gaussian(x, 1, spacing=spacing, boundary='repeat')", gaussian(data, 1, { spacing, boundary: 'repeat' })],
    ]) {
      await succeed('eval', text, `x=${hyperstack}`, '--channel', '1', '-o', at('smooth.tif'));
      const result = await readImage(at('smooth.tif'));
      expect([result.axes, result.spacing, bytesOf(result.data)]).toEqual(['ZYX', spacing, bytesOf(expected.eval())]);
    }
  });

  it('keeps the axes that a reduction leaves', async () => {
    await succeed('eval', 'max(x, 0)', `x=${hyperstack}`, '-o', at('flat.tif'));
    expect(await listImages(at('flat.tif'))).toMatchObject([{ axes: 'CYX', spacing: [1, 0.5, 0.25] }]);
  });

  it('filters several channels when each axis has its parameter', () =>
    succeed('eval', 'gaussian(x, [1, 0, 1, 1])', `x=${hyperstack}`));

  it('applies --key and --channel to the inputs that they fit', async () => {
    await writeImage(at('plane.npy'), ramp('u8', [5, 7]));
    const args = [`a=${fixture('mixed.npz')}`, `b=${hyperstack}`, `c=${at('plane.npy')}`];
    expect(await succeed('eval', 'max(a - b + 0 * c)', ...args, '--key', 'y', '--channel', '0')).toMatch(/^\d+\n$/);
  });

  it('explains without running', async () => {
    expect(await succeed('eval', 'gaussian(x, 1) - x', x(), '--explain')).toMatch(/1 sweep/);
  });
});

describe('a failure', () => {
  it.each([
    [['eval', 'x +* 2', `x=${hyperstack}`], 1, /column 4/],
    [['eval', 'y', `x=${hyperstack}`], 1, /unknown name 'y'/],
    [['eval', 'constructor(1)'], 1, /constructor/],
    [['eval', 'x', hyperstack], 1, /NAME=FILE/],
    [['eval', 'x', 'x=1', 'x=2'], 1, /twice/],
    [['eval', 'x', 'x=1', '--chanel', '1'], 1, /'--chanel' is not an option/],
    [['eval', 'gaussian(x, 1)', `x=${hyperstack}`], 1, /--channel/],
    [['eval', 'laplacian(x)', `x=${fixture('stack.ome.tif')}`, '--spacing', '1'], 1, /--time/],
    [['eval', 'x', `x=${fixture('mixed.npz')}`], 1, /'x', 'y'.*--key/],
    [['eval', 'x', `x=${fixture('fortran.npy')}`, '--key', 'raw'], 1, /no array 'raw'/],
    [['eval', 'x', `x=${hyperstack}`, '--spacing', '1,2'], 1, /--spacing has 2 numbers for 3/],
    [['eval', 'x', `x=${hyperstack}`, '--max-bytes', '10'], 1, /--max-bytes/],
    [['convert', fixture('objects.npy')], 1, /objects\.npy.*objects/],
    [['convert', hyperstack, '--channel', 'red'], 2, /--channel/],
    [['convert', hyperstack, '--spacing', '0,1,1'], 2, /--spacing/],
    [['evil'], 2, /unknown command/],
  ])('of %j is one line, and leaves nothing', async (args, expectedCode, message) => {
    mkdirSync(at('empty'), { recursive: true });
    const { code, stdout, stderr } = await ndfuse(...args, '-o', at('empty', 'out.tif'));
    expect([code, stdout, readdirSync(at('empty'))]).toEqual([expectedCode, '', []]);
    expect(stderr).toMatch(/^ndfuse: error: .*\n$/);
    expect(stderr).toMatch(message);
  });

  it('of the output comes before any input is read', async () => {
    expect((await ndfuse('eval', 'x', 'x=none.tif', '-o', at('out.jpg'))).stderr).toMatch(/must end in/);
    expect((await ndfuse('convert', 'none.tif', at('no', 'out.npy'))).stderr).toMatch(/folder does not exist/);
  });
});

describe('the program', () => {
  const built = here('../../dist/cli/main.js');
  it.skipIf(!existsSync(built))('runs under plain Node, once built', () => {
    const outcome = (...args) => spawnSync(process.execPath, [built, ...args], { encoding: 'utf8' });
    expect(outcome('eval', 'max(x)', `x=${fixture('links.h5')}#a/x`)).toMatchObject({ status: 0, stderr: '' });
    expect(outcome('info', at('none.h5')).status).toBe(1);
  });
});

describeWithSharedData('on a real volume', () =>
  describeWithPython('against SciPy', ['scipy', 'tifffile'], () => {
    it('eval gives the difference of Gaussians', async () => {
      const input = sharedData('volumes/embryo-nuclei.tif');
      await succeed('eval', 'gaussian(x, 1) - gaussian(x, 2)', `x=${input}`, '-o', at('blobs.npy'));
      const code = `import numpy, tifffile
from scipy.ndimage import gaussian_filter
x, ours = tifffile.imread(input[0]).astype(float), numpy.load(input[1])
truth = gaussian_filter(x, 1, mode='mirror') - gaussian_filter(x, 2, mode='mirror')
output = [ours.dtype.name, abs(ours - truth).max() / x.max()]`;
      const [dtype, error] = askPython(code, [input, at('blobs.npy')]);
      expect(dtype).toBe('float32');
      expect(error).toBeLessThan(1e-6);
    });
  }),
);
