import { spawnSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { AbortError, configure, indices, stencil, WorkerError, zeros, zip } from '../../src/index.js';
import { range } from '../../src/core/view.js';
import { clearPlans } from '../../src/engine/prepare.js';
import { budgets } from '../../src/engine/budgets.js';
import { pool, workers } from '../../src/engine/threads/pool.js';
import { gaussian } from '../../src/filters/index.js';
import { boundaries, Dice, oddlyLaidOut } from '../support/random-arrays.js';
import { randomPipeline } from '../support/random-pipelines.js';

async function readyWorkers(count) {
  while (!workers(count).every(({ ready }) => ready)) await setTimeout(10);
  expect(pool.members.length).toBeGreaterThanOrEqual(count);
}

/** The parcels that workers take during `action`. */
async function parcelsDuring(action) {
  const parcels = [];
  const originals = pool.members.map(({ thread }) => [thread, thread.send]);
  for (const [thread, send] of originals) thread.send = (parcel) => (parcels.push(parcel), send(parcel));
  await action().finally(() => originals.forEach(([thread, send]) => (thread.send = send)));
  return parcels;
}

const usual = { ...budgets };
// These are the workers that get copies. test/core/native.test.ts has the threads of the native device.
beforeAll(() => {
  configure({ native: false });
  budgets.task = 3000;
  clearPlans();
});
afterAll(() => Object.assign(budgets, usual));

const shape = [96, 21, 30];
const [i, j, k] = indices(shape);
const wave = i.mul(0.37).add(j.mul(k).mul(0.11)).sin().cast('f32');
const x = wave.eval();
const odd = oddlyLaidOut(new Dice(3), shape, 'f32').assign(wave);

const exact = {
  'a Gaussian': gaussian(x, 1),
  'a cyclic Gaussian of a strided view': gaussian(odd, 1, { boundary: 'cyclic' }).sub(x),
  'a reversed operand and a vector result': zip([x.flip(0).exp(), odd.sin()]),
  'a scan, whose axis cannot be cut': x.exp().cumsum(0),
  'two sweeps': gaussian(x.sub(x.max({ axes: 0, keepDims: true })).exp(), 1),
  'a maximum': gaussian(x, 1).max({}),
};

test.each(Object.entries(exact))('%s on three threads equals eval()', async (_, expression) => {
  configure({ threads: 3 });
  await readyWorkers(2);
  const target = oddlyLaidOut(new Dice(5), expression.shape, expression.dtype);
  expect(await parcelsDuring(() => target.assignAsync(expression))).not.toEqual([]);
  expect(target.toTypedArray()).toEqual(expression.toTypedArray());
});

test.each([{}, { axes: 0 }, { axes: 2 }])(
  'a float sum over %o does not depend on the number of threads',
  async (options) => {
    await readyWorkers(3);
    const sum = stencil(odd.cast('f64').exp(), (at) => at(1, 0, 0).mul(at(0, 0, -1))).sum(options);
    const results = [];
    for (const threads of [1, 2, 4]) {
      configure({ threads });
      const parcels = await parcelsDuring(async () => results.push((await sum.evalAsync()).toTypedArray()));
      expect(parcels.length > 0).toBe(threads > 1);
    }
    expect(results[1]).toEqual(results[0]);
    expect(results[2]).toEqual(results[0]);
    sum.toTypedArray().forEach((value, at) => expect(results[0][at] / value).toBeCloseTo(1, 13));
  },
);

test('random pipelines in thin slabs equal eval(), whatever else uses the threads meanwhile', async () => {
  await readyWorkers(2);
  const before = { ...budgets };
  onTestFinished(() => (Object.assign(budgets, before), clearPlans()));
  const firstSeed = 1e6 * Number(process.env.FUZZ_SEED ?? 1);
  const parcels = await parcelsDuring(async () => {
    for (let run = 0; run < 60 * Number(process.env.FUZZ ?? 1); run++) {
      const dice = new Dice(firstSeed + run);
      configure({ threads: dice.int(1, 3) });
      Object.assign(budgets, { smallSweep: 0, task: dice.pick([2, 16, 100]) });
      Object.assign(budgets, { scratch: dice.pick([512, 4096]), threadScratch: dice.pick([0, 2 ** 20]) });
      clearPlans();
      const { x: inner, label } = randomPipeline(dice, dice.pick(['f32', 'f64']));
      const outer = gaussian(inner.sin(), dice.pick([0.3, 0.6]), { boundary: dice.pick(boundaries) }).add(inner);
      const targets = range(dice.int(1, 2)).map(() => oddlyLaidOut(dice, outer.shape, outer.dtype));
      const onProgress = () => dice.chance(0.1) && x.add(1).eval();
      await Promise.all(targets.map((target) => target.assignAsync(outer, { onProgress })));
      for (const target of targets) expect(target.toTypedArray(), `${run} ${label}`).toEqual(outer.toTypedArray());
    }
  });
  expect(parcels.filter(({ task }) => task.slab === 'resumes').length).toBeGreaterThan(20);
});

test('selections, callbacks, empty arrays and overlap work asynchronously too', async () => {
  const positive = x.filter(x.gt(0));
  expect((await positive.evalAsync()).toTypedArray()).toEqual(positive.toTypedArray());
  expect((await x.map((value) => -value, 'f32').evalAsync()).toTypedArray()).toEqual(x.neg().toTypedArray());
  expect((await zeros([0, 3]).sum(0).evalAsync()).toArray()).toEqual([0, 0, 0]);
  const y = x.eval();
  expect((await y.assignAsync(gaussian(y, 1))).toTypedArray()).toEqual(gaussian(x, 1).toTypedArray());
});

test('progress grows to 1, and an abort leaves the target as it was', async () => {
  configure({ threads: 2 });
  const fractions = [];
  await gaussian(x, 1).evalAsync({ onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions.length).toBeGreaterThan(2);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);

  const [target, controller] = [zeros(shape, 'f32'), new AbortController()];
  await expect(
    target.assignAsync(gaussian(x, 1), { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow(AbortError);
  await setTimeout(50);
  expect(target.any()).toBe(false);
});

test('a dead worker gives a rejected promise, and the next call works', async () => {
  configure({ threads: 2 });
  await readyWorkers(1);
  const { thread } = pool.members[0];
  thread.send = () => thread.stop();
  await expect(gaussian(x, 1).evalAsync()).rejects.toThrow(WorkerError);
  expect((await gaussian(x, 1).evalAsync()).toTypedArray()).toEqual(gaussian(x, 1).toTypedArray());
});

test.each(['', 'delete globalThis.SharedArrayBuffer;'])('the pool does not keep a process alive: %j', (preamble) => {
  const script = `${preamble} const { ones, configure } = await import('ndfuse'); configure({ threads: 2 });
    for (let i = 0; i < 5; i++) console.log((await ones([2 ** 22], 'f32').log().exp().sum({}).evalAsync()).get());`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '4194304\n'.repeat(5) });
});
