/* For a device that cannot address an array: a copy in scratch memory of all that a launch reads or writes of it. */
import { axes } from '../axes.js';
import type { CopyCommand, CopyLayout } from '../commands.js';
import type { ArrayStream } from './passes.js';

/** A block copy is so quick that it may take along this many elements, and as many as are wanted, for nothing. */
const spareElements = 64;

export interface Staged {
  readonly copy: CopyCommand;
  /** Of the stream's first element in the copy. */
  readonly offset: number;
  readonly bytes: number;
}

const unitStride = [1];

/** For stream `s` of `axes`, which starts at `offset` in `buffer`. Its strides become those of the copy at `scratch`. */
export function staged(stream: ArrayStream, s: number, buffer: number, offset: number, scratch: number): Staged {
  const { access, bytes, isWritten } = stream;
  const rank = axes.still;
  let count = 1;
  let span = 1;
  let back = 0;
  for (let axis = 0; axis < rank; axis++) {
    const distance = (axes.length(axis) - 1) * axes.stride(axis, s);
    if (distance !== 0) count *= axes.length(axis);
    span += Math.abs(distance) / bytes;
    if (distance < 0) back -= distance;
  }
  const copyOf = (layout: CopyLayout, from: number): CopyCommand => {
    return {
      kind: 'copy',
      direction: isWritten ? 'out' : 'in',
      type: access.type,
      layout,
      buffer,
      offset: from,
      scratch,
    };
  };
  if (isWritten ? span === count : span <= 2 * count + spareElements) {
    const block = { extents: [span], arrayStrides: unitStride, scratchStrides: unitStride };
    return { copy: copyOf(block, offset - back), offset: scratch + back, bytes: span * bytes };
  }
  const [extents, arrayStrides, scratchStrides] = [0, 1, 2].map(() => new Array<number>(rank));
  for (let axis = rank - 1, dense = 1; axis >= 0; axis--) {
    const moves = axes.stride(axis, s) !== 0;
    extents[axis] = moves ? axes.length(axis) : 1;
    arrayStrides[axis] = axes.stride(axis, s) / bytes;
    scratchStrides[axis] = moves ? dense : 0;
    axes.setStride(axis, s, scratchStrides[axis] * bytes);
    dense *= extents[axis];
  }
  return { copy: copyOf({ extents, arrayStrides, scratchStrides }, offset), offset: scratch, bytes: count * bytes };
}
