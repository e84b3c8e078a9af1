/* Norms of vectors and matrices, and the condition number. */
import type { HasMatrices, HasScalars, Measure, VectorNorm } from '../../types/linalg.js';
import type { Stranger } from '../../types/reductions.js';
import type { Dims, Elem, Expr, Ok, Rank, ReduceOptions, Reduced } from '../array/index.js';
import { where } from '../array/index.js';
import { checkChoice, checkOptions } from '../core/checks.js';
import { floatOf, isComplexType, scalarOf } from '../core/dtype.js';
import { ArgumentError, describe } from '../core/errors.js';
import { range } from '../core/view.js';
import { forEachMatrix, type Method } from './batches.js';
import { columnOf, lengthOf, type Matrix } from './dense/matrix.js';
import { eliminateIfRegular, inverseOf } from './dense/singular.js';
import { singularValuesOf } from './dense/svd.js';
import { solve } from './lanes/elimination.js';
import { normalised, squared, sum, transposed, type Grid, type Lane } from './lanes/grid.js';
import { decompose } from './lanes/orthogonal.js';
import { checkMatrices, checkScalars, checkSquares } from './operands.js';

/** The options of `vectorNorm`. @category Linear algebra */
export interface VectorNormOptions extends Pick<ReduceOptions, 'axes' | 'keepDims'> {
  /** The power, 2 by default. `Infinity` and `-Infinity` give the extreme magnitudes, and 0 counts what is not zero. */
  readonly ord?: number;
}

/** The options of `matrixNorm` and `conditionNumber`. @category Linear algebra */
export interface MatrixNormOptions {
  /**
   * `'fro'` is the root of the sum of squares, and `'nuc'` the sum of the singular values. 2 is the greatest singular
   * value, 1 the greatest sum of a column's magnitudes, and `Infinity` that of a row's. Their negatives give the least.
   */
  readonly ord?: 'fro' | 'nuc' | number;
}

function powerNorm(sizes: Lane, ord: number, options: ReduceOptions): Lane {
  const isEmpty = sizes.size === 0;
  if (ord === 0) return sizes.ne(0).cast('f64').sum(options);
  if (ord === 1 || (isEmpty && ord > 0)) return sizes.sum(options);
  if (isEmpty) return sizes.sum(options).add(Infinity);
  const extreme = (along: ReduceOptions): Lane => (ord > 0 ? sizes.max(along) : sizes.min(along));
  if (!Number.isFinite(ord)) return extreme(options);
  // Dividing by the term that counts most keeps the powers in range. For squares a power of two does, and is exact.
  const unit = (along: ReduceOptions): Lane => {
    const size = extreme(along).clip(1e-300, 1e300);
    return ord === 2 ? size.logb().exp2() : size;
  };
  const scaled = sizes.div(unit({ ...options, keepDims: true }));
  const norm =
    ord === 2
      ? scaled.square().sum(options).sqrt()
      : scaled
          .pow(ord)
          .sum(options)
          .pow(1 / ord);
  return norm.mul(unit(options));
}

/**
 * The norm of all elements as one vector, which is in range whenever the result is. It is a number, or with `axes` or
 * `keepDims` a lazy reduction. NaN goes through it, as through a sum.
 *
 * @signature (x: Expr<T>, options?: { ord?: number }): number
 * @signature (x: Expr<T, N>, options: VectorNormOptions): Expr<RealOf<FloatOf<T>>>
 * @throws AxisError for an axis out of range; DTypeError unless the elements are scalars; ArgumentError unless `ord` is
 * a number.
 * @example
 * ```ts
 * import { array, vectorNorm } from 'ndfuse';
 * vectorNorm(array([3, -4])); // => 5
 * vectorNorm(array([[3, -4], [1, 0]]), { ord: 1, axes: 1 }).toArray(); // => [7, 1]
 * ```
 * @category Linear algebra
 */
export function vectorNorm<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const O extends VectorNormOptions = { ord: 2 },
>(
  x: Ok<HasScalars<T, S>, Expr<T, N, S>>,
  options?: Ok<Reduced<S, O>, Ok<Stranger<O, VectorNormOptions>, O>>,
): VectorNorm<T, S, O>;
export function vectorNorm(given: unknown, options?: unknown): unknown {
  const { ord = 2, ...along } = checkOptions(options, ['ord', 'axes', 'keepDims']);
  if (typeof ord !== 'number' || Number.isNaN(ord))
    throw new ArgumentError(`ord must be a number, not ${describe(ord)}`);
  const x = checkScalars(given);
  const sizes = isComplexType(x.dtype) ? x.cast('c128').abs() : x.cast('f64').abs();
  if (Object.keys(along).length > 0) return powerNorm(sizes, ord, along).cast(scalarOf(floatOf(x.dtype)));
  // One pass is enough unless the squares leave the range.
  const squares = ord === 2 ? sizes.square().sum() : NaN;
  return squares > 1e-250 && squares < Infinity ? Math.sqrt(squares) : powerNorm(sizes, ord, {}).get();
}

type Order = NonNullable<MatrixNormOptions['ord']>;

