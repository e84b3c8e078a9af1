import { range, type Shape } from '../../core/view.js';

/** How a tile of an array lies in scratch memory. All in elements. */
export interface Staging {
  readonly strides: readonly number[];
  readonly size: number;
  /** These axes keep the array's own strides, and are copied as one run, gaps and all. */
  readonly runAxes: readonly number[];
  readonly runLength: number;
}

/** Up to this many times the wanted elements, one block copy beats picking them out. */
const worthSpanning = 4;

/** Lays out a tile of `extents` in the array's own order. Only reading can take the gaps along. */
export function stagingFor(strides: readonly number[], extents: Shape, withGaps: boolean): Staging {
  const axes = range(strides.length).filter((axis) => strides[axis] !== 0 && extents[axis] > 1);
  axes.sort((a, b) => Math.abs(strides[a]) - Math.abs(strides[b]));
  const staged = strides.map(() => 0);
  const runAxes: number[] = [];
  let size = 1;
  let wanted = 1;
  let runLength = 1;
  for (const [position, axis] of axes.entries()) {
    const stride = Math.abs(strides[axis]);
    const closeBy =
      stride <= size + (withGaps ? size / 4 + 8 : 0) && (withGaps ? stride <= worthSpanning * wanted : stride === size);
    wanted *= extents[axis];
    if (runAxes.length === position && closeBy) {
      runAxes.push(axis);
      staged[axis] = strides[axis];
      runLength = size += stride * (extents[axis] - 1);
    } else {
      // Rows a power of two apart would share cache sets when a kernel walks across them.
      const pitch = size % 64 === 0 && position === runAxes.length ? size + 16 : size;
      staged[axis] = Math.sign(strides[axis]) * pitch;
      size = pitch * extents[axis];
    }
  }
  return { strides: staged, size, runAxes, runLength };
}
