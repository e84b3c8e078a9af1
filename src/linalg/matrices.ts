/* Small dense linear algebra on real matrices. All of it works in float64 and rounds once. */
import type { IfGeneric, Unless } from '../../types/gates.js';
import type { Meet } from '../../types/extents.js';
import type { Plain } from '../../types/operands.js';
import {
  wrap,
  zeros,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type Float,
  type FloatOf,
  type NdArray,
  type OfRank,
  type Ok,
  type Promote,
  type Rank,
  type Real,
  type ShowShape,
} from '../array/index.js';
import { checkFinite } from '../core/checks.js';
import { floatOf, promote } from '../core/dtype.js';
import { ShapeError, SingularError } from '../core/errors.js';
import { checkReal, type RealExpr } from '../core/operands.js';
import type { Cells } from '../core/scalar.js';
import { range, showShape } from '../core/view.js';
import { factorise } from './cholesky.js';
import {
  eigenRows,
  eliminate,
  identity,
  leastSquaresRows,
  newDoubles,
  rowsOf,
  solveRows,
  type Rows,
} from './factor.js';

type Matrix<S> = number[] extends S ? [number, number] : S;

/** The side of a square matrix of shape `S`, or a message. */
type Side<S> =
  Matrix<S> extends [infer R, infer C]
    ? Meet<R, C, S> extends [infer Shared]
      ? [Shared]
      : `expected a square matrix, not shape ${ShowShape<S>}`
    : `expected a square matrix, not shape ${ShowShape<S>}`;

/** The shape of `x` in `a · x = b`, or a message. */
type Solution<A, B> = number[] extends B
  ? number[]
  : [Matrix<A>, B] extends [[infer R, infer C], [infer Rows, ...infer Rest extends [] | [unknown]]]
    ? Meet<R, Rows, A | B> extends false
      ? `cannot solve ${ShowShape<A>} for a right side ${ShowShape<B>}`
      : [C, ...Rest]
    : `cannot solve ${ShowShape<A>} for a right side ${ShowShape<B>}`;

type Line<T extends Elem, S> = Plain<NdArray<T, 1, OfRank<Side<S>, 1>>>;
type Common<T, U> = FloatOf<Promote<Extract<T, DType>, Extract<U, DType>>>;

/** A row-major copy, which the caller may overwrite. */
const doublesOf = (x: Expr<Real>): Float64Array => x.cast('f64').eval().toTypedArray();

function finiteEntries(x: Expr<Real>): Float64Array {
  const entries = doublesOf(x);
  for (const value of entries) checkFinite(value, 'an entry of the matrix');
  return entries;
}

function arrayOf(rows: readonly ArrayLike<number>[], shape: number[], dtype: DType): NdArray {
  const result = zeros(shape, dtype);
  const cells: Cells = result.toTypedArray();
  rows.forEach((row, i) => cells.set(row, i * row.length));
  return result;
}

/** A copy of a square matrix to work on. */
interface Square {
  readonly n: number;
  readonly entries: Float64Array;
  /** Views of `entries`. */
  readonly rows: Rows;
  /** The dtype of results. */
  readonly dtype: DType;
  /** Makes a result of the same shape. */
  readonly like: (rows: Rows) => NdArray;
}

function square(given: unknown): Square {
  const x = checkReal(given);
  const { shape } = x;
  if (shape.length !== 2 || shape[0] !== shape[1])
    throw new ShapeError(`expected a square matrix, not shape ${showShape(shape)}`);
  const [n, entries, dtype] = [shape[0], finiteEntries(x), floatOf(x.dtype)];
  return { n, entries, rows: rowsOf(entries, n), dtype, like: (rows) => arrayOf(rows, [n, n], dtype) };
}

function solveWith(
  matrix: unknown,
  right: unknown,
  method: (a: Expr<Real>, b: Rows, columns: number) => Rows,
): NdArray {
  const [a, b] = [checkReal(matrix), checkReal(right)];
  const [rows, ...rest] = b.shape;
  if (a.rank !== 2 || rows !== a.shape[0] || rest.length > 1)
    throw new ShapeError(`cannot solve ${showShape(a.shape)} for a right side ${showShape(b.shape)}`);
  const dtype = floatOf(promote(a.dtype, b.dtype));
  return arrayOf(method(a, rowsOf(doublesOf(b), rows), rest[0] ?? 1), [a.shape[1], ...rest], dtype);
}

