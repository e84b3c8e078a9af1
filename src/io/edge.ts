import {
  ArgumentError,
  DTypeError,
  isDType,
  isExpr,
  isImage,
  isNdArray,
  makeImage,
  wrap,
  type DType,
  type Expr,
  type Image,
  type NdArray,
} from '../array/index.js';
import { describeNonArray } from '../core/operands.js';
import type { PlainImage } from './stored.js';

/**
 * What can be saved: an image, or a bare array or expression. An expression is evaluated first.
 *
 * @category Writing files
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
  if (!isExpr(data))
    throw new ArgumentError(`what is saved must be an image, an array or an expression, not ${describeNonArray(data)}`);
  if (!isDType(data.dtype))
    throw new DTypeError('a file holds scalar elements: unpack() gives the components as a last axis');
  const array = (isNdArray(data) ? data : data.eval()) as NdArray<DType>;
  const { axes, spacing } = makeImage(array, labels);
  return { dtype: array.dtype, shape: array.shape, axes, spacing, values: array.toTypedArray() };
}
