import { SingularError } from '../../core/errors.js';
import { clear, copyOf, type Matrix } from './matrix.js';
import { halfOf, subtractProduct } from './multiply.js';
import { lower, substitute } from './triangular.js';

/** Up to this side, the wasted upper triangle costs less than more statements would. */
const wholeSquare = 128;

/** Subtracts `a · aᴴ` from the lower triangle of `c`, and spoils the upper one. */
function subtractSquare(c: Matrix, a: Matrix): void {
  if (c.rows <= wholeSquare) return void subtractProduct(c, a, a.adjoint());
  const half = halfOf(c.rows);
  const [top, bottom] = [a.block(0, 0, half), a.block(half, 0)];
  subtractSquare(c.block(0, 0, half, half), top);
  subtractProduct(c.block(half, 0, bottom.rows, half), bottom, top.adjoint());
  subtractSquare(c.block(half, half), bottom);
}

function factor(a: Matrix): void {
  const n = a.rows;
  if (n === 1) {
    if (!(a.re(0) > 0)) throw new SingularError('the matrix is not positive definite');
    a.set(0, 0, Math.sqrt(a.re(0)));
  } else if (n > 1) {
    const half = halfOf(n);
    const first = a.block(0, 0, half, half);
    const below = a.block(half, 0, n - half, half);
    factor(first);
    substitute(first, lower, below.adjoint());
    subtractSquare(a.block(half, half), below);
    factor(a.block(half, half));
  }
}

/** The lower triangle `l` with `l · lᴴ = a`, from the lower triangle of `a`. */
export function choleskyFactor(a: Matrix): Matrix {
  const result = copyOf(a);
  factor(result);
  for (let j = 1; j < result.columns; j++) clear(result, j, 0, j);
  return result;
}
