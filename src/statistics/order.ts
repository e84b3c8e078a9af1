/* Sorting, and the statistics that depend on order. */
import type { Joint, WithSelf } from '../../types/unions.js';
import type { IfFitting, IfGeneric, IfGenericShape, Seen } from '../../types/gates.js';
import type { KeptOr, Plain } from '../../types/operands.js';
import type { AsOptions, AxesOf, CheckedOver, KeepOf, OneAxis } from '../../types/reductions.js';
import {
  isTinyVector,
  type CheckedAxis,
  type Dec,
  type Dims,
  type DropAxis,
  type Elem,
  type Expr,
  type Float,
  type FloatOf,
  type NdArray,
  type OfRank,
  type Rank,
  type Real,
  type Reduced,
  type ReduceOptions,
  type ShapedArray,
} from '../array/index.js';
import { checkAxis, checkNumberList } from '../core/checks.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { checkReal, type RealExpr } from '../core/operands.js';
import type { Cells } from '../core/scalar.js';
import { reduceLanes } from './lanes.js';
import { mapLines } from './lines.js';
import { selectPair } from './selection.js';
import { asNumbers, lineOrderer, lineSorter, sortedCopy } from './sorting.js';

/**
 * A new array with each line along `axis`, the last by default, in ascending order. NaN comes last.
 *
 * @signature (x: Expr<T, N>, axis?: Axis<N>): NdArray<T, N>
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, sort } from 'ndfuse';
 * sort(array([3, NaN, 1])).toArray(); // => [1, 3, NaN]
 * ```
 * @category Order
 */
export function sort<T extends Elem, N extends Rank, S extends Dims<N>, A extends number, Self = never, Now = unknown>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  axis?: CheckedAxis<A, N>,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function sort(given: unknown, axis: unknown = -1): NdArray<Real> {
  const x = checkReal(given);
  return mapLines(x, axis, x.dtype, undefined, lineSorter(x.dtype));
}

/**
 * The indices that would sort each line along `axis`, the last by default. Equal values keep their order, and NaN comes
 * last.
 *
 * @signature (x: Expr<Real, N>, axis?: Axis<N>): NdArray<'i32', N>
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars; LimitError for an axis
 * that is longer than `i32` can count.
 * @example
 * ```ts
 * import { argsort, array } from 'ndfuse';
 * argsort(array([3, 1, 3, 2])).toArray(); // => [1, 3, 0, 2]
 * ```
 * @category Order
 */
export function argsort<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  axis?: CheckedAxis<A, N>,
): NdArray<'i32', N, Joint<N, S, Self, Now>>;
export function argsort(given: unknown, axis: unknown = -1): NdArray<'i32'> {
  const x = checkReal(given);
  if (x.shape[checkAxis(axis, x.rank)] >= 2 ** 31) throw new LimitError('a position of 2^31 or more does not fit i32');
  return mapLines(x, axis, 'i32', undefined, lineOrderer(x.dtype));
}

const mostSelections = 8;

function quantilesOf(cells: Cells, fractions: readonly number[]): number[] {
  const values = asNumbers(cells);
  if (values.length === 0 || values.includes(NaN)) return fractions.map(() => NaN);
  const sorted = fractions.length > mostSelections && sortedCopy(values);
  return fractions.map((fraction) => {
    const place = fraction * (values.length - 1);
    const k = Math.floor(place);
    const t = place - k;
    const [a, b] = sorted ? [sorted[k], sorted[k + 1]] : selectPair(values, k);
    if (t === 0) return a;
    return Number.isFinite(b - a) ? a + (b - a) * t : a * (1 - t) + b * t;
  });
}

function quantiles(given: unknown, q: unknown, over: unknown): number | number[] | NdArray<Float> {
  const single = typeof q === 'number';
  const fractions = single ? [q] : checkNumberList(isTinyVector(q) ? q.toArray().map(Number) : q, 'q');
  const stray = fractions.find((each) => !(each >= 0 && each <= 1));
  if (stray !== undefined) throw new ArgumentError(`q must be from 0 to 1, not ${stray}`);
  const result = reduceLanes(checkReal(given), over, fractions.length, (lane) => quantilesOf(lane, fractions));
  if (Array.isArray(result)) return single ? result[0] : result;
  return (single ? result.pick(0, 0) : result).eval();
}

/** What options `O` give for the fractions `Q`: numbers if they name no axes and keep none. */
export type Quantiles<T extends Elem, S extends unknown[], O, Q> = [AxesOf<O>, KeepOf<O>] extends [undefined, false]
  ? Q extends number
    ? number
    : { -readonly [K in keyof Q]: number }
  : Reduced<S, O> extends infer R extends unknown[]
    ? ShapedArray<T, Q extends readonly number[] ? (number extends R['length'] ? number[] : [Q['length'], ...R]) : R>
    : never;

type Across<T extends Elem, N extends Rank, S, A> = Plain<NdArray<T, Dec<N>, OfRank<DropAxis<S, A>, Dec<N>>>>;
type Stacked<T extends Elem, N extends Rank, S, A, Q extends readonly number[]> = Plain<
  NdArray<T, N, OfRank<number extends N ? number[] : [Q['length'], ...Extract<DropAxis<S, A>, unknown[]>], N>>
