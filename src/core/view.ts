import { ArgumentError, LimitError, OutOfMemoryError } from './errors.js';
import { limits } from './limits.js';
import { infoOf, type Cells, type ScalarType } from './scalar.js';

export type Shape = readonly number[];

/** Scalars in memory: element `i` is `data[offset + Σ i[k] · strides[k]]`. */
export interface View {
  readonly data: Cells;
  readonly offset: number;
  readonly shape: Shape;
  readonly strides: readonly number[];
  /** The memory of the workspace that holds `data`, if one does. */
  readonly workspace?: object;
  /** `data` was allocated for this array, so no other such `data` shares its buffer. */
  readonly isOwn?: boolean;
}

/**
 * A whole number that a user gave, as V8's small integer, and 0 for -0. One that came from a `Float64Array` is a boxed
 * double, which would turn the shapes and strides made of it into lists of doubles, and have their readers compiled again.
 */
export const asInteger = (whole: number): number => Math.trunc(whole + 0);

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  // Huge extents can overflow to Infinity, which a later 0 turns into NaN.
  if (Number.isNaN(size) && shape.includes(0)) return 0;
  return size;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** A null stands for an extent that is left open. */
export const showShape = (shape: readonly (number | string | null)[]): string =>
  `[${shape.map((extent) => extent ?? '?').join(', ')}]`;

export function range(length: number): number[] {
  const numbers = new Array<number>(length > 0 ? Math.ceil(length) : 0);
  for (let i = 0; i < numbers.length; i++) numbers[i] = i;
  return numbers;
}

export function rowMajorStrides(shape: Shape, unit = 1): number[] {
  const strides = new Array<number>(shape.length);
  for (let axis = shape.length - 1, stride = unit; axis >= 0; axis--) {
    strides[axis] = stride;
    stride *= shape[axis];
  }
  return strides;
}

export function isRowMajor(shape: Shape, strides: readonly number[], unit = 1): boolean {
  for (let axis = shape.length - 1, expected = unit; axis >= 0; axis--) {
    if (shape[axis] !== 1 && strides[axis] !== expected) return shape.includes(0);
    expected *= shape[axis];
  }
  return true;
}

export const bufferGone = (): ArgumentError =>
  new ArgumentError('the buffer of this array is detached or too short: it was transferred or resized');

/** The owner of a wrapped buffer can take it away, which leaves a typed array that reads `undefined` and drops writes. */
export function checkAttached(view: View): View {
  const { shape, strides } = view;
  let last = view.offset;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return view;
    if (strides[axis] > 0) last += (shape[axis] - 1) * strides[axis];
  }
  if (last < view.data.length) return view;
  throw bufferGone();
}

export function checkArraySize(shape: Shape, components: number): number {
  const length = sizeOf(shape) * components;
  if (length > limits.arraySize) {
    throw new LimitError(`an array of shape ${showShape(shape)} is beyond the limit of ${limits.arraySize} scalars`);
  }
  return length;
}

/** Zeroed storage for `components` scalars at each position of `shape`. */
export function allocate(type: ScalarType, shape: Shape, components = 1): Cells {
  const length = checkArraySize(shape, components);
  try {
    return type === 'f64' ? new Float64Array(length) : new (infoOf(type).Cells)(length);
  } catch (cause) {
    throw new OutOfMemoryError(`no memory for an array of shape ${showShape(shape)} and type ${type}`, { cause });
  }
}

/** The first and the last position in `data` that a non-empty view touches. */
export function spanOf({ offset, shape, strides }: Omit<View, 'data'>): [number, number] {
  let first = offset;
  let last = offset;
  for (let axis = 0; axis < shape.length; axis++) {
    const distance = (shape[axis] - 1) * strides[axis];
    if (distance < 0) first += distance;
    else last += distance;
  }
  return [first, last];
}

/** Steps `index` to the next position of `shape` in row-major order. False once it has wrapped around. */
export function nextIndex(index: number[], shape: Shape): boolean {
  for (let axis = index.length - 1; axis >= 0; axis--) {
    if (++index[axis] < shape[axis]) return true;
    index[axis] = 0;
  }
  return false;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
