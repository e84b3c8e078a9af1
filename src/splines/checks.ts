import { ArgumentError, IndexError } from '../array/index.js';

/** A short rendering of an untrusted value for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'bigint' ? `${value}n` : String(value);
}

export function checkWhole(value: unknown, what: string, least = 0): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value + 0;
  const range = least > -Infinity ? ` from ${least} up` : '';
  throw new ArgumentError(`${what} must be a whole number${range}, not ${show(value)}`);
}

export function checkNumber(value: unknown, what: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new ArgumentError(`${what} must be a number, not ${show(value)}`);
}

export function checkFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new ArgumentError(`${what} must be a finite number, not ${show(value)}`);
}

export function checkIndex(index: unknown, length: number, what: string): number {
  if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < length) return index;
  throw new IndexError(`${what} ${show(index)} is out of range for length ${length}`);
}

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

export function checkList(value: unknown, what: string): unknown[] {
  if (isIterable(value)) return Array.from(value);
  throw new ArgumentError(`${what} must be a list, not ${show(value)}`);
}

/** An options object, in which a misspelt name is an error and not silently a default. */
export function checkOptions(value: unknown, known: readonly string[]): Readonly<Record<string, unknown>> {
  if (value === undefined) return {};
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new ArgumentError(`options must be an object, not ${show(value)}`);
  const stranger = Object.keys(value).find((name) => !known.includes(name));
  if (stranger !== undefined) throw new ArgumentError(`unknown option ${show(stranger)}: use ${known.join(', ')}`);
  return { ...value };
}