>;

/**
 * The value below which the fraction `q` of the elements lie, interpolated linearly as in NumPy. It is NaN if there is
 * a NaN, or nothing. Without axes it gives numbers; with them, a new array, whose first axis is `q` if that is a
 * list. The options are those of the other reductions: `axes`, `keepDims`, `where` and `skipNaN`.
 *
 * @signature (x: Expr<Real>, q: number, options?: MaskOptions): number
 * @signature (x: Expr<Real>, q: number[], options?: MaskOptions): number[]
 * @signature (x: Expr<T, N>, q: number, over: Axis<N> | ReduceOptions): NdArray<FloatOf<T>>
 * @signature (x: Expr<T, N>, q: number[], over: Axis<N> | ReduceOptions): NdArray<FloatOf<T>>
 * @throws ArgumentError unless `q` is from 0 to 1; AxisError for an axis out of range; DTypeError unless the elements
 * are real scalars.
 * @example
 * ```ts
 * import { array, quantile } from 'ndfuse';
 * quantile(array([4, 0, 2]), [0.25, 1]); // => [1, 4]
 * quantile(array([[4, NaN], [0, 2]]), 0.25, { axes: 0, skipNaN: true }).toArray(); // => [1, 2]
 * ```
 * @category Order
 */
export function quantile<T extends Elem, const Q extends number | readonly number[]>(
  x: RealExpr<T>,
  q: Q,
): Q extends number ? number : { -readonly [K in keyof Q]: number };
export function quantile<
  T extends Float,
  N extends Rank,
  S extends Dims<N>,
  const Q extends number | readonly number[],
  A extends number,
  Extra = [],
>(
  x: Expr<T, N, S>,
  q: Q,
  axis: CheckedAxis<A, N>,
  ...gate: IfGeneric<T, Extra>
): Q extends readonly number[] ? Stacked<T, N, S, A, Q> : Across<T, N, S, A>;
export function quantile<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Q extends number | readonly number[],
  A extends number,
  Self = never,
  Now = unknown,
  const Given = never,
  Extra = [],
>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  q: Q,
  axis: CheckedAxis<A, N> | Seen<Given>,
  ...gate: IfFitting<[Given], [CheckedAxis<A, N>], Extra>
): Q extends readonly number[]
  ? Stacked<FloatOf<T>, N, Joint<N, S, Self, Now>, A, Q>
  : Across<FloatOf<T>, N, Joint<N, S, Self, Now>, A>;
export function quantile<
  T extends Float,
  N extends Rank,
  S extends Dims<N>,
  const Q extends number | readonly number[],
  A extends number,
  Extra = [],
>(
  x: Expr<T, N, S>,
  q: Q,
  options: OneAxis<ReduceOptions, A, N>,
  ...gate: IfGenericShape<S, Extra>
): Q extends readonly number[] ? Stacked<T, N, S, A, Q> : Across<T, N, S, A>;
export function quantile<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Q extends number | readonly number[],
  const O extends number | ReduceOptions | Record<string, unknown>,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  q: Q,
  options: CheckedOver<Joint<N, S, Self, Now>, O, ReduceOptions, O & (number | ReduceOptions)>,
): Quantiles<KeptOr<T, Float, FloatOf<T>>, Joint<N, S, Self, Now>, AsOptions<O>, Q>;
export function quantile(x: unknown, q: unknown, over?: unknown): unknown {
  return quantiles(x, q, over);
}

/**
 * The `quantile` at one half: a number, or along axes a new array.
 *
 * @signature (x: Expr<Real>, options?: MaskOptions): number
 * @signature (x: Expr<T, N>, over: Axis<N> | ReduceOptions): NdArray<FloatOf<T>>
 * @throws AxisError for an axis out of range; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, median } from 'ndfuse';
 * median(array([[1, 9], [2, 4]]), 1).toArray(); // => [5, 3]
 * median(array([1, NaN, 4]), { skipNaN: true }); // => 2.5
 * ```
 * @category Order
 */
export function median<T extends Elem>(x: RealExpr<T>): number;
export function median<T extends Float, N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
  x: Expr<T, N, S>,
  axis: CheckedAxis<A, N>,
  ...gate: IfGeneric<T, Extra>
): Across<T, N, S, A>;
export function median<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  Self = never,
  Now = unknown,
  const Given = never,
  Extra = [],
>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  axis: CheckedAxis<A, N> | Seen<Given>,
  ...gate: IfFitting<[Given], [CheckedAxis<A, N>], Extra>
): Across<FloatOf<T>, N, Joint<N, S, Self, Now>, A>;
export function median<T extends Float, N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
  x: Expr<T, N, S>,
  options: OneAxis<ReduceOptions, A, N>,
  ...gate: IfGenericShape<S, Extra>
): Across<T, N, S, A>;
export function median<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const O extends number | ReduceOptions | Record<string, unknown>,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  options: CheckedOver<Joint<N, S, Self, Now>, O, ReduceOptions, O & (number | ReduceOptions)>,
): Quantiles<KeptOr<T, Float, FloatOf<T>>, Joint<N, S, Self, Now>, AsOptions<O>, number>;
export function median(x: unknown, over?: unknown): unknown {
  return quantiles(x, 0.5, over);
}
