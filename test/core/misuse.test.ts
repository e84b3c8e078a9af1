import { expect, test } from 'vitest';
import {
  ArgumentError,
  channelOf,
  cropImage,
  DTypeError,
  frameOf,
  kernel,
  makeImage,
  pad,
  running,
  spatialAxes,
  stencil,
  vec,
  wrap,
  zeros,
} from '../../src/index.js';

test('the image helpers say so when they are given a bare array, or nothing', () => {
  const helpers = [spatialAxes, (x) => cropImage(x, [0], [1]), (x) => channelOf(x, 0), (x) => frameOf(x, 0)];
  for (const helper of helpers) {
    expect(() => helper(zeros([2]))).toThrow(new ArgumentError('expected an image, not a bare array: use makeImage'));
    expect(() => helper(undefined)).toThrow(ArgumentError);
  }
});

test('a vector refuses an array, and an empty one a longer vector', () => {
  expect(() => vec(1, 2).add(zeros([2]))).toThrow(/cannot combine f64\[2\] with an array/);
  expect(() => vec().add(vec(1))).toThrow(DTypeError);
  expect(vec().add(vec()).length).toBe(0);
});

test('a misspelt option of a neighbourhood is refused', () => {
  const x = zeros([4]);
  expect(() => stencil(x, (at) => at(1), { boundry: 'cyclic' })).toThrow(/unknown option 'boundry'/);
  expect(() => pad(x, 1, { mode: 'mirror' })).toThrow(/unknown option 'mode'/);
  expect(() => running(x, 'sum', { axis: 0, size: 3, cval: 1 })).toThrow(/unknown option 'cval'/);
});

test('a shape with two open extents is shown as it was given', () => {
  expect(() => zeros([4]).reshape([-1, -1])).toThrow('only one extent may be -1, not as in [-1, -1]');
});

test('an array whose buffer was transferred is neither read nor written', () => {
  const data = new Float64Array(4);
  const x = wrap(data);
  const [doubled, twice] = [x.mul(2), kernel((a) => a.mul(2))];
  twice(x);
  structuredClone(data.buffer, { transfer: [data.buffer] });
  const reads = [() => x.get(0), () => x.toArray(), () => x.toTypedArray(), () => doubled.eval(), () => twice(x)];
  for (const use of [...reads, () => x.set(0, 1), () => x.assign(1)]) expect(use).toThrow(/is detached/);
});

test('a habit from NumPy, or a missing step, gets a hint', () => {
  const a = zeros([2, 3]);
  expect(() => a.max(a)).toThrow(/use minimum or maximum/);
  expect(() => a.slice(a.gt(0))).toThrow(/use filter for a mask/);
  expect(() => a.slice('1:,2')).toThrow(/one argument for each axis/);
  expect(() => a.map(Math.sin)).toThrow(/the dtype is missing/);
  expect(() => a.add(Promise.resolve(a))).toThrow(/a promise: await it/);
  expect(() => a.add(makeImage(a))).toThrow(/an image: use its data/);
  expect(() => zeros(a)).toThrow(/not an array$/);
  expect(() => pad(a, '1')).toThrow(/must be a number, or a list/);
});
