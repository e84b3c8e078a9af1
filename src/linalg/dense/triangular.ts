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

/** Up to this side, a real triangle with one right side is not worth cutting. */
const smallSide = 16;

function substituteEntries(t: Matrix, { isLower, isUnit }: Triangle, b: Matrix): void {
  const n = t.rows;
  for (let step = 0; step < n; step++) {
    const i = isLower ? step : n - 1 - step;
    let rest = b.re(i);
    for (let k = isLower ? 0 : i + 1, end = isLower ? i : n; k < end; k++) rest -= t.re(i, k) * b.re(k);
    b.set(i, 0, isUnit ? rest : rest / t.re(i, i));
  }
}

/** Replaces `b` by the solution of `t · x = b`, by substitution in halves. */
export function substitute(t: Matrix, triangle: Triangle, b: Matrix): Matrix {
  const n = t.rows;
  if (n <= smallSide && b.columns === 1 && !b.isComplex) {
    substituteEntries(t, triangle, b);
    return b;
  }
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
