/* Factorisations that take a fixed number of steps. */
import type { Alike, HasMatrices, HasSquares, LeftFactor, Line, PerRow, UpperFactor } from '../../types/linalg.js';
import type { Dims, Elem, Expr, NdArray, Ok, Rank } from '../array/index.js';
import { checkChoice, checkOptions } from '../core/checks.js';
import { range } from '../core/view.js';
import { forEachMatrix } from './batches.js';
import { choleskyFactor } from './dense/cholesky.js';
import { reflect, triangulate } from './dense/householder.js';
import { eliminate, exchanged } from './dense/lu.js';
import { clear, columnOf, copy, copyByRows, copyOf, identity, newMatrix, type Matrix } from './dense/matrix.js';
import * as elimination from './lanes/elimination.js';
import { constant, mapGrid, type Grid } from './lanes/grid.js';
import * as orthogonal from './lanes/orthogonal.js';
import { checkMatrices, checkSquares } from './operands.js';

/** What `lu` gives. @category Linear algebra */
export interface Triangles<Triangle, Order> {
  /** Lower triangular, with ones on the diagonal. */
  readonly lower: Triangle;
  /** Upper triangular. */
  readonly upper: Triangle;
  /** `take(a, permutation, 0)` is `matmul(lower, upper)`. */
  readonly permutation: Order;
}

/** What `lu` gives for one matrix. @category Linear algebra */
export type LU<T extends Elem, N extends Rank = 2, S extends Dims<N> = Dims<N>> = Triangles<
  NdArray<T, N, S>,
  Line<'i32', S>
>;

function denseLU(a: Matrix): Matrix[] {
  const eliminated = eliminate(a);
  const [lower, upper] = [copyByRows(eliminated.factors), eliminated.factors];
  for (let i = 0; i < a.rows; i++) {
    clear(lower.transposed(), i, i + 1, a.rows);
    lower.set(i, i, 1);
    clear(upper.transposed(), i, 0, i);
  }
  return [lower, upper, exchanged(eliminated, columnOf(range(a.rows)))];
}

function luInLanes(a: Grid): Grid[] {
  const number = (value: number): Grid[0][0] => constant(a[0][0], value);
  const { factors, exchanged } = elimination.eliminate(
    a,
    a.map((_, i) => [number(i)]),
  );
  return [
    mapGrid(factors, (x, i, j) => (j < i ? x : number(+(i === j)))),
    mapGrid(factors, (x, i, j) => (j < i ? number(0) : x)),
    exchanged,
  ];
}

/**
 * Factors a square matrix, singular or not, into two triangles, with row exchanges.
 *
 * @signature (a: Expr<T, N>): Triangles<NdArray<FloatOf<T>, N>, NdArray<'i32', Dec<N>>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, lu } from 'ndfuse';
 * lu(array([[1, 3], [2, 4]])).upper.toArray(); // => [[2, 4], [0, 1]]
 * ```
 * @category Linear algebra
 */
export function lu<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Triangles<Alike<T, N, S>, PerRow<T, N, S, 'i32'>>;
export function lu(given: unknown): unknown {
  const a = checkSquares(given);
  const square = { shape: [a.rows, a.rows] };
  const [lower, upper, permutation] = forEachMatrix(
    { results: [square, square, { shape: [a.rows], kind: 'index' }], dense: denseLU, lanes: luInLanes },
    a,
  );
  return { lower, upper, permutation };
}

/**
 * The lower triangle `l` whose product with its conjugate transpose is `a`. Only the lower triangle of `a` is used.
 *
 * @signature (a: Expr<T, N>): NdArray<FloatOf<T>, N>
 * @throws SingularError unless `a` is positive definite; ShapeError unless `a` is square; ArgumentError if `a` is not
 * finite.
 * @example
 * ```ts
 * import { array, cholesky } from 'ndfuse';
 * cholesky(array([[4, 2], [2, 10]])).toArray(); // => [[2, 0], [1, 3]]
 * ```
 * @category Linear algebra
 */
export function cholesky<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Alike<T, N, S>;
export function cholesky(given: unknown): unknown {
  const a = checkSquares(given);
  const results = [{ shape: [a.rows, a.rows] }];
  return forEachMatrix(
    { results, dense: (m) => [choleskyFactor(m)], lanes: (m) => [elimination.choleskyFactor(m)] },
    a,
  )[0];
}

/** What `qr` gives. @category Linear algebra */
export interface QR<Q, R> {
  /** Its columns are orthonormal. */
  readonly q: Q;
  /** Upper triangular, with a real diagonal. */
  readonly r: R;
}

function denseQR(a: Matrix, count: number): Matrix[] {
  const { q, r } = triangulate(copyOf(a));
  const padded = count === r.rows ? r : newMatrix(count, a.columns, a.isComplex);
  if (padded !== r) copy(padded.block(0, 0, r.rows), r);
  return [reflect(q, identity(a.rows, count, a.isComplex), true), padded];
}

/**
 * Factors a matrix as `matmul(q, r)`, by Householder reflections and with NumPy's signs. `q` has `min(rows, columns)`
 * columns, or is square with `{ mode: 'complete' }`.
 *
 * @signature (a: Expr<T, N>, options?: { mode?: 'reduced' | 'complete' }): QR<NdArray<FloatOf<T>, N>, NdArray<FloatOf<T>, N>>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, qr } from 'ndfuse';
 * const { q, r } = qr(array([[3], [4]]));
 * q.toArray(); // => [[-0.6], [-0.8]]
 * r.toArray(); // => [[-5]]
 * ```
 * @category Linear algebra
 */
export function qr<T extends Elem, N extends Rank, S extends Dims<N>, Mode extends 'reduced' | 'complete' = 'reduced'>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: { readonly mode?: Mode },
): QR<LeftFactor<T, N, S, Mode>, UpperFactor<T, N, S, Mode>>;
export function qr(given: unknown, options?: unknown): unknown {
  const { mode = 'reduced' } = checkOptions(options, ['mode']);
  const a = checkMatrices(given);
  const count =
    checkChoice(mode, ['reduced', 'complete'], 'mode') === 'complete' ? a.rows : Math.min(a.rows, a.columns);
  const lanes = (m: Grid): Grid[] => {
    const factors = orthogonal.triangulate(m, count);
    return [factors.q, factors.r];
  };
  const results = [{ shape: [a.rows, count] }, { shape: [count, a.columns] }];
  const [q, r] = forEachMatrix({ results, dense: (m) => denseQR(m, count), lanes }, a);
  return { q, r };
}
