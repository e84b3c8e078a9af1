// Distinct elements, lookups in tables, differences and covariance.
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { dtypes } from '../support/close.js';
import { expectLikeNumPy, positionsAsI32 } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const { array, random, zeros } = nd;

const stream = random(9);
const sample = (shape, dtype = 'f64', high = 9) => {
  const whole = () => stream.integers(shape, { low: 0, high });
  return (dtype[0] === 'c' ? nd.complex(whole(), whole()) : whole()).cast(dtype).eval();
};
const reals = dtypes.filter((dtype) => dtype[0] !== 'c');
const special = array([NaN, 2, -Infinity, 0, -0, NaN, Infinity, 2, -1e-310]);
const huge = array([2n ** 62n + 1n, 2n ** 62n, -5n, 2n ** 62n + 1n]);

describeWithPython('against NumPy', ['numpy'], () => {
  it('unique and its kin', () => {
    const arrays = [
      ...dtypes.flatMap((dtype) => [[0], [], [3, 5], [3000]].map((shape) => sample(shape, dtype, 100))),
      sample([4, 5]).transpose(),
      special,
      special.cast('f32'),
      huge,
    ];
    const all = 'u = np.unique(x, True, True, True, equal_nan=False); ';
    expectLikeNumPy(arrays.map((x) => [nd.unique(x), 'np.unique(x)', { x }]));
    expectLikeNumPy(
      arrays.flatMap((x) => [
        [nd.uniqueAll(x), `${all}(u[0], *(each.astype('i4') for each in u[1:]))`, { x }],
        [nd.uniqueCounts(x), `${all}(u[0], u[3].astype('i4'))`, { x }],
        [nd.uniqueInverse(x), `${all}(u[0], u[2].astype('i4'))`, { x }],
      ]),
    );
    const rows = sample([40, 3], 'u8', 3);
    expectLikeNumPy(
      [
        [nd.unique(rows.pack()), 'np.unique(x, axis=0)', { x: rows }],
        [nd.uniqueAll(special, { equalNaN: true }), 'np.unique(x, True, True, True)', { x: special }],
      ],
      positionsAsI32,
    );
  });

  it('searchSorted', () => {
    const pairs = [
      ...reals.map((dtype) => [sample([20], dtype), sample([3, 4], dtype, 11)]),
      [special, special],
      [huge, huge],
      [sample([9], 'u8'), special],
      [zeros([0]), special],
      ...[1, 2, 3, 4, 7, 8].map((length) => [nd.arange(length), nd.arange(-1, 9, 0.5)]),
    ];
    expectLikeNumPy(
      pairs.flatMap(([t, v]) =>
        ['left', 'right'].flatMap((side) =>
          [nd.searchSorted(nd.sort(t), v, { side }), nd.searchSorted(t, v, { side, sorter: nd.argsort(t) })].map(
            (ours) => [ours, `np.searchsorted(np.sort(t), v, '${side}')`, { t, v }],
          ),
        ),
      ),
      positionsAsI32,
    );
  });

  it('isIn, for few candidates and for many', () => {
    const pairs = [
      ...reals.flatMap((dtype) => [0, 5, 90].map((n) => [sample([6, 7], dtype, 120), sample([n], 'i16', 120).sub(9n)])),
      ...[special, nd.concat([special, nd.arange(50)])].flatMap((c) => [special, sample([9], 'u8')].map((x) => [x, c])),
      [huge, huge.slice('1:3')],
      [huge, nd.arange(50, 'i64').add(2n ** 62n - 49n)],
      [huge, nd.arange(50, 'i64').mul(2n ** 57n)],
      [nd.arange(-128, 128, 'i8'), nd.arange(-200, 200, 3)],
      [array([0.1, 0.5], 'f32'), array([0.1, 0.5])],
      [sample([9], 'u8', 2), array([true])],
    ];
    expectLikeNumPy(
      pairs.flatMap(([x, c]) => [
        [nd.isIn(x, c), 'np.isin(x, c)', { x, c }],
        [nd.isIn(x, c, { invert: true }), 'np.isin(x, c, invert=True)', { x, c }],
      ]),
    );
  });

  it('interp', () => {
    const x = nd.concat([stream.uniform([60], { low: -9, high: 9 }), nd.arange(-1, 5), special]).eval();
    const curves = [
      [nd.sort(stream.uniform([30], { low: -5, high: 5 })), stream.normal([30])],
      [array([0, 1, 1, 3], 'u8'), array([5, 6, -2, 0], 'f32')],
      [array([0, 1, 2, 3, 4]), array([1, Infinity, Infinity, 2, NaN])],
    ];
    const [xp, fp] = [array([5, -1, 9.5]), array([1, 2, 3])];
    expectLikeNumPy([
      ...curves.flatMap(([xp, fp]) => [
        [nd.interp(x, xp, fp), 'np.interp(x, xp, fp)', { x, xp, fp }],
        [nd.interp(x, xp, fp, { left: NaN, right: 7 }), 'np.interp(x, xp, fp, np.nan, 7)', { x, xp, fp }],
        [array(x.toArray().map((each) => nd.interp(each, xp, fp))), 'np.interp(x, xp, fp)', { x, xp, fp }],
      ]),
      [nd.interp(array([0, 1, 2]), [1], [4], { left: 3 }), 'np.interp([0, 1, 2], [1], [4], 3)', {}],
      [nd.interp(x, xp, fp, { period: 4 }), 'np.interp(x, xp, fp, period=4)', { x, xp, fp }],
      [nd.interp(-7.25, xp, fp, { period: 4 }), 'np.interp(-7.25, xp, fp, period=4)', { xp, fp }],
    ]);
  });

  it('diff', () => {
    const long = sample([70], 'i64');
    expectLikeNumPy([
      ...dtypes.flatMap((dtype) => {
        const x = sample([4, 5], dtype);
        return [
          [nd.diff(x), 'np.diff(x)', { x }],
          ...[0, 2, 4, 9].map((n) => [nd.diff(x, { n, axis: 0 }), `np.diff(x, ${n}, 0)`, { x }]),
          [nd.diff(x, { prepend: 1, append: x }), 'np.diff(x, prepend=x.dtype.type(1), append=x)', { x }],
        ];
      }),
      [nd.diff(long, { n: 50 }), 'np.diff(x, 50)', { x: long }],
    ]);
  });

  it('cov and corrcoef', () => {
    const arrays = [
      ...['f64', 'f32', 'u8', 'c64'].map((dtype) => sample([3, 20], dtype)),
      sample([20]),
      sample([2, 20]).add(1e9),
      array([
        [1, 1, 1],
        [1, 2, NaN],
        [1, 2, 4],
      ]),
    ];
    expectLikeNumPy([
      ...arrays.flatMap((x) => [
        [nd.cov(x), 'np.cov(x)', { x }],
        [nd.cov(x.transpose(), { rowVar: false, ddof: 0 }), 'np.cov(x.T, rowvar=False, bias=True)', { x }],
        [nd.cov(x, x.flip()), 'np.cov(x, np.flip(x))', { x }],
        [nd.corrcoef(x), 'np.corrcoef(x)', { x }],
        [nd.corrcoef(x.transpose(), x.flip().transpose(), { rowVar: false }), 'np.corrcoef(x, np.flip(x))', { x }],
      ]),
      [nd.cov(zeros([2, 1])), 'np.cov(np.zeros((2, 1)))', {}],
      [nd.cov(zeros([2, 0])), 'np.cov(np.zeros((2, 0)))', {}],
    ]);
  });
});

