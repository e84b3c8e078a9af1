import { scalarInfo, type ScalarType } from '../../../core/scalar.js';
import { dot, sizeOf, type Shape } from '../../../core/view.js';
import { argumentTypes } from '../../../graph/program.js';
import type { ScalarSource } from '../../plan/types.js';
import { blockAlong, type Span } from '../../schedule/demand.js';
import type { Schedule, StageSchedule } from '../../schedule/place.js';
import type { Stage, StageSource } from '../../schedule/types.js';
import type { Command, ScalarPlace } from '../commands.js';
import { Fitter } from '../fit.js';
import type { Kernel, KernelInput } from '../kernel.js';
import {
  arrayStream,
  indexStream,
  shiftedBuffer,
  stagedInput,
  TileBuffer,
  type Ports,
  type Stream,
} from '../streams.js';

/** What all stages of a sweep, and of those nested in it, have in common. */
export interface SweepContext {
  readonly ports: Ports;
  readonly scalars: ScalarPlace[];
  readonly lanes: number;
}

/** What a stage's writer is built from. */
export interface StageContext extends SweepContext {
  readonly schedule: Schedule;
  readonly own: StageSchedule;
  readonly writerOf: (stage: Stage) => StageWriter;
  /** Where the last stage of a sweep writes, if not to buffers of its own. */
  readonly targets: readonly Stream[] | undefined;
}

export const openAll = (
  script: Command[],
  streams: readonly Stream[],
  from: readonly number[],
  extents: Shape,
): number[] => streams.map((stream) => stream.open(script, from, extents));

/**
 * From this many elements on, the distances between a stencil's rows are compiled in. That spares a register for each
 * row, but makes a kernel for each pitch.
 */
const worthOwnKernel = 2 ** 19;

/** Keeps the buffers of a stage in step with the tile, and has `produce` write the commands that fill them. */
export abstract class StageWriter {
  readonly buffers: readonly TileBuffer[];
  /** By axis, for the current tile. */
  readonly spans: Span[] = [];
  /** The stages that read this one, and how far back along the sliding axis. */
  readonly readers: { writer: StageWriter; margin: number }[] = [];
  /** Along the sliding axis, all before this is computed. */
  done = 0;
  readonly slide: number;
  /** The box of the latest call of `produce`. */
  readonly from: number[];
  readonly extents: number[];
  readonly #block: number;
  #origin = 0;

  constructor(protected readonly context: StageContext) {
    const { own, schedule } = context;
    this.buffers = own.buffers.map(({ address, strides }, i) => new TileBuffer(own.stage.types[i], address, strides));
    this.slide = schedule.slide >= 0 && own.stage.varies[schedule.slide] ? schedule.slide : -1;
    this.#block = blockAlong(own.stage, this.slide);
    this.from = schedule.tile.map(() => 0);
    this.extents = schedule.tile.map(() => 1);
  }

  /** Computes the box `from`, `extents`. */
  protected abstract produce(script: Command[]): void;

  protected bufferOf({ stage, output }: StageSource): TileBuffer {
    return this.context.writerOf(stage).buffers[output];
  }

  protected fitterFor(kernel: Kernel): Fitter {
    return new Fitter(kernel, this.context.lanes);
  }

  /** Has a scalar written to its slot before each run, and gives its offset from the stage's scalars. */
  protected placeScalar(source: ScalarSource, type: ScalarType, slot: number): number {
    this.context.scalars.push({ source, type, offset: this.context.own.scalars + 8 * slot });
    return 8 * slot;
  }

