import type { Cells } from '../../../core/scalar.js';
import { nextIndex, dot, range, sizeOf, type Shape } from '../../../core/view.js';
import type { CopyLayout } from '../../commands/commands.js';

interface Axis {
  length: number;
  readonly from: number;
  readonly to: number;
}

/** Below this many elements, a loop beats making a subarray. */
export const blockCopyLength = 48;
/** The same for a subarray that is kept from tile to tile, and how many of those a copy may keep. */
const keptRunLength = 16;
const mostKeptRuns = 1024;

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
  #fromShift = 0;
  #toShift = 0;
  readonly #run: Axis;
  readonly #rows: Axis;
  readonly #outer: { shape: number[]; from: number[]; to: number[] };
  readonly #contiguous: boolean;
  readonly #runCount: number;
  readonly #kept = new WeakMap<Cells, { offset: number; runs: Cells[] }>();

  constructor(extents: Shape, fromStrides: readonly number[], toStrides: readonly number[]) {
    const axes: Axis[] = [];
    const long = range(extents.length).filter((k) => extents[k] > 1 && toStrides[k] !== 0);
    for (const k of long.sort((a, b) => Math.abs(toStrides[a]) - Math.abs(toStrides[b]))) {
      const sign = Math.sign(toStrides[k]);
      const axis = { length: extents[k], from: sign * fromStrides[k], to: sign * toStrides[k] };
      if (sign < 0) {
        this.#fromShift -= (axis.length - 1) * axis.from;
        this.#toShift -= (axis.length - 1) * axis.to;
      }
      const inner = axes.at(-1);
      if (inner && axis.from === inner.from * inner.length && axis.to === inner.to * inner.length)
        inner.length *= axis.length;
      else axes.push(axis);
    }
    const single = { length: 1, from: 1, to: 1 };
    [this.#run = single, this.#rows = single] = axes;
    const outer = axes.slice(2).reverse();
    this.#outer = {
      shape: outer.map(({ length }) => length),
      from: outer.map(({ from }) => from),
      to: outer.map(({ to }) => to),
    };
    this.#contiguous = this.#run.from === 1 && this.#run.to === 1;
    this.#runCount = this.#rows.length * sizeOf(this.#outer.shape);
    this.blockLength = this.#contiguous && this.#runCount === 1 && this.#toShift === 0 ? this.#run.length : 0;
  }

  /** Views of the runs that a copy from scratch memory reads, where they are known. The next is likely to be the same. */
  #runsIn(from: Cells, offset: number): Cells[] {
    let kept = this.#kept.get(from);
    if (kept?.offset !== offset) this.#kept.set(from, (kept = { offset, runs: [] }));
    return kept.runs;
  }

  apply(from: Cells, fromOffset: number, to: Cells, toOffset: number, fromScratch = false): void {
    const [run, rows, outer] = [this.#run, this.#rows, this.#outer];
    const keepsRuns = fromScratch && this.#runCount <= mostKeptRuns;
    const inBlocks =
      this.#contiguous && (this.#runCount === 1 || run.length >= (keepsRuns ? keptRunLength : blockCopyLength));
    if (this.blockLength > 0 && !fromScratch) {
      const whole = run.length === from.length;
      return to.set(whole ? from : from.subarray(fromOffset, fromOffset + run.length), toOffset);
    }
    const runs = inBlocks && keepsRuns ? this.#runsIn(from, fromOffset) : undefined;
    if (!inBlocks) [from, to] = [asBits(from), asBits(to)];
    const index = outer.shape.map(() => 0);
    let next = 0;
    do {
      let start = fromOffset + this.#fromShift + dot(index, outer.from);
      let at = toOffset + this.#toShift + dot(index, outer.to);
      for (let row = 0; row < rows.length; row++, start += rows.from, at += rows.to) {
        if (runs) to.set((runs[next++] ??= from.subarray(start, start + run.length)), at);
        else if (inBlocks) to.set(from.subarray(start, start + run.length), at);
        else pick(from, start, run.from, to, at, run.to, run.length);
      }
    } while (nextIndex(index, outer.shape));
  }
}

const copies = new WeakMap<CopyLayout, Copy>();

/** A layout is only ever copied in one direction. */
export function copyFor(layout: CopyLayout, direction: 'in' | 'out'): Copy {
  const { extents, arrayStrides, scratchStrides } = layout;
  const [from, to] = direction === 'in' ? [arrayStrides, scratchStrides] : [scratchStrides, arrayStrides];
  const copy = copies.get(layout) ?? new Copy(extents, from, to);
  copies.set(layout, copy);
  return copy;
}
