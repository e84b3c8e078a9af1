/* The finite differences of `ndfuse/filters`, with the array last. */
import type { Dims, DType, Elem, Expr, Rank, TinyVector } from '../array/index.js';
import * as filters from '../filters/index.js';
import type { AxialOptions, DifferenceOptions, ResultType } from '../filters/index.js';
import type { HasAxis } from './checks.js';
import { flipped, optional } from './data-last.js';
import type { Chosen, FilterResults, FloatScalar, LinearFilter } from './filters.js';

/** The type of a finite difference along one axis. @category Signatures */
export type AxialDifference<Accuracy> = <A extends number, D extends ResultType = undefined>(
  axis: A,
  options?: AxialOptions<Elem, Rank, D, Accuracy>,
) => <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & HasAxis<N, A>,
) => Expr<Chosen<FilterResults<T, N>['float'], NoInfer<D>>, N, S>;

/**
 * A derivative along one axis, from neighbours on both sides. It is `centralDifference` of `ndfuse/filters`, with the
 * array last.
 *
 * @signature (axis: Axis<N>, options?: AxialOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { centralDifference, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), centralDifference(0, { boundary: 'repeat' })).toArray(); // => [0.5, 2, 4, 2.5]
 * ```
 * @category Derivatives
 */
export const centralDifference = flipped<AxialDifference<2 | 4>>(filters.centralDifference);

/**
 * A derivative along one axis, from the sample and those after it. It is `forwardDifference` of `ndfuse/filters`, with
 * the array last.
 *
 * @signature (axis: Axis<N>, options?: AxialOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { forwardDifference, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), forwardDifference(0, { boundary: 'repeat' })).toArray(); // => [1, 3, 5, 0]
 * ```
 * @category Derivatives
 */
export const forwardDifference = flipped<AxialDifference<1 | 2>>(filters.forwardDifference);

/**
 * A derivative along one axis, from the sample and those before it. It is `backwardDifference` of `ndfuse/filters`,
 * with the array last.
 *
 * @signature (axis: Axis<N>, options?: AxialOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { backwardDifference, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), backwardDifference(0, { boundary: 'repeat' })).toArray(); // => [0, 1, 3, 5]
 * ```
 * @category Derivatives
 */
export const backwardDifference = flipped<AxialDifference<1 | 2>>(filters.backwardDifference);

/**
 * The second derivative across two different axes. It is `mixedDifference` of `ndfuse/filters`, with the array last.
 *
 * @signature (first: Axis<N>, second: Axis<N>, options?: DifferenceOptions): (x: Expr<T, N>) => Expr<FloatOf<T>, N>
 * @throws AxisError for an axis that is out of range or repeated; ArgumentError for a bad option, or the boundary
 * `'crop'`.
 * @example
 * ```ts
 * import { fromFunction } from 'ndfuse';
 * import { mixedDifference, pipe } from 'ndfuse/fp';
 * pipe(fromFunction([3, 3], (i, j) => i.mul(j)), mixedDifference(0, 1)).get(1, 1); // => 1
 * ```
 * @category Derivatives
 */
export const mixedDifference = flipped<
  <A extends number, B extends number, D extends ResultType = undefined>(
    first: A,
    second: B,
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A> & HasAxis<N, B>,
  ) => Expr<Chosen<FilterResults<T, N>['float'], NoInfer<D>>, N, S>
>(filters.mixedDifference);

/**
 * The vector of first derivatives of scalars, without smoothing. It is `grad` of `ndfuse/filters`, with the array last.
 *
 * @signature (options?: DifferenceOptions): (x: Expr<T, N>) => Expr<TinyVector<FloatOf<T>, N>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { grad, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), grad()).get(2).toArray(); // => [4]
 * ```
 * @category Derivatives
 */
export const grad = optional<LinearFilter<'difference', 'gradient', DType>>(filters.grad, 'grad');

