// The short ways through the language, each against a plain statement of what it must give.
import { expect, test } from 'vitest';
import { arange, array, IndexError, scatter, take, wrap, zeros } from '../../src/index.js';
import { forManySeeds } from '../support/random-arrays.js';

const rangePattern = /^\s*([+-]?\d+)?\s*:\s*([+-]?\d+)?\s*(?::\s*([+-]?\d+)?\s*)?$/;

/** Python's rule, by walking. Undefined for a text that is no slice. */
function indicesOf(text, length) {
  const [match, start, stop, step = 1] = rangePattern.exec(text) ?? [];
  if (!match || Number(step) === 0) return undefined;
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const place = (bound) => Math.min(Math.max(Number(bound) + (bound < 0 ? length : 0), low), high) + 0;
  const [first, end] = [
    start === undefined ? (step > 0 ? low : high) : place(start),
    stop === undefined ? (step > 0 ? high : low) : place(stop),
  ];
  const found = [];
  for (let i = first; step > 0 ? i < end : i > end; i += Number(step)) found.push(i);
  return found;
}

test('any text slices as its grammar says, or is refused', () => {
  const x = arange(12);
  const words = [':', ':', ':', '1', '3', '0', '-', '-2', '+', ' ', '\u00a0', '.', '9'.repeat(30)];
  forManySeeds(3000, (dice) => {
    const text = Array.from({ length: dice.int(1, 6) }, () => dice.pick(words)).join('');
    const expected = indicesOf(text, 12);
    if (expected) expect(x.slice(text).toArray(), text).toEqual(expected);
    else if (text !== '...') expect(() => x.slice(text), text).toThrow(IndexError);
  });
});

test('argmax and argmin of a whole array find the first extreme or NaN, in any layout', () => {
  forManySeeds(40, (dice) => {
    const shape = dice.pick([[9], [4, 6], [140001], [3, 50001], [301, 457], [1, 9, 19001]]);
    const [dtype, Values] = dice.pick([
      ['f32', Float32Array],
      ['f64', Float64Array],
      ['i16', Int16Array],
    ]);
    const data = new Values(shape.reduce((a, b) => a * b));
    for (let left = dice.int(0, 6); left > 0; left--) {
      const at = dice.pick([0, data.length - 1, dice.int(0, data.length - 1)]);
      data[at] = dice.chance(0.1) && dtype !== 'i16' ? NaN : dice.int(-2, 2);
    }
    const whole = wrap(data, shape);
    const x = dice.pick([whole, whole.transpose(), whole.flip(), whole.slice('...', '1::2')]);
    const values = x.toTypedArray();
    const firstOf = (pick) => {
      const extreme = values.reduce((a, b) => pick(a, b));
      return values.findIndex((value) => value === extreme || Number.isNaN(value));
    };
    expect([x.argmax(), x.argmin()]).toEqual([firstOf(Math.max), firstOf(Math.min)]);
  });
});

test('a short range has the bits of the start of a long one', () => {
  for (const [start, step] of [
    [0.1, 0.3],
    [-0, -1e-3],
    [7, -1 / 3],
  ]) {
    const short = arange(start, start + 99.5 * step, step);
    const long = arange(start, start + 2000 * step, step);
    expect(short.toArray()).toEqual(long.slice(':100').toArray());
  }
});

test('a running total is the same when its step has been traced before', () => {
  for (let round = 0; round < 2; round++) {
    const rows = [
      [1, 2],
      [3, 4],
    ];
    expect(array(rows, 'f32').cumsum(round).toArray().flat()).toEqual(round ? [1, 3, 3, 7] : [1, 2, 4, 6]);
    expect(array(rows, 'u8').cumprod(round).toArray().flat()).toEqual(round ? [1n, 2n, 3n, 12n] : [1n, 2n, 3n, 8n]);
  }
});

test('scatter adds as a loop does, also by indices and values that lie in its target', () => {
  forManySeeds(20, (dice) => {
    const before = Array.from({ length: 100 }, () => dice.int(-100, 99));
    const expected = [...before];
    for (const value of before) expected[(value + 100) % 100] += value;
    const x = zeros([100], 'i32').flip().assign(array(before, 'i32'));
    expect(scatter(x, [x], x, { accumulate: true }).toArray()).toEqual(expected);
  });
});

test('take looks up any number of indices from either end, and names one that is out of range', () => {
  forManySeeds(200, (dice) => {
    const table = arange(50)
      .cast(dice.pick(['u8', 'i16', 'f32', 'f64']))
      .eval()
      .slice('3:40');
    const places = Array.from({ length: dice.int(1, 40) }, () =>
      dice.chance(0.03) ? dice.int(-37, -1) : dice.int(0, 36),
    );
    const lookUp = (list) => take(table, array(list, 'i32'), 0).toArray();
    expect(lookUp(places)).toEqual(places.map((place) => 3 + ((place + 37) % 37)));
    expect(() => lookUp(places.with(dice.int(0, places.length - 1), 37))).toThrow('index 37 is out of range');
  });
});
