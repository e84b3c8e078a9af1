import { expect, test } from 'vitest';
import { explain, Workspace, zeros } from '../../src/array/index.js';
import { gaussian, localSum } from '../../src/filters/index.js';
import { forManySeeds, oddlyLaidOut, onBackend, withSmallBudgets } from '../support/random-arrays.js';
import { randomPipeline } from '../support/random-pipelines.js';

const space = new Workspace(2 ** 30);

function checkRandomPipeline(dice) {
  const dtype = dice.pick(['f32', 'f64', 'i32']);
  const make = dice.chance(0.3) ? (shape, type) => space.zeros(shape, type) : zeros;
  const { x, naive, label } = randomPipeline(dice, dtype, make);
  const plain = (values) => Array.from(values, (value) => value + 0);
  const expected = plain(naive.data);
  expect(x.shape, label).toEqual(naive.shape);
  expect(plain(oddlyLaidOut(dice, naive.shape, dtype, make).assign(x).toTypedArray()), label).toEqual(expected);
  const positive = x.filter((v) => v.gt(0));
  const selected = expected.filter((value) => value > 0);
  const check = dice.pick(['values', 'sum', 'none']);
  if (check === 'values') expect(plain(positive.toTypedArray()), label).toEqual(selected);
  if (check === 'sum') expect(positive.sum(), label).toBe(selected.reduce((a, b) => a + b, 0));
}

test('random pipelines in one tile equal naive loops', () => {
  forManySeeds(150, checkRandomPipeline);
});

test('random pipelines in many small tiles and sweeps equal naive loops', () => {
  forManySeeds(500, (dice) => withSmallBudgets(dice, () => checkRandomPipeline(dice)));
});

test('the interpreter runs random pipelines as naive loops do', () => {
  forManySeeds(150, (dice) => onBackend('interpreter', () => withSmallBudgets(dice, () => checkRandomPipeline(dice))));
});

test('wide filters of a large volume stay in scratch that a cache can hold, by taking a second sweep', () => {
  const x = zeros([256, 256, 256], 'f32');
  const wide = [...[17, 25, 41, 63].map((size) => localSum(x, size)), ...[6, 12].map((sigma) => gaussian(x, sigma))];
  for (const { sweeps, scratchBytes } of wide.map((each) => explain(each)))
    expect([sweeps, scratchBytes - 4 * x.size < 2 ** 23]).toEqual([2, true]);
  for (const narrow of [localSum(x, 15), gaussian(x, 5)]) expect(explain(narrow).sweeps).toBe(1);
});
