/* Vector calculus by central differences. Component k of a vector points along axis k. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { Ok } from '../../../types/index.js';
import {
  DTypeError,
  isTinyVector,
  ShapeError,
  zip,
  zipMatrix,
  type Complex,
  type Dims,
  type DType,
  type Expr,
  type Float,
  type Rank,
  type TinyMatrix,
  type TinyVector,
} from '../../array/index.js';
import { checkInput, type Filtered, type ResultType } from '../options.js';
import { differencesOf, type AnyOptions, type DifferenceOptions } from './schemes.js';

type Part<T extends DType, D extends ResultType> = Extract<Filtered<T, NoInfer<D>>, DType>;
type Vectors = Expr<TinyVector<'f64'>>;

function axesOf({ shape }: Expr): number[] {
  if (shape.length === 0) throw new ShapeError('a derivative needs at least one axis');
  return shape.map((_, axis) => axis);
}

/** `grad` and `secondDerivatives`. @category Derivatives */
export interface PerAxisDifference {
  <T extends Float | Complex, N extends Rank, S extends Dims<N>, Extra = []>(
    x: Expr<T, N, S>,
    options?: DifferenceOptions<T, N>,
    ...gate: IfGeneric<T, Extra>
  ): Expr<TinyVector<T, N>, N, S>;
  <T extends DType, N extends Rank, S extends Dims<N>, D extends ResultType = undefined, Self = never, Now = unknown>(
    x: AnyOf<T, N, S, Self, Now>,
    options?: DifferenceOptions<T, N, D>,
  ): Expr<TinyVector<Part<T, D>, N>, N, Joint<N, S, Self, Now>>;
}

function perAxisDifference(derivative: number): PerAxisDifference;
function perAxisDifference(derivative: number): (...args: never) => Expr {
  return (x: Expr, options: AnyOptions = {}) => {
    const { along, finish } = differencesOf(x, options);
    if (typeof x.dtype !== 'string') throw new DTypeError('expected a field of scalars: for vectors, use jacobian');
    return finish(zip(axesOf(x).map((axis) => along([axis], derivative) as Expr<'f64'>)));
  };
}

/**
 * The vector of first derivatives, one for each axis, by central differences without smoothing. It is lazy and fuses.
 *
 * @throws DTypeError unless the elements are scalars; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { fromFunction } from 'ndfuse';
 * import { grad } from 'ndfuse/filters';
 * grad(fromFunction([3, 3], (i, j) => i.mul(2).add(j))).get(1, 1).toArray(); // => [2, 1]
 * ```
 * @category Derivatives
 */
export const grad: PerAxisDifference = perAxisDifference(1);

/**
 * The vector of second derivatives, one for each axis, by central differences. It is lazy and fuses.
 *
 * @throws DTypeError unless the elements are scalars; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { fromFunction } from 'ndfuse';
 * import { secondDerivatives } from 'ndfuse/filters';
 * secondDerivatives(fromFunction([3, 3], (i, j) => i.mul(i).add(j))).get(1, 1).toArray(); // => [2, 0]
 * ```
 * @category Derivatives
 */
export const secondDerivatives: PerAxisDifference = perAxisDifference(2);

function lengthOf(field: Expr): number {
  const { dtype } = checkInput(field);
  if (!isTinyVector(dtype)) throw new DTypeError('expected a field of vectors: make one with zip or pack');
  return dtype.length;
}

/** `partial(i, k)` is the derivative of component `i` along axis `k`. Those that are not asked for never run. */
function partialsOf(
  field: Expr,
  options: AnyOptions,
): { partial: (i: number, k: number) => Expr<'f64'>; finish: (result: Expr) => Expr } {
  const { along, finish } = differencesOf(field, options);
  const byAxis = axesOf(field).map((axis) => along([axis]) as Vectors);
  return { partial: (i, k) => byAxis[k].component(i), finish };
}

type Fits<L extends number, N extends Rank> = number extends L | N
  ? true
  : [L & N] extends [never]
    ? `a field of rank ${N} needs vectors of length ${N}, not ${L}`
    : true;

function checkFits(field: Expr): void {
  const length = lengthOf(field);
  if (length !== field.rank)
    throw new ShapeError(`a field of rank ${field.rank} needs vectors of length ${field.rank}, not ${length}`);
}

/**
 * The sum of the derivatives of each component along its own axis. It is lazy and fuses. For components in separate
 * arrays, pass `zip([u, v])`, which copies nothing.
 *
 * @throws ShapeError unless there is one component for each axis; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { indices, zip } from 'ndfuse';
 * import { divergence } from 'ndfuse/filters';
 * divergence(zip(indices([3, 3]))).get(1, 1); // => 2
 * ```
 * @category Derivatives
 */
