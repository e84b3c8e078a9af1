import { type Extents, neighbourhoodOf, offsetsAt, unravel } from './grid.js';
import { distanceBetween } from './point-grid.js';
import type { Heights } from './sort.js';

/**
 * The regional maxima above `threshold`: connected voxels of one value whose other neighbours are all lower. Each
 * is given as its flat indices, in the order of their first voxels.
 */
export function findPeaks(values: Heights, shape: Extents, connectivity: number, threshold: number): number[][] {
  const neighbourhood = neighbourhoodOf(shape, connectivity);
  const seen = new Uint8Array(values.length);
  const peaks: number[][] = [];
  voxels: for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!(value > threshold) || seen[index] !== 0) continue;
    const around = offsetsAt(neighbourhood, index);
    for (let k = 0; k < around.length; k++) if (values[index + around[k]] > value) continue voxels;

    const plateau = [index];
    seen[index] = 1;
    let highest = true;
    for (let next = 0; next < plateau.length; next++) {
      const offsets = offsetsAt(neighbourhood, plateau[next]);
      for (let k = 0; k < offsets.length; k++) {
        const neighbour = plateau[next] + offsets[k];
        if (values[neighbour] > value) highest = false;
        if (values[neighbour] !== value || seen[neighbour] !== 0) continue;
        seen[neighbour] = 1;
        plateau.push(neighbour);
      }
    }
    if (highest && plateau.length < values.length) peaks.push(plateau);
  }
  return peaks;
}

/** The position of the voxel of a plateau that is nearest to its centroid. */
export function middleOf(plateau: readonly number[], shape: Extents): number[] {
  const positionOf = (index: number): number[] => {
    const position = new Int32Array(shape.length);
    unravel(index, shape, position);
    return Array.from(position);
  };
  const centroid = shape.map(() => 0);
  for (const index of plateau) positionOf(index).forEach((at, axis) => (centroid[axis] += at / plateau.length));
  let middle = plateau[0];
  let least = Infinity;
  for (const index of plateau) {
    const distance = distanceBetween(positionOf(index), centroid);
    if (distance < least) [least, middle] = [distance, index];
  }
  return positionOf(middle);
}
