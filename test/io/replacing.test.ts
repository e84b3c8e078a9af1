// The rule for every write: nothing that was not named is lost, whoever else writes and whatever fails.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { segmentBlocks, writeBlocks } from '../../src/blocks/index.js';
import { wrap } from '../../src/index.js';
import { listImages, loadModel, readImage, saveModel, writeImage } from '../../src/io/index.js';
import { generateNuclei, SegmentationModel } from '../../src/segmentation/index.js';
import { startProgram, until } from '../blocks/support.js';
import { ndfuse, succeed } from '../cli/support.js';
import { askPython, describeWithPython, python } from '../support/python.js';
import { fixture, here, ramp, scratch } from './support.js';

const root = scratch();
const [small, other] = [ramp('u8', [4, 4]), ramp('f32', [2, 3, 4])];
const writers = { writeImage, writeBlocks: (path, data) => writeBlocks(path, data, { threads: 1 }) };

/** Gives paths in a new folder. */
function place() {
  const folder = fs.mkdtempSync(root('case-'));
  return (...parts) => join(folder, ...parts);
}

const valuesAt = async (path, key) => (await readImage(path, { key })).data.toArray();
const below = (folder) => fs.readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const contents = (folder) =>
  Object.fromEntries(below(folder).map((path) => [path, fs.statSync(path).isFile() && fs.readFileSync(path, 'hex')]));

/** Calls `before` with the arguments of each call of a function of node:fs. */
function intercept(holder, name, before) {
  const original = holder[name];
  vi.spyOn(holder, name).mockImplementation(function (...args) {
    before.apply(this, args);
    return original.apply(this, args);
  });
  syncBuiltinESMExports();
}

function restore() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}

afterEach(restore);

const fullDisk = () =>
  Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });

async function group(path, members) {
  fs.mkdirSync(path);
  fs.writeFileSync(join(path, 'zarr.json'), JSON.stringify({ zarr_format: 3, node_type: 'group' }));
  for (const name of members) await writeImage(join(path, name), small, { format: 'zarr' });
}

describe('what a write did not name', () => {
  it('stays in an npz file, also what is no array of numbers', async () => {
    const path = place()('m.npz');
    fs.copyFileSync(fixture('mixed.npz'), path);
    const [x, y] = [await valuesAt(path, 'x'), await valuesAt(path, 'y')];
    await succeed('eval', 'x', `x=${path}#y`, '-o', `${path}#copy`);
    await writeImage(path, other, { key: 'y', compress: true });
    const now = await Promise.all(['x', 'copy', 'y'].map((key) => valuesAt(path, key)));
    expect(now).toEqual([x, y, other.toArray()]);
    await expect(valuesAt(path, 'names')).rejects.toThrow(/is text/);
  });

  it('stays beside a model', async () => {
    const path = place()('data.h5');
    await writeImage(path, small, { key: 'raw' });
    for (const samples of [9, 5]) await saveModel(path, new SegmentationModel(samples, 0.5));
    expect([await valuesAt(path, 'raw'), (await loadModel(path)).sampler.numSamples]).toEqual([small.toArray(), 5]);
  });

  it.each(Object.keys(writers))('stops %s from replacing a Zarr group', async (name) => {
    const at = place();
    await group(at('two.zarr'), ['raw', 'mask']);
    await group(at('numbered.zarr'), ['0']);
    for (const store of ['labelled.zarr', 'noted.zarr']) await writeImage(at(store), small);
    await group(at('labelled.zarr/labels'), ['cells']);
    fs.writeFileSync(at('noted.zarr/0/notes.txt'), 'mine');
    const before = contents(at());
    for (const store of fs.readdirSync(at()))
      await expect(writers[name](at(store), other)).rejects.toThrow(/would be lost/);
    expect(contents(at())).toEqual(before);
  });

  it.each(Object.keys(writers))('stays in a store that %s replaces, which keeps its permissions', async (name) => {
    const path = place()('x.zarr');
    await writeImage(path, ramp('u8', [9]), { chunks: [2] });
    fs.writeFileSync(join(path, 'README'), 'mine', { mode: 0o600 });
    for (const each of [path, ...below(path)]) fs.chmodSync(each, fs.statSync(each).isFile() ? 0o660 : 0o700);
    await writers[name](path, other);
    expect([fs.readdirSync(path).sort(), await valuesAt(path)]).toEqual([
      ['0', 'README', 'zarr.json'],
      other.toArray(),
    ]);
    expect(new Set([path, ...below(path)].map((each) => fs.statSync(each).mode & 0o777))).toEqual(
      new Set([0o660, 0o700]),
    );
  });

  it('includes the rest of an input', async () => {
    const at = place();
    await group(at('g.zarr'), ['raw', 'mask']);
    for (const name of ['a.tif', 'a.h5', 'a.zarr']) await writeImage(at(name), other);
    fs.writeFileSync(at('a.csv'), 'a,b\n1,2\n');
    fs.symlinkSync(at('a.tif'), at('link.tif'));
    const before = contents(at());
    for (const args of [
      ['eval', 'x*2', `x=${at('g.zarr/raw')}`, '-o', at('g.zarr')],
      ['eval', 'x*2', `x=${at('g.zarr')}#mask`, '-o', at('g.zarr')],
      ['eval', 'x*2', `x=${at('a.tif')}`, '-o', at('a.tif'), '--plane', '0', '--threads', '1'],
      ['convert', at('link.tif'), at('a.tif'), '--plane', '0'],
      ['convert', at('a.h5'), at('a.h5'), '--region', '1:'],
      ['convert', at('a.zarr/0'), at('a.zarr'), '--region', '1:'],
      ['convert', at('a.csv'), at('a.csv'), '--columns', 'a'],
    ]) {
      expect(await ndfuse(...args), String(args)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('would be lost'),
      });
    }
    expect(contents(at())).toEqual(before);
    for (const name of ['a.tif', 'a.h5', 'a.zarr']) {
      await succeed('eval', '-x', `x=${at(name)}`, '-o', at(name));
      expect(await valuesAt(at(name))).toEqual(other.neg().toArray());
    }
  });
});

