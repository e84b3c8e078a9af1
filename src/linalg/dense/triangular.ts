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

function substituteEntries({ data, at, rows, down, across }: Matrix, { isLower, isUnit }: Triangle, b: Matrix): void {
  const { data: x, at: top, down: below } = b;
  for (let step = 0; step < rows; step++) {
    const i = isLower ? step : rows - 1 - step;
    const first = isLower ? 0 : i + 1;
    let rest = x[top + i * below];
    for (let k = 0, p = at + i * down + first * across, q = top + first * below; k < step; k++, p += across, q += below)
      rest -= data[p] * x[q];
    x[top + i * below] = isUnit ? rest : rest / data[at + i * (down + across)];
  }
}

/** A real lower triangle of four rows, which stays in registers for all right sides. */
function substituteFour(t: Matrix, isUnit: boolean, { data, at, columns, down, across }: Matrix): void {
  const [xw, yw, yx, zw, zx, zy] = [t.re(1, 0), t.re(2, 0), t.re(2, 1), t.re(3, 0), t.re(3, 1), t.re(3, 2)];
  const [ww, xx, yy, zz] = isUnit ? [1, 1, 1, 1] : [t.re(0, 0), t.re(1, 1), t.re(2, 2), t.re(3, 3)];
  for (let j = 0, top = at; j < columns; j++, top += across) {
    let p = top;
    const w = (data[p] /= ww);
    const x = (data[(p += down)] = (data[p] - xw * w) / xx);
    const y = (data[(p += down)] = (data[p] - yw * w - yx * x) / yy);
    data[(p += down)] = (data[p] - zw * w - zx * x - zy * y) / zz;
  }
}

/** Replaces `b` by the solution of `t · x = b`, by substitution in halves. */
export function substitute(t: Matrix, triangle: Triangle, b: Matrix): Matrix {
  const n = t.rows;
  if (n <= smallSide && b.columns === 1 && !b.isComplex) {
    substituteEntries(t, triangle, b);
    return b;
  }
  if (n === 4 && triangle.isLower && !b.isComplex) {
    substituteFour(t, triangle.isUnit, b);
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
