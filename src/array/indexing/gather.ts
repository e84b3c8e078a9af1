import type { AnyOf, Joint } from '../../../types/unions.js';
import type { TakenAlong } from '../../../types/arranging.js';
import type { Allowed, IfFitting, Seen } from '../../../types/gates.js';
import type { CheckedAxis, Dims, Elem, Expr, Int, OfRank, Ok, Rank, Shaped, TinyVector } from '../../../types/index.js';
import type { ShapeIn } from '../../../types/join.js';
import type { Zipped } from '../../../types/operands.js';
import type { Taken } from '../../../types/shapes.js';
import { checkAxis } from '../../core/checks.js';
import { DTypeError, IndexError, ShapeError } from '../../core/errors.js';
import { range, showShape, type Shape } from '../../core/view.js';
import { along, cast, makeNode, remap, type Node } from '../../graph/node.js';
import { checkLimits } from '../checks.js';
import { array } from '../create/arrays.js';
import { componentsIn } from '../elements/components.js';
import { alignShapes } from '../elementwise/align.js';
import { Lazy } from '../lazy.js';
import { broadcastTo } from '../views/views.js';
import { dense, fullParts } from './selection.js';

function indexNode(indices: Lazy): Node {
  const { kind, name, frame } = indices.element;
  if (kind !== 'int' || frame.length > 0)
    throw new DTypeError(`indices must be integers, not ${name}: use cast('i32')`);
  return cast(fullParts(indices)[0], ['u32', 'i64', 'u64'].includes(name) ? 'f64' : 'i32');
}

const gathered = (x: Lazy, shape: Shape, indices: readonly Node[], axes: readonly number[]): Lazy =>
  new Lazy(
    x.element,
    shape,
    fullParts(x).map((part) => makeNode('gather', part.type, shape, [part, ...indices], axes)),
  );

/**
 * Reads `x` at computed positions: NumPy's `x[i, j]` with arrays. It is lazy, and fuses with the index expressions
 * and with what follows. Negative indices count from the end.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, indices: Expr<TinyVector<Int, N>> | Expr<Int>[]): Expr<T>
 * @param indices - An array of index vectors, or one integer array for each axis.
 * @throws DTypeError unless the indices are integers; IndexError unless there is one for each axis, and when it runs,
 * for one out of range. An `assign` has then written nothing.
 * @example
 * ```ts
 * import { array, gather } from 'ndfuse';
 * gather(array([[1, 2], [3, 4]]), [array([0, 1], 'i32'), array([1, 0], 'i32')]).toArray(); // => [2, 3]
 * ```
 * @category Index
 */
export function gather<T extends Elem, N extends Rank, M extends Rank, R extends Dims<M>>(
  x: Expr<T, N>,
  indices: Expr<TinyVector<Int, NoInfer<N>>, M, R>,
): Expr<T, M, R>;
export function gather<T extends Elem, M extends Rank, R extends Dims<M>>(
  x: Expr<T, 1>,
  indices: Expr<Int, M, R>,
): Expr<T, M, R>;
export function gather<T extends Elem, M extends Rank, R extends Dims<M>>(
  x: Expr<T>,
  indices: Expr<Int, M, R>[] & { readonly 0?: never },
): Expr<T, M, R>;
export function gather<T extends Elem, N extends Rank, const List extends readonly Expr<Int>[]>(
  x: Expr<T, N>,
  indices: Ok<
    List['length'] extends N ? Zipped<List> : `an index of rank ${N} needs ${N} entries, not ${List['length']}`,
    List
  >,
): Shaped<T, ShapeIn<Zipped<List>>>;
export function gather(given: unknown, indices: unknown): Expr {
  const x = dense(given);
  const rank = x.domain.length;
  const perAxis = Array.isArray(indices) ? indices.map(dense) : componentsIn(dense(indices));
  if (perAxis.length !== rank || rank === 0)
    throw new IndexError(`an index of rank ${rank} needs ${rank} entries, not ${perAxis.length}`);
  const { operands, domain } = alignShapes(perAxis);
  return gathered(
    x,
    domain,
    operands.map(indexNode),
    x.domain.map(() => -1),
  );
}

