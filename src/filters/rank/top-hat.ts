import { hasDType, type Dims, type ElemOf, type Expr, type Rank, type Real } from '../../array/index.js';
import { closing, opening } from './morphology.js';
import type { MorphologyOptions, Neighbourhood } from './window.js';

const excess = (a: Expr<Real>, b: Expr<Real>): Expr<Real> =>
  hasDType(a, 'bool') && hasDType(b, 'bool') ? a.xor(b) : a.sub(b);

/**
 * The bright details that the window does not fit into, without their background: `x` less its {@link opening}. It is
 * lazy, fuses, and keeps the element type. With the default boundary it is never negative.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { whiteTopHat } from 'ndfuse/filters';
 * whiteTopHat(array([2, 9, 2, 5, 5, 5], 'u8'), 3).toArray(); // => [0, 7, 0, 0, 0, 0]
 * ```
 * @category Rank filters
 */
export function whiteTopHat<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, S>;
export function whiteTopHat(x: Expr<Real>, window: Neighbourhood<Rank>, options?: MorphologyOptions<Real>): Expr<Real> {
  return excess(x, opening(x, window, options));
}

/**
 * The dark details that the window does not fit into, as bright ones: the {@link closing} less `x`. In all else it is
 * like {@link whiteTopHat}.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { blackTopHat } from 'ndfuse/filters';
 * blackTopHat(array([5, 1, 5, 2, 2, 2], 'u8'), 3).toArray(); // => [0, 4, 0, 0, 0, 0]
 * ```
 * @category Rank filters
 */
export function blackTopHat<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: MorphologyOptions<T, N>,
): Expr<T, N, S>;
export function blackTopHat(x: Expr<Real>, window: Neighbourhood<Rank>, options?: MorphologyOptions<Real>): Expr<Real> {
  return excess(closing(x, window, options), x);
}
