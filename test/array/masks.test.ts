import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { expectLikeNumPy, positionsAsI32 } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const { array, compress, explain, formula, median, quantile, random, vec, where, zeros } = nd;

const stream = random(5);
const shape = [4, 5, 37];
const holes = (x) => where(stream.uniform(x.shape).lt(0.15), NaN, x).eval();
const f64 = holes(stream.uniform(shape, { low: -2, high: 2 }));
f64.slice(1, 2).assign(NaN);
f64.slice(':', 0, 3).assign(NaN);
f64.slice(2).assign(stream.uniform(shape.slice(1)));
const floats = [f64, f64.cast('f32').eval()];
const complexes = nd.complex(f64, holes(stream.uniform(shape))).eval();
const whole = stream.integers(shape, { low: -3, high: 4 }).cast('i32').eval();
const masks = [shape, [5, 1], [37], []].map((extents) => stream.uniform(extents).lt(0.6).eval());
masks[0].slice(3, 1).assign(false);
const overs = [undefined, 0, -1, [0, 2], [2, 1]];

/** A case for each way to name axes and to leave elements out. `code` sees `x`, the mask `m` of what counts, and `k`. */
const casesOf = (arrays, ours, code, ways = overs) =>
  arrays.flatMap((x) =>
    ways.flatMap((axes, i) =>
      [[undefined, true], ...masks.map((mask) => [mask, false]), [masks[i % 3], true]].map(([mask, skipNaN], j) => {
        const keepDims = (i + j) % 3 === 0;
        const axis = axes === undefined ? 'None' : typeof axes === 'number' ? axes : `(${axes})`;
        const counts = `np.broadcast_to(${mask ? 'w' : 'True'}, x.shape)${skipNaN ? ' & ~np.isnan(x)' : ''}`;
        return [
          ours(x, { axes, keepDims, where: mask, skipNaN }),
          `k = dict(axis=${axis}, keepdims=${keepDims ? 'True' : 'False'}); m = ${counts}; ${code}`,
          mask ? { x, w: mask } : { x },
        ];
      }),
    ),
  );

describeWithPython('where and skipNaN against NumPy', ['numpy'], () => {
  it('sums, products, means, spreads and truths', () => {
    const names = { sum: 'sum', prod: 'prod', mean: 'mean', variance: 'var', std: 'std', any: 'any', all: 'all' };
    expectLikeNumPy(
      Object.entries(names).flatMap(([name, theirs]) =>
        casesOf(
          name === 'prod' ? [f64, complexes] : [...floats, complexes, whole],
          (x, options) => x[name](options),
          `np.${theirs}(x, where=m, **k)`,
        ),
      ),
    );
  });

  it('the functions named nan…', () => {
    const pairs = [
      [(options) => f64.mean(options), 'nanmean(x'],
      [(options) => f64.min(options), 'nanmin(x'],
      [(options) => f64.std({ ...options, ddof: 1 }), 'nanstd(x, ddof=1'],
      [(options) => f64.variance({ ...options, ddof: 3 }), 'nanvar(x, ddof=3'],
      [(options) => median(f64, options), 'nanmedian(x'],
      [(options) => quantile(f64, [0, 0.3, 1], options), 'nanquantile(x, [0, 0.3, 1]'],
    ];
    expectLikeNumPy(
      pairs.flatMap(([ours, theirs]) =>
        [0, 1, 2].map((axes) => [ours({ axes, skipNaN: true }), `np.${theirs}, axis=${axes})`, { x: f64 }]),
      ),
    );
  });

  it('extremes', () => {
    const orNaN = (name, initial) => `np.where(m.any(**k), np.${name}(x, where=m, initial=${initial}, **k), np.nan)`;
    expectLikeNumPy([
      ...casesOf(floats, (x, options) => x.min(options), orNaN('min', 'np.inf')),
      ...casesOf(floats, (x, options) => x.max(options), orNaN('max', '-np.inf')),
      ...casesOf([whole], (x, options) => x.min(options), 'np.min(x, where=m, initial=2**31 - 1, **k)'),
    ]);
  });

  it('counts and positions', () => {
    const position = (name, fill) => `np.where(m.any(**k), np.${name}(np.where(m, x, ${fill}), **k), -1)`;
    const single = overs.slice(0, 3);
    expectLikeNumPy(
      [
        ...casesOf([f64, whole], (x, options) => x.count(options), 'np.sum(x != 0, where=m, **k)'),
        ...casesOf([f64, whole], (x, options) => x.argmin(options), position('argmin', 'np.inf'), single),
        ...casesOf(floats, (x, options) => x.argmax(options), position('argmax', '-np.inf'), single),
        [whole.argmax({ axes: [1, 2] }), 'x.reshape(4, -1).argmax(1)', { x: whole }],
      ],
      positionsAsI32,
    );
  });

  it('quantiles', () => {
    const code =
      'np.where((m & np.isnan(x)).any(**k), np.nan, np.nanquantile(np.where(m, x, np.nan), 0.3, **k)).astype(np.result_type(x, 0.5))';
    expectLikeNumPy(casesOf([...floats, whole], (x, options) => quantile(x, 0.3, options), code));
  });

  it('compress', () => {
    expectLikeNumPy(
      [f64, complexes, whole].flatMap((x) =>
        [0, 1, -1].flatMap((axis) =>
          [0, 0.5, 1].map((share) => {
            const m = stream
              .uniform([shape.at(axis)])
              .lt(share)
              .eval();
            return [compress(x, m, axis), `np.compress(m, x, ${axis})`, { x, m }];
          }),
        ),
      ),
    );
  });
});

