// Residuals and orthogonality on hard matrices, one by one and in lanes.
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import {
  adjoint,
  asField,
  expectNear,
  expectOrthonormal,
  hardMatrices,
  identity,
  normal,
  size,
  unpacked,
} from './matrices.js';

const { matmul, indices, where } = nd;
const seeds = Number(process.env.FUZZ ?? 1);

const isTriangle = (x, side) => {
  const [i, j] = indices(x.shape);
  return !x
    .ne(0)
    .and(side === 'upper' ? i.gt(j) : i.lt(j))
    .any();
};

function hermitian(a) {
  const [i, j] = indices(a.shape);
  return where(i.gt(j), a, where(i.eq(j), a.real(), adjoint(a))).eval();
}

/** Each takes a matrix, and `run`, which calls a function on it in the form under test. */
const checksOfAny = {
  qr(a, run, name) {
    const [m, n] = a.shape;
    for (const mode of m > n ? ['reduced', 'complete'] : ['reduced']) {
      const { q, r } = run((x) => nd.qr(x, { mode }), a);
      expect(q.shape).toEqual([m, mode === 'complete' ? m : Math.min(m, n)]);
      expectNear(matmul(q, r), a, m, size(a), name);
      expectOrthonormal(q, name);
      expect(isTriangle(r, 'upper'), name).toBe(true);
    }
  },
  svd(a, run, name) {
    const count = Math.min(...a.shape);
    for (const fullMatrices of a.shape[0] === a.shape[1] ? [false] : [false, true]) {
      const { u, s, vt } = run((x) => nd.svd(x, { fullMatrices }), a);
      expect([u.shape[1], vt.shape[0]]).toEqual(fullMatrices ? a.shape : [count, count]);
      expectNear(matmul(u.sliceAlong(1, `:${count}`).mul(s), vt.sliceAlong(0, `:${count}`)), a, count, s.get(0), name);
      for (const columns of [u, adjoint(vt)]) expectOrthonormal(columns, name);
      expect(s.toArray(), name).toEqual(
        s
          .abs()
          .toArray()
          .sort((p, q) => q - p),
      );
      expectNear(run(nd.singularValues, a), s, count, s.get(0), name);
    }
  },
  leastSquares(given, run, name) {
    const a = given.div(size(given) || 1).eval();
    const [m, n] = a.shape;
    const b = normal(9, [m, 2], true).mul(size(given) || 1);
    const x = run(nd.leastSquares, given, b);
    const scaled = b.div(size(given) || 1);
    const norm = Math.sqrt(a.abs().square().sum());
    const slope = matmul(adjoint(a), matmul(a, x).sub(scaled));
    expectNear(slope, nd.zeros([n, 2]), Math.max(m, n), norm * (norm * size(x) + size(scaled)) * Math.sqrt(m), name);
  },
};

const checksOfSquares = {
  lu(a, run, name) {
    const { lower, upper, permutation } = run(nd.lu, a);
    expectNear(matmul(lower, upper), nd.take(a, permutation, 0), a.shape[0], Math.max(size(a), size(upper)), name);
    expect([isTriangle(lower, 'lower'), isTriangle(upper, 'upper'), size(lower) < 1.5], name).toEqual([
      true,
      true,
      true,
    ]);
  },
  solve(a, run, name) {
    if (!/^(random|huge|tiny|scaledColumns|graded.*|repeated|jordan|cycle)$/.test(name)) return;
    const b = matmul(a, normal(5, [a.shape[0], 2]));
    const x = run(nd.solve, a, b);
    expectNear(matmul(a, x), b, a.shape[0], size(a) * size(x), name);
  },
  cholesky(given, run, name) {
    const n = given.shape[0];
    const unit = given.div(size(given) || 1);
    const a = matmul(unit, adjoint(unit)).add(identity(n).mul(1e-9));
    const [i, j] = indices([n, n]);
    const l = run(nd.cholesky, where(i.lt(j), 7, a));
    expectNear(matmul(l, adjoint(l)), a, n, size(a), name);
    expect(isTriangle(l, 'lower'), name).toBe(true);
  },
  symmetricEigen(a, run, name) {
    const { values, vectors } = run(nd.symmetricEigen, a);
    expectNear(matmul(vectors.mul(values), adjoint(vectors)), hermitian(a), a.shape[0], size(values), name);
    expectOrthonormal(vectors, name);
    expect(values.toArray(), name).toEqual(values.toArray().sort((p, q) => p - q));
    expectNear(run(nd.symmetricEigenvalues, a), values, a.shape[0], size(values), name);
  },
  eigen(a, run, name) {
    const n = a.shape[0];
    const { values, vectors } = run(nd.eigen, a);
    expectNear(matmul(a, vectors), vectors.mul(values), n, nd.vectorNorm(a), name);
    expectNear(vectors.abs().square().sum(0), nd.ones([n]), n, 1, name);
    expectNear(run(nd.eigenvalues, a).sum({}), nd.diagonal(a).sum({}), n, nd.vectorNorm(a), name);
    const imaginary = values.imag().toArray();
    if (a.dtype === 'f64') imaginary.forEach((part, k) => part > 0 && expect(imaginary[k + 1], name).toBe(-part));
  },
};

