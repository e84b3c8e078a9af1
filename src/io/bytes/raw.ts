import { dot, sizeOf } from '../../core/view.js';
import { copyBox, packed, rowMajor, type Box } from '../box.js';
import type { Advance } from '../task.js';
import { smallRead, type ByteSource } from './source.js';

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
/** Kept from one read to the next, since fresh memory costs more than filling it. */
let spareScratch: Uint8Array | undefined;

/** The bytes from the first element of a box to its last. */
const spanOf = (shape: readonly number[], strides: readonly number[], itemBytes: number): number =>
  shape.reduce((span, extent, axis) => span + (extent - 1) * strides[axis], itemBytes);

/** One read takes `step` indices along `axis`, and all of every later axis. It grows outwards while gaps are small. */
function planReads(
  shape: readonly number[],
  strides: readonly number[],
  itemBytes: number,
): { axis: number; step: number } {
  let gapless = true;
  for (let axis = shape.length - 1; ; axis--) {
    const inner = spanOf(shape.slice(axis + 1), strides.slice(axis + 1), itemBytes);
    const gap = shape[axis] > 1 ? strides[axis] - inner : 0;
    if (gap > smallGap) return { axis, step: 1 };
    gapless &&= gap === 0;
    const step = Math.max(1, Math.floor((gapless ? directBytes : scratchBytes) / strides[axis]));
    if (step < shape[axis] || axis === 0) return { axis, step };
  }
}

/** The offset of every index of `shape`, in row-major order. */
function* offsets(shape: readonly number[], strides: readonly number[]): Generator<number> {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--) {
    yield dot(index, strides);
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
}

/** Copies `box` of a stored array to the start of `target`, reading little else. */
export async function readRaw(array: RawArray, box: Box, target: Uint8Array, advance?: Advance): Promise<void> {
  const { source, position, itemBytes } = array;
  if (box.shape.length === 0) return source.readInto(target.subarray(0, itemBytes), position);
  const strides = rowMajor(array.shape, itemBytes);
  const { axis, step } = planReads(box.shape, strides, itemBytes);
  const [extent, ...inner] = box.shape.slice(axis);
  const innerBytes = sizeOf(inner) * itemBytes;
  const innerSpan = spanOf(inner, strides.slice(axis + 1), itemBytes);
  const first = position + dot(box.start, strides);
  let scratch = spareScratch ?? new Uint8Array();
  spareScratch = undefined;
  let [written, reported] = [0, 0];
  // A narrow box takes one read for each row, so this loop neither waits nor builds lists where it need not.
  for (const offset of offsets(box.shape.slice(0, axis), strides)) {
    for (let index = 0; index < extent; index += step) {
      const count = Math.min(step, extent - index);
      const span = (count - 1) * strides[axis] + innerSpan;
      const part = target.subarray(written, (written += count * innerBytes));
      const direct = span === part.length;
      if (!direct && scratch.length < span) scratch = new Uint8Array(span);
      const bytes = direct ? part : scratch.subarray(0, span);
      const from = first + offset + index * strides[axis];
      if (source.readIntoSync && span <= smallRead) source.readIntoSync(bytes, from);
      else await source.readInto(bytes, from);
      if (!direct) {
        const shape = [count, ...inner];
        copyBox({ bytes, offset: 0, strides: strides.slice(axis) }, packed(part, shape, itemBytes), shape, itemBytes);
      }
      if (written - reported < scratchBytes) continue;
      await advance?.(written - reported);
      reported = written;
    }
  }
  if (scratch.length <= 2 * scratchBytes) spareScratch = scratch;
  await advance?.(written - reported);
}
