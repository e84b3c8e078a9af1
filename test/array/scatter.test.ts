import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { dtypes } from '../support/close.js';

const { arange, array, find, gather, indexSet, random, scatter, strips, zeros } = nd;

describeWithPython('scatter and find against NumPy', ['numpy'], () => {
  it('agree, with repeated and negative indices, on a strided view', () => {
    const stream = random(1);
    const [i, j] = [[9, 1], [7]].map((shape) => stream.integers(shape, { low: -4, high: 4 }));
    const values = stream.normal([9, 7]);
    const answers = askPython(
      `import numpy as np
i, j, v = map(np.array, input)
a, b, c = np.ones((3, 4, 5))
a[i, j] = v; np.add.at(b, (i, j), v); c[np.ix_([3, 0], j)] = v[:2]
output = [x.tolist() for x in (a, b, c, np.argwhere(v > 1))]`,
      [i, j, values].map((x) => x.toArray()),
    );
    const target = () => nd.ones([10, 4]).slice('::-2').transpose();
    const got = [
      scatter(target(), [i, j], values),
      scatter(target(), nd.zip([i, j]), values, { accumulate: true }),
      scatter(target(), indexSet([[3, 0], j]), values.slice(':2')),
      find(values.gt(1)).unpack(),
    ];
    expect(got.map((x) => x.toArray())).toEqual(answers);
  });
});

describe('scatter', () => {
  it.each(dtypes)('accumulates in %s', (dtype) => {
    const sums = scatter(zeros([3], dtype), array([2, 0, 2], 'u64'), 1, { accumulate: true });
    expect(sums.toTypedArray()).toEqual(array([1, 0, 2]).cast(dtype).toTypedArray());
  });

  it('reads positions and values before it writes over them', () => {
    const x = array([1, 2, 0], 'i32');
    expect(scatter(x, x, x.flip()).toArray()).toEqual([1, 0, 2]);
  });

  it('writes nothing if anything is wrong', () => {
    const x = zeros([3], 'u8');
    const at = array([0, 1], 'i32');
    expect(() => scatter(x, array([0, 3], 'i32'), 1)).toThrow('index 3 is out of range for length 3');
    expect(() => scatter(x, at, array([1, 2]))).toThrow("cannot store f64 in u8: use cast('u8')");
    expect(() => scatter(x, at, nd.ones([3], 'u8'))).toThrow('cannot broadcast [3] to [2]');
    expect(() => scatter(x, array([0]), 1)).toThrow('indices must be integers');
    expect(() => scatter(x, [at, at], 1)).toThrow('an index of rank 1 needs 1 entries, not 2');
    expect(() => scatter(x.broadcastTo([2, 3]), [at, at], 1)).toThrow(nd.ReadOnlyError);
    expect(x.any()).toBe(false);
  });

  it('copies vector elements where a mask holds, and nowhere for an empty one', () => {
    const source = arange(12).reshape([2, 3, 2]).pack();
    const target = zeros([2, 2, 3]).transpose([1, 2, 0]).pack();
    for (const points of [find(source.component(0).gt(7)), find(source.component(0).gt(99))])
      scatter(target, points, gather(source, points));
    expect(target.unpack().flatten().toArray()).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 8, 9, 10, 11]);
  });

  it('follows strips along any axis, and never around an end', () => {
    const runs = strips([
      { start: [0, 1], length: 2 },
      { start: nd.vec(1, 0), length: 2, axis: 0 },
    ]);
    expect(
      scatter(zeros([3, 3]), runs, arange(1, 5))
        .flatten()
        .toArray()
        .join(''),
    ).toBe('012300400');
    expect(() => scatter(zeros([2, 3]), runs, 1)).toThrow(nd.IndexError);
    expect(() => strips([{ start: [-1], length: 2 }])).toThrow(nd.ArgumentError);
    expect(() =>
      strips([
        { start: [0], length: 1 },
        { start: [0, 0], length: 1 },
      ]),
    ).toThrow(nd.IndexError);
  });
});
