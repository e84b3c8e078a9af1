import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { range } from '../../src/core/view.js';
import { codeBudget } from '../../src/engine/devices/x64/code-cache.js';
import { nativeDevice } from '../../src/engine/settings.js';
import {
  arange,
  ArgumentError,
  array,
  configure,
  fromStrided,
  gather,
  kernel,
  mapTiles,
  ones,
  stencil,
  take,
  wrap,
  zeros,
} from '../../src/index.js';
import { useBudgets, useDevice } from '../support/devices.js';
import { describeOnX64, inChild, program } from '../support/native.js';
import { devices, onDevice } from '../support/random-arrays.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

describeOnX64('beside an inaccessible page', () => {
  let folder;
  beforeAll(async () => {
    // Inside the repository, where the bundle finds koffi.
    mkdirSync(inRepository('.cache'), { recursive: true });
    folder = mkdtempSync(inRepository('.cache/fenced-'));
    const onSource = ({ path }) => ({
      path: inRepository(`src/engine/${path === '#runtime' ? 'runtime' : 'threads'}/node.ts`),
    });
    await build({
      entryPoints: [inRepository('test/support/fenced-runs.ts')],
      outfile: join(folder, 'runs.mjs'),
      bundle: true,
      platform: 'node',
      format: 'esm',
      packages: 'external',
      ignoreAnnotations: true,
      plugins: [{ name: 'source', setup: (bundler) => bundler.onResolve({ filter: /^#/ }, onSource) }],
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.concurrent.each(['start', 'end'])('no kernel reaches beyond the %s of an array', async (side) => {
    const { seen, isFenced } = await inChild([join(folder, 'runs.mjs'), side]);
    const steps = ['unit', 'none', 'back', 'double', 'any', 'crossed'];
    expect(isFenced).toBe(true);
    expect(seen).toEqual(
      expect.arrayContaining([
        ...steps,
        'map',
        'down',
        'across',
        'product',
        'aligned',
        'streamed',
        'gather',
        'compact',
      ]),
    );
  });
});

describe.each(devices)('on %s', (device) => {
  useDevice(device);

  // Pages that are never touched take no memory.
  const huge = new Float64Array(2 ** 29 + 2 ** 21);
  const [rows, length] = [3, 300];
  const values = arange(rows * length)
    .mul(7)
    .mod(11)
    .reshape([rows, length])
    .cast('f64')
    .eval();

  test.each([
    ['rows 2 GiB apart', [2 ** 28 + 2 ** 10, 1], 5],
    ['the same, backwards', [-(2 ** 28 + 2 ** 10), -1], huge.length - 1],
    ['columns that span 4 GiB', [1, 1_800_001], 0],
    ['rows that start beyond 4 GiB', [length, 1], 2 ** 29 + 3],
  ])('an array with %s is read and written', (_, stride, offset) => {
    const far = fromStrided({ data: huge, shape: [rows, length], stride, offset }).assign(values);
    expect(huge[offset + 2 * stride[0] + 299 * stride[1]]).toBe(values.get(2, 299));
    for (const work of [
      (x) => x.mul(2).add(x.flip(0)),
      (x) => x.transpose().add(1),
      (x) => x.sum(0),
      (x) => x.max(1),
      (x) => x.cumsum(0),
      (x) => stencil(x, (at) => at(1, 0).sub(at(-1, 1))),
      (x) => take(x, array([2, 0, -1], 'i32'), 0),
      (x) => take(x, array([299, 0, -2], 'i32'), 1),
      (x) => x.filter(x.gt(5)),
    ])
      expect(work(far).toArray(), String(work)).toEqual(onDevice('interpreter', () => work(values).toArray()));
  });

  test('an index reaches beyond 4 GiB', () => {
    huge[huge.length - 2] = 42;
    expect(gather(wrap(huge), [array([huge.length - 2, -2], 'i32')]).toArray()).toEqual([42, 42]);
  });

  const size = 2 ** 15;
  const spoilers = {
    transferred: () => {
      const buffer = new ArrayBuffer(8 * size);
      return [new Float64Array(buffer), () => buffer.byteLength && structuredClone(buffer, { transfer: [buffer] })];
    },
    'shrunk, under an array that follows its length': () => {
      const buffer = new ArrayBuffer(8 * size, { maxByteLength: 8 * size });
      return [new Float64Array(buffer), () => buffer.resize(4096)];
    },
    'shrunk, under an array of fixed length': () => {
      const buffer = new ArrayBuffer(8 * size, { maxByteLength: 8 * size });
      return [new Float64Array(buffer, 0, size), () => buffer.resize(8 * size - 8)];
    },
    'detached by a WebAssembly memory that grows': () => {
      const memory = new WebAssembly.Memory({ initial: size / 8192 });
      return [new Float64Array(memory.buffer), () => memory.grow(0)];
    },
  };
  const inTiles = (x, spoil) => mapTiles(x, (samples) => (spoil(), samples.slice('1:-1')), { reach: 1 });
  const occasions = {
    'a callback': (y, x, spoil) => y.assign(x.map((value) => (spoil(), value), 'f64').add(x)),
    'the function of mapTiles': (y, x, spoil) => y.assign(inTiles(x, spoil).add(x)),
    onProgress: (y, x, spoil) => y.assign(x.exp().add(x), { onProgress: spoil }),
    'onProgress of assignAsync': (y, x, spoil) => y.assignAsync(x.exp().add(x), { onProgress: spoil }),
    'the wait for assignAsync': (y, x, spoil) => Promise.all([y.assignAsync(x.exp().add(x)), spoil()]),
    'the time between calls of a kernel': (y, x, spoil) => {
      const step = kernel(() => void y.assign(x.add(1)));
      step.repeat(3);
      spoil();
      step.repeat(3);
    },
  };

  describe.each(Object.entries(spoilers))('a buffer that is %s', (_, make) => {
    useBudgets({ task: size / 8 });

    test.each(Object.entries(occasions))('in %s gives an ArgumentError', async (_, run) => {
      for (const role of ['operand', 'target']) {
        const [data, spoil] = make();
        const [y, x] = role === 'target' ? [wrap(data), ones([size])] : [zeros([size]), wrap(data)];
        await expect(async () => run(y, x, spoil), role).rejects.toThrow(ArgumentError);
      }
    });
  });
});

describeOnX64('memory for code', () => {
  test('is never writable and executable at once', async () => {
    // Without its compiler, V8 has no such pages of its own.
    const [before, after] = await inChild([
      '--jitless',
      ...program(`
        const { readFileSync } = await import('node:fs');
        const maps = () => readFileSync('/proc/self/maps', 'utf8');
        const before = maps();
        nd.ones([2 ** 20]).exp().sum();
        return [before, maps()];`),
    ]);
    const anonymousCode = (maps) => maps.match(/ r-xp 00000000 00:00 0 *$/gm)?.length ?? 0;
    expect(anonymousCode(after)).toBeGreaterThan(anonymousCode(before));
    expect(after).not.toMatch(/ .wx. /);
  });

  test('stays within its budget, and what was given back is compiled again', () => {
    const [usual, before] = [codeBudget.bytes, configure({ threads: 2 })];
    onTestFinished(() => void ((codeBudget.bytes = usual), configure(before)));
    codeBudget.bytes = 2 ** 15;
    const mapped = () =>
      [...readFileSync('/proc/self/maps', 'utf8').matchAll(/^(\w+)-(\w+) r-xp 00000000 00:00 0 *$/gm)].reduce(
        (sum, [, from, to]) => sum + parseInt(to, 16) - parseInt(from, 16),
        0,
      );
    const { code } = nativeDevice();
    const [x, y] = [ones([2 ** 17]), zeros([5])];
    const step = kernel(() => void y.assign(y.add(1)));
    const [generation, mappedBefore] = [code.generation, mapped()];
    for (const turn of range(120)) {
      const count = 1 + (turn % 60);
      expect(
        range(count)
          .reduce((sum) => sum.add(x), x)
          .sum(),
      ).toBe((count + 1) * x.size);
      step.repeat(2);
      expect(code.bytes).toBeLessThan(2 * codeBudget.bytes);
    }
    expect(y.get(4)).toBe(240);
    expect(code.generation - generation).toBeGreaterThan(5);
    expect(mapped() - mappedBefore).toBeLessThan(2 * codeBudget.bytes);
  });
});
