/* Reading the kernels and footprints that users give. */
import {
  ArgumentError,
  DTypeError,
  isExpr,
  isTinyVector,
  LimitError,
  limits,
  ShapeError,
  type Expr,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { isComplexType } from '../../core/dtype.js';
import { describe } from '../../core/errors.js';
import { describeNonArray } from '../../core/operands.js';
import { samplesBefore } from '../origin.js';
import type { Tap } from './taps.js';

/** The weights of a kernel along one axis. They are read at once, not when the filter runs. @category Options */
export type Weights = ArrayLike<number> | TinyVector<Real> | Expr<Real, 1>;

function checkKernelSize(size: number): void {
  if (size === 0) throw new ShapeError('a kernel cannot be empty');
  if (size > limits.taps) throw new LimitError(`a kernel of ${size} is beyond the limit of ${limits.taps} neighbours`);
}

export function checkRealKernel(kernel: Expr): Expr<Real> {
  const { dtype } = kernel;
  if (typeof dtype !== 'string' || isComplexType(dtype))
    throw new DTypeError('a kernel or footprint must hold real scalars');
  return kernel as Expr<Real>;
}

/** The weights of a real kernel in row-major order. */
export function realWeights(given: Expr): number[] {
  const kernel = checkRealKernel(given);
  checkKernelSize(kernel.size);
  return Array.from(kernel.cast('f64').toTypedArray());
}

export function checkWeights(given: unknown): number[] {
  if (isExpr(given)) {
    if (given.rank !== 1) throw new ShapeError(`a kernel along one axis needs rank 1, not ${given.rank}`);
    return realWeights(given);
  }
  if (!Array.isArray(given) && !ArrayBuffer.isView(given) && !isTinyVector(given))
    throw new ArgumentError(`a kernel must be a list of numbers, not ${describe(given)}`);
  const list = given as Iterable<unknown> & { readonly length?: number };
  checkKernelSize(list.length ?? 0);
  return Array.from(list, (weight) => {
    if (typeof weight === 'number' || (isTinyVector(given) && typeof weight !== 'object')) return Number(weight);
    throw new ArgumentError(`a weight must be a number, not ${describe(weight)}`);
  });
}

/** Takes a kernel of any size but 0. */
export function checkKernelShape(kernel: unknown, rank: number, what = 'a kernel'): Expr {
  if (!isExpr(kernel)) throw new ArgumentError(`${what} must be an array, not ${describeNonArray(kernel)}`);
  if (kernel.rank !== rank) throw new ShapeError(`${what} needs rank ${rank}, not ${kernel.rank}`);
  if (kernel.size === 0) checkKernelSize(0);
  return kernel;
}

export function checkKernel(given: unknown, rank: number, what?: string): Expr {
  const kernel = checkKernelShape(given, rank, what);
  checkKernelSize(kernel.size);
  return kernel;
}

/** The entries of a kernel that are not 0, with their offsets from its centre, which `origin` moves. */
export function tapsOf(given: unknown, rank: number, origin: unknown, what = 'a kernel'): Tap[] {
  const kernel = checkKernel(given, rank, what);
  const { shape } = kernel;
  const before = samplesBefore(shape, origin);
  return realWeights(kernel).flatMap((weight, position) => {
    if (weight === 0) return [];
    const offset = shape.map(() => 0);
    for (let axis = rank - 1; axis >= 0; position = Math.floor(position / shape[axis--]))
      offset[axis] = (position % shape[axis]) - before[axis];
    return [{ offset, weight }];
  });
}
