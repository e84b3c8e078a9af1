import { describe, expect, test } from 'vitest';
import { range } from '../../src/core/view.js';
import { clearPlans, made } from '../../src/engine/prepare.js';
import { array, concat, explain, find, gather, running, stencil, wrap, zeros } from '../../src/index.js';
import { useDevice } from '../support/devices.js';
import { devices, forManySeeds, withBudgets, withSmallBudgets } from '../support/random-arrays.js';

const table = (rows, columns, value) => range(rows).map((i) => range(columns).map((j) => value(i, j)));
const total = (length, value) => range(length).reduce((sum, k) => sum + value(k), 0);
const v = (i, j) => (i * 7 + j * j * 3) % 23;
const arrayOf = (rows, columns) => wrap(Float64Array.from(table(rows, columns, v).flat()), [rows, columns]);
const cyclic = { boundary: 'cyclic' };

/** An expression of an array of [m, n], and the same in plain loops. */
const programs = {
  elementwise: [(x) => x.mul(x).add(x.flip(1)), (m, n) => table(m, n, (i, j) => v(i, j) ** 2 + v(i, n - 1 - j))],
  reduction: [(x) => x.sum(0), (m, n) => range(n).map((j) => total(m, (i) => v(i, j)))],
  centred: [
    (x) => x.sub(x.sum({ axes: 1, keepDims: true })),
    (m, n) => range(m).flatMap((i, _, __, sum = total(n, (k) => v(i, k))) => table(1, n, (_, j) => v(i, j) - sum)),
  ],
  stencil: [
    (x) => stencil(x.add(1), (at) => at(1, 0).sub(at(0, 3)), cyclic),
    (m, n) => table(m, n, (i, j) => v((i + 1) % m, j) - v(i, (j + 3) % n)),
  ],
  'a row of a window': [
    (x) => running(x, 'sum', { axis: 0, size: 3, ...cyclic }).pick(0, -1),
    (m, n) => range(n).map((j) => total(3, (k) => v((2 * m - 2 + k) % m, j))),
  ],
  scan: [(x) => x.cumsum(0).transpose(), (m, n) => table(n, m, (j, i) => total(i + 1, (k) => v(k, j)))],
  joined: [
    (x) =>
      concat([x.add(1), x.slice('1:')], 0)
        .flatten()
        .mul(2),
    (m, n) => [...table(m, n, (i, j) => 2 * v(i, j) + 2), ...table(m - 1, n, (i, j) => 2 * v(i + 1, j))].flat(),
  ],
  selection: [
    (x) => x.filter(x.gt(9)),
    (m, n) =>
      table(m, n, v)
        .flat()
        .filter((value) => value > 9),
  ],
};

function check(name, m, n) {
  const [lazy, naive] = programs[name];
  expect(lazy(arrayOf(m, n)).toArray(), `${name} [${m}, ${n}]`).toEqual(naive(m, n));
}

function plansDuring(action) {
  const before = made.plans;
  action();
  return made.plans - before;
}

describe.each(devices)('on %s', (device) => {
  useDevice(device);

  test.each(Object.keys(programs))('%s is planned once for many extents', (name) => {
    clearPlans();
    expect(plansDuring(() => check(name, 40, 50))).toBeGreaterThan(0);
    expect(plansDuring(() => range(6).forEach((k) => check(name, 41 + k, 70 - 3 * k)))).toBe(0);
  });

  test('a second run makes no schedule', () => {
    check('stencil', 60, 70);
    const before = { ...made };
    check('stencil', 60, 70);
    expect(made).toEqual(before);
  });

  test('a plan is made again for extents that fail one of its conditions, and both are kept', () => {
    const work = (x) => x.cumsum(0).cumsum(1);
    const run = (m, n) => {
      const x = work(arrayOf(m, n));
      expect(x.eval().get(-1, -1)).toBe(total(m, (i) => total(n, (j) => v(i, j))));
      return explain(x).sweeps > 1;
    };
    withBudgets({ wholeAxes: 1000 }, () => {
      expect([run(20, 21), run(60, 61)]).toEqual([false, true]);
      expect(plansDuring(() => expect([run(22, 23), run(62, 63)]).toEqual([false, true]))).toBe(0);
    });
  });

  test('extents in any order give right values, whichever plans came before', () => {
    forManySeeds(12, (dice) =>
      withSmallBudgets(dice, () => {
        const name = dice.pick(Object.keys(programs));
        const extent = () => dice.pick([1, 2, 3, 4, 9, 9, 17, 40]);
        for (let run = 0; run < 10; run++) check(name, extent(), extent());
      }),
    );
  });

  test('using an array leaves no visible trace in it', () => {
    const x = array([1, 2]);
    x.sum();
    x.assign(x.mul(1)).filter(x.gt(0)).eval();
    expect(x).toStrictEqual(array([1, 2]));
    expect(x).not.toEqual(array([1, 3]));
  });

  test('a gather at no points from a computed source runs more than once', () => {
    const x = zeros([4, 4]);
    const run = () => gather(x.mul(2), find(x.gt(5))).toArray();
    expect([run(), run(), run()]).toEqual([[], [], []]);
    x.set(1, 2, 6);
    expect([run(), run()]).toEqual([[12], [12]]);
  });
});
