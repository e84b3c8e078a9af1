/* Diagonals, transposes and products beside `matmul`. All are lazy. */
import type {
  Columns,
  CrossShape,
  DiagonalOf,
  HasMatrices,
  LazyEach,
  OuterShape,
  PairedAxes,
  ProductOf,
  Rows,
  Scalars,
  TensordotShape,
  Trace,
  VecdotShape,
} from '../../types/linalg.js';
import type { Dims, DType, Elem, Expr, Ok, Rank, TinyMatrix, TinyVector } from '../array/index.js';
import { einsum, zip, zipMatrix } from '../array/index.js';
import { checkAxis, checkInteger, checkNumberList, checkOptions, checkWhole } from '../core/checks.js';
import { promote, sumOf } from '../core/dtype.js';
import { ArgumentError, AxisError, describe, ShapeError } from '../core/errors.js';
import { range, showShape } from '../core/view.js';
import { checkMatrices, checkScalars, type Matrices } from './operands.js';

/** The subscripts of `einsum` for these numbers. */
const subscripts = (labels: readonly number[]): string =>
  labels.map((label) => 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'[label]).join('');

const entryOf = ({ x }: Matrices, row: number, column: number): Expr<DType> =>
  (x as Expr<TinyMatrix>).component(row, column);

function diagonalOf(a: Matrices, options: unknown): Expr {
  const offset = checkInteger(checkOptions(options, ['offset']).offset ?? 0, 'the offset');
  const [row, column] = [Math.max(0, -offset), Math.max(0, offset)];
  const length = Math.max(0, Math.min(a.rows - row, a.columns - column));
  if (a.isField) return zip(range(length).map((k) => entryOf(a, row + k, column + k)));
  const square = a.x.sliceAlong(-2, `${row}:${row + length}`).sliceAlong(-1, `${column}:${column + length}`);
  const labels = range(a.batch.length + 1);
  return einsum<string, [Expr]>(`${subscripts([...labels, a.batch.length])}->${subscripts(labels)}`, square);
}

/**
 * The diagonal of each matrix. A positive `offset` takes one above the main diagonal, and a negative one below. It is
 * lazy.
 *
 * @signature (a: Expr<T, N>, options?: { offset?: number }): Expr<T, Dec<N>>
 * @throws ShapeError unless `a` has two axes or more.
 * @example
 * ```ts
 * import { array, diagonal } from 'ndfuse';
 * diagonal(array([[1, 2, 3], [4, 5, 6]]), { offset: 1 }).toArray(); // => [2, 6]
 * ```
 * @category Linear algebra
 */
export function diagonal<T extends Elem, N extends Rank, S extends Dims<N>, Offset extends number = 0>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: { readonly offset?: Offset },
): DiagonalOf<T, N, S, Offset>;
export function diagonal(a: unknown, options?: unknown): unknown {
  return diagonalOf(checkMatrices(a), options);
}

/**
 * The sum of the `diagonal`, as a JavaScript value. Of a batch or field it is lazy.
 *
 * @signature (a: Expr<Real, 2>, options?: { offset?: number }): number
 * @signature (a: Expr<T, N>, options?: { offset?: number }): Expr<SumOf<T>, Dec<Dec<N>>>
 * @throws ShapeError unless `a` has two axes or more.
 * @example
 * ```ts
 * import { array, trace } from 'ndfuse';
 * trace(array([[1, 2], [3, 4]])); // => 5
 * ```
 * @category Linear algebra
 */
export function trace<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: { readonly offset?: number },
): Trace<T, N, S>;
export function trace(given: unknown, options?: unknown): unknown {
  const a = checkMatrices(given);
  const entries = diagonalOf(a, options);
  if (!a.isField) return a.batch.length === 0 ? entries.sum() : entries.sum(-1);
  const vectors = entries as Expr<TinyVector>;
  const terms = vectors.cast(sumOf(vectors.dtype.dtype));
  return range(vectors.dtype.length)
    .map((k) => terms.component(k))
    .reduce((p, q) => p.add(q));
}

/**
 * Each matrix transposed, and not conjugated. Of an array of scalars it is a view.
 *
 * @signature (a: Expr<T, N>): Expr<T, N>
 * @throws ShapeError unless `a` has two axes or more.
 * @example
 * ```ts
 * import { matrixTranspose, zeros } from 'ndfuse';
 * matrixTranspose(zeros([5, 2, 3])); // Expr<'f64', 3, [5, 3, 2]>
 * ```
 * @category Linear algebra
 */
export function matrixTranspose<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
): LazyEach<T, N, S, Scalars<T, S>, [Columns<T, S>, Rows<T, S>]>;
export function matrixTranspose(given: unknown): unknown {
  const a = checkMatrices(given);
  if (!a.isField) return a.x.swapAxes(-1, -2);
  return zipMatrix(range(a.columns).map((j) => range(a.rows).map((i) => entryOf(a, i, j))));
}

/**
 * The matrix of all products of the entries of two vectors. It is lazy.
 *
 * @signature (a: Expr<T, 1>, b: Expr<U, 1>): Expr<Promote<T, U>, 2>
 * @throws ShapeError unless both have rank 1; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array, outer } from 'ndfuse';
 * outer(array([1, 2]), array([3, 4])).toArray(); // => [[3, 4], [6, 8]]
 * ```
 * @category Linear algebra
 */
export function outer<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(a: Expr<T, N, S>, b: Ok<OuterShape<T, S, U, R>, Expr<U, M, R>>): ProductOf<T, U, S, OuterShape<T, S, U, R>>;
export function outer(first: unknown, second: unknown): unknown {
  const [a, b] = [checkScalars(first), checkScalars(second)];
  if (a.rank !== 1 || b.rank !== 1)
    throw new ShapeError(`an outer product needs two vectors, not ${showShape(a.shape)} and ${showShape(b.shape)}`);
  return a.expandDims(1).mul(b);
}

