/* Gaussian elimination with row exchanges, in halves, so that its work is in large products. */
import { copyOf, divide, type Matrix } from './matrix.js';
import { halfOf, subtractProduct } from './multiply.js';
import { substitute, unitLower, upper } from './triangular.js';

export interface Elimination {
  /** L below the diagonal, and U on and above it. */
  readonly factors: Matrix;
  /** Step `k` exchanged row `k` with this one. */
  readonly exchanges: Int32Array;
}

/** Makes the exchanges of steps `from` up to `to`. */
function exchangeRows(a: Matrix, exchanges: Int32Array, from: number, to: number): void {
  const { data, down } = a;
  for (let j = 0, top = a.at; j < a.columns; j++, top += a.across) {
    for (let k = from; k < to; k++) {
      const p = top + k * down;
      const q = top + exchanges[k] * down;
      const kept = data[p];
      data[p] = data[q];
      data[q] = kept;
    }
  }
  if (a.isComplex) exchangeRows(a.imaginaryPart(), exchanges, from, to);
}

/** A complex entry is measured by the sum of the magnitudes of its parts, as in LAPACK. */
function pivotRow({ data, at, rows, across, toImaginary }: Matrix, column: number): number {
  const top = at + column * across;
  let best = column;
  let most = 0;
  for (let i = column; i < rows; i++) {
    const size = Math.abs(data[top + i]) + (toImaginary === 0 ? 0 : Math.abs(data[top + i + toImaginary]));
    if (size > most) {
      best = i;
      most = size;
    }
  }
  return best;
}

function eliminateColumns(a: Matrix, exchanges: Int32Array, from: number, to: number): void {
  const n = a.rows;
  if (to - from === 1) {
    exchanges[from] = pivotRow(a, from);
    exchangeRows(a.column(from), exchanges, from, to);
    if (a.abs(from, from) !== 0) divide(a.column(from, to), a.re(from, from), a.im(from, from));
    return;
  }
  const width = halfOf(to - from);
  const middle = from + width;
  const beside = a.block(from, middle, width, to - middle);
  eliminateColumns(a, exchanges, from, middle);
  exchangeRows(a.block(0, middle, n, to - middle), exchanges, from, middle);
  substitute(a.block(from, from, width, width), unitLower, beside);
  subtractProduct(a.block(middle, middle, n - middle, to - middle), a.block(middle, from, n - middle, width), beside);
  eliminateColumns(a, exchanges, middle, to);
  exchangeRows(a.block(0, from, n, width), exchanges, middle, to);
}

export function eliminate(a: Matrix): Elimination {
  const [factors, exchanges] = [copyOf(a), new Int32Array(a.rows)];
  if (a.rows > 0) eliminateColumns(factors, exchanges, 0, a.rows);
  return { factors, exchanges };
}

/** Applies the row exchanges to `b`, in place. */
export function exchanged({ exchanges }: Elimination, b: Matrix): Matrix {
  exchangeRows(b, exchanges, 0, exchanges.length);
  return b;
}

/** Replaces `b` by the solution. */
export function solveEliminated(elimination: Elimination, b: Matrix): Matrix {
  const { factors } = elimination;
  return substitute(factors, upper, substitute(factors, unitLower, exchanged(elimination, b)));
}

/** The determinant, as a number of magnitude 1 or 0 and the magnitudes of the pivots. */
export function determinantParts({ factors, exchanges }: Elimination): { re: number; im: number; sizes: number[] } {
  const sizes: number[] = [];
  let [re, im] = [1, 0];
  exchanges.forEach((row, k) => {
    sizes.push(factors.abs(k, k));
    const divisor = (row === k ? 1 : -1) * (sizes[k] || 1);
    const [x, y] = [factors.re(k, k) / divisor, factors.im(k, k) / divisor];
    [re, im] = [re * x - im * y + 0, re * y + im * x + 0];
  });
  return { re, im, sizes };
}
