import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose } from '../support/close.js';

const { argsort, array, histogram, median, quantile, random, sort, zeros } = nd;

// NaN travels as text.
const asText = (x) => x.flatten().toArray().map(String);
const prelude = `import numpy as np
x = np.array(input[0], float).reshape(input[1])
flat = lambda a: [json.dumps(v) for v in np.ravel(a).tolist()]`;

describeWithPython('order statistics against NumPy', ['numpy'], () => {
  it('agree along every axis, with ties and NaN', () => {
    const x = random(1).normal([5, 6, 23]).mul(3).round().eval();
    for (const k of [0, 3]) x.set(1, 2, k, NaN);
    const [few, many] = [[0.3, 0, 1], nd.linspace(0, 1, 12).toArray()];
    const answers = askPython(
      `${prelude}
output = [[[a.shape, flat(a)] for a in (np.sort(x, k), np.argsort(x, k, kind='stable'), np.median(x, k),
    *(np.quantile(x, q, k) for q in input[2]))] for k in (0, 1, -1)]`,
      [asText(x), x.shape, [0.77, few, many]],
    );
    [0, 1, -1].forEach((axis, k) => {
      const got = [
        sort(x, axis),
        argsort(x, axis),
        median(x, axis),
        ...[0.77, few, many].map((q) => quantile(x, q, axis)),
      ];
      got.forEach((result, part) => {
        expect(result.shape).toEqual(answers[k][part][0]);
        expectClose(result.toArray(), answers[k][part][1], 1e-15);
      });
    });
  });

  it('count values on the edges of bins alike', () => {
    const x = nd.arange(-20, 130).div(100).reshape([3, 50]);
    const settings = [{}, { bins: 7 }, { bins: 100, range: [0, 1] }, { bins: 3, range: [0.5, 0.5] }];
    settings.push({ bins: [-1, 0.07, 0.07, 0.5, 1.1] }, { bins: [0, 1, 1] });
    const [whole, columns] = askPython(
      `${prelude}
output = [[[a.tolist() for a in np.histogram(x, **o)] for o in input[2]],
          np.apply_along_axis(lambda line: np.histogram(line, 4, (0, 1))[0], 0, x).tolist()]`,
      [asText(x), x.shape, settings],
    );
    expect(settings.map((o) => Object.values(histogram(x, o)).map((a) => a.toArray()))).toEqual(whole);
    expect(histogram(x, { bins: 4, range: [0, 1], axis: 0 }).counts.toArray()).toEqual(columns);
  });
});

describe('order statistics', () => {
  it('select what sorting finds', () => {
    const lists = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 60 });
    const selects = (list, q) => {
      const [sorted, place] = [list.toSorted((a, b) => a - b), q * (list.length - 1)];
      const [a, b] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
      expect(quantile(array(list, 'i8'), q)).toBeCloseTo(a + (b - a) * (place % 1), 12);
    };
    fc.assert(fc.property(lists, fc.double({ min: 0, max: 1, noNaN: true }), selects), { seed: 1, numRuns: 300 });
  });

  it('order 64-bit integers exactly, take selections, and leave the input alone', () => {
    const big = array([2n ** 60n + 1n, 2n ** 60n, -1n]);
    expect([sort(big).toArray(), argsort(big).toArray()]).toEqual([
      [-1n, 2n ** 60n, 2n ** 60n + 1n],
      [2, 1, 0],
    ]);
    const x = array([3, NaN, 1, 2]);
    expect([median(x), median(x.filter((v) => v.isFinite())), sort(x.gt(1)).get(0)]).toEqual([NaN, 2, false]);
    expect(x.toArray()).toEqual([3, NaN, 1, 2]);
  });

  it.each(['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'])(
    'order long lines of %s as a stable comparison does',
    (dtype) => {
      const special = [0, -0, NaN, Infinity, -Infinity, 5e-324, -1e-45, 1 + 2 ** -40, -1 - 2 ** -40, 1, -1];
      const number = fc.oneof(fc.constantFrom(...special), fc.double(), fc.integer(), fc.maxSafeInteger());
      const x = array(fc.sample(number, { seed: 3, numRuns: 3000 }))
        .cast(dtype)
        .reshape([2, 1500]);
      const isNaN = (value) => value !== value;
      const orderOf = (line) =>
        [...line.keys()].sort((i, j) =>
          line[i] < line[j] ? -1 : line[i] > line[j] ? 1 : isNaN(line[i]) - isNaN(line[j]),
        );
      expect(argsort(x).toArray()).toEqual(x.toArray().map(orderOf));
    },
  );

  it('take infinities, huge values and nothing', () => {
    expect(quantile(array([1, 2, Infinity, Infinity]), [0, 0.5, 0.9, 1])).toEqual([1, Infinity, Infinity, Infinity]);
    expect([median(array([-1.7e308, 1.7e308])), median(zeros([0]))]).toEqual([0, NaN]);
    expect([median(zeros([0, 2]), 0).toArray(), sort(zeros([2, 0])).shape]).toEqual([
      [NaN, NaN],
      [2, 0],
    ]);
    expect(histogram(zeros([0]), { bins: 1 }).edges.toArray()).toEqual([0, 1]);
    const wild = array([NaN, -Infinity, 0, Infinity]);
    expect(histogram(wild, { bins: array([-Infinity, 0, Infinity]) }).counts.toArray()).toEqual([1, 2]);
    expect(histogram(wild, { bins: 1, range: [0, 1] }).counts.toArray()).toEqual([1]);
    expect(() => histogram(wild)).toThrow('the range must be finite');
  });

  it('name what is wrong with an argument', () => {
    const x = zeros([2]);
    expect(() => quantile(x, 50)).toThrow('q must be from 0 to 1, not 50');
    expect(() => sort(x, 1)).toThrow('axis 1 is out of range for rank 1');
    expect(() => median(x.cast('c64'))).toThrow('this operation needs real numbers, not c64');
    for (const o of [{ bins: 0 }, { bins: [1, 0] }, { bins: [NaN, 1] }, { range: [1, 0] }, { weights: x }])
      expect(() => histogram(x, o)).toThrow(nd.ArgumentError);
  });
});
