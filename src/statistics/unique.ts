/* The distinct elements of an array. Sorting makes equal ones neighbours, and a run starts where neighbours differ. */
import {
  concat,
  find,
  full,
  scatter,
  take,
  zeros,
  type Complex,
  type Dims,
  type Elem,
  type Expr,
  type NdArray,
  type Rank,
  type Real,
  type TinyVector,
} from '../array/index.js';
import { checkFlag, checkOptions } from '../core/checks.js';
import { isComplexType } from '../core/dtype.js';
import { checkOperand } from '../core/operands.js';
import { argsort, sort } from './order.js';
import { dropRepeats } from './sorting.js';

type Line<T extends Elem = Elem> = Expr<T, 1>;

/** The real scalars of each element, the most significant first. */
function keysOf(x: Line): Line<Real>[] {
  if (typeof x.dtype !== 'string')
    return [...(x as Line<TinyVector>).unpack().reshape([x.size, -1]).transpose()].flatMap(keysOf);
  return isComplexType(x.dtype) ? [(x as Line<Complex>).real(), (x as Line<Complex>).imag()] : [x as Line<Real>];
}

/** Stable, so that of equal elements the first comes first. */
function orderOf(x: Line): Line<'i32'> {
  if (x.size === 0) return zeros([0], 'i32');
  const [least, ...others] = keysOf(x).reverse();
  return others.reduce<Line<'i32'>>(
    (order, key) => take(order, argsort(take(key, order, 0)), 0).eval(),
    argsort(least),
  );
}

/** Whether each element but the first differs from the one before it. */
function changesIn(sorted: Line, equalNaN: boolean): Line<'bool'> {
  if (sorted.size === 0) return zeros([0], 'bool');
  const changes = keysOf(sorted).map((key): Line<'bool'> => {
    const [before, after] = [key.slice(':-1'), key.slice('1:')];
    return equalNaN ? after.ne(before).and(before.isNaN().and(after.isNaN()).not()) : after.ne(before);
  });
  return changes.reduce((any, each) => any.or(each));
}

const startsIn = (sorted: Line, equalNaN: boolean): Line<'bool'> =>
  concat([full([Math.min(sorted.size, 1)], true), changesIn(sorted, equalNaN)]).eval();

const isReal = (x: Line): x is Line<Real> => typeof x.dtype === 'string' && !isComplexType(x.dtype);

const sortedFrom = (x: Line): Line => (isReal(x) ? sort(x) : take(x, orderOf(x), 0).eval());

const flattened = (x: unknown): Line => checkOperand(x).flatten();
const equalNaNIn = (options: unknown, usual: boolean): boolean =>
  checkFlag(checkOptions(options, ['equalNaN']).equalNaN ?? usual, 'equalNaN');

/** Where each run starts, and how long it is. */
function runsOf(starts: Line<'bool'>): { firsts: Line<'i32'>; counts: NdArray<'i32', 1> } {
  const firsts = find(starts).component(0);
  const bounds = concat([firsts, full([1], starts.size, 'i32')]).eval();
  return { firsts, counts: bounds.slice('1:').sub(bounds.slice(':-1')).eval() };
}

/** The options of `unique` and its kin. @category Order */
export interface UniqueOptions {
  /** Whether all NaNs count as one value. As in NumPy, they do in `unique`, and do not in its kin. */
  readonly equalNaN?: boolean;
}

/** The distinct elements of an array of rank `N` and shape `S`, and where they occur. @category Order */
export interface Uniques<T extends Elem, N extends Rank = Rank, S extends Dims<N> = Dims<N>> {
  /** In ascending order. */
  readonly values: NdArray<T, 1>;
  /** Where each first occurs, in row-major order. */
  readonly indices: NdArray<'i32', 1>;
  /** For each element, its place among the values, so that `take(values, inverseIndices, 0)` is the array. */
  readonly inverseIndices: NdArray<'i32', N, S>;
  /** How often each occurs. */
  readonly counts: NdArray<'i32', 1>;
}

/**
 * The distinct elements in ascending order, as a new array. NaN comes last, and 0 equals -0. Complex numbers, vectors and
 * matrices are ordered by their first part that differs, so `unique(x.pack()).unpack()` gives the distinct rows.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array, unique } from 'ndfuse';
 * unique(array([[3, 1], [3, 2]])).toArray(); // => [1, 2, 3]
 * ```
 * @category Order
 */
export function unique<T extends Elem>(x: Expr<T>, options?: UniqueOptions): NdArray<T, 1>;
export function unique(x: unknown, options?: unknown): NdArray<Elem, 1> {
  const equalNaN = equalNaNIn(options, true);
  const line = flattened(x);
  if (isReal(line)) {
    // A loop in place takes a quarter of the time of a selection.
    const sorted = sort(line);
    const count = dropRepeats(sorted.toTypedArray(), equalNaN);
    return count === sorted.size ? sorted : sorted.slice(`:${count}`).eval();
  }
  const sorted = sortedFrom(line);
  return sorted.filter(startsIn(sorted, equalNaN)).eval();
}

/**
 * The distinct elements, and how often each occurs.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array, uniqueCounts } from 'ndfuse';
 * uniqueCounts(array([3, 1, 3])).counts.toArray(); // => [1, 2]
 * ```
 * @category Order
 */
export function uniqueCounts<T extends Elem>(
  x: Expr<T>,
  options?: UniqueOptions,
): Pick<Uniques<T>, 'values' | 'counts'>;
export function uniqueCounts(x: unknown, options?: unknown): Pick<Uniques<Elem>, 'values' | 'counts'> {
  const equalNaN = equalNaNIn(options, false);
  const sorted = sortedFrom(flattened(x));
  const { firsts, counts } = runsOf(startsIn(sorted, equalNaN));
  return { values: take(sorted, firsts, 0).eval(), counts };
}

/**
 * The distinct elements, where each first occurs, the place of every element among them, and how often each occurs.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array, uniqueAll } from 'ndfuse';
 * uniqueAll(array([3, 1, 3])).indices.toArray(); // => [1, 0]
 * ```
 * @category Order
 */
export function uniqueAll<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  options?: UniqueOptions,
): Uniques<T, N, S>;
export function uniqueAll(given: unknown, options?: unknown): Uniques<Elem> {
  const equalNaN = equalNaNIn(options, false);
  const x = checkOperand(given).eval();
  const order = orderOf(x.flatten());
  const sorted = take(x.flatten(), order, 0).eval();
  const starts = startsIn(sorted, equalNaN);
  const { firsts, counts } = runsOf(starts);
  const places = scatter(zeros([x.size], 'i32'), order, starts.cumsum().sub(1n).cast('i32'));
  return {
    values: take(sorted, firsts, 0).eval(),
    indices: take(order, firsts, 0).eval(),
    inverseIndices: places.reshape(x.shape),
    counts,
  };
}

/**
 * The distinct elements, and the place of every element among them: labels become the numbers from 0 up.
 *
 * @throws DTypeError for anything but an array or an expression.
 * @example
 * ```ts
 * import { array, uniqueInverse } from 'ndfuse';
 * uniqueInverse(array([30, 10, 30])).inverseIndices.toArray(); // => [1, 0, 1]
 * ```
 * @category Order
 */
export function uniqueInverse<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  options?: UniqueOptions,
): Pick<Uniques<T, N, S>, 'values' | 'inverseIndices'> {
  const { values, inverseIndices } = uniqueAll(x, options);
  return { values, inverseIndices };
}
