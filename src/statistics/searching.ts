/* Lookups in a table. The table is read at the call, and the values to look up are lazy. */
import type { IfFitting, Seen } from '../../types/gates.js';
import {
  scatter,
  take,
  zeros,
  type Dims,
  type Elem,
  type Expr,
  type Int,
  type NdArray,
  type Rank,
  type Real,
} from '../array/index.js';
import { checkChoice, checkFlag, checkOptions } from '../core/checks.js';
import { kindOf } from '../core/dtype.js';
import { ShapeError } from '../core/errors.js';
import { checkReal, type RealExpr } from '../core/operands.js';
import { lineIn, placeOf, placesOf, realsIn, type Line } from './bisect.js';
import { unique } from './unique.js';

type Scalar = number | bigint;

/** The options of `searchSorted`. @category Order */
export interface SearchSortedOptions {
  /** Whether a value goes before the entries that equal it, which is the default, or after them. */
  readonly side?: 'left' | 'right';
  /** The indices that sort the table, if it is not sorted itself. */
  readonly sorter?: Expr<Int, 1>;
}

/**
 * Where each value would go in an ascending table, by binary search. NaN comes last, as in `sort`. The table is read now,
 * and its order is not checked. For an array of values the result is lazy.
 *
 * @signature (sorted: Expr<Real, 1>, value: number | bigint, options?: SearchSortedOptions): number
 * @signature <N, S>(sorted: Expr<Real, 1>, values: Expr<Real, N, S>, options?: SearchSortedOptions): Expr<'i32', N, S>
 * @throws ShapeError unless the table has rank 1; DTypeError unless all elements are real scalars.
 * @example
 * ```ts
 * import { array, searchSorted } from 'ndfuse';
 * searchSorted(array([10, 20, 30]), array([5, 20, 25])).toArray(); // => [0, 1, 2]
 * searchSorted(array([10, 20, 30]), 20, { side: 'right' }); // => 2
 * ```
 * @category Order
 */
export function searchSorted<Given = never, Extra = []>(
  sorted: Line,
  value: Scalar | Seen<Given>,
  options?: SearchSortedOptions,
  ...gate: IfFitting<[Given], [Scalar], Extra>
): number;
export function searchSorted<T extends Elem, N extends Rank, S extends Dims<N>>(
  sorted: Line,
  values: RealExpr<T, N, S>,
  options?: SearchSortedOptions,
): Expr<'i32', N, S>;
export function searchSorted(sorted: unknown, values: unknown, options?: unknown): number | Expr<'i32'> {
  const { side: givenSide = 'left', sorter } = checkOptions(options, ['side', 'sorter']);
  const side = checkChoice(givenSide, ['left', 'right'] as const, 'side');
  const given = lineIn(sorted, 'a sorted table');
  const order = sorter === undefined ? undefined : lineIn(sorter, 'sorter');
  if (order && order.size !== given.size) throw new ShapeError(`lengths ${given.size} and ${order.size} must be equal`);
  const line: Expr<Real> = order ? take(given, order as Expr<Int>, 0) : given;
  if (typeof values === 'number' || typeof values === 'bigint') return placeOf(line.toTypedArray(), values, side);
  return placesOf(line.eval(), realsIn(values), side);
}

/** Up to this many candidates, comparing with each in vector code beats a lookup. */
const mostComparisons = 32;

/** Up to this span of integers, a table with a flag for each beats a search. */
const widestTable = 2n ** 22n;

/** `keys` are distinct and ascending, and have the dtype of `x`. */
function isAmong(x: Expr<Real>, keys: NdArray<Real, 1>): Expr<'bool'> {
  if (keys.size <= mostComparisons)
    return keys.toArray().reduce<Expr<'bool'>>((any, key) => any.or(x.eq(key)), x.eq(NaN));
  if (kindOf(x.dtype) === 'int') {
    const [least, greatest] = [BigInt(keys.get(0)), BigInt(keys.get(-1))];
    // The difference of two signed integers may not fit their dtype.
    const offsetOf = (each: Expr<Real>): Expr<'i32'> => each.cast('i32').sub(BigInt.asIntN(32, least));
    if (greatest - least < widestTable) {
      const flags = scatter(zeros([Number(greatest - least) + 1], 'bool'), offsetOf(keys), true);
      const inside = x.clip(least, greatest);
      return take(flags, offsetOf(inside), 0).and(inside.eq(x));
    }
  }
  return take(keys, placesOf(keys, x, 'left').minimum(BigInt(keys.size - 1)), 0).eq(x);
}

/**
 * Whether each element is one of the candidates, which may have any shape. NaN is never found. The candidates are read
 * now, and the result is lazy.
 *
 * @signature <N, S>(x: Expr<Real, N, S>, candidates: Expr<Real> | number[] | bigint[], options?: { invert?: boolean }): Expr<'bool', N, S>
 * @throws DTypeError unless all elements are real scalars.
 * @example
 * ```ts
 * import { array, isIn } from 'ndfuse';
 * isIn(array([[1, 2], [3, 4]], 'u8'), [2, 3, 9]).toArray(); // => [[false, true], [true, false]]
 * ```
 * @category Order
 */
export function isIn<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: RealExpr<T, N, S>,
  candidates: Candidates,
  options?: { readonly invert?: boolean },
): Expr<'bool', N, S>;
export function isIn(given: unknown, candidates: unknown, options?: unknown): Expr<'bool'> {
  const invert = checkFlag(checkOptions(options, ['invert']).invert, 'invert');
  const [x, wanted] = [checkReal(given), realsIn(candidates)];
  // A candidate that the dtype cannot hold matches nothing.
  const held = wanted.cast(x.dtype);
  const found = isAmong(x, unique(held.filter(held.eq(wanted))));
  return invert ? found.not() : found;
}

/** What `isIn` looks for. */
export type Candidates = Expr<Real> | readonly number[] | readonly bigint[];