const checkOrder = (options: unknown, usual: Order): Order =>
  checkChoice<Order>(
    checkOptions(options, ['ord']).ord ?? usual,
    ['fro', 'nuc', 1, -1, 2, -2, Infinity, -Infinity],
    'ord',
  );

const isSpectral = (ord: Order): boolean => ord === 2 || ord === -2;

const valuesOf = (column: Matrix): number[] => range(column.rows).map((i) => column.re(i));

function denseNorm(a: Matrix, ord: Order): number {
  if (a.rows === 0 || a.columns === 0) return 0;
  if (ord === 'fro') return lengthOf(a);
  if (ord === 'nuc') return valuesOf(singularValuesOf(a)).reduce((p, q) => p + q);
  const lines = Number.isFinite(ord) ? a : a.transposed();
  const sumOfLine = (j: number): number => {
    let total = 0;
    for (let i = 0; i < lines.rows; i++) total += lines.abs(i, j);
    return total;
  };
  const values = isSpectral(ord) ? valuesOf(singularValuesOf(a)) : range(lines.columns).map(sumOfLine);
  return values.reduce((p, q) => (ord > 0 ? Math.max(p, q) : Math.min(p, q)));
}

function normInLanes(a: Grid, ord: Order): Lane {
  if (ord === 'nuc') return sum(decompose(a).s);
  if (ord === 'fro') {
    const { scaled, unit } = normalised(a);
    return sum(scaled.flat().map(squared)).sqrt().mul(unit);
  }
  const lines = Number.isFinite(ord) ? transposed(a) : a;
  const values = isSpectral(ord) ? decompose(a).s : lines.map((line) => sum(line.map((x) => x.abs())));
  return values.reduce((p, q) => (ord > 0 ? p.maximum(q) : p.minimum(q)));
}

const measuring = (dense: (a: Matrix) => number, lanes: (a: Grid) => Lane): Method => ({
  results: [{ shape: [], kind: 'real' }],
  dense: (a) => [columnOf([dense(a)])],
  lanes: (a) => [[[lanes(a)]]],
});

/**
 * A norm of a matrix, by default Frobenius's, as a number. Of a batch or field it is an array.
 *
 * @signature (a: Expr<T, 2>, options?: MatrixNormOptions): number
 * @signature (a: Expr<T, N>, options?: MatrixNormOptions): NdArray<RealOf<FloatOf<T>>, Dec<Dec<N>>>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError for an unknown `ord`, or if `a` is not finite.
 * @example
 * ```ts
 * import { array, matrixNorm } from 'ndfuse';
 * matrixNorm(array([[1, -2], [3, 4]]), { ord: 1 }); // => 6
 * ```
 * @category Linear algebra
 */
export function matrixNorm<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: MatrixNormOptions,
): Measure<T, N, S>;
export function matrixNorm(a: unknown, options?: unknown): unknown {
  const ord = checkOrder(options, 'fro');
  return forEachMatrix(
    measuring(
      (m) => denseNorm(m, ord),
      (m) => normInLanes(m, ord),
    ),
    checkMatrices(a),
  )[0];
}

function denseCondition(a: Matrix, ord: Order): number {
  if (a.rows === 0 || a.columns === 0) return 1;
  if (isSpectral(ord)) {
    const s = singularValuesOf(a);
    const [most, least] = [s.re(0), s.re(s.rows - 1)];
    return most === 0 ? Infinity : ord === 2 ? most / least : least / most;
  }
  const eliminated = eliminateIfRegular(a);
  return eliminated ? denseNorm(a, ord) * denseNorm(inverseOf(a, eliminated), ord) : Infinity;
}

function conditionInLanes(a: Grid, ord: Order): Lane {
  const { s } = decompose(a);
  const [most, least] = [s[0], s[s.length - 1]];
  const ratio =
    ord === 2 ? most.div(least) : ord === -2 ? least.div(most) : normInLanes(a, ord).mul(normInLanes(solve(a), ord));
  return where(ratio.isNaN(), Infinity, ratio);
}

/**
 * The norm of a matrix times that of its inverse, or `Infinity` without one. By default that is the greatest singular
 * value over the least, which a matrix of any shape has. Of a batch or field it is an array.
 *
 * @signature (a: Expr<T, 2>, options?: MatrixNormOptions): number
 * @signature (a: Expr<T, N>, options?: MatrixNormOptions): NdArray<RealOf<FloatOf<T>>, Dec<Dec<N>>>
 * @throws ShapeError unless `a` is a matrix, and a square one for an `ord` other than 2 and -2; ArgumentError for an
 * unknown `ord`, or if `a` is not finite.
 * @example
 * ```ts
 * import { array, conditionNumber } from 'ndfuse';
 * conditionNumber(array([[8, 0], [0, 2]])); // => 4.0
 * ```
 * @category Linear algebra
 */
export function conditionNumber<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: MatrixNormOptions,
): Measure<T, N, S>;
export function conditionNumber(given: unknown, options?: unknown): unknown {
  const ord = checkOrder(options, 2);
  const a = isSpectral(ord) ? checkMatrices(given) : checkSquares(given);
  return forEachMatrix(
    measuring(
      (m) => denseCondition(m, ord),
      (m) => conditionInLanes(m, ord),
    ),
    a,
  )[0];
}
