import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfGeneric } from '../../../types/gates.js';
import type { CheckedPerAxis } from '../../../types/shapes.js';
import {
  stencil,
  type Dims,
  type Elem,
  type ElemOf,
  type Expr,
  type Float,
  type FloatOf,
  type Rank,
  type Real,
  type RealOf,
} from '../../array/index.js';
import { edgeAlong } from '../boundaries.js';
import { countInside, isInside, reachOf, spansOf, windowAlong, type Span } from './box.js';
import { extension, settingsOf, type Edge, type Filtered, type WindowOptions, type ResultType } from '../options.js';
import { squaredSize, toResult, toWorkingForReal, type Field } from '../precision.js';
import { profile } from '../linear/separable.js';

/** Of the windows so far. The mean is kept as its distance from the sample, so a large offset never rounds it. */
interface Spread {
  readonly drift: Field;
  readonly variance: Field;
}

/** Widens the windows along one more axis, by the law of total variance. */
function widen(x: Field, spread: Spread | undefined, span: Span, edge: Edge): Spread {
  const { axis, size, before } = span;
  const cropped = edge.boundary === 'crop';
  const flat: Edge = { boundary: edge.boundary, value: 0 };
  const rise = (field: Field, k: number, ends: Edge): Field =>
    stencil(field, (at) => at.along(axis, k).sub(at.along(axis, 0)), extension(ends));
  const count = profile(x, axis, countInside(size, before, x.shape[axis]));
  const over = (sum: Field): Field => (cropped ? sum.div(count) : sum.div(size));
  const meanOf = (terms: Field[]): Field => over(terms.reduce((sum, term) => sum.add(term)));

  const gaps = reachOf(size, before)
    .filter((k) => k !== 0)
    .map((k) => {
      const gap = spread ? rise(x, k, edge).add(rise(spread.drift, k, flat)) : rise(x, k, edge);
      return cropped ? gap.mul(isInside(x, axis, k)) : gap;
    });
  const drift = meanOf(gaps);
  // The gaps are measured from a member of the window, so this difference loses at most a factor of `size`.
  const variance = meanOf(gaps.map(squaredSize)).sub(squaredSize(drift));
  if (!spread) return { drift, variance };
  const within = over(windowAlong(spread.variance, 'sum', span, flat));
  return { drift: drift.add(spread.drift), variance: variance.add(within) };
}

/**
 * The variance over a box around each element: the mean squared distance from the box's mean. It works on differences
 * between neighbours, so an offset in the data, however large, costs no accuracy. The cost grows with the sum of the
 * box's sides. It is lazy and fuses. Integers give floats, and complex numbers real ones.
 *
 * @param size - The window in samples, placed as in {@link localSum}.
 * @throws ArgumentError for a fractional window; ShapeError for one of the wrong length; LimitError beyond `limits.window`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { localVariance } from 'ndfuse/filters';
 * localVariance(array([0, 3, 6]).add(1e15), 3).toArray(); // => [2, 6, 2]
 * ```
 * @category Smoothing
 */
export function localVariance<T extends ElemOf<Float>, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function localVariance<T extends Real, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  size: CheckedPerAxis<N, 'size'>,
  options?: WindowOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<FloatOf<T>, N, S>;
export function localVariance<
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
): Expr<Filtered<RealOf<T>, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function localVariance(x: Expr, size: unknown, options: WindowOptions<Elem, Rank, ResultType> = {}): Expr {
  const settings = settingsOf(x, options, 'mirror', ['origin']);
  const field = toWorkingForReal(x, settings.dtype);
  const spread = spansOf(size, x.rank, options.origin).reduce<Spread | undefined>(
    (narrower, span) =>
      span.size === 1 || x.size === 0 ? narrower : widen(field, narrower, span, edgeAlong(settings, span.axis)),
    undefined,
  );
  return toResult(spread?.variance ?? squaredSize(field.sub(field)), settings.dtype);
}
