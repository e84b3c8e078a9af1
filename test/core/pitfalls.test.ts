import { describe, expect, test } from 'vitest';
import {
  array,
  assignAll,
  complex,
  full,
  indices,
  LimitError,
  ones,
  stencil,
  take,
  vectorOf,
  Workspace,
  wrap,
  zeros,
} from '../../src/index.js';
import { forManySeeds, onDevice, withSmallBudgets } from '../support/random-arrays.js';

describe.each(['wasm', 'interpreter'])('on the %s back end', (backend) => {
  const check = (name, body) => test(name, () => onDevice(backend, body));

  check('a destination that overlaps an operand is read in full first', () => {
    const square = array([
      [1, 2],
      [3, 4],
    ]);
    expect(square.assign(square.add(square.transpose())).toArray()).toEqual([
      [2, 5],
      [5, 8],
    ]);
    const large = ones([300, 300]);
    expect(large.assign(large.add(large.transpose())).minmax()).toEqual({ min: 2, max: 2 });
    const [x, y] = [array([1, 2, 3, 4, 5]), array([1, 2, 3, 4, 5])];
    x.slice('1:').assign(x.slice(':-1').add(x.slice('1:')));
    expect(x.toArray()).toEqual([1, 3, 5, 7, 9]);
    expect(y.assign(y.slice('::-1')).toArray()).toEqual([5, 4, 3, 2, 1]);
  });

  check('overlap through any view, filter, reduction or gather equals a copy made first', () => {
    const space = new Workspace(2 ** 24);
    forManySeeds(120, (dice) =>
      withSmallBudgets(dice, () => {
        const n = dice.int(3, 20);
        const start = indices([2 * n, 2 * n])
          .reduce((i, j) => i.mul(100n).add(j))
          .cast('f64');
        const base = dice.chance(0.5) ? space.copy(start) : start.eval();
        const view = () => {
          const ranges = [0, 1].map(() =>
            ((from) => dice.pick([`${from}:${from + n}`, '::2', '::-2', `${n}:`]))(dice.int(0, n)),
          );
          return dice.chance(0.3) ? base.slice(...ranges).transpose() : base.slice(...ranges);
        };
        const target = view();
        const source = dice.chance(0.4) ? target : view();
        const value = dice.pick([
          () => source.add(target),
          () => stencil(source, (at) => at(-1, 1)),
          () => source.sub(source.max({ axes: dice.int(0, 1), keepDims: true })),
          () => source.cumsum(dice.int(0, 1)),
          () => target.add(source.slice(dice.int(0, n - 1))),
          () => take(source, indices([n])[0].flip(), 0),
          () => source.neg().flatten().reshape([n, n]),
        ])();
        const expected = value.toTypedArray();
        expect(target.assign(value).eval().toTypedArray()).toEqual(expected);
      }),
    );
  });

  check('overlap is seen across typed arrays, components and several targets', () => {
    const bytes = Uint8Array.from({ length: 40000 }, (_, i) => i % 251);
    const expected = Float32Array.from(bytes.subarray(0, 10000));
    expect(
      wrap(new Float32Array(bytes.buffer))
        .assign(wrap(bytes.subarray(0, 10000)))
        .toTypedArray(),
    ).toEqual(expected);
    const z = new Workspace(2 ** 20).copy(complex(ones([5000]), 2));
    expect(z.assign(z.mul(z)).get(4999)).toEqual({ re: -3, im: 4 });
    assignAll([
      [z.real(), z.imag()],
      [z.imag(), z.real()],
    ]);
    expect(z.get(17)).toEqual({ re: 4, im: -3 });
  });

  check('integers never pass through a float, and sums do not overflow', () => {
    expect(
      array([16777217], 'i32')
        .add(array([2], 'i32'))
        .toArray(),
    ).toEqual([16777219]);
    expect(array([2147483647], 'i32').square().toArray()).toEqual([1]);
    expect(full([70000], 65535, 'u16').sum()).toBe(4587450000);
    expect(full([70000, 1], 65535, 'u16').sum(0).toArray()).toEqual([4587450000n]);
    expect(array([2n ** 53n + 1n, 2n]).sum()).toBe(2n ** 53n + 3n);
    expect(() =>
      array([2 ** 32 - 1], 'u32')
        .broadcastTo([2 ** 21 + 1])
        .sum(),
    ).toThrow(LimitError);
    expect(() => full([3], 2 ** 30, 'i32').prod()).toThrow(LimitError);
  });

  check('comparisons of integers are exact', () => {
    const odd = array([2n ** 53n + 1n, 2n ** 63n - 1n, -1n]);
    expect(odd.gt(array([2 ** 53, 2 ** 63, NaN])).toArray()).toEqual([true, false, false]);
    expect(odd.eq(2 ** 53).toArray()).toEqual([false, false, false]);
    expect(odd.lt(array([2n ** 53n + 2n, 2n ** 63n, 0n], 'u64')).toArray()).toEqual([true, true, true]);
    const bytes = array([0, 2, 255], 'u8');
    expect(
      [bytes.lt(300n), bytes.ge(1.5), bytes.gt(-1), bytes.ne(NaN), bytes.eq(2)].map((mask) => mask.count()),
    ).toEqual([3, 2, 3, 3, 1]);
  });

  check('integer remainder and division are floored and never trap', () => {
    const ints = (values) => array(values, 'i32');
    expect(ints([-135, 135, -360]).mod(360n).toArray()).toEqual([225, 135, 0]);
    expect(
      ints([135, 5])
        .mod(ints([-360, 0]))
        .toArray(),
    ).toEqual([-225, 0]);
    expect(
      ints([-7, 5, -2147483648])
        .floorDiv(ints([2, 0, -1]))
        .toArray(),
    ).toEqual([-4, 0, -2147483648]);
    expect(
      array([-7n, 5n, -(2n ** 63n)])
        .floorDiv(array([2n, 0n, -1n]))
        .toArray(),
    ).toEqual([-4n, 0n, -(2n ** 63n)]);
  });

  check('an axis of length zero', () => {
    expect(zeros([0, 10]).sum(1).shape).toEqual([0]);
    expect(zeros([0, 3]).sum(0).toArray()).toEqual([0, 0, 0]);
    expect(
      zeros([0, 5])
        .add(zeros([1, 5]))
        .eval().shape,
    ).toEqual([0, 5]);
    const empty = zeros([3, 0], vectorOf('f32', 2));
    const results = [
      stencil(empty, (at) => at(1, 1)),
      empty.cumsum(1),
      empty.transpose().exp(),
      empty.reshape([0, 7]),
      empty.filter(empty.norm().gt(0)),
    ];
    expect(results.map((x) => x.eval().size)).toEqual([0, 0, 0, 0, 0]);
    expect([zeros([0]).prod(), zeros([0]).mean(), zeros([0]).all(), zeros([0], 'bool').first()]).toEqual([
      1,
      NaN,
      true,
      -1,
    ]);
    expect(() => zeros([0]).max()).toThrow('max needs at least one element');
    expect(() =>
      ones([3])
        .filter((x) => x.lt(0))
        .min(),
    ).toThrow('min needs at least one element');
  });

  check('open-ended slices and reshaped views', () => {
    const x = array([1, 2, 3, 4, 5, 6]);
    for (const source of [x, x.add(0)]) {
      expect(['1::2', '::-2', '4:1:-1', '10:'].map((range) => source.slice(range).toArray())).toEqual([
        [2, 4, 6],
        [6, 4, 2],
        [5, 4, 3],
        [],
      ]);
      expect(source.reshape([2, 3]).transpose().reshape([6]).toArray()).toEqual([1, 4, 2, 5, 3, 6]);
    }
  });
});

