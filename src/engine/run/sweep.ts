/* Walks a box tile by tile. Within a tile it slides along one axis, each stage running just ahead of its readers. */
import { nextIndex, sizeOf, type Shape } from '../../core/view.js';
import { demand, emptySpan, type Link, type Span } from '../plan/demand.js';
import type { Schedule } from '../plan/schedule.js';
import { neighboursOf } from '../plan/stage.js';
import type { Stage } from '../plan/types.js';
import type { Context } from './context.js';
import { ExtendRunner } from './extend.js';
import { CallRunner, GatherRunner } from './host.js';
import { InPlaceRunner } from './in-place.js';
import { MapRunner } from './map.js';
import { ReduceRunner } from './reduce.js';
import { ScanRunner } from './scan.js';
import type { Site, StageRunner } from './stage.js';
import { SinkStreams, type Stream } from './streams.js';
import { WindowRunner } from './window.js';

function makeRunner(site: Site): StageRunner {
  const { stage, nested } = site.own;
  const { role } = stage;
  if (role.kind === 'reduce' && nested)
    return new ReduceRunner(site, role, (accumulators) => new SweepRunner(nested, accumulators));
  if (role.kind === 'extend') return new ExtendRunner(site, role);
  if (role.kind === 'scan') return new ScanRunner(site, role);
  if (role.kind === 'window') return new WindowRunner(site, role);
  if (role.kind === 'gather') return new GatherRunner(site, role);
  if (role.kind === 'call') return new CallRunner(site, role.slot);
  return neighboursOf(stage).length > 0 ? new InPlaceRunner(site) : new MapRunner(site);
}

/** Takes the buffers of a last stage that has no sinks, each time they are filled. */
export type Consumer = (context: Context, last: StageRunner) => void;

export class SweepRunner {
  /** By stage. */
  readonly runners: StageRunner[] = [];
  readonly #sinks: readonly SinkStreams[];
  readonly #links: readonly (readonly Link[])[];
  /** By axis and stage. */
  readonly #spans: Span[][];
  readonly #countsProgress: boolean;
  /** Where the next step along the sliding axis ends. */
  #front = 0;

  constructor(
    private readonly schedule: Schedule,
    accumulators?: readonly Stream[],
  ) {
    const { stages, sweep, slide } = schedule;
    this.#sinks = sweep.sinks.map((sink, i) => new SinkStreams(sink, schedule.sinks[i]));
    this.#links = stages.map(({ links }) => links);
    this.#spans = sweep.shape.map(() => stages.map(emptySpan));
    this.#countsProgress = stages.every(({ nested }) => !nested);
    const built = new Map<Stage, StageRunner>();
    const runnerOf = (stage: Stage): StageRunner => built.get(stage) ?? this.runners[0];
    stages.forEach((own, i) => {
      const targets =
        own.buffers.length > 0 ? undefined : (accumulators ?? this.#sinks.flatMap(({ components }) => components));
      const runner = makeRunner({ schedule, own, runnerOf, targets });
      runner.spans.push(...this.#spans.map((spans) => spans[i]));
      for (const { producer, margins } of own.links)
        this.runners[producer].readers.push({ runner, margin: margins[slide] ?? 0 });
      built.set(own.stage, runner);
      this.runners.push(runner);
    });
  }

  startRun(context: Context): void {
    for (const runner of this.runners) runner.startRun(context);
  }

  runBox(context: Context, from: readonly number[], extents: Shape, consume?: Consumer): void {
    if (extents.includes(0)) return;
    const { tile, order, slide } = this.schedule;
    const counts = order.map((axis) => (axis === slide ? 1 : Math.ceil(extents[axis] / tile[axis])));
    const index = order.map(() => 0);
    do {
      this.startTile(from, extents, index);
      this.slideTo(context, (from[slide] ?? 0) + (extents[slide] ?? 1), consume);
    } while (nextIndex(index, counts));
  }

  /** Gets ready for one tile of a box. `index` counts tiles, by position in the order of the axes. */
  startTile(from: readonly number[], extents: Shape, index: readonly number[] = []): void {
    const { runners } = this;
    const { tile, order, slide, sweep, stages } = this.schedule;
    order.forEach((axis, i) => {
      const start = from[axis] + (index[i] ?? 0) * tile[axis];
      const end = from[axis] + extents[axis];
      const span = [start, axis === slide ? end : Math.min(start + tile[axis], end)] as const;
      demand(sweep.stages, this.#links, axis, span, this.#spans[axis]);
    });
    const [start, step] = [from[slide] ?? 0, tile[slide] ?? 1];
    // Stages that run ahead start in steps of their own, before the first result.
    let early = 0;
    for (let i = 0; i < runners.length; i++) {
      runners[i].startTile();
      if (runners[i].slide >= 0) early = Math.max(early, start + stages[i].lead - runners[i].done);
    }
    this.#front = start + step - Math.ceil(early / step) * step;
  }

  /** Gives the tile's results up to `end`: the end of its box, or a whole number of steps from the start. */
  slideTo(context: Context, end: number, consume?: Consumer): void {
    const { runners, schedule } = this;
    const last = runners[runners.length - 1];
    const step = schedule.tile[schedule.slide] ?? 1;
    for (; this.#front < end + step; this.#front += step) {
      for (let i = 0; i < runners.length - 1; i++) runners[i].advance(context, this.#front);
      if (!last.advance(context, this.#front)) continue;
      for (const sink of this.#sinks) sink.close(context, last.from, last.extents);
      consume?.(context, last);
      if (this.#countsProgress) context.tick?.(sizeOf(last.extents));
    }
  }
}