  /** The kernel's view of the stage's sources. Neighbours in a row of one buffer share a stream. */
  protected bindSources(): { inputs: KernelInput[]; streams: Stream[] } {
    const { ports } = this.context;
    const { stage, staged } = this.context.own;
    const streams: Stream[] = [];
    const types = argumentTypes(stage.program);
    const rows = new Map<string, { stream: number; first: number }>();
    const ownKernel = sizeOf(this.context.schedule.sweep.shape) >= worthOwnKernel;
    const taps = stage.sources.map((source) => {
      if (source.kind !== 'stage') return undefined;
      const buffer = this.bufferOf(source);
      const shift = dot(source.offsets, buffer.strides);
      const across = ownKernel
        ? []
        : source.offsets.filter((_, k) => buffer.strides[k] !== scalarInfo[buffer.type].bytes);
      const key = `${buffer.address} ${across.join()}`;
      const row = rows.get(key) ?? { stream: -1, first: shift };
      row.first = Math.min(row.first, shift);
      rows.set(key, row);
      return { buffer, shift, row };
    });
    const inputs = stage.sources.map((source, i): KernelInput => {
      const tap = taps[i];
      const staging = staged[i];
      if (tap) {
        if (tap.row.stream < 0) tap.row.stream = streams.push(shiftedBuffer(tap.buffer, tap.row.first)) - 1;
        return { kind: 'load', stream: tap.row.stream, offset: tap.shift - tap.row.first };
      }
      if (source.kind === 'index') return { kind: 'index', stream: streams.push(indexStream(ports, source.index)) - 1 };
      if (source.kind === 'array') {
        const stream = staging ? stagedInput(ports, source.access, staging) : arrayStream(ports, source.access);
        return { kind: 'load', stream: streams.push(stream) - 1, offset: 0 };
      }
      if (source.kind === 'stage') throw new Error('a stage source has no tap');
      return { kind: 'scalar', offset: this.placeScalar(source, types[i] ?? 'f64', i) };
    });
    return { inputs, streams };
  }

  /** Points the buffers at the spans, which the sweep has just set. */
  startTile(): void {
    const { spans, from, extents } = this;
    for (let axis = 0; axis < spans.length; axis++) from[axis] = spans[axis].heldFrom;
    for (const buffer of this.buffers) buffer.zero = buffer.address - dot(from, buffer.strides);
    this.#origin = this.done = this.slide < 0 ? 0 : from[this.slide];
    for (let axis = 0; axis < spans.length; axis++) {
      from[axis] = spans[axis].from;
      extents[axis] = spans[axis].to - spans[axis].from;
    }
  }

  /** Computes what a step of the sweep that ends at `front` needs. False if there was nothing to do. */
  advance(script: Command[], front: number): boolean {
    if (this.slide < 0) {
      if (this.done++ > 0) return false;
      this.produce(script);
      return true;
    }
    const { heldFrom, heldTo } = this.spans[this.slide];
    const wanted = front + this.context.own.lead;
    if (wanted <= this.done || this.done >= heldTo) return false;
    const target = Math.min(heldFrom + Math.ceil((wanted - heldFrom) / this.#block) * this.#block, heldTo);
    if (this.buffers.length > 0 && target - this.#origin > this.context.own.capacity) this.#makeRoom(script);
    this.produceSlab(script, this.done, target);
    this.done = target;
    return true;
  }

  protected produceSlab(script: Command[], start: number, end: number): void {
    const { from, to } = this.spans[this.slide];
    this.from[this.slide] = Math.max(start, from);
    this.extents[this.slide] = Math.min(end, to) - this.from[this.slide];
    if (this.extents[this.slide] > 0) this.produce(script);
  }

  /** Moves what the readers still need to the front of the buffers. */
  #makeRoom(script: Command[]): void {
    let keep = this.done;
    for (const { writer, margin } of this.readers) {
      if (writer.slide >= 0) {
        const { from, to } = writer.spans[writer.slide];
        if (writer.done < to) keep = Math.min(keep, Math.max(writer.done, from) - margin);
      }
    }
    keep = Math.max(keep, this.#origin);
    for (const buffer of this.buffers) {
      const stride = buffer.strides[this.slide];
      const start = buffer.address + (keep - this.#origin) * stride;
      const bytes = (this.done - keep) * stride;
      if (bytes > 0 && keep > this.#origin) script.push({ kind: 'move', from: start, to: buffer.address, bytes });
      buffer.zero -= (keep - this.#origin) * stride;
    }
    this.#origin = keep;
  }
}
