import type { Formula } from '../../../types/formula.js';
import type { OkIfKnown } from '../../../types/gates.js';
import type { Expr, ExprOf, ShapeOfOperand } from '../../../types/index.js';
import { ArgumentError, describe, LimitError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { Lazy } from '../lazy.js';
import { parseFormula } from './parse.js';

/**
 * An expression in mathematical notation. The compiler parses a literal text too: it infers the dtype and shape, and
 * reports an unknown name, bad syntax or clashing extents. The text is never run as JavaScript.
 *
 * It has the operators `+ - * / // % @ ** < <= > >= == != & | ^ ~ ! << >>`, every elementwise method as a function,
 * `where`, `filter`, and the reductions, which stay lazy. `2` is a weak float and `2n` a weak integer. Functions in
 * `names` can be called, with lists and named options: `gaussian(x, [1, 2], boundary='cyclic')`.
 *
 * A whole number that no double holds, such as a 64-bit label, is exact in comparisons and bitwise operations, and is
 * rounded beside an array of floats. Anywhere else it is refused: add `n` for the integer, or `.0` for the nearest float.
 *
 * @signature (text: string, names?: object): Expr
 * @param names - All that the formula can reach, beside the built-in functions and `pi`.
 * @throws FormulaError with the column; its `cause` is the error of an operation that failed. LimitError for a text
 * that is too long or too deeply nested.
 * @example
 * ```ts
 * import { array, formula } from 'ndfuse';
 * formula('where(a > t, sqrt(a), 0)', { a: array([1, 9]), t: 2 }).toArray(); // => [0, 3]
 * ```
 * @category Notation
 */
export function formula<F extends string, const Names extends object = Record<never, never>, Now = unknown>(
  text: OkIfKnown<ShapeOfOperand<Names[keyof Names]>, Formula<F, Names>, F, Now>,
  names?: Names,
): ExprOf<Formula<F, Names>>;
export function formula(text: unknown, names: unknown = {}): Expr {
  if (typeof text !== 'string') throw new ArgumentError(`a formula must be text, not ${describe(text)}`);
  if (typeof names !== 'object' || names === null)
    throw new ArgumentError(`the names of a formula must be an object, not ${describe(names)}`);
  if (text.length > limits.formulaLength)
    throw new LimitError(`a formula of ${text.length} characters is beyond the limit of ${limits.formulaLength}`);
  const { element, domain, parts, mask } = parseFormula(text, names);
  return new Lazy(element, domain, parts, mask);
}
