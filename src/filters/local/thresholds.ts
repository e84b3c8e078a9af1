/* Thresholds that follow the light: each gives a level for every element, to compare the element with. */
import {
  ArgumentError,
  DTypeError,
  type Dims,
  type Expr,
  type Float,
  type FloatOf,
  type PerAxis,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkChoice, checkFinite, checkOptions } from '../../core/checks.js';
import { isComplexType, isWholeType } from '../../core/dtype.js';
import { extremes } from '../../core/scalar.js';
import { gaussian } from '../linear/gaussian.js';
import { checkInput, checkPerAxis, edgeNames, type FilterOptions } from '../options.js';
import { median } from '../rank/median.js';
import { localMean } from './local-sum.js';
import { localVariance } from './local-variance.js';

/** The options that all local thresholds share. Their windows are in the unit of `spacing`. @category Options */
export type ThresholdOptions<N extends Rank = Rank> = Omit<FilterOptions<Float, N>, 'dtype'>;

/** The options of {@link thresholdLocal}. @category Options */
export interface LocalThresholdOptions<N extends Rank = Rank> extends ThresholdOptions<N> {
  /** How the window is averaged. `'gaussian'`, the default, has a sigma of a sixth of the window less one sample. */
  readonly method?: 'gaussian' | 'mean' | 'median' | undefined;
  /** Subtracted from the average, as in scikit-image. A negative one keeps noise out of a mask of bright objects. */
  readonly offset?: number | undefined;
}

/** The options of {@link thresholdNiblack}. @category Options */
export interface NiblackOptions<N extends Rank = Rank> extends ThresholdOptions<N> {
  /** The weight of the standard deviation, 0.2 by default. */
  readonly k?: number | undefined;
}

/** The options of {@link thresholdSauvola}. @category Options */
export interface SauvolaOptions<N extends Rank = Rank> extends NiblackOptions<N> {
  /** The greatest standard deviation to expect: by default half the range of an integer dtype, and 1 for floats. */
  readonly range?: number | undefined;
}

/** Checks the arguments, and gives the window as the nearest odd numbers of samples. `more` names further options. */
function prepare(
  x: Expr<Real>,
  size: unknown,
  options: ThresholdOptions,
  more: readonly string[],
): { values: Expr<Float>; box: number[]; edge: FilterOptions<Float> } {
  const { dtype, rank } = checkInput(x);
  if (typeof dtype !== 'string' || isComplexType(dtype)) throw new DTypeError('a threshold needs real scalars');
  checkOptions(options, [...edgeNames, 'spacing', ...more]);
  const { boundary, boundaries, value, spacing = 1 } = options;
  const steps = checkPerAxis(spacing, rank, 'spacing', 'finite and positive');
  const lengths = checkPerAxis(size, rank, 'a window', 'finite and positive');
  const box = lengths.map((length, axis) => 2 * Math.floor(length / steps[axis] / 2) + 1);
  return { values: x.toFloat(), box, edge: { boundary, boundaries, value } };
}

/**
 * A threshold for each element: the average of a window around it, less `offset`. `x.gt(thresholdLocal(x, 31))` marks
 * what is brighter than its surroundings. It is lazy and fuses. Integers give floats.
 *
 * @param size - The window in the unit of `spacing`. It is rounded to an odd number of samples.
 * @throws ArgumentError for a bad window or option; ShapeError for a list of the wrong length; DTypeError for complex
 * numbers or vectors.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { thresholdLocal } from 'ndfuse/filters';
 * thresholdLocal(array([0, 3, 0, 6, 9]), 3, { method: 'mean', offset: -1 }).toArray(); // => [3, 2, 4, 6, 8]
 * ```
 * @category Thresholds
 */
export function thresholdLocal<T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: LocalThresholdOptions<NoInfer<N>>,
): Expr<FloatOf<T>, N, S>;
export function thresholdLocal(x: Expr<Real>, size: unknown, options: LocalThresholdOptions = {}): Expr {
  const { values, box, edge } = prepare(x, size, options, ['method', 'offset']);
  const sigmas = box.map((side) => (side - 1) / 6);
  const averages = {
    gaussian: () => gaussian(values, sigmas, edge),
    mean: () => localMean(values, box, edge),
    median: () => median(values, box, edge),
  };
  const method = checkChoice(options.method ?? 'gaussian', ['gaussian', 'mean', 'median'] as const, 'method');
  return averages[method]().sub(checkFinite(options.offset ?? 0, 'offset'));
}

/**
 * Niblack's threshold for each element: `mean - k · deviation` over a window around it. For bright objects, give a
 * negative `k`. In all else it is like {@link thresholdLocal}.
 *
 * @throws ArgumentError for a bad window or option; ShapeError for a list of the wrong length; DTypeError for complex
 * numbers or vectors.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { thresholdNiblack } from 'ndfuse/filters';
 * thresholdNiblack(array([0, 3, 6]), 3, { k: 1 }).get(1); // => 0.5505
 * ```
 * @category Thresholds
 */
export function thresholdNiblack<T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: NiblackOptions<NoInfer<N>>,
): Expr<FloatOf<T>, N, S>;
export function thresholdNiblack(x: Expr<Real>, size: unknown, options: NiblackOptions = {}): Expr {
  const { values, box, edge } = prepare(x, size, options, ['k']);
  const deviation = localVariance(values, box, edge).sqrt();
  return localMean(values, box, edge).sub(deviation.mul(checkFinite(options.k ?? 0.2, 'k')));
}

/**
 * Sauvola's threshold for each element: `mean · (1 + k · (deviation / range - 1))` over a window around it. It is made
 * for dark marks on a bright ground. In all else it is like {@link thresholdLocal}.
 *
 * @throws ArgumentError for a bad window or option; ShapeError for a list of the wrong length; DTypeError for complex
 * numbers or vectors.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { thresholdSauvola } from 'ndfuse/filters';
 * thresholdSauvola(array([100, 100, 100], 'u8'), 3).get(1); // => 80
 * ```
 * @category Thresholds
 */
export function thresholdSauvola<T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: SauvolaOptions<NoInfer<N>>,
): Expr<FloatOf<T>, N, S>;
export function thresholdSauvola(x: Expr<Real>, size: unknown, options: SauvolaOptions = {}): Expr {
  const { values, box, edge } = prepare(x, size, options, ['k', 'range']);
  const [least, greatest] = isWholeType(x.dtype) ? extremes(x.dtype).map(Number) : [-1, 1];
  const range = checkFinite(options.range ?? (greatest - least) / 2, 'range');
  if (range <= 0) throw new ArgumentError(`range must be positive, not ${range}`);
  const k = checkFinite(options.k ?? 0.2, 'k');
  const deviation = localVariance(values, box, edge).sqrt();
  return localMean(values, box, edge).mul(deviation.div(range).sub(1).mul(k).add(1));
}