it('reads a table at the call, and the values when the expression runs', () => {
  const [table, x] = [array([1, 3]), zeros([1])];
  const lookups = [nd.searchSorted(table, x), nd.isIn(x, table), nd.interp(x, table, table)];
  table.assign(9);
  x.assign(3);
  expect(lookups.map((each) => each.get(0))).toEqual([1, true, 3]);
});

it('searches for one value as for many', () => {
  const table = nd.sort(special);
  for (const side of ['left', 'right'])
    expect(special.toArray().map((value) => nd.searchSorted(table, value, { side }))).toEqual(
      nd.searchSorted(table, special, { side }).toArray(),
    );
});

it('finds 64-bit integers exactly, whatever they are compared with', () => {
  expect(nd.isIn(huge, [2 ** 62, 0.5]).toArray()).toEqual([false, true, false, false]);
  expect(nd.searchSorted(nd.sort(huge), 2 ** 62, { side: 'right' })).toBe(2);
});

it('leaves its input as it was, and gives new arrays', () => {
  const x = array([2, 1]);
  for (const values of [nd.unique(x), nd.uniqueAll(x).values, nd.uniqueCounts(x).values]) values.assign(0);
  expect(x.toArray()).toEqual([2, 1]);
});

describe('bad input', () => {
  const [x, z] = [zeros([2, 3]), zeros([2], 'c64')];
  it.each([
    [() => nd.searchSorted(x, 1), nd.ShapeError],
    [() => nd.searchSorted([1], z), nd.DTypeError],
    [() => nd.searchSorted([1], 1, { side: 'up' }), nd.ArgumentError],
    [() => nd.isIn(z, [1]), nd.DTypeError],
    [() => nd.interp(x, [2, 1], [0, 0]), nd.ArgumentError],
    [() => nd.interp(x, [0, NaN], [0, 0]), nd.ArgumentError],
    [() => nd.interp(x, [1, 2], [0]), nd.ShapeError],
    [() => nd.interp(x, [], []), nd.ShapeError],
    [() => nd.interp(x, [1], [1], { period: 0 }), nd.ArgumentError],
    [() => nd.diff(zeros([])), nd.AxisError],
    [() => nd.diff(x, { n: -1 }), nd.ArgumentError],
    [() => nd.diff(x, { prepend: zeros([3, 1]) }), nd.ShapeError],
    [() => nd.cov(zeros([2, 2, 2])), nd.ShapeError],
    [() => nd.cov(x, { ddof: -1 }), nd.ArgumentError],
    [() => nd.unique([1, 2]), nd.DTypeError],
  ])('%s', (call, error) => expect(call).toThrow(error));
});
