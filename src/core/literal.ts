import { ArgumentError, describe } from './errors.js';

/** A whole number, written without `n`, that no double holds. The operation that uses it decides how it is read. */
export class LongLiteral {
  constructor(readonly value: bigint) {}
}

/** The value of a decimal number in a formula. */
export function parseLiteral(text: string): number | LongLiteral {
  const rounded = Number(text);
  if (Number.isSafeInteger(rounded) || !/^[-+]?\d+$/.test(text)) return rounded;
  if (!Number.isFinite(rounded)) throw new ArgumentError(`the number ${describe(text)} is beyond the range of f64`);
  return BigInt(text) === BigInt(rounded) ? rounded : new LongLiteral(BigInt(text));
}
