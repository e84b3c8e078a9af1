// The spline at positions that lie on no grid.
import { gather, isNdArray, LimitError, where, type Expr } from '../../array/index.js';
import type { Samples, Scheme } from './scheme.js';
import { tapsAt, weighed, type Tap, type Taps } from './taps.js';

const mostTaps = 2 ** 24;

/** How many taps are written out in the expression. The other axes are summed in a loop, which compiles at once. */
const unrolledTaps = (points: number): number => (points < 2 ** 14 ? 1 : 64);

function readerOf(coefficients: Expr): (indices: Expr<'i32'>[]) => Expr {
  const { shape, size } = coefficients;
  // Flattening a strided array would copy it now.
  if (size >= 2 ** 31 || (isNdArray(coefficients) && !coefficients.isContiguous))
    return (indices) => gather(coefficients, indices);
  const flat = coefficients.flatten();
  return (indices) =>
    gather(
      flat,
      indices.reduce((outer, index, axis) => outer.mul(BigInt(shape[axis])).add(index)),
    );
}

/** `value` in place of `result` where the position is far outside along any axis. */
export const filledWhereFar = (result: Samples, axes: readonly Taps[], value: Samples): Samples =>
  axes.reduce((values, { isFar }) => (isFar ? where(isFar, value, values) : values), result);

/** @param positions - The coordinates along each axis, all of one shape. */
export function splineAt(
  coefficients: Expr,
  positions: readonly Expr<'f64'>[],
  derivatives: readonly number[],
  scheme: Scheme,
): Samples {
  const axes = positions.map((position, axis) => tapsAt(position, coefficients.shape[axis], derivatives[axis], scheme));
  const [{ count }, { rank, size }] = [axes[0], positions[0]];
  if (count ** axes.length > mostTaps)
    throw new LimitError(`order ${scheme.order} at rank ${axes.length} is beyond the limit of ${mostTaps} taps`);
  let looped = 0;
  while (count ** (axes.length - looped) > unrolledTaps(size)) looped++;
  const taps = axes.map(({ tap }, axis): Tap[] =>
    axis < looped ? [tap({ rank: rank + looped - axis })] : Array.from({ length: count }, (_, which) => tap(which)),
  );

  const read = readerOf(coefficients);
  const sumFrom = (indices: Expr<'i32'>[]): Samples =>
    indices.length === axes.length
      ? scheme.toWorking(read(indices))
      : taps[indices.length]
          .map(({ index, weight }) => weighed(sumFrom([...indices, index]), weight, scheme))
          .reduce((sum, term) => sum.add(term));
  const terms = sumFrom([]);
  const sum = looped > 0 ? (terms.sum({ axes: Array.from({ length: looped }, (_, axis) => axis) }) as Samples) : terms;
  return scheme.toResult(filledWhereFar(sum, axes, derivatives.some(Boolean) ? scheme.fill.mul(0) : scheme.fill));
}
