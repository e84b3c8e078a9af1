/* What the layers above the array language need to know about a dtype at run time. */
import { numeric, type Complex, type DType, type Elem, type Int, type Real } from '../array/index.js';

export const dtypeOf = (element: Elem): DType => (typeof element === 'string' ? element : element.dtype);

/** The dtype of the components of an array's elements. */
export const scalarOf = ({ dtype }: { readonly dtype: Elem }): DType => dtypeOf(dtype);

export const isComplex = (dtype: DType): dtype is Complex => dtype === 'c64' || dtype === 'c128';

export const isWhole = (dtype: DType): dtype is Int | 'bool' => dtype !== 'f32' && dtype !== 'f64' && !isComplex(dtype);

/** The least and the greatest value of a dtype, infinities included. */
export function extremesOf(dtype: Real): readonly [least: number | bigint, greatest: number | bigint] {
  if (dtype === 'bool') return [0, 1];
  const { hasInfinity, neghuge, huge } = numeric(dtype);
  return hasInfinity ? [-Infinity, Infinity] : [BigInt(neghuge), BigInt(huge)];
}
