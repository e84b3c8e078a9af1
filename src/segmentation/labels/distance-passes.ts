import { type Extents, stridesOf } from './grid.js';
import { findRuns } from './runs.js';

/**
 * Lowers squared distances along one axis, a stretch of foreground at a time: nothing beyond a zero is nearer than
 * that zero, so each stretch is a problem of its own, and the background is never touched.
 */
class AxisPass {
  private readonly apexes: Int32Array;
  /** `height + weight * apex²`, the part of a parabola that decides where it crosses another. */
  private readonly lifted: Float64Array;
  private readonly heights: Float64Array;

  constructor(
    private readonly squares: Float64Array,
    private readonly extent: number,
    private readonly stride: number,
    private readonly weight: number,
    private readonly isFirst: boolean,
  ) {
    const most = isFirst ? 0 : extent;
    this.apexes = new Int32Array(most);
    this.lifted = new Float64Array(most);
    this.heights = new Float64Array(most);
  }

  /** The stretch from `start` up to `stop` of the line whose voxel 0 has the flat index `line`. */
  lower(line: number, start: number, stop: number): void {
    if (this.isFirst) this.measure(line, start, stop);
    else this.envelop(line, Math.max(0, start - 1), Math.min(this.extent, stop + 1));
  }

  private measure(line: number, start: number, stop: number): void {
    const { squares, stride, weight } = this;
    const before = start > 0 ? start - 1 : -Infinity;
    const after = stop < this.extent ? stop : Infinity;
    for (let q = start, at = line + start * stride; q < stop; q++, at += stride) {
      const steps = q - before < after - q ? q - before : after - q;
      squares[at] = weight * steps * steps;
    }
  }

  /** The lower envelope of parabolas (Felzenszwalb and Huttenlocher, Theory of Computing 8, 2012). */
  private envelop(line: number, start: number, stop: number): void {
    const { squares, stride, apexes, heights, lifted, weight } = this;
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
}

/** Finds the stretches along an outer axis by comparing each row with the one before, four voxels at a time. */
function sweepOuterAxis(mask: Uint8Array, extent: number, stride: number, pass: AxisPass): void {
  const words = new DataView(mask.buffer, mask.byteOffset, mask.length);
  const starts = new Int32Array(stride);
  for (let slab = 0; slab < mask.length; slab += extent * stride) {
    starts.fill(0);
    for (let q = 1, row = slab + stride; q < extent; q++, row += stride) {
      for (let k = 0; k < stride; k++) {
        while (k + 4 < stride && words.getInt32(row + k, true) === words.getInt32(row + k - stride, true)) k += 4;
        if ((mask[row + k] === 0) === (mask[row + k - stride] === 0)) continue;
        if (mask[row + k] !== 0) starts[k] = q;
        else pass.lower(slab + k, starts[k], q);
      }
    }
    const lastRow = slab + (extent - 1) * stride;
    for (let k = 0; k < stride; k++) if (mask[lastRow + k] !== 0) pass.lower(slab + k, starts[k], extent);
  }
}

/** The exact distance from each voxel to the nearest 0 of a mask; Infinity if there is none. */
export function distancesToZero(mask: Uint8Array, extents: Extents, spacing: readonly number[]): Float64Array {
  const squares = new Float64Array(mask.length);
  if (mask.length === 0) return squares;
  const shape = extents.length > 0 ? extents : [1];
  const passes = stridesOf(shape).map(
    (stride, axis) => new AxisPass(squares, shape[axis], stride, (spacing[axis] ?? 1) ** 2, axis === 0),
  );
  const last = shape.length - 1;
  stridesOf(shape)
    .slice(0, last)
    .forEach((stride, axis) => sweepOuterAxis(mask, shape[axis], stride, passes[axis]));

  const width = shape[last];
  const { starts, stops, firstOfRow } = findRuns(mask, width, true);
  for (let row = 0, run = 0, line = 0; line < mask.length; row++, line += width) {
    for (; run < firstOfRow[row + 1]; run++) {
      passes[last].lower(line, starts[run] - line, stops[run] - line);
      for (let i = starts[run], stop = stops[run]; i < stop; i++) squares[i] = Math.sqrt(squares[i]);
    }
  }
  return squares;
}
