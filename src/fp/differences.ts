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

/** A derivative along one axis, from neighbours on both sides. @category Derivatives */
export const centralDifference = flipped<AxialDifference<2 | 4>>(filters.centralDifference);
/** A derivative along one axis, from the sample and those after it. @category Derivatives */
export const forwardDifference = flipped<AxialDifference<1 | 2>>(filters.forwardDifference);
/** A derivative along one axis, from the sample and those before it. @category Derivatives */
export const backwardDifference = flipped<AxialDifference<1 | 2>>(filters.backwardDifference);
/** The second derivative across two different axes. @category Derivatives */
export const mixedDifference = flipped<
  <A extends number, B extends number, D extends ResultType = undefined>(
    first: A,
    second: B,
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A> & HasAxis<N, B>,
  ) => Expr<Chosen<FilterResults<T, N>['float'], NoInfer<D>>, N, S>
>(filters.mixedDifference);

/** The vector of first derivatives of scalars, without smoothing. @category Derivatives */
export const grad = optional<LinearFilter<'difference', 'gradient', DType>>(filters.grad, 'grad');
/** The vector of second derivatives of scalars, one for each axis. @category Derivatives */
export const secondDerivatives = optional<LinearFilter<'difference', 'gradient', DType>>(
  filters.secondDerivatives,
  'secondDerivatives',
);
/** The matrix of first derivatives of vectors, with a row for each component. @category Derivatives */
export const jacobian = optional<LinearFilter<'difference', 'gradient', TinyVector>>(filters.jacobian, 'jacobian');

/** The sum of the derivatives of each component along its own axis. @category Derivatives */
export const divergence = optional<
  <D extends ResultType = undefined>(
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends DType, N extends Rank, S extends Dims<N>>(
    x: Expr<TinyVector<T, NoInfer<N>>, N, S>,
  ) => Expr<Chosen<FloatScalar<T>, NoInfer<D>>, N, S>
>(filters.divergence, 'divergence');

/** The rotation of a vector field: a scalar at rank 2, and a vector at rank 3. @category Derivatives */
export const curl = optional<
  <D extends ResultType = undefined>(
    options?: DifferenceOptions<Elem, Rank, D>,
  ) => <T extends DType, N extends 2 | 3, S extends Dims<N>>(
    x: Expr<TinyVector<T, NoInfer<N>>, N, S>,
  ) => Expr<Chosen<{ 2: FloatScalar<T>; 3: TinyVector<FloatScalar<T>, 3> }[N], NoInfer<D>>, N, S>
>(filters.curl, 'curl');
