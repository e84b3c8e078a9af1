/* Checks of plain arguments, for the layers that see only the public API. Their words are those of the core. */
import { ArgumentError, AxisError, isExpr, isImage, type Expr } from '../array/index.js';

/** An untrusted value, in a few words for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `'${JSON.stringify(value.slice(0, 40)).slice(1, -1)}'`;
  if (typeof value === 'function') return 'a function';
  if (isExpr(value)) return 'an array';
  if (value instanceof Promise) return 'a promise';
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  if (isImage(value)) return 'an image';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'bigint' ? `${value}n` : String(value);
}

/** What was given in place of an array, with the step that makes one of it. */
export function showNonArray(value: unknown): string {
  if (value instanceof Promise) return `${show(value)}: await it`;
  if (Array.isArray(value)) return `${show(value)}: use array(…)`;
  if (ArrayBuffer.isView(value)) return `${show(value)}: use wrap(…)`;
  return isImage(value) ? `${show(value)}: use its data` : show(value);
}

/** @param user - What needs the array, for the message. */
export function checkExpr(x: unknown, user: string): Expr {
  if (isExpr(x)) return x;
  throw new ArgumentError(`${user} needs an array or expression, not ${showNonArray(x)}`);
}

export function checkWhole(value: unknown, what: string, least = 0): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value + 0;
  const range = least > -Infinity ? ` from ${least} up` : '';
  throw new ArgumentError(`${what} must be a whole number${range}, not ${show(value)}`);
}

export function checkFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new ArgumentError(`${what} must be a finite number, not ${show(value)}`);
}

export function checkChoice<Choice>(value: unknown, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((each) => each === value);
  if (choice === undefined) throw new ArgumentError(`unknown ${what} ${show(value)}: use ${choices.join(', ')}`);
  return choice;
}

/** An axis, counted from the front. */
export function checkAxis(axis: unknown, rank: number): number {
  if (typeof axis !== 'number' || !Number.isInteger(axis))
    throw new AxisError(`an axis must be a whole number, not ${show(axis)}`);
  if (axis < -rank || axis >= rank) throw new AxisError(`axis ${axis} is out of range for rank ${rank}`);
  return (axis + rank) % rank;
}

/** An options object, in which a misspelt name is an error and not silently a default. */
export function checkOptions(value: unknown, known: readonly string[]): Readonly<Record<string, unknown>> {
  if (value === undefined) return {};
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isExpr(value))
    throw new ArgumentError(`options must be an object, not ${show(value)}`);
  const stranger = Object.keys(value).find((name) => !known.includes(name));
  if (stranger !== undefined) throw new ArgumentError(`unknown option ${show(stranger)}: use ${known.join(', ')}`);
  return { ...value };
}
