import { ArgumentError, type Progress } from '../array/index.js';
import { showShape, sizeOf } from '../core/view.js';
import { slabs, type Box } from './box.js';
import { elements, type Values } from './elements.js';
import { checkLimit, limits } from './limits.js';
import type { StoredArray } from './stored.js';
import { checkAborted, trackProgress } from './task.js';

/** Reads `box` of `array` into new memory. */
export async function loadBox(
  array: StoredArray,
  box: Box,
  options: Progress & { readonly maxBytes?: number | undefined } = {},
): Promise<Values> {
  const { maxBytes = limits.arrayBytes } = options;
  if (!(maxBytes >= 0)) throw new ArgumentError("the option 'maxBytes' takes a number of bytes");
  const { bytes, Values } = elements[array.dtype];
  const size = sizeOf(box.shape) * bytes;
  const advice = ": read a part with the option 'region', or raise the option 'maxBytes'";
  checkLimit(`the size in bytes of ${array.dtype} ${showShape(box.shape)}`, size, maxBytes, advice);
  checkLimit('the number of elements', size / Values.BYTES_PER_ELEMENT, 2 ** 32);
  checkAborted(options.signal);
  if (size > 0) await array.check?.(box);
  const buffer = new ArrayBuffer(size);
  const advance = trackProgress(size, options);
  let done = 0;
  // A Uint8Array cannot span the largest arrays.
  for (const slab of slabs(box, 2 ** 31 / bytes)) {
    const target = new Uint8Array(buffer, done, sizeOf(slab.shape) * bytes);
    await array.read(slab, target, advance);
    done += target.length;
  }
  await advance(size);
  return new Values(buffer);
}