/**
 * The inner products along an axis, by default the last, with `a` conjugated. The other axes are broadcast. It is lazy.
 *
 * @signature (a: Expr<T, N>, b: Expr<U, N>, axis?: number): Expr<Promote<T, U>, Dec<N>>
 * @throws ShapeError if the extents along the axis differ, or the others do not broadcast; AxisError for an axis out of
 * range; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array, vecdot } from 'ndfuse';
 * vecdot(array([[1, 2], [3, 4]]), array([1, 1])).toArray(); // => [3, 7]
 * ```
 * @category Linear algebra
 */
export function vecdot<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
  A extends number = -1,
>(
  a: Expr<T, N, S>,
  b: Ok<VecdotShape<T, S, U, R, A>, Expr<U, M, R>>,
  axis?: A,
): ProductOf<T, U, S, VecdotShape<T, S, U, R, A>>;
export function vecdot(first: unknown, second: unknown, axis: unknown = -1): unknown {
  const [a, b] = [checkScalars(first), checkScalars(second)];
  const [ofA, ofB] = [a, b].map(({ rank }) => checkAxis(axis, rank));
  if (a.shape[ofA] !== b.shape[ofB])
    throw new ShapeError(`cannot take inner products of ${showShape(a.shape)} and ${showShape(b.shape)}`);
  const last = (x: Expr<DType>, own: number): Expr<DType> =>
    x.transpose([...range(x.rank).filter((k) => k !== own), own]);
  const terms = (a.dtype === 'bool' ? last(a, ofA) : last(a, ofA).conj()).mul(last(b, ofB));
  return terms.sum(-1).cast(promote(a.dtype, b.dtype));
}

/**
 * The cross products of the vectors along the last axis, whose extent is 3. The other axes are broadcast. It is lazy.
 *
 *
 * @signature (a: Expr<T, N>, b: Expr<U, N>): Expr<Promote<T, U>, N>
 * @throws ShapeError unless the vectors have length 3 and the other axes broadcast.
 * @example
 * ```ts
 * import { array, cross } from 'ndfuse';
 * cross(array([1, 0, 0]), array([0, 1, 0])).toArray(); // => [0, 0, 1]
 * ```
 * @category Linear algebra
 */
export function cross<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(a: Expr<T, N, S>, b: Ok<CrossShape<T, S, U, R>, Expr<U, M, R>>): ProductOf<T, U, S, CrossShape<T, S, U, R>>;
export function cross(first: unknown, second: unknown): unknown {
  const [u, v] = [first, second].map((given) => {
    const x = checkScalars(given);
    const length = x.shape.at(-1) ?? 0;
    if (length !== 3) throw new ShapeError(`a cross product needs vectors of length 3, not ${length}`);
    return x.pack(3);
  });
  return u.cross(v).unpack();
}

/** The summed axes of each operand. */
function contractedAxes(axes: unknown, first: number, second: number): number[][] {
  if (typeof axes === 'number') {
    const count = checkWhole(axes, 'the number of axes', 0);
    if (count > Math.min(first, second))
      throw new AxisError(`cannot sum over ${count} axes of rank ${Math.min(first, second)}`);
    return [range(count).map((k) => first - count + k), range(count)];
  }
  if (!Array.isArray(axes) || axes.length !== 2)
    throw new ArgumentError(`axes must be a number or two lists, not ${describe(axes)}`);
  return [first, second].map((rank, side) => {
    const own = checkNumberList(axes[side], 'axes').map((axis) => checkAxis(axis, rank));
    const repeated = own.find((axis, k) => own.indexOf(axis) < k);
    if (repeated !== undefined) throw new AxisError(`axis ${repeated} is repeated`);
    return own;
  });
}

/**
 * Sums products over pairs of axes: the last `axes` of `a` with the first of `b`, by default 2, or those of two lists.
 * The result has the other axes of `a`, and then those of `b`. It is lazy.
 *
 * @signature (a: Expr<T>, b: Expr<U>, axes?: number | [number[], number[]]): Expr<Promote<T, U>>
 * @throws ShapeError if paired extents differ; AxisError for an axis that is out of range or repeated; DTypeError
 * unless the elements are scalars.
 * @example
 * ```ts
 * import { ones, tensordot } from 'ndfuse';
 * tensordot(ones([2, 3, 4]), ones([3, 5]), [[1], [0]]); // Expr<'f64', 3, [2, 4, 5]>
 * ```
 * @category Linear algebra
 */
export function tensordot<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
  const Axes extends PairedAxes = 2,
>(
  a: Expr<T, N, S>,
  b: Ok<TensordotShape<T, S, U, R, Axes>, Expr<U, M, R>>,
  axes?: Axes,
): ProductOf<T, U, S, TensordotShape<T, S, U, R, Axes>>;
export function tensordot(first: unknown, second: unknown, axes: unknown = 2): unknown {
  const [a, b] = [checkScalars(first), checkScalars(second)];
  const [ofA, ofB] = contractedAxes(axes, a.rank, b.rank);
  if (ofA.length !== ofB.length || ofA.some((axis, k) => a.shape[axis] !== b.shape[ofB[k]]))
    throw new ShapeError(`cannot contract ${showShape(a.shape)} with ${showShape(b.shape)} over these axes`);
  const left = range(a.rank);
  const right = range(b.rank).map((axis) => ofA[ofB.indexOf(axis)] ?? a.rank + axis);
  const kept = [...left, ...right].filter((label) => !ofA.includes(label));
  return einsum<string, [Expr, Expr]>(`${subscripts(left)},${subscripts(right)}->${subscripts(kept)}`, a, b);
}