/**
 * The `x` with `matmul(a, x) = b`, for a square `a` and a vector or matrix `b`, by elimination with row exchanges.
 *
 * @signature (a: Expr<T, 2>, b: Expr<U, N>): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws SingularError if a pivot is zero or lost in rounding; ShapeError unless `a` is square and has as many rows as
 * `b`; ArgumentError if `a` is not finite; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, solve } from 'ndfuse';
 * solve(array([[2, 0], [1, 1]]), array([2, 3])).toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export function solve<T extends Float, N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
  a: Ok<Side<S>, Expr<T, N, S>>,
  b: Ok<Solution<S, R>, Expr<NoInfer<T>, M, R>>,
): NdArray<T, M, R>;
export function solve<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
  Extra = [],
>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
  b: Ok<Solution<S, R>, RealExpr<U, M, R>>,
  ...gate: Unless<[T, U] extends [Float, T] ? true : false, Extra>
): NdArray<Common<T, U>, M, R>;
export function solve(a: unknown, b: unknown): NdArray {
  return solveWith(a, b, (matrix, right) => solveRows(square(matrix).rows, right));
}

/**
 * The `x` that brings `matmul(a, x)` nearest to `b`, and of several the shortest. `a` may have any shape and rank: as
 * in NumPy, singular values below `2^-52 · max(rows, columns)` times the greatest count as zero.
 *
 * @signature (a: Expr<T, 2>, b: Expr<U, N>): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws ShapeError unless `a` is a matrix with as many rows as `b`; ArgumentError if `a` is not finite; DTypeError
 * unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, leastSquares } from 'ndfuse';
 * leastSquares(array([[1], [1]]), array([1, 3])).toArray(); // => [2]
 * ```
 * @category Linear algebra
 */
export function leastSquares<
  T extends Float,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  Extra = [],
>(
  a: Expr<T, N, S>,
  b: Ok<Solution<S, R>, Expr<NoInfer<T>, M, R>>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, M, OfRank<Solution<S, R>, M>>;
export function leastSquares<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(a: RealExpr<T, N, S>, b: Ok<Solution<S, R>, RealExpr<U, M, R>>): NdArray<Common<T, U>, M, OfRank<Solution<S, R>, M>>;
export function leastSquares(a: unknown, b: unknown): NdArray {
  return solveWith(a, b, (matrix, right, columns) => {
    const [m, n] = matrix.shape;
    const x = rowsOf(newDoubles(n, columns), n);
    const wide = rowsOf(finiteEntries(m > n ? matrix.transpose() : matrix), Math.min(m, n));
    leastSquaresRows(wide, m > n, right, x, Number.EPSILON * Math.max(m, n));
    return x;
  });
}

/**
 * The inverse of a square matrix. To solve equations, `solve` is faster and more accurate.
 *
 * @signature (a: Expr<T, 2>): NdArray<FloatOf<T>, 2>
 * @throws SingularError if a pivot is zero or lost in rounding; ShapeError unless `a` is square; ArgumentError if `a`
 * is not finite; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, inverse } from 'ndfuse';
 * inverse(array([[2, 0], [2, 1]])).toArray(); // => [[0.5, 0], [-1, 1]]
 * ```
 * @category Linear algebra
 */
export function inverse<T extends Float, N extends Rank, S extends Dims<N>, Extra = []>(
  a: Ok<Side<S>, Expr<T, N, S>>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, S>;
export function inverse<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
): NdArray<FloatOf<T>, N, S>;
export function inverse(a: unknown): NdArray {
  const { rows, n, like } = square(a);
  return like(solveRows(rows, identity(n)));
}

/**
 * The determinant of a square matrix.
 *
 * @signature (a: Expr<Real, 2>): number
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite; DTypeError unless the elements are real
 * scalars.
 * @example
 * ```ts
 * import { array, determinant } from 'ndfuse';
 * determinant(array([[0, 2], [3, 1]])); // => -6
 * ```
 * @category Linear algebra
 */
export function determinant<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
): number;
export function determinant(a: unknown): number {
  const { rows } = square(a);
  let product = eliminate(rows).sign;
  // Large and small pivots take turns, so that the product leaves the range only if the result does.
  const pivots = rows.map((row, i) => row[i]).sort((p, q) => Math.abs(p) - Math.abs(q));
  for (let low = 0, high = pivots.length; low < high;) product *= pivots[Math.abs(product) < 1 ? --high : low++];
  return product + 0;
}

