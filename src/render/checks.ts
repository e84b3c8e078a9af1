import { ArgumentError, DTypeError, isExpr, LimitError, perAxis, type Expr, type PerAxis } from '../array/index.js';
import { showShape } from '../core/view.js';
import type { Vectors } from './transform.js';

/** The longest side of a picture, in pixels. */
export const longestSide = 4096;

export function vectorsOf(x: Expr, name: string): Vectors {
  const element = isExpr(x) ? x.dtype : 'bool';
  if (typeof element === 'string' || element.kind !== 'vector' || element.length !== 3 || element.dtype[0] === 'c') {
    throw new DTypeError(`${name} must be an array of real vectors of length 3: see pack()`);
  }
  return x.cast('f32') as Vectors;
}

export function checkRealArray(x: Expr, name: string): void {
  if (!isExpr(x) || typeof x.dtype !== 'string' || x.dtype[0] === 'c') {
    throw new DTypeError(`${name} must be an array of real numbers`);
  }
}

export function wholeBetween(least: number, most: number, value: number, name: string): number {
  if (!Number.isInteger(value) || value < least) {
    throw new ArgumentError(`${name} must be a whole number from ${least} up, not ${String(value)}`);
  }
  if (value > most) throw new LimitError(`${name} is ${value}, beyond the limit of ${most}`);
  return value;
}

/** Three finite numbers above `floor`. */
export function threeNumbers(value: PerAxis<3>, name: string, floor = -Infinity): number[] {
  const numbers = perAxis(value, 3, name);
  if (numbers.every((each) => each > floor && each < Infinity)) return numbers;
  throw new ArgumentError(
    `${name} must be finite${floor > -Infinity ? ` and above ${floor}` : ''}, not ${showShape(numbers)}`,
  );
}
