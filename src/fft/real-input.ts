import type { Dims, Elem, ElemOf, Expr, Rank, Real, ShowElem } from '../array/index.js';
import { componentTypeOf, isComplexType, showElement } from '../core/dtype.js';
import { DTypeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';

type NotReal<T> = T extends ElemOf<Real> ? never : `this operation needs real numbers, not ${ShowElem<T>}`;

/** As `RealExpr`, and also for vectors and matrices of real numbers. */
export type RealInput<T extends Elem, N extends Rank, S extends Dims<N>> = 0 extends 0
  ? (Expr<T, N, S> & { readonly dtype: ElemOf<Real> }) | NotReal<T>
  : never;

export function checkRealInput(given: unknown): Expr {
  const x = checkOperand(given);
  if (isComplexType(componentTypeOf(x)))
    throw new DTypeError(`this operation needs real numbers, not ${showElement(x.dtype)}`);
  return x;
}
