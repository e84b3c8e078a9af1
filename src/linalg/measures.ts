/* One number for each matrix: of a single matrix a JavaScript value, and of a batch or field an array. */
import type { Determinant, HasMatrices, HasSquares, Measure, SignedMeasure } from '../../types/linalg.js';
import type { Dims, Elem, Expr, Ok, Rank } from '../array/index.js';
import { where } from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { forEachMatrix } from './batches.js';
import { determinantParts, eliminate } from './dense/lu.js';
import { columnOf, newMatrix, type Matrix } from './dense/matrix.js';
import { rankOf, singularValuesOf } from './dense/svd.js';
import * as elimination from './lanes/elimination.js';
import { sortedRows, sum, type Grid, type Lane } from './lanes/grid.js';
import { decompose } from './lanes/orthogonal.js';
import { checkCutoff, checkMatrices, checkSquares } from './operands.js';
import type { RankOptions } from './solvers.js';

function scalar(re: number, im: number): Matrix {
  const result = newMatrix(1, 1, true);
  result.set(0, 0, re + 0, im + 0);
  return result;
}

function denseDeterminant(a: Matrix): Matrix[] {
  const { re, im, sizes } = determinantParts(eliminate(a));
  // Large and small pivots take turns, so that the product leaves the range only if the result does.
  sizes.sort((p, q) => p - q);
  let size = 1;
  for (let low = 0, high = sizes.length; low < high;) size *= sizes[size < 1 ? --high : low++];
  return [scalar(re && re * size, im && im * size)];
}

function pivotsInLanes(a: Grid): { sign: Lane; sizes: Lane[] } {
  const { factors, sign } = elimination.eliminate(a);
  const sizes = factors.map((row, k) => row[k].abs());
  const signs = sizes.map((size, k) => factors[k][k].div(where(size.eq(0), 1, size)));
  return { sign: signs.reduce((p, q) => p.mul(q), sign), sizes };
}

function determinantInLanes(a: Grid): Grid[] {
  const { sign, sizes } = pivotsInLanes(a);
  // From both ends of their order, for the same reason.
  const rest = sortedRows(sizes.map((size) => [size])).flat();
  const pairs = rest
    .slice(0, (rest.length + 1) >> 1)
    .map((size, k) => (2 * k + 1 < rest.length ? size.mul(rest[rest.length - 1 - k]) : size));
  return [[[pairs.reduce((soFar, size) => soFar.mul(size), sign)]]];
}

/**
 * The determinant of a square matrix, as a JavaScript value. Of a batch or field it is an array. To the compiler, an
 * array of unknown rank is one matrix.
 *
 * @signature (a: Expr<Real, 2>): number
 * @signature (a: Expr<T, N>): NdArray<FloatOf<T>, Dec<Dec<N>>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, determinant } from 'ndfuse';
 * determinant(array([[0, 2], [3, 1]])); // => -6
 * ```
 * @category Linear algebra
 */
export function determinant<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Determinant<T, N, S>;
export function determinant(a: unknown): unknown {
  return forEachMatrix(
    { results: [{ shape: [] }], dense: denseDeterminant, lanes: determinantInLanes },
    checkSquares(a),
  )[0];
}

/** What `logDeterminant` gives. @category Linear algebra */
export interface LogDeterminant<Sign, Logarithm> {
  /** The determinant over its magnitude, or 0. */
  readonly sign: Sign;
  /** The natural logarithm of its magnitude. */
  readonly logAbs: Logarithm;
}

/**
 * The determinant as `sign · exp(logAbs)`, which stays in range where the determinant does not.
 *
 * @signature (a: Expr<Real, 2>): LogDeterminant<number, number>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, logDeterminant } from 'ndfuse';
 * const { sign, logAbs } = logDeterminant(array([[0, 1e300], [1e300, 0]]));
 * [sign, logAbs]; // => [-1, 1381.55]
 * ```
 * @category Linear algebra
 */
export function logDeterminant<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): LogDeterminant<SignedMeasure<T, N, S>, Measure<T, N, S>>;
export function logDeterminant(a: unknown): unknown {
  const [sign, logAbs] = forEachMatrix(
    {
      results: [{ shape: [] }, { shape: [], kind: 'real' }],
      dense(m) {
        const { re, im, sizes } = determinantParts(eliminate(m));
        return [scalar(re, im), columnOf([sizes.reduce((total, size) => total + Math.log(size), 0)])];
      },
      lanes(m) {
        const pivots = pivotsInLanes(m);
        return [[[pivots.sign]], [[sum(pivots.sizes.map((size) => size.log()))]]];
      },
    },
    checkSquares(a),
  );
  return { sign, logAbs };
}

/**
 * How many singular values are above `rtol` times the greatest, by default `max(rows, columns)` times the epsilon of
 * the dtype. Of a batch or field it is an array of `i32`.
 *
 * @signature (a: Expr<T, 2>, options?: RankOptions): number
 * @signature (a: Expr<T, N>, options?: RankOptions): NdArray<'i32', Dec<Dec<N>>>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, matrixRank } from 'ndfuse';
 * matrixRank(array([[1, 2], [2, 4]])); // => 1
 * ```
 * @category Linear algebra
 */
export function matrixRank<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: RankOptions,
): Measure<T, N, S, 'i32'>;
export function matrixRank(given: unknown, options?: unknown): unknown {
  const { rtol } = checkOptions(options, ['rtol']);
  const a = checkMatrices(given);
  const cutoff = checkCutoff(rtol, a);
  return forEachMatrix(
    {
      results: [{ shape: [], kind: 'index' }],
      dense: (m) => [columnOf([rankOf(singularValuesOf(m), cutoff)])],
      lanes(m) {
        const { s } = decompose(m);
        return [[[sum(s.map((value) => where(value.gt(s[0].mul(cutoff)), 1, 0)))]]];
      },
    },
    a,
  )[0];
}
