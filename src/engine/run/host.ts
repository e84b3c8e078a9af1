/* Stages that JavaScript runs on the tile buffers: reading an array at computed positions, and calling a function. */
import { IndexError } from '../../core/errors.js';
import { scalarInfo, type Cells, type Raw } from '../../core/scalar.js';
import { nextIndex } from '../../core/view.js';
import type { Role } from '../plan/types.js';
import type { Context } from './context.js';
import { asBits } from './copy.js';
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

/** Adds `stride` times each index to `offsets`. Negative indices count from the end. */
function addOffsets(
  { cells, at, step }: Row,
  stride: number,
  extent: number,
  offsets: Float64Array,
  length: number,
): void {
  for (let i = 0; i < length; i++, at += step) {
    const index = Number(cells[at]);
    if (!(index >= -extent && index < extent))
      throw new IndexError(`index ${index} is out of range for length ${extent}`);
    offsets[i] += stride * (index < 0 ? index + extent : index);
  }
}

export class GatherRunner extends HostRunner {
  constructor(
    site: Site,
    private readonly role: Extract<Role, { kind: 'gather' }>,
  ) {
    super(site);
  }

  protected produce(context: Context): void {
    const { access, strides, extents } = this.role;
    const inner = this.innerAxis();
    const source = asBits(context.arrays[access.array].data);
    const target = asBits(context.arena.cells[access.type]);
    const walk = access.strides[inner] ?? 0;
    const perRow = this.all.slice(0, -1).every((buffer) => !buffer.strides[inner]);
    const offsets = new Float64Array(perRow ? 1 : this.extents[inner]);
    eachRow(context, this.all, this, inner, (rows, length, position) => {
      offsets.fill(context.arrays[access.array].offset + positionIn(access, position));
      for (let k = 0; k < strides.length; k++) addOffsets(rows[k], strides[k], extents[k], offsets, offsets.length);
      const { at, step } = rows[strides.length];
      const [start] = offsets;
      if (!perRow) for (let i = 0; i < length; i++) target[at + i * step] = source[offsets[i] + i * walk];
      else if (walk === 1 && step === 1 && length >= 24) target.set(source.subarray(start, start + length), at);
      else for (let i = 0; i < length; i++) target[at + i * step] = source[start + i * walk];
    });
  }
}
