/* Gaussian elimination with row exchanges, in halves, so that its work is in large products. */
import { copyByRows, divide, longLine, type Matrix } from './matrix.js';
import { halfOf, subtractProduct } from './multiply.js';
import { substitute, unitLower, upper } from './triangular.js';

export interface Elimination {
  /** L below the diagonal, and U on and above it, row by row. */
  readonly factors: Matrix;
  /** Step `k` exchanged row `k` with this one. */
  readonly exchanges: Int32Array;
}

/** Up to this many real columns are eliminated by `clearColumn`. */
const narrowPanel = 4;

/** `spare` is as long as a row. */
function exchangeRows(a: Matrix, p: number, q: number, spare?: Float64Array): void {
  const { data, columns, across } = a;
  let first = a.at + p * a.down;
  let second = a.at + q * a.down;
  if (spare) {
    spare.set(data.subarray(first, first + columns));
    data.copyWithin(first, second, second + columns);
    data.set(spare, second);
  } else {
    for (let j = 0; j < columns; j++, first += across, second += across) {
      const kept = data[first];
      data[first] = data[second];
      data[second] = kept;
    }
  }
  if (a.isComplex) exchangeRows(a.imaginaryPart(), p, q, spare);
}

const spareRowFor = ({ columns, across }: Matrix): Float64Array | undefined =>
  across === 1 && columns >= longLine ? new Float64Array(columns) : undefined;

/** A complex entry is measured by the sum of the magnitudes of its parts, as in LAPACK. */
function pivotRow({ data, at, rows, down, toImaginary }: Matrix, column: number): number {
  let best = column;
  let most = 0;
  for (let i = column, p = at + column * (down + 1); i < rows; i++, p += down) {
    const size = Math.abs(data[p]) + (toImaginary === 0 ? 0 : Math.abs(data[p + toImaginary]));
    if (size > most) {
      best = i;
      most = size;
    }
  }
  return best;
}

/**
 * Clears a real column below its pivot, which is not zero, and changes the columns beside it up to `to`. The same pass
 * finds the pivot row of the next column.
 */
function clearColumn({ data, at, rows, down }: Matrix, column: number, to: number): number {
  const top = at + column * (down + 1);
  const pivot = data[top];
  const width = to - column;
  let best = column + 1;
  let most = 0;
  for (let i = column + 1, p = top + down; i < rows; i++, p += down) {
    const multiple = (data[p] /= pivot);
    if (width === 1) continue;
    const size = Math.abs((data[p + 1] -= multiple * data[top + 1]));
    if (width > 2) data[p + 2] -= multiple * data[top + 2];
    if (width > 3) data[p + 3] -= multiple * data[top + 3];
    if (size > most) {
      best = i;
      most = size;
    }
  }
  return best;
}

export function eliminate(given: Matrix): Elimination {
  const n = given.rows;
  const a = copyByRows(given);
  const exchanges = new Int32Array(n);
  const spare = spareRowFor(a);
  const eliminateColumns = (from: number, to: number): void => {
    if (to - from <= (a.isComplex ? 1 : narrowPanel)) {
      for (let k = from, next = -1; k < to; k++) {
        exchanges[k] = next < 0 ? pivotRow(a, k) : next;
        if (exchanges[k] !== k) exchangeRows(a, k, exchanges[k], spare);
        if (a.abs(k, k) === 0) next = -1;
        else if (a.isComplex) divide(a.column(k, to), a.re(k, k), a.im(k, k));
        else next = clearColumn(a, k, to);
      }
      return;
    }
    const width = halfOf(to - from);
    const middle = from + width;
    const beside = a.block(from, middle, width, to - middle);
    eliminateColumns(from, middle);
    substitute(a.block(from, from, width, width), unitLower, beside);
    subtractProduct(a.block(middle, middle, n - middle, to - middle), a.block(middle, from, n - middle, width), beside);
    eliminateColumns(middle, to);
  };
  if (n > 0) eliminateColumns(0, n);
  return { factors: a, exchanges };
}

/** Applies the row exchanges to `b`, in place. */
export function exchanged({ exchanges }: Elimination, b: Matrix): Matrix {
  const spare = spareRowFor(b);
  for (let k = 0; k < exchanges.length; k++) if (exchanges[k] !== k) exchangeRows(b, k, exchanges[k], spare);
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
