import { IndexError } from '../../../core/errors.js';
import { scalarInfo, type Cells } from '../../../core/scalar.js';
import type { View } from '../../../core/view.js';
import type { Gather } from '../../commands/commands.js';
import type { Arena } from '../arena.js';
import { asBits, blockCopyLength } from './copy.js';
import { eachRow, type Row } from './rows.js';

/** Sets, or adds to, `offsets`: `stride` times each index. Negative indices count from the end.
 * Offsets are kept modulo 2^32, below which all positions lie. */
function addOffsets(
  indices: Cells,
  { at, step }: Row,
  stride: number,
  extent: number,
  offsets: Int32Array,
  length: number,
  first: boolean,
): void {
  for (let i = 0, b = at | 0; i < length; i++, b = (b + (step | 0)) | 0) {
    const index = Number(indices[b]);
    if (!(index >= -extent && index < extent))
      throw new IndexError(`index ${index} is out of range for length ${extent}`);
    offsets[i] = (first ? 0 : offsets[i]) + Math.imul(stride, index < 0 ? index + extent : index);
  }
}

function pickAt(
  source: Cells,
  start: number,
  walk: number,
  offsets: Int32Array,
  each: number,
  target: Cells,
  { at, step }: Row,
  length: number,
): void {
  for (let left = length | 0, k = 0, a = start | 0, b = at | 0; left > 0; left--) {
    target[b] = source[(a + offsets[k]) >>> 0];
    k = (k + (each | 0)) | 0;
    a = (a + (walk | 0)) | 0;
    b = (b + (step | 0)) | 0;
  }
}

let spareOffsets = new Int32Array(0);

/** `array` is the source's, and `shift` is added to its offset. */
export function gather(command: Gather, array: View, shift: number, arena: Arena): void {
  const { source, indices, strides, lengths, target, extents, inner } = command;
  const { bytes } = scalarInfo[source.type];
  const [from, to] = [asBits(array.data), asBits(arena.cells[target.type])];
  const perRow = indices.every((index) => !index.strides[inner]);
  const count = perRow ? 1 : extents[inner];
  if (spareOffsets.length < count) spareOffsets = new Int32Array(count);
  const offsets = spareOffsets;
  const known = indices.map(() => -1);
  eachRow([...indices, target, source], command, (rows, length) => {
    // Rows often share their indices, as when the last axis is resampled.
    if (known.some((at, k) => at !== rows[k].at)) {
      for (let k = 0; k < indices.length; k++) {
        addOffsets(arena.cells[indices[k].type], rows[k], strides[k] / bytes, lengths[k], offsets, count, k === 0);
        known[k] = rows[k].at;
      }
    }
    const [into, walk] = [rows[indices.length], rows[indices.length + 1]];
    const start = array.offset + shift / bytes + walk.at;
    const first = (start + offsets[0]) >>> 0;
    if (perRow && walk.step === 1 && into.step === 1 && length >= blockCopyLength)
      to.set(from.subarray(first, first + length), into.at);
    else pickAt(from, start, walk.step, offsets, perRow ? 0 : 1, to, into, length);
  });
}