/**
 * Reads whole slices along one axis: the axes of `indices` take its place. It is lazy, and copies rows in blocks.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, indices: Expr<Int>, axis: Axis<N>): Expr<T>
 * @throws AxisError for an axis out of range; DTypeError unless the indices are integers; IndexError when it runs, for
 * one out of range.
 * @example
 * ```ts
 * import { array, take } from 'ndfuse';
 * take(array([[1, 2], [3, 4]]), array([1, 1, 0], 'i32'), 0).toArray(); // => [[3, 4], [3, 4], [1, 2]]
 * ```
 * @category Index
 */
export function take<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const L extends readonly number[],
  A extends number,
  const GivenX = never,
  const Indices = never,
  const GivenAxis = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<GivenX>,
  indices: L | Seen<Indices>,
  axis: CheckedAxis<A, N> | Seen<GivenAxis>,
  ...gate: IfFitting<[GivenX, Indices, GivenAxis], [Expr<T, N, S>, L, CheckedAxis<A, N>], Extra>
): Expr<T, N, OfRank<Taken<S, A, [L['length']]>, N>>;
export function take<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  R extends Dims<1>,
  A extends number,
  const GivenX = never,
  const Indices = never,
  const GivenAxis = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<GivenX>,
  indices: Expr<Int, 1, R> | Seen<Indices>,
  axis: CheckedAxis<A, N> | Seen<GivenAxis>,
  ...gate: IfFitting<[GivenX, Indices, GivenAxis], [Expr<T, N, S>, Expr<Int, 1, R>, CheckedAxis<A, N>], Extra>
): Expr<T, N, OfRank<Taken<S, A, R>, N>>;
export function take<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  A extends number,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  indices: Expr<Int, M, R>,
  axis: CheckedAxis<A, N>,
): Shaped<T, Taken<Joint<N, S, Self, Now>, A, R>>;
export function take(given: unknown, givenIndices: unknown, givenAxis: unknown): Expr {
  const [x, indices] = [dense(given), dense(Array.isArray(givenIndices) ? array(givenIndices, 'i32') : givenIndices)];
  return takeSlices(x, indices, checkAxis(givenAxis, x.domain.length));
}

export function takeSlices(x: Lazy, indices: Lazy, axis: number): Lazy {
  const added = indices.domain.length;
  const shape = checkLimits(x.domain.slice(0, axis).concat(indices.domain, x.domain.slice(axis + 1)));
  const spread = remap(
    indexNode(indices),
    shape,
    range(added).map((k) => along(axis + k)),
  );
  return gathered(
    x,
    shape,
    [spread],
    x.domain.map((_, k) => (k === axis ? -1 : k < axis ? k : k + added - 1)),
  );
}

/**
 * Reads each line along an axis, the last by default, at the positions in the same line of `indices`, such as those of
 * `argsort`. The other axes are broadcast. It is lazy.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, indices: Expr<Int, N>, axis?: Axis<N>): Expr<T, N>
 * @throws ShapeError if the ranks differ, or the other axes do not broadcast; AxisError for an axis out of range;
 * DTypeError unless the indices are integers; IndexError when it runs, for one out of range.
 * @example
 * ```ts
 * import { array, takeAlongAxis } from 'ndfuse';
 * const x = array([[1, 9], [7, 2]]);
 * takeAlongAxis(x, x.argmax({ axes: 1, keepDims: true }), 1).toArray(); // => [[9], [7]]
 * ```
 * @category Index
 */
export function takeAlongAxis<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  A extends number = -1,
  Now = unknown,
>(
  x: Expr<T, N, S>,
  indices: Allowed<TakenAlong<S, R, NoInfer<A>>, Expr<Int, M, R>, Now>,
  axis?: CheckedAxis<A, N>,
): Expr<T, N, OfRank<TakenAlong<S, R, A>, N>>;
export function takeAlongAxis(given: unknown, givenIndices: unknown, givenAxis: unknown = -1): Expr {
  const [x, indices] = [dense(given), dense(givenIndices)];
  const axis = checkAxis(givenAxis, x.domain.length);
  const shape = indices.domain.map((extent, k) => (k !== axis && extent === 1 ? x.domain[k] : extent));
  if (
    shape.length !== x.domain.length ||
    x.domain.some((extent, k) => k !== axis && extent !== 1 && extent !== shape[k])
  )
    throw new ShapeError(`indices of shape ${showShape(indices.domain)} do not fit shape ${showShape(x.domain)}`);
  return gathered(
    broadcastTo(x, shape.with(axis, x.domain[axis])),
    shape,
    [indexNode(broadcastTo(indices, shape))],
    shape.map((_, k) => (k === axis ? -1 : k)),
  );
}
