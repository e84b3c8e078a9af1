/* Correlation with kernels of one axis each. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import {
  ShapeError,
  type CheckedAxis,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type Rank,
} from '../../array/index.js';
import { checkAxis } from '../../core/checks.js';
import { edgeAlong } from '../boundaries.js';
import { samplesBefore } from '../origin.js';
import {
  settingsOf,
  type EachAxis,
  type Edge,
  type Filtered,
  type WindowOptions,
  type ResultType,
} from '../options.js';
import { separable, type Pass } from './separable.js';
import { checkCroppable, kernelPass } from './taps.js';
import { checkWeights, type Weights } from './weights.js';

function passesOf(kernels: readonly (number[] | undefined)[], origin: unknown, edge: Edge): (Pass | undefined)[] {
  const lengths = kernels.map((weights) => weights?.length ?? 1);
  const before = samplesBefore(lengths, origin);
  return kernels.map((weights, axis) => {
    if (!weights) return undefined;
    checkCroppable(weights, edgeAlong(edge, axis));
    return kernelPass(weights, before[axis]);
  });
}

/**
 * Correlates along one axis: `y[i] = Σ weights[k] · x[i + k - c]`, with `c` half the length, rounded down, as in SciPy.
 * It is lazy and fuses. Integers give floats.
 *
 * @throws AxisError for a bad axis; ShapeError for an empty kernel; ArgumentError for `'crop'` with negative weights.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlate1d } from 'ndfuse/filters';
 * correlate1d(array([1, 2, 4]), [-1, 0, 1], 0, { boundary: 'repeat' }).toArray(); // => [1, 3, 2]
 * ```
 * @category Correlation
 */
export function correlate1d<T extends Inexact, N extends Rank, S extends Dims<N>, A extends number, Extra = []>(
  x: Expr<T, N, S>,
  weights: Weights,
  axis: CheckedAxis<A, N>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function correlate1d<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  weights: Weights,
  axis: CheckedAxis<A, N>,
  options?: WindowOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function correlate1d(
  x: Expr,
  weights: unknown,
  axis: unknown,
  options: WindowOptions<Elem, Rank, ResultType> = {},
): Expr {
  const settings = settingsOf(x, options, 'mirror', ['origin']);
  const along = checkAxis(axis, x.rank);
  const kernels = settings.spacing.map((_, k) => (k === along ? checkWeights(weights) : undefined));
  return separable(x, passesOf(kernels, options.origin, settings), settings);
}

/** One kernel for all axes, or one for each, where `null` leaves an axis alone. @category Options */
export type SeparableKernel<N extends Rank> = Weights | EachAxis<Dims<N>, Weights | null>;

/**
 * Correlates with the outer product of one kernel for each axis, at the cost of their summed lengths. Each is centred
 * as in {@link correlate1d}. It is lazy and fuses. Integers give floats.
 *
 * @throws ShapeError for an empty kernel or the wrong number of them; ArgumentError for `'crop'` with negative weights.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlateSeparable } from 'ndfuse/filters';
 * const x = array([[0, 1, 2], [0, 1, 2]]);
 * correlateSeparable(x, [[1, 2, 1], [-1, 0, 1]]).get(0, 1); // => 8: the Sobel filter
 * ```
 * @category Correlation
 */
export function correlateSeparable<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  kernels: NoInfer<SeparableKernel<N>>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function correlateSeparable<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  kernels: NoInfer<SeparableKernel<N>>,
  options?: WindowOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function correlateSeparable(
  x: Expr,
  kernels: unknown,
  options: WindowOptions<Elem, Rank, ResultType> = {},
): Expr {
  const settings = settingsOf(x, options, 'mirror', ['origin']);
  const each: unknown[] =
    Array.isArray(kernels) && typeof kernels[0] !== 'number' ? kernels : settings.spacing.map(() => kernels);
  if (each.length !== x.rank)
    throw new ShapeError(`kernels needs ${x.rank} entries for rank ${x.rank}, not ${each.length}`);
  const checked = Array.from(each, (weights) => (weights === null ? undefined : checkWeights(weights)));
  return separable(x, passesOf(checked, options.origin, settings), settings);
}
