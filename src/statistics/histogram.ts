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
  type OfRank,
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

const stored = (x: Expr<Real>): Expr<Real> => (isNdArray(x as unknown) ? x : x.eval());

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

const rises = (edges: Float64Array): boolean =>
  edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]));

/**
 * The edges of equal bins, unless two would coincide. For `f32` values they are rounded as the values were, or 0.7 would
 * lie outside a range that starts at 0.7. As in NumPy, a range that the values set is also divided in `f32`.
 */
function equalEdges(
  low: number,
  high: number,
  count: number,
  dtype: Real,
  ofValues: boolean,
): Float64Array | undefined {
  const between = (first: number, last: number): Float64Array => linspace(first, last, count + 1).toTypedArray();
  if (!Number.isFinite(high - low)) return undefined;
  const exact = between(low, high);
  if (dtype === 'f32') {
    const { fround } = Math;
    const [first, last] = [fround(low), fround(high)];
    const step = fround(fround(last - first) / count);
    const rounded = exact.map((edge, i) => fround(ofValues && i < count ? first + fround(i * step) : edge));
    if (rises(rounded)) return rounded;
    // The bins are finer than f32, so only the ends can be rounded.
    const fine = Number.isFinite(last - first) && between(first, last);
    if (fine && rises(fine)) return fine;
  }
  return rises(exact) ? exact : undefined;
}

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
  const count = checkWhole(bins, 'bins', 1);
  // Around a constant there is half a unit to each side. Where the values set the range, it grows until the bins fit.
  const leastMargin = count * Math.max(Number.MIN_VALUE, Number.EPSILON * Math.max(-low, high));
  for (let margin = low === high ? 0.5 : 0; margin < Infinity; margin = Math.max(2 * margin, leastMargin)) {
    const edges = equalEdges(low - margin, high + margin, count, x.dtype, range === undefined);
    if (edges) return edges;
    if (range !== undefined && low < high) break;
  }
  throw new ArgumentError(`the range ${describe(ends)} has no room for ${count} bins`);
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
 * The edges of equal bins always rise, and for `f32` values they are rounded to `f32`.
 *
 * @signature (x: Expr<Real>, options?: HistogramOptions): { counts: NdArray<'f64', 1>; edges: NdArray<'f64', 1> }
 * @signature (x: Expr<Real, N>, options: HistogramOptions & { axis: Axis<N> }): { counts: NdArray<'f64', N>; edges: NdArray<'f64', 1> }
 * @throws ArgumentError for bad bins, a `range` too narrow for them, or no `range` and a value that is not finite;
 * AxisError for an axis out of range; DTypeError unless the elements are real scalars.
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
): { counts: NdArray<'f64', N, OfRank<SetAxis<S, A, number>, N>>; edges: NdArray<'f64', 1> };
export function histogram(given: unknown, options?: unknown): { counts: NdArray<'f64'>; edges: NdArray<'f64', 1> } {
  const { bins = 10, range, axis } = checkOptions(options, ['bins', 'range', 'axis']);
  const real = checkReal(given);
  const x = stored(isBig(real.dtype) ? real.cast('f64') : real);
  const edges = edgesFor(x, bins, range);
  const length = edges.length - 1;
  const count = (values: Cells, into: Cells): void => countInto(values, into, edges);
  const counts: NdArray<'f64'> = axis === undefined ? zeros([length]) : mapLines(x, axis, 'f64', length, count);
  if (axis === undefined) count(x.toTypedArray(), counts.toTypedArray());
  return { counts, edges: wrap(Float64Array.from(edges)) };
}
