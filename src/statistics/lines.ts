import { zeros, type Expr, type NdArray, type Real } from '../array/index.js';
import { checkAxis } from '../core/checks.js';
import type { Cells } from '../core/scalar.js';
import { range } from '../core/view.js';

/**
 * Replaces each line along an axis by `length` values of `dtype`, in a new row-major array. `visit` gets a copy of the
 * line, which it may reorder, and the place for its result.
 */
export function mapLines<T extends Real>(
  x: Expr<Real>,
  givenAxis: unknown,
  dtype: T,
  length: number | undefined,
  visit: (line: Cells, result: Cells) => void,
): NdArray<T> {
  const axis = checkAxis(givenAxis, x.rank);
  const order = [...range(x.rank).toSpliced(axis, 1), axis];
  const lines = x.transpose(order).eval();
  const from = lines.shape[x.rank - 1];
  const to = length ?? from;
  const result = zeros(lines.shape.with(-1, to), dtype);
  const [source, target]: Cells[] = [lines.toTypedArray(), result.toTypedArray()];
  for (let i = 0; i * to < target.length; i++)
    visit(source.subarray(i * from, (i + 1) * from), target.subarray(i * to, (i + 1) * to));
  return axis === x.rank - 1 ? result : result.transpose(order.map((_, k) => order.indexOf(k))).eval();
}
