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
import { labelsOf, type ImageLabels } from '../core/labels.js';
import { describeNonArray } from '../core/operands.js';
import { allLabels, showLabels } from './annotation.js';
import type { PlainImage } from './stored.js';

/**
 * What can be saved: an image, or a bare array or expression. An expression is evaluated first.
 *
 * @category Writing files
 */
export type Writable =
  | Expr<DType>
  | {
      readonly data: Expr<DType>;
      readonly axes?: Image['axes'];
      readonly spacing?: Image['spacing'];
      readonly origin?: Image['origin'];
      readonly frameInterval?: Image['frameInterval'];
      readonly channelNames?: Image['channelNames'];
    };

export const toImage = (image: PlainImage): Image => ({
  data: wrap(image.values, [...image.shape], image.dtype),
  ...labelsOf(image),
});

/** The labels to save, checked against `data`. `onNote` hears of those that are left over from another shape. */
export function labelsToSave(input: Writable, data: NdArray<DType>, onNote?: (note: string) => void): ImageLabels {
  const given = isImage(input) ? input : undefined;
  const labels = labelsOf(makeImage(data, given));
  const unfit =
    given &&
    showLabels(
      given,
      allLabels.filter((name) => !labels[name]),
    );
  if (unfit) onNote?.(`not saved, for the array has another shape: the ${unfit}`);
  return labels;
}

export function toPlain(input: Writable, onNote?: (note: string) => void): PlainImage {
  const { data } = isImage(input) ? input : { data: input };
  if (!isExpr(data))
    throw new ArgumentError(`what is saved must be an image, an array or an expression, not ${describeNonArray(data)}`);
  if (!isDType(data.dtype))
    throw new DTypeError('a file holds scalar elements: unpack() gives the components as a last axis');
  const array = (isNdArray(data) ? data : data.eval()) as NdArray<DType>;
  return {
    dtype: array.dtype,
    shape: array.shape,
    ...labelsToSave(input, array, onNote),
    values: array.toTypedArray(),
  };
}
