import { rowMajorStrides } from '../../core/view.js';
import type { Extents } from './grid.js';
import { findRuns } from './runs.js';

/**
 * Lowers squared distances along one axis, a stretch of foreground at a time: nothing beyond a zero is nearer than
 * that zero, so each stretch is a problem of its own, and the background is never touched.
 *
 * Not a class: V8 discards the optimised code of a class whenever a collection finds no instance alive.
 */
interface Pass {
  readonly squares: Float64Array;
  readonly extent: number;
  readonly stride: number;
  /** The square of the spacing. */
  readonly weight: number;
  readonly isFirst: boolean;
  readonly apexes: Int32Array;
  readonly heights: Float64Array;
  /** `height + weight * apex²`, the part of a parabola that decides where it crosses another. */
  readonly lifted: Float64Array;
}

function measure(pass: Pass, line: number, start: number, stop: number): void {
  const { squares, stride, weight } = pass;
  const before = start > 0 ? start - 1 : -Infinity;
  const after = stop < pass.extent ? stop : Infinity;
  for (let q = start, at = line + start * stride; q < stop; q++, at += stride) {
    const steps = q - before < after - q ? q - before : after - q;
    squares[at] = weight * steps * steps;
  }
}

/** The lower envelope of parabolas (Felzenszwalb and Huttenlocher, Theory of Computing 8, 2012). */
function envelop(pass: Pass, line: number, start: number, stop: number): void {
  const { squares, stride, apexes, heights, lifted, weight } = pass;
  const length = stop - start;
  const first = line + start * stride;
  let top = -1;
  for (let q = 0, at = first; q < length; q++, at += stride) {
    const height = squares[at];
    if (height === Infinity) continue;
    const lift = height + weight * q * q;
    while (
      top > 0 &&
      (lift - lifted[top]) * (apexes[top] - apexes[top - 1]) <= (lifted[top] - lifted[top - 1]) * (q - apexes[top])
    ) {
      top--;
    }
    apexes[++top] = q;
    heights[top] = height;
    lifted[top] = lift;
  }
  if (top < 0) return;
  for (let q = 0, k = 0, at = first; q < length; q++, at += stride) {
    let least = heights[k] + weight * (q - apexes[k]) * (q - apexes[k]);
    for (; k < top; k++) {
      const next = heights[k + 1] + weight * (q - apexes[k + 1]) * (q - apexes[k + 1]);
      if (next > least) break;
      least = next;
    }
    squares[at] = least;
  }
}

/** Lowers the stretch from `start` up to `stop` of the line whose voxel 0 has the flat index `line`. */
function lower(pass: Pass, line: number, start: number, stop: number): void {
  if (pass.isFirst) measure(pass, line, start, stop);
  else envelop(pass, line, Math.max(0, start - 1), Math.min(pass.extent, stop + 1));
}

/** Finds where stretches begin and end at row `q` of a slab, by comparing it with the one before, four voxels at a time. */
function advance(pass: Pass, mask: Uint8Array, words: DataView, starts: Int32Array, slab: number, q: number): void {
  const { stride } = pass;
  const row = slab + q * stride;
  for (let k = 0; k < stride; k++) {
    while (k + 4 < stride && words.getInt32(row + k, true) === words.getInt32(row + k - stride, true)) k += 4;
    if ((mask[row + k] === 0) === (mask[row + k - stride] === 0)) continue;
    if (mask[row + k] !== 0) starts[k] = q;
    else lower(pass, slab + k, starts[k], q);
  }
}

function sweepOuterAxis(pass: Pass, mask: Uint8Array): void {
  const { extent, stride } = pass;
  const words = new DataView(mask.buffer, mask.byteOffset, mask.length);
  const starts = new Int32Array(stride);
  for (let slab = 0; slab < mask.length; slab += extent * stride) {
    starts.fill(0);
    for (let q = 1; q < extent; q++) advance(pass, mask, words, starts, slab, q);
    const lastRow = slab + (extent - 1) * stride;
    for (let k = 0; k < stride; k++) if (mask[lastRow + k] !== 0) lower(pass, slab + k, starts[k], extent);
  }
}

/** Also takes the roots, while the values are in the cache. */
function sweepLastAxis(pass: Pass, mask: Uint8Array): void {
  const { squares, extent } = pass;
  const { starts, stops, firstOfRow } = findRuns(mask, extent, true);
  for (let row = 0, run = 0, line = 0; line < mask.length; row++, line += extent) {
    for (; run < firstOfRow[row + 1]; run++) {
      lower(pass, line, starts[run] - line, stops[run] - line);
      for (let i = starts[run], stop = stops[run]; i < stop; i++) squares[i] = Math.sqrt(squares[i]);
    }
  }
}

/** The exact distance from each voxel to the nearest 0 of a mask; Infinity if there is none. */
export function distancesToZero(mask: Uint8Array, extents: Extents, spacing: readonly number[]): Float64Array {
  const squares = new Float64Array(mask.length);
  if (mask.length === 0) return squares;
  const shape = extents.length > 0 ? extents : [1];
  rowMajorStrides(shape).forEach((stride, axis) => {
    const room = axis === 0 ? 0 : shape[axis];
    const pass: Pass = {
      squares,
      extent: shape[axis] | 0,
      stride: stride | 0,
      weight: (spacing[axis] ?? 1) ** 2,
      isFirst: axis === 0,
      apexes: new Int32Array(room),
      heights: new Float64Array(room),
      lifted: new Float64Array(room),
    };
    (axis < shape.length - 1 ? sweepOuterAxis : sweepLastAxis)(pass, mask);
  });
  return squares;
}
