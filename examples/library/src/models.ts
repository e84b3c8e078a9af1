// Extents as type parameters. One that comes twice is written `NoInfer` the second time, or two literals would quietly
// infer their union.
import { leastSquares, matmul } from 'ndfuse';
import type { CheckedAxis, Dims, Expr, Float, NdArray, Rank } from 'ndfuse/types';

/** The coefficients of a least-squares fit, for `N` observations of `P` variables. */
export function regression<T extends Float, N extends number, P extends number>(
  x: Expr<T, 2, [N, P]>,
  y: NoInfer<Expr<T, 1, [N]>>,
): NdArray<T, 1, [P]> {
  return leastSquares(x, y);
}

/** The sample covariance of the columns. */
export function covariance<T extends Float, N extends number, P extends number>(
  x: Expr<T, 2, [N, P]>,
): Expr<T, 2, [P, P]> {
  const centred = x.sub(x.mean(0));
  return matmul(centred.transpose(), centred).div(x.shape[0] - 1);
}

/** Weights that sum to 1 along an axis, for any rank and shape. */
export function softmax<T extends Float, N extends Rank, S extends Dims<N>, A extends number>(
  x: Expr<T, N, S>,
  axis: CheckedAxis<A, N>,
): Expr<T, N, S> {
  const weights = x.sub(x.max({ axes: axis, keepDims: true })).exp();
  return weights.div(weights.sum({ axes: axis, keepDims: true }));
}

/** Scaled dot-product attention of `Q` queries over `K` keys, in a batch of `B`. */
export function attention<
  T extends Float,
  B extends number,
  Q extends number,
  K extends number,
  D extends number,
  V extends number,
>(
  queries: Expr<T, 3, [B, Q, D]>,
  keys: Expr<NoInfer<T>, 3, [NoInfer<B>, K, NoInfer<D>]>,
  values: Expr<NoInfer<T>, 3, [NoInfer<B>, NoInfer<K>, V]>,
): NdArray<T, 3, [B, Q, V]> {
  const scores = matmul(queries, keys.swapAxes(1, 2)).div(Math.sqrt(queries.shape[2]));
  return matmul(softmax(scores, -1), values);
}
