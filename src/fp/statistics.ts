/* Distinct elements, lookups, differences and covariance. */
import type { Dims, Elem, Expr, NdArray, OfRank, Rank, Real } from '../array/index.js';
import type { Covariance, Observed } from '../statistics/covariance.js';
import type { Differenced } from '../statistics/diff.js';
import * as nd from '../statistics/index.js';
import type { Candidates } from '../statistics/searching.js';
import type { HasAxis } from './checks.js';
import { flipped, optional } from './data-last.js';

/**
 * The distinct elements in ascending order.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, unique } from 'ndfuse/fp';
 * pipe(array([3, 1, 3]), unique()).toArray(); // => [1, 3]
 * ```
 * @category Arrange
 */
export const unique = optional<(options?: nd.UniqueOptions) => <T extends Elem>(x: Expr<T>) => NdArray<T, 1>>(
  nd.unique,
  'unique',
);

/**
 * The distinct elements, and how often each occurs.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, uniqueCounts } from 'ndfuse/fp';
 * pipe(array([3, 1, 3]), uniqueCounts()).counts.toArray(); // => [1, 2]
 * ```
 * @category Arrange
 */
export const uniqueCounts = optional<
  (options?: nd.UniqueOptions) => <T extends Elem>(x: Expr<T>) => Pick<nd.Uniques<T>, 'values' | 'counts'>
>(nd.uniqueCounts, 'uniqueCounts');

/**
 * The distinct elements, and the place of every element among them.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, uniqueInverse } from 'ndfuse/fp';
 * pipe(array([3, 1, 3]), uniqueInverse()).inverseIndices.toArray(); // => [1, 0, 1]
 * ```
 * @category Arrange
 */
export const uniqueInverse = optional<
  (
    options?: nd.UniqueOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S>,
  ) => Pick<nd.Uniques<T, N, S>, 'values' | 'inverseIndices'>
>(nd.uniqueInverse, 'uniqueInverse');

/**
 * The distinct elements, where each first occurs, the place of every element among them, and their counts.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, uniqueAll } from 'ndfuse/fp';
 * pipe(array([3, 1, 3]), uniqueAll()).indices.toArray(); // => [1, 0]
 * ```
 * @category Arrange
 */
export const uniqueAll = optional<
  (
    options?: nd.UniqueOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => nd.Uniques<T, N, S>
>(nd.uniqueAll, 'uniqueAll');

/**
 * Where each of the values would go in an ascending table.
 *
 * @throws ShapeError unless the table has rank 1; DTypeError unless all elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, searchSorted } from 'ndfuse/fp';
 * pipe(array([10, 20, 30]), searchSorted(25)); // => 2
 * ```
 * @category Index
 */
export const searchSorted = flipped<{
  (value: number | bigint, options?: nd.SearchSortedOptions): (sorted: Expr<Real, 1>) => number;
  <N extends Rank, S extends Dims<N>>(
    values: Expr<Real, N, S>,
    options?: nd.SearchSortedOptions,
  ): (sorted: Expr<Real, 1>) => Expr<'i32', N, S>;
}>(nd.searchSorted);

/**
 * Whether each element is one of the candidates.
 *
 * @throws DTypeError unless all elements are real scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { isIn, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), isIn([2, 9])).toArray(); // => [false, true, false]
 * ```
 * @category Elementwise
 */
export const isIn = flipped<
  (
    candidates: Candidates,
    options?: { readonly invert?: boolean },
  ) => <N extends Rank, S extends Dims<N>>(x: Expr<Real, N, S>) => Expr<'bool', N, S>
>(nd.isIn);

/**
 * The piecewise linear function through the points (`positions`, `values`), at each element.
 *
 * @throws ArgumentError unless the positions ascend; ShapeError unless they and the values have rank 1 and one length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { interp, pipe } from 'ndfuse/fp';
 * pipe(array([0.5, 2]), interp([0, 1], [10, 20])).toArray(); // => [15, 20]
 * ```
 * @category Elementwise
 */
export const interp = flipped<
  (
    positions: Expr<Real, 1> | readonly number[],
    values: Expr<Real, 1> | readonly number[],
    options?: nd.InterpOptions,
  ) => <N extends Rank, S extends Dims<N>>(x: Expr<Real, N, S>) => Expr<'f64', N, S>
>(nd.interp);

/**
 * Each element less the one before it along an axis, the last by default.
 *
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 0 up.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { diff, pipe } from 'ndfuse/fp';
 * pipe(array([1, 4, 9]), diff()).toArray(); // => [3, 5]
 * ```
 * @category Arrange
 */
export const diff = optional<
  <A extends number = -1, K extends number = 1, Keys extends keyof nd.DiffOptions = never>(
    options?: nd.DiffOptions<Elem, A, K> & Partial<Record<Keys, unknown>>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A>,
  ) => Expr<T, N, OfRank<Differenced<S, A, K, Record<Keys, unknown>>, N>>
>(nd.diff, 'diff');

/**
 * The covariance of each pair of variables, which are the rows unless `rowVar` is false.
 *
 * @signature (options?: CovarianceOptions): (x: Expr<DType, 1 | 2>) => NdArray<'f64' | 'c128'>
 * @throws ShapeError unless the rank is 1 or 2; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { cov, pipe } from 'ndfuse/fp';
 * pipe(array([[0, 1, 2], [4, 2, 0]]), cov()).toArray(); // => [[1, -2], [-2, 4]]
 * ```
 * @category Reductions
 */
export const cov = optional<
  <RowVar extends boolean = true>(
    options?: nd.CovarianceOptions<RowVar>,
  ) => <X extends Observed>(x: X) => Covariance<X, RowVar>
>(nd.cov, 'cov');

/**
 * Pearson's correlation of each pair of variables, which are the rows unless `rowVar` is false.
 *
 * @signature (options?: CorrelationOptions): (x: Expr<DType, 1 | 2>) => NdArray<'f64' | 'c128'>
 * @throws ShapeError unless the rank is 1 or 2; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { corrcoef, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2, 3], [2, 1, 3]]), corrcoef()).get(0, 1); // => 0.5
 * ```
 * @category Reductions
 */
export const corrcoef = optional<
  <RowVar extends boolean = true>(
    options?: nd.CorrelationOptions<RowVar>,
  ) => <X extends Observed>(x: X) => Covariance<X, RowVar>
>(nd.corrcoef, 'corrcoef');
