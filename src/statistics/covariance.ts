import type { Allowed } from '../../types/gates.js';
import {
  complex,
  concat,
  einsum,
  isExpr,
  matmul,
  type Add,
  type Complex,
  type DType,
  type Expr,
  type NdArray,
  type ShapedArray,
  type ShapeOfOperand,
} from '../array/index.js';
import type { EqualLengths } from '../../types/shapes.js';
import { checkFlag, checkOptions, type Fields } from '../core/checks.js';
import { isComplexType, showElement } from '../core/dtype.js';
import { ArgumentError, describe, DTypeError, ShapeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { showShape } from '../core/view.js';

/** The options of `corrcoef`. @category Reductions */
export interface CorrelationOptions<RowVar extends boolean = boolean> {
  /** As in NumPy, each row is a variable by default. Give `false` for a table with one observation in each row. */
  readonly rowVar?: RowVar;
}

/** The options of `cov`. @category Reductions */
export interface CovarianceOptions<RowVar extends boolean = boolean> extends CorrelationOptions<RowVar> {
  /** The divisor is the number of observations less this: 1 by default, and 0 for NumPy's `bias=True`. */
  readonly ddof?: number;
}

/** One variable, or several. */
export type Observed = Expr<DType, 1> | Expr<DType, 2>;

/** `[variables, observations]` */
type Layout<X, RowVar> =
  ShapeOfOperand<X> extends [infer Rows extends number, infer Columns extends number]
    ? boolean extends RowVar
      ? [number, number]
      : RowVar extends true
        ? [Rows, Columns]
        : [Columns, Rows]
    : ShapeOfOperand<X> extends [infer Length extends number]
      ? [1, Length]
      : [number, number];

type Widened<X> = X extends Expr<infer D> ? (D extends Complex ? 'c128' : 'f64') : never;

/** What `cov` and `corrcoef` give for one array. */
export type Covariance<X, RowVar> =
  ShapeOfOperand<X> extends [unknown]
    ? NdArray<Widened<X>, 0, []>
    : NdArray<Widened<X>, 2, [Layout<X, RowVar>[0], Layout<X, RowVar>[0]]>;

/** What they give for two. */
export type JointCovariance<X, Y, RowVar> =
  Add<Layout<X, RowVar>[0], Layout<Y, RowVar>[0]> extends infer Side
    ? ShapedArray<
        [Widened<X>] extends ['c128'] ? 'c128' : [Widened<Y>] extends ['c128'] ? 'c128' : Widened<X | Y>,
        [Side, Side]
      >
    : never;

/** The message if two arrays have different numbers of observations. */
export type Paired<X, Y, RowVar, Now> = EqualLengths<Layout<X, RowVar>[1], Layout<Y, RowVar>[1], Now>;

type Wide = 'f64' | 'c128';

/** A matrix with a row for each variable. */
function variablesIn(given: unknown, rowVar: boolean): Expr<Wide> {
  const x = checkOperand(given);
  if (typeof x.dtype !== 'string')
    throw new DTypeError(`this operation needs scalar elements, not ${showElement(x.dtype)}`);
  if (x.rank !== 1 && x.rank !== 2)
    throw new ShapeError(`this operation needs rank 1 or 2, not shape ${showShape(x.shape)}`);
  const wide = (x as Expr<DType>).cast(isComplexType(x.dtype) ? 'c128' : 'f64');
  return x.rank === 1 ? wide.expandDims(0) : rowVar ? wide : wide.transpose();
}

function covarianceOf(arrays: readonly unknown[], { rowVar = true, ddof = 1 }: Fields): Expr<Wide> {
  if (typeof ddof !== 'number' || !(ddof >= 0))
    throw new ArgumentError(`ddof must be a number from 0 up, not ${describe(ddof)}`);
  const parts = arrays.map((x) => variablesIn(x, checkFlag(rowVar, 'rowVar')));
  const [count, other = count] = parts.map(({ shape }) => shape[1]);
  if (count !== other) throw new ShapeError(`lengths ${count} and ${other} must be equal`);
  const x: Expr<Wide> = parts.length > 1 ? concat(parts).eval() : parts[0];
  const centred = x.sub(x.mean({ axes: 1, keepDims: true })).eval();
  const adjoint = centred.dtype === 'c128' ? centred.transpose().conj() : centred.transpose();
  return matmul(centred, adjoint).div(Math.max(count - ddof, 0));
}

function correlationOf(arrays: readonly unknown[], options: Fields): Expr<Wide> {
  const covariance = covarianceOf(arrays, options).eval();
  const spread = (einsum('ii->i', covariance) as Expr<Wide>).real().sqrt();
  const ratio = covariance.div(spread.expandDims(1)).div(spread);
  // Rounding can take a coefficient just past 1.
  const real = ratio.real().clip(-1, 1);
  return ratio.dtype === 'c128' ? complex(real, (ratio as Expr<'c128'>).imag().clip(-1, 1)) : real;
}

/** Takes `(x, options)` or `(x, y, options)`. One variable alone gives rank 0, as in NumPy. */
function statistic(compute: typeof covarianceOf, names: readonly string[], [x, ...rest]: unknown[]): NdArray<Wide> {
  const arrays = isExpr(rest[0]) ? [x, rest.shift()] : [x];
  const matrix = compute(arrays, checkOptions(rest[0], names)).eval();
  return arrays.length === 1 && checkOperand(x).rank === 1 ? matrix.reshape([]) : matrix;
}

/**
 * The covariance of each pair of variables, as a new matrix in float64. The variables of `y` follow those of `x`. The
 * means are taken out first, so a large offset costs no accuracy.
 *
 * @signature (x: Expr<DType, 1 | 2>, options?: CovarianceOptions): NdArray<'f64' | 'c128'>
 * @signature (x: Expr<DType, 1 | 2>, y: Expr<DType, 1 | 2>, options?: CovarianceOptions): NdArray<'f64' | 'c128', 2>
 * @throws ShapeError unless the rank is 1 or 2, or if the numbers of observations differ; DTypeError unless the elements
 * are scalars; ArgumentError for a negative `ddof`.
 * @example
 * ```ts
 * import { array, cov } from 'ndfuse';
 * cov(array([[0, 4], [1, 2], [2, 0]]), { rowVar: false }).toArray(); // => [[1, -2], [-2, 4]]
 * ```
 * @category Reductions
 */
export function cov<X extends Observed, RowVar extends boolean = true>(
  x: X,
  options?: CovarianceOptions<RowVar>,
): Covariance<X, RowVar>;
export function cov<X extends Observed, Y extends Observed, RowVar extends boolean = true, Now = unknown>(
  x: X,
  y: Allowed<Paired<X, Y, RowVar, Now>, Y, Now>,
  options?: CovarianceOptions<RowVar>,
): JointCovariance<X, Y, RowVar>;
export function cov(...args: unknown[]): unknown {
  return statistic(covarianceOf, ['rowVar', 'ddof'], args);
}

/**
 * Pearson's correlation of each pair of variables, as a new matrix in float64. It is NaN for a constant variable.
 *
 * @signature (x: Expr<DType, 1 | 2>, options?: CorrelationOptions): NdArray<'f64' | 'c128'>
 * @signature (x: Expr<DType, 1 | 2>, y: Expr<DType, 1 | 2>, options?: CorrelationOptions): NdArray<'f64' | 'c128', 2>
 * @throws ShapeError unless the rank is 1 or 2, or if the numbers of observations differ; DTypeError unless the elements
 * are scalars.
 * @example
 * ```ts
 * import { array, corrcoef } from 'ndfuse';
 * corrcoef(array([1, 2, 3]), array([2, 1, 3])).get(0, 1); // => 0.5
 * ```
 * @category Reductions
 */
export function corrcoef<X extends Observed, RowVar extends boolean = true>(
  x: X,
  options?: CorrelationOptions<RowVar>,
): Covariance<X, RowVar>;
export function corrcoef<X extends Observed, Y extends Observed, RowVar extends boolean = true, Now = unknown>(
  x: X,
  y: Allowed<Paired<X, Y, RowVar, Now>, Y, Now>,
  options?: CorrelationOptions<RowVar>,
): JointCovariance<X, Y, RowVar>;
export function corrcoef(...args: unknown[]): unknown {
  return statistic(correlationOf, ['rowVar'], args);
}
