import type { DType } from '../../types/index.js';
import type { Cells } from '../core/scalar.js';
import { range } from '../core/view.js';
import { checkAxis } from '../array/checks.js';
import { elementOf } from '../array/elements/element.js';
import { rowMajor, type Lazy, type Stored } from '../array/lazy.js';
import { evaluate } from '../array/run/run.js';
import { transpose } from '../array/views/views.js';

/**
 * Replaces each line along an axis by `length` values of `dtype`, in a new row-major array. `visit` gets a copy of the
 * line, which it may reorder, and the place for its result.
 */
export function mapLines(
  x: Lazy,
  givenAxis: unknown,
  dtype: DType,
  length: number | undefined,
  visit: (line: Cells, result: Cells) => void,
): Stored {
  const rank = x.domain.length;
  const axis = checkAxis(givenAxis, rank);
  const order = [...range(rank).toSpliced(axis, 1), axis];
  const { domain, view } = evaluate(transpose(x, order));
  const [from, to] = [x.domain[axis], length ?? x.domain[axis]];
  const result = rowMajor(elementOf(dtype), domain.with(-1, to));
  const { data } = result.view;
  for (let i = 0; i * to < data.length; i++)
    visit(view.data.subarray(i * from, (i + 1) * from), data.subarray(i * to, (i + 1) * to));
  const back = transpose(
    result,
    order.map((_, k) => order.indexOf(k)),
  );
  return axis === rank - 1 ? result : evaluate(back);
}
