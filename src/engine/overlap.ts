import { scalarInfo } from '../core/scalar.js';
import type { View } from '../core/view.js';
import type { Output } from './plan/job.js';
import type { Access, Plan } from './plan/types.js';

/** In bytes from the start of the buffer: the first that a view touches, or with `sign` 1 the one after the last. */
function reachOf({ data, offset, shape, strides }: View, sign: 1 | -1, extra = 0): number {
  let position = offset + (sign * extra > 0 ? extra : 0) + (sign > 0 ? 1 : 0);
  for (let axis = 0; axis < shape.length; axis++)
    if (sign * strides[axis] > 0) position += (shape[axis] - 1) * strides[axis];
  return data.byteOffset + position * data.BYTES_PER_ELEMENT;
}

export function overlaps(read: View, { nodes, view, componentStride }: Output): boolean {
  if (read.data !== view.data && read.data.buffer !== view.data.buffer) return false;
  const components = (nodes.length - 1) * componentStride;
  return reachOf(read, -1) < reachOf(view, 1, components) && reachOf(view, -1, components) < reachOf(read, 1);
}

/** How many elements after the one that a position writes it reads. Undefined unless that is the same for all. */
export function distanceOf(read: View, { links, type }: Access, { nodes, view }: Output): number | undefined {
  const { bytes } = scalarInfo[type];
  if (bytes !== scalarInfo[nodes[0].type].bytes) return undefined;
  for (let axis = 0; axis < view.shape.length; axis++) {
    let stride = 0;
    for (let k = 0; k < links.length; k++) if (links[k].axis === axis) stride += links[k].step * read.strides[k];
    if (view.shape[axis] > 1 && stride !== view.strides[axis]) return undefined;
  }
  for (const { origin } of links) if (origin.constant !== 0 || origin.terms.length > 0) return undefined;
  return (
    (read.data === view.data ? 0 : (read.data.byteOffset - view.data.byteOffset) / bytes) + read.offset - view.offset
  );
}

/** Each position reads just what that same position writes. */
function readsOwnElement(read: View, access: Access, output: Output): boolean {
  const distance = distanceOf(read, access, output);
  const component = distance && distance / output.componentStride;
  return component !== undefined && Number.isInteger(component) && component >= 0 && component < output.nodes.length;
}

/** Whether writing could change an input before it is read. With `mayRestart`, all may be read a second time. */
export function clobbers(output: Output, inputs: readonly View[], { lateReads }: Plan, mayRestart: boolean): boolean {
  for (let i = 0; i < lateReads.length; i++) {
    const late = lateReads[i];
    if ((late === 'none' && !mayRestart) || !overlaps(inputs[i], output)) continue;
    if (mayRestart || typeof late === 'string' || !readsOwnElement(inputs[i], late, output)) return true;
  }
  return false;
}
