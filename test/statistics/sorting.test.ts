import { describe, expect, it } from 'vitest';
import { arange, argsort, median, quantile, random, sort, where, wrap } from '../../src/index.js';

const source = random(9);
const uniform = (n) => source.normal([n]).mul(1000).mod(1);
const pick = (n, choices) =>
  wrap(
    uniform(n)
      .toTypedArray()
      .map((u) => choices[Math.floor(u * choices.length)]),
  );

const spreads = {
  normal: (n) => source.normal([n]),
  ascending: (n) => arange(n).cast('f64'),
  descending: (n) => arange(n).cast('f64').neg(),
  'few values': (n) => source.normal([n]).round(),
  'one value': (n) => pick(n, [7]),
  'every scale': (n) => uniform(n).mul(1400).sub(700).exp(),
  'neighbouring floats': (n) =>
    uniform(n)
      .mul(50)
      .floor()
      .mul(2 ** -52)
      .add(1),
  'subnormal floats': (n) => uniform(n).mul(1e-321),
  'the whole range': (n) => uniform(n).mul(2).sub(1).mul(Number.MAX_VALUE),
  'a few outliers': (n) => where(uniform(n).lt(0.02), pick(n, [1e30, -1e300, Infinity, -Infinity]), uniform(n)),
  'only infinities': (n) => pick(n, [Infinity, -Infinity]),
  'infinities and one value': (n) => pick(n, [Infinity, 3, -Infinity]),
  'zeros and NaN': (n) => pick(n, [0, -0, NaN, 1, -1, Infinity]),
};

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : (a !== a) - (b !== b));

function expectSorted(x) {
  const values = x.toTypedArray();
  const [got, want] = [sort(x).toTypedArray(), values.toSorted()];
  expect(want.findIndex((value, i) => !Object.is(value, got[i]))).toBe(-1);
  const order = argsort(x).toTypedArray();
  const stable = [...values.keys()].sort((i, j) => compare(values[i], values[j]));
  expect(stable.findIndex((at, i) => at !== order[i])).toBe(-1);
}

describe.each(Object.entries(spreads))('%s', (_, make) => {
  it('sorts as a typed array does, and orders stably', () => {
    for (const n of [1, 24, 25, 150, 700, 60_000]) expectSorted(make(n).eval());
  });

  it('has the quantiles of the sorted line', () => {
    for (const dtype of ['f32', 'f64']) {
      const x = make(2 ** 13 + 1)
        .cast(dtype)
        .eval();
      const sorted = x.toTypedArray().toSorted();
      const places = [0, 1, 100, 4096, 8191, 8192];
      const wanted = (some) => some.map((k) => (sorted.includes(NaN) ? NaN : sorted[k] + 0));
      for (const some of [places, [...places, ...places]])
        expect(
          quantile(
            x,
            some.map((k) => k / 2 ** 13),
          ).map((value) => value + 0),
        ).toEqual(wanted(some));
    }
  });
});

it.each(['bool', 'i8', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32'])('sorts %s', (dtype) => {
  for (const n of [10, 3000]) expectSorted(source.normal([n]).mul(10).pow(7).cast(dtype).eval());
});

it('sorts each line of a batch by itself', () => {
  const x = source.normal([5, 300]);
  for (const y of [x, x.cast('f32').eval()])
    for (const work of [sort, argsort]) expect(work(y).toArray()).toEqual([...y].map((row) => work(row).toArray()));
});

it('takes the median of a long even line between its two middle values', () => {
  const x = source.normal([10_000]);
  const [a, b] = x.toTypedArray().toSorted().subarray(4999);
  expect(median(x)).toBe(a + (b - a) / 2);
});
