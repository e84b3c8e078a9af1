// Checks of shapes, axes and indices, which may come as vectors. They have twins in types/, with the same words.
import { checkAxis, checkNumberList } from '../core/checks.js';
import { ArgumentError, AxisError, describe, IndexError, LimitError, ShapeError } from '../core/errors.js';
import { limits } from '../core/limits.js';
import { asInteger, sameShape, showShape, sizeOf, type Shape } from '../core/view.js';
import { Vector } from './elements/element.js';

/** The entries of a tuple or a vector, as a new array. */
export function checkNumbers(value: unknown, what: string): number[] {
  if (value instanceof Vector && value.element.width === 1) return value.raw.map(Number);
  return checkNumberList(value, what);
}

export function checkLimits(shape: Shape): Shape {
  if (shape.length > limits.rank) throw new LimitError(`rank ${shape.length} is beyond the limit of ${limits.rank}`);
  const size = sizeOf(shape);
  // Only in an empty shape can an extent be greater than the size.
  if (size > 0 && size <= limits.arraySize) return shape;
  if (shape.some((extent) => extent > limits.arraySize) || size > limits.expressionSize) {
    throw new LimitError(
      `shape ${showShape(shape)} is beyond the limit of ${limits.arraySize} along an axis, or ${limits.expressionSize} in all`,
    );
  }
  return shape;
}

export function checkShape(value: unknown): Shape {
  const shape = checkNumbers(value, 'a shape');
  const whole = new Array<number>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) {
    if (!Number.isInteger(shape[axis]) || shape[axis] < 0)
      throw new ShapeError(
        `${describe(checkNumbers(value, 'a shape'))} is not a shape: extents are whole numbers from 0 up`,
      );
    whole[axis] = asInteger(shape[axis]);
  }
  return checkLimits(whole);
}

export function checkAxes(value: unknown, rank: number): number[] {
  if (typeof value === 'number') return [checkAxis(value, rank)];
  const axes: number[] = [];
  for (const given of checkNumbers(value, 'axes')) {
    const axis = checkAxis(given, rank);
    if (axes.includes(axis)) throw new AxisError(`axis ${given} is repeated`);
    axes.push(axis);
  }
  return axes;
}

/** An index, counted from the front. */
export function checkIndex(index: unknown, length: number): number {
  if (typeof index !== 'number' || !Number.isInteger(index))
    throw new IndexError(`an index must be a whole number, not ${describe(index)}`);
  if (index < -length || index >= length) throw new IndexError(`index ${index} is out of range for length ${length}`);
  return asInteger(index < 0 ? index + length : index);
}

/** One index given as separate numbers, or as a single tuple or vector. The entries are not checked. */
export function indexEntries(args: readonly unknown[], rank: number, what = 'an index'): readonly unknown[] {
  const entries = args.length === 1 && typeof args[0] === 'object' ? checkNumbers(args[0], what) : args;
  if (entries.length !== rank)
    throw new IndexError(`${what} of rank ${rank} needs ${rank} entries, not ${entries.length}`);
  return entries;
}

/**
 * A per-axis parameter as one number for each axis. For libraries that take a `PerAxis<N>`.
 *
 * @param what - The parameter's name, for the message.
 * @throws ShapeError if a list or vector has the wrong length; ArgumentError if it is not made of numbers.
 * @example
 * ```ts
 * import { perAxis } from 'ndfuse';
 * perAxis(2, 3, 'sigma'); // => [2, 2, 2]
 * ```
 * @category Neighbourhoods
 */
export function perAxis(value: unknown, rank: number, what: string): number[] {
  if (typeof value === 'number') return new Array<number>(rank).fill(value);
  if (!Array.isArray(value) && !(value instanceof Vector))
    throw new ArgumentError(`${what} must be a number, or a list or vector of numbers, not ${describe(value)}`);
  const entries = checkNumbers(value, what);
  if (entries.length !== rank)
    throw new ShapeError(`${what} needs ${rank} entries for rank ${rank}, not ${entries.length}`);
  return entries;
}

export function broadcastShapes(a: Shape, b: Shape): Shape {
  if (b.length === 0 || sameShape(a, b)) return a;
  if (a.length === 0) return b;
  const shape = new Array<number>(Math.max(a.length, b.length));
  for (let back = 1; back <= shape.length; back++) {
    const x = back <= a.length ? a[a.length - back] : 1;
    const y = back <= b.length ? b[b.length - back] : 1;
    if (x !== y && x !== 1 && y !== 1) throw new ShapeError(`cannot broadcast ${showShape(a)} with ${showShape(b)}`);
    shape[shape.length - back] = x === 1 ? y : x;
  }
  return checkLimits(shape);
}

export function checkBroadcastTo(from: Shape, to: Shape): void {
  const lead = to.length - from.length;
  let fits = lead >= 0;
  for (let k = 0; fits && k < from.length; k++) fits = from[k] === 1 || from[k] === to[lead + k];
  if (!fits) throw new ShapeError(`cannot broadcast ${showShape(from)} to ${showShape(to)}`);
}
