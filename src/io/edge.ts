import { DTypeError, type Expr, type DType, type Image, isImage, makeImage, NdArray, wrap } from '../array/index.js';
import { dtypes, type Values } from './elements.js';
import type { PlainImage } from './stored.js';

/**
 * What can be saved: an image, or a bare array or expression. An expression is evaluated first.
 *
 * @category Files
 */
export type Writable =
  Expr<DType> | { readonly data: Expr<DType>; readonly axes?: Image['axes']; readonly spacing?: Image['spacing'] };

export const toImage = ({ dtype, shape, axes, spacing, values }: PlainImage): Image => ({
  data: wrap(values, [...shape], dtype),
  axes,
  spacing,
});

export function toPlain(input: Writable): PlainImage {
  const { data, ...labels } = isImage(input) ? input : { data: input };
  const { data: array, axes, spacing } = makeImage(data instanceof NdArray ? data : data.eval(), labels);
  if (!dtypes.includes(array.dtype)) throw new DTypeError('a file holds scalar elements: save the components');
  return { dtype: array.dtype, shape: array.shape, axes, spacing, values: array.toTypedArray() as Values };
}
