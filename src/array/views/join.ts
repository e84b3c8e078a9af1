import type { IfFitting, Seen } from '../../../types/gates.js';
import type { CheckedAxis, Dims, Elem, Expr, ExprOf, Inc, OfRank, Ok, Rank } from '../../../types/index.js';
import type { Joined, ShapeIn, Stacked } from '../../../types/join.js';
import { checkAxis } from '../../core/checks.js';
import { ArgumentError, describe, DTypeError, ShapeError } from '../../core/errors.js';
import { sameShape, showShape } from '../../core/view.js';
import { makeNode } from '../../graph/node.js';
import { checkLimits } from '../checks.js';
import { castTo, commonDType } from '../elementwise/align.js';
import { dense, fullParts } from '../indexing/selection.js';
import { Lazy } from '../lazy.js';
import { expandDims } from './views.js';

function checkList(list: unknown): Lazy[] {
  if (!Array.isArray(list) || list.length === 0)
    throw new ArgumentError(`expected a list of at least one array, not ${describe(list)}`);
  return list.map(dense);
}

function concatAll(given: readonly Lazy[], along: unknown): Lazy {
  const dtype = commonDType(given);
  const pieces = given.map((piece) => castTo(piece, dtype));
  const [{ element, domain }] = pieces;
  const axis = checkAxis(along, domain.length);
  let length = 0;
  for (const piece of pieces) {
    if (piece.element !== element)
      throw new DTypeError(`cannot combine elements ${element.name} and ${piece.element.name}`);
    if (piece.domain.length !== domain.length || piece.domain.some((extent, k) => k !== axis && extent !== domain[k])) {
      throw new ShapeError(
        `cannot concatenate ${showShape(domain.with(axis, length))} with ${showShape(piece.domain)} along axis ${String(along)}`,
      );
    }
    length += piece.domain[axis];
  }
  const shape = checkLimits(domain.with(axis, length));
  const parts = pieces.map(fullParts);
  return new Lazy(
    element,
    shape,
    parts[0].map(({ type }, i) =>
      makeNode(
        'concat',
        type,
        shape,
        parts.map((own) => own[i]),
        axis,
      ),
    ),
  );
}

export function stackAll(pieces: readonly Lazy[], axis: unknown): Lazy {
  const other = pieces.find(({ domain }) => !sameShape(domain, pieces[0].domain));
  if (other) throw new ShapeError(`cannot stack ${showShape(pieces[0].domain)} with ${showShape(other.domain)}`);
  return concatAll(
    pieces.map((piece) => expandDims(piece, axis)),
    axis,
  );
}

/**
 * Joins arrays along an axis that they have, the first by default. It is lazy, and each piece is computed straight into
 * its place. The dtypes are promoted.
 *
 * @signature <N>(arrays: Expr<Elem, N>[], axis?: Axis<N>): Expr<Elem, N>
 * @throws ShapeError if the ranks or the other extents differ; AxisError for an axis out of range; ArgumentError for an
 * empty list.
 * @example
 * ```ts
 * import { concat, ones, zeros } from 'ndfuse';
 * concat([zeros([2, 3]), ones([1, 3])]).shape; // => [3, 3]
 * ```
 * @category Arrange
 */
export function concat<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Rest extends readonly unknown[],
  A extends number = 0,
  const Arrays = never,
  const GivenAxis = never,
  Extra = [],
>(
  arrays: (readonly [Expr<T, N, S>, ...Rest] & NoInfer<readonly Expr<T, N, S>[]>) | Seen<Arrays>,
  axis?: CheckedAxis<A, N> | Seen<GivenAxis>,
  ...gate: IfFitting<
    [Arrays, GivenAxis],
    [readonly [Expr<T, N, S>, ...Rest] & readonly Expr<T, N, S>[], CheckedAxis<A, N> | undefined],
    Extra
  >
): Expr<T, N, OfRank<ShapeIn<Joined<[Expr<T, N, S>, ...Rest], A>>, N>>;
export function concat<const List extends readonly Expr[], A extends number = 0>(
  arrays: Ok<Joined<List, A>, List>,
  axis?: A,
): ExprOf<Joined<List, A>>;
export function concat(arrays: unknown, axis: unknown = 0): Expr {
  return concatAll(checkList(arrays), axis);
}

/**
 * Joins arrays of one shape along a new axis, the first by default. It is lazy. The dtypes are promoted.
 *
 * @signature <N>(arrays: Expr<Elem, N>[], axis?: Axis<Inc<N>>): Expr<Elem, Inc<N>>
 * @throws ShapeError if the shapes differ; AxisError for an axis out of range; ArgumentError for an empty list.
 * @example
 * ```ts
 * import { ones, stack, zeros } from 'ndfuse';
 * stack([zeros([3]), ones([3])], -1).shape; // => [3, 2]
 * ```
 * @category Arrange
 */
export function stack<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Rest extends readonly unknown[],
  A extends number = 0,
  const Arrays = never,
  const GivenAxis = never,
  Extra = [],
>(
  arrays: (readonly [Expr<T, N, S>, ...Rest] & NoInfer<readonly Expr<T, N, S>[]>) | Seen<Arrays>,
  axis?: CheckedAxis<A, Inc<N>> | Seen<GivenAxis>,
  ...gate: IfFitting<
    [Arrays, GivenAxis],
    [readonly [Expr<T, N, S>, ...Rest] & readonly Expr<T, N, S>[], CheckedAxis<A, Inc<N>> | undefined],
    Extra
  >
): Expr<T, Inc<N>, OfRank<ShapeIn<Stacked<[Expr<T, N, S>, ...Rest], A>>, Inc<N>>>;
export function stack<const List extends readonly Expr[], A extends number = 0>(
  arrays: Ok<Stacked<List, A>, List>,
  axis?: A,
): ExprOf<Stacked<List, A>>;
export function stack(arrays: unknown, axis: unknown = 0): Expr {
  return stackAll(checkList(arrays), axis);
}
