// The functions that arrange and compare arrays, `...` in einsum, `@` in formulas, and the questions about dtypes.
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { dtypes } from '../support/close.js';
import { expectLikeNumPy } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const { array, formula, random, vec, zeros } = nd;

const stream = random(3);
const sample = (shape, dtype = 'f64') => {
  const whole = () => stream.integers(shape, { low: 0, high: 9 });
  return (dtype[0] === 'c' ? nd.complex(whole(), whole()) : whole()).cast(dtype).eval();
};
const cubes = [
  ...['f64', 'u8', 'i64', 'c64', 'bool'].map((dtype) => sample([2, 3, 4], dtype)),
  sample([4, 3, 2]).transpose().flip(1),
  sample([2, 3, 4], 'f32').neg(),
  sample([2, 0, 4]),
  sample([1, 1, 1]),
];
const onCubes = (pairs) => cubes.flatMap((x) => pairs.map(([ours, code]) => [ours(x), code, { x }]));
const special = array([0, -0, 1, -2.5, 1e-310, 1e300, -1e300, 745, -745, Infinity, -Infinity, NaN]);

describeWithPython('against NumPy', ['numpy'], () => {
  it('moveAxis, squeeze, unstack, tril and triu', () => {
    expectLikeNumPy(
      onCubes([
        [(x) => nd.moveAxis(x, 0, -1), 'np.moveaxis(x, 0, -1)'],
        [(x) => nd.moveAxis(x, [2, 0], [0, 1]), 'np.moveaxis(x, [2, 0], [0, 1])'],
        [(x) => nd.squeeze(x.expandDims(1)), 'np.squeeze(x[:, None])'],
        [(x) => nd.squeeze(x.slice(null, '...', null), [-1, 0]), 'np.squeeze(x[None, ..., None], (-1, 0))'],
        [(x) => nd.unstack(x, 1), 'np.unstack(x, axis=1)'],
        [(x) => nd.broadcastArrays(x.slice(':', null), x), 'np.broadcast_arrays(x[:, None], x)'],
        ...[-9, -1, 0, 2, 2 ** 30].flatMap((k) => [
          [(x) => nd.tril(x, k), `np.tril(x, ${k})`],
          [(x) => nd.triu(x, k), `np.triu(x, ${k})`],
        ]),
      ]),
    );
  });

  it('repeat and tile', () => {
    const counts = (x, axis) => nd.arange(x.shape[axis], 'i32').mod(3n);
    expectLikeNumPy([
      ...onCubes([
        [(x) => nd.repeat(x, 2), 'np.repeat(x, 2)'],
        ...[0, 1, 2].flatMap((axis) => [
          ...[0, 1, 3].map((n) => [(x) => nd.repeat(x, n, axis), `np.repeat(x, ${n}, ${axis})`]),
          [(x) => nd.repeat(x, counts(x, axis), axis), `np.repeat(x, np.arange(x.shape[${axis}]) % 3, ${axis})`],
        ]),
        ...[2, [], [3, 1], [2, 0, 2], [2, 2, 3, 2]].map((n) => [
          (x) => nd.tile(x, n),
          `np.tile(x, ${JSON.stringify(n)})`,
        ]),
      ]),
      [nd.tile(array(5), [2, 3]), 'np.tile(5.0, [2, 3])', {}],
      [nd.repeat(array(5), 3), 'np.repeat(5.0, 3)', {}],
    ]);
  });

  it('takeAlongAxis', () => {
    const x = sample([2, 3, 4]);
    const cases = [
      [x, nd.argsort(x, 0), 0],
      [x, x.argmax({ axes: 1, keepDims: true }), 1],
      [x, array([[[-1, 0, 0, 2, 1]]], 'i64'), -1],
      [x.slice(':1'), sample([5, 2, 4], 'u8').mod(3n), 1],
    ];
    expectLikeNumPy(
      cases.map(([x, i, axis]) => [nd.takeAlongAxis(x, i, axis), `np.take_along_axis(x, i, ${axis})`, { x, i }]),
    );
  });

  it('meshgrid', () => {
    const lines = { x: sample([2]), y: sample([3], 'u8').add(1n), z: sample([4], 'c64') };
    expectLikeNumPy(
      ['x', 'xy', 'xyz'].flatMap((names) =>
        ['xy', 'ij'].map((indexing) => [
          nd.meshgrid(...[...names].map((name) => lines[name]), { indexing }),
          `np.meshgrid(${[...names]}, indexing='${indexing}')`,
          lines,
        ]),
      ),
    );
  });

  it('logaddexp, signbit and reciprocal', () => {
    const z = nd.complex(array([1, 0, 1e200, -3]), array([2, -4, 1e200, 0]));
    expectLikeNumPy([
      ...[special, special.cast('f32').eval(), array([-3, 0, 40], 'i32')].flatMap((x) => [
        [x.logaddexp(x.expandDims(1)), 'np.logaddexp(x, x[:, None])', { x }],
        [x.signbit(), 'np.signbit(x) & ~np.isnan(x)', { x }],
        [x.reciprocal(), 'np.reciprocal(x * 1.0)', { x }],
      ]),
      [array([true, false]).signbit(), 'np.signbit([True, False])', {}],
      [z.reciprocal(), 'np.reciprocal(z)', { z }],
      [array([0]).logaddexp(-700).mul(1e304), 'np.logaddexp([0], -700) * 1e304', {}],
    ]);
  });

  it('isClose, allClose and arrayEqual', () => {
    const near = array([1, 1 + 9e-6, 1 + 2e-5, 0, 9e-9, 2e-8, Infinity, -Infinity, NaN]);
    const pairs = [
      [near, near.expandDims(1)],
      [near, near],
      [near.cast('f32'), near],
      [array([0, 255], 'u8'), array([255, 255], 'u8')],
      [array([2n ** 62n]), array([2n ** 62n + 1n])],
      [cubes[3], cubes[3].add({ re: 0, im: 1e-7 })],
      [cubes[4], cubes[4]],
      [cubes[7], cubes[7]],
    ];
    expectLikeNumPy(
      pairs.flatMap(([a, b]) =>
        [false, true].flatMap((equalNaN) => [
          [nd.isClose(a, b, { equalNaN }), `np.isclose(a, b, equal_nan=${+equalNaN})`, { a, b }],
          [nd.isClose(a, b, { rtol: 0.6, atol: 0 }), 'np.isclose(a, b, rtol=0.6, atol=0)', { a, b }],
          [nd.allClose(a, b, { equalNaN }), `np.allclose(a, b, equal_nan=${+equalNaN})`, { a, b }],
          [nd.arrayEqual(a, b, { equalNaN }), `np.array_equal(a, b, equal_nan=${+equalNaN})`, { a, b }],
        ]),
      ),
    );
  });

  it('dot', () => {
    expectLikeNumPy(
      dtypes.flatMap((dtype) =>
        [0, 1, 70].flatMap((length) =>
          [dtype, 'i8'].flatMap((other) => {
            const [a, b] = [sample([length], dtype), sample([length], other)];
            return [nd.dot(a, b), a.dot(b), formula('dot(a, b)', { a, b })].map((ours) => [ours, 'a.dot(b)', { a, b }]);
          }),
        ),
      ),
    );
  });

  it('the ellipsis of einsum', () => {
    const cases = [
      ['...ij,...jk->...ik', [5, 1, 2, 3], [4, 3, 2]],
      ['...ij,...jk', [2, 3], [4, 3, 2]],
      ['i...i', [3, 2, 4, 3]],
      ['i...->...', [3, 2, 4]],
      ['...,...', [1, 3], [2, 1]],
      ['...,...', [], [2]],
      ['k...,j...->j...k', [2, 1], [3, 0]],
      ['...i,ij,...j->...', [4, 1, 2], [2, 3], [5, 3]],
    ];
    expectLikeNumPy(
      cases.map(([text, ...shapes]) => {
        const names = Object.fromEntries(shapes.map((shape, i) => [`x${i}`, sample(shape)]));
        return [nd.einsum(text, ...Object.values(names)), `np.einsum('${text}', ${Object.keys(names)})`, names];
      }),
    );
  });

  it('@ in a formula, which binds as * does', () => {
    const names = { a: sample([2, 3, 3]), b: sample([3, 3], 'f32'), v: sample([3], 'u8') };
    const texts = ['a @ b @ v', 'v @ a - 1', 'b * b @ b', 'b @ b * b', '-b @ b ** 2', 'v @ v', '(a + 1) @ (b @ v)'];
    expectLikeNumPy(texts.map((text) => [formula(text, names), text, names]));
  });

  it('resultType, canCast, isDTypeKind and broadcastShapes', () => {
    const theirs = (dtype) => (dtype === 'bool' ? 'np.dtype(bool)' : `np.dtype('${dtype[0]}${dtype.slice(1) / 8}')`);
    const kinds = [
      'bool',
      'signed integer',
      'unsigned integer',
      'integral',
      'real floating',
      'complex floating',
      'numeric',
    ];
    expectLikeNumPy([
      ...dtypes.flatMap((a) => [
        ...dtypes.flatMap((b) => [
          [nd.resultType(a, zeros([1], b)), `np.result_type(${theirs(a)}, ${theirs(b)})`, {}],
          [nd.canCast(a, b), `np.can_cast(${theirs(a)}, ${theirs(b)})`, {}],
        ]),
        [nd.resultType(1n, a), `np.result_type(1, ${theirs(a)})`, {}],
        ...kinds.map((kind) => [nd.isDTypeKind(a, kind), `np.isdtype(${theirs(a)}, '${kind}')`, {}]),
      ]),
      [nd.broadcastShapes([2, 1, 0], [3, 1], []), 'np.broadcast_shapes((2, 1, 0), (3, 1), ())', {}],
    ]);
  });
});

