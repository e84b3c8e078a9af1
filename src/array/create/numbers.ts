/* Between arrays and the plain doubles that irregular algorithms loop over. */
import type { DType } from '../../../types/index.js';
import { ArgumentError, describe } from '../../core/errors.js';
import { allocate, type Shape } from '../../core/view.js';
import { castTo } from '../elementwise/align.js';
import { elementOf } from '../elements/element.js';
import { rowMajor, type Lazy, type Stored } from '../lazy.js';
import { evaluate } from '../run/run.js';

export const newDoubles = (...shape: number[]): Float64Array => allocate('f64', shape) as unknown as Float64Array;

/** A row-major copy, which the caller may overwrite. */
export const doublesOf = (x: Lazy): Float64Array => evaluate(castTo(x, 'f64')).view.data as unknown as Float64Array;

export function fromNumbers(values: ArrayLike<number>, shape: Shape, dtype: DType): Stored {
  const result = rowMajor(elementOf(dtype), shape);
  result.view.data.set(values);
  return result;
}

export function checkFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new ArgumentError(`${what} must be a finite number, not ${describe(value)}`);
}
