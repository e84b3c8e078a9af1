import { expect, test } from 'vitest';
import { einsum, explain, matmul, ones, wrap, zeros } from '../../src/array/index.js';
import { Dice, devices, forManySeeds, oddlyLaidOut, onDevice, withBudgets } from '../support/random-arrays.js';

/** Small whole numbers, so that every order of summing is exact. */
function randomMatrices(dice, shape, dtype) {
  const values = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => dice.int(-4, 4));
  return [oddlyLaidOut(dice, shape, dtype).assign(wrap(values, shape).cast(dtype)), values];
}

function byLoops(a, b, [batch, m, k, n], sharesRight) {
  const c = new Float64Array(batch * m * n);
  for (let p = 0; p < batch; p++)
    for (let i = 0; i < m; i++)
      for (let l = 0; l < k; l++)
        for (let j = 0; j < n; j++)
          c[(p * m + i) * n + j] += a[(p * m + i) * k + l] * b[((sharesRight ? 0 : p) * k + l) * n + j];
  return Array.from(c, (value) => value + 0);
}

const numbers = (x) => Array.from(x.toTypedArray(), (value) => value + 0);

test.each(devices)('on %s, packed products of any layout, batch and block equal plain loops', (device) => {
  forManySeeds(device === 'interpreter' ? 8 : 50, (dice) => {
    const side = () => dice.pick([4, 5, 6, 7, 8, 13, 16, 17, 49, 50, 101]);
    const sizes = [dice.pick([1, 1, 3]), side(), dice.pick([1, 2, 7, 64, 257, 300]), side()];
    const [batch, m, k, n] = sizes;
    const [dtype, sharesRight] = [dice.pick(['f32', 'f64']), dice.chance(0.5)];
    const [a, first] = randomMatrices(dice, [batch, m, k], dtype);
    const [b, second] = randomMatrices(dice, sharesRight ? [k, n] : [batch, k, n], dtype);
    const expected = byLoops(first, second, sizes, sharesRight);
    const check = () => {
      expect(numbers(matmul(a, b)), `${sizes}`).toEqual(expected);
      expect(numbers(matmul(a.eval(), b.eval())), `row-major ${sizes}`).toEqual(expected);
      if (dtype === 'f32') expect(numbers(matmul(a, b, { accumulate: 'f32' }))).toEqual(expected);
      const target = oddlyLaidOut(dice, [batch, m, n], dtype).assign(1);
      target.assign(
        einsum(sharesRight ? 'pik,kj->pij' : 'pik,pkj->pij', a, b)
          .mul(2)
          .add(target),
      );
      expect(numbers(target)).toEqual(expected.map((value) => 2 * value + 1));
    };
    onDevice(device, () => withBudgets({ task: dice.pick([1, 2 ** 20]), smallSweep: dice.pick([0, 2048]) }, check));
  });
});

test.each(devices)('on %s, a matrix by its own transpose equals plain loops, on either side', (device) => {
  forManySeeds(device === 'interpreter' ? 6 : 30, (dice) => {
    const [batch, k, n] = [dice.pick([1, 2]), dice.pick([3, 64, 300]), dice.pick([4, 9, 12, 20, 33, 50, 130])];
    const [x] = randomMatrices(dice, [batch, k, n], dice.pick(['f32', 'f64']));
    const [given, turned] = dice.chance(0.5) ? [x, x.swapAxes(1, 2)] : [x.eval().swapAxes(1, 2), undefined];
    const [a, b] = turned ? [turned, given] : [given, given.swapAxes(1, 2)];
    const expected = byLoops(a.eval().toTypedArray(), b.eval().toTypedArray(), [batch, n, k, n], false);
    onDevice(device, () => expect(numbers(matmul(a, b)), `${[batch, k, n]}`).toEqual(expected));
  });
});

test.each(devices)('on %s, long rows by a vector equal plain loops, however many are left over', (device) => {
  forManySeeds(device === 'interpreter' ? 4 : 16, (dice) => {
    const [m, k] = dice.pick([
      [dice.int(4, 11), 9001],
      [dice.int(260, 263), 130],
      [dice.int(700, 703), 1000],
    ]);
    const dtype = dice.pick(['f32', 'f64']);
    const [[a, first], [b, second]] = [randomMatrices(dice, [m, k], dtype), randomMatrices(dice, [k], dtype)];
    const expected = byLoops(first, second, [1, m, k, 1], true);
    onDevice(device, () => expect(numbers(matmul(a.eval(), b.eval())), `${[m, k]}`).toEqual(expected));
  });
});

test.each(devices)('on %s, several summed axes and tall blocks equal plain loops', (device) => {
  const dice = new Dice(3);
  const [[a, first], [b, second]] = [randomMatrices(dice, [230, 3, 5], 'f64'), randomMatrices(dice, [3, 5, 9], 'f64')];
  const product = einsum('ikl,klj->ij', a, b);
  onDevice(device, () => {
    expect(explain(product).text).toContain('packed matrix product');
    expect(numbers(product)).toEqual(byLoops(first, second, [1, 230, 15, 9], true));
  });
});

test('float32 products are summed in float64, unless the option says otherwise', () => {
  const a = ones([8, 1000], 'f32');
  a.slice(':', 0).assign(2 ** 25);
  const b = ones([1000, 8], 'f32');
  expect(matmul(a, b).get(3, 3)).toBe(Math.fround(2 ** 25 + 999));
  expect(matmul(a, b, { accumulate: 'f32' }).get(3, 3)).toBeLessThan(2 ** 25 + 900);
});

test('an infinite factor spoils its own row alone, and matmul still serves as a reducer', () => {
  const a = ones([13, 70]);
  a.set(12, 69, Infinity);
  const product = [a, zeros([70, 9]).add(1), ones([9, 5])].reduce(matmul);
  expect(product.slice(':', 4).toArray()).toEqual([...Array(12).fill(630), Infinity]);
});
