import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { Dims, Elem, Expr, Inexact, Rank } from '../../array/index.js';
import { checkChoice } from '../../core/checks.js';
import { offsetAlong, weightedSum } from '../linear/taps.js';
import { refuseCrop, settingsOf, type Filtered, type FilterOptions, type ResultType } from '../options.js';
import { toResult, toWorking } from '../precision.js';
import { central } from './schemes.js';

/**
 * The options of {@link laplacian}.
 *
 * @category Options
 */
export interface LaplacianOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
> extends FilterOptions<T, N, D> {
  /** The power of the spacing with which the error falls: 2 (the default) reads one neighbour each way, 4 reads two. */
  readonly accuracy?: 2 | 4 | undefined;
}

/**
 * The sum of the second derivatives along all axes, by central differences, as SciPy's `laplace`. It is lazy and
 * fuses. Integers give floats.
 *
 * @throws ArgumentError for a bad spacing or accuracy, or the boundary `'crop'`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { laplacian } from 'ndfuse/filters';
 * laplacian(array([0, 1, 4, 9])).toArray(); // => [2, 2, 2, -10]
 * ```
 * @category Derivatives
 */
export function laplacian<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  options?: LaplacianOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function laplacian<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: LaplacianOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function laplacian(x: Expr, options: LaplacianOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'mirror', ['accuracy']);
  refuseCrop(settings, 'a derivative');
  const [divisor, ...weights] = central[checkChoice(options.accuracy ?? 2, [2, 4], 'accuracy')][1];
  const taps = settings.spacing.flatMap((step, axis) =>
    weights.map((weight, k) => ({
      offset: offsetAlong(axis, x.rank, k - (weights.length >> 1)),
      weight: weight / divisor / step ** 2,
    })),
  );
  return toResult(weightedSum(toWorking(x, settings.dtype), taps, settings), settings.dtype);
}
