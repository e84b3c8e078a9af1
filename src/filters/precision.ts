/* The dtype that a filter works in, and the one that it gives. */
import { DTypeError, type Complex, type DType, type Expr, type Inexact } from '../array/index.js';
import { componentTypeOf, isComplexType, isWholeType } from '../core/dtype.js';
import type { ResultType } from './options.js';

/** What linear filters work on: floats or complex numbers, or vectors or matrices of them. */
export type Field = Expr<Inexact>;

/** The squared magnitude of each component, which is real. */
export function squaredSize(x: Field): Field {
  const [re, im] = [x.real(), isComplexType(componentTypeOf(x)) ? (x as Expr<Complex>).imag() : undefined];
  return im ? re.square().add(im.square()) : re.square();
}

/** Whether `f32` cannot hold every value of a dtype. */
export const isWide = (dtype: DType): boolean => ['i32', 'u32', 'i64', 'u64', 'f64', 'c128'].includes(dtype);

/** `x` in floats that are wide enough for both itself and the result. */
export function toWorking(x: Expr, dtype: ResultType): Field {
  const own = componentTypeOf(x);
  if (dtype && isComplexType(own) && !isComplexType(dtype))
    throw new DTypeError(`a filter of ${own} cannot give ${dtype}: take the real part or the magnitude first`);
  const wide = isWide(own) || isWide(dtype ?? own);
  return x.cast(isComplexType(own) ? (wide ? 'c128' : 'c64') : wide ? 'f64' : 'f32');
}

/** `toWorking` for a filter that gives real numbers, whatever it takes. */
export const toWorkingForReal = (x: Expr, dtype: ResultType): Field =>
  toWorking(x, dtype && isWide(dtype) ? 'c128' : undefined);

/** The result in the dtype asked for. Integers are rounded and clamped. */
export const toResult = (y: Expr, dtype: ResultType): Expr =>
  dtype ? (isWholeType(dtype) ? y.round() : y).cast(dtype) : y;
