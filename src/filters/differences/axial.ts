/* Finite differences along named axes. They keep the shape and the kind of element. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { Ok } from '../../../types/index.js';
import {
  AxisError,
  type CheckedAxis,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type Rank,
} from '../../array/index.js';
import { checkAxis, checkChoice } from '../../core/checks.js';
import type { Filtered, ResultType } from '../options.js';
import { differencesOf, type AnyOptions, type DifferenceOptions, type Scheme } from './schemes.js';

/** The options of a finite difference along one axis. @category Options */
export interface AxialOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
  Accuracy = 2 | 4,
> extends DifferenceOptions<T, N, D, Accuracy> {
  /** Which derivative to take, 1 by default. */
  readonly derivative?: 1 | 2 | 3 | 4 | undefined;
}

/** A finite difference along one axis. `spacing` is one number, or one for every axis. @category Derivatives */
export interface AxialDifference<Accuracy> {
  <T extends Inexact, N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
    x: Expr<T, N, S>,
    axis: CheckedAxis<A, N>,
    options?: AxialOptions<T, N, undefined, Accuracy>,
    ...gate: IfGeneric<T, Extra>
  ): Expr<T, N, S>;
  <
    T extends Elem,
    N extends Rank,
    S extends Dims<N>,
    A extends number,
    D extends ResultType = undefined,
    Self = never,
    Now = unknown,
  >(
    x: AnyOf<T, N, S, Self, Now>,
    axis: CheckedAxis<A, N>,
    options?: AxialOptions<T, N, D, Accuracy>,
  ): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
}

function axial<Accuracy>(scheme: Scheme): AxialDifference<Accuracy>;
function axial(
  scheme: Scheme,
): (x: Expr, axis: unknown, options?: AxialOptions<Elem, Rank, ResultType, number>) => Expr {
  return (x: Expr, axis: unknown, options: AxialOptions<Elem, Rank, ResultType, number> = {}) => {
    const { along, finish } = differencesOf(x, options, scheme, 'derivative');
    return finish(along([checkAxis(axis, x.rank)], checkChoice(options.derivative ?? 1, [1, 2, 3, 4], 'derivative')));
  };
}

/**
 * A derivative along one axis, from neighbours on both sides, with `accuracy` 2 or 4. It is lazy and fuses. Integers
 * give floats.
 *
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { centralDifference } from 'ndfuse/filters';
 * centralDifference(array([0, 1, 4, 9]), 0, { spacing: 0.5 }).toArray(); // => [0, 4, 8, 0]
 * ```
 * @category Derivatives
 */
export const centralDifference: AxialDifference<2 | 4> = axial('central');

/**
 * A derivative along one axis, from the sample and those after it, with `accuracy` 1 or 2. It is lazy and fuses.
 *
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { forwardDifference } from 'ndfuse/filters';
 * forwardDifference(array([0, 1, 4]), 0, { boundary: 'repeat' }).toArray(); // => [1, 3, 0]
 * ```
 * @category Derivatives
 */
export const forwardDifference: AxialDifference<1 | 2> = axial('forward');

/**
 * A derivative along one axis, from the sample and those before it, with `accuracy` 1 or 2. It is lazy and fuses.
 *
 * @throws AxisError for an axis out of range; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { backwardDifference } from 'ndfuse/filters';
 * backwardDifference(array([0, 1, 4]), 0, { boundary: 'repeat' }).toArray(); // => [0, 1, 3]
 * ```
 * @category Derivatives
 */
export const backwardDifference: AxialDifference<1 | 2> = axial('backward');

type Distinct<A extends number, B extends number> = number extends A | B
  ? true
  : [A, B] extends [B, A]
    ? `axis ${B} is repeated`
    : true;

/**
 * The second derivative across two different axes, by central differences. It is lazy and fuses.
 *
 * @throws AxisError if the axes are the same; ArgumentError for a bad option, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { fromFunction } from 'ndfuse';
 * import { mixedDifference } from 'ndfuse/filters';
 * mixedDifference(fromFunction([3, 3], (i, j) => i.mul(j)), 0, 1).get(1, 1); // => 1
 * ```
 * @category Derivatives
 */
export function mixedDifference<
  T extends Inexact,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  B extends number,
  Extra = [],
>(
  x: Expr<T, N, S>,
  first: CheckedAxis<A, N>,
  second: Ok<Distinct<A, B>, CheckedAxis<B, N>>,
  options?: DifferenceOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function mixedDifference<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  B extends number,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  first: CheckedAxis<A, N>,
  second: Ok<Distinct<A, B>, CheckedAxis<B, N>>,
  options?: DifferenceOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function mixedDifference(x: Expr, first: unknown, second: unknown, options: AnyOptions = {}): Expr {
  const { along, finish } = differencesOf(x, options);
  const axes = [checkAxis(first, x.rank), checkAxis(second, x.rank)];
  if (axes[0] === axes[1]) throw new AxisError(`axis ${second} is repeated`);
  return finish(along(axes));
}
