// The body of a stencil runs once, so a loop over the axes unrolls into straight code for any rank.
import { stencil, type At, type BoundaryOptions } from 'ndfuse';
import type { Dims, Elem, Expr, Inexact, Rank, Real } from 'ndfuse/types';

function faces<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>, at: At<T, N, S>): Expr<T, N, S>[] {
  return x.shape.flatMap((_, axis) => [at.along(axis, -1), at.along(axis, 1)]);
}

/** The mean of the two neighbours along every axis. The elements may be real, complex, vectors or matrices. */
export function neighbourMean<T extends Inexact, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  options?: BoundaryOptions<NoInfer<T>>,
): Expr<T, N, S> {
  return stencil(x, (at) => faces(x, at).reduce((sum, face) => sum.add(face)), options).div(2 * x.rank);
}

/** Where an element is greater than its neighbours along every axis. */
export function isPeak<T extends Real, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<'bool', N, S> {
  return x.gt(stencil(x, (at) => faces(x, at).reduce((highest, face) => highest.maximum(face))));
}
