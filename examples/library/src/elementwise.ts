// An elementwise function is a plain function of expressions. It builds a graph and touches no element.
import { where } from 'ndfuse';
import type { Dims, Expr, Float, FloatOf, Numeric, Promote, Rank, Real } from 'ndfuse/types';

/** `log(exp(a) + exp(b))`, without overflow. */
export function logAddExp<T extends Float, N extends Rank, S extends Dims<N>>(
  a: Expr<T, N, S>,
  b: NoInfer<Expr<T, N, S>>,
): Expr<T, N, S> {
  // Two equal infinities have no difference.
  const gap = where(a.eq(b), 0, a.sub(b).abs());
  return a.maximum(b).add(gap.neg().exp().log1p());
}

/** `1 / (1 + exp(-x))`. Integers give floats, as they do in the built-in functions. */
export function logistic<T extends Real, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<FloatOf<T>, N, S> {
  return x.toFloat().neg().exp().add(1).pow(-1);
}

/** `(a - b)²`, in the dtype that the two promote to. */
export function squaredDistance<T extends Numeric, U extends Numeric, N extends Rank, S extends Dims<N>>(
  a: Expr<T, N, S>,
  b: Expr<U, NoInfer<N>, NoInfer<S>>,
): Expr<Promote<T, U>, N, S> {
  return a.sub(b).square();
}
