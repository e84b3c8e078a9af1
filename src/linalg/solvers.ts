/* Systems of equations, and inverses. */
import type {
  Alike,
  Columns,
  Each,
  Fit,
  HasMatrices,
  HasSquares,
  Inexactly,
  Rows,
  Solution,
  System,
} from '../../types/linalg.js';
import type { Dims, Elem, Expr, Ok, Rank } from '../array/index.js';
import { checkFlag, checkInteger, checkOptions } from '../core/checks.js';
import { range } from '../core/view.js';
import { forEachMatrix } from './batches.js';
import { leastSquaresOf } from './dense/least-squares.js';
import { solveEliminated } from './dense/lu.js';
import { copyByRows, identity, type Matrix } from './dense/matrix.js';
import { product } from './dense/multiply.js';
import { eliminateRegular, inverseOf, singularError } from './dense/singular.js';
import { pseudoSolve } from './dense/svd.js';
import { substitute } from './dense/triangular.js';
import * as elimination from './lanes/elimination.js';
import * as grids from './lanes/grid.js';
import * as orthogonal from './lanes/orthogonal.js';
import { checkCutoff, checkMatrices, checkSquares, checkSystem, type Matrices } from './operands.js';

/** Which singular values count as zero. @category Linear algebra */
export interface RankOptions {
  /** Those up to this share of the greatest. */
  readonly rtol?: number;
}

/** The options of `solveTriangular`. @category Linear algebra */
export interface TriangleOptions {
  /** Reads the lower triangle in place of the upper one. */
  readonly lower?: boolean;
  /** Takes the diagonal to be ones, whatever it holds. */
  readonly unitDiagonal?: boolean;
}

const solutionOf = (a: Matrices, b: Matrices): { shape: number[] }[] => [
  { shape: b.isVector ? [a.columns] : [a.columns, b.columns] },
];

/**
 * The `x` with `matmul(a, x) = b`, for a square `a`, by elimination with row exchanges. `b` is a vector if its rank is
 * 1, and else a matrix or a batch of them. Batches are broadcast. A field of matrices takes a field of vectors or
 * matrices.
 *
 * @signature (a: Expr<T>, b: Expr<U, N>): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws SingularError if `a` is singular or a pivot is lost in rounding; ShapeError unless `a` is square and has as
 * many rows as `b`; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, solve } from 'ndfuse';
 * solve(array([[2, 0], [1, 1]]), array([2, 3])).toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export function solve<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(a: Ok<HasSquares<T, S>, Expr<T, N, S>>, b: Ok<System<T, S, U, R>, Expr<U, M, R>>): Solution<T, N, S, U, R>;
export function solve(matrix: unknown, right: unknown): unknown {
  const [a, b] = checkSystem(matrix, right, 'square matrix');
  const dense = (m: Matrix): ((side: Matrix) => Matrix[]) => {
    const eliminated = eliminateRegular(m);
    return (side) => [solveEliminated(eliminated, copyByRows(side))];
  };
  return forEachMatrix({ results: solutionOf(a, b), dense, lanes: (m, side) => [elimination.solve(m, side)] }, a, b)[0];
}

/**
 * As `solve`, for a triangular `a`: the upper triangle, or with `{ lower: true }` the lower one. The other is not used.
 *
 * @signature (a: Expr<T>, b: Expr<U, N>, options?: TriangleOptions): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws SingularError for a zero on the diagonal; ShapeError unless `a` is square and has as many rows as `b`;
 * ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, solveTriangular } from 'ndfuse';
 * solveTriangular(array([[2, 0], [1, 1]]), array([2, 3]), { lower: true }).toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export function solveTriangular<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
  b: Ok<System<T, S, U, R>, Expr<U, M, R>>,
  options?: TriangleOptions,
): Solution<T, N, S, U, R>;
export function solveTriangular(matrix: unknown, right: unknown, options?: unknown): unknown {
  const { lower, unitDiagonal } = checkOptions(options, ['lower', 'unitDiagonal']);
  const triangle = { isLower: checkFlag(lower, 'lower'), isUnit: checkFlag(unitDiagonal, 'unitDiagonal') };
  const [a, b] = checkSystem(matrix, right, 'square matrix');
  const dense = (m: Matrix): ((side: Matrix) => Matrix[]) => {
    if (!triangle.isUnit && range(m.rows).some((i) => m.abs(i, i) === 0)) throw singularError();
    return (side) => [substitute(m, triangle, copyByRows(side))];
  };
  const lanes = (m: grids.Grid, side: grids.Grid): grids.Grid[] => {
    const x = elimination.substitute(m, triangle, side);
    return [triangle.isUnit ? x : grids.onlyIf(grids.all(m.map((row, i) => row[i].ne(0))), x)];
  };
  return forEachMatrix({ results: solutionOf(a, b), dense, lanes }, a, b)[0];
}

/**
 * The `x` that brings `matmul(a, x)` nearest to `b`, and of several the shortest. `a` may have any shape and rank: as
 * in NumPy, singular values up to `rtol` times the greatest count as zero, by default `2^-52 · max(rows, columns)`.
 *
 * @signature (a: Expr<T>, b: Expr<U, N>, options?: RankOptions): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws ShapeError unless `a` is a matrix with as many rows as `b`; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, leastSquares } from 'ndfuse';
 * leastSquares(array([[1], [1]]), array([1, 3])).toArray(); // => [2]
 * ```
 * @category Linear algebra
 */
