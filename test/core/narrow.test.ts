import { afterEach, expect, test } from 'vitest';
import { arange, array, concat, explain, indices, kernel, running, stack, zeros } from '../../src/index.js';
import { closing, gaussian, median, opening } from '../../src/filters/index.js';
import { thresholds } from '../../src/graph/node.js';
import { boundaries, forManySeeds, withSmallBudgets } from '../support/random-arrays.js';
import { Naive } from '../support/oracle.js';
import { randomPipeline } from '../support/random-pipelines.js';

const usual = { ...thresholds };
afterEach(() => void Object.assign(thresholds, usual));

const valuesOf = (x) => Array.from(x.toTypedArray(), (value) => value + 0);
const rough = (shape) =>
  arange(shape.reduce((a, b) => a * b))
    .mul(12.9898)
    .sin()
    .reshape(shape)
    .eval();

function randomBox(dice, shape) {
  const start = shape.map((extent) => dice.pick([0, extent - 1, dice.int(0, extent - 1)]));
  return [start, start.map((from, k) => Math.min(shape[k], from + dice.int(1, 3)))];
}

test('small crops of random pipelines equal naive loops', () => {
  Object.assign(thresholds, { filterToNarrow: 0, partsOfWideJoin: 2 });
  forManySeeds(300, (dice) => {
    const { x, naive, label } = randomPipeline(dice, dice.pick(['f64', 'i32']), zeros);
    const [start, stop] = randomBox(dice, naive.shape);
    const shape = stop.map((to, k) => to - start[k]);
    const expected = new Naive(shape, (i) => naive.at(i.map((p, k) => p + start[k])) + 0);
    const check = () => expect(valuesOf(x.crop(start, stop)), label).toEqual(Array.from(expected.data));
    if (dice.chance(0.5)) check();
    else withSmallBudgets(dice, check);
  });
});

test('crops of chains of filters have the bits of the whole', () => {
  thresholds.filterToNarrow = 0;
  const x = rough([41, 53]);
  forManySeeds(50, (dice) => {
    const options = () => ({ boundary: dice.pick(boundaries) });
    const filters = [
      (y) => running(y, 'sum', { axis: dice.int(0, 1), size: dice.int(2, 9), before: dice.int(0, 1), ...options() }),
      (y) => opening(y, 5, options()),
      (y) => gaussian(y, 1, options()),
      (y) => median(y, 9, dice.chance(0.5) ? { boundary: 'crop' } : options()),
    ];
    const y = dice.pick(filters)(dice.pick(filters)(x));
    const [first, second] = [randomBox(dice, x.shape), randomBox(dice, x.shape)];
    const both = (z) => concat([z.crop(...first).flatten(), z.crop(...second).flatten()]);
    expect(valuesOf(both(y))).toEqual(valuesOf(both(y.eval())));
  });
});

test('a crop of a chain of wide filters needs no memory for the whole', () => {
  const volume = indices([2048, 2048, 2048])[0].cast('f32');
  for (const filter of [opening, closing]) {
    const part = filter(volume, 31).add(1).slice('500:502', '-2:', ':2');
    expect(explain(part).scratchBytes).toBeLessThan(2 ** 25);
    expect(valuesOf(part)).toEqual([501, 501, 501, 501, 502, 502, 502, 502]);
  }
});

test('planes of a stack and a crop of a concatenation take one sweep', () => {
  const planes = Array.from({ length: 200 }, (_, k) => arange(6).add(k).reshape([2, 3]).eval());
  const all = stack(planes).mul(2);
  const ends = all.slice(-1).sub(all.slice(0));
  const rows = concat(planes).neg().slice('-1:');
  expect([all.slice(3), ends, rows].map((x) => explain(x).sweeps)).toEqual([1, 1, 1]);
  expect(valuesOf(all.slice(3))).toEqual([6, 8, 10, 12, 14, 16]);
  expect(valuesOf(ends)).toEqual(new Array(6).fill(398));
  expect(valuesOf(rows)).toEqual([-202, -203, -204]);
});

test('thousands of small parts are joined, alone, under other operations and over their own memory', () => {
  const table = arange(9000).reshape([3000, 3]);
  const rows = [...table];
  const expected = table.toArray();
  expect(stack(rows).toArray()).toEqual(expected);
  expect(stack(rows, 1).transpose().toArray()).toEqual(expected);
  expect(concat(rows.map((row, k) => row.slice(`:${k % 4}`).neg())).toArray()).toEqual(
    expected.flatMap((row, k) => row.slice(0, k % 4).map((value) => -value)),
  );
  expect(stack(rows).sum()).toBe(4500 * 8999);
  expect(table.assign(stack(rows.toReversed())).toArray()).toEqual(expected.toReversed());
});

test('a kernel joins many parts afresh in each call', () => {
  const reversed = (x) => stack([...x].reverse());
  const flipped = kernel(reversed);
  const turn = kernel((x) => void x.assign(reversed(x)));
  for (let k = 0; k < 4; k++) {
    const rows = Array.from({ length: 40 }, (_, i) => [i, k]);
    const x = array(rows);
    expect(flipped(x).toArray()).toEqual(rows.toReversed());
    turn.repeat(3, x);
    expect(x.toArray()).toEqual(rows.toReversed());
  }
});
