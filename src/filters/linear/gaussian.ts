import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { CheckedPerAxis } from '../../../types/shapes.js';
import {
  ArgumentError,
  LimitError,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type PerAxis,
  type Rank,
} from '../../array/index.js';
import { checkChoice, checkFinite } from '../../core/checks.js';
import {
  checkPerAxis,
  refuseCrop,
  settingsOf,
  type Filtered,
  type FilterOptions,
  type ResultType,
} from '../options.js';
import { gaussianKernel } from './gaussian-kernel.js';
import { gaussianModes } from './modes.js';
import { recursivePass, widest } from './recursive.js';
import { separable, type Pass } from './separable.js';
import { kernelPass } from './taps.js';

/**
 * The options of {@link gaussian}.
 *
 * @category Options
 */
export interface GaussianOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
> extends FilterOptions<T, N, D> {
  /** Which derivative to take along each axis, from 0 (the default) to 8. One number applies to every axis. */
  readonly order?: NoInfer<PerAxis<N>> | undefined;
  /**
   * `'sampled'`, the default, costs in proportion to sigma. `'recursive'` costs the same for any sigma, is within 0.1% of
   * the peak of the true kernel along each axis, and takes orders up to 2; a NaN spreads along its lines.
   */
  readonly method?: 'sampled' | 'recursive' | undefined;
  /** At how many sigmas the sampled kernel ends: 4 by default. */
  readonly truncate?: number | undefined;
}

const highestOrder = { sampled: 8, recursive: 2 };

function sampledPass(samples: number, order: number, spacing: number, truncate: number): Pass | undefined {
  const weights = gaussianKernel(samples, order, truncate).map((weight) => weight / spacing ** order);
  return weights.length === 1 ? undefined : kernelPass(weights, undefined, order === 0 ? 1 : 0);
}

/**
 * Smooths with a Gaussian, or takes a derivative of the smoothed array. It is lazy and fuses. Integers give floats. The
 * boundary is `'mirror'` by default.
 *
 * The kernel is sampled out to `truncate` sigmas, as in SciPy. Unlike SciPy's, a derivative kernel has its moments corrected: it
 * is exact on polynomials up to its order. A sigma of 0 leaves an axis alone, or takes central differences along it.
 *
 * @param sigma - The standard deviation, in the unit of `spacing`.
 * @throws ArgumentError for a sigma that is negative or not finite, a bad spacing or order, or `'crop'` with a
 * derivative; ShapeError for a per-axis parameter of the wrong length; LimitError for an order or a sampled kernel
 * beyond its limit.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gaussian } from 'ndfuse/filters';
 * const ramp = array([0, 2, 4, 6, 8, 10, 12, 14, 16]);
 * gaussian(ramp, 0.5, { order: 1, spacing: 0.5 }).get(4); // => 4, to rounding
 * ```
 * @category Smoothing
 */
export function gaussian<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  sigma: CheckedPerAxis<N, 'sigma'>,
  options?: GaussianOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function gaussian<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  sigma: CheckedPerAxis<N, 'sigma'>,
  options?: GaussianOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function gaussian(x: Expr, sigma: unknown, options: GaussianOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'mirror', ['order', 'method', 'truncate']);
  const sigmas = checkPerAxis(sigma, x.rank, 'sigma', 'finite and not negative');
  const orders = checkPerAxis(options.order ?? 0, x.rank, 'order', 'a whole number from 0 up');
  const highest = Math.max(0, ...orders);
  const method = checkChoice(options.method ?? 'sampled', ['sampled', 'recursive'] as const, 'method');
  if (highest > highestOrder[method])
    throw new LimitError(`order ${highest} is beyond the limit of ${highestOrder[method]} for the method '${method}'`);
  const truncate = checkFinite(options.truncate ?? 4, 'truncate');
  if (truncate < 0) throw new ArgumentError(`truncate must not be negative, not ${truncate}`);
  if (options.truncate !== undefined && method === 'recursive')
    throw new ArgumentError("the method 'recursive' has no end to truncate");
  if (highest > 0) refuseCrop(settings, 'a derivative');
  const passes = sigmas.map((each, axis) => {
    const [spacing, order] = [settings.spacing[axis], orders[axis]];
    const samples = each / spacing;
    // Under one sample the recursion is no cheaper than the few taps, and less exact.
    if (method === 'sampled' || samples < 1) return sampledPass(samples, order, spacing, truncate);
    return recursivePass(gaussianModes(Math.min(samples, widest), order), order, spacing);
  });
  return separable(x, passes, settings);
}
