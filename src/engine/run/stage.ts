import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { dot, sizeOf, type Shape } from '../../core/view.js';
import type { KernelInput } from '../kernel.js';
import { blockAlong, type Span } from '../plan/demand.js';
import type { Schedule, StageSchedule } from '../plan/schedule.js';
import type { ScalarSource, Stage, StageSource } from '../plan/types.js';
import { act, type Action, type Context } from './context.js';
import type { Launcher } from './launch.js';
import { IndexStream, ResidentArray, ShiftedBuffer, StagedInput, TileBuffer, type Stream } from './streams.js';

/** What a stage is built from. */
export interface Site {
  readonly schedule: Schedule;
  readonly own: StageSchedule;
  readonly runnerOf: (stage: Stage) => StageRunner;
  /** Where the last stage of a sweep writes, if not to buffers of its own. */
  readonly targets: readonly Stream[] | undefined;
}

export function openAll(
  context: Context,
  streams: readonly Stream[],
  launcher: Launcher,
  from: readonly number[],
  extents: Shape,
): void {
  for (let s = 0; s < streams.length; s++) launcher.bases[s] = streams[s].open(context, from, extents);
}

/**
 * From this many elements on, the distances between a stencil's rows are compiled in. That spares a register for each
 * row, but makes a kernel for each pitch.
 */
const worthOwnKernel = 2 ** 19;

/** Keeps the buffers of a stage in step with the tile, and has `produce` fill them. */
export abstract class StageRunner {
  readonly buffers: readonly TileBuffer[];
  /** By axis, for the current tile. */
  readonly spans: Span[] = [];
  /** The stages that read this one, and how far back along the sliding axis. */
  readonly readers: { runner: StageRunner; margin: number }[] = [];
  /** Along the sliding axis, all before this is computed. */
  done = 0;
  readonly slide: number;
  /** The box of the latest call of `produce`. */
  readonly from: number[];
  readonly extents: number[];
  readonly #scalars: Action[] = [];
  readonly #block: number;
  #origin = 0;

  constructor(protected readonly site: Site) {
    const { own, schedule } = site;
    this.buffers = own.buffers.map(({ address, strides }, i) => new TileBuffer(own.stage.types[i], address, strides));
    this.slide = schedule.slide >= 0 && own.stage.varies[schedule.slide] ? schedule.slide : -1;
    this.#block = blockAlong(own.stage, this.slide);
    this.from = schedule.tile.map(() => 0);
    this.extents = schedule.tile.map(() => 1);
  }

  /** Computes the box `from`, `extents`. */
  protected abstract produce(context: Context): void;

  protected bufferOf({ stage, output }: StageSource): TileBuffer {
    return this.site.runnerOf(stage).buffers[output];
  }

  /** Has a scalar written to its slot before each run, and gives its offset from the stage's scalars. */
  protected placeScalar(source: ScalarSource, type: ScalarType, slot: number): number {
    this.#scalars.push({
      kind: 'scalar',
      source,
      type,
      at: (this.site.own.scalars + 8 * slot) / scalarInfo[type].bytes,
    });
    return 8 * slot;
  }

  /** The kernel's view of the stage's sources. Neighbours in a row of one buffer share a stream. */
  protected bindSources(): { inputs: KernelInput[]; streams: Stream[] } {
    const { stage, staged } = this.site.own;
    const streams: Stream[] = [];
    const types = new Map(
      stage.program.instructions.flatMap(({ op, value, type }) => (op === 'argument' ? [[value, type]] : [])),
    );
    const rows = new Map<string, { stream: number; first: number }>();
    const ownKernel = sizeOf(this.site.schedule.sweep.shape) >= worthOwnKernel;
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
        if (tap.row.stream < 0) tap.row.stream = streams.push(new ShiftedBuffer(tap.buffer, tap.row.first)) - 1;
        return { kind: 'load', stream: tap.row.stream, offset: tap.shift - tap.row.first };
      }
      if (source.kind === 'index')
        return { kind: 'index', stream: streams.push(new IndexStream(source.origin, source.strides)) - 1 };
      if (source.kind === 'array') {
        const stream = staging ? new StagedInput(source.access, staging) : new ResidentArray(source.access);
        return { kind: 'load', stream: streams.push(stream) - 1, offset: 0 };
      }
      if (source.kind === 'stage') throw new Error('a stage source has no tap');
      return { kind: 'scalar', offset: this.placeScalar(source, types.get(i) ?? 'f64', i) };
    });
    return { inputs, streams };
  }

  startRun(context: Context): void {
    for (const action of this.#scalars) act(context, action);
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
  advance(context: Context, front: number): boolean {
    if (this.slide < 0) {
      if (this.done++ > 0) return false;
      this.produceAll(context);
      return true;
    }
    const { heldFrom, heldTo } = this.spans[this.slide];
    const wanted = front + this.site.own.lead;
    if (wanted <= this.done || this.done >= heldTo) return false;
    const target = Math.min(heldFrom + Math.ceil((wanted - heldFrom) / this.#block) * this.#block, heldTo);
    if (this.buffers.length > 0 && target - this.#origin > this.site.own.capacity) this.#makeRoom(context);
    this.produceSlab(context, this.done, target);
    this.done = target;
    return true;
  }

  protected produceAll(context: Context): void {
    this.produce(context);
  }

  protected produceSlab(context: Context, start: number, end: number): void {
    const { from, to } = this.spans[this.slide];
    this.from[this.slide] = Math.max(start, from);
    this.extents[this.slide] = Math.min(end, to) - this.from[this.slide];
    if (this.extents[this.slide] > 0) this.produce(context);
  }

  /** Moves what the readers still need to the front of the buffers. */
  #makeRoom({ arena }: Context): void {
    let keep = this.done;
    for (const { runner, margin } of this.readers) {
      if (runner.slide >= 0) {
        const { from, to } = runner.spans[runner.slide];
        if (runner.done < to) keep = Math.min(keep, Math.max(runner.done, from) - margin);
      }
    }
    keep = Math.max(keep, this.#origin);
    for (const buffer of this.buffers) {
      const stride = buffer.strides[this.slide];
      const start = buffer.address + (keep - this.#origin) * stride;
      if (keep < this.done) arena.bytes.copyWithin(buffer.address, start, start + (this.done - keep) * stride);
      buffer.zero -= (keep - this.#origin) * stride;
    }
    this.#origin = keep;
  }
}
