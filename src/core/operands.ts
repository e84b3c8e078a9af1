/* Checks of array arguments, for the layers that are written in the public language. */
import type { Dims, Elem, Expr, Rank, Real, ShowElem } from '../../types/index.js';
import { isComplexType, showElement } from './dtype.js';
import { ArgumentError, describe, DTypeError } from './errors.js';
import { isExprTagged } from './tag.js';

/** What was given in place of an array, with the step that makes an array of it. */
export function describeNonArray(value: unknown): string {
  if (Array.isArray(value)) return 'a list: use array(…)';
  return ArrayBuffer.isView(value) ? `${describe(value)}: use wrap(…)` : describe(value);
}

/** @param user - What needs the array, for the message. */
export function checkExpr(x: unknown, user: string): Expr {
  if (isExprTagged(x)) return x;
  throw new ArgumentError(`${user} needs an array or expression, not ${describeNonArray(x)}`);
}

/** As `checkExpr`, with the class of error that the language gives for a bad operand. */
export function checkOperand(x: unknown): Expr {
  if (isExprTagged(x)) return x;
  throw new DTypeError(`expected an array or an expression, not ${describeNonArray(x)}`);
}

type NotReal<T> = T extends Real ? never : `this operation needs real numbers, not ${ShowElem<T>}`;

/**
 * A parameter that takes real scalars only. As a union it also takes a generic dtype, which a conditional type would
 * not. The test that always holds makes the compiler print the message and not this name.
 */
export type RealExpr<T extends Elem, N extends Rank = Rank, S extends Dims<N> = Dims<N>> = 0 extends 0
  ? (Expr<T, N, S> & { readonly dtype: Real }) | NotReal<T>
  : never;

export function checkReal(given: unknown): Expr<Real> {
  const x = checkOperand(given);
  if (typeof x.dtype !== 'string' || isComplexType(x.dtype))
    throw new DTypeError(`this operation needs real numbers, not ${showElement(x.dtype)}`);
  return x as Expr<Real>;
}
