/* Transforms of whole arrays over several axes: dtypes, padding and scale. */
import { isNdArray, zeros, type DType, type Expr, type NdArray } from '../array/index.js';
import { complexOf, componentTypeOf, floatOf, isComplexType, scalarOf } from '../core/dtype.js';
import { sameShape, type Shape } from '../core/view.js';
import { complexAlong, halfToRealAlong, realToHalfAlong } from './along.js';
import { partsOf, scalarsOf, swapped, withoutImaginary, type StoredSplit } from './split.js';

export type Direction = 'forward' | 'backward';

/** One axis of a transform. `n` counts the samples of the signal, also where the spectrum has half as many. */
export interface Step {
  readonly axis: number;
  readonly n: number;
  readonly scale: number;
}

export const halfLength = (n: number): number => Math.floor(n / 2) + 1;

/** Zeros with the components of `x`'s elements, in another dtype. */
const blank = (x: Expr, shape: Shape, dtype: DType): NdArray =>
  zeros([...shape], typeof x.dtype === 'string' ? dtype : zeros([], x.dtype).real().cast(dtype).dtype);

const splitOf = (x: NdArray): StoredSplit =>
  isComplexType(componentTypeOf(x)) ? partsOf(x) : withoutImaginary(scalarsOf(x));

/** `x` in floats and in memory, cut or padded with zeros to `length` along an axis. */
function fitted(x: Expr, axis: number, length: number): NdArray {
  const dtype = floatOf(componentTypeOf(x));
  const kept = length < x.shape[axis] ? x.sliceAlong(axis, `:${length}`) : x;
  if (length <= x.shape[axis]) return isNdArray(kept) && dtype === componentTypeOf(x) ? kept : kept.cast(dtype).eval();
  const padded = blank(x, x.shape.with(axis, length), dtype);
  padded.sliceAlong(axis, `:${x.shape[axis]}`).assign(kept);
  return padded;
}

/** With `isOwn`, `x` is a complex array that may be overwritten. */
function complexStep(x: Expr, isOwn: boolean, { axis, n, scale }: Step, direction: Direction): NdArray {
  const source = fitted(x, axis, n);
  const dtype = componentTypeOf(source);
  const isSpare =
    isComplexType(dtype) && (n > x.shape[axis] || !isNdArray(x) || (isOwn && sameShape(source.shape, x.shape)));
  const result = isSpare ? source : blank(source, source.shape, complexOf(dtype));
  const [from, to] = [splitOf(source), partsOf(result)];
  if (direction === 'forward') complexAlong(from, to, axis, scale);
  else complexAlong(swapped(from), swapped(to), axis, scale);
  return result;
}

/** Always a new array. The last step comes first, as in NumPy. */
export function complexTransform(x: Expr, steps: readonly Step[], direction: Direction): NdArray {
  if (steps.length === 0) return x.cast(complexOf(componentTypeOf(x))).eval();
  return steps.reduceRight((y, step) => complexStep(y, y !== x, step, direction), x) as NdArray;
}

/** Forward, from real numbers. The axis of the last step is halved. */
export function realTransform(x: Expr, steps: readonly Step[]): NdArray {
  const { axis, n, scale } = steps[steps.length - 1];
  const source = fitted(x, axis, n);
  const half = blank(source, source.shape.with(axis, halfLength(n)), complexOf(componentTypeOf(source)));
  realToHalfAlong(scalarsOf(source), partsOf(half), axis, scale);
  return steps.slice(0, -1).reduceRight((y, step) => complexStep(y, true, step, 'forward'), half);
}

/** Backward, to real numbers. */
export function inverseRealTransform(x: Expr, steps: readonly Step[]): NdArray {
  const { axis, n, scale } = steps[steps.length - 1];
  const rest = steps.slice(0, -1).reduce((y: Expr, step) => complexStep(y, y !== x, step, 'backward'), x);
  const source = fitted(rest, axis, halfLength(n));
  const dtype = componentTypeOf(source);
  const result = blank(source, source.shape.with(axis, n), scalarOf(dtype));
  halfToRealAlong(splitOf(source), scalarsOf(result), axis, scale);
  return result;
}
