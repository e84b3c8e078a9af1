import type { Shortened } from '../../types/extents.js';
import {
  concat,
  full,
  isExpr,
  type CheckedAxis,
  type Dims,
  type Elem,
  type Expr,
  type ExtentAt,
  type Input,
  type OfRank,
  type Rank,
  type SetAxis,
} from '../array/index.js';
import { checkAxis, checkOptions, checkWhole } from '../core/checks.js';
import { dtypeOf } from '../core/dtype.js';
import { checkOperand } from '../core/operands.js';

/** The options of `diff`. @category Arrange */
export interface DiffOptions<T extends Elem = Elem, A = number, K extends number = number> {
  /** The last by default. */
  readonly axis?: A;
  /** How many times to take the difference: once by default. */
  readonly n?: K;
  /** What to put before `x` along the axis first: one value for a whole slice, or an array. */
  readonly prepend?: Input<T> | Expr<T>;
  /** What to put after it. */
  readonly append?: Input<T> | Expr<T>;
}

/** The shape after `diff` with the options `O`. */
export type Differenced<S, A, K extends number, O> = S extends unknown
  ? SetAxis<S, A, [keyof O & ('prepend' | 'append')] extends [never] ? Shortened<ExtentAt<S, A>, K> : number>
  : never;

/**
 * Each element less the one before it along an axis, which gets shorter by one. It is lazy, and keeps the dtype: as in
 * NumPy, unsigned integers wrap, and `bool` tells where neighbours differ.
 *
 * @signature <T extends Elem, N>(x: Expr<T, N>, options?: DiffOptions<T>): Expr<T, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 0 up; ShapeError if an
 * array to prepend or append does not fit.
 * @example
 * ```ts
 * import { array, diff } from 'ndfuse';
 * diff(array([1, 4, 9, 16])).toArray(); // => [3, 5, 7]
 * diff(array([[1, 4], [9, 16]]), { axis: 0, prepend: 0 }).toArray(); // => [[1, 4], [8, 12]]
 * ```
 * @category Arrange
 */
export function diff<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  K extends number = 1,
  Keys extends keyof DiffOptions = never,
>(
  x: Expr<T, N, S>,
  options?: DiffOptions<NoInfer<T>, CheckedAxis<A, N>, K> & Partial<Record<Keys, unknown>>,
): Expr<T, N, OfRank<Differenced<S, A, K, Record<Keys, unknown>>, N>>;
export function diff(given: unknown, options?: unknown): Expr {
  const { axis: givenAxis = -1, n = 1, prepend, append } = checkOptions(options, ['axis', 'n', 'prepend', 'append']);
  const x = checkOperand(given);
  const axis = checkAxis(givenAxis, x.rank);
  const order = checkWhole(n, 'n', 0);
  const asSlices = (end: unknown): Expr[] => {
    if (end === undefined || order === 0) return [];
    const slices: Expr = isExpr(end) ? end : full([], end as number, x.dtype);
    return [slices.rank === 0 ? slices.broadcastTo(x.shape.with(axis, 1)) : slices];
  };
  const pieces = [...asSlices(prepend), x, ...asSlices(append)];
  let result: Expr = pieces.length > 1 ? concat(pieces, axis) : x.cast(dtypeOf(x.dtype));
  for (let step = 0; step < order && result.shape[axis] > 0; step++) {
    const [before, after] = [result.sliceAlong(axis, ':-1'), result.sliceAlong(axis, '1:')];
    result = dtypeOf(x.dtype) === 'bool' ? after.ne(before) : after.sub(before);
  }
  return result;
}
