import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose } from '../support/close.js';

const { arange, array, box, linspace, shiftRange, vec, zeros } = nd;

describeWithPython('evenly spaced arrays against NumPy', ['numpy'], () => {
  it('have its lengths and values', () => {
    const ranges = [[4], [0], [-2], [2.5], [1, 5], [5, 1], [5, 1, -1.5], [0, 1, 0.1], [1, 1.3, 0.1]];
    const spaces = [0, 1, 2, 7].flatMap((count) => [true, false].map((endpoint) => [0.1, -3.3, count, endpoint]));
    const answers = askPython(
      'import numpy as np\noutput = [[f(*a).tolist() for a in c] for f, c in zip((np.arange, np.linspace), input)]',
      [ranges, spaces],
    );
    ranges.forEach((args, k) => expectClose(arange(...args).toArray(), answers[0][k], 1e-15));
    expect(spaces.map(([a, b, n, endpoint]) => linspace(a, b, n, { endpoint }).toArray())).toEqual(answers[1]);
  });
});

describe('making arrays', () => {
  it('counts exactly in integer dtypes', () => {
    expect(arange(255, -1, -85, 'u8').toArray()).toEqual([255, 170, 85, 0]);
    expect(arange(2 ** 32 - 1, 0, -(2 ** 31), 'u32').toArray()).toEqual([2 ** 32 - 1, 2 ** 31 - 1]);
    expect(arange(2 ** 63, 2 ** 63 + 2048, 1025, 'u64').toArray()).toEqual([2n ** 63n, 2n ** 63n + 1025n]);
  });

  it('refuses what it cannot count', () => {
    expect(() => arange(257, 'u8')).toThrow('cannot store 256 in u8');
    expect(() => arange(0, 2, 0.5, 'i32')).toThrow(nd.DTypeError);
    for (const args of [[], [0, 1, 0], [NaN], [0, 1, 1, 1]]) expect(() => arange(...args)).toThrow(nd.ArgumentError);
    expect(() => arange(1e15)).toThrow(nd.LimitError);
    expect(() => linspace(0, 1, 2.5)).toThrow(nd.ArgumentError);
  });

  it('fills from coordinates and from other shapes', () => {
    expect(nd.eye(vec(2, 3), 'u8').flatten().toArray()).toEqual([1, 0, 0, 0, 1, 0]);
    expect(nd.eye(1, 'c64').get(0, 0)).toEqual({ re: 1, im: 0 });
    expect(
      nd
        .fromFunction([2, 2], (i, j) => i.mul(10).add(j))
        .flatten()
        .toArray(),
    ).toEqual([0, 1, 10, 11]);
    expect(nd.fromFunction([2], () => array(3)).toArray()).toEqual([3, 3]);
    expect(
      nd
        .onesLike(zeros([1], nd.vectorOf('i8', 2)))
        .get(0)
        .toArray(),
    ).toEqual([1, 1]);
    expect(nd.fullLike(zeros([2]), 7, 'i64').toArray()).toEqual([7n, 7n]);
    expect(() => nd.fullLike(zeros([2], 'u8'), 0.5)).toThrow(nd.DTypeError);
  });

  it('keeps the indices of what still fits when resizing', () => {
    const x = arange(6).reshape([2, 3]);
    expect(nd.resizeAndPreserve(x, [3, 2], 9).flatten().toArray()).toEqual([0, 1, 3, 4, 9, 9]);
    expect(nd.resizeAndPreserve(zeros([0]), vec(2)).toArray()).toEqual([0, 0]);
    expect(() => nd.resizeAndPreserve(x, [6])).toThrow(nd.ShapeError);
  });
});

describe('groups of arrays', () => {
  it('cycle without a copy', () => {
    const group = [zeros([2]), zeros([2]), zeros([2])];
    expect(nd.cycleArrays(group).map((x) => group.indexOf(x))).toEqual([1, 2, 0]);
    expect(() => nd.cycleArrays([group[0], zeros([3])])).toThrow('the arrays must be alike, not f64 [2] and f64 [3]');
  });

  it('interlace into one block', () => {
    const [u, v] = nd.interlaceArrays([array([1, 2]), array([3, 4])]);
    v.assign(u.mul(10));
    expect([...u.toStrided().data]).toEqual([1, 10, 2, 20]);
  });
});

describe('ranges and boxes', () => {
  it('move every index of a range by the same distance, or refuse', () => {
    const x = arange(40);
    const bound = fc.option(fc.integer({ min: -8, max: 8 }), { nil: '' });
    const cases = fc.tuple(bound, bound, fc.constantFrom('', ':', ':3', ':-1', ':-2'), fc.integer({ min: -3, max: 3 }));
    let moved = 0;
    for (const [start, stop, step, by] of fc.sample(cases, { seed: 1, numRuns: 400 })) {
      const range = `${start}:${stop}${step}`;
      let shifted;
      try {
        shifted = shiftRange(range, by);
      } catch (error) {
        expect(error).toBeInstanceOf(nd.IndexError);
        continue;
      }
      moved++;
      expect([...x.slice(shifted)], `${range} by ${by}`).toEqual([...x.slice(range)].map((i) => i + by));
    }
    expect(moved).toBeGreaterThan(200);
    expect([shiftRange('1:-1', 1), shiftRange('-2:0:-1', -1)]).toEqual(['2:', '-3::-1']);
    expect(() => shiftRange(':', 1)).toThrow("cannot shift ':' by 1");
    expect(() => shiftRange('x', 1)).toThrow('is not a slice');
  });

  it('select views that write through', () => {
    const x = zeros([3, 4]);
    const inner = box(x).shrink(1);
    inner.shift([-1, 1]).view(x).assign(1);
    expect(x.flatten().toArray().join('')).toBe('001100000000');
    expect(inner.expand(vec(1, 0)).extents.toArray()).toEqual([3, 2]);
    expect(() => inner.expand(2).view(x)).toThrow(nd.IndexError);
    expect(() => inner.shrink(1)).toThrow('ends before it starts');
  });

  it('know their indices when strided', () => {
    const odd = box([1], [6], 2);
    expect([odd.view(arange(9).neg()).toArray(), odd.extents.get(0)]).toEqual([[-1, -3, -5], 3]);
    expect([...arange(-1, 9)].filter((i) => odd.contains([i]))).toEqual([1, 3, 5]);
    expect(() => box([0], [1], 0)).toThrow(nd.ArgumentError);
    expect(() => odd.view(zeros([9, 9]))).toThrow(nd.ShapeError);
  });
});
