// A reduction says how two partial results merge. The engine merges them in any order, several lanes at a time.
import { reduceTogether, where } from 'ndfuse';
import type { CheckedAxis, Dims, Expr, Float, Rank, Real, WithoutAxis } from 'ndfuse/types';
import { logAddExp } from './elementwise.js';

/** `log(sum(exp(x)))`, in one sweep and without overflow. */
export function logSumExp<T extends Float>(x: Expr<T>): number {
  return x.reduce(logAddExp, -Infinity);
}

/** `logSumExp` of each line along an axis, as a lazy expression. */
export function logSumExpAlong<T extends Float, N extends Rank, S extends Dims<N>, A extends number>(
  x: Expr<T, N, S>,
  axis: CheckedAxis<A, N>,
): WithoutAxis<T, N, S, A> {
  return x.reduce(logAddExp, -Infinity, axis);
}

/** Lazy summaries of a whole array. */
export interface Moments {
  readonly mean: Expr<'f64', 0>;
  readonly variance: Expr<'f64', 0>;
}

/** The mean and the variance in one sweep. Merging counts, means and squared deviations avoids cancellation. */
export function moments<T extends Real, N extends Rank>(x: Expr<T, N>): Moments {
  const values = x.cast('f64');
  const zero = values.mul(0);
  const [count, mean, squares] = reduceTogether(
    [zero.add(1), values, zero],
    ([countA, meanA, squaresA], [countB, meanB, squaresB]) => {
      const total = countA.add(countB);
      const share = where(total.gt(0), countB.div(total), 0);
      const shift = meanB.sub(meanA);
      return [total, meanA.add(shift.mul(share)), squaresA.add(squaresB).add(shift.square().mul(countA).mul(share))];
    },
    [0, 0, 0],
  );
  return { mean, variance: squares.div(count) };
}