export function leastSquares<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  M extends Rank,
  R extends Dims<M>,
>(a: Expr<T, N, S>, b: Ok<System<T, S, U, R>, Expr<U, M, R>>, options?: RankOptions): Fit<T, N, S, U, R>;
export function leastSquares(matrix: unknown, right: unknown, options?: unknown): unknown {
  const { rtol } = checkOptions(options, ['rtol']);
  const [a, b] = checkSystem(matrix, right);
  const cutoff = checkCutoff(rtol, a, 'f64');
  return forEachMatrix(
    {
      results: solutionOf(a, b),
      dense: (m) => (side) => [leastSquaresOf(m, side, cutoff)],
      lanes: (m, side) => [grids.product(orthogonal.pseudoInverse(m, cutoff), side)],
    },
    a,
    b,
  )[0];
}

/**
 * The inverse of a square matrix. To solve equations, `solve` is faster and more accurate.
 *
 * @signature (a: Expr<T, N>): NdArray<FloatOf<T>, N>
 * @throws SingularError if `a` is singular or a pivot is lost in rounding; ShapeError unless `a` is square;
 * ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, inverse } from 'ndfuse';
 * inverse(array([[2, 0], [2, 1]])).toArray(); // => [[0.5, 0], [-1, 1]]
 * ```
 * @category Linear algebra
 */
export function inverse<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Alike<T, N, S>;
export function inverse(given: unknown): unknown {
  const a = checkSquares(given);
  const results = [{ shape: [a.rows, a.rows] }];
  return forEachMatrix({ results, dense: (m) => [inverseOf(m)], lanes: (m) => [elimination.solve(m)] }, a)[0];
}

/**
 * The Moore-Penrose inverse of a matrix of any shape and rank. Singular values up to `rtol` times the greatest count as
 * zero, by default `max(rows, columns)` times the epsilon of the result's dtype.
 *
 * @signature (a: Expr<T, N>, options?: RankOptions): NdArray<FloatOf<T>, N>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, pseudoInverse } from 'ndfuse';
 * pseudoInverse(array([[3, 4]])).toArray(); // => [[0.12], [0.16]]
 * ```
 * @category Linear algebra
 */
export function pseudoInverse<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: RankOptions,
): Each<T, N, S, Inexactly<T, S>, [Columns<T, S>, Rows<T, S>]>;
export function pseudoInverse(given: unknown, options?: unknown): unknown {
  const { rtol } = checkOptions(options, ['rtol']);
  const a = checkMatrices(given);
  const cutoff = checkCutoff(rtol, a);
  return forEachMatrix(
    {
      results: [{ shape: [a.columns, a.rows] }],
      dense: (m) => [pseudoSolve(m, cutoff)],
      lanes: (m) => [orthogonal.pseudoInverse(m, cutoff)],
    },
    a,
  )[0];
}

/** For an exponent from 1 up, by squaring. */
function powerOf<M>(base: M, exponent: number, times: (a: M, b: M) => M): M {
  if (exponent === 1) return base;
  const even = powerOf(times(base, base), Math.floor(exponent / 2), times);
  return exponent % 2 === 1 ? times(even, base) : even;
}

/**
 * A square matrix multiplied by itself. A negative exponent takes the inverse, so the result is always of floats.
 *
 * @signature (a: Expr<T, N>, exponent: number): NdArray<FloatOf<T>, N>
 * @throws SingularError for a negative power of a singular matrix; ShapeError unless `a` is square; ArgumentError if
 * `a` is not finite or the exponent is not whole.
 * @example
 * ```ts
 * import { array, matrixPower } from 'ndfuse';
 * matrixPower(array([[1, 1], [1, 0]]), 10).toArray(); // => [[89, 55], [55, 34]]
 * ```
 * @category Linear algebra
 */
export function matrixPower<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
  exponent: number,
): Alike<T, N, S>;
export function matrixPower(given: unknown, power: unknown): unknown {
  const [a, exponent] = [checkSquares(given), checkInteger(power, 'the exponent')];
  const [n, count] = [a.rows, Math.abs(exponent)];
  return forEachMatrix(
    {
      results: [{ shape: [n, n] }],
      dense: (m) => [count === 0 ? identity(n, n) : powerOf(exponent < 0 ? inverseOf(m) : m, count, product)],
      lanes: (m) => [
        count === 0
          ? grids.identity(m[0][0], n)
          : powerOf(exponent < 0 ? elimination.solve(m) : m, count, grids.product),
      ],
    },
    a,
  )[0];
}
