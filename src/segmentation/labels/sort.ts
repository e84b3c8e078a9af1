import { newKeyed, sortByKey } from '../../statistics/radix.js';

export type Heights = Float32Array | Float64Array;

/** Integers whose unsigned order is that of the values rounded to 32-bit floats. */
function keysOf(heights: Heights, voxels: Int32Array): Int32Array {
  const rounded = new Float32Array(voxels.length);
  // Adding 0 turns -0 into 0.
  for (let i = 0; i < voxels.length; i++) rounded[i] = Math.fround(heights[voxels[i]]) + 0;
  const keys = new Int32Array(rounded.buffer);
  for (let i = 0; i < keys.length; i++) keys[i] ^= (keys[i] >> 31) | (1 << 31);
  return keys;
}

/** Orders the voxels whose heights differ only beyond 32 bits, and marks where the height changes among them. */
function refine(heights: Float64Array, voxels: Int32Array, ranks: Int32Array): void {
  for (let start = 0, stop = 1, rank = 0; start < voxels.length; start = stop++) {
    let level = true;
    for (; stop < voxels.length && ranks[stop] === ranks[start]; stop++) {
      level &&= heights[voxels[stop]] === heights[voxels[start]];
    }
    if (!level) voxels.subarray(start, stop).sort((a, b) => heights[a] - heights[b] || a - b);
    for (let i = start; i < stop; i++) {
      if (i === start || (!level && heights[voxels[i]] !== heights[voxels[i - 1]])) rank++;
      ranks[i] = rank;
    }
  }
}

/**
 * Sorts voxels, none of them NaN, from low to high by a radix sort, and uses `voxels` up. Neighbours in the result
 * have equal `ranks` exactly where their heights are equal.
 */
export function sortByHeight(heights: Heights, voxels: Int32Array): { order: Int32Array; ranks: Int32Array } {
  const [{ keys: ranks, order }] = sortByKey({ keys: keysOf(heights, voxels), order: voxels }, newKeyed(voxels.length));
  if (heights instanceof Float64Array) refine(heights, order, ranks);
  return { order, ranks };
}
