/* Views that move, drop or stretch axes. A view of an array is an array that writes through. */
import type { Broadcasted, BroadcastList, Moved, ShapesOf, Squeezed } from '../../../types/arranging.js';
import type { Allowed } from '../../../types/gates.js';
import type { CheckedAxis, Dec, Dims, DropAxis, Elem, Expr, OfRank, Rank } from '../../../types/index.js';
import type { Like, ShapedLike } from '../../../types/operands.js';
import { checkAxis } from '../../core/checks.js';
import { AxisError, ShapeError } from '../../core/errors.js';
import { checkOperand } from '../../core/operands.js';
import { range, type Shape } from '../../core/view.js';
import { broadcastShapes as broadcastPair, checkAxes, checkShape } from '../checks.js';
import { dense } from '../indexing/selection.js';
import { broadcastTo, pick, slice, transpose } from '../views/views.js';

/**
 * A view with an axis, or a list of them, moved to other places. The other axes keep their order.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, source: Axis<N> | Axis<N>[], destination: Axis<N> | Axis<N>[]): Expr<T, N>
 * @throws AxisError for an axis that is out of range or repeated, or lists of different lengths.
 * @example
 * ```ts
 * import { moveAxis, zeros } from 'ndfuse';
 * moveAxis(zeros([2, 3, 4]), 0, -1).shape; // => [3, 4, 2]
 * ```
 * @category Arrange
 */
export function moveAxis<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const From extends number | readonly number[],
  const To extends number | readonly number[],
  X,
  Now = unknown,
>(
  x: X & Expr<T, N, S>,
  source: From,
  destination: Allowed<Moved<S, From, To>, To, Now>,
): Like<X, T, N, OfRank<Moved<S, From, To>, N>>;
export function moveAxis(given: unknown, source: unknown, destination: unknown): Expr {
  const x = dense(given);
  const rank = x.domain.length;
  const [from, to] = [checkAxes(source, rank), checkAxes(destination, rank)];
  if (from.length !== to.length) throw new AxisError(`cannot move ${from.length} axes to ${to.length} places`);
  const others = range(rank).filter((axis) => !from.includes(axis));
  return transpose(
    x,
    range(rank).map((place) => from[to.indexOf(place)] ?? others.shift()),
  );
}

/**
 * A view without the given axes of length 1, or without all such axes. Name them where extents are not literals, so
 * that the rank stays known.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, axes?: Axis<N> | Axis<N>[]): Expr<T>
 * @throws ShapeError for an axis of another length; AxisError for one that is out of range or repeated.
 * @example
 * ```ts
 * import { squeeze, zeros } from 'ndfuse';
 * squeeze(zeros([1, 3, 1]), 0).shape; // => [3, 1]
 * ```
 * @category Arrange
 */
export function squeeze<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  X,
  const Axes extends number | readonly number[] | undefined = undefined,
  Now = unknown,
>(x: X & Expr<T, N, S>, axes?: Allowed<Squeezed<S, Axes>, Axes, Now>): ShapedLike<X, T, Squeezed<S, Axes>>;
export function squeeze(given: unknown, axes?: unknown): Expr {
  const x = dense(given);
  const { domain } = x;
  const dropped =
    axes === undefined ? range(domain.length).filter((k) => domain[k] === 1) : checkAxes(axes, domain.length);
  const long = dropped.find((axis) => domain[axis] !== 1);
  if (long !== undefined) throw new ShapeError(`cannot squeeze axis ${long}, of length ${domain[long]}`);
  return slice(
    x,
    domain.map((_, axis) => (dropped.includes(axis) ? 0 : ':')),
  );
}

/**
 * A view of each slice along an axis, the first by default. It undoes `stack`.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, axis?: Axis<N>): Expr<T, Dec<N>>[]
 * @throws AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array, unstack } from 'ndfuse';
 * const [x, y] = unstack(array([[1, 2], [3, 4]]), 1);
 * x.add(y).toArray(); // => [3, 7]
 * ```
 * @category Arrange
 */
export function unstack<T extends Elem, N extends Rank, S extends Dims<N>, X, A extends number = 0>(
  x: X & Expr<T, N, S>,
  axis?: CheckedAxis<A, N>,
): Like<X, T, Dec<N>, OfRank<DropAxis<S, A>, Dec<N>>>[];
export function unstack(given: unknown, givenAxis: unknown = 0): Expr[] {
  const x = dense(given);
  const axis = checkAxis(givenAxis, x.domain.length);
  return range(x.domain[axis]).map((index) => pick(x, axis, index));
}

const commonShape = (shapes: readonly Shape[]): Shape => shapes.reduce((a, b) => broadcastPair(a, b), []);

/**
 * The shape that all the given ones broadcast to.
 *
 * @signature (...shapes: number[][]): number[]
 * @throws ShapeError if they do not broadcast.
 * @example
 * ```ts
 * import { broadcastShapes } from 'ndfuse';
 * broadcastShapes([2, 1], [3]); // => [2, 3]
 * ```
 * @category Arrange
 */
export function broadcastShapes<const Shapes extends readonly (readonly number[])[], Now = unknown>(
  ...shapes: Shapes & Checked<Shapes, BroadcastList<Shapes>, Now>
): BroadcastList<Shapes>;
export function broadcastShapes(...shapes: unknown[]): unknown {
  return [...commonShape(shapes.map(checkShape))];
}

/** Beside a rest parameter: the message for each of its arguments, if `Result` is one. */
type Checked<List, Result, Now> = NoInfer<{ [K in keyof List]: Allowed<Result, unknown, Now> }>;

/**
 * A view of each array at the shape that all of them broadcast to. One that repeats elements is read-only.
 *
 * @signature (...arrays: Expr[]): Expr[]
 * @throws ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array, broadcastArrays } from 'ndfuse';
 * const [column] = broadcastArrays(array([[1], [2]]), array([7, 8]));
 * column.toArray(); // => [[1, 1], [2, 2]]
 * ```
 * @category Arrange
 */
export function broadcastArrays<List extends readonly Expr[], Now = unknown>(
  ...arrays: List & Checked<List, BroadcastList<ShapesOf<List>>, Now>
): Broadcasted<List>;
export function broadcastArrays(...given: unknown[]): readonly Expr[] {
  const arrays = given.map((x) => dense(checkOperand(x)));
  const shape = commonShape(arrays.map(({ domain }) => domain));
  return arrays.map((x) => broadcastTo(x, shape));
}