it('gives views that write through, and expressions that read when they run', () => {
  const x = zeros([2, 1, 2]);
  const lazy = [nd.repeat(x, 2), nd.repeat(x, [1, 2], 0), nd.tile(x, 2), nd.tril(x), nd.meshgrid(x.slice(0, 0))[0]];
  nd.unstack(nd.squeeze(nd.moveAxis(x, 0, 2)))[0].assign(7);
  expect(x.toArray()).toEqual([[[7, 0]], [[7, 0]]]);
  expect(lazy.map((each) => each.max())).toEqual([7, 7, 7, 7, 7]);
});

it('takes vector elements and selections', () => {
  const field = array([vec(1, 2), vec(3, 4)]);
  expect(nd.repeat(field, 2).component(1).toArray()).toEqual([2, 2, 4, 4]);
  expect(
    nd
      .triu(nd.tile(field, [2, 1]))
      .unpack()
      .sum(2)
      .toArray(),
  ).toEqual([
    [3, 7],
    [0, 7],
  ]);
  expect([nd.allClose(field, field.add(1e-9)), nd.allClose(field, field.add(vec(0, 1)))]).toEqual([true, false]);
  expect([nd.arrayEqual(field, field), nd.arrayEqual(field, field.component(0))]).toEqual([true, false]);
  const some = special.filter(special.abs().lt(3));
  expect([nd.tile(some, 2).size, nd.dot(some, some), nd.allClose(some, some)]).toEqual([10, 7.25, true]);
});

