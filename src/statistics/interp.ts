import type { Allowed, IfFitting, Seen } from '../../types/gates.js';
import type { EqualLengths } from '../../types/shapes.js';
import { concat, take, where, type Dims, type Elem, type Expr, type NdArray, type Rank } from '../array/index.js';
import { checkFinite, checkOptions } from '../core/checks.js';
import { ArgumentError, describe, ShapeError } from '../core/errors.js';
import type { RealExpr } from '../core/operands.js';
import { lineIn, placeOf, placesOf, realsIn, type Line } from './bisect.js';
import { diff } from './diff.js';
import { argsort } from './order.js';

/** The options of `interp`. @category Order */
export interface InterpOptions {
  /** The result before the first point. By default it is that point's value. */
  readonly left?: number;
  /** The result after the last point. By default it is that point's value. */
  readonly right?: number;
  /** Makes the function periodic, as for angles. The points may then come in any order, and there are no ends. */
  readonly period?: number;
}

type Curve = readonly [positions: Expr<'f64'>, values: Expr<'f64'>];

/** One period in ascending order, with the neighbour from the next period at each end. */
function unrolled([positions, values]: Curve, period: number): Curve {
  const order = argsort(positions.mod(period));
  const around = (line: Expr<'f64'>, step: number): Expr<'f64'> => {
    const sorted: Expr<'f64'> = take(line, order, 0);
    return concat([sorted.slice('-1:').sub(step), sorted, sorted.slice(':1').add(step)]);
  };
  return [around(positions.mod(period), period), around(values, 0)];
}

function checkEnd(value: unknown, name: string): number {
  if (typeof value === 'number') return value;
  throw new ArgumentError(`${name} must be a number, not ${describe(value)}`);
}

type Points = readonly NdArray<'f64'>[];
type Ends = readonly [left: number, right: number];

// A line is continued from its start. Beside an infinite value that can give NaN, and then it is continued from its end.

function valueAt(x: number, [xs, ys]: readonly Float64Array[], [left, right]: Ends): number {
  if (!(x >= xs[0] && x <= xs[xs.length - 1])) return x < xs[0] ? left : x > xs[0] ? right : NaN;
  const k = placeOf(xs, x, 'right') - 1;
  if (x === xs[k] || ys[k] === ys[k + 1]) return ys[k];
  const slope = (ys[k + 1] - ys[k]) / (xs[k + 1] - xs[k]);
  const y = slope * (x - xs[k]) + ys[k];
  return Number.isNaN(y) ? slope * (x - xs[k + 1]) + ys[k + 1] : y;
}

function valuesAt(x: Expr<'f64'>, [xs, ys]: Points, [left, right]: Ends): Expr<'f64'> {
  const [first, last] = [xs.get(0), xs.get(-1)];
  const start = placesOf(xs, x, 'right').sub(1n).maximum(0n);
  const at = (table: Expr<'f64'>, index = start): Expr<'f64'> => take(table, index, 0);
  const slopes = concat([diff(ys).div(diff(xs)), ys.slice(':1').sub(ys.slice(':1'))]).eval();
  const [x0, y0, slope] = [at(xs), at(ys), at(slopes)];
  let y: Expr<'f64'> = slope.mul(x.sub(x0)).add(y0);
  if (!slopes.isFinite().all()) {
    const end = start.add(1n).minimum(BigInt(xs.size - 1));
    const y1 = at(ys, end);
    y = where(y.isNaN(), slope.mul(x.sub(at(xs, end))).add(y1), y);
    y = where(x.eq(x0).or(y0.eq(y1).and(x.eq(x))), y0, y);
  }
  return where(x.lt(first), left, where(x.gt(last), right, y));
}

/**
 * The piecewise linear function through the points (`positions`, `values`), at `x`, in float64. The points are read now.
 * For an array the result is lazy. On an even grid of any rank, use `sample` from `ndfuse/splines`.
 *
 * @signature (x: number, positions: Expr<Real, 1>, values: Expr<Real, 1>, options?: InterpOptions): number
 * @signature <N, S>(x: Expr<Real, N, S>, positions: Expr<Real, 1>, values: Expr<Real, 1>, options?: InterpOptions): Expr<'f64', N, S>
 * @throws ArgumentError unless the positions ascend; ShapeError unless they and the values have rank 1 and one length,
 * which is not 0; DTypeError unless all elements are real scalars.
 * @example
 * ```ts
 * import { array, interp } from 'ndfuse';
 * interp(array([-1, 0.5, 2]), [0, 1, 3], [10, 20, 0]).toArray(); // => [10, 15, 10]
 * ```
 * @category Order
 */
export function interp<E extends number = number, F extends number = number, Now = unknown, Given = never, Extra = []>(
  x: number | Seen<Given>,
  positions: Line<E>,
  values: Allowed<EqualLengths<E, F, Now>, Line<F>, Now>,
  options?: InterpOptions,
  ...gate: IfFitting<[Given], [number], Extra>
): number;
export function interp<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  E extends number = number,
  F extends number = number,
  Now = unknown,
>(
  x: RealExpr<T, N, S>,
  positions: Line<E>,
  values: Allowed<EqualLengths<E, F, Now>, Line<F>, Now>,
  options?: InterpOptions,
): Expr<'f64', N, S>;
export function interp(x: unknown, positions: unknown, values: unknown, options?: unknown): number | Expr<'f64'> {
  const { left, right, period: givenPeriod } = checkOptions(options, ['left', 'right', 'period']);
  const curve: Curve = [lineIn(positions, 'the positions').cast('f64'), lineIn(values, 'the values').cast('f64')];
  const [n, m] = curve.map(({ size }) => size);
  if (n !== m) throw new ShapeError(`lengths ${n} and ${m} must be equal`);
  if (n === 0) throw new ShapeError('interp needs at least one point');
  const period = givenPeriod === undefined ? undefined : Math.abs(checkFinite(givenPeriod, 'period'));
  if (period === 0) throw new ArgumentError('the period cannot be 0');
  const points = (period ? unrolled(curve, period) : curve).map((line) => line.eval());
  const [xs, ys] = points.map((line) => line.toTypedArray());
  for (let i = 0; i < xs.length; i++)
    if (!(xs[i] >= xs[i && i - 1])) throw new ArgumentError(`the positions must ascend, but entry ${i} is ${xs[i]}`);
  const ends: Ends = [checkEnd(left ?? ys[0], 'left'), checkEnd(right ?? ys[ys.length - 1], 'right')];
  if (typeof x === 'number') return valueAt(period ? x - period * Math.floor(x / period) : x, [xs, ys], ends);
  const places = realsIn(x).cast('f64');
  return valuesAt(period ? places.mod(period) : places, points, ends);
}
