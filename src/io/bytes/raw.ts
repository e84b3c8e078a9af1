import { type Box, copyBox, dot, packed, product, rowMajor, seenFrom, slabs } from '../box.js';
import type { Advance } from '../task.js';
import type { ByteSource } from './source.js';

/** An uncompressed row-major array in a source. */
export interface RawArray {
  readonly source: ByteSource;
  readonly position: number;
  readonly shape: readonly number[];
  readonly itemBytes: number;
}

/** Skipping fewer bytes than this costs more than reading them. */
const smallGap = 2 ** 13;
const scratchBytes = 2 ** 18;
const directBytes = 2 ** 25;

/** Copies `box` of a stored array to the start of `target`, reading little else. */
export async function readRaw(array: RawArray, box: Box, target: Uint8Array, advance?: Advance): Promise<void> {
  const { source, position, shape, itemBytes } = array;
  const strides = rowMajor(shape, itemBytes);
  const spanOf = (extents: readonly number[]): number =>
    extents.reduce((span, extent, axis) => span + (extent - 1) * strides[axis], itemBytes);

  // Take whole axes from the inside out while the gaps between their parts are small.
  let items = 1;
  let gapless = true;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const inner = spanOf(box.shape.map((extent, other) => (other > axis ? extent : 1)));
    const gap = box.shape[axis] > 1 ? strides[axis] - inner : 0;
    if (gap > smallGap || (gap > 0 && inner > scratchBytes)) break;
    gapless &&= gap === 0;
    const fitting = Math.max(1, Math.floor((gapless ? directBytes : scratchBytes) / strides[axis]));
    items *= Math.min(fitting, box.shape[axis]);
    if (fitting < box.shape[axis]) break;
  }

  const whole = packed(target, box.shape, itemBytes);
  let scratch = new Uint8Array();
  for (const part of slabs(box, items)) {
    const from = position + dot(part.start, strides);
    const to = seenFrom(whole, part.start, box.start);
    const span = spanOf(part.shape);
    const size = product(part.shape) * itemBytes;
    if (span === size) await source.readInto(target.subarray(to.offset, to.offset + size), from);
    else {
      if (scratch.length < span) scratch = new Uint8Array(span);
      await source.readInto(scratch.subarray(0, span), from);
      copyBox({ bytes: scratch, offset: 0, strides }, to, part.shape, itemBytes);
    }
    await advance?.(size);
  }
}