it('puts zeros, and not NaN, outside a triangle', () => {
  expect(
    nd
      .tril(nd.full([2, 2], NaN), -1)
      .flatten()
      .toArray(),
  ).toEqual([0, 0, NaN, 0]);
});

describe('bad input', () => {
  const x = zeros([2, 3]);
  it.each([
    [() => nd.repeat(x, -1), nd.ArgumentError],
    [() => nd.repeat(x, [1, 2], 1), nd.ShapeError],
    [() => nd.repeat(x, zeros([2]), 0), nd.DTypeError],
    [() => nd.repeat(x, [1, 2 ** 45], 0), nd.LimitError],
    [() => nd.tile(x, [1.5]), nd.ArgumentError],
    [() => nd.tile(x, 2 ** 45), nd.LimitError],
    [() => nd.tril(x, 0.5), nd.ArgumentError],
    [() => nd.meshgrid(x), nd.ShapeError],
    [() => nd.meshgrid(zeros([2]), { indexing: 'yx' }), nd.ArgumentError],
    [() => nd.takeAlongAxis(x, array([[3]], 'i32')).eval(), nd.IndexError],
    [() => nd.takeAlongAxis(x, array([0], 'i32'), 0), nd.ShapeError],
    [() => nd.isClose(x, x, { rtol: NaN }), nd.ArgumentError],
    [() => nd.dot(x, x), nd.ShapeError],
    [() => formula('x @ 2', { x }), nd.FormulaError],
    [() => nd.resultType('float32'), nd.DTypeError],
    [() => nd.isDTypeKind('u8', 'integer'), nd.ArgumentError],
  ])('%s', (call, error) => expect(call).toThrow(error));
});
