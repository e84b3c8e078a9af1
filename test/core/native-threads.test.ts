import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { deriche, gaussian, localSum } from '../../src/filters/index.js';
import {
  AbortError,
  arange,
  configure,
  explain,
  gather,
  IndexError,
  indices,
  kernel,
  matmul,
  take,
  zeros,
} from '../../src/index.js';
import { useBudgets } from '../support/devices.js';
import { describeOnX64, inChild, program } from '../support/native.js';
import { forManySeeds, onDevice, withSmallBudgets } from '../support/random-arrays.js';
import { randomPipeline } from '../support/random-pipelines.js';

const bitsOf = (x) => Buffer.from(x.toTypedArray().slice().buffer);
const sameBits = (a, b) => bitsOf(a).equals(bitsOf(b));

describeOnX64('the threads of the x64 device', () => {
  const usual = configure();
  afterEach(() => void configure(usual));
  // So that small arrays are worth waking the threads for.
  useBudgets({ taskTime: 500 });
  const onThreads = (threads, action) => (configure({ threads }), action());

  const shape = [25, 101, 133];
  const [i, j, k] = indices(shape);
  const doubles = i.mul(0.37).add(j.mul(k).mul(0.011)).sin().mul(k.mul(0.1).exp()).eval();
  const singles = doubles.cast('f32').eval();

  const works = {
    elementwise: (x) => x.mul(x).neg().exp().mul(x.flip(2)),
    sum: (x) => x.sum({}),
    'sum down': (x) => x.sum(0),
    'sum across': (x) => x.sum(2),
    'sum to a few': (x) => x.reshape([-1, 5]).sum(0),
    'sum of a transposed array': (x) => x.transpose().tanh().sum({}),
    'sum of a selection': (x) => x.filter(x.gt(0)).sum({}),
    'sum of a filter': (x) => gaussian(x, 1).sum({}),
    product: (x) => x.mul(1e-9).add(1).prod({}),
    variance: (x) => x.variance({}),
    argmax: (x) => x.argmax(0),
    matmul: (x) => matmul(x.reshape([-1, 133]), x.pick(0, 3).transpose()),
    gaussian: (x) => gaussian(x, 2),
    localSum: (x) => localSum(x, 9),
    deriche: (x) => deriche(x, 0.7),
    cumsum: (x) => x.cumsum(1),
    take: (x) => take(x, arange(101).mul(7).mod(101).cast('i32'), 1),
  };

  test.each(Object.entries(works))('%s gives the same bits on 1, 2, 3 and 8', (_, work) => {
    for (const x of [singles, doubles]) {
      const expected = onThreads(1, () => work(x).eval());
      for (const threads of [2, 3, 8])
        expect(
          sameBits(
            onThreads(threads, () => work(x).eval()),
            expected,
          ),
          `${x.dtype} on ${threads}`,
        ).toBe(true);
    }
  });

  test('so do random pipelines in small tasks, and their float sums', () => {
    forManySeeds(20, (dice) =>
      withSmallBudgets(dice, () => {
        const { x, label } = randomPipeline(dice, dice.pick(['f32', 'f64']));
        for (const y of [x.sin(), x.sin().sum({})]) {
          const [expected, ...others] = [1, 2, 3, 8].map((threads) => onThreads(threads, () => bitsOf(y)));
          expect(
            others.map((bits) => bits.equals(expected)),
            label,
          ).toEqual([true, true, true]);
        }
      }),
    );
  });

  test('evalAsync lets events through, reports progress and gives the bits of eval', async () => {
    configure({ threads: 2 });
    const x = singles.sin().exp();
    const [fractions, turns] = [[], new Set()];
    let [turn, timer] = [0, undefined];
    const tick = () => (timer = setImmediate(() => (turn++, tick())));
    // The first call loads a module, which lets events through by itself.
    await x.evalAsync();
    tick();
    const result = await x.evalAsync({ onProgress: (fraction) => (fractions.push(fraction), turns.add(turn)) });
    clearImmediate(timer);
    expect(explain(x).target).toBe('x64');
    expect(turns.size).toBeGreaterThan(1);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expect(sameBits(result, x)).toBe(true);
  });

  test('an abort leaves the target as it was, and runs that overlap in time do not disturb each other', async () => {
    const [target, controller] = [zeros(shape, 'f32'), new AbortController()];
    const progress = { signal: controller.signal, onProgress: () => controller.abort() };
    const others = [gaussian(singles, 1), localSum(doubles, 5), doubles.exp().max(0)];
    const results = Promise.all(others.map((x) => x.evalAsync({ onProgress: () => singles.sum() })));
    await expect(target.assignAsync(singles.exp(), progress)).rejects.toThrow(AbortError);
    expect(target.any()).toBe(false);
    expect((await results).map((result, n) => sameBits(result, others[n]))).toEqual([true, true, true]);
  });

  describe.each([1, 3])('on %i', (threads) => {
    const length = 2 ** 16 + 5;

    test.each([30_001, length - 1])('a huge angle at %i goes to JavaScript, also in place', async (position) => {
      configure({ threads });
      const angles = arange(length).mul(0.01).eval();
      angles.set(position, 1e22);
      const expected = onDevice('interpreter', () => angles.sin().add(angles).eval());
      const inPlace = (x) => x.assign(x.sin().add(x));
      const traced = kernel((x) => void inPlace(x));
      const replayed = (x) => (traced.repeat(3, zeros([length])), traced(x), x);
      expect(angles.sin().eval().get(position)).toBeCloseTo(-0.8522008497671888, 15);
      for (const run of [(x) => x.sin().add(x), inPlace, (x) => x.assignAsync(x.sin().add(x)), replayed])
        expect(sameBits(await run(angles.eval()), expected), String(run)).toBe(true);
      expect(angles.sin().max()).toBe(onDevice('interpreter', () => angles.sin().max()));
      const large = angles.sin().filter(angles.gt(1e3));
      expect(bitsOf(large).equals(onDevice('interpreter', () => bitsOf(large)))).toBe(true);

      let calls = 0;
      angles
        .map((angle) => (calls++, angle), 'f64')
        .sin()
        .eval();
      expect(calls).toBe(length);
    });

    test.each([
      ['i32', [100, -101, 2 ** 31 - 1, -(2 ** 31)]],
      ['u32', [100, 2 ** 32 - 1]],
      ['u8', [100, 255]],
      ['i64', [100n, 2n ** 32n, -(2n ** 63n), 2n ** 63n - 1n]],
      ['u64', [2n ** 32n + 1n, 2n ** 64n - 1n]],
    ])('an index of %s that is out of range is an IndexError, and nothing is written', (dtype, bad) => {
      configure({ threads });
      const [source, target] = [arange(100).add(1).cast('f64').eval(), zeros([length])];
      for (const [n, index] of bad.entries()) {
        const picks = zeros([length], dtype);
        picks.set(n % 2 ? length - 1 : 30_001, index);
        expect(() => target.assign(gather(source, [picks])), `${index}`).toThrow(IndexError);
        expect(() => take(source.broadcastTo([2, 100]).transpose(), picks, 0).sum(), `${index}`).toThrow(IndexError);
      }
      expect(target.any()).toBe(false);
      expect(() => gather(zeros([0]), [zeros([length], dtype)]).eval()).toThrow(IndexError);
    });
  });

  const watching = `
    const { readdirSync, readFileSync } = await import('node:fs');
    const { setTimeout } = await import('node:timers/promises');
    const known = new Set(readdirSync('/proc/self/task'));
    const started = () => readdirSync('/proc/self/task').filter((id) => !known.has(id));
    const work = () => nd.zeros([2 ** 22]).exp().sum();`;

  test.concurrent('sleep when idle, end after a while, and start again', async () => {
    const body = `${watching}
      const states = () => started().map((id) => /\\) (\\w)/.exec(readFileSync('/proc/self/task/' + id + '/stat', 'utf8'))[1]).join('');
      const sum = work();
      while (/[^S]/.test(states())) await setTimeout(20);
      const idle = states();
      while (started().length > 0) await setTimeout(100);
      return [idle, work() === sum, started().length];`;
    expect(await inChild(program(body), { NDFUSE_THREADS: '4' })).toEqual(['SSS', true, 3]);
  });

  test.concurrent('keep no process alive', async () => {
    const body = `${watching} work();
      process.on('exit', () => console.log(started().length));
      await new Promise(() => (process.exitCode = 0));`;
    expect(await inChild(program(body), { NDFUSE_THREADS: '3' })).toBe(2);
  });

  test.concurrent('do not start for small work, or under NDFUSE_THREADS=1; configure overrides that', async () => {
    const body = `${watching}
      const after = (action) => (action(), started().length);
      return [after(work), after(() => (nd.configure({ threads: 3 }), nd.ones([100]).exp().sum())), after(work)];`;
    expect(await inChild(program(body), { NDFUSE_THREADS: '1' })).toEqual([0, 0, 2]);
  });

  test.each([1, 2])('are not started by blocks on %i of their own', async (threads) => {
    const folder = mkdtempSync(join(tmpdir(), 'ndfuse-native-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const body = `${watching}
      const { writeBlocks } = await import('ndfuse/blocks');
      const x = nd.indices([128, 128, 128])[2].cast('f64').mul(0.01).exp().log();
      let most = 0;
      const count = () => (most = Math.max(most, started().length));
      await writeBlocks(${JSON.stringify(join(folder, 'x.zarr'))}, x, { threads: ${threads}, block: [64, 128, 128], onProgress: count });
      return [count(), (work(), started().length)];`;
    const [byBlocks, byEval] = await inChild(program(body), { NDFUSE_THREADS: '16' });
    expect(byBlocks).toBeLessThanOrEqual(threads);
    expect(byEval).toBeGreaterThanOrEqual(15);
  });
});
