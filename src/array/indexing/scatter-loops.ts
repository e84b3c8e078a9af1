/* The loops of `scatter`. Repeated positions must be written in order, so they are not vectorised. */
import type { Cells } from '../../core/scalar.js';
import { sizeOf, type Shape, type View } from '../../core/view.js';
import { takeTemporary } from '../../engine/storage.js';
import { checkIndex } from '../checks.js';
import { castTo } from '../elementwise/align.js';
import { Stored, type Lazy } from '../lazy.js';
import { evaluate, isContiguous, stored } from '../run/run.js';
import { broadcastTo } from '../views/views.js';

/** Cells seen as numbers. Those of 64-bit integers hold bigints, which are copied and added all the same. */
const numbersIn = (cells: Cells): number[] => cells as unknown as number[];

/** Adds the distance of each index along an axis from the axis's start, or stores it. */
function addOffsets(offsets: number[], adds: boolean, indices: View, length: number, stride: number): void {
  const [data, first] = [numbersIn(indices.data), indices.offset];
  for (let i = 0; i < offsets.length; i++) {
    const index = data[first + i];
    const distance = stride * (index >= 0 && index < length ? index : checkIndex(index, length));
    offsets[i] = adds ? offsets[i] + distance : distance;
  }
}

/** For each position, as a temporary array: how far it lies from the target's first element. There is an index for each axis. */
export function offsetsOf(indices: readonly Lazy[], domain: Shape, target: View): Cells {
  const offsets = takeTemporary(target.data.length < 2 ** 31 ? 'i32' : 'f64', [sizeOf(domain)]);
  indices.forEach((x, axis) => {
    const { dtype } = x.element;
    const isReady = x instanceof Stored && dtype === 'i32' && isContiguous(x);
    const wide = dtype === 'u32' || dtype === 'i64' || dtype === 'u64';
    const { view } = isReady ? stored(x) : evaluate(castTo(broadcastTo(x, domain), wide ? 'f64' : 'i32'));
    addOffsets(numbersIn(offsets), axis > 0, view, target.shape[axis], target.strides[axis]);
  });
  return offsets;
}

/** Writes every `step`th value of `from`, beginning with `first`, at these offsets from `start`. */
type Writer = (into: Cells, start: number, offsets: Cells, from: Cells, first: number, step: number) => void;

export const putAt: Writer = (into, start, offsets, from, first, step) => {
  const at = numbersIn(offsets);
  for (let i = 0; i < at.length; i++) into[start + at[i]] = from[first + i * step];
};

export const addAt: Writer = (into, start, offsets, from, first, step) => {
  const [sums, at, values] = [into, offsets, from].map(numbersIn);
  for (let i = 0; i < at.length; i++) sums[start + at[i]] += values[first + i * step];
};

export const orAt: Writer = (into, start, offsets, from, first, step) => {
  const [truths, at, values] = [into, offsets, from].map(numbersIn);
  for (let i = 0; i < at.length; i++) truths[start + at[i]] |= values[first + i * step];
};
