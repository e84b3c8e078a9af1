/* Polynomials by their coefficients, with the highest power first. */
import type { Coefficients, FitShape, Polynomial } from '../../types/linalg.js';
import type { Dims, DType, Expr, Ok, Rank, Real } from '../array/index.js';
import { ones, zeros } from '../array/index.js';
import { checkOptions, checkWhole } from '../core/checks.js';
import { floatOf, isComplexType, promote } from '../core/dtype.js';
import { ShapeError } from '../core/errors.js';
import { checkReal } from '../core/operands.js';
import { showShape } from '../core/view.js';
import { vectorNorm } from './norms.js';
import { checkScalars } from './operands.js';
import { leastSquares, type RankOptions } from './solvers.js';

/** The options of `polyfit`. @category Linear algebra */
export interface PolyfitOptions extends RankOptions {
  /** One factor for each residual, as in NumPy: the reciprocal of its standard deviation, and not of its variance. */
  readonly weights?: Expr<Real>;
}

/** In double precision. It may also be `c128`, which has all the methods that are used here. */
const widened = (x: Expr<DType>): Expr<'f64'> => x.cast(isComplexType(x.dtype) ? 'c128' : 'f64') as Expr<'f64'>;

/**
 * The coefficients of the polynomial that is nearest to `y` at the points `x`, by least squares, with the highest power
 * first. Each column of a matrix `y` gets its own. With too few distinct points it is one of the many that fit.
 *
 * @signature (x: Expr<T, 1>, y: Expr<U, N>, degree: number, options?: PolyfitOptions): NdArray<FloatOf<Promote<T, U>>, N>
 * @throws ShapeError unless `x` and the weights are vectors as long as `y`; ArgumentError if the degree is not whole,
 * or a power of `x` or a weight is not finite.
 * @example
 * ```ts
 * import { array, polyfit } from 'ndfuse';
 * polyfit(array([0, 1, 2]), array([1, 3, 5]), 1).toArray(); // => [2.0, 1.0]
 * ```
 * @category Linear algebra
 */
export function polyfit<
  T extends DType,
  N extends Rank,
  S extends Dims<N>,
  U extends DType,
  M extends Rank,
  R extends Dims<M>,
  Degree extends number,
>(
  x: Expr<T, N, S>,
  y: Ok<FitShape<S, R, Degree>, Expr<U, M, R>>,
  degree: Degree,
  options?: PolyfitOptions,
): Coefficients<T, U, S, FitShape<S, R, Degree>>;
export function polyfit(points: unknown, values: unknown, degree: unknown, options?: unknown): unknown {
  const { weights, rtol } = checkOptions(options, ['weights', 'rtol']);
  const [x, y, count] = [checkScalars(points), checkScalars(values), checkWhole(degree, 'the degree', 0) + 1];
  const length = x.shape[0];
  if (x.rank !== 1 || y.rank > 2 || y.shape[0] !== length)
    throw new ShapeError(`cannot fit values of shape ${showShape(y.shape)} at points of shape ${showShape(x.shape)}`);
  const factors = weights === undefined ? ones([length]) : widened(checkReal(weights));
  if (factors.rank !== 1 || factors.shape[0] !== length)
    throw new ShapeError(`the weights must have shape [${length}], not ${showShape(factors.shape)}`);

  const at = widened(x).eval();
  const powers = zeros([count, length], at.dtype);
  for (let k = count - 1; k >= 0; k--)
    powers.pick(0, k).assign(k === count - 1 ? factors : powers.pick(0, k + 1).mul(at));
  // With columns of one length, the cutoff does not depend on the unit of x.
  const lengths = vectorNorm(powers, { axes: 1, keepDims: true }).maximum(1e-300).eval();
  const right = widened(y)
    .reshape([length, y.shape[1] ?? 1])
    .mul(factors.expandDims(1));
  const fit = leastSquares(powers.div(lengths).transpose(), right, { rtol: rtol as number | undefined }).div(lengths);
  return (y.rank === 1 ? fit.pick(1, 0) : fit).cast(floatOf(promote(x.dtype, y.dtype))).eval();
}

/**
 * The values at `x` of the polynomial with these coefficients, the highest power first, by Horner's rule. It is lazy.
 *
 * @signature (coefficients: Expr<T, 1>, x: Expr<U, N>): Expr<FloatOf<Promote<T, U>>, N>
 * @throws ShapeError unless the coefficients are a vector; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array, polyval } from 'ndfuse';
 * polyval(array([2, 1]), array([0, 1, 2])).toArray(); // => [1, 3, 5]
 * ```
 * @category Linear algebra
 */
export function polyval<T extends DType, U extends DType, M extends Rank, R extends Dims<M>>(
  coefficients: Expr<T, 1>,
  x: Expr<U, M, R>,
): Polynomial<T, U, M, R>;
export function polyval(given: unknown, points: unknown): unknown {
  const [coefficients, x] = [checkScalars(given), checkScalars(points)];
  if (coefficients.rank !== 1)
    throw new ShapeError(`the coefficients must be a vector, not shape ${showShape(coefficients.shape)}`);
  const [terms, at] = [widened(coefficients), widened(x)];
  let value = (terms.size > 0 ? terms.pick(0, 0) : zeros([])).broadcastTo([...x.shape]);
  for (let k = 1; k < terms.size; k++) value = value.mul(at).add(terms.pick(0, k));
  return value.cast(floatOf(promote(coefficients.dtype, x.dtype)));
}
