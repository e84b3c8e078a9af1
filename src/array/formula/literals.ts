/* Whole literals beyond 2^53. They are used exactly or refused, unless they meet floats, which round every literal. */
import { ArgumentError, describe, DTypeError } from '../../core/errors.js';
import { LongLiteral } from '../../core/literal.js';
import { isOperationName } from '../../graph/ops/table.js';
import { isBitwise } from '../elementwise/apply.js';
import { isComparison } from '../elementwise/compare.js';
import { Lazy } from '../lazy.js';

/** For a place where a number becomes a double. */
export function refuseLong<T>(value: T): T {
  if (!(value instanceof LongLiteral)) return value;
  throw new ArgumentError(
    `${value.value} would be rounded: write ${value.value}n for the integer, or ${value.value}.0 for the nearest float`,
  );
}

/** A list in a formula holds axes or sizes for a function, and is no operand. */
export function refuseList<T>(value: T): T {
  if (!Array.isArray(value)) return value;
  throw new DTypeError(`expected an array, an expression or a number, not ${describe(value)}: use array(…) or vec(…)`);
}

const holdsFloats = (value: unknown): boolean =>
  value instanceof Lazy && (value.element.kind === 'float' || value.element.kind === 'complex');

/** The arguments of a built-in function, with each long literal as the number or bigint that it stands for there. */
export function resolveLiterals(name: string, args: readonly unknown[]): unknown[] {
  // In these, a bigint gives the same dtype as a number does.
  const isExact = isComparison(name) || name === 'cast' || (isOperationName(name) && isBitwise(name));
  return args.map((arg) => {
    if (!(arg instanceof LongLiteral)) return arg;
    if (args.some(holdsFloats)) return Number(arg.value);
    return isExact ? arg.value : refuseLong(arg);
  });
}
