import { expect, test } from 'vitest';
import { array, explain, formula, indices, ones, stencil, zeros } from '../../src/index.js';
import { gaussian, laplacian } from '../../src/filters/index.js';
import { onDevice } from '../support/random-arrays.js';

const repeated = (times, start, step) => Array.from({ length: times }).reduce((x, _, i) => step(x, i), start);

test.each(['wasm', 'interpreter'])('a chain of 100,000 operations evaluates on the %s back end', (backend) => {
  const x = repeated(100_000, zeros([5]), (y, i) => (i % 2 ? y.sub(i - 1) : y.add(i + 1)));
  expect(onDevice(backend, () => x.toArray())).toEqual([50_000, 50_000, 50_000, 50_000, 50_000]);
});

test('long chains of arrays, views, stencils, reductions and selections overflow no stack', () => {
  expect(repeated(20_000, zeros([3]), (x) => x.add(ones([3]))).get(1)).toBe(20_000);
  expect(
    repeated(
      20_000,
      array([
        [1, 2],
        [3, 4],
      ]),
      (x) => x.add(1).transpose(),
    ).get(0, 1),
  ).toBe(20_002);
  expect(repeated(3001, array([1, 2, 3]), (x) => stencil(x, (at) => at(1), { boundary: 'cyclic' })).toArray()).toEqual([
    2, 3, 1,
  ]);
  expect(repeated(2000, array([1, 3]), (x) => x.sub(x.mean({})).add(1)).toArray()).toEqual([0, 2]);
  expect(repeated(20_000, array([1, 2, 3]), (x) => x.filter((v) => v.gt(1))).sum()).toBe(5);
  expect(formula(Array(100_000).fill('x').join('+'), { x: ones([2]) }).toArray()).toEqual([100_000, 100_000]);
});

test('a value that is used twice, sixty times over, is computed once', () => {
  expect(repeated(60, ones([3]), (x) => x.add(x)).toArray()).toEqual([2 ** 60, 2 ** 60, 2 ** 60]);
  expect(repeated(60, ones([3, 3]), (x) => x.add(x.transpose())).get(0, 1)).toBe(2 ** 60);
  expect(repeated(60, ones([61]), (x) => x.slice('1:').add(x.slice(':-1'))).toArray()).toEqual([2 ** 60]);
  expect(repeated(60, ones([9, 9]), (x) => stencil(x, (at) => at(1, 0)).add(x)).get(4, 4)).toBe(2 ** 60);
  const [u] = repeated(200, [ones([9]), zeros([9])], ([p, v]) => ((next) => [p.add(next), next])(v.add(laplacian(p))));
  expect(u.sum()).toBe(9);
});

const volume = zeros([256, 256, 256], 'f32');
const blobs = gaussian(volume, 1).sub(gaussian(volume, 2));

test.each(
  Object.entries({
    'a difference of Gaussians': blobs,
    'a threshold after it': blobs.abs().gt(5),
    'arithmetic before a filter': gaussian(volume.mul(2).sqrt(), 1, { boundary: 'cyclic' }),
    'a filter of a filter': laplacian(gaussian(volume, 1), { boundary: 'value' }),
    'a selection from it': blobs.filter((v) => v.gt(5)).mul(2),
    'the mean of that selection': blobs.filter((v) => v.gt(5)).mean({}),
    'a projection of it': blobs.max(0).sqrt(),
    'a transposed crop of it': blobs.slice('8:-8').transpose().add(1),
    'a filter at rank 1': gaussian(volume.flatten(), 3).mul(2),
    'a filter at rank 5': gaussian(volume.reshape([16, 16, 16, 64, 64]), 0.5).neg(),
    'a filter of indices': gaussian(indices([4096, 4096])[0], 2).sum({}),
  }),
)('%s is one sweep with no temporary array', (_, expression) => {
  const { backend, sweeps, scratchBytes, text } = explain(expression);
  expect({ backend, sweeps }).toEqual({ backend: 'wasm', sweeps: 1 });
  expect(text).not.toContain('temporary');
  expect(scratchBytes).toBeLessThan(2 ** 25);
});

test.each(['reflect', 'cyclic', 'value'])('a laplacian along nine short axes with boundary %s is right', (boundary) => {
  const shape = Array(9).fill(3);
  const x = indices(shape)
    .reduce((sum, index, axis) =>
      sum
        .mul(3)
        .add(index.mul(axis + 1))
        .mod(101),
    )
    .cast('f64')
    .eval();
  const axisByAxis = shape
    .map((_, axis) =>
      stencil(x, (at) => at.along(axis, -1).add(at.along(axis, 1)).sub(at.along(axis, 0).mul(2)), { boundary }).eval(),
    )
    .reduce((sum, term) => sum.add(term));
  expect(laplacian(x, { boundary }).ne(axisByAxis).any()).toBe(false);
});
