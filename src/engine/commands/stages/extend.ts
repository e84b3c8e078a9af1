/* Computes a stage's real samples and writes its boundary into the halo, so that its readers have no branch. */
import { segments, type Segment } from '../../../core/boundary.js';
import { nextIndex } from '../../../core/view.js';
import type { Edge, RoleOf } from '../../schedule/types.js';
import type { Command } from '../commands.js';
import { Filler } from './fill.js';
import { MapWriter } from './map.js';
import type { StageContext } from './stage.js';

/** Along one axis: the runs that the kernel computes, and those that are then filled in. In sweep positions. */
interface Cover {
  readonly axis: number;
  readonly computed: Segment[];
  readonly filled: Segment[];
}

export class ExtendWriter extends MapWriter {
  readonly #role: RoleOf<'extend'>;
  readonly #filler: Filler;
  readonly #valueAddress: number;
  #covers: Cover[] = [];
  #slideEdge: Edge | undefined;
  /** The halo before the first plane, until the planes that it mirrors exist. */
  #waiting: Segment[] = [];

  constructor(context: StageContext, role: RoleOf<'extend'>) {
    super(context);
    this.#role = role;
    const { stage, scalars } = context.own;
    this.#filler = new Filler(this.buffers[0], context.schedule.order, context.lanes);
    this.#valueAddress = scalars + this.placeScalar(role.fill, stage.types[0], stage.sources.length);
  }

  #coverOf({ axis, from, to, method }: Edge, start: number, end: number): Cover {
    const cover: Cover = { axis, computed: [], filled: [] };
    const holdsAll = start <= from && end >= to && to > from;
    for (const run of segments(this.#role.rule, to - from, start - from, end - from)) {
      const moved = { ...run, start: run.start + from, source: run.source + from };
      if (moved.start === moved.source && run.step === 1) cover.computed.push(moved);
      else if (method !== 'direct' || holdsAll || Number.isNaN(run.source)) cover.filled.push(moved);
      else if (run.step !== 0) cover.computed.push(moved);
      else {
        cover.computed.push({ ...moved, length: 1, step: 1 });
        if (run.length > 1)
          cover.filled.push({ start: moved.start + 1, length: run.length - 1, source: moved.start, step: 0 });
      }
    }
    return cover;
  }

  override startTile(): void {
    super.startTile();
    const { edges } = this.#role;
    this.#slideEdge = edges.find(({ axis }) => axis === this.slide);
    this.#covers = edges.flatMap((edge) =>
      edge === this.#slideEdge ? [] : this.#coverOf(edge, this.spans[edge.axis].heldFrom, this.spans[edge.axis].heldTo),
    );
    this.#waiting = [];
  }

  #fill(script: Command[], axis: number, runs: readonly Segment[], start: number, end: number): void {
    if (runs.length === 0) return;
    const from = this.spans.map(({ heldFrom }, k) => (k === this.slide ? start : heldFrom));
    const extents = this.spans.map(({ heldFrom, heldTo }, k) => (k === this.slide ? end - start : heldTo - heldFrom));
    for (const run of runs) {
      from[axis] = run.start;
      extents[axis] = run.length;
      if (Number.isNaN(run.source)) this.#filler.withScalarAt(script, this.#valueAddress, from, extents);
      else this.#filler.along(script, axis, run.source, run.step, from, extents);
    }
  }

  #computePieces(script: Command[], covers: readonly Cover[]): void {
    const counts = covers.map(({ computed }) => computed.length);
    if (counts.includes(0)) return;
    const { from, extents } = this;
    const choice = counts.map(() => 0);
    do {
      const into = from.slice();
      const backwards: number[] = [];
      covers.forEach(({ axis, computed }, i) => {
        const { start, length, source, step } = computed[choice[i]];
        from[axis] = step < 0 ? source - length + 1 : source;
        into[axis] = step < 0 ? start + length - 1 : start;
        extents[axis] = length;
        if (step < 0) backwards.push(axis);
      });
      this.compute(script, from, extents, into, backwards);
    } while (nextIndex(choice, counts));
  }

  protected override produce(script: Command[]): void {
    const start = this.from[this.slide] ?? 0;
    this.#computePieces(script, this.#covers);
    for (const { axis, filled } of this.#covers)
      this.#fill(script, axis, filled, start, start + (this.extents[this.slide] ?? 0));
  }

  protected override produceSlab(script: Command[], start: number, end: number): void {
    const edge = this.#slideEdge;
    if (!edge) return super.produceSlab(script, start, end);
    const cover = this.#coverOf(edge, start, end);
    this.#computePieces(script, [cover, ...this.#covers]);
    for (const run of cover.computed) {
      for (const { axis, filled } of this.#covers) this.#fill(script, axis, filled, run.start, run.start + run.length);
    }
    if (this.#waiting.length + cover.filled.length === 0) return;
    const isReady = ({ source, step, length }: Segment): boolean =>
      !(Math.max(source, source + step * (length - 1)) >= end);
    const runs = [...this.#waiting, ...cover.filled];
    this.#waiting = runs.filter((run) => !isReady(run));
    this.#fill(script, edge.axis, runs.filter(isReady), start, end);
  }
}
