import {
  ArgumentError,
  hasRank,
  LimitError,
  matmul,
  ShapeError,
  SingularError,
  wrap,
  type Expr,
  type NdArray,
  type Real,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { showShape } from '../../core/view.js';
import { factorise, solveFactored } from '../../linalg/cholesky.js';
import { checkRank, nonNegative } from '../edges/checks.js';
import { checkReal } from '../labels/input.js';
import { finiteCopy } from './rows.js';

type Matrix = NdArray<'f64', 2>;

const mostVariables = 1024;
/** A variable is taken to depend on the others when they leave less than this share of its variance unexplained. */
const leastFreeShare = 1e-12;
/** A matrix that was stored as `f32` may fall short of semidefinite by this share of its trace. */
const roundingShare = 1e-6;

function plusDiagonal(matrix: Matrix, amount: number): Float64Array {
  const values = matrix.toTypedArray().slice();
  for (let i = 0; i < values.length; i += matrix.shape[0] + 1) values[i] += amount;
  return values;
}

const symmetric = (matrix: Matrix): Matrix => matrix.add(matrix.transpose()).div(2).eval();

function inverse(matrix: Matrix, name: string, remedy: string): Matrix {
  const [side] = matrix.shape;
  const values = matrix.toTypedArray();
  const lower = factorise(values.slice(), side);
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i += side + 1) {
    if (!(lower[i] ** 2 > leastFreeShare * values[i])) throw new SingularError(`${name} is singular${remedy}`);
    result[i] = 1;
  }
  for (let row = 0; row < side; row++) solveFactored(lower, result.subarray(row * side, (row + 1) * side));
  return symmetric(wrap(result, [side, side]));
}

function checkVariables(count: number): void {
  if (count > mostVariables) throw new LimitError(`${count} variables are beyond the limit of ${mostVariables}`);
}

function semidefinite(given: Expr<Real, 2>, side: number, name: string): Matrix {
  checkVariables(side);
  const copy = finiteCopy(given, 2, name);
  if (copy.shape.some((extent) => extent !== side)) {
    throw new ShapeError(`${name} must have the shape [${side}, ${side}], not ${showShape(copy.shape)}`);
  }
  const matrix = symmetric(copy);
  const trace = matrix.toTypedArray().reduce((sum, value, i) => (i % (side + 1) === 0 ? sum + value : sum), 0);
  if (factorise(plusDiagonal(matrix, roundingShare * trace + Number.MIN_VALUE), side).some(Number.isNaN)) {
    throw new ArgumentError(`${name} must be positive semidefinite`);
  }
  return matrix;
}

/**
 * A multivariate normal distribution, in `f64`. It is immutable: its arrays are copied in and out. Of the covariance
 * and its inverse, the one that was not given is computed on first use.
 *
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mahalanobisDistance, NormalPDF } from 'ndfuse/segmentation';
 *
 * const pdf = NormalPDF.fromSamples(array([[1], [5]]));
 * mahalanobisDistance(pdf, array([7])); // => 2
 * NormalPDF.fromCovariance(array([0]), array([[4]])).invertCovariance().toArray(); // => [[0.25]]
 * NormalPDF.fromInformation(array([0]), array([[4]])).covariance.toArray(); // => [[0.25]]
 * ```
 */
export class NormalPDF {
  readonly #mean: NdArray<'f64', 1>;
  #covariance: Matrix | undefined;
  #information: Matrix | undefined;

  private constructor(mean: NdArray<'f64', 1>, covariance?: Matrix, information?: Matrix) {
    this.#mean = mean;
    this.#covariance = covariance;
    this.#information = information;
  }

  /**
   * The mean of the rows, and their covariance divided by their number.
   *
   * @param options - `ridge` is added to each variance, so that few or dependent samples still give an inverse.
   * @throws ArgumentError for no rows, or a value that is not finite; LimitError beyond 1024 columns.
   */
  static fromSamples(samples: Expr<Real, 2>, options: { readonly ridge?: number } = {}): NormalPDF {
    checkOptions(options, ['ridge']);
    const ridge = nonNegative(options.ridge ?? 0, 'ridge');
    const rows = finiteCopy(samples, 2, 'the samples');
    const [count, side] = rows.shape;
    if (count === 0) throw new ArgumentError('a distribution needs at least one sample');
    checkVariables(side);
    // Measuring from the first row leaves a constant column with a variance of exactly 0.
    const first = rows.pick(0, 0);
    const mean = rows.sub(first).mean(0).add(first).eval();
    rows.assign(rows.sub(mean));
    const covariance = symmetric(matmul(rows.transpose(), rows).div(count).eval());
    return new NormalPDF(mean, wrap(plusDiagonal(covariance, ridge), [side, side]));
  }

