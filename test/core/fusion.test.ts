import { expect, test } from 'vitest';
import { explain, indices, Workspace, zeros } from '../../src/index.js';
import { gaussian, localSum } from '../../src/filters/index.js';
import { forManySeeds, generated, oddlyLaidOut, onDevice, withSmallBudgets } from '../support/random-arrays.js';
import { randomPipeline } from '../support/random-pipelines.js';

const space = new Workspace(2 ** 30);

function checkRandomPipeline(dice) {
  const dtype = dice.pick(['f32', 'f64', 'i32']);
  const make = dice.chance(0.3) ? (shape, type) => space.zeros(shape, type) : zeros;
  const { x, naive, label } = randomPipeline(dice, dtype, make);
  const plain = (values) => Array.from(values, (value) => value + 0);
  const expected = plain(naive.data);
  expect(x.shape, label).toEqual(naive.shape);
  const positive = x.filter((v) => v.gt(0));
  const selected = expected.filter((value) => value > 0);
  const check = dice.pick(['values', 'sum', 'none']);
  const target = oddlyLaidOut(dice, naive.shape, dtype, make);
  // The second run takes its commands from the caches.
  for (const run of [`${label}, first run`, `${label}, second run`]) {
    expect(plain(target.assign(-1n).assign(x).toTypedArray()), run).toEqual(expected);
    if (check === 'values') expect(plain(positive.toTypedArray()), run).toEqual(selected);
    if (check === 'sum') expect(positive.sum(), run).toBe(selected.reduce((a, b) => a + b, 0));
  }
}

test.each(generated)('random pipelines in one tile equal naive loops on %s', (device) => {
  onDevice(device, () => forManySeeds(150, checkRandomPipeline));
});

test.each(generated)('random pipelines in many small tiles, tasks and sweeps equal naive loops on %s', (device) => {
  onDevice(device, () => forManySeeds(500, (dice) => withSmallBudgets(dice, () => checkRandomPipeline(dice))));
});

test('the interpreter runs random pipelines as naive loops do', () => {
  forManySeeds(150, (dice) => onDevice('interpreter', () => withSmallBudgets(dice, () => checkRandomPipeline(dice))));
});

test('wide filters of a large volume stay in scratch that a cache can hold, by taking a second sweep', () => {
  const x = zeros([256, 256, 256], 'f32');
  const wide = [...[17, 25, 41, 63].map((size) => localSum(x, size)), ...[6, 12].map((sigma) => gaussian(x, sigma))];
  for (const { sweeps, scratchBytes } of wide.map((each) => explain(each)))
    expect([sweeps, scratchBytes - 4 * x.size < 2 ** 23]).toEqual([2, true]);
  for (const narrow of [localSum(x, 15), gaussian(x, 5), localSum(gaussian(x, 2), 9)])
    expect(explain(narrow).sweeps).toBe(1);
});

test('a wide filter is not stored in full for the sake of speed, if only a part is read or it is huge', () => {
  const volume = (side) => indices([side, side, side])[0].cast('f32');
  const crop = (x) => x.slice('100:116', '100:116', '100:116');
  const wide = [gaussian(volume(512), 6), localSum(volume(512), 17).add(1), gaussian(gaussian(volume(512), 3), 3)];
  for (const x of [...wide.map(crop), gaussian(volume(1024), 6).max({})]) expect(explain(x).sweeps).toBe(1);
  expect(crop(gaussian(volume(4096), 6)).get(3, 0, 0)).toBeCloseTo(103, 3);
});

test('picking, stepping or reversing a small part of a filter computes that part alone', () => {
  const [z, y] = indices([4096, 4096, 4096]);
  const smooth = gaussian(z.add(y.mul(2n)).cast('f32'), 1);
  const line = smooth.slice('30:20:-3', 100, 7);
  line.toArray().forEach((value, i) => expect(value).toBeCloseTo(230 - 3 * i, 3));
  expect(line.shape).toEqual([4]);
  expect(explain(smooth.slice(9)).scratchBytes).toBeLessThan(2 ** 27);
});

test('many such parts of one filter share one temporary array', () => {
  const smooth = gaussian(indices([100, 100, 100])[0].cast('f32'), 1);
  const total = Array.from({ length: 40 }, (_, k) => smooth.slice(`${k + 5}:${k + 45}:2`)).reduce((a, b) => a.add(b));
  expect(explain(total).scratchBytes).toBeLessThan(2 * 4 * smooth.size);
  expect(total.eval().get(0, 0, 0)).toBeCloseTo(40 * 24.5, 2);
});
