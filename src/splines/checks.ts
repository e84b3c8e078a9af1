import { ArgumentError, IndexError } from '../array/index.js';
import { describe } from '../core/errors.js';

export function checkNumber(value: unknown, what: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new ArgumentError(`${what} must be a number, not ${describe(value)}`);
}

export function checkIndex(index: unknown, length: number, what: string): number {
  if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < length) return index;
  throw new IndexError(`${what} ${describe(index)} is out of range for length ${length}`);
}

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

export function checkList(value: unknown, what: string): unknown[] {
  if (isIterable(value)) return Array.from(value);
  throw new ArgumentError(`${what} must be a list, not ${describe(value)}`);
}
