import { pickLabels } from '../core/labels.js';
import { dot, sizeOf } from '../core/view.js';
import { copyBox, packed, rowMajor, type Strided } from './box.js';
import { bytesOf, elements, valuesOf } from './elements.js';
import type { PlainImage } from './stored.js';

/** The elements of `image` from `start` on, as far as one Uint8Array reaches. */
export function viewFrom({ dtype, shape, values }: PlainImage, start: readonly number[]): Strided {
  const strides = rowMajor(shape, elements[dtype].bytes);
  const offset = dot(start, strides);
  return { bytes: bytesOf(values, offset, offset + 2 ** 32 - 1), offset: 0, strides };
}

/** `image`, whose axes are `axes`, with those in the order that they have in `order`. A copy unless they already are. */
export function arrangeAxes(image: PlainImage, axes: string, order: string): PlainImage & { readonly axes: string } {
  const from = [...axes].map((_, axis) => axis).sort((a, b) => order.indexOf(axes[a]) - order.indexOf(axes[b]));
  if (from.every((axis, i) => axis === i)) return { ...image, axes };
  const pick = <A>(items: readonly A[]): A[] => from.map((axis) => items[axis]);
  const { dtype } = image;
  const itemBytes = elements[dtype].bytes;
  const shape = pick(image.shape);
  const source = packed(bytesOf(image.values), image.shape, itemBytes);
  const bytes = new Uint8Array(sizeOf(shape) * itemBytes);
  copyBox({ ...source, strides: pick(source.strides) }, packed(bytes, shape, itemBytes), shape, itemBytes);
  return {
    dtype,
    shape,
    ...pickLabels({ ...image, axes }, from),
    axes: pick([...axes]).join(''),
    values: valuesOf(bytes, dtype),
  };
}
