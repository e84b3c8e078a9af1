import { describe, expect, it } from 'vitest';
import { array, indices, zip } from '../../src/index.js';
import { closing, dilation, erosion, maximum, median, minimum, opening } from '../../src/filters/index.js';
import { selectByNetwork } from '../../src/filters/rank/selection.js';
import { Dice, forManySeeds, realDTypes } from '../support/random-arrays.js';
import { expectClose, offsetsIn, overWindows, randomArray, randomEdge, randomShape, used, valuesOf } from './naive.js';

const least = (samples) => Math.min(...used(samples));
const greatest = (samples) => Math.max(...used(samples));
const middle = (samples) =>
  samples.some(Number.isNaN) ? NaN : used(samples).sort((a, b) => a - b)[used(samples).length >> 1];

function randomCase(dice, longest, shortest = [1, 1, 1]) {
  const dtype = dice.pick(realDTypes);
  const draw = () =>
    dtype[0] === 'f' && dice.chance(0.01) ? NaN : dice.int(dtype[0] === 'i' ? -50 : 0, dtype === 'bool' ? 1 : 50);
  const x = randomArray(dice, randomShape(dice), dtype, draw);
  const box = x.shape.map(() => dice.int(shortest[x.rank - 1], longest[x.rank - 1]));
  const edge = { ...randomEdge(dice), value: dice.int(0, 1) };
  if (dice.chance(0.5)) return { x, edge, window: box, offsets: offsetsIn(box) };
  const window = randomArray(dice, box, 'bool', () => +dice.chance(0.6));
  window.set(
    box.map((length) => length >> 1),
    true,
  );
  const marks = valuesOf(window);
  return { x, edge, window, offsets: offsetsIn(box).filter((_, k) => marks[k]) };
}

describe('rank filters', () => {
  it.each([
    ['minimum', minimum, least, 1],
    ['maximum', maximum, greatest, 1],
    ['erosion', erosion, least, 1],
    ['dilation', dilation, greatest, -1],
    ['median', median, middle, 1],
  ])('%s equals its definition for any dtype, box, footprint and boundary', (name, filter, judge, sign) => {
    forManySeeds(60, (dice) => {
      const { x, edge, window, offsets } = randomCase(dice, name === 'median' ? [20, 5, 3] : [30, 9, 5]);
      const y = filter(x, window, edge);
      expect([y.dtype, y.shape]).toEqual([x.dtype, x.shape]);
      expectClose(
        y,
        overWindows(
          x,
          offsets.map((offset) => offset.map((k) => sign * k)),
          edge,
          judge,
        ),
        0,
      );
    });
  });

  it('open below and close above the input, and change nothing the second time', () => {
    forManySeeds(30, (dice) => {
      const { x: given, window } = randomCase(dice, [8, 6, 3]);
      const x = given.cast('i16');
      const edge = { boundary: dice.pick(['crop', 'cyclic']) };
      const [opened, closed] = [opening, closing].map((filter) => filter(x, window, edge).eval());
      expect(opened.le(x).and(closed.ge(x)).all()).toBe(true);
      expect(valuesOf(opening(opened, window, edge))).toEqual(valuesOf(opened));
      expect(valuesOf(closing(closed, window, edge))).toEqual(valuesOf(closed));
    });
  });

  it('grow a point into a large ball', () => {
    const distance = (side) =>
      zip(indices([side, side, side]))
        .sub(side >> 1)
        .norm();
    expect(dilation(distance(21).eq(0), distance(17).le(8)).eq(distance(21).le(8)).all()).toBe(true);
  });

  it('keep all 64 bits', () => {
    const big = 2n ** 64n - 9n;
    const x = array([big + 1n, big + 3n, big + 2n], 'u64');
    expect(minimum(x, 3, { boundary: 'crop' }).toArray()).toEqual([big + 1n, big + 1n, big + 2n]);
    expect(median(x, 3, { boundary: 'crop' }).toArray()).toEqual([big + 3n, big + 2n, big + 3n]);
  });
});

describe('median', () => {
  it('equals its definition for windows too large for a network', () => {
    forManySeeds(60, (dice) => {
      const { x, edge, window, offsets } = randomCase(dice, [300, 20, 8], [170, 13, 6]);
      expectClose(median(x, window, edge), overWindows(x, offsets, edge, middle), 0);
    });
  });

  it('tells many distinct values apart, and keeps a NaN to the large windows that hold it', () => {
    const dice = new Dice(5);
    const x = randomArray(dice, [40, 50], 'f32', () => dice.unit() - 0.5);
    x.set(3, 4, NaN);
    x.set(30, 4, Infinity);
    expectClose(median(x, [11, 12]), overWindows(x, offsetsIn([11, 12]), { boundary: 'mirror' }, middle), 0);
  });

  it('selects every rank of every length by a network', () => {
    const dice = new Dice(7);
    for (let length = 1; length <= 50; length++) {
      const values = Array.from({ length }, () => dice.int(0, 30));
      const sorted = values.toSorted((a, b) => a - b);
      expect(values.map((_, rank) => selectByNetwork(values, rank, Math))).toEqual(sorted);
    }
  });
});
