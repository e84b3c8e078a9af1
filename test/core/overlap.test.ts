import { expect, test } from 'vitest';
import { configure, indices, zeros } from '../../src/array/index.js';
import { devices, forManySeeds, oddlyLaidOut, onDevice, withBudgets } from '../support/random-arrays.js';

const numbered = (x) =>
  x.assign(
    indices(x.shape)
      .reduce((sum, index) => sum.mul(37n).add(index))
      .mod(101n)
      .cast(x.dtype),
  );

test.each(devices)('on %s, an assignment between views of one array reads all before it writes', (device) => {
  forManySeeds(device === 'interpreter' ? 20 : 150, (dice) => {
    const shape = dice.pick([[40], [30_000], [9, 11], [130, 170], [3, 9000], [23, 19, 41]]);
    const dtype = dice.pick(['u8', 'i16', 'f32', 'f64']);
    const [a, copy] = [0, 1].map((i) => numbered(i ? zeros(shape, dtype) : oddlyLaidOut(dice, shape, dtype)));
    const step = dice.pick([1, 1, 1, 2]);
    const lengths = shape.map((extent) =>
      Math.max(1, Math.floor(extent / step) - dice.pick([0, 1, 2, extent >> 1, extent])),
    );
    const view = () => {
      const specs = shape.map((extent, k) => {
        const start = dice.int(0, extent - 1 - (lengths[k] - 1) * step);
        return `${start}:${start + (lengths[k] - 1) * step + 1}:${step}`;
      });
      const flips = dice.chance(0.1);
      return (x) => (flips ? x.slice(...specs).flip(0) : x.slice(...specs));
    };
    const [target, first, second] = [view(), view(), view()];
    const value = (x) => first(x).add(second(x)).sub(target(x));
    target(copy).assign(value(copy).eval());
    onDevice(device, () => target(a).assign(value(a)));
    expect(a.ne(copy).any(), `${dtype} ${shape} ${lengths}`).toBe(false);
  });
});

test.each(devices)('on %s, a row or column of the target is read before it is written', (device) => {
  forManySeeds(device === 'interpreter' ? 3 : 12, (dice) => {
    const shape = dice.pick([
      [100, 90],
      [9, 1000],
      [12, 11],
    ]);
    const [a, copy] = [oddlyLaidOut(dice, shape, 'f64'), zeros(shape)].map(numbered);
    const [row, column] = shape.map((extent) => dice.int(0, extent - 1));
    const shifts = dice.chance(0.3);
    const value = (x) =>
      (shifts ? x.flip(1) : x).sub(x.slice(':', column, null).mul(x.slice(row))).add(x.slice(row).sum(0));
    copy.assign(value(copy).eval());
    onDevice(device, () => a.assign(value(a)));
    expect(a.ne(copy).any(), `${shape} ${row} ${column}`).toBe(false);
  });
});

test('reductions of one loop, cut along kept or reduced axes, equal those in one piece on any number of threads', () => {
  forManySeeds(60, (dice) => {
    const shape = dice.pick([[5000], [70, 90], [3, 2000], [2000, 3], [17, 5, 40]]);
    const x = numbered(oddlyLaidOut(dice, shape, dice.pick(['u8', 'f32', 'f64', 'i64'])));
    const options = dice.chance(0.3) ? {} : { axes: dice.int(0, shape.length - 1) };
    const [exact, rounded] = [x[dice.pick(['sum', 'max'])](options), x.cast('f64').add(1).sqrt().sum(options)];
    const expected = onDevice('interpreter', () => exact.toTypedArray());
    const sums = [1, 2, 5].map((threads) => {
      const before = configure({ threads });
      try {
        return withBudgets(
          { taskTime: 20 },
          () => (expect(exact.toTypedArray()).toEqual(expected), rounded.toTypedArray()),
        );
      } finally {
        configure(before);
      }
    });
    expect(sums.slice(1)).toEqual([sums[0], sums[0]]);
  });
});

test.each(['bool', 'u8', 'i16', 'f32', 'f64'])(
  'long rows of %s are stored whole from any alignment, also in place',
  (dtype) => {
    forManySeeds(8, (dice) => {
      const [start, length] = [dice.int(0, 33), dice.int(1024, 1100)];
      const a = numbered(zeros([2, 1200], dtype));
      const change = (x) => {
        const part = x.slice(':', `${start}:${start + length}`);
        return (part.assign(dtype === 'bool' ? part.not() : part.add(part)), x.toTypedArray());
      };
      const expected = onDevice('interpreter', () => change(a.eval()));
      expect(withBudgets({ taskTime: 20 }, () => change(a))).toEqual(expected);
    });
  },
);

test('a result too large for the cache is stored whole from an odd alignment', () => {
  const a = zeros([2 ** 22 + 5]).assign(indices([2 ** 22 + 5])[0]);
  const b = zeros([2 ** 22 + 9]);
  b.slice('1:-3').assign(a.add(1));
  expect([b.get(0), b.get(1), b.get(-4), b.get(-3)]).toEqual([0, 1, a.size, 0]);
  expect(b.sum()).toBe((a.size * (a.size + 1)) / 2);
});