  /**
   * From a mean and a covariance, which are copied.
   *
   * @throws ShapeError or ArgumentError unless the matrix is positive semidefinite, with a row for each variable.
   */
  static fromCovariance(mean: Expr<Real, 1>, covariance: Expr<Real, 2>): NormalPDF {
    const centre = finiteCopy(mean, 1, 'the mean');
    return new NormalPDF(centre, semidefinite(covariance, centre.size, 'the covariance'));
  }

  /**
   * From a mean and the inverse of the covariance, which are copied.
   *
   * @throws ShapeError or ArgumentError unless the matrix is positive semidefinite, with a row for each variable.
   */
  static fromInformation(mean: Expr<Real, 1>, information: Expr<Real, 2>): NormalPDF {
    const centre = finiteCopy(mean, 1, 'the mean');
    return new NormalPDF(centre, undefined, semidefinite(information, centre.size, 'the information matrix'));
  }

  /** The number of variables. */
  get dimension(): number {
    return this.#mean.size;
  }

  /** The centre of the distribution. */
  get mean(): NdArray<'f64', 1> {
    return this.#mean.eval();
  }

  /**
   * A copy of the covariance matrix.
   *
   * @throws SingularError if it was made from an information matrix that has no inverse.
   */
  get covariance(): NdArray<'f64', 2> {
    return (this.#covariance ??= inverse(this.information, 'the information matrix', '')).eval();
  }

  /**
   * A copy of the inverse of the covariance.
   *
   * @throws SingularError if there is none.
   */
  get information(): NdArray<'f64', 2> {
    return (this.#information ??= inverse(this.covariance, 'the covariance', ': give more samples, or a ridge')).eval();
  }

  /**
   * Inverts the covariance now, and gives {@link NormalPDF.information}.
   *
   * @throws SingularError if it is singular.
   */
  invertCovariance(): NdArray<'f64', 2> {
    return this.information;
  }
}

export function checkPdf(pdf: NormalPDF, dimension?: number): void {
  if (!(pdf instanceof NormalPDF)) throw new ArgumentError('expected a NormalPDF');
  if (dimension !== undefined && pdf.dimension !== dimension) {
    throw new ShapeError(`a distribution of ${pdf.dimension} variables does not fit ${dimension} values`);
  }
}

/**
 * How many standard deviations a point lies from the mean: the root of `(x - mean)' information (x - mean)`. A vector
 * gives a number, and a matrix a lazy distance for each row.
 *
 * @throws ShapeError unless a point has a value for each variable; SingularError if the covariance has no inverse.
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { mahalanobisDistance, NormalPDF } from 'ndfuse/segmentation';
 *
 * const pdf = NormalPDF.fromCovariance(array([0, 0]), array([[4, 0], [0, 1]]));
 * mahalanobisDistance(pdf, array([[6, 0], [0, 6]])).toArray(); // => [3, 6]
 * ```
 */
export function mahalanobisDistance(pdf: NormalPDF, point: Expr<Real, 1>): number;
export function mahalanobisDistance(pdf: NormalPDF, rows: Expr<Real, 2>): Expr<'f64', 1>;
export function mahalanobisDistance(pdf: NormalPDF, x: Expr<Real>): number | Expr<'f64', 1> {
  checkReal(x, 'the points');
  checkRank(x, 'the points', 1, 2);
  checkPdf(pdf, x.shape.at(-1));
  const rows: Expr<Real, 2> = hasRank(x, 2) ? x : x.reshape([1, pdf.dimension]);
  const offsets = rows.cast('f64').sub(pdf.mean);
  const distances = matmul(offsets, pdf.information).mul(offsets).sum(1).maximum(0).sqrt();
  return x.rank === 1 ? distances.get(0) : distances;
}
