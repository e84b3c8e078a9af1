/* Writing at computed positions, and the sets of positions that `scatter` and `gather` take. */
import type {
  CanStore,
  Dims,
  Elem,
  Expr,
  Inexact,
  Int,
  NdArray,
  Ok,
  Operand,
  Position,
  Rank,
  Real,
  TinyVector,
} from '../../../types/index.js';
import { checkAxis, checkFlag, checkOptions, checkWhole } from '../../core/checks.js';
import { ArgumentError, describe, DTypeError, IndexError, ShapeError } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { dropTemporary, takeTemporary } from '../../engine/storage.js';
import { checkNumbers, indexEntries } from '../checks.js';
import { array } from '../create/arrays.js';
import { coordinates } from '../create/patterns.js';
import { assemble, componentsIn } from '../elements/components.js';
import { checkScalar, elementOf } from '../elements/element.js';
import { alignShapes, castTo } from '../elementwise/align.js';
import { rowMajor, type Lazy } from '../lazy.js';
import { assign, checkWritable, evaluate } from '../run/run.js';
import { slice } from '../views/views.js';
import { addAt, offsetsOf, orAt, putAt } from './scatter-loops.js';
import { checkMask, dense, filter } from './selection.js';

function checkIndices(given: unknown): Lazy {
  const x = dense(given);
  const { kind, name, frame } = x.element;
  if (kind !== 'int' || frame.length > 0)
    throw new DTypeError(`indices must be integers, not ${name}: use cast('i32')`);
  return x;
}

function checkList(list: unknown, what: string): unknown[] {
  if (!Array.isArray(list) || list.length === 0)
    throw new ArgumentError(`expected a list of at least one ${what}, not ${describe(list)}`);
  return [...list];
}

/** Positions in an array of rank `N`, laid out in rank `M` and shape `R`, as `gather` takes them. @category Index */
export type Points<N extends Rank, M extends Rank, R extends Dims<M>> =
  | Expr<TinyVector<Int, N> | (1 extends N ? Int : never), M, R>
  | (readonly Expr<Int, M, R>[] & { readonly length: N } & (readonly [unknown] | readonly unknown[]));

/**
 * The options of {@link scatter}.
 *
 * @category Index
 */
export interface ScatterOptions {
  /** Adds each value to what is there, so that repeated positions get them all: NumPy's `add.at`. */
  readonly accumulate?: boolean;
}

/**
 * Writes at computed positions, and returns the target: the inverse of `gather`. Positions and values are read and
 * checked in full before anything is written. Of repeated positions, the last in row-major order wins. Negative
 * indices count from the end.
 *
 * @param points - An array of index vectors, as `find`, `indexSet` and `strips` give, or one integer array for each axis.
 * @param values - They are broadcast to the shape of `points`, and stored as by `assign`.
 * @throws IndexError for an index out of range, and whatever `assign` throws. Nothing has then been written.
 * @example
 * ```ts
 * import { array, scatter, zeros } from 'ndfuse';
 * scatter(zeros([3]), array([2, 0, 2], 'i32'), 1, { accumulate: true }).toArray(); // => [1, 0, 2]
 * ```
 * @category Index
 */
export function scatter<T extends Elem, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
  target: NdArray<T, N, S>,
  points: Points<NoInfer<N>, M, R>,
  values: NoInfer<Expr<T, M, R> | Expr<T, 0>> | bigint | 0 | 1,
  options?: ScatterOptions,
): NdArray<T, N, S>;
export function scatter<T extends Inexact, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
  target: NdArray<T, N, S>,
  points: Points<NoInfer<N>, M, R>,
  values: number,
  options?: ScatterOptions,
): NdArray<T, N, S>;
export function scatter<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  O extends Operand,
>(
  target: NdArray<T, N, S>,
  points: Points<NoInfer<N>, M, R>,
  values: Ok<CanStore<T, R, O>, O>,
  options?: ScatterOptions,
): NdArray<T, N, S>;
export function scatter(given: unknown, points: unknown, values: unknown, options?: unknown): NdArray {
  const target = checkWritable(given);
  const { element, view, step } = target;
  const accumulate = checkFlag(checkOptions(options, ['accumulate']).accumulate, 'accumulate');
  const listed = Array.isArray(points) ? points : componentsIn(dense(points));
  const rank = view.shape.length;
  if (listed.length !== rank || rank === 0)
    throw new IndexError(`an index of rank ${rank} needs ${rank} entries, not ${listed.length}`);
  const { operands, domain } = alignShapes(Array.from(listed, checkIndices));
  const offsets = offsetsOf(operands, domain, view);
  const source = rowMajor(element, domain, takeTemporary(element.scalar, domain, element.parts));
  assign(source, values);
  const write = !accumulate ? putAt : element.kind === 'bool' ? orAt : addAt;
  for (let part = 0; part < element.parts; part++)
    write(view.data, view.offset + part * step, offsets, source.view.data, part, element.parts);
  dropTemporary(source.view.data);
  dropTemporary(offsets);
  return target;
}

