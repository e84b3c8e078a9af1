import type { Counts, Repeated, RepeatedFlat, Tiled } from '../../../types/arranging.js';
import type { CheckedAxis, Dims, Elem, Expr, OfRank, Rank, Shaped } from '../../../types/index.js';
import { checkAxis, checkWhole } from '../../core/checks.js';
import { DTypeError, ShapeError } from '../../core/errors.js';
import { showShape, sizeOf } from '../../core/view.js';
import { checkLimits, checkNumbers } from '../checks.js';
import { elementOf } from '../elements/element.js';
import { convert } from '../elementwise/apply.js';
import { takeSlices } from '../indexing/gather.js';
import { dense } from '../indexing/selection.js';
import { Lazy, rowMajor } from '../lazy.js';
import { toTypedArray } from '../run/run.js';
import { reshape } from '../views/reshape.js';
import { broadcastTo, expandDims } from '../views/views.js';

/** A `reshape` of an array may copy it at once. That of an expression waits. */
function lazily(given: unknown): Lazy {
  const { element, domain, parts } = dense(given);
  return new Lazy(element, domain, parts);
}

function countsIn(given: unknown): number[] {
  if (!(given instanceof Lazy)) return Array.isArray(given) ? Array.from(given, checkCount) : [checkCount(given)];
  const counts = dense(given);
  if (counts.element.kind !== 'int' || counts.element.parts > 1)
    throw new DTypeError(`counts must be integers, not ${counts.element.name}: use cast('i32')`);
  if (counts.domain.length > 1) throw new ShapeError(`counts have rank 1, not shape ${showShape(counts.domain)}`);
  return Array.from<unknown, number>(toTypedArray(convert(counts, 'f64')), checkCount);
}

const checkCount = (count: unknown): number => checkWhole(count, 'a count', 0);

function repeatEvenly(x: Lazy, count: number, axis: number): Lazy {
  const { domain } = x;
  const shape = checkLimits(domain.with(axis, domain[axis] * count));
  return reshape(broadcastTo(expandDims(x, axis + 1), domain.toSpliced(axis + 1, 0, count)), shape);
}

function repeatEach(x: Lazy, counts: readonly number[], axis: number): Lazy {
  if (counts.length !== x.domain[axis])
    throw new ShapeError(`${counts.length} counts do not fit an axis of length ${x.domain[axis]}`);
  const total = counts.reduce((sum, count) => sum + count, 0);
  checkLimits(x.domain.with(axis, total));
  const sources = rowMajor(elementOf('i32'), [total]);
  const positions = sources.view.data as Int32Array;
  for (let i = 0, at = 0; i < counts.length; i++) for (let left = counts[i]; left > 0; left--) positions[at++] = i;
  return takeSlices(x, sources, axis);
}

/**
 * Each slice along an axis several times in a row. Without an axis it flattens `x` first. The counts are read now, and
 * the values are lazy.
 *
 * @signature <T extends Elem>(x: Expr<T>, counts: number | number[] | Expr<Int, 1>): Expr<T, 1>
 * @signature <T extends Elem, N>(x: Expr<T, N>, counts: number | number[] | Expr<Int, 1>, axis: Axis<N>): Expr<T, N>
 * @throws ArgumentError unless the counts are whole numbers from 0 up; ShapeError unless there is one count, or one for
 * each slice; AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array, repeat } from 'ndfuse';
 * repeat(array([[1, 2], [3, 4]]), 2, 1).toArray(); // => [[1, 1, 2, 2], [3, 3, 4, 4]]
 * repeat(array([7, 8, 9]), [2, 0, 1]).toArray(); // => [7, 7, 9]
 * ```
 * @category Arrange
 */
export function repeat<T extends Elem, N extends Rank, S extends Dims<N>, C extends Counts>(
  x: Expr<T, N, S>,
  counts: C,
): Expr<T, 1, OfRank<RepeatedFlat<S, C>, 1>>;
export function repeat<T extends Elem, N extends Rank, S extends Dims<N>, C extends Counts, A extends number>(
  x: Expr<T, N, S>,
  counts: C,
  axis: CheckedAxis<A, N>,
): Expr<T, N, OfRank<Repeated<S, A, C>, N>>;
export function repeat(given: unknown, givenCounts: unknown, givenAxis?: unknown): Expr {
  const whole = dense(given);
  const x = lazily(
    givenAxis === undefined && whole.domain.length !== 1 ? reshape(lazily(whole), [sizeOf(whole.domain)]) : whole,
  );
  const axis = givenAxis === undefined ? 0 : checkAxis(givenAxis, x.domain.length);
  const counts = countsIn(givenCounts);
  return counts.length === 1 ? repeatEvenly(x, counts[0], axis) : repeatEach(x, counts, axis);
}

/**
 * The whole array several times along each axis. The counts go with the last axes, and further ones add axes in front.
 * It is lazy. Where broadcasting serves, it needs no copy and is faster.
 *
 * @signature <T extends Elem>(x: Expr<T>, counts: number | number[]): Expr<T>
 * @throws ArgumentError unless the counts are whole numbers from 0 up.
 * @example
 * ```ts
 * import { array, tile } from 'ndfuse';
 * tile(array([1, 2]), [2, 2]).toArray(); // => [[1, 2, 1, 2], [1, 2, 1, 2]]
 * ```
 * @category Arrange
 */
export function tile<T extends Elem, N extends Rank, S extends Dims<N>, const C extends number | readonly number[]>(
  x: Expr<T, N, S>,
  counts: C,
): Shaped<T, Tiled<S, C>>;
export function tile(given: unknown, givenCounts: unknown): Expr {
  const counts = (typeof givenCounts === 'number' ? [givenCounts] : checkNumbers(givenCounts, 'counts')).map(
    checkCount,
  );
  const x = lazily(given);
  const rank = Math.max(x.domain.length, counts.length);
  const padded = (list: readonly number[]): number[] => [...new Array<number>(rank - list.length).fill(1), ...list];
  const [extents, times] = [padded(x.domain), padded(counts)];
  const shape = checkLimits(extents.map((extent, axis) => extent * times[axis]));
  // An axis that is both long and repeated is split in two, and the others are stretched or stay.
  const split = (outer: (axis: number) => number): number[] =>
    extents.flatMap((extent, axis) =>
      extent === 1 ? [outer(axis)] : times[axis] === 1 ? [extent] : [outer(axis), extent],
    );
  const spread = broadcastTo(
    reshape(
      x,
      split(() => 1),
    ),
    split((axis) => times[axis]),
  );
  return reshape(spread, shape);
}