export function divergence<T extends Float | Complex, N extends Rank, S extends Dims<N>>(
  field: Expr<TinyVector<T, NoInfer<N>>, N, S>,
  options?: DifferenceOptions<TinyVector<T, N>, N>,
): Expr<T, N, S>;
export function divergence<
  T extends DType,
  L extends number,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  field: Ok<Fits<L, N>, AnyOf<TinyVector<T, L>, N, S, Self, Now>>,
  options?: DifferenceOptions<TinyVector<T, L>, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function divergence(field: Expr, options: AnyOptions = {}): Expr {
  checkFits(field);
  const { partial, finish } = partialsOf(field, options);
  const terms = axesOf(field).map((axis) => partial(axis, axis));
  return finish(terms.reduce((sum, term) => sum.add(term)));
}

type Curls<L extends number, N extends Rank> = [N & (2 | 3)] extends [never]
  ? `curl needs rank 2 or 3, not ${N}`
  : Fits<L, N>;
type Curl<T extends DType, N extends Rank> = (2 extends N ? T : never) | (3 extends N ? TinyVector<T, 3> : never);

/**
 * The rotation of a vector field: a vector at rank 3, and at rank 2 the scalar `∂₀v₁ - ∂₁v₀`. It is lazy and fuses.
 * Axes 0, 1, 2 count as right-handed, as in `cross`: if yours are z, y, x, negate the result.
 *
 * @throws ShapeError for another rank, or unless there is one component for each axis; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { indices, zip } from 'ndfuse';
 * import { curl } from 'ndfuse/filters';
 * const [x, y] = indices([3, 3]);
 * curl(zip([y.neg(), x])).get(1, 1); // => 2
 * ```
 * @category Derivatives
 */
export function curl<T extends Float | Complex, L extends number, N extends Rank, S extends Dims<N>, Extra = []>(
  field: Ok<Curls<L, N>, Expr<TinyVector<T, L>, N, S>>,
  options?: DifferenceOptions<TinyVector<T, L>, N>,
  ...gate: IfGeneric<TinyVector<T, L>, Extra>
): Expr<Curl<T, N>, N, S>;
export function curl<
  T extends DType,
  L extends number,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  field: Ok<Curls<L, N>, AnyOf<TinyVector<T, L>, N, S, Self, Now>>,
  options?: DifferenceOptions<TinyVector<T, L>, N, D>,
): Expr<Curl<Part<T, D>, N>, N, Joint<N, S, Self, Now>>;
export function curl(field: Expr, options: AnyOptions = {}): Expr {
  const { rank } = checkInput(field);
  if (rank !== 2 && rank !== 3) throw new ShapeError(`curl needs rank 2 or 3, not ${rank}`);
  checkFits(field);
  const { partial, finish } = partialsOf(field, options);
  const turn = (from: number, to: number): Expr<'f64'> => partial(to, from).sub(partial(from, to));
  return finish(rank === 2 ? turn(0, 1) : zip([turn(1, 2), turn(2, 0), turn(0, 1)]));
}

/**
 * The matrix of first derivatives of a vector field: row `i` is the `grad` of component `i`. It is lazy and fuses.
 *
 * @throws DTypeError unless the elements are vectors; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { indices, zip } from 'ndfuse';
 * import { jacobian } from 'ndfuse/filters';
 * const [x, y] = indices([3, 3]);
 * jacobian(zip([y, x.add(x)])).get(1, 1).toArray(); // => [[0, 1], [2, 0]]
 * ```
 * @category Derivatives
 */
export function jacobian<T extends Float | Complex, L extends number, N extends Rank, S extends Dims<N>, Extra = []>(
  field: Expr<TinyVector<T, L>, N, S>,
  options?: DifferenceOptions<TinyVector<T, L>, N>,
  ...gate: IfGeneric<TinyVector<T, L>, Extra>
): Expr<TinyMatrix<T, L, N>, N, S>;
export function jacobian<
  T extends DType,
  L extends number,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  field: AnyOf<TinyVector<T, L>, N, S, Self, Now>,
  options?: DifferenceOptions<TinyVector<T, L>, N, D>,
): Expr<TinyMatrix<Part<T, D>, L, N>, N, Joint<N, S, Self, Now>>;
export function jacobian(field: Expr, options: AnyOptions = {}): Expr {
  const length = lengthOf(field);
  const { partial, finish } = partialsOf(field, options);
  return finish(zipMatrix(Array.from({ length }, (_, i) => axesOf(field).map((axis) => partial(i, axis)))));
}
