/*
 * Writes the commands for a box, tile by tile. Within a tile it slides along one axis, each stage running just ahead of
 * its readers. Nothing here touches an array.
 */
import { nextIndex } from '../../core/view.js';
import { demand, emptySpan, type Dependence, type Span } from '../schedule/demand.js';
import type { Box } from '../schedule/partition.js';
import type { Schedule } from '../schedule/place.js';
import { neighboursOf, type Stage } from '../schedule/types.js';
import type { Command } from './commands.js';
import { ExtendWriter } from './stages/extend.js';
import { CallWriter, ExternWriter, GatherWriter } from './stages/host.js';
import { InPlaceWriter } from './stages/in-place.js';
import { MapWriter } from './stages/map.js';
import { ReduceWriter } from './stages/reduce.js';
import { ScanWriter } from './stages/scan.js';
import type { StageContext, StageWriter, SweepContext } from './stages/stage.js';
import { WindowWriter } from './stages/window.js';
import { SinkStreams, type Stream } from './streams.js';

function makeWriter(context: StageContext): StageWriter {
  const { stage, nested } = context.own;
  const { role } = stage;
  switch (role.kind) {
    case 'map':
    case 'accumulate':
      return neighboursOf(stage).length > 0 ? new InPlaceWriter(context) : new MapWriter(context);
    case 'extend':
      return new ExtendWriter(context, role);
    case 'scan':
    case 'carry':
      return new ScanWriter(context, role);
    case 'window':
      return new WindowWriter(context, role);
    case 'gather':
      return new GatherWriter(context, role);
    case 'call':
      return new CallWriter(context, role);
    case 'extern':
      return new ExternWriter(context, role);
    case 'reduce':
      if (!nested) throw new Error('a reduction has a nested schedule');
      return new ReduceWriter(context, role, (states) => new SweepWriter(nested, context, states));
  }
}

export class SweepWriter {
  /** By stage. */
  readonly #writers: StageWriter[] = [];
  readonly #schedule: Schedule;
  readonly #sinks: readonly SinkStreams[];
  readonly #dependences: readonly (readonly Dependence[])[];
  /** By axis and stage. */
  readonly #spans: Span[][];
  /** Where the next step along the sliding axis ends. */
  #front = 0;

  /** A nested sweep folds into `states`. One with neither those nor sinks makes a selection. */
  constructor(schedule: Schedule, { ports, scalars, lanes }: SweepContext, states?: readonly Stream[]) {
    const { stages, sweep, slide } = schedule;
    this.#schedule = schedule;
    this.#sinks = sweep.sinks.map((sink, i) => new SinkStreams(ports, sink, schedule.sinks[i]));
    this.#dependences = stages.map(({ dependences }) => dependences);
    this.#spans = sweep.shape.map(() => stages.map(emptySpan));
    const built = new Map<Stage, StageWriter>();
    const writerOf = (stage: Stage): StageWriter => built.get(stage) ?? this.#writers[0];
    stages.forEach((own, i) => {
      const targets =
        own.buffers.length > 0 ? undefined : (states ?? this.#sinks.flatMap(({ components }) => components));
      const writer = makeWriter({ ports, scalars, lanes, schedule, own, writerOf, targets });
      writer.spans.push(...this.#spans.map((spans) => spans[i]));
      for (const { producer, margins } of own.dependences)
        this.#writers[producer].readers.push({ writer, margin: margins[slide] ?? 0 });
      built.set(own.stage, writer);
      this.#writers.push(writer);
    });
  }

  reducer(stage: number): ReduceWriter {
    const writer = this.#writers[stage];
    if (writer instanceof ReduceWriter) return writer;
    throw new Error('only a reduction has parts');
  }

  writeBox(script: Command[], box: Box): void {
    const { from, extents } = box;
    if (extents.includes(0)) return;
    const { tile, order, slide } = this.#schedule;
    const counts = order.map((axis) => (axis === slide ? 1 : Math.ceil(extents[axis] / tile[axis])));
    const index = order.map(() => 0);
    do {
      this.startTile(box, index);
      this.slideTo(script, (from[slide] ?? 0) + (extents[slide] ?? 1));
    } while (nextIndex(index, counts));
  }

  /** Gets ready for one tile of a box. `index` counts tiles, by position in the order of the axes. */
  startTile({ from, extents }: Box, index: readonly number[] = []): void {
    const writers = this.#writers;
    const { tile, order, slide, sweep, stages } = this.#schedule;
    order.forEach((axis, i) => {
      const start = from[axis] + (index[i] ?? 0) * tile[axis];
      const end = from[axis] + extents[axis];
      const span = [start, axis === slide ? end : Math.min(start + tile[axis], end)] as const;
      demand(sweep.stages, this.#dependences, axis, span, this.#spans[axis]);
    });
    const [start, step] = [from[slide] ?? 0, tile[slide] ?? 1];
    // Stages that run ahead start in steps of their own, before the first result.
    let early = 0;
    for (let i = 0; i < writers.length; i++) {
      writers[i].startTile();
      if (writers[i].slide >= 0) early = Math.max(early, start + stages[i].lead - writers[i].done);
    }
    this.#front = start + step - Math.ceil(early / step) * step;
  }

  /** Gives the tile's results up to `end`: the end of its box, or a whole number of steps from the start. */
  slideTo(script: Command[], end: number): void {
    const [writers, { tile, slide }] = [this.#writers, this.#schedule];
    const last = writers[writers.length - 1];
    const step = tile[slide] ?? 1;
    for (; this.#front < end + step; this.#front += step) {
      for (let i = 0; i < writers.length - 1; i++) writers[i].advance(script, this.#front);
      if (!last.advance(script, this.#front)) continue;
      const { from, extents, buffers } = last;
      for (const sink of this.#sinks) sink.close(script, from, extents);
      if (buffers.length === 0) continue;
      const components = buffers.map((buffer) => buffer.region(from));
      const [mask] = components.splice(-1);
      script.push({ kind: 'compact', from: from.slice(), extents: extents.slice(), components, mask });
    }
  }
}
