import type { Allowed } from '../../../types/gates.js';
import type { CheckedAxis, Dims, Elem, Expr, OfRank, Rank, SetAxis } from '../../../types/index.js';
import type { Compressed } from '../../../types/shapes.js';
import type { AnyOf, Joint } from '../../../types/unions.js';
import { checkAxis } from '../../core/checks.js';
import { ShapeError } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { coordinates } from '../create/patterns.js';
import { evaluate } from '../run/run.js';
import { takeSlices } from './gather.js';
import { checkMask, dense, filter } from './selection.js';

/**
 * The slices along an axis, the rows by default, for which a mask holds: NumPy's `x[mask]` with a mask of rank 1. The
 * mask is read now, since it sets the shape. The values are lazy. To pick single elements, use `filter`.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, mask: Expr<'bool', 1> | boolean[], axis?: Axis<N>): Expr<T, N>
 * @throws ShapeError unless the mask has rank 1 and the length of the axis; DTypeError unless it is `bool`; AxisError
 * for an axis out of range.
 * @example
 * ```ts
 * import { array, compress } from 'ndfuse';
 * const x = array([[1, 2], [-3, 4], [5, 6]]);
 * compress(x, x.pick(1, 0).gt(0)).toArray(); // => [[1, 2], [5, 6]]
 * ```
 * @category Index
 */
export function compress<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  E extends number = number,
  A extends number = 0,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  mask: Allowed<Compressed<Joint<N, S, Self, Now>, NoInfer<A>, E>, Expr<'bool', 1, [E]> | readonly boolean[], Now>,
  axis?: CheckedAxis<A, N>,
): Expr<T, N, OfRank<SetAxis<Joint<N, S, Self, Now>, A, number>, N>>;
export function compress(given: unknown, givenMask: unknown, givenAxis: unknown = 0): Expr {
  const x = dense(given);
  const isEmptyList = Array.isArray(givenMask) && givenMask.length === 0;
  const mask = dense(checkMask(isEmptyList ? dense(givenMask).cast('bool') : givenMask, 'a mask'));
  const axis = checkAxis(givenAxis, x.domain.length);
  if (mask.domain.length !== 1)
    throw new ShapeError(`compress needs a mask of rank 1, not shape ${showShape(mask.domain)}: use filter`);
  if (mask.domain[0] !== x.domain[axis])
    throw new ShapeError(`a mask of length ${mask.domain[0]} does not fit an axis of length ${x.domain[axis]}`);
  return takeSlices(x, evaluate(filter(coordinates(mask.domain)[0], mask)), axis);
}
