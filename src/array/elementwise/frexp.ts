import type { Dims, Elem, Expr, Float, FloatOf, Rank } from '../../../types/index.js';
import { checkReal, type RealExpr } from '../../core/operands.js';
import { dense } from '../indexing/selection.js';
import { castTo } from './align.js';
import { apply, choose } from './apply.js';

/**
 * Splits each number into `mantissa · 2^exponent`, with a mantissa of magnitude from 0.5 up to 1. Zeros, infinities and
 * NaN stay as they are, with exponent 0. Both parts are lazy; `ldexp` joins them again.
 *
 * @signature (x: Expr<T, N>): { mantissa: Expr<FloatOf<T>, N>; exponent: Expr<'i32', N> }
 * @throws DTypeError unless the elements are real scalars.
 * @example
 * ```ts
 * import { array, frexp } from 'ndfuse';
 * frexp(array([12, 0])).exponent.toArray(); // => [4, 0]
 * ```
 * @category Elementwise
 */
export function frexp<T extends Float, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
): { mantissa: Expr<T, N, S>; exponent: Expr<'i32', N, S> };
export function frexp<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: RealExpr<T, N, S>,
): { mantissa: Expr<FloatOf<T>, N, S>; exponent: Expr<'i32', N, S> };
export function frexp(given: unknown): { mantissa: Expr; exponent: Expr } {
  const x = dense(given);
  checkReal(x);
  const power = apply('add', apply('logb', x), 1);
  const exponent = choose(apply('isFinite', power), power, 0);
  return { mantissa: apply('ldexp', x, apply('neg', exponent)), exponent: castTo(exponent, 'i32') };
}
