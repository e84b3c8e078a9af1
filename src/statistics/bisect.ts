/* Binary search in an ascending table, in which NaN comes last. */
import { array, take, where, zeros, type Expr, type NdArray, type Real } from '../array/index.js';
import { LimitError, ShapeError } from '../core/errors.js';
import { checkReal } from '../core/operands.js';
import type { Cells } from '../core/scalar.js';
import { showShape } from '../core/view.js';

/** A table as it may be given. */
export type Line<E extends number = number> = Expr<Real, 1, [E]> | readonly number[];

/** Whether a value goes before the entries that equal it, or after them. */
type Side = 'left' | 'right';

export const realsIn = (given: unknown): Expr<Real> => checkReal(Array.isArray(given) ? array<number[]>(given) : given);

export function lineIn(given: unknown, what: string): Expr<Real> {
  const x = realsIn(given);
  if (x.rank !== 1) throw new ShapeError(`${what} must have rank 1, not shape ${showShape(x.shape)}`);
  if (x.size >= 2 ** 31) throw new LimitError('a position of 2^31 or more does not fit i32');
  return x;
}

/** How many entries come before one value. */
export function placeOf(table: Cells, value: number | bigint, side: Side): number {
  let low = 0;
  for (let high = table.length; low < high;) {
    const middle = (low + high) >>> 1;
    const entry = table[middle];
    const isBefore = side === 'left' ? !(entry >= value) && entry === entry : entry <= value || value !== value;
    if (isBefore) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same for each element, lazily. All take the same steps, with no branch, so the search fuses and is vectorised. */
export function placesOf(table: NdArray<Real>, x: Expr<Real>, side: Side): Expr<'i32'> {
  let low: Expr<'i32'> = zeros([], 'i32').broadcastTo(x.shape).add(0n);
  for (let length = table.size; length > 0; length >>>= 1) {
    const step = length - (length >>> 1);
    const entry: Expr<Real> = take(table.slice(`${step - 1}:`), low, 0);
    low = where(side === 'left' ? entry.lt(x) : entry.le(x), low.add(BigInt(step)), low);
  }
  return where(x.isNaN(), BigInt(placeOf(table.toTypedArray(), NaN, side)), low);
}
