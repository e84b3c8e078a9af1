import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { CheckedPerAxis } from '../../../types/shapes.js';
import type { Dims, Elem, Expr, Inexact, Rank } from '../../array/index.js';
import { dericheModes } from './modes.js';
import { checkPerAxis, settingsOf, type Filtered, type FilterOptions, type ResultType } from '../options.js';
import { recursivePass, widest } from './recursive.js';
import { separable } from './separable.js';

/** Below this many samples, the weight of a neighbour is under the rounding error of f64. */
const narrowest = 0.03;

/**
 * Deriche's second-order recursive smoother ("Fast algorithms for low-level vision", 1990), at a cost that does not
 * depend on sigma. It is lazy and fuses. The boundary is `'value'` by default, and every boundary is exact. Integers
 * give floats. A NaN or an infinity spreads along its lines.
 *
 * **Sigma is not the standard deviation**, which is about 1.42 sigma. The kernel is `(1 + α|t|)·exp(-α|t|)` with
 * `α = 5 / (2√π·sigma)`: it has exponential tails, and is not the same in all directions. For a true Gaussian at a fixed
 * cost, use {@link gaussian} with the method `'recursive'`.
 *
 * @param sigma - In the unit of `spacing`. An axis with 0 or less is left alone.
 * @throws ArgumentError for a sigma that is not finite, or a bad spacing; ShapeError for one of the wrong length.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { deriche } from 'ndfuse/filters';
 * deriche(array([0, 0, 9, 0, 0]), 2, { boundary: 'cyclic' }).sum(); // => 9, to rounding
 * ```
 * @category Smoothing
 */
export function deriche<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  sigma: CheckedPerAxis<N, 'sigma'>,
  options?: FilterOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function deriche<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  sigma: CheckedPerAxis<N, 'sigma'>,
  options?: FilterOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function deriche(x: Expr, sigma: unknown, options: FilterOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'value');
  const passes = checkPerAxis(sigma, x.rank, 'sigma', 'finite').map((each, axis) => {
    const samples = Math.min(each / settings.spacing[axis], widest);
    return samples < narrowest ? undefined : recursivePass(dericheModes(samples));
  });
  return separable(x, passes, settings);
}
