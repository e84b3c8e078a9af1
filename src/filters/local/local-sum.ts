/* Sums and means over boxes. */
import {
  full,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type Int,
  type PerAxis,
  type Rank,
  type Real,
} from '../../array/index.js';
import { componentTypeOf, isWholeType } from '../../core/dtype.js';
import { sizeOf } from '../../core/view.js';
import { profile, runPasses, type Pass } from '../linear/separable.js';
import { kernelPass } from '../linear/taps.js';
import {
  settingsOf,
  type Edge,
  type Filtered,
  type FilteredAs,
  type FilterOptions,
  type ResultType,
} from '../options.js';
import { toResult, toWorking, type Field } from '../precision.js';
import { checkBox, countInside, windowAlong } from './box.js';

function boxPass(size: number): Pass | undefined {
  if (size === 1) return undefined;
  return {
    gain: size,
    apply(x, axis, edge) {
      // A window far longer than its axis is cheaper as a weight for each sample than as a walk over the extension.
      if (size > 16 + x.shape[axis] ** 2) return kernelPass(Array<number>(size).fill(1)).apply(x, axis, edge);
      return windowAlong(x, 'sum', { axis, size }, edge);
    },
  };
}

/** Under `'crop'`, the sum of the samples inside. */
const boxSum = (x: Field, box: readonly number[], edge: Edge): Field =>
  runPasses(x, box.map(boxPass), edge.boundary === 'crop' ? { boundary: 'value', value: 0 } : edge);

/** Divides once, by a whole number, so that the mean of equal samples stays exact wherever their sum is. */
function overCount(sum: Field, box: readonly number[], { boundary }: Edge): Field {
  if (boundary !== 'crop' || box.length === 0) return sum.div(sizeOf(box));
  const counts = box.map((size, axis) => profile(sum, axis, countInside(size, sum.shape[axis])));
  return sum.div(counts.reduce((a, b) => a.mul(b)));
}

/** In integer arithmetic throughout, which wraps as the true sum does, and is exact beyond 2^53. */
function wrappingSum(x: Expr<Int>, box: readonly number[], { boundary, value }: Edge, dtype: Int): Expr {
  box.forEach((size, axis) => {
    x = windowAlong(x, 'sum', { axis, size }, { boundary, value });
    if (value !== 0)
      value = full([], value as number, x.dtype)
        .mul(full([], size, 'i32').cast(dtype))
        .get();
  });
  return x;
}

/**
 * The sum over a box around each element, at a cost that does not grow with the box. It is lazy and fuses. The boundary
 * is `'value'` by default. A sample, however large or NaN, affects only the windows that hold it.
 *
 * Integers give `f64`, to stay exact. With an integer `dtype`, their sums wrap around in it.
 *
 * @param size - The window in samples. An even one reaches further towards the lower index; 1 or less leaves an axis alone.
 * @throws ArgumentError for a fractional window; ShapeError for one of the wrong length; LimitError beyond `limits.window`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localSum } from 'ndfuse/filters';
 * localSum(array([200, 200, 200], 'u8'), 3).toArray(); // => [400, 600, 400]
 * ```
 * @category Smoothing
 */
export function localSum<T extends Inexact, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: FilterOptions<T, N>,
): Expr<T, N, S>;
export function localSum<T extends Elem, N extends Rank, S extends Dims<N>, D extends ResultType = undefined>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: FilterOptions<T, N, D>,
): Expr<FilteredAs<T, NoInfer<D>, 'f64'>, N, S>;
export function localSum(x: Expr, size: unknown, options: FilterOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'value');
  const box = checkBox(size, x.rank);
  const whole = isWholeType(componentTypeOf(x));
  const { dtype = whole ? 'f64' : undefined, boundary } = settings;
  const wrapsIn = whole && dtype && isWholeType(dtype) ? dtype : undefined;
  if (wrapsIn && boundary !== 'crop') return wrappingSum((x as Expr<Real>).cast(wrapsIn), box, settings, wrapsIn);

  let sum = boxSum(toWorking(x, wrapsIn ? 'f64' : dtype), box, settings);
  if (boundary === 'crop') sum = overCount(sum.mul(sizeOf(box)), box, settings);
  return wrapsIn ? toResult(sum, wrapsIn === 'u64' ? 'u64' : 'i64').cast(wrapsIn) : toResult(sum, dtype);
}

/**
 * The mean over a box around each element: {@link localSum} over the number of samples, but with the boundary
 * `'mirror'` by default. It is lazy and fuses. Integers give floats.
 *
 * @throws ArgumentError for a fractional window; ShapeError for one of the wrong length; LimitError beyond `limits.window`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localMean } from 'ndfuse/filters';
 * localMean(array([2, 4, 9]), 3, { boundary: 'crop' }).toArray(); // => [3, 5, 6.5]
 * ```
 * @category Smoothing
 */
export function localMean<T extends Inexact, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: FilterOptions<T, N>,
): Expr<T, N, S>;
export function localMean<T extends Elem, N extends Rank, S extends Dims<N>, D extends ResultType = undefined>(
  x: Expr<T, N, S>,
  size: NoInfer<PerAxis<N>>,
  options?: FilterOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, S>;
export function localMean(x: Expr, size: unknown, options: FilterOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'mirror');
  const box = checkBox(size, x.rank);
  return toResult(overCount(boxSum(toWorking(x, settings.dtype), box, settings), box, settings), settings.dtype);
}
