/* An output of a stage, in scratch memory. One that a neighbourhood reads has a halo, which holds the boundary. */
import { segments } from '../../../core/boundary.js';
import { infoOf, type ScalarType } from '../../../core/scalar.js';
import { rowMajorStrides, sizeOf, type Shape } from '../../../core/view.js';
import { valueOf, type Numbers } from '../../plan/numbers.js';
import type { Boundary } from '../../plan/types.js';
import type { Box } from '../../schedule/partition.js';
import { axes } from '../axes.js';
import { ownScratch, sharedScratch, type Command, type Region } from '../commands.js';
import { converterFor, writeLaunches } from '../fit.js';

export class Buffer {
  readonly bytes: number;
  /** Where it starts, and where position 0 lies. */
  start = 0;
  zero = 0;
  /** What it holds, in row-major order. */
  extents: Shape = [];

  constructor(readonly type: ScalarType) {
    this.bytes = infoOf(type).bytes;
  }

  /** Gives its size in bytes. It holds `extents` positions, from 0 or from `from`. */
  place(start: number, extents: Shape, from?: Shape): number {
    this.start = this.zero = start;
    this.extents = extents;
    if (from) this.zero -= this.#distanceTo(from);
    return sizeOf(extents) * this.bytes;
  }

  #distanceTo(position: Shape): number {
    let distance = 0;
    for (let axis = 0; axis < this.extents.length; axis++) distance = distance * this.extents[axis] + position[axis];
    return distance * this.bytes;
  }

  /** Puts its strides into `axes` as stream `s`. */
  walk(s: number): void {
    const { extents } = this;
    for (let axis = extents.length - 1, stride = this.bytes; axis >= 0; stride *= extents[axis--])
      if (extents[axis] > 1) axes.setStride(axis, s, stride);
  }

  region(): Region {
    const { type, bytes, zero, extents } = this;
    const strides = rowMajorStrides(extents, bytes).map((stride, axis) => (extents[axis] > 1 ? stride : 0));
    return { type, buffer: ownScratch, offset: zero, strides };
  }

  /** Continues what lies in `real` through all of `held`. The constant of the rule 'value' lies at `constant`. */
  fillHalo(
    script: Command[],
    { rule, edges }: Boundary,
    { real, held }: Haloed,
    order: Shape,
    constant: number,
    lanes: number,
  ): void {
    const copier = converterFor(this.type, this.type, lanes);
    const [from, extents] = [real.from.slice(), real.extents.slice()];
    for (const { axis } of edges) {
      const first = real.from[axis];
      const start = held.from[axis] - first;
      for (const run of segments(rule, real.extents[axis], start, start + held.extents[axis])) {
        if (run.start === run.source && run.step === 1) continue;
        const isConstant = Number.isNaN(run.source);
        from[axis] = first + run.start;
        extents[axis] = run.length;
        axes.begin(extents, 2);
        this.walk(1);
        const [target, stride] = [this.zero + this.#distanceTo(from), axes.stride(axis, 1)];
        if (!isConstant) this.walk(0);
        axes.setStride(axis, 0, run.step * stride);
        const offsets = [isConstant ? constant : target + (run.source - run.start) * stride, target];
        const buffers = [isConstant ? sharedScratch : ownScratch, ownScratch];
        writeLaunches(script, { nest: copier.nestFor(order), outer: axes.rest() }, buffers, offsets, 0);
      }
      from[axis] = held.from[axis];
      extents[axis] = held.extents[axis];
    }
  }
}

/** The samples of a stage with a boundary, and the box around them that its readers need. */
export interface Haloed {
  readonly real: Box;
  readonly held: Box;
}

/** For readers that cover `box`, and reach `margins` beyond it. */
export function haloed({ edges }: Boundary, box: Shape, margins: Shape, numbers: Numbers): Haloed {
  const [real, held] = [0, 1].map(() => ({ from: box.map(() => 0), extents: box.slice() }));
  for (const { axis, from, extent } of edges) {
    const first = (real.from[axis] = valueOf(numbers, from));
    const end = first + (real.extents[axis] = numbers[extent]);
    held.from[axis] = Math.min(first, 0 - margins[axis]);
    held.extents[axis] = Math.max(end, box[axis] + margins[axis]) - held.from[axis];
  }
  return { real, held };
}
