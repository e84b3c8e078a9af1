/* Checks of plain arguments, in the words of their compile-time twins in types/. */
import { ArgumentError, AxisError, describe } from './errors.js';
import { isExprTagged } from './tag.js';

const longestList = 2 ** 20;

export function checkWhole(value: unknown, what: string, least: number): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value + 0;
  const range = least > -Infinity ? ` from ${least} up` : '';
  throw new ArgumentError(`${what} must be a whole number${range}, not ${describe(value)}`);
}

/** A whole number of either sign. */
export const checkInteger = (value: unknown, what: string): number => checkWhole(value, what, -Infinity);

export function checkFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new ArgumentError(`${what} must be a finite number, not ${describe(value)}`);
}

/** The entries of a list of numbers, as a new list. */
export function checkNumberList(value: unknown, what: string): number[] {
  if (Array.isArray(value) && value.length <= longestList) {
    const numbers = new Array<number>(value.length);
    let count = 0;
    for (let entry: unknown; count < numbers.length && typeof (entry = value[count]) === 'number';)
      numbers[count++] = entry;
    if (count === numbers.length) return numbers;
  }
  throw new ArgumentError(`${what} must be a list or vector of numbers, not ${describe(value)}`);
}

export function checkFlag(value: unknown, what: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  throw new ArgumentError(`${what} must be true or false, not ${describe(value)}`);
}

export function checkFunction(value: unknown, what: string): (...args: unknown[]) => unknown {
  if (typeof value !== 'function') throw new ArgumentError(`${what} must be a function, not ${describe(value)}`);
  return (...args) => value(...args);
}

export function checkChoice<Choice>(value: unknown, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((each) => each === value);
  if (choice === undefined) throw new ArgumentError(`unknown ${what} ${describe(value)}: use ${choices.join(', ')}`);
  return choice;
}

/** An axis, counted from the front. */
export function checkAxis(axis: unknown, rank: number): number {
  if (typeof axis !== 'number' || !Number.isInteger(axis))
    throw new AxisError(`an axis must be a whole number, not ${describe(axis)}`);
  if (axis < -rank || axis >= rank) throw new AxisError(`axis ${axis} is out of range for rank ${rank}`);
  return axis < 0 ? axis + rank : axis + 0;
}

export type Fields = Readonly<Record<string, unknown>>;

/** Whether a value is an object of named fields, and not a list, an array or a built-in such as a Map or a promise. */
export function hasFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return true;
  return Object.prototype.toString.call(value) === '[object Object]' && !isExprTagged(value);
}

/** An object that may hold more fields than the caller reads. For options, use `checkOptions`. */
export function checkFields(value: unknown, what: string): Fields {
  if (hasFields(value)) return value;
  throw new ArgumentError(`${what} must be an object, not ${describe(value)}`);
}

const noOptions: Fields = Object.freeze({});

/** The options of a public function. A misspelt name is an error, and not silently a default. */
export function checkOptions(value: unknown, known: readonly string[]): Fields {
  if (value === undefined) return noOptions;
  const options = checkFields(value, 'options');
  for (const name of Object.keys(options))
    if (!known.includes(name)) throw new ArgumentError(`unknown option ${describe(name)}: use ${known.join(', ')}`);
  return options;
}

/** Options of which some have no default. */
export const checkRequiredOptions = (value: unknown, known: readonly string[]): Fields =>
  checkOptions(checkFields(value, 'options'), known);

/** The options of all long work. */
export const progressNames: readonly string[] = ['onProgress', 'signal'];