/** What `lu` gives. @category Linear algebra */
export interface LU<T extends Elem, N extends Rank = 2, S extends Dims<N> = Dims<N>> {
  /** Lower triangular, with ones on the diagonal. */
  readonly lower: NdArray<T, N, S>;
  /** Upper triangular. */
  readonly upper: NdArray<T, N, S>;
  /** `take(a, permutation, 0)` is `matmul(lower, upper)`. */
  readonly permutation: Line<'i32', S>;
}

/**
 * Factors a square matrix, singular or not, into two triangles, with row exchanges.
 *
 * @signature (a: Expr<T, 2>): LU<FloatOf<T>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite; DTypeError unless the elements are real
 * scalars.
 * @example
 * ```ts
 * import { array, lu } from 'ndfuse';
 * lu(array([[1, 3], [2, 4]])).upper.toArray(); // => [[2, 4], [0, 1]]
 * ```
 * @category Linear algebra
 */
export function lu<T extends Float, N extends Rank, S extends Dims<N>, Extra = []>(
  a: Ok<Side<S>, Expr<T, N, S>>,
  ...gate: IfGeneric<T, Extra>
): LU<T, N, S>;
export function lu<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
): LU<FloatOf<T>, N, S>;
export function lu(a: unknown): LU<Elem, Rank> {
  const { rows, like } = square(a);
  const { order } = eliminate(rows);
  return {
    lower: like(rows.map((row, i) => row.map((value, j) => (j < i ? value : +(j === i))))),
    upper: like(rows.map((row, i) => row.fill(0, 0, i))),
    permutation: wrap(Int32Array.from(order)),
  };
}

/**
 * The lower triangle `l` with `matmul(l, l.transpose()) = a`. Only the lower triangle of `a` is used.
 *
 * @signature (a: Expr<T, 2>): NdArray<FloatOf<T>, 2>
 * @throws SingularError unless `a` is positive definite; ShapeError unless `a` is square; ArgumentError if `a` is not
 * finite; DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, cholesky } from 'ndfuse';
 * cholesky(array([[4, 2], [2, 10]])).toArray(); // => [[2, 0], [1, 3]]
 * ```
 * @category Linear algebra
 */
export function cholesky<T extends Float, N extends Rank, S extends Dims<N>, Extra = []>(
  a: Ok<Side<S>, Expr<T, N, S>>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, S>;
export function cholesky<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
): NdArray<FloatOf<T>, N, S>;
export function cholesky(a: unknown): NdArray {
  const { entries, rows, n, like } = square(a);
  factorise(entries, n);
  if (!rows.every((row, i) => row[i] > 0)) throw new SingularError('the matrix is not positive definite');
  return like(rows.map((row, i) => row.fill(0, i + 1)));
}

/** What `symmetricEigen` gives. @category Linear algebra */
export interface Eigen<T extends Elem, N extends Rank = 2, S extends Dims<N> = Dims<N>> {
  /** In ascending order. */
  readonly values: Line<T, S>;
  /** Column `k` is a unit vector for value `k`, of either sign. */
  readonly vectors: NdArray<T, N, S>;
}

/**
 * The eigenvalues and eigenvectors of a symmetric matrix, by Jacobi's method. Only the lower triangle is used.
 *
 * @signature (a: Expr<T, 2>): Eigen<FloatOf<T>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite; DTypeError unless the elements are real
 * scalars.
 * @example
 * ```ts
 * import { array, symmetricEigen } from 'ndfuse';
 * symmetricEigen(array([[2, 1], [1, 2]])).values.toArray(); // => [1, 3]
 * ```
 * @category Linear algebra
 */
export function symmetricEigen<T extends Float, N extends Rank, S extends Dims<N>, Extra = []>(
  a: Ok<Side<S>, Expr<T, N, S>>,
  ...gate: IfGeneric<T, Extra>
): Eigen<T, N, S>;
export function symmetricEigen<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<Side<S>, RealExpr<T, N, S>>,
): Eigen<FloatOf<T>, N, S>;
export function symmetricEigen(a: unknown): { values: NdArray; vectors: NdArray } {
  const { rows, n, dtype, like } = square(a);
  const vectors = eigenRows(rows);
  const order = range(n).sort((p, q) => rows[p][p] - rows[q][q]);
  const values = order.map((k) => rows[k][k]);
  return {
    values: arrayOf([values], [n], dtype),
    vectors: like(order.map((k) => vectors[k]))
      .transpose()
      .eval(),
  };
}
