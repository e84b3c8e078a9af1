import { describe, expect, it } from 'vitest';
import { hessian } from '../../src/filters/index.js';
import * as fp from '../../src/fp/index.js';
import * as nd from '../../src/index.js';
import { expectClose } from '../support/close.js';
import { adjoint, asField, expectNear, expectOrthonormal, normal } from './matrices.js';

const { array, matmul, zeros } = nd;
const singular = array([
  [26, 34, 66],
  [-2, 0, -111],
  [-37, -49, -69],
]);

describe('a batch', () => {
  it('is broadcast with its right sides', () => {
    const [a, b] = [normal(1, [2, 1, 5, 5]), normal(2, [3, 5, 2])];
    expectClose(matmul(a, nd.solve(a, b)).toArray(), b.broadcastTo([2, 3, 5, 2]).toArray());
    const x = nd.solve(a, nd.ones([5]));
    expectClose(matmul(a, x.expandDims(-1)).toArray(), nd.ones([2, 1, 5]).toArray());
  });

  it('rounds once to single precision', () => {
    const a = normal(1, [2, 6, 6], true).cast('c64');
    const { u, s } = nd.svd(a);
    expect([u.dtype, s.dtype, nd.eigenvalues(a.real()).dtype, nd.matrixRank(a).dtype]).toEqual([
      'c64',
      'f32',
      'c64',
      'i32',
    ]);
    expect(s.toArray()).toEqual(nd.svd(a.cast('c128')).s.cast('f32').toArray());
  });

  it.each([3, 5000])('of %i names the matrix that fails, and solves one that is only badly scaled', (count) => {
    const a = normal(1, [count, 3, 3]);
    const b = normal(2, [count, 3, 1]);
    a.pick(0, 1).assign(a.pick(0, 1).mul([1e-150, 1, 1e150]));
    expectClose(matmul(a, nd.solve(a, b)).toArray(), b.toArray(), 1e-9);
    expect(() => nd.cholesky(a)).toThrow('the matrix is not positive definite, at [0] in the batch');
    a.pick(0, 2).assign(singular);
    expect(() => nd.solve(a, b)).toThrow(new nd.SingularError('the matrix is singular, at [2] in the batch'));
    a.set(1, 0, 2, NaN);
    expect(() => nd.symmetricEigenvalues(a)).toThrow('must be a finite number, not NaN, at [1] in the batch');
  });

  it.each([
    [2, false],
    [3, false],
    [4, false],
    [3, true],
    [4, true],
  ])('of many matrices of side %i converges in lanes, complex: %s', (n, isComplex) => {
    const noise = normal(1, [5000, n, n], isComplex);
    // Entries of many sizes, and near a multiple of the identity.
    const uneven = noise.mul(
      normal(2, [5000, n, n])
        .mul(normal(3, [5000, 1, 1]).mul(6))
        .exp(),
    );
    const given = uneven.add(nd.eye(n).mul(normal(4, [5000, 1, 1]).mul(9).exp()));
    const a = given.div(given.abs().max({ axes: [1, 2], keepDims: true })).eval();
    const { u, s, vt } = nd.svd(a);
    expectNear(matmul(u.mul(s.expandDims(1)), vt), a, n, n, 'svd');
    const hermitian = a.add(adjoint(a));
    const { values, vectors } = nd.symmetricEigen(hermitian);
    expectNear(matmul(vectors.mul(values.expandDims(1)), adjoint(vectors)), hermitian, n, n, 'eigen');
    for (const columns of [u, adjoint(vt), vectors]) expectOrthonormal(columns, 'vectors');
  });
});

describe('a field', () => {
  it.each([[[20, 24]], [[8, 9, 10]]])(
    'has the eigenvalues of a Hessian in the sweep of the filter, shape %j',
    (shape) => {
      const field = hessian(normal(1, shape).cast('f32').eval(), { sigma: 1 });
      for (const values of [nd.symmetricEigenvalues(field), nd.symmetricEigen(field).values]) {
        expect([nd.isNdArray(values), nd.explain(values).sweeps]).toEqual([false, 1]);
        expect(values.dtype).toBe(nd.vectorOf('f32', shape.length));
        expectClose(values.unpack().toArray(), nd.symmetricEigenvalues(field.eval().unpack()).toArray(), 1e-6);
      }
    },
  );

  it.each([3, 5])('of side %i has NaN where a matrix is singular or not finite', (n) => {
    const a = zeros([3, n, n]).assign(nd.eye(n).mul(2));
    a.slice(1, ':3', ':3').assign(singular);
    a.set(2, 0, 1, Infinity);
    const x = nd.solve(asField(a), asField(nd.ones([n]), 1));
    expect(x.unpack().toArray()).toEqual([0.5, NaN, NaN].map((value) => Array(n).fill(value)));
    expect(nd.cholesky(asField(a)).component(0, 0).toArray()).toEqual([Math.SQRT2, NaN, NaN]);
    expect(nd.singularValues(asField(a)).component(0).isNaN().toArray()).toEqual([false, false, true]);
  });

  it.each([2, 3, 4])('of side %i finds every exactly singular matrix of whole numbers', (n) => {
    const whole = (seed, ...shape) =>
      normal(seed, [3000, ...shape])
        .mul(normal(seed, [3000, 1, 1]).mul(9))
        .round();
    const a = matmul(whole(1, n, n - 1), whole(2, n - 1, n));
    expect(nd.inverse(asField(a)).component(0, 0).isNaN().all()).toBe(true);
  });

  it('gives the same bits on every device', () => {
    const values = nd.symmetricEigenvalues(asField(normal(1, [37, 3, 3])));
    const expected = values.unpack().toArray();
    for (const settings of [{ native: false }, { backend: 'interpreter' }]) {
      const before = nd.configure(settings);
      try {
        expect(values.unpack().toArray()).toEqual(expected);
      } finally {
        nd.configure(before);
      }
    }
  });
});

it('has data-last forms', () => {
  const [a, v] = [normal(1, [3, 3]), normal(2, [3])];
  const calls = {
    ...Object.fromEntries(
      ['solve', 'solveTriangular', 'leastSquares', 'vecdot', 'cross'].map((name) => [name, [a, v]]),
    ),
    ...Object.fromEntries(['qr', 'svd', 'pseudoInverse', 'matrixRank', 'diagonal', 'trace'].map((name) => [name, [a]])),
    ...Object.fromEntries(['vectorNorm', 'matrixNorm', 'conditionNumber'].map((name) => [name, [a, { ord: 1 }]])),
    matrixPower: [a, 2],
    tensordot: [a, v, 1],
    outer: [v, a.pick(0, 0)],
    polyfit: [v, a, 1],
    polyval: [v, a],
  };
  for (const [name, [x, ...rest]] of Object.entries(calls))
    expect(JSON.stringify(fp.pipe(x, fp[name](...rest))), name).toBe(JSON.stringify(nd[name](x, ...rest)));
  expect(fp.pipe(a, fp.determinant)).toBe(nd.determinant(a));
});
