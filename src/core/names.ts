/* Shapes that are asked for by names, values and `null`s. */
import type { ExtentName } from '../../types/index.js';
import { ArgumentError, describe, ShapeError } from './errors.js';
import { showShape } from './view.js';

export function checkName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw new ArgumentError(`the name of an extent is a text such as 'n', not ${describe(name)}`);
}

export const isExtent = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;

export const isExtentName = (value: unknown): value is ExtentName =>
  value === null || isExtent(value) || (typeof value === 'string' && value !== '');

export function checkNames(names: unknown): ExtentName[] {
  const list: unknown[] | undefined = Array.isArray(names) ? [...names] : undefined;
  if (list?.every(isExtentName)) return list;
  throw new ArgumentError(`expected a list of names, extents or null, as in ['n', 3], not ${describe(names)}`);
}

/** How `shape` differs from `names`, if it does. */
export function namesMismatch(names: readonly ExtentName[], shape: readonly number[]): string | undefined {
  const expected = `expected shape ${showShape(names)}, not ${showShape(shape)}`;
  if (names.length !== shape.length) return expected;
  for (const [axis, name] of names.entries()) {
    if (typeof name === 'number' && name !== shape[axis]) return expected;
    const first = shape[names.indexOf(name)];
    if (typeof name === 'string' && first !== shape[axis]) return `${expected}: ${twoValues(name, first, shape[axis])}`;
  }
  return undefined;
}

export const twoValues = (name: string, first: number, second: number): string =>
  `${name} is both ${first} and ${second}`;

export function checkNamedShape(names: readonly ExtentName[], shape: readonly number[]): void {
  const mismatch = namesMismatch(names, shape);
  if (mismatch) throw new ShapeError(mismatch);
}