test('a float sum keeps its accuracy at any length, on any axis', () => {
  const tall = ones([20_000_000, 2], 'f32');
  for (const [x, axis] of [
    [tall, 0],
    [tall.transpose(), 1],
    [tall.reshape([2, -1]), 1],
  ]) {
    expect(x.sum(axis).toArray()).toEqual([20_000_000, 20_000_000]);
    expect(x.mean(axis).toArray()).toEqual([1, 1]);
  }
  expect(tall.slice(':', 0).cumsum().get(-1)).toBe(20_000_000);
  const tenths = array(0.1).broadcastTo([2_000_000, 8]);
  for (const total of [tenths.sum() / 8, ...tenths.sum(0).toArray()])
    expect(Math.abs(total / 200_000 - 1)).toBeLessThan(1e-15);
  expect(indices([1001])[0].add(1e9).variance()).toBeCloseTo((1001 ** 2 - 1) / 12, 6);
});

test('data taken from an array survives whatever is allocated or evaluated later', () => {
  const arrays = [array([1, 2, 3]), new Workspace(64).copy(array([1, 2, 3])), array([0, 1, 2]).add(1).eval()];
  const taken = arrays.map((x) => x.toTypedArray());
  const large = zeros([64, 1024, 1024], 'f32');
  expect(stencil(large.slice(':40'), (at) => at(9, 0, 0).add(at(0, 9, 0))).sum()).toBe(0);
  expect(arrays.map((x) => x.sum())).toEqual([6, 6, 6]);
  expect(taken.map((data) => [...data])).toEqual(arrays.map(() => [1, 2, 3]));
});
