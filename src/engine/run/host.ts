/* Stages that JavaScript runs on the tile buffers: reading an array at computed positions, and calling a function. */
import { IndexError } from '../../core/errors.js';
import { scalarInfo, type Cells, type Raw } from '../../core/scalar.js';
import { nextIndex } from '../../core/view.js';
import type { Role } from '../plan/types.js';
import type { Context } from './context.js';
import { asBits, blockCopyLength } from './copy.js';
import { StageRunner, type Site } from './stage.js';
import { positionIn, type TileBuffer } from './streams.js';

/** A row of a buffer, in elements. */
export interface Row {
  readonly cells: Cells;
  at: number;
  readonly step: number;
}

/** Calls `visit` for each row along `inner` of a box, with `rows` set to the start of that row in each buffer. */
export function eachRow(
  { arena }: Context,
  buffers: readonly TileBuffer[],
  box: { readonly from: readonly number[]; readonly extents: readonly number[] },
  inner: number,
  visit: (rows: readonly Row[], length: number, position: readonly number[]) => void,
): void {
  const { from, extents } = box;
  const rows = buffers.map(({ type, strides }): Row => ({
    cells: arena.cells[type],
    at: 0,
    step: (strides[inner] ?? 0) / scalarInfo[type].bytes,
  }));
  const outer = extents.map((extent, axis) => (axis === inner ? 1 : extent));
  const index = outer.map(() => 0);
  const position = from.slice();
  do {
    for (let axis = 0; axis < index.length; axis++) position[axis] = from[axis] + index[axis];
    for (let i = 0; i < rows.length; i++) rows[i].at = buffers[i].at(position) / scalarInfo[buffers[i].type].bytes;
    visit(rows, extents[inner] ?? 1, position);
  } while (nextIndex(index, outer));
}

abstract class HostRunner extends StageRunner {
  /** The operands, then the output. */
  protected readonly all: readonly TileBuffer[];

  constructor(site: Site) {
    super(site);
    this.all = [
      ...site.own.stage.sources.flatMap((source) => (source.kind === 'stage' ? this.bufferOf(source) : [])),
      ...this.buffers,
    ];
  }

  protected innerAxis(): number {
    const { order } = this.site.schedule;
    return order.findLast((axis) => this.extents[axis] >= 8) ?? order.findLast((axis) => this.extents[axis] > 1) ?? -1;
  }
}

export class CallRunner extends HostRunner {
  constructor(
    site: Site,
    private readonly slot: number,
  ) {
    super(site);
  }

  protected produce(context: Context): void {
    const callback = context.callbacks[this.slot];
    const values = new Array<Raw>(this.all.length - 1).fill(0);
    eachRow(context, this.all, this, this.innerAxis(), (rows, length) => {
      const output = rows[values.length];
      for (let i = 0; i < length; i++) {
        for (let k = 0; k < values.length; k++) values[k] = rows[k].cells[rows[k].at + i * rows[k].step];
        output.cells[output.at + i * output.step] = callback(values);
      }
    });
  }
}

type Numbers = Int32Array | Float64Array;

/** Sets, or adds to, `offsets`: `stride` times each index. Negative indices count from the end.
 * Offsets are kept modulo 2^32, below which all positions lie. */
function addOffsets(
  indices: Numbers,
  { at, step }: Row,
  stride: number,
  extent: number,
  offsets: Int32Array,
  length: number,
  first: boolean,
): void {
  for (let i = 0, b = at | 0; i < length; i++, b = (b + (step | 0)) | 0) {
    const index = indices[b];
    if (!(index >= -extent && index < extent))
      throw new IndexError(`index ${index} is out of range for length ${extent}`);
    offsets[i] = (first ? 0 : offsets[i]) + Math.imul(stride, index < 0 ? index + extent : index);
  }
}

function pickAt(
  source: Cells,
  start: number,
  walk: number,
  offsets: Int32Array,
  each: number,
  target: Cells,
  { at, step }: Row,
  length: number,
): void {
  for (let left = length | 0, k = 0, a = start | 0, b = at | 0; left > 0; left--) {
    target[b] = source[(a + offsets[k]) >>> 0];
    k = (k + (each | 0)) | 0;
    a = (a + (walk | 0)) | 0;
    b = (b + (step | 0)) | 0;
  }
}

export class GatherRunner extends HostRunner {
  private offsets = new Int32Array(0);

  constructor(
    site: Site,
    private readonly role: Extract<Role, { kind: 'gather' }>,
  ) {
    super(site);
  }

  protected produce(context: Context): void {
    const { access, strides, extents } = this.role;
    const { data, offset } = context.arrays[access.array];
    const inner = this.innerAxis();
    const [source, target] = [asBits(data), asBits(context.arena.cells[access.type])];
    const walk = access.strides[inner] ?? 0;
    const perRow = this.all.slice(0, -1).every((buffer) => !buffer.strides[inner]);
    const count = perRow ? 1 : this.extents[inner];
    if (this.offsets.length < count) this.offsets = new Int32Array(count);
    const { offsets } = this;
    const indices = this.all.map(({ type }) =>
      type === 'i32' ? context.arena.words : new Float64Array(context.arena.bytes.buffer),
    );
    const known = strides.map(() => -1);
    eachRow(context, this.all, this, inner, (rows, length, position) => {
      // Rows often share their indices, as when the last axis is resampled.
      if (known.some((at, k) => at !== rows[k].at)) {
        for (let k = 0; k < strides.length; k++) {
          addOffsets(indices[k], rows[k], strides[k], extents[k], offsets, count, k === 0);
          known[k] = rows[k].at;
        }
      }
      const start = offset + positionIn(access, position);
      const into = rows[strides.length];
      const first = (start + offsets[0]) >>> 0;
      if (perRow && walk === 1 && into.step === 1 && length >= blockCopyLength)
        target.set(source.subarray(first, first + length), into.at);
      else pickAt(source, start, walk, offsets, perRow ? 0 : 1, target, into, length);
    });
  }
}
