import type { DropAxis, ExtentAt, Ok } from '../../../types/index.js';
import {
  ArgumentError,
  array,
  DTypeError,
  hasDType,
  isExpr,
  isTinyVector,
  perAxis,
  ShapeError,
  type Dec,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type OfRank,
  type PerAxis,
  type Position,
  type Progress,
  type Rank,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkOptions, checkWhole } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { isIterable } from '../checks.js';
import { coefficientsAlong, marginOf } from './prefilter.js';
import { splineAt } from './scattered.js';
import {
  checkArray,
  checkNotEmpty,
  schemeFor,
  resampleOptionNames,
  type Resampled,
  type ResampleOptions,
  type Scheme,
} from './scheme.js';

/** Which derivative of a spline to take. @category Resampling */
export interface SplineDerivativeOptions<N extends Rank = Rank> {
  /** How often to differentiate along each axis, per sample. 0 by default. */
  readonly derivative?: PerAxis<N>;
}

/**
 * The options of {@link sample}.
 *
 * @category Resampling
 */
export interface SampleOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  O extends number = number,
  D extends DType | undefined = undefined,
>
  extends ResampleOptions<T, O, D>, SplineDerivativeOptions<N> {
  /** `false` if `x` holds what `prefilter` gave for the same order and boundary. */
  readonly prefilter?: boolean;
}

/** The message unless `L` coordinates can make a position of rank `N`. */
type PositionLength<L extends number, N extends Rank> = number extends L | N
  ? true
  : L extends N
    ? true
    : `a position of rank ${N} needs ${N} coordinates, not ${L}`;

/** What arrays of coordinates give: their last axis goes, unless it lists positions on a line. */
type AtRows<T extends Elem, N extends Rank, M extends Rank, R extends Dims<M>> = [N, M] extends [1, 1]
  ? Expr<T, M, R>
  : Expr<T, Dec<M>, OfRank<DropAxis<R, -1>, Dec<M>>>;
type CheckRows<N extends Rank, M extends Rank, R> = [N, M] extends [1, 1] ? true : PositionLength<ExtentAt<R, -1>, N>;

/** The compiler reports on the last overload alone, so that takes these too, and names the length that they lack. */
type Vectors<N extends Rank> = Position<N> | readonly Position<N>[] | Expr<TinyVector<Real, N>>;

function coordinatesIn(position: unknown, rank: number): number[] {
  const coordinates = isIterable(position) ? Array.from(position) : [position];
  checkLength(coordinates.length, rank);
  return coordinates.map((coordinate) => {
    if (typeof coordinate === 'number' || typeof coordinate === 'bigint') return Number(coordinate);
    throw new ArgumentError(`a coordinate must be a number, not ${describe(coordinate)}`);
  });
}

function checkLength(length: number, rank: number): void {
  if (length !== rank) throw new ShapeError(`a position of rank ${rank} needs ${rank} coordinates, not ${length}`);
}

/** The coordinates along each axis. */
function positionsIn(points: unknown, rank: number): Expr<'f64'>[] {
  const axes = Array.from({ length: rank }, (_, axis) => axis);
  if (!isExpr(points)) {
    if (!Array.isArray(points) || typeof points[0] === 'number')
      return coordinatesIn(points, rank).map((coordinate) => array([coordinate]).pick(0, 0));
    const list = Array.from(points, (position) => coordinatesIn(position, rank));
    return axes.map((axis) => array(list.map((position) => position[axis])));
  }
  const { dtype } = points;
  const scalar = isTinyVector(dtype) ? dtype.dtype : dtype;
  if (typeof scalar !== 'string' || scalar === 'c64' || scalar === 'c128')
    throw new DTypeError('positions must be real numbers, or vectors of them');
  const wide = points.cast('f64');
  if (hasDType(wide, 'f64')) {
    if (rank === 1 && wide.rank <= 1) return [wide];
    checkLength(wide.shape.at(-1) ?? 1, rank);
    return axes.map((axis) => wide.pick(-1, axis));
  }
  const vectors = wide as Expr<TinyVector<'f64'>>;
  checkLength(vectors.dtype.length, rank);
  return axes.map((axis) => vectors.component(axis));
}

export function coefficientsOf(x: Expr, scheme: Scheme): Expr {
  if (x.rank === 0) throw new ShapeError('cannot interpolate an array of rank 0');
  checkNotEmpty(x);
  // Samples that are their own coefficients are read where they are, and converted afterwards.
  if (scheme.poles.length === 0 && marginOf(scheme) === 0) return x;
  return coefficientsAlong(scheme.toWorking(x), Array.from(x.shape.keys()), scheme);
}

function sampleCoefficients(coefficients: Expr, points: unknown, derivative: unknown, scheme: Scheme): Expr {
  const { rank } = coefficients;
  const derivatives = perAxis(derivative ?? 0, rank, 'derivative').map((each) => checkWhole(each, 'a derivative', 0));
  return splineAt(coefficients, positionsIn(points, rank), derivatives, scheme);
}

