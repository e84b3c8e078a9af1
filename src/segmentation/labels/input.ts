import {
  AbortError,
  ArgumentError,
  DTypeError,
  hasDType,
  isExpr,
  LimitError,
  perAxis,
  ShapeError,
  vec,
  wrap,
  type Expr,
  type NdArray,
  type PerAxis,
  type Progress,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { showShape } from '../../core/view.js';

/**
 * The size of a voxel: one number for all axes, or one for each in array order.
 *
 * @category Labels
 */
export type Spacing<N extends number = number> = NoInfer<PerAxis<N>>;

/** Flat indices are kept as 32-bit integers. */
const mostVoxels = 2 ** 31 - 2;

export function checkArray(x: Expr, name: string): void {
  if (!isExpr(x)) throw new ArgumentError(`${name} must be an array or an expression`);
}

export function checkRealType(x: Expr, name: string): void {
  checkArray(x, name);
  if (typeof x.dtype !== 'string' || x.dtype.startsWith('c')) throw new DTypeError(`${name} must hold real numbers`);
}

export function checkReal(x: Expr, name: string): void {
  checkRealType(x, name);
  if (x.size > mostVoxels) throw new LimitError(`${name} must have fewer than 2^31 elements, not ${x.size}`);
}

export function checkSameShape(a: Expr, nameOfA: string, b: Expr, nameOfB: string): void {
  if (a.shape.join() === b.shape.join()) return;
  throw new ShapeError(
    `${nameOfA} and ${nameOfB} must have one shape, not ${showShape(a.shape)} and ${showShape(b.shape)}`,
  );
}

// The three readers below may give the caller's own memory: copy it before writing.

/** The values in the narrowest float type that holds them. */
export function realValues(x: Expr<Real>, name: string): Float32Array | Float64Array {
  checkReal(x, name);
  return hasDType(x, 'f32', 'f64') ? x.toTypedArray() : x.toFloat().toTypedArray();
}

/** Bytes that are zero where `x` is. */
export function maskValues(x: Expr<Real>, name: string): Uint8Array {
  checkReal(x, name);
  return hasDType(x, 'bool', 'u8') ? x.toTypedArray() : x.ne(0).toTypedArray();
}

export function labelValues(x: Expr<Real>, name: string): Uint32Array {
  checkReal(x, name);
  if (hasDType(x, 'u32')) return x.toTypedArray();
  const labels = x.cast('u32').eval();
  if (labels.ne(x).any()) throw new ArgumentError(`${name} must be whole numbers from 0 to 2^32 - 1`);
  return labels.toTypedArray();
}

interface Results {
  bool: Uint8Array;
  i32: Int32Array;
  u32: Uint32Array;
  f64: Float64Array;
}

/** Wraps a result in the shape of the input that it was made from. */
export function shapedLike<T extends keyof Results, N extends number>(
  input: Expr<Real, N>,
  values: Results[T],
  dtype: T,
): NdArray<T, N> {
  const shape: readonly number[] = input.shape;
  return (dtype === 'bool' ? wrap(values as Uint8Array, shape, 'bool') : wrap(values, shape)) as NdArray<T, N>;
}

export const pointOf = <N extends number>(coordinates: readonly number[]): TinyVector<'f64', N> =>
  vec(...coordinates) as TinyVector<'f64', N>;

/** One finite number for each axis. */
export function coordinatesOf(value: PerAxis<number>, rank: number, name: string): number[] {
  const numbers = perAxis(value, rank, name);
  if (!numbers.every(Number.isFinite)) throw new ArgumentError(`${name} must be finite, not ${showShape(numbers)}`);
  return numbers;
}

export function spacingOf(spacing: Spacing | undefined = 1, rank: number): number[] {
  const sides = coordinatesOf(spacing, rank, 'the spacing');
  if (sides.some((side) => side <= 0)) throw new ArgumentError(`the spacing must be positive, not ${showShape(sides)}`);
  return sides;
}

/** Tells of the share of some work that is done, and throws if it should stop. */
export type Report = (fraction: number) => void;

export const reportTo =
  ({ onProgress, signal }: Progress): Report =>
  (fraction) => {
    if (signal?.aborted) throw new AbortError('the work was aborted', { cause: signal.reason });
    onProgress?.(fraction);
  };

/** The report of a step that takes the work from `start` to `end`. */
export const reportPart =
  (report: Report, start: number, end: number): Report =>
  (fraction) =>
    report(start + fraction * (end - start));
