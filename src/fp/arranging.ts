/* Picking, repeating and rearranging elements. */
import type { Compressed } from '../../types/shapes.js';
import * as nd from '../array/index.js';
import type { Dims, Elem, Expr, OfRank, Rank, SetAxis } from '../array/index.js';
import type { HasAxis, Unless } from './checks.js';
import { flipped } from './data-last.js';

/**
 * The slices along an axis, the rows by default, for which a mask of rank 1 holds.
 *
 * @throws ShapeError unless the mask has the length of the axis; AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { compress, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), compress([false, true])).toArray(); // => [[3, 4]]
 * ```
 * @category Index
 */
export const compress = flipped<
  <E extends number = number, A extends number = 0>(
    mask: Expr<'bool', 1, [E]> | readonly boolean[],
    axis?: A,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & HasAxis<N, A> & Unless<Compressed<S, A, E>>,
  ) => Expr<T, N, OfRank<SetAxis<S, A, number>, N>>
>(nd.compress);