/**
 * The spline through the samples of `x`, or a derivative of it, at any positions. These count samples, in array axis
 * order, and may lie outside: the samples go on by the boundary, `'mirror'` by default. It is lazy. Integers give floats,
 * unless there is a `dtype`.
 *
 * Each run filters all of `x`. To ask many times, make an {@link interpolant}.
 *
 * @signature (x: Expr<T, N>, point: Position<N>, options?: SampleOptions): Expr<FloatOf<T>, 0>
 * @signature (x: Expr<T, N>, points: Position<N>[], options?: SampleOptions): Expr<FloatOf<T>, 1>
 * @signature (x: Expr<T, N>, points: Expr<TinyVector<Real, N>, M>, options?: SampleOptions): Expr<FloatOf<T>, M>
 * @signature (x: Expr<T, N>, rows: Expr<Real, M>, options?: SampleOptions): Expr<FloatOf<T>, Dec<M>>
 * @param points - One position, which gives rank 0; a list of positions; an array of vectors; or an array whose last
 * axis holds the coordinates. For `x` of rank 1, also a number or a plain array of rank 1.
 * @throws ShapeError if `x` is empty or a position has the wrong length; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { sample } from 'ndfuse/splines';
 * sample(array([1, 5, 2]), array([0.5, 2])).toArray(); // => [2.90625, 2]
 * sample(array([[0, 1], [2, 3]]), vec(0.5, 0.5), { order: 1, derivative: [1, 0] }).get(); // => 2
 * ```
 * @category Resampling
 */
export function sample<
  T extends Elem,
  N extends Rank,
  M extends Rank,
  R extends Dims<M>,
  O extends number = 3,
  D extends DType | undefined = undefined,
>(
  x: Expr<T, N>,
  points: Expr<TinyVector<Real, NoInfer<N>>, M, R>,
  options?: SampleOptions<NoInfer<T>, NoInfer<N>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, M, R>;
export function sample<T extends Elem, N extends Rank, O extends number = 3, D extends DType | undefined = undefined>(
  x: Expr<T, N>,
  points: NoInfer<readonly Position<N>[]>,
  options?: SampleOptions<NoInfer<T>, NoInfer<N>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, 1>;
export function sample<T extends Elem, N extends Rank, O extends number = 3, D extends DType | undefined = undefined>(
  x: Expr<T, N>,
  point: NoInfer<Position<N> | (1 extends N ? number : never)>,
  options?: SampleOptions<NoInfer<T>, NoInfer<N>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, 0>;
export function sample<
  T extends Elem,
  N extends Rank,
  M extends Rank,
  R extends Dims<M>,
  O extends number = 3,
  D extends DType | undefined = undefined,
>(
  x: Expr<T, N>,
  points: Ok<CheckRows<N, M, R>, Expr<Real, M, R>> | NoInfer<Vectors<N>>,
  options?: SampleOptions<NoInfer<T>, NoInfer<N>, O, D>,
): AtRows<Resampled<T, NoInfer<D>>, N, M, R>;
export function sample(given: unknown, points: unknown, options?: unknown): Expr {
  const x = checkArray(given);
  const settings = checkOptions(options, [...resampleOptionNames, 'derivative', 'prefilter']);
  const { derivative, prefilter = true } = settings;
  const scheme = schemeFor(x, settings);
  if (typeof prefilter !== 'boolean')
    throw new ArgumentError(`prefilter must be true or false, not ${describe(prefilter)}`);
  const isFiltered = !prefilter && scheme.poles.length > 0;
  if (isFiltered && marginOf(scheme) > 0)
    throw new ArgumentError(`with '${scheme.boundary}' the coefficients go on beyond the ends: use an interpolant`);
  const coefficients = coefficientsOf(x, isFiltered ? { ...scheme, poles: [] } : scheme);
  return sampleCoefficients(coefficients, points, derivative, scheme);
}

/**
 * A spline whose coefficients are computed: a function that takes the points of {@link sample}.
 *
 * @signature (point: Position<N>, options?: SplineDerivativeOptions): Expr<T, 0>
 * @signature (points: Position<N>[], options?: SplineDerivativeOptions): Expr<T, 1>
 * @signature (points: Expr<TinyVector<Real, N>, M>, options?: SplineDerivativeOptions): Expr<T, M>
 * @signature (rows: Expr<Real, M>, options?: SplineDerivativeOptions): Expr<T, Dec<M>>
 * @category Resampling
 */
export interface Interpolant<T extends Elem = Elem, N extends Rank = Rank> {
  <M extends Rank, R extends Dims<M>>(
    points: Expr<TinyVector<Real, N>, M, R>,
    options?: SplineDerivativeOptions<N>,
  ): Expr<T, M, R>;
  (points: readonly Position<N>[], options?: SplineDerivativeOptions<N>): Expr<T, 1>;
  (point: Position<N> | (1 extends N ? number : never), options?: SplineDerivativeOptions<N>): Expr<T, 0>;
  <M extends Rank, R extends Dims<M>>(
    points: Ok<CheckRows<N, M, R>, Expr<Real, M, R>> | NoInfer<Vectors<N>>,
    options?: SplineDerivativeOptions<N>,
  ): AtRows<T, N, M, R>;
}

/**
 * Computes the spline through `x` now, so that it can be sampled many times. It keeps a copy, and does not see later
 * changes to `x`.
 *
 * @throws ShapeError if `x` is empty; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { interpolant } from 'ndfuse/splines';
 * const spline = interpolant(array([1, 5, 2]), { boundary: 'reflect' });
 * spline(0.5).get(); // => 3.4
 * ```
 * @category Resampling
 */
export function interpolant<
  T extends Elem,
  N extends Rank,
  O extends number = 3,
  D extends DType | undefined = undefined,
>(x: Expr<T, N>, options?: ResampleOptions<NoInfer<T>, O, D> & Progress): Interpolant<Resampled<T, NoInfer<D>>, N>;
export function interpolant(given: unknown, options: Progress = {}): (...args: never) => Expr {
  const x = checkArray(given);
  const scheme = schemeFor(x, checkOptions(options, [...resampleOptionNames, 'onProgress', 'signal']));
  const coefficients = coefficientsOf(x, scheme).eval({ onProgress: options.onProgress, signal: options.signal });
  return (points: unknown, settings?: unknown): Expr =>
    sampleCoefficients(coefficients, points, checkOptions(settings, ['derivative']).derivative, scheme);
}
