/* Exact similarities that make a matrix easier for the QR iteration. */
import { range } from '../../core/view.js';
import { columnsOf, copyOf, lengthOf, scale, type Matrix } from './matrix.js';

const mostPasses = 100;

export interface Balanced {
  /** Entry (i, j) is that of the given matrix at (order[i], order[j]), times units[j] / units[i]. */
  readonly matrix: Matrix;
  readonly order: readonly number[];
  readonly units: readonly number[];
}

/** Takes from `rest`, one after another, the columns that are zero in all its other rows. */
function takeIsolated(a: Matrix, rest: Set<number>): number[] {
  const isLink = (i: number, j: number): boolean => i !== j && (a.re(i, j) !== 0 || a.im(i, j) !== 0);
  const links = new Int32Array(a.rows);
  for (const j of rest) for (const i of rest) if (isLink(i, j)) links[j]++;
  const taken = [...rest].filter((j) => links[j] === 0);
  for (const i of taken) {
    rest.delete(i);
    for (const j of rest) if (isLink(i, j) && --links[j] === 0) taken.push(j);
  }
  return taken;
}

/** Moves the eigenvalues that can be read off the diagonal to its ends, and may even the other rows with their columns. */
export function balance(a: Matrix, mayScale: boolean): Balanced {
  const rest = new Set(range(a.rows));
  const front = takeIsolated(a, rest);
  const back = takeIsolated(a.transposed(), rest).reverse();
  const order = [...front, ...rest, ...back];
  const matrix = copyOf(columnsOf(columnsOf(a, order).transposed(), order).transposed());
  const core = matrix.block(front.length, front.length, rest.size, rest.size);
  const units = order.map(() => 1);
  for (let pass = 0, isEven = !mayScale; !isEven && pass < mostPasses; pass++) {
    isEven = true;
    for (let k = 0, i = front.length; k < core.rows; k++, i++) {
      const [column, row] = [lengthOf(core.column(k)), lengthOf(core.row(k).transposed())];
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < 0.95 * (column + row)) || Math.abs(Math.log2(units[i] * factor)) > 900)
        continue;
      const [re, im] = [matrix.re(i, i), matrix.im(i, i)];
      scale(matrix.column(i), factor);
      scale(matrix.row(i), 1 / factor);
      matrix.set(i, i, re, im);
      units[i] *= factor;
      isEven = false;
    }
  }
  return { matrix, order, units };
}
