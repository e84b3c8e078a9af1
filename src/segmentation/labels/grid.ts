import { ArgumentError, LimitError } from '../../array/index.js';
import { rowMajorStrides, sizeOf } from '../../core/view.js';

/** The extents of a row-major grid. */
export type Extents = readonly number[];

/** Writes the position of a flat index into `position`. */
export function unravel(index: number, shape: Extents, position: Int32Array): void {
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const rest = (index / shape[axis]) | 0;
    position[axis] = index - rest * shape[axis];
    index = rest;
  }
}

/** Moves `position` on to the next row: the last axis is left to the caller's inner loop. */
export function nextRow(position: Int32Array, shape: Extents): void {
  for (let axis = shape.length - 2; axis >= 0; axis--) {
    if (++position[axis] < shape[axis]) return;
    position[axis] = 0;
  }
}

const maxNeighbours = 100_000;

/** Every non-zero step of -1, 0 or 1 along at most `connectivity` axes, nearest first. Axes of length 1 stay still. */
export function stepsOf(shape: Extents, connectivity: number): number[][] {
  const axesMoved = (step: number[]): number => step.filter((move) => move !== 0).length;
  let steps: number[][] = [[]];
  for (const extent of shape) {
    steps = steps.flatMap((step) =>
      (extent > 1 && axesMoved(step) < connectivity ? [-1, 0, 1] : [0]).map((move) => [...step, move]),
    );
    if (steps.length > maxNeighbours) {
      throw new LimitError(`connectivity ${connectivity} gives a voxel more than ${maxNeighbours} neighbours`);
    }
  }
  return steps.filter((step) => axesMoved(step) > 0).sort((a, b) => axesMoved(a) - axesMoved(b));
}

export function checkConnectivity(connectivity: number, rank: number): number {
  const most = Math.max(rank, 1);
  if (!Number.isInteger(connectivity) || connectivity < 1 || connectivity > most) {
    throw new ArgumentError(`connectivity must be a whole number from 1 to ${most}, not ${String(connectivity)}`);
  }
  return connectivity;
}

/** 1 for the voxels on a face of the grid. An axis of length 1 has no faces. */
export function faceMask(shape: Extents): Uint8Array {
  const mask = new Uint8Array(sizeOf(shape));
  rowMajorStrides(shape).forEach((stride, axis) => {
    if (shape[axis] < 2) return;
    const slab = stride * shape[axis];
    for (let start = 0; start < mask.length; start += slab) {
      for (let i = start; i < start + stride; i++) mask[i] = mask[i + slab - stride] = 1;
    }
  });
  return mask;
}

/** How far a step moves the flat index. */
export const offsetOf = (step: readonly number[], shape: Extents): number =>
  step.reduce((offset, move, axis) => offset * shape[axis] + move, 0);

export function staysInside(position: Int32Array, step: readonly number[], shape: Extents): boolean {
  for (let axis = 0; axis < step.length; axis++) {
    const at = position[axis] + step[axis];
    if (at < 0 || at >= shape[axis]) return false;
  }
  return true;
}

/** The neighbours of the voxels of a grid, as offsets of the flat index. */
export interface Neighbourhood {
  readonly shape: Int32Array;
  /** Bit 0 marks the voxels on a face. The other bits are the user's, who saves a cache miss by keeping flags here. */
  readonly flags: Uint8Array;
  readonly inner: Int32Array;
  /** For each offset, the faces (two bits an axis) that it would step through. */
  readonly crossed: Int32Array;
  readonly byFaces: Map<number, Int32Array>;
}

export function neighbourhoodOf(shape: Extents, connectivity: number): Neighbourhood {
  const steps = stepsOf(shape, connectivity);
  return {
    shape: Int32Array.from(shape),
    flags: faceMask(shape),
    inner: Int32Array.from(steps, (step) => offsetOf(step, shape)),
    crossed: Int32Array.from(steps, (step) =>
      step.reduce((bits, move, axis) => bits | ((move < 0 ? 1 : move > 0 ? 2 : 0) << (2 * axis)), 0),
    ),
    byFaces: new Map(),
  };
}

function offsetsOnFace({ shape, inner, crossed, byFaces }: Neighbourhood, index: number): Int32Array {
  let faces = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const rest = (index / shape[axis]) | 0;
    const at = index - rest * shape[axis];
    faces |= ((at === 0 ? 1 : 0) | (at === shape[axis] - 1 ? 2 : 0)) << (2 * axis);
    index = rest;
  }
  let offsets = byFaces.get(faces);
  if (offsets === undefined) {
    offsets = inner.filter((_, k) => (crossed[k] & faces) === 0);
    // A grid of high rank has as many kinds of corner as it has voxels.
    if (byFaces.size < 1024) byFaces.set(faces, offsets);
  }
  return offsets;
}

/** The offsets that lead from `index` to a voxel of the grid. */
export const offsetsAt = (neighbourhood: Neighbourhood, index: number): Int32Array =>
  (neighbourhood.flags[index] & 1) === 0 ? neighbourhood.inner : offsetsOnFace(neighbourhood, index);
