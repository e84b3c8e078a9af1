// Dense linear algebra by slices. Adding n to the diagonal of noise makes it well conditioned.
import { nd } from '../peers/build.js';

const { arange, eye, matmul, zeros, zerosLike } = nd;

const dominant = (noise) => noise.add(eye(noise.shape[0]).mul(noise.shape[0])).eval();
const positiveDefinite = (noise) => dominant(noise.add(noise.transpose()).div(2));

/** Gaussian elimination without pivoting, which leaves L and U in one matrix. */
export function lu(noise) {
  const a = dominant(noise);
  for (let k = 0; k < a.shape[0] - 1; k++) {
    const rest = `${k + 1}:`;
    a.slice(rest, k).assign(a.slice(rest, k).div(a.get(k, k)));
    a.slice(rest, rest).assign(a.slice(rest, rest).sub(a.slice(rest, k, null).mul(a.slice(k, rest))));
  }
  return a;
}

/** The Q of modified Gram-Schmidt. */
export function gramSchmidt(columns) {
  const q = columns.sub(0.5).eval();
  const n = q.shape[1];
  for (let k = 0; k < n; k++) {
    const column = q.slice(':', k);
    column.assign(column.div(Math.sqrt(column.pow(2).sum())));
    if (k === n - 1) break;
    const rest = q.slice(':', `${k + 1}:`);
    rest.assign(rest.sub(column.slice(':', null).mul(matmul(column, rest))));
  }
  return q;
}

/** Cholesky's factor, column by column. */
export function cholesky(noise) {
  const a = positiveDefinite(noise);
  const l = zerosLike(a);
  for (let j = 0; j < a.shape[0]; j++) {
    const column = a
      .slice(`${j}:`, j)
      .sub(matmul(l.slice(`${j}:`, `:${j}`), l.slice(j, `:${j}`)))
      .eval();
    l.slice(`${j}:`, j).assign(column.div(Math.sqrt(column.get(0))));
  }
  return l;
}

/** Conjugate gradients for a dense matrix whose entries fall off from the diagonal. */
export function conjugateGradients(b, steps) {
  const [n] = b.shape;
  const index = arange(n);
  const a = index.slice(':', null).sub(index).abs().div(-8).exp().eval();
  let [x, r, p] = [zeros([n]), b.eval(), b.eval()];
  let residual = r.mul(r).sum();
  for (let step = 0; step < steps; step++) {
    const ap = matmul(a, p).eval();
    const alpha = residual / p.mul(ap).sum();
    x = x.add(p.mul(alpha)).eval();
    r = r.sub(ap.mul(alpha)).eval();
    const next = r.mul(r).sum();
    p = r.add(p.mul(next / residual)).eval();
    residual = next;
  }
  return x;
}
