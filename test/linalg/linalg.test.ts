import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose } from '../support/close.js';

const { array, matmul, random, zeros } = nd;
const normal = (seed, ...shape) => random(seed).normal(shape);
const ofOneMatrix = `lu cholesky qr svd singularValues symmetricEigen symmetricEigenvalues eigen eigenvalues inverse
  pseudoInverse determinant logDeterminant matrixRank matrixNorm conditionNumber`.split(/\s+/);

describeWithPython('dense solvers against NumPy and SciPy', ['numpy', 'scipy'], () => {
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
  it('refuse singular matrices, but not badly scaled ones', () => {
    const singular = array([1, 2, 3, 4, 5, 6, 7, 8, 9]).reshape([3, 3]);
    expect(() => nd.inverse(singular)).toThrow(nd.SingularError);
    expect(() => nd.solve(zeros([2, 2]), zeros([2]))).toThrow(nd.SingularError);
    expect(() => nd.cholesky(singular)).toThrow('the matrix is not positive definite');
    expect(nd.determinant(zeros([2, 2]))).toBe(0);
    const scaled = array([1e-200, 0, 0, 1e200]).reshape([2, 2]);
    expectClose(nd.solve(scaled, array([1e-200, 1e200])).toArray(), [1, 1]);
  });

  it('refuse every exactly singular matrix of whole numbers', () => {
    const hidden = array([
      [26, 34, 66],
      [-2, 0, -111],
      [-37, -49, -69],
    ]);
    expect(() => nd.inverse(hidden)).toThrow(nd.SingularError);
    expect(nd.conditionNumber(hidden, { ord: 1 })).toBe(Infinity);
    for (let seed = 0; seed < 400; seed++) {
      const n = seed < 396 ? 2 + (seed % 7) : 70;
      const whole = (own, ...shape) =>
        normal(seed + own, ...shape)
          .mul(seed % 3 ? 9 : 0.7)
          .round();
      const left = seed % 2 ? whole(0, n, n - 1) : nd.complex(whole(0, n, n - 1), whole(500, n, n - 1));
      const a = matmul(left, whole(1000, n - 1, n)).mul(whole(1500, n).exp2());
      expect(() => nd.solve(a, nd.ones([n])), `seed ${seed}`).toThrow(nd.SingularError);
    }
  });

  it('solve regular matrices of any condition', () => {
    const grid = (n) => nd.indices([n, n]).map((index) => index.cast('f64'));
    const hilbert = ([i, j]) => i.add(j).add(1).pow(-1);
    const vandermonde = ([i, j]) => i.div(19).pow(j);
    const triangle = ([i, j]) => nd.where(i.eq(j), 1, nd.where(i.lt(j), -1, 0));
    for (const a of [hilbert(grid(11)), vandermonde(grid(20)), triangle(grid(100))]) {
      const b = a.sum(1);
      expectClose(matmul(a, nd.solve(a, b)).toArray(), b.toArray());
    }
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
    const vectors = zeros([2, 2], nd.vectorOf('f32', 2));
    expect(() => nd.inverse(vectors)).toThrow('expected scalar or matrix elements, not f32[2]');
    expect(() => nd.solve(zeros([2, 2]), vectors)).toThrow('cannot combine elements f64 and f32[2]');
    expect(() => nd.svd(zeros([2]))).toThrow('expected a matrix, not shape [2]');
    expect(() => nd.solve(zeros([2, 1, 1]), zeros([3, 1, 1]))).toThrow(
      'cannot solve [2, 1, 1] for a right side [3, 1, 1]',
    );
    expect(() => nd.cross(zeros([2]), zeros([3]))).toThrow('a cross product needs vectors of length 3, not 2');
    expect(() => nd.vecdot(zeros([1]), zeros([3]))).toThrow('cannot take inner products of [1] and [3]');
    expect(() => nd.tensordot(zeros([2]), zeros([3]), 1)).toThrow('cannot contract [2] with [3] over these axes');
    expect(() => nd.polyfit(zeros([2]), zeros([3]), 1)).toThrow(nd.ShapeError);
    expect(() => nd.matrixPower(zeros([2, 2]), 0.5)).toThrow(nd.ArgumentError);
    expect(() => nd.matrixNorm(zeros([2, 2]), { ord: 3 })).toThrow(nd.ArgumentError);
    expect(() => nd.matrixRank(zeros([2, 2]), { rtol: -1 })).toThrow(nd.ArgumentError);
  });

  it.each(ofOneMatrix)('%s refuses NaN and infinity, and takes empty and single entries', (name) => {
    for (const [n, bad] of [
      [1, NaN],
      [3, Infinity],
      [100, NaN],
    ]) {
      const a = nd.eye(n);
      a.set(n - 1, 0, bad);
      expect(() => nd[name](a)).toThrow(`an entry of the matrix must be a finite number, not ${bad}`);
    }
    for (const dtype of ['f32', 'c128'])
      for (const shape of [
        [0, 0],
        [0, 3, 3],
        [2, 0, 0],
        [1, 1],
      ])
        nd[name](nd.ones(shape, dtype));
  });

  it('give empty factors of matrices without rows or columns', () => {
    const shapes = (result) => Object.values(result).map((x) => x.shape);
    expect(shapes(nd.svd(zeros([3, 0])))).toEqual([[3, 0], [0], [0, 0]]);
    expect(nd.svd(zeros([0, 2]), { fullMatrices: true }).vt.toArray()).toEqual(nd.eye(2).toArray());
    expect(shapes(nd.qr(zeros([0, 3])))).toEqual([
      [0, 0],
      [0, 3],
    ]);
    expect(nd.qr(zeros([2, 0]), { mode: 'complete' }).q.toArray()).toEqual(nd.eye(2).toArray());
    expect(nd.pseudoInverse(zeros([0, 3])).shape).toEqual([3, 0]);
    expect(nd.leastSquares(zeros([2, 0]), zeros([2])).shape).toEqual([0]);
    expect(nd.solve(nd.eye(2), zeros([2, 0])).shape).toEqual([2, 0]);
    expect([nd.matrixRank(zeros([0, 3])), nd.vectorNorm(zeros([0])), nd.trace(zeros([0, 3]))]).toEqual([0, 0, 0]);
  });

  it('keep norms in range', () => {
    for (const unit of [1e300, 1e-300]) {
      const x = array([[3, 4]]).mul(unit);
      for (const norm of [nd.vectorNorm(x), nd.vectorNorm(x, { axes: 1 }).get(0), nd.matrixNorm(x)])
        expectClose(norm, 5 * unit);
    }
    expect([0, Infinity, NaN].map((value) => nd.vectorNorm(array([value, 0])))).toEqual([0, Infinity, NaN]);
  });

  it('find the small eigenvalues of variables with very different units', () => {
    const [i, j] = nd.indices([20, 20]);
    const units = i.add(j).mod(1000).mul(-4).exp2();
    const a = nd.where(i.eq(j), 2, 1).mul(units);
    const logarithms = nd.symmetricEigen(a).values.log().sum();
    expectClose(logarithms, Math.log(21) - 8 * 190 * Math.LN2);
  });

  it('read the eigenvalues of a permuted triangle off its diagonal, and balance the rest', () => {
    const [i, j] = nd.indices([9, 9]);
    expect(nd.eigenvalues(i.ge(j).cast('f64')).real().toArray()).toEqual(Array(9).fill(1));
    expectClose(
      nd
        .sort(
          nd
            .eigenvalues(
              array([
                [1, 4e200],
                [1e-200, 1],
              ]),
            )
            .real(),
        )
        .toArray(),
      [-1, 3],
    );
  });
});
