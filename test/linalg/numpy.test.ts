import { expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { expectClose } from '../support/close.js';
import { askPython, describeWithPython } from '../support/python.js';
import { adjoint, asField, identity, normal, unpacked } from './matrices.js';

const orders = ['fro', 'nuc', 1, -1, 2, -2, Infinity, -Infinity];
const inPython = (ord) => (typeof ord === 'string' ? `'${ord}'` : String(ord).replace('Infinity', 'np.inf'));
const sorted = (values) => nd.sort(values.real().add(values.imag().mul(0.3)), -1);

/** `a` is square and `p` definite, `t` is tall, `w` wide and `d` of low rank, and `b` is a right side. */
const ofMatrices = {
  'la.solve(a, b)': ({ a, b }) => nd.solve(a, b),
  'la.inv(a)': ({ a }) => nd.inverse(a),
  'la.det(a)': ({ a }) => nd.determinant(a),
  'la.slogdet(a)[0]': ({ a }) => nd.logDeterminant(a).sign,
  'la.slogdet(a)[1]': ({ a }) => nd.logDeterminant(a).logAbs,
  'sl.lu(a)[1]': ({ a }) => nd.lu(a).lower,
  'sl.lu(a)[2]': ({ a }) => nd.lu(a).upper,
  'sl.lu(a)[0].real.argmax(-2)': ({ a }) => nd.lu(a).permutation,
  'la.cholesky(p)': ({ p }) => nd.cholesky(p),
  'la.solve(np.triu(p), b)': ({ p, b }) => nd.solveTriangular(p, b),
  'sl.solve_triangular(a, b, lower=True, unit_diagonal=True)': ({ a, b }) =>
    nd.solveTriangular(a, b, { lower: true, unitDiagonal: true }),
  'la.qr(t)[0]': ({ t }) => nd.qr(t).q,
  'la.qr(t, "complete")[0]': ({ t }) => nd.qr(t, { mode: 'complete' }).q,
  'la.qr(w)[1]': ({ w }) => nd.qr(w).r,
  'la.eigvalsh(a)': ({ a }) => nd.symmetricEigenvalues(a),
  'abs(la.eigh(a)[1])': ({ a }) => nd.symmetricEigen(a).vectors.abs(),
  'np.sort((lambda v: v.real + 0.3 * v.imag)(la.eigvals(a)))': ({ a }) => sorted(unpacked(nd.eigenvalues(a))),
  'la.svd(w)[1]': ({ w }) => nd.singularValues(w),
  'abs(la.svd(t, full_matrices=False)[0])': ({ t }) => nd.svd(t).u.abs(),
  'la.pinv(w)': ({ w }) => nd.pseudoInverse(w),
  'la.pinv(d, 1e-12)': ({ d }) => nd.pseudoInverse(d),
  'la.pinv(a, 0.3)': ({ a }) => nd.pseudoInverse(a, { rtol: 0.3 }),
  'la.pinv(d, 1e-12) @ b': ({ d, b }) => nd.leastSquares(d, b),
  'la.pinv(w) @ b': ({ w, b }) => nd.leastSquares(w, b),
  'la.pinv(t) @ t': ({ t }) => nd.leastSquares(t, t),
  'la.matrix_rank(d)': ({ d }) => nd.matrixRank(d),
  'la.matrix_rank(t)': ({ t }) => nd.matrixRank(t),
  'la.cond(t)': ({ t }) => nd.conditionNumber(t),
  'np.diagonal(w, 1, -2, -1)': ({ w }) => nd.diagonal(w, { offset: 1 }),
  'np.trace(t, -1, -2, -1)': ({ t }) => nd.trace(t, { offset: -1 }),
  'np.swapaxes(t, -1, -2)': ({ t }) => nd.matrixTranspose(t),
  ...Object.fromEntries([
    ...[0, 1, 5, -2].map((k) => [`la.matrix_power(a, ${k})`, ({ a }) => nd.matrixPower(a, k)]),
    ...orders.map((ord) => [`la.norm(t, ${inPython(ord)}, (-2, -1))`, ({ t }) => nd.matrixNorm(t, { ord })]),
    ...orders.map((ord) => [`la.cond(a, ${inPython(ord)})`, ({ a }) => nd.conditionNumber(a, { ord })]),
  ]),
};

/** `x` is [2, 4, 3], `y` [4, 3], and `u` and `v` are [9]. */
const ofArrays = {
  'np.outer(u, v)': ({ u, v }) => nd.outer(u, v),
  'np.cross(x, y)': ({ x, y }) => nd.cross(x, y),
  '(x.conj() * y).sum(-1)': ({ x, y }) => nd.vecdot(x, y),
  '(x.conj() * y).sum(-2)': ({ x, y }) => nd.vecdot(x, y, -2),
  'np.tensordot(x, y)': ({ x, y }) => nd.tensordot(x, y),
  'np.tensordot(u, y, 0)': ({ u, y }) => nd.tensordot(u, y, 0),
  'np.tensordot(x, x, [[-1, 0], [2, 0]])': ({ x }) =>
    nd.tensordot(x, x, [
      [-1, 0],
      [2, 0],
    ]),
  'np.polyfit(1e3 * u, v, 4)': ({ u, v }) => nd.polyfit(u.mul(1e3), v, 4),
  'np.polyfit(u[:4], y, 2, w=abs(v[:4]))': ({ u, v, y }) =>
    nd.polyfit(u.slice(':4'), y, 2, { weights: v.slice(':4').abs() }),
  'np.polyval(u, x)': ({ u, x }) => nd.polyval(u, x),
  ...Object.fromEntries(
    [2, 1, 0, 3, 0.5, -1, Infinity, -Infinity].flatMap((ord) => [
      [`la.norm(x.ravel(), ${inPython(ord)})`, ({ x }) => nd.vectorNorm(x, { ord })],
      [`la.norm(x, ${inPython(ord)}, 1, True)`, ({ x }) => nd.vectorNorm(x, { ord, axes: 1, keepDims: true })],
    ]),
  ),
};

const flat = (x) => ({ shape: x.shape, parts: [...x.cast('c128').toTypedArray()] });

function expectAgreement(table, operands, forms) {
  const answers = askPython(
    `import numpy as np, numpy.linalg as la, scipy.linalg as sl
texts, operands = input
for name, given in operands.items():
    values = np.array(given['parts'], float).view(complex).reshape(given['shape'])
    globals()[name] = values if values.imag.any() else values.real
results = [np.array(eval(text), complex) for text in texts]
output = [{'shape': x.shape, 'parts': x.ravel().view(float).tolist()} for x in results]`,
    [Object.keys(table), Object.fromEntries(Object.entries(operands).map(([name, x]) => [name, flat(x)]))],
  );
  for (const form of forms) {
    const given = Object.fromEntries(Object.entries(operands).map(([name, x]) => [name, form(x)]));
    Object.entries(table).forEach(([text, call], k) => {
      const result = call(given);
      const got = flat(nd.isExpr(result) ? unpacked(result) : nd.array(result));
      expect(got.shape, text).toEqual(answers[k].shape);
      expect(() => expectClose(got.parts, answers[k].parts, 1e-9), text).not.toThrow();
    });
  }
}

describeWithPython('linear algebra against NumPy and SciPy', ['numpy', 'scipy'], () => {
  const cases = [
    [[], 1],
    [[], 40],
    [[2, 3], 3],
    [[2], 6],
  ].flatMap((own) => [
    [...own, false],
    [...own, true],
  ]);
  it.each(cases)('agrees on a batch %j of side %i, complex: %s', (batch, n, isComplex) => {
    const [a, t, w, b, thin] = [
      [n, n],
      [n + 1, n],
      [n, n + 1],
      [n, 2],
      [n, Math.ceil(n / 2)],
    ].map((shape, seed) => normal(seed, [...batch, ...shape], isComplex));
    const operands = { a, t, w, b, p: nd.matmul(a, adjoint(a)).add(identity(n)), d: nd.matmul(thin, adjoint(thin)) };
    expectAgreement(ofMatrices, operands, batch.length > 0 ? [(x) => x, (x) => asField(x)] : [(x) => x]);
  });

  it.each([false, true])('agrees on products, norms and polynomials, complex: %s', (isComplex) => {
    const [x, y, u, v] = [[2, 4, 3], [4, 3], [9], [9]].map((shape, seed) => normal(seed, shape, isComplex));
    expectAgreement(ofArrays, { x, y, u, v }, [(each) => each]);
  });
});