describe('the old version', () => {
  it('gives a file its mode, whatever the umask', async () => {
    const path = place()('x.npy');
    fs.writeFileSync(path, '');
    fs.chmodSync(path, 0o666);
    await writeImage(path, small);
    expect(fs.statSync(path).mode & 0o777).toBe(0o666);
  });

  it.each([
    ['writeImage', 'x.zarr'],
    ['writeImage', 'x.h5'],
    ['writeBlocks', 'x.zarr'],
  ])('goes only when %s has synced all of %s', async (writer, name) => {
    const at = place();
    await writeImage(at(name), small);
    const [synced, handle] = [new Set(), await fs.promises.open(root())];
    await handle.close();
    let moved = false;
    intercept(Object.getPrototypeOf(handle), 'sync', function () {
      if (!moved) synced.add(fs.fstatSync(this.fd).ino);
    });
    intercept(
      fs,
      'renameSync',
      (...paths) => (moved ||= paths.some((path) => [at(name), at(name, 'zarr.json')].includes(path))),
    );
    await writers[writer](at(name), other);
    const parts = name === 'x.h5' ? [at(name)] : below(at(name));
    expect([moved, parts.filter((path) => !synced.has(fs.statSync(path).ino))]).toEqual([true, []]);
  });

  const stacks = [5, 6].map((seed) => generateNuclei({ shape: [12, 32, 32], diameter: 8, seed }).image);
  const segmenters = {
    async 'in memory'(at, stack) {
      const { code, stderr } = await ndfuse(
        'segment',
        at(`${stack}.zarr`),
        '-d',
        '8',
        '-o',
        at('out'),
        ...(stack ? ['--no-pictures'] : []),
      );
      if (code !== 0) throw new Error(stderr);
    },
    'in blocks': (at, stack) => segmentBlocks(at('out'), stacks[stack], { diameter: 8, threads: 1, pictures: !stack }),
  };

  it.each(Object.keys(segmenters))('of a segmentation %s stays whole, whichever move fails', async (name) => {
    const at = place();
    for (const [i, stack] of stacks.entries()) await writeImage(at(`${i}.zarr`), stack);
    await segmenters[name](at, 0);
    const results = () => Object.entries(contents(at('out'))).filter(([path]) => !path.includes('unfinished'));
    const before = results();
    const isResult = (path) => before.some(([result]) => result === path);
    for (let failing = 1; ; failing++) {
      let count = 0;
      intercept(fs, 'renameSync', (...paths) => {
        if (paths.some(isResult) && ++count === failing) throw fullDisk();
      });
      const error = await segmenters[name](at, 1).then(() => undefined, String);
      restore();
      if (count < failing) break;
      expect([error, results()]).toEqual([expect.stringContaining('no space'), before]);
    }
    expect(fs.readdirSync(at('out')).sort()).toEqual([expect.stringMatching(/^labels/), 'objects.csv', 'run.json']);
  });
});

