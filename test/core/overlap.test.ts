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