describe('where and skipNaN', () => {
  const x = array([1, NaN, 4, -2]);

  it('take no more sweeps than the plain reduction', () => {
    const sweeps = (result) => explain(result).sweeps;
    for (const name of ['sum', 'mean', 'max', 'variance', 'argmin'])
      expect(sweeps(f64.exp()[name]({ axes: 0, where: f64.gt(0), skipNaN: true })), name).toEqual(
        sweeps(f64.exp()[name](0)),
      );
  });

  it('read the mask when the expression runs', () => {
    const mask = zeros([4], 'bool');
    const total = x.sum({ where: mask });
    mask.set(2, true);
    expect(total.get()).toBe(4);
  });

  it('skip the NaNs of each component on its own', () => {
    const field = array([vec(1, NaN, NaN), vec(3, 8, NaN)]);
    expect(field.mean({ skipNaN: true }).get().toArray()).toEqual([2, 8, NaN]);
    expect(field.variance({ skipNaN: true }).get().toArray()).toEqual([1, 0, NaN]);
    expect(field.minmax({ skipNaN: true }).max.toArray()).toEqual([3, 8, NaN]);
    expect(field.count({ skipNaN: true }).get().toArray()).toEqual([2, 1, 0]);
  });

  it('keep infinities', () => {
    expect(array([Infinity, NaN, 1]).variance({ skipNaN: true }).get()).toBeNaN();
    expect(array([NaN, Infinity]).argmin({ skipNaN: true }).get()).toBe(1);
    expect(median(array([NaN, Infinity]), { skipNaN: true })).toBe(Infinity);
  });

  it('work on selections, by the same mask or another', () => {
    const some = x.filter(x.ne(4));
    expect(some.sum({ skipNaN: true }).get()).toBe(-1);
    expect(some.sum({ where: some.gt(0) }).get()).toBe(1);
    expect(some.mean({ where: array([true, false, true]) }).get()).toBe(-0.5);
    expect(some.argmin({ skipNaN: true }).get()).toBe(2);
    expect(some.reduce((a, b) => a.add(b), 0, { where: some.lt(0) }).get()).toBe(-2);
    expect(median(some, { where: some.lt(9) })).toBe(-0.5);
  });

  it('serve minmax, the indices, searches, custom reductions and formulas', () => {
    expect(x.minmax({ skipNaN: true })).toEqual({ min: -2, max: 4 });
    expect(x.minmax({ where: x.gt(9) })).toEqual({ min: NaN, max: NaN });
    expect(x.maxIndex({ skipNaN: true }).toArray()).toEqual([2]);
    expect(x.minIndex({ where: x.gt(0) }).toArray()).toEqual([0]);
    expect(
      x
        .gt(0)
        .first({ where: x.ne(1) })
        .get(),
    ).toBe(2);
    expect(x.reduce((a, b) => a.mul(b), 1, { skipNaN: true }).get()).toBe(-8);
    const add = ([a, b], [c, d]) => [a.add(c), b.add(d)];
    const sums = nd.reduceTogether([nd.ones([4]), x], add, [0, 0], { skipNaN: true });
    expect(sums.map((each) => each.get())).toEqual([3, 3]);
    expect(formula('mean(x, skipNaN=true) + sum(x, 0, where=x > 0)', { x }).get()).toBe(6);
  });

  it('give an empty result for an empty axis that is kept, and NaN for one that is reduced', () => {
    expect(median(zeros([0, 3]), { axes: 1, skipNaN: true }).shape).toEqual([0]);
    expect(median(zeros([0, 2]), { axes: 0, where: array([true, false]) }).toArray()).toEqual([NaN, NaN]);
    expect(zeros([0, 2]).mean({ axes: 0, skipNaN: true }).toArray()).toEqual([NaN, NaN]);
  });

  it('refuse a mask that is not bool or does not fit, and an index of nothing', () => {
    for (const reduce of [(options) => x.sum(options), (options) => median(x, options)]) {
      expect(() => reduce({ where: x })).toThrow('where must be bool, not f64');
      expect(() => reduce({ where: zeros([2, 4], 'bool') })).toThrow('cannot broadcast [2, 4] to [4]');
      expect(() => reduce({ skipNaN: 1 })).toThrow(nd.ArgumentError);
    }
    expect(() => x.minIndex({ where: x.gt(9) })).toThrow(nd.ShapeError);
    expect(() => whole.minmax({ where: whole.gt(9) })).toThrow(nd.ShapeError);
  });
});

describe('compress', () => {
  it('reads the mask now and the values later', () => {
    const [x, mask] = [zeros([2, 2]), array([true, false])];
    const rows = compress(x, mask);
    mask.assign(true);
    x.assign(3);
    expect(rows.toArray()).toEqual([[3, 3]]);
    expect(compress(zeros([0, 2]), []).shape).toEqual([0, 2]);
  });

  it('refuses a mask of another length, rank or dtype', () => {
    expect(() => compress(f64, [true, false])).toThrow('a mask of length 2 does not fit an axis of length 4');
    expect(() => compress(f64, masks[0])).toThrow('use filter');
    expect(() => compress(f64, [1, 0, 1, 0])).toThrow(nd.DTypeError);
  });
});
