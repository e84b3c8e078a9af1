import { type Extents, neighbourhoodOf, offsetsAt } from './grid.js';
import { type Heights, sortByHeight } from './sort.js';

/** Flags of a voxel: it still waits for a label; the water has already risen past it. */
const waiting = 2;
const submerged = 4;

/** Lists the voxels to flood and flags those without a label. The others lose theirs. */
function openVoxels(
  heights: Heights,
  labels: Uint32Array,
  mask: Uint8Array | undefined,
  flags: Uint8Array,
): Int32Array {
  const voxels = new Int32Array(labels.length);
  let count = 0;
  for (let i = 0; i < labels.length; i++) {
    if ((mask === undefined || mask[i] !== 0) && !Number.isNaN(heights[i])) {
      voxels[count++] = i;
      if (labels[i] === 0) flags[i] |= waiting;
    } else if (labels[i] !== 0) {
      labels[i] = 0;
    }
  }
  return voxels.subarray(0, count);
}

/**
 * Grows the non-zero `labels`, in place, lowest height first. Voxels outside `mask` or of height NaN end as 0.
 *
 * The voxels are sorted once, so no priority queue is needed. At each level, those that have a label hand it to their
 * neighbours; a neighbour that the water has already passed hands it on at once, breadth first, and a higher one when
 * its own level comes.
 */
export function flood(
  heights: Heights,
  labels: Uint32Array,
  mask: Uint8Array | undefined,
  shape: Extents,
  connectivity: number,
): void {
  const neighbourhood = neighbourhoodOf(shape, connectivity);
  const { flags } = neighbourhood;
  const { order, ranks } = sortByHeight(heights, openVoxels(heights, labels, mask, flags));
  // The queue holds only voxels that the sweep has passed, so it fits in the part of the order that is used up.
  const queue = order;
  for (let next = 0; next < order.length;) {
    let length = 0;
    for (const level = ranks[next]; next < order.length && ranks[next] === level; next++) {
      const voxel = order[next];
      if ((flags[voxel] & waiting) === 0) queue[length++] = voxel;
      else flags[voxel] |= submerged;
    }
    for (let head = 0; head < length; head++) {
      const voxel = queue[head];
      const label = labels[voxel];
      const offsets = offsetsAt(neighbourhood, voxel);
      for (let k = 0; k < offsets.length; k++) {
        const neighbour = voxel + offsets[k];
        const state = flags[neighbour];
        if ((state & waiting) === 0) continue;
        flags[neighbour] = state ^ waiting;
        labels[neighbour] = label;
        if ((state & submerged) !== 0) queue[length++] = neighbour;
      }
    }
  }
}
