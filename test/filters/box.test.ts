import { describe, expect, it } from 'vitest';
import { array, full, ones } from '../../src/index.js';
import { localMean, localSum, localVariance } from '../../src/filters/index.js';
import { Dice, forManySeeds } from '../support/random-arrays.js';
import {
  everyBoundary,
  expectClose,
  offsetsIn,
  overWindows,
  randomArray,
  randomEdge,
  randomShape,
  sum,
  used,
  valuesOf,
} from './naive.js';

const mean = (samples) => sum(used(samples)) / used(samples).length;
function variance(samples) {
  const centre = mean(samples);
  return mean(used(samples).map((sample) => (sample - centre) ** 2));
}

describe('box filters', () => {
  it.each([
    ['localSum', localSum, (samples) => mean(samples) * samples.length],
    ['localMean', localMean, mean],
    ['localVariance', localVariance, variance],
  ])('%s equals its definition at any rank, layout, window and boundary', (_, filter, judge) => {
    forManySeeds(80, (dice) => {
      const x = randomArray(dice, randomShape(dice), dice.pick(['f64', 'i32']));
      const [box, edge] = [x.shape.map(() => dice.int(1, x.rank === 1 ? 70 : 8)), randomEdge(dice)];
      const y = filter(x, box, edge);
      expect([y.dtype, y.shape]).toEqual(['f64', x.shape]);
      expectClose(y, overWindows(x, offsetsIn(box), edge, judge), 1e-10, 1e-12);
    });
  });
});

describe('localSum', () => {
  it.each([NaN, Infinity, 1e17])('lets %d affect only the windows that hold it', (spike) => {
    for (const size of [3, 4, 9, 16]) {
      const x = ones([50]);
      x.set(20, spike);
      expectClose(localSum(x, size), overWindows(x, offsetsIn([size]), { boundary: 'value' }, sum), 0, 1e-15);
    }
  });

  it('repeats the extension as often as the window needs', () => {
    const want = {
      mirror: [19, 20, 22],
      reflect: [24, 21, 18],
      cyclic: [21, 21, 21],
      repeat: [19, 22, 25],
      value: [7, 7, 7],
    };
    for (const boundary in want) expect(localSum(array([1, 2, 4]), 9, { boundary }).toArray()).toEqual(want[boundary]);
    expect(localSum(array([7]), 3, { boundary: 'mirror' }).toArray()).toEqual([21]);
    expect(localSum(ones([4, 4, 4]), 60_000, { boundary: 'cyclic' }).get(1, 2, 3)).toBe(60_000 ** 3);
  });

  it('sums integers and bools exactly in f64', () => {
    const y = localSum(array([200, 200, 200], 'u8'), 3);
    expect([y.dtype, y.toArray()]).toEqual(['f64', [400, 600, 400]]);
    expect(localSum(array([1, 1, 0]).gt(0), 3).toArray()).toEqual([2, 2, 1]);
  });

  it('wraps in an integer dtype, with the constant beyond the ends too', () => {
    forManySeeds(40, (dice) => {
      const x = randomArray(dice, randomShape(dice), 'u8', () => dice.int(0, 255));
      const [box, edge] = [x.shape.map(() => dice.int(1, 8)), randomEdge(dice)];
      const want = localSum(x, box, edge).round();
      expect(valuesOf(localSum(x, box, { ...edge, dtype: 'u8' }))).toEqual(valuesOf(want.mod(256)));
    });
    expect(localSum(array([2n ** 60n, 1n], 'i64'), 2, { dtype: 'i64' }).get(1)).toBe(2n ** 60n + 1n);
  });

  it('rounds and clamps the sums of floats in an integer dtype', () => {
    expect(localSum(array([0.3, 0.4, 300, -900]), 2, { dtype: 'u8' }).toArray()).toEqual([0, 1, 255, 0]);
  });
});

describe('localMean', () => {
  it.each(everyBoundary)('is exactly 1 on ones under %s', (boundary) => {
    for (let size = 3; size <= 10; size++) {
      for (const dtype of ['f32', 'f64'])
        expect(new Set(valuesOf(localMean(ones([7, 20], dtype), size, { boundary, value: 1 })))).toEqual(new Set([1]));
    }
  });
});

describe('localVariance', () => {
  it.each([
    ['f32', 2 ** 23, 1e-5],
    ['f64', 2 ** 52, 1e-13],
  ])('loses nothing to an offset in %s', (dtype, offset, rel) => {
    const dice = new Dice(3);
    const x = randomArray(dice, [6, 7, 8], dtype, () => dice.int(0, 3));
    const want = overWindows(x, offsetsIn([3, 5, 7]), { boundary: 'mirror' }, variance);
    expectClose(localVariance(x.add(offset), [3, 5, 7]), want, 0, rel);
  });

  it('is exactly 0 on a constant', () => {
    expect(
      localVariance(full([9, 9], 0.1, 'f32'), 7)
        .abs()
        .max(),
    ).toBe(0);
  });
});
