import { scalarInfo, type ScalarType } from '../core/scalar.js';
import { spanOf, type View } from '../core/view.js';
import type { Access, Plan } from './plan/types.js';

/** An array that is about to be written, with its components as a last axis. */
export interface Written {
  readonly type: ScalarType;
  readonly view: View;
  readonly components: number;
  readonly componentStride: number;
}

const bufferOf = (view: View): ArrayBufferLike => (view.buffer ??= view.data.buffer);
const bytesOf = ({ data }: View): number => data.byteLength / data.length;

/** All arrays of a workspace share its buffer, and this tells them apart quickly. */
const endsBefore = ({ data }: View, other: View): boolean => data.byteOffset + data.byteLength <= other.data.byteOffset;

function byteSpan(view: View, components = 1, componentStride = 0): [number, number] {
  const [first, last] = spanOf({
    offset: view.offset,
    shape: [...view.shape, components],
    strides: [...view.strides, componentStride],
  });
  return [view.data.byteOffset + first * bytesOf(view), view.data.byteOffset + (last + 1) * bytesOf(view)];
}

/** Each position reads just what that same position writes. */
function readsOwnElement(
  read: View,
  { origin, strides, type }: Access,
  { view, components, componentStride, type: writtenType }: Written,
): boolean {
  const { bytes } = scalarInfo[type];
  const distance = (read.data.byteOffset - view.data.byteOffset) / bytes + read.offset + origin - view.offset;
  const component = distance === 0 ? 0 : distance / componentStride;
  return (
    bytes === scalarInfo[writtenType].bytes &&
    Number.isInteger(component) &&
    component >= 0 &&
    component < components &&
    view.shape.every((extent, axis) => extent === 1 || strides[axis] === view.strides[axis])
  );
}

/** Whether writing could change an input before the plan has read it. */
export function clobbers(written: Written, inputs: readonly View[], lateReads: Plan['lateReads']): boolean {
  const { view, components, componentStride } = written;
  for (let i = 0; i < lateReads.length; i++) {
    const late = lateReads[i];
    const read = inputs[i];
    if (late === 'none' || bufferOf(read) !== bufferOf(view)) continue;
    if (endsBefore(read, view) || endsBefore(view, read)) continue;
    if (late !== 'scattered' && readsOwnElement(read, late, written)) continue;
    const [readStart, readEnd] = byteSpan(read);
    const [writeStart, writeEnd] = byteSpan(view, components, componentStride);
    if (readStart < writeEnd && writeStart < readEnd) return true;
  }
  return false;
}
