import type { Dims, Elem, Expr, Rank, Real, ShowElem } from '../../../types/index.js';
import { DTypeError } from '../../core/errors.js';
import type { Lazy } from '../lazy.js';
import { dense } from '../indexing/selection.js';

type NotReal<T> = T extends Real ? never : `this operation needs real numbers, not ${ShowElem<T>}`;

/**
 * A parameter that takes real scalars only. As a union it also takes a generic dtype, which a conditional type would
 * not. The test that always holds makes the compiler print the message and not this name.
 */
export type RealExpr<T extends Elem, N extends Rank = Rank, S extends Dims<N> = Dims<N>> = 0 extends 0
  ? (Expr<T, N, S> & { readonly dtype: Real }) | NotReal<T>
  : never;

export function checkReal(given: unknown): Lazy {
  const x = dense(given);
  if (x.element.parts > 1 || x.element.frame.length > 0)
    throw new DTypeError(`this operation needs real numbers, not ${x.element.name}`);
  return x;
}
