/* Sums and means over boxes. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { CheckedPerAxis } from '../../../types/shapes.js';
import {
  full,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type Int,
  type Rank,
  type Real,
} from '../../array/index.js';
import { componentTypeOf, isWholeType } from '../../core/dtype.js';
import { edgeAlong } from '../boundaries.js';
import { profile, runPasses, type Pass } from '../linear/separable.js';
import { kernelPass } from '../linear/taps.js';
import {
  settingsOf,
  type Edge,
  type Filtered,
  type FilteredAs,
  type WindowOptions,
  type ResultType,
} from '../options.js';
import { toResult, toWorking, type Field } from '../precision.js';
import { countInside, samplesIn, spansOf, windowAlong, type Span } from './box.js';

/** Under `'crop'`, the sum of the samples inside. */
function sumAlong(x: Field, span: Span, given: Edge): Field {
  const { axis, size, before } = span;
  const edge: Edge = given.boundary === 'crop' ? { boundary: 'value', value: 0 } : given;
  // A window far longer than its axis is cheaper as a weight for each sample than as a walk over the extension.
  if (size > 16 + x.shape[axis] ** 2) return kernelPass(Array<number>(size).fill(1), before).apply(x, axis, edge);
  return windowAlong(x, 'sum', span, edge);
}

const isCropped = (edge: Edge, { axis }: Span): boolean => edgeAlong(edge, axis).boundary === 'crop';

/** The cropped axes come last: their sums are of fewer samples near the ends, and so would a constant's be. */
function boxSum(x: Field, box: readonly Span[], edge: Edge): Field {
  const passes = box.map((span): Pass | undefined =>
    span.size === 1 || isCropped(edge, span)
      ? undefined
      : { gain: span.size, apply: (y, _, along) => sumAlong(y, span, along) },
  );
  const cropped = box.filter((span) => isCropped(edge, span) && x.size > 0);
  return cropped.reduce((sum, span) => sumAlong(sum, span, edgeAlong(edge, span.axis)), runPasses(x, passes, edge));
}

/** Divides once, by a whole number, so that the mean of equal samples stays exact wherever their sum is. */
function overCount(sum: Field, box: readonly Span[], edge: Edge): Field {
  if (edge.boundary !== 'crop' || box.length === 0) return sum.div(samplesIn(box));
  const counts = box.map((span) => {
    const { axis, size, before } = span;
    return profile(sum, axis, isCropped(edge, span) ? countInside(size, before, sum.shape[axis]) : () => size);
  });
  return sum.div(counts.reduce((a, b) => a.mul(b)));
}

/** In integer arithmetic throughout, which wraps as the true sum does, and is exact beyond 2^53. */
function wrappingSum(x: Expr<Int>, box: readonly Span[], edge: Edge, dtype: Int): Expr {
  let { value } = edge;
  for (const span of box) {
    x = windowAlong(x, 'sum', span, edgeAlong({ ...edge, value }, span.axis));
    if (value !== 0)
      value = full([], value as number, x.dtype)
        .mul(full([], span.size, 'i32').cast(dtype))
        .get();
  }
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
export function localSum<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function localSum<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N, D>,
): Expr<FilteredAs<T, NoInfer<D>, 'f64'>, N, Joint<N, S, Self, Now>>;
export function localSum(x: Expr, size: unknown, options: WindowOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'value', ['origin']);
  const box = spansOf(size, x.rank, options.origin);
  const whole = isWholeType(componentTypeOf(x));
  const { dtype = whole ? 'f64' : undefined, boundary } = settings;
  const wrapsIn = whole && dtype && isWholeType(dtype) ? dtype : undefined;
  if (wrapsIn && boundary !== 'crop') return wrappingSum((x as Expr<Real>).cast(wrapsIn), box, settings, wrapsIn);

  let sum = boxSum(toWorking(x, wrapsIn ? 'f64' : dtype), box, settings);
  if (boundary === 'crop') sum = overCount(sum.mul(samplesIn(box)), box, settings);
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
export function localMean<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function localMean<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function localMean(x: Expr, size: unknown, options: WindowOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'mirror', ['origin']);
  const box = spansOf(size, x.rank, options.origin);
  return toResult(overCount(boxSum(toWorking(x, settings.dtype), box, settings), box, settings), settings.dtype);
}