const forms = {
  matrix: (call, ...operands) => call(...operands),
  field: (call, ...operands) => unpacked(call(...operands.map((x) => asField(x)))),
};

// Around the sizes at which methods and panels change.
const shapes = {
  matrix: {
    square: [1, 2, 3, 5, 18, 47],
    other: [
      [1, 4],
      [6, 1],
      [9, 7],
      [20, 45],
      [40, 34],
    ],
  },
  field: {
    square: [1, 2, 3, 4],
    other: [
      [3, 2],
      [2, 4],
      [4, 1],
    ],
  },
};

describe.each([
  ['matrix', 'real'],
  ['matrix', 'complex'],
  ['field', 'real'],
  ['field', 'complex'],
])('a %s, %s', (form, kind) => {
  const squares = shapes[form].square.map((n) => [n, n]);
  const casesOf = (list) =>
    list.flatMap(([m, n]) =>
      Array.from({ length: seeds }, (_, seed) => hardMatrices(m, n, kind === 'complex', 1 + 7 * seed)).flat(),
    );
  const [square, other] = [casesOf(squares), casesOf(shapes[form].other)];

  it.each([
    ...Object.entries(checksOfAny).map((entry) => [...entry, [...square, ...other]]),
    ...Object.entries(checksOfSquares).map((entry) => [...entry, square]),
  ])('%s', (_, check, cases) => {
    for (const [name, a] of cases) {
      try {
        check(a, forms[form], name);
      } catch (error) {
        error.message += ` (${name}, ${a.shape})`;
        throw error;
      }
    }
  });
});

it.each(Object.entries({ ...checksOfAny, ...checksOfSquares }))('%s of a matrix with many blocks', (_, check) => {
  check(normal(3, [200, 200]), forms.matrix, 'random');
});

it('factors a tall matrix slab by slab', () => {
  for (const a of [normal(1, [5000, 6]), normal(2, [4100, 3], true)]) {
    checksOfAny.leastSquares(a, forms.matrix, 'tall');
    expectNear(nd.singularValues(a), nd.svd(a).s, 50, nd.matrixNorm(a), 'tall');
  }
});

it.each([0, 3, 3.9, 5, 9, 12])('fits a tall matrix of condition 1e%d to the digits that this leaves', (digits) => {
  for (const isComplex of [false, true]) {
    const values = nd.linspace(0, -digits * Math.LN10, 5).exp();
    const a = matmul(nd.qr(normal(1, [4200, 5], isComplex)).q.mul(values), nd.qr(normal(2, [5, 5])).q);
    // More right sides than columns take another way.
    for (const x of [normal(3, [5, 1], isComplex), normal(4, [5, 7])])
      expectNear(nd.leastSquares(a, matmul(a, x), { rtol: 0 }), x, 5, 10 ** digits * size(x), 'solution');
  }
});
