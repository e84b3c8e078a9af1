import { type Extents, type Neighbourhood, neighbourhoodOf, offsetsAt } from './grid.js';
import { type Heights, sortByHeight } from './sort.js';

/**
 * Beside the bit of a face, a voxel's state says that it waits for the water, that the water has risen past it too, or
 * from which neighbour the water came. Seeds and voxels that are not flooded have none of these.
 */
type States = Uint8Array | Int32Array;
const [onFace, waiting, submerged] = [1, 2, 4];
const directionShift = 3;
const firstDirection = 1 << directionShift;

/** Lists the voxels to flood and marks those without a label as waiting. The others lose theirs. */
function openVoxels(heights: Heights, labels: Uint32Array, mask: Uint8Array | undefined, states: States): Int32Array {
  const voxels = new Int32Array(labels.length);
  let count = 0;
  for (let i = 0; i < labels.length; i++) {
    if ((mask === undefined || mask[i] !== 0) && !Number.isNaN(heights[i])) {
      voxels[count++] = i;
      if (labels[i] === 0) states[i] |= waiting;
    } else if (labels[i] !== 0) {
      labels[i] = 0;
    }
  }
  return voxels.subarray(0, count);
}

/** Voxels are fetched this many at a time, in a grid of more than `cached`. */
const batch = 64;
const cached = 2 ** 20;

/**
 * Reads the states round the voxels from `start` on, to bring them into the cache. The flood would wait for each in
 * turn, while these reads have no branch between them and so overlap.
 */
function fetch(order: Int32Array, start: number, states: States, offsets: Int32Array): number {
  const stop = Math.min(order.length, start + batch);
  let bits = 0;
  for (let k = 0; k < offsets.length; k++) {
    const offset = offsets[k];
    // That one shares a cache line with the neighbour on the other side.
    if (offset === -1) continue;
    for (let i = start; i < stop; i++) {
      const at = order[i] + offset;
      if (at >= 0 && at < states.length) bits |= states[at];
    }
  }
  return bits;
}

/**
 * At each level, the voxels that have water pass it to their neighbours. A neighbour that is submerged passes it on at
 * once, breadth first, and a higher one when its own level comes. The result means nothing: it keeps the compiler from
 * dropping the reads of `fetch`.
 */
function rise(order: Int32Array, ranks: Int32Array, states: States, neighbourhood: Neighbourhood): number {
  const { inner } = neighbourhood;
  // The queue holds only voxels that the sweep has passed, so it fits in the part of the order that is used up.
  const queue = order;
  let fetched = states.length > cached ? 0 : order.length;
  let bits = 0;
  for (let next = 0; next < order.length;) {
    if (next >= fetched) {
      bits |= fetch(order, next, states, inner);
      fetched = next + batch;
    }
    let length = 0;
    for (const level = ranks[next]; next < order.length && ranks[next] === level; next++) {
      const voxel = order[next];
      if ((states[voxel] & waiting) === 0) queue[length++] = voxel;
      else states[voxel] |= submerged;
    }
    for (let head = 0; head < length; head++) {
      const voxel = queue[head];
      const offsets = offsetsAt(neighbourhood, voxel);
      for (let k = 0, direction = 0; k < offsets.length; k++, direction++) {
        const neighbour = voxel + offsets[k];
        const state = states[neighbour];
        if ((state & waiting) === 0) continue;
        while (inner[direction] !== offsets[k]) direction++;
        states[neighbour] = (state & onFace) + firstDirection * (direction + 1);
        if ((state & submerged) !== 0) queue[length++] = neighbour;
      }
    }
  }
  return bits;
}

/** Follows the water back from each voxel to one that has a label, and labels the way. */
function traceBack(labels: Uint32Array, states: States, offsets: Int32Array): void {
  for (let voxel = 0; voxel < labels.length; voxel++) {
    if (states[voxel] < firstDirection || labels[voxel] !== 0) continue;
    let source = voxel;
    while (labels[source] === 0) source -= offsets[(states[source] >> directionShift) - 1];
    for (let at = voxel; at !== source; at -= offsets[(states[at] >> directionShift) - 1]) labels[at] = labels[source];
  }
}

/**
 * Grows the non-zero `labels`, in place, lowest height first. Voxels outside `mask` or of height NaN end as 0.
 *
 * The voxels are sorted once, so no priority queue is needed. By height they lie all over the grid, so the flood touches
 * one byte of each, which the cache holds for longer than it would the labels. Those follow in the order of memory.
 */
export function flood(
  heights: Heights,
  labels: Uint32Array,
  mask: Uint8Array | undefined,
  shape: Extents,
  connectivity: number,
): void {
  const neighbourhood = neighbourhoodOf(shape, connectivity);
  const { flags, inner } = neighbourhood;
  const states = firstDirection * inner.length < 256 ? flags : Int32Array.from(flags);
  const { order, ranks } = sortByHeight(heights, openVoxels(heights, labels, mask, states));
  rise(order, ranks, states, neighbourhood);
  traceBack(labels, states, inner);
}
