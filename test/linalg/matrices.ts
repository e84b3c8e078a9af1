// Hard matrices, and the measures that judge what is computed from them.
import { expect } from 'vitest';
import * as nd from '../../src/index.js';

const { matmul, indices, where } = nd;

export const adjoint = (a) => a.swapAxes(-1, -2).conj();
export const size = (a) => (a.size === 0 ? 0 : a.abs().max());

export function normal(seed, shape, isComplex = false) {
  const generator = nd.random(seed);
  return isComplex ? nd.complex(generator.normal(shape), generator.normal(shape)).eval() : generator.normal(shape);
}

export function identity(rows, columns = rows) {
  const [i, j] = indices([rows, columns]);
  return i.eq(j).cast('f64');
}

/** A product of two reflections, made without the code under test. */
function unitary(seed, n, isComplex) {
  const [p, q] = [seed, seed + 100].map((own) => {
    const v = normal(own, [n, 1], isComplex);
    return identity(n).sub(matmul(v, adjoint(v)).mul(2 / v.abs().square().sum()));
  });
  return matmul(p, q);
}

/** By name. Those that are made from a spectrum are Hermitian if they are square. */
export function hardMatrices(m, n, isComplex = false, seed = 1) {
  const [i, j] = indices([m, n]).map((index) => index.cast('f64'));
  const random = normal(seed, [m, n], isComplex);
  const withValues = (values) =>
    matmul(matmul(unitary(seed, m, isComplex), identity(m, n).mul(values)), adjoint(unitary(seed, n, isComplex)));
  const rank = Math.ceil(Math.min(m, n) / 3);
  const powersOfTen = (exponent) => exponent.mul(Math.LN10).exp();
  const found = {
    random,
    zero: random.mul(0),
    identity: identity(m, n),
    ones: nd.ones([m, n]),
    deficient: matmul(normal(seed + 1, [m, rank], isComplex), normal(seed + 2, [rank, n], isComplex)),
    huge: random.mul(1e300),
    tiny: random.mul(1e-300),
    hilbert: i.add(j).add(1).pow(-1),
    graded: random.mul(powersOfTen(i.add(j).mul(-100 / (m + n)))),
    gradedUpwards: random.mul(powersOfTen(i.add(j).mul(200 / (m + n)))),
    scaledColumns: random.mul(powersOfTen(j.mod(3).mul(-9))),
    illConditioned: withValues(powersOfTen(i.mul(-17 / m))),
    repeated: withValues(i.mod(2).add(1)),
    clustered: withValues(i.mul(3e-15).add(1)),
    close: withValues(where(i.eq(0), 2, i.mul(1e-9).add(1))),
    wilkinson: where(i.eq(j), i.mod(21).sub(10).abs(), i.sub(j).abs().eq(1).cast('f64')),
    laplacian: where(i.eq(j), 2, where(i.sub(j).abs().eq(1), -1, 0)),
    jordan: where(i.eq(j), 2, j.sub(i).eq(1).cast('f64')),
    nilpotent: i.sub(j).eq(1).cast('f64'),
    cycle: i.sub(j).sub(1).mod(m).eq(0).cast('f64'),
    sparse: where(normal(seed + 3, [m, n]).gt(0.8), random.real().mul(2).round(), 0),
  };
  return Object.entries(found).map(([name, a]) => [name, a.cast(isComplex ? 'c128' : 'f64').eval()]);
}

/** The greatest difference is within a small multiple of `n` roundings of `scale`. */
export function expectNear(got, want, n, scale, name) {
  expect(got.shape, name).toEqual(want.shape);
  const error = size(got.sub(want));
  expect(error && error / scale / Number.EPSILON, name).toBeLessThanOrEqual(4 * n + 8);
}

export function expectOrthonormal(columns, name) {
  const [m, n] = columns.shape.slice(-2);
  const overlaps = matmul(adjoint(columns), columns);
  expectNear(overlaps, identity(n).broadcastTo(overlaps.shape), m, 1, name);
}

/** The field whose elements are the last axes of `x`. */
export function asField(x, rank = 2) {
  const own = x.shape.slice(-rank);
  const element = rank === 2 ? nd.matrixOf(x.dtype, ...own) : nd.vectorOf(x.dtype, ...own);
  return nd.wrap(x.eval().toTypedArray(), x.shape.slice(0, -rank), element);
}

/** A result, or each member of one, as an array of scalars. */
export function unpacked(result) {
  if (!nd.isExpr(result)) return Object.fromEntries(Object.entries(result).map(([name, x]) => [name, unpacked(x)]));
  return typeof result.dtype === 'string' ? result.eval() : result.eval().unpack();
}
