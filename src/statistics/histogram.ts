import {
  isExpr,
  isNdArray,
  isTinyVector,
  linspace,
  wrap,
  zeros,
  type CheckedAxis,
  type Dims,
  type Elem,
  type Expr,
  type NdArray,
  type Rank,
  type Real,
  type SetAxis,
} from '../array/index.js';
import { checkNumberList, checkOptions, checkWhole } from '../core/checks.js';
import { ArgumentError, describe } from '../core/errors.js';
import { checkReal, type RealExpr } from '../core/operands.js';
import { isBig, type Cells } from '../core/scalar.js';
import { mapLines } from './lines.js';

/**
 * The bins of a {@link histogram}.
 *
 * @category Order
 */
export interface HistogramOptions {
  /** How many equal bins, 10 by default, or their ascending edges. */
  readonly bins?: number | readonly number[] | Expr<Real, 1>;
  /** The outer edges of equal bins: the least and the greatest value by default. */
  readonly range?: readonly [number, number];
}

function rangeOf(values: Cells): number[] {
  let low = values.length ? Infinity : 0;
  let high = values.length ? -Infinity : 1;
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i] as number);
    high = Math.max(high, values[i] as number);
  }
  return [low, high];
}

const numbersIn = (list: unknown, what: string): number[] =>
  checkNumberList(isTinyVector(list) ? list.toArray().map(Number) : list, what);

function edgesFor(x: Expr<Real>, bins: unknown, range: unknown): ArrayLike<number> {
  if (typeof bins !== 'number') {
    const edges = isExpr(bins) ? checkReal(bins).cast('f64').toTypedArray() : numbersIn(bins, 'bins');
    if (range !== undefined || edges.length < 2 || !edges.every((edge, i) => edge >= edges[i && i - 1]))
      throw new ArgumentError('the edges of bins must be two or more, in ascending order, and without a range');
    return edges;
  }
  const ends = range === undefined ? rangeOf(x.toTypedArray()) : numbersIn(range, 'range');
  const [low, high] = ends;
  if (ends.length !== 2 || !(low <= high && Number.isFinite(high - low)))
    throw new ArgumentError(`the range must be finite and ascending, not ${describe(ends)}`);
  const margin = low === high ? 0.5 : 0;
  return linspace(low - margin, high + margin, checkWhole(bins, 'bins', 1) + 1).toTypedArray();
}

function countInto(values: Cells, counts: Cells, edges: ArrayLike<number>): void {
  const bins = counts.length;
  const [first, last] = [edges[0], edges[bins]];
  const scale = bins / (last - first);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] as number;
    if (!(value >= first && value <= last)) continue;
    // Right for equal bins, but for rounding. The edges have the last word.
    let bin = Math.min(bins - 1, ((value - first) * scale) >>> 0);
    if (value < edges[bin] || value >= edges[bin + 1]) {
      bin = 0;
      for (let end = bins; end - bin > 1;) {
        const middle = (bin + end) >>> 1;
        if (value < edges[middle]) end = middle;
        else bin = middle;
      }
    }
    (counts[bin] as number)++;
  }
}

/**
 * Counts the elements in each bin. A bin holds its lower edge, and the last one its upper edge too. NaN, and values
 * outside the edges, are not counted. With an `axis`, each line along it is counted apart, in the same bins.
 *
 * @signature (x: Expr<Real>, options?: HistogramOptions): { counts: NdArray<'f64', 1>; edges: NdArray<'f64', 1> }
 * @signature (x: Expr<Real, N>, options: HistogramOptions & { axis: Axis<N> }): { counts: NdArray<'f64', N>; edges: NdArray<'f64', 1> }
 * @throws ArgumentError for bad bins, or if there is no `range` and a value is not finite; AxisError for an axis out of
 * range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, histogram } from 'ndfuse';
 * histogram(array([0, 1, 1, 4]), { bins: 2 }).counts.toArray(); // => [3, 1]
 * ```
 * @category Order
 */
export function histogram<T extends Elem>(
  x: RealExpr<T>,
  options?: HistogramOptions & { readonly axis?: never },
): { counts: NdArray<'f64', 1>; edges: NdArray<'f64', 1> };
export function histogram<T extends Elem, N extends Rank, S extends Dims<N>, A extends number>(
  x: RealExpr<T, N, S>,
  options: HistogramOptions & { readonly axis: CheckedAxis<A, N> },
): { counts: NdArray<'f64', N, Extract<SetAxis<S, A, number>, Dims<N>>>; edges: NdArray<'f64', 1> };
export function histogram(given: unknown, options?: unknown): unknown {
  const { bins = 10, range, axis } = checkOptions(options, ['bins', 'range', 'axis']);
  const real = checkReal(given);
  const values = isBig(real.dtype) ? real.cast('f64') : real;
  const x: Expr<Real> = values === real && isNdArray(given) ? real : values.eval();
  const edges = edgesFor(x, bins, range);
  const length = edges.length - 1;
  const count = (values: Cells, into: Cells): void => countInto(values, into, edges);
  const counts: NdArray<'f64'> = axis === undefined ? zeros([length]) : mapLines(x, axis, 'f64', length, count);
  if (axis === undefined) count(x.toTypedArray(), counts.toTypedArray());
  return { counts, edges: wrap(Float64Array.from(edges)) };
}
