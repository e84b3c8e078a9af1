import { infoOf } from '../core/scalar.js';
import type { View } from '../core/view.js';
import type { Output } from './plan/job.js';
import type { Access, Plan } from './plan/types.js';

/** The first position that a view touches, or with `sign` 1 the one after the last. */
function reachOf({ offset, shape, strides }: View, sign: 1 | -1, extra = 0): number {
  let position = offset + (sign * extra > 0 ? extra : 0) + (sign > 0 ? 1 : 0);
  for (let axis = 0; axis < shape.length; axis++)
    if (sign * strides[axis] > 0) position += (shape[axis] - 1) * strides[axis];
  return position;
}

const inBytes = ({ data }: View, position: number): number => data.byteOffset + position * data.BYTES_PER_ELEMENT;

/** The least and the greatest remainder of a view's positions after division by `pitch`, or undefined if they wrap round. */
function columnsOf({ offset, shape, strides }: View, pitch: number): readonly [number, number] | undefined {
  let first = offset;
  let width = 0;
  for (let axis = 0; axis < shape.length; axis++) {
    if (strides[axis] % pitch === 0) continue;
    const distance = (shape[axis] - 1) * strides[axis];
    if (distance < 0) first += distance;
    width += Math.abs(distance);
  }
  return (first % pitch) + width < pitch ? [first % pitch, (first % pitch) + width] : undefined;
}

/** Whether two views of one array take different columns of it, as `a[:, 0]` and `a[:, 1:]` do. */
function lieSideBySide(a: View, b: View): boolean {
  for (let k = 0; k < a.strides.length + b.strides.length; k++) {
    const pitch = Math.abs(k < a.strides.length ? a.strides[k] : b.strides[k - a.strides.length]);
    const own = pitch > 1 ? columnsOf(a, pitch) : undefined;
    const other = own && columnsOf(b, pitch);
    if (own && other && (own[1] < other[0] || other[1] < own[0])) return true;
  }
  return false;
}

/** False only if they are sure to share no element. */
export function overlaps(read: View, { nodes, view, componentStride }: Output): boolean {
  // Asking for the buffer of a tiny array takes a microsecond, in which V8 moves it out of its heap.
  if (read.data !== view.data && ((read.isOwn && view.isOwn) || read.data.buffer !== view.data.buffer)) return false;
  const components = (nodes.length - 1) * componentStride;
  if (read.data !== view.data)
    return (
      inBytes(read, reachOf(read, -1)) < inBytes(view, reachOf(view, 1, components)) &&
      inBytes(view, reachOf(view, -1, components)) < inBytes(read, reachOf(read, 1))
    );
  if (read.offset === view.offset) return true;
  if (reachOf(read, -1) >= reachOf(view, 1, components) || reachOf(view, -1, components) >= reachOf(read, 1))
    return false;
  return nodes.length > 1 || !lieSideBySide(read, view);
}

/** How many elements after the one that a position writes it reads. Undefined unless that is the same for all. */
function distanceOf(read: View, { links, type }: Access, { nodes, view }: Output): number | undefined {
  const { bytes } = infoOf(type);
  if (bytes !== infoOf(nodes[0].type).bytes) return undefined;
  for (let axis = 0; axis < view.shape.length; axis++) {
    let stride = 0;
    for (let k = 0; k < links.length; k++) if (links[k].axis === axis) stride += links[k].step * read.strides[k];
    if (view.shape[axis] > 1 && stride !== view.strides[axis]) return undefined;
  }
  for (let k = 0; k < links.length; k++)
    if (links[k].origin.constant !== 0 || links[k].origin.terms.length > 0) return undefined;
  return (
    (read.data === view.data ? 0 : (read.data.byteOffset - view.data.byteOffset) / bytes) + read.offset - view.offset
  );
}

/** Whether each position reads just what that same position writes. */
function isOwnElement(distance: number, { nodes, componentStride }: Output): boolean {
  const component = distance && distance / componentStride;
  return Number.isInteger(component) && component >= 0 && component < nodes.length;
}

/**
 * How far from the element being written, in bytes, an input may be read that the writing changes: 0 if none is, and
 * Infinity if there is no such bound. With `mayRestart`, all may be read a second time.
 */
export function reachOfOverlap(
  output: Output,
  inputs: readonly View[],
  { lateReads }: Plan,
  mayRestart: boolean,
): number {
  let reach = 0;
  for (let i = 0; i < lateReads.length; i++) {
    const late = lateReads[i];
    const read = inputs[i];
    if (late === 'none' && !mayRestart) continue;
    if (!overlaps(read, output)) continue;
    const distance = mayRestart || typeof late === 'string' ? undefined : distanceOf(read, late, output);
    if (distance === undefined) return Infinity;
    if (!isOwnElement(distance, output)) reach = Math.max(reach, Math.abs(distance) * read.data.BYTES_PER_ELEMENT);
  }
  return reach;
}