describe('other writers', () => {
  it.each(['t.h5', 't.npz'])('in other processes all add to %s', async (name) => {
    const at = place();
    await writeImage(at('in.npy'), ramp('f32', [64, 128, 128]));
    const keys = ['a', 'b', 'c'];
    const ends = await Promise.all(
      keys.map((key) => startProgram(['convert', at('in.npy'), `${at(name)}#${key}`, '--compress']).ended),
    );
    expect(ends.map(({ stderr }) => stderr)).toEqual(['', '', '']);
    expect((await listImages(at(name))).map(({ key }) => key).sort()).toEqual(keys);
    expect(fs.readdirSync(at()).sort()).toEqual(['in.npy', name]);
  });

  it.each(['x.h5', 'x.npy', 'x.zarr/zarr.json'])('that take no turns are noticed at %s', async (changed) => {
    const at = place();
    const path = at(changed.split('/')[0]);
    await writeImage(path, small);
    const onProgress = () => fs.appendFileSync(at(changed), ' ');
    await expect(writeImage(path, other, { onProgress })).rejects.toThrow(/another process has written/);
    expect(await valuesAt(path)).toEqual(small.toArray());
  });

  it.each([['x.tif', 1], ...[1, 2, 3, 4, 5].map((rename) => ['x.zarr', rename])])(
    'that are killed leave nothing of %s behind the next write (at rename %i)',
    async (name, rename) => {
      const at = place();
      await writeImage(at(name), small);
      const code = `import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      const { renameSync } = fs;
      let count = 0;
      fs.renameSync = (...paths) => (++count === ${rename} ? process.kill(process.pid, 'SIGKILL') : renameSync(...paths));
      syncBuiltinESMExports();
      const [{ ones }, { writeImage }] = await Promise.all([import('ndfuse'), import('ndfuse/io')]);
      await writeImage(process.argv[1], ones([4, 4]));`;
      const child = spawn(process.execPath, ['--input-type=module', '-e', code, at(name)], { cwd: here() });
      expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
      // Even a write that fails puts one of the two versions back.
      await expect(writeImage(at(name), other, { onProgress: () => fs.statSync(at('none')) })).rejects.toThrow();
      expect(await valuesAt(at(name))).toEqual(rename > 3 ? Array(4).fill([1, 1, 1, 1]) : small.toArray());
      expect(fs.readdirSync(at())).toEqual([name]);
    },
  );

  it('of release 0.1 leave nothing either', async () => {
    const at = place();
    for (const name of ['x.npy', 'y.npy']) fs.writeFileSync(at(`.${name}.0123abcd.partial`), '');
    await writeImage(at('x.npy'), small);
    expect(fs.readdirSync(at()).sort()).toEqual(['.y.npy.0123abcd.partial', 'x.npy']);
  });
});

describe('a replaced HDF5 dataset', () => {
  const hundreds = wrap(
    Uint16Array.from({ length: 16 }, (_, i) => 100 * i),
    [4, 4],
  );

  it('leaves no filter behind', async () => {
    const path = place()('x.h5');
    fs.copyFileSync(fixture('odd/h5-scaleoffset-target.h5'), path);
    await writeImage(path, hundreds, { key: 'labels' });
    expect(await valuesAt(path, 'labels')).toEqual(hundreds.toArray());
  });

  it('gives its room to one like it', async () => {
    const path = place()('x.h5');
    for (const key of ['a', 'b', 'a']) await writeImage(path, ramp('f64', [99, 99]), { key });
    expect(fs.statSync(path).size).toBeLessThan(2.5 * 8 * 99 * 99);
  });

  describeWithPython('as h5py sees it', ['h5py'], () => {
    it.each(['earliest', 'latest'])('shapes nothing, in the %s layout', async (libver) => {
      const path = place()('x.h5');
      const make = `import h5py, numpy as np
with h5py.File(input[0], 'w', libver=input[1], userblock_size=512) as f:
    x = np.ones((4, 4), 'u2')
    f['scale'], f['one'], f['text'], f['scalar'] = np.arange(4), x, 'words', 3
    f['two'] = f['one']
    for name, options in dict(lossy=dict(scaleoffset=2), lzf=dict(compression='lzf'), plain={}, big=dict(dtype='>f8')).items():
        d = f.create_dataset(name, data=x, **options)
        d.attrs.update(axes='tc', element_size_um=[3, 3], **{f'a{i}': i for i in range(20)})
        d.dims[0].attach_scale(f['scale'])
output = 0`;
      askPython(make, [path, libver]);
      const written = {
        lossy: hundreds,
        lzf: ramp('i32', []),
        plain: hundreds,
        big: other,
        text: small,
        scalar: ramp('f32', [1, 2, 1, 2, 3]),
      };
      for (const [key, data] of Object.entries(written)) await writeImage(path, data, { key, compress: key === 'big' });
      await expect(writeImage(path, hundreds, { key: 'one' })).rejects.toThrow(/another name too/);
      const look = `import h5py
with h5py.File(input, 'r+') as f:
    output = {k: [np.asarray(d[()]).tolist(), d.compression, list(d.attrs)] for k, d in f.items()}
    del f['big']`;
      const found = askPython(`import numpy as np\n${look}`, path);
      for (const [key, data] of Object.entries(written)) {
        expect(found[key], key).toEqual([data.toArray(), key === 'big' ? 'gzip' : null, []]);
      }
      expect([found.two[0][0], found.scale]).toEqual([
        [1, 1, 1, 1],
        [[0, 1, 2, 3], null, ['CLASS']],
      ]);
    });

    it.runIf(fs.existsSync('/proc/locks'))('is not taken from under a program that has the file open', async () => {
      const path = place()('x.h5');
      const child = spawn(python, [
        '-c',
        'import h5py, sys; f = h5py.File(sys.argv[1], "w"); f.flush(); print(flush=True); input()',
        path,
      ]);
      await once(child.stdout, 'data');
      await expect(writeImage(path, small).finally(() => child.stdin.end('\n'))).rejects.toThrow(/open for writing/);
      await until(() => child.exitCode !== null);
    });
  });
});