/**
 * The vector of second derivatives of scalars, one for each axis. It is `secondDerivatives` of `ndfuse/filters`, with
 * the array last.
 *
 * @signature (options?: DifferenceOptions): (x: Expr<T, N>) => Expr<TinyVector<FloatOf<T>, N>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, secondDerivatives } from 'ndfuse/fp';
 * pipe(array([0, 1, 4, 9]), secondDerivatives()).get(2).toArray(); // => [2]
 * ```
 * @category Derivatives
 */
export const secondDerivatives = optional<LinearFilter<'difference', 'gradient', DType>>(
  filters.secondDerivatives,
  'secondDerivatives',
);

/**
 * The matrix of first derivatives of vectors, with a row for each component. It is `jacobian` of `ndfuse/filters`, with
 * the array last.
 *
 * @signature (options?: DifferenceOptions): (x: Expr<TinyVector<T, L>, N>) => Expr<TinyMatrix<FloatOf<T>, L, N>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; DTypeError unless the elements are vectors.
 * @example
 * ```ts
 * import { fromFunction, zip } from 'ndfuse';
 * import { jacobian, pipe } from 'ndfuse/fp';
 * pipe(fromFunction([3, 3], (i, j) => zip([i.sub(j), i.add(j)])), jacobian()).get(1, 1).toArray(); // => [[1, -1], [1, 1]]
 * ```
 * @category Derivatives
 */
export const jacobian = optional<LinearFilter<'difference', 'gradient', TinyVector>>(filters.jacobian, 'jacobian');

/**
 * The sum of the derivatives of each component along its own axis. It is `divergence` of `ndfuse/filters`, with the
 * array last.
 *
 * @signature (options?: DifferenceOptions): (x: Expr<TinyVector<T, N>, N>) => Expr<FloatOf<T>, N>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; ShapeError unless there is one component for each
 * axis.
 * @example
 * ```ts
 * import { fromFunction, zip } from 'ndfuse';
 * import { divergence, pipe } from 'ndfuse/fp';
 * pipe(fromFunction([3, 3], (i, j) => zip([i.sub(j), i.add(j)])), divergence()).get(1, 1); // => 2
 * ```
 * @category Derivatives
 */
export const divergence = optional<
  <D extends ResultType = undefined>(
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends DType, N extends Rank, S extends Dims<N>>(
    x: Expr<TinyVector<T, NoInfer<N>>, N, S>,
  ) => Expr<Chosen<FloatScalar<T>, NoInfer<D>>, N, S>
>(filters.divergence, 'divergence');

/**
 * The rotation of a vector field: a scalar at rank 2, and a vector at rank 3. It is `curl` of `ndfuse/filters`, with
 * the array last.
 *
 * @signature (options?: DifferenceOptions): (x: Expr<TinyVector<T, 2>, 2>) => Expr<FloatOf<T>, 2>
 * @signature (options?: DifferenceOptions): (x: Expr<TinyVector<T, 3>, 3>) => Expr<TinyVector<FloatOf<T>, 3>, 3>
 * @throws ArgumentError for a bad option, or the boundary `'crop'`; ShapeError unless rank and length are both 2 or
 * both 3.
 * @example
 * ```ts
 * import { fromFunction, zip } from 'ndfuse';
 * import { curl, pipe } from 'ndfuse/fp';
 * pipe(fromFunction([3, 3], (i, j) => zip([i.sub(j), i.add(j)])), curl()).get(1, 1); // => 2
 * ```
 * @category Derivatives
 */
export const curl = optional<
  <D extends ResultType = undefined>(
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends DType, N extends 2 | 3, S extends Dims<N>>(
    x: Expr<TinyVector<T, NoInfer<N>>, N, S>,
  ) => Expr<Chosen<{ 2: FloatScalar<T>; 3: TinyVector<FloatScalar<T>, 3> }[N], NoInfer<D>>, N, S>
>(filters.curl, 'curl');
