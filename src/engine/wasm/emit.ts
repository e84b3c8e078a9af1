/*
 * Writes the loops of a kernel. Each row runs an unrolled loop, then whole vectors, then single elements. The last
 * uses the same vector instructions on one element in every lane, so all three round alike.
 */
import { range } from '../../core/view.js';
import { shortRunLength } from '../../graph/fold.js';
import type { HostFunction, Program } from '../../graph/program.js';
import type { Loop } from '../kernel.js';
import type { Bytes } from './assembler.js';
import { Body, Changes, type FoldPrograms, type Known } from './body.js';
import type { Value } from './lanes.js';
import { emitLoad, emitStore } from './memory.js';
import type { Slot } from './streams.js';

class Loops {
  constructor(
    private readonly loop: Loop,
    private readonly body: Body,
  ) {}

  #eachElement(body: (slots: readonly Slot[]) => void, mayBreak = false, copies = this.body.unrolling.copies): void {
    const { streams } = this.body;
    const vectors = (): void => {
      if (copies > 1) streams.whileElements(range(copies), body);
      streams.whileElements([0], body);
    };
    streams.toFirstElement();
    if (mayBreak) return streams.untilRowEnds(vectors, () => body(['single']));
    vectors();
    streams.whileElements(['single'], body);
  }

  #mapRow(perRow: Known): void {
    const { body } = this;
    const { order, callsHost } = body.unrolling;
    this.#eachElement((slots) => {
      if (order === 'apart') return slots.forEach((slot) => body.step(perRow, slot, []));
      const results = order === 'inStep' ? body.resultsInStep(perRow, slots) : body.resultsOrBreak(perRow, slots);
      results.forEach((values, u) => body.store(slots[u], values));
    }, callsHost);
  }

  #crossedRows(fixed: Known): void {
    const { streams, unrolling } = this.body;
    streams.whileRows(4, () => {
      const perRow = streams.inFourRows(() => this.body.evaluate(Changes.eachRow, fixed, 0));
      this.#eachElement(([slot]) => this.body.stepFourRows(perRow, slot), unrolling.callsHost, 1);
      streams.inFourRows(() => streams.nextRow());
    });
  }

  #eachRow(fixed: Known, body: (perRow: Known) => void): void {
    this.body.streams.whileRows(1, () => {
      body(this.body.evaluate(Changes.eachRow, fixed, 0));
      this.body.streams.nextRow();
    });
  }

  #loadStates(slot: Slot): Value[] {
    return this.loop.kernel.states.map(({ type, from }) =>
      this.body.lanes.variable(
        'stream' in from
          ? emitLoad(this.body.lanes, this.body.streams.place(from.stream, slot))
          : this.body.lanes.constant(from.value, type),
      ),
    );
  }

  #storeStates(slot: Slot, states: readonly Value[]): void {
    this.loop.kernel.states.forEach(
      ({ to }, i) => to === undefined || emitStore(this.body.lanes, this.body.streams.place(to, slot), states[i]),
    );
  }

  #foldRow(fold: FoldPrograms, perRow: Known): void {
    const { loop } = this;
    const { lanes } = this.body;
    const inLanes = loop.kernel.states.map(({ type }, i) =>
      lanes.variable(lanes.constant(loop.kernel.fold?.identity[i] ?? 0, type)),
    );
    const singly = this.#loadStates('single');
    this.#eachElement(
      (slots) =>
        this.body.absorb(fold, slots[0] === 'single' ? singly : inLanes, this.body.resultsOrBreak(perRow, slots)),
      this.body.unrolling.callsHost,
    );
    let total: readonly Value[] = inLanes;
    for (let distance = lanes.count / 2; distance >= 1; distance /= 2) {
      total = this.body.apply(fold.merge, [
        ...total,
        ...total.map((state) => lanes.swapped(lanes.canonical(state), distance)),
      ]);
    }
    this.#storeStates('single', this.body.apply(fold.merge, [...singly, ...total]));
  }

  /** Merges the next rows of each slot. Written out in full, V8 would load them all first and spill most. */
  #shortRuns(merge: Program, fixed: Known, slots: readonly Slot[]): Value[][] {
    const { body } = this;
    const takeRow = (): Value[][] => {
      const perRow = body.evaluate(Changes.eachRow, fixed, 0);
      const row = slots.map((slot) => body.results(perRow, slot));
      body.streams.nextRow();
      return row;
    };
    const runs = takeRow().map((values) => values.map((value) => body.lanes.variable(value)));
    body.streams.forRows(shortRunLength - 1, () =>
      takeRow().forEach((values, u) => body.lanes.assign(runs[u], body.apply(merge, [...runs[u], ...values]))),
    );
    return runs;
  }

  #columns(fixed: Known, slots: readonly Slot[]): void {
    const { streams, fold } = this.body;
    streams.toFirstRow();
    const states = slots.map((slot) => this.#loadStates(slot));
    if (slots.length === 4 && fold?.shortRun) {
      const { shortRun } = fold;
      streams.whileRows(shortRunLength, () =>
        this.#shortRuns(shortRun, fixed, slots).forEach((run, u) => this.body.absorb(fold, states[u], [run])),
      );
    }
    this.#eachRow(fixed, (perRow) =>
      slots.forEach((slot, u) =>
        fold
          ? this.body.absorb(fold, states[u], [this.body.results(perRow, slot)])
          : this.body.step(perRow, slot, states[u]),
      ),
    );
    slots.forEach((slot, u) => this.#storeStates(slot, states[u]));
  }

  emit(): void {
    const { streams, fold } = this.body;
    const fixed = this.body.evaluate(Changes.never, [], 0);
    streams.eachPlane(() => {
      if (this.loop.mode === 'down')
        return streams.eachBand(() => this.#eachElement((slots) => this.#columns(fixed, slots)));
      streams.toFirstRow();
      if (this.loop.steps.includes('crossed') && this.body.lanes.count === 4 && this.body.unrolling.size <= 200)
        this.#crossedRows(fixed);
      this.#eachRow(fixed, (perRow) => {
        if (fold) this.#foldRow(fold, perRow);
        else this.#mapRow(perRow);
      });
    });
  }
}

export function emitLoop(loop: Loop, sharedMemory: boolean): { bytes: Bytes; hosts: readonly HostFunction[] } {
  const body = new Body(loop);
  new Loops(loop, body).emit();
  return { bytes: body.code.finish(body.hosts.length, sharedMemory), hosts: body.hosts };
}
