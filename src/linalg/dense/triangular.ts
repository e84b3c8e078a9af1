import { divide, type Matrix } from './matrix.js';
import { halfOf, subtractProduct } from './multiply.js';

/** Which part of a matrix is read. A unit triangle has ones on its diagonal, whatever is stored there. */
export interface Triangle {
  readonly isLower: boolean;
  readonly isUnit: boolean;
}

export const lower: Triangle = { isLower: true, isUnit: false };
export const unitLower: Triangle = { isLower: true, isUnit: true };
export const upper: Triangle = { isLower: false, isUnit: false };

/** Replaces `b` by the solution of `t · x = b`, by substitution in halves. */
export function substitute(t: Matrix, triangle: Triangle, b: Matrix): Matrix {
  const n = t.rows;
  if (n === 1 && !triangle.isUnit) divide(b, t.re(0), t.im(0));
  if (n <= 1) return b;
  const half = halfOf(n);
  const top = b.block(0, 0, half);
  const bottom = b.block(half, 0);
  if (triangle.isLower) {
    substitute(t.block(0, 0, half, half), triangle, top);
    subtractProduct(bottom, t.block(half, 0, n - half, half), top);
    substitute(t.block(half, half), triangle, bottom);
  } else {
    substitute(t.block(half, half), triangle, bottom);
    subtractProduct(top, t.block(0, half, half), bottom);
    substitute(t.block(0, 0, half, half), triangle, top);
  }
  return b;
}
