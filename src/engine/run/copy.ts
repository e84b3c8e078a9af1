import type { Cells } from '../../core/scalar.js';
import { nextIndex, dot, range, type Shape } from '../../core/view.js';

interface Axis {
  length: number;
  readonly from: number;
  readonly to: number;
}

/** Below this many elements, a loop beats making a subarray. */
export const blockCopyLength = 48;

/** The same memory as one of a few array classes, so that an element loop meets few of them and stays fast. */
export function asBits(cells: Cells): Cells {
  const { buffer, byteOffset, byteLength, length } = cells;
  if (cells instanceof Float64Array) return cells;
  const Bits =
    byteLength === length
      ? Uint8Array
      : byteLength === 2 * length
        ? Uint16Array
        : byteLength === 4 * length
          ? Int32Array
          : BigInt64Array;
  return new (Bits as new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Cells)(
    buffer,
    byteOffset,
    length,
  );
}

function pick(
  from: Cells,
  start: number,
  fromStep: number,
  to: Cells,
  at: number,
  toStep: number,
  length: number,
): void {
  // Positions lie below 2^32. Saying so keeps the loop in integer registers.
  for (let left = length >>> 0, a = start >>> 0, b = at >>> 0; left > 0; left--) {
    to[b] = from[a];
    a = (a + (fromStep | 0)) >>> 0;
    b = (b + (toStep | 0)) >>> 0;
  }
}

/** A copy between two strided layouts of one type, in runs that are as long as both allow. */
export class Copy {
  /** The number of elements, if they are one run forwards on both sides. Otherwise 0. */
  readonly blockLength: number;
  private fromShift = 0;
  private toShift = 0;
  private readonly run: Axis;
  private readonly rows: Axis;
  private readonly outer: { shape: number[]; from: number[]; to: number[] };
  private readonly inBlocks: boolean;
  private readonly kept = new WeakMap<Cells, { start: number; cells: Cells }>();

  constructor(extents: Shape, fromStrides: readonly number[], toStrides: readonly number[]) {
    const axes: Axis[] = [];
    const long = range(extents.length).filter((k) => extents[k] > 1 && toStrides[k] !== 0);
    for (const k of long.sort((a, b) => Math.abs(toStrides[a]) - Math.abs(toStrides[b]))) {
      const sign = Math.sign(toStrides[k]);
      const axis = { length: extents[k], from: sign * fromStrides[k], to: sign * toStrides[k] };
      if (sign < 0) {
        this.fromShift -= (axis.length - 1) * axis.from;
        this.toShift -= (axis.length - 1) * axis.to;
      }
      const inner = axes.at(-1);
      if (inner && axis.from === inner.from * inner.length && axis.to === inner.to * inner.length)
        inner.length *= axis.length;
      else axes.push(axis);
    }
    const single = { length: 1, from: 1, to: 1 };
    [this.run = single, this.rows = single] = axes;
    const outer = axes.slice(2).reverse();
    this.outer = {
      shape: outer.map(({ length }) => length),
      from: outer.map(({ from }) => from),
      to: outer.map(({ to }) => to),
    };
    this.inBlocks =
      this.run.from === 1 && this.run.to === 1 && (this.run.length >= blockCopyLength || axes.length <= 1);
    this.blockLength = this.inBlocks && axes.length <= 1 && this.toShift === 0 ? this.run.length : 0;
  }

  /** With `fromScratch`, the next call is likely to read the same place, so the view of it is kept. */
  apply(from: Cells, fromOffset: number, to: Cells, toOffset: number, fromScratch = false): void {
    const { run, rows, outer, inBlocks } = this;
    let start = fromOffset + this.fromShift;
    let at = toOffset + this.toShift;
    if (inBlocks && rows.length === 1) {
      if (run.length === from.length) return to.set(from, at);
      if (!fromScratch) return to.set(from.subarray(start, start + run.length), at);
      let kept = this.kept.get(from);
      if (kept?.start !== start)
        this.kept.set(from, (kept = { start, cells: from.subarray(start, start + run.length) }));
      return to.set(kept.cells, at);
    }
    if (!inBlocks) [from, to] = [asBits(from), asBits(to)];
    const index = outer.shape.map(() => 0);
    do {
      start = fromOffset + this.fromShift + dot(index, outer.from);
      at = toOffset + this.toShift + dot(index, outer.to);
      for (let row = 0; row < rows.length; row++, start += rows.from, at += rows.to) {
        if (inBlocks) to.set(from.subarray(start, start + run.length), at);
        else pick(from, start, run.from, to, at, run.to, run.length);
      }
    } while (nextIndex(index, outer.shape));
  }
}
