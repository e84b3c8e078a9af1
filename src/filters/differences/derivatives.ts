/* All first or second derivatives at once. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfFitting, IfGeneric, Seen } from '../../../types/gates.js';
import {
  DTypeError,
  isTinyMatrix,
  ShapeError,
  zip,
  zipMatrix,
  type Complex,
  type Dims,
  type DType,
  type Elem,
  type ElemOf,
  type Expr,
  type Float,
  type FloatOf,
  type PerAxis,
  type Rank,
  type Real,
  type RealOf,
  type TinyMatrix,
  type TinyVector,
} from '../../array/index.js';
import { componentsOf } from '../components.js';
import { gaussian, type GaussianOptions } from '../linear/gaussian.js';
import { refuseCrop, settingsOf, type Filtered, type FilterOptions, type ResultType } from '../options.js';
import { squaredSize, toResult, toWorking, toWorkingForReal, type Field } from '../precision.js';

/**
 * The options of {@link gradient}, {@link gradientMagnitude} and {@link hessian}.
 *
 * @category Options
 */
export interface DerivativeOptions<T extends Elem = Elem, N extends Rank = Rank, D extends ResultType = undefined>
  extends FilterOptions<T, N, D>, Pick<GaussianOptions, 'method' | 'truncate'> {
  /** The scale of Gaussian derivatives, in the unit of `spacing`. 0, the default, takes central differences. */
  readonly sigma?: NoInfer<PerAxis<N>> | undefined;
}

type Options = DerivativeOptions<Elem, Rank, ResultType>;

/** Checks the options, and gives the axes and a way to differentiate once along each of some of them. */
function derivativesOf(
  x: Expr,
  options: Options,
  convert = toWorking,
): { axes: number[]; along: (...axes: number[]) => Field } {
  const settings = settingsOf(x, options, 'mirror', ['sigma', 'method', 'truncate']);
  refuseCrop(settings, 'a derivative');
  const { value, spacing, dtype } = settings;
  const { sigma = 0, boundary, boundaries, method, truncate } = options;
  const field = convert(x, dtype);
  const axes = spacing.map((_, axis) => axis);
  const along = (...chosen: number[]): Field => {
    const order = axes.map((axis) => chosen.filter((each) => each === axis).length);
    return gaussian(field, sigma, { boundary, boundaries, value, spacing, method, truncate, order });
  };
  return { axes, along };
}

function refuseRankZero({ rank }: Expr, what: string): void {
  if (rank === 0) throw new ShapeError(`${what} of rank 0 would have no components`);
}

/**
 * The first derivatives along all axes, as vectors in array order. Vector elements give matrices, with a row for each
 * component. It is lazy and fuses. Integers give floats.
 *
 * @throws ArgumentError for a bad sigma or spacing, or `'crop'`; ShapeError for rank 0; DTypeError for matrix elements.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gradient } from 'ndfuse/filters';
 * const x = array([[0, 1, 2], [4, 5, 6], [8, 9, 10]]);
 * gradient(x, { spacing: [2, 1] }).get(1, 1).toArray(); // => [2, 1]
 * ```
 * @category Derivatives
 */
export function gradient<T extends Float | Complex, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<TinyVector<T, N>, N, S>;
export function gradient<T extends Real, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<TinyVector<FloatOf<T>, N>, N, S>;
export function gradient<
  T extends DType,
  L extends number,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  const GivenX = never,
  Extra = [],
>(
  x: Expr<TinyVector<T, L>, N, S> | Seen<GivenX>,
  options?: DerivativeOptions<TinyVector<T, L>, N, D>,
  ...gate: IfFitting<[GivenX], [Expr<TinyVector<T, L>, N, S>], Extra>
): Expr<Filtered<TinyMatrix<T, L, N>, NoInfer<D>>, N, S>;
export function gradient<
  T extends DType,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: DerivativeOptions<T, N, D>,
): Expr<Filtered<TinyVector<T, N>, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function gradient(x: Expr, options: Options = {}): Expr {
  const { axes, along } = derivativesOf(x, options);
  refuseRankZero(x, 'a gradient');
  if (isTinyMatrix(x.dtype)) throw new DTypeError('a gradient needs scalar or vector elements, not matrices');
  const slopes: Expr[] = axes.map((axis) => along(axis));
  if (typeof x.dtype === 'string') return toResult(zip(slopes as Expr<DType>[]), options.dtype);
  const columns = (slopes as Expr<TinyVector>[]).map(componentsOf);
  return toResult(zipMatrix(columns[0].map((_, i) => columns.map((column) => column[i]))), options.dtype);
}

/**
 * The length of the {@link gradient}, for each component on its own. It is lazy and fuses. Integers give floats, and
 * complex numbers real ones.
 *
 * @throws ArgumentError for a bad sigma or spacing, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gradientMagnitude } from 'ndfuse/filters';
 * gradientMagnitude(array([9, 5, 1])).toArray(); // => [0, 4, 0]
 * ```
 * @category Derivatives
 */
export function gradientMagnitude<T extends ElemOf<Float>, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function gradientMagnitude<T extends Real, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<FloatOf<T>, N, S>;
export function gradientMagnitude<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: DerivativeOptions<T, N, D>,
): Expr<Filtered<RealOf<T>, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function gradientMagnitude(x: Expr, options: Options = {}): Expr {
  const { axes, along } = derivativesOf(x, options, toWorkingForReal);
  const squares = x.rank === 0 ? [squaredSize(along().mul(0))] : axes.map((axis) => squaredSize(along(axis)));
  return toResult(squares.reduce((sum, square) => sum.add(square)).sqrt(), options.dtype);
}

/**
 * The second derivatives along all pairs of axes, as symmetric matrices in array order. It is lazy and fuses. Integers
 * give floats. For vector elements, take a `component` first.
 *
 * @throws ArgumentError for a bad sigma or spacing, or `'crop'`; ShapeError for rank 0; DTypeError unless `x` holds scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hessian } from 'ndfuse/filters';
 * const x = array([[0, 0, 0], [0, 1, 2], [0, 2, 4]]);
 * hessian(x).get(1, 1).toArray(); // => [[0, 1], [1, 0]]
 * ```
 * @category Derivatives
 */
export function hessian<T extends Float | Complex, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<TinyMatrix<T, N, N>, N, S>;
export function hessian<T extends Real, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: DerivativeOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<TinyMatrix<FloatOf<T>, N, N>, N, S>;
export function hessian<
  T extends DType,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: DerivativeOptions<T, N, D>,
): Expr<Filtered<TinyMatrix<T, N, N>, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function hessian(x: Expr, options: Options = {}): Expr {
  const { axes, along } = derivativesOf(x, options);
  refuseRankZero(x, 'a Hessian');
  if (typeof x.dtype !== 'string') throw new DTypeError('a Hessian needs scalar elements: take a component first');
  return toResult(zipMatrix(axes.map((i) => axes.map((j) => along(i, j) as Expr<Float>))), options.dtype);
}
