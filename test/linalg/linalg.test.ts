import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose } from '../support/close.js';

const { array, matmul, random, zeros } = nd;
const normal = (seed, ...shape) => random(seed).normal(shape);

describeWithPython('dense solvers against NumPy and SciPy', ['numpy', 'scipy'], () => {
  it('agree on square matrices', () => {
    const cases = [1, 2, 3, 7, 30].map((n) => [normal(n, n, n), normal(n + 1, n, 3)]);
    const answers = askPython(
      `import numpy as np, scipy.linalg as sl
output = []
for a, b in input:
    a = np.array(a); p, l, u = sl.lu(a)
    output.append([x.tolist() for x in (np.linalg.solve(a, b), np.linalg.inv(a), np.linalg.det(a), l, u, p.argmax(0),
        np.linalg.cholesky(a @ a.T + np.eye(len(a))), np.linalg.eigvalsh(a))])`,
      cases.map((pair) => pair.map((x) => x.toArray())),
    );
    cases.forEach(([a, b], k) => {
      const [i, j] = nd.indices(a.shape);
      const { lower, upper, permutation } = nd.lu(a);
      const definite = matmul(a, a.transpose()).add(i.eq(j));
      const got = [nd.solve(a, b), nd.inverse(a), array(nd.determinant(a)), lower, upper, permutation];
      got.push(nd.cholesky(definite), nd.symmetricEigen(a).values);
      got.forEach((x, part) => expectClose(x.toArray(), answers[k][part], 1e-11));
    });
  });

  it('agree on least squares: tall, wide and deficient in rank', () => {
    const deficient = (m, n) => matmul(normal(1, m, 2), normal(2, 2, n));
    const matrices = [normal(3, 40, 5), normal(4, 3, 9), normal(5, 6, 6), deficient(8, 5), deficient(4, 9)];
    matrices.push(zeros([3, 2]), normal(6, 5, 3).mul(1e200), normal(6, 5, 3).mul(1e-200), nd.ones([4, 4]));
    const cases = matrices.map((a) => [a, normal(7, a.shape[0], 2)]);
    const answers = askPython(
      'import numpy as np\noutput = [np.linalg.lstsq(a, b)[0].tolist() for a, b in input]',
      cases.map((pair) => pair.map((x) => x.toArray())),
    );
    cases.forEach(([a, b], k) => expectClose(nd.leastSquares(a, b).toArray(), answers[k], 1e-11));
  });
});

describe('dense solvers', () => {
  it('give orthonormal eigenvectors, for repeated and extreme values too', () => {
    const half = normal(1, 12, 12);
    const symmetric = half.add(half.transpose());
    for (const a of [symmetric, symmetric.mul(1e200), symmetric.mul(1e-200), nd.ones([12, 12]), zeros([12, 12])]) {
      const { values, vectors } = nd.symmetricEigen(a);
      const [i, j] = nd.indices([12, 12]);
      expectClose(matmul(vectors.mul(values), vectors.transpose()).toArray(), a.toArray());
      expectClose(matmul(vectors.transpose(), vectors).toArray(), i.eq(j).toArray());
    }
  });

  it('refuse singular matrices, but not badly scaled ones', () => {
    const singular = array([1, 2, 3, 4, 5, 6, 7, 8, 9]).reshape([3, 3]);
    expect(() => nd.inverse(singular)).toThrow(nd.SingularError);
    expect(() => nd.solve(zeros([2, 2]), zeros([2]))).toThrow(nd.SingularError);
    expect(() => nd.cholesky(singular)).toThrow('the matrix is not positive definite');
    expect(nd.determinant(zeros([2, 2]))).toBe(0);
    const scaled = array([1e-200, 0, 0, 1e200]).reshape([2, 2]);
    expectClose(nd.solve(scaled, array([1e-200, 1e200])).toArray(), [1, 1]);
  });

  it('keep a determinant in range when only its partial products are not', () => {
    const [i, j] = nd.indices([4, 4]);
    expectClose(nd.determinant(array([1e200, 1e200, 1e-200, 1e-200]).mul(i.eq(j))), 1);
  });

  it('promote, take views and leave their arguments alone', () => {
    const a = array([2, 1, 0, 4], 'u8').reshape([2, 2]).transpose();
    const b = array([2, 9]);
    expect(nd.solve(a, b).toArray()).toEqual([1, 2]);
    expect([nd.inverse(a).dtype, nd.solve(a, b).dtype, nd.inverse(a.cast('i32')).dtype]).toEqual(['f32', 'f64', 'f64']);
    expect(b.toArray()).toEqual([2, 9]);
  });

  it('take empty matrices', () => {
    expect(nd.determinant(zeros([0, 0]))).toBe(1);
    expect(nd.inverse(zeros([0, 0])).shape).toEqual([0, 0]);
    expect(nd.leastSquares(zeros([0, 2]), zeros([0])).toArray()).toEqual([0, 0]);
  });

  it('name what is wrong with an argument', () => {
    expect(() => nd.lu(zeros([2, 3]))).toThrow('expected a square matrix, not shape [2, 3]');
    expect(() => nd.solve(zeros([2, 2]), zeros([3]))).toThrow('cannot solve [2, 2] for a right side [3]');
    expect(() => nd.inverse(zeros([1, 1], 'c64'))).toThrow('this operation needs real numbers, not c64');
    expect(() => nd.symmetricEigen(array([[NaN]]))).toThrow(nd.ArgumentError);
  });
});