/**
 * A new array of the indices at which a mask holds, in row-major order.
 *
 * @throws DTypeError unless the mask is `bool`; ArgumentError for rank 0.
 * @example
 * ```ts
 * import { array, find } from 'ndfuse';
 * find(array([[0, 5], [7, 0]]).gt(0)).unpack().toArray(); // => [[0, 1], [1, 0]]
 * ```
 * @category Index
 */
export function find<N extends Rank>(mask: Expr<'bool', N>): NdArray<TinyVector<'i32', N>, 1>;
export function find(given: unknown): NdArray {
  const mask = dense(checkMask(given, 'a mask'));
  return evaluate(filter(assemble(coordinates(mask.domain), [mask.domain.length]), mask));
}

/**
 * Every combination of one index from each list, as a lazy array of index vectors: NumPy's `ix_`.
 *
 * @throws DTypeError unless the indices are whole; ShapeError unless each list has rank 1.
 * @example
 * ```ts
 * import { indexSet, scatter, zeros } from 'ndfuse';
 * scatter(zeros([2, 3]), indexSet([[1], [0, 2]]), 1).toArray(); // => [[0, 0, 0], [1, 0, 1]]
 * ```
 * @category Index
 */
export function indexSet<const Lists extends readonly (readonly number[] | Expr<Int, 1>)[]>(
  lists: Lists,
): Expr<TinyVector<'i64', Lists['length']>, Lists['length']>;
export function indexSet(given: unknown): Expr {
  const lists = checkList(given, 'list of indices');
  const spread = lists.map((list, axis) => {
    const x = checkIndices(Array.isArray(list) ? array<number[], 'i64'>(list, 'i64') : list);
    if (x.domain.length !== 1) throw new ShapeError(`a list of indices has rank 1, not shape ${showShape(x.domain)}`);
    return slice(
      castTo(x, 'i64'),
      lists.map((_, k) => (k === axis ? ':' : null)),
    );
  });
  return assemble(spread, [lists.length]);
}

/** A run of `length` positions from `start` along `axis`, the last by default. @category Index */
export interface Strip<Start = Position<Rank>> {
  /** The first position. */
  readonly start: Start;
  /** How many positions there are. */
  readonly length: number;
  /** The axis that it runs along. */
  readonly axis?: number;
}

/**
 * The positions of runs along an axis, one after another, as a new array of index vectors.
 *
 * @throws ArgumentError for an empty list, or unless starts and lengths are whole numbers from 0 up.
 * @example
 * ```ts
 * import { scatter, strips, zeros } from 'ndfuse';
 * scatter(zeros([2, 3]), strips([{ start: [0, 1], length: 2 }]), 1).toArray(); // => [[0, 1, 1], [0, 0, 0]]
 * ```
 * @category Index
 */
export function strips<N extends Rank>(runs: readonly Strip<TinyVector<Real, N>>[]): NdArray<TinyVector<'i32', N>, 1>;
export function strips<const Start extends readonly number[]>(
  runs: readonly Strip<Start>[],
): NdArray<TinyVector<'i32', Start['length']>, 1>;
export function strips(given: unknown): NdArray {
  let [rank, count] = [0, 0];
  const runs = checkList(given, 'strip').map((run) => {
    const { start, length, axis = -1 } = checkOptions(run, ['start', 'length', 'axis']);
    const first = checkNumbers(start, 'start').map((each) => checkWhole(each, 'start', 0));
    const steps = checkWhole(length, 'length', 0);
    indexEntries(first, (rank ||= first.length));
    checkScalar(Math.max(...first) + steps, 'i32');
    count += steps;
    return { first, steps, along: checkAxis(axis, rank) };
  });
  const result = rowMajor(elementOf('i32', [rank]), [count]);
  let at = 0;
  for (const { first, steps, along } of runs) {
    for (let i = 0; i < steps; i++, first[along]++) for (const index of first) result.view.data[at++] = index;
  }
  return result;
}
