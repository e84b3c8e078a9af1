/*
 * Writes the loops of a kernel, for any device and width. Each row runs an unrolled loop, then whole vectors, then its
 * end: a last vector that overlaps the one before, or single elements. Those use the same vector instructions on one
 * element in every lane, so all round alike.
 */
import { range } from '../../../core/view.js';
import { shortRunLength, type Fold } from '../../../graph/fold.js';
import type { Program } from '../../../graph/program.js';
import type { Loop } from '../../commands/kernel.js';
import { Body, Changes, type Known } from './body.js';
import { bitsOf } from './lanes.js';
import type { Machine, Value } from './machine.js';
import { writeProduct } from './product.js';
import type { Slot } from './streams.js';

type SlotsBody = (slots: readonly Slot[]) => void;

class Loops {
  readonly #loop: Loop;
  readonly #body: Body;

  constructor(loop: Loop, machine: Machine) {
    this.#loop = loop;
    this.#body = new Body(loop, machine);
  }

  #eachElement(body: SlotsBody, mayBreak = false, copies = this.#body.unrolling.copies): void {
    const { streams } = this.#body;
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
    const body = this.#body;
    const { streams, lanes, unrolling } = body;
    const compute: SlotsBody = (slots) => {
      if (unrolling.order === 'apart') return slots.forEach((slot) => body.step(perRow, slot, []));
      body.resultsOfAll(perRow, slots).forEach((values, u) => body.store(slots[u], values));
    };
    if (unrolling.mayBreak) return this.#eachElement(compute, true);
    const { kernel, stores } = this.#loop;
    const fillsRegisters = stores !== undefined && bitsOf(kernel.streams[kernel.stores[0]]) >= lanes.machine.laneBits;
    const aligns = fillsRegisters && lanes.machine.distanceToAligned !== undefined;
    streams.toFirstElement();
    streams.byRowLength(
      () => {
        // The target may be an operand too, so the vectors at both ends are computed before those that they overlap.
        const first = aligns ? body.results(perRow, 0) : undefined;
        if (aligns) streams.toAlignedElement(kernel.stores[0]);
        body.isStreaming = aligns && stores === 'streamed';
        if (unrolling.copies > 1) streams.whileElements(range(unrolling.copies), compute, lanes.count);
        const last = body.results(perRow, 'last');
        streams.whileElements([0], compute, 1);
        body.isStreaming = false;
        body.store('last', last);
        if (!first) return;
        streams.toFirstElement();
        body.store(0, first);
      },
      () => streams.whileElements(['single'], compute),
    );
  }

  #crossedRows(fixed: Known): void {
    const { streams, unrolling } = this.#body;
    streams.whileRows(4, () => {
      const perRow = streams.inFourRows(() => this.#body.evaluate(Changes.eachRow, fixed, 0));
      this.#eachElement(([slot]) => this.#body.stepFourRows(perRow, slot), unrolling.mayBreak, 1);
      streams.inFourRows(() => streams.nextRow());
    });
  }

  #eachRow(fixed: Known, body: (perRow: Known) => void): void {
    this.#body.streams.whileRows(1, () => {
      body(this.#body.evaluate(Changes.eachRow, fixed, 0));
      this.#body.streams.nextRow();
    });
  }

  #loadStates(slot: Slot): Value[] {
    const { lanes, streams } = this.#body;
    return this.#loop.kernel.states.map(({ type, from }) =>
      lanes.variable(
        'stream' in from ? lanes.load(streams.place(from.stream, slot)) : lanes.constant(from.value, type),
      ),
    );
  }

  #storeStates(slot: Slot, states: readonly Value[]): void {
    const { lanes, streams } = this.#body;
    this.#loop.kernel.states.forEach(
      ({ to }, i) => to === undefined || lanes.store(streams.place(to, slot), states[i]),
    );
  }

  #foldRow(fold: Fold, perRow: Known): void {
    const body = this.#body;
    const { lanes } = body;
    const inLanes = this.#loop.kernel.states.map(({ type }, i) =>
      lanes.variable(lanes.constant(fold.identity[i], type)),
    );
    const singly = this.#loadStates('single');
    this.#eachElement(
      (slots) => body.absorb(fold, slots[0] === 'single' ? singly : inLanes, body.resultsOfAll(perRow, slots)),
      body.unrolling.mayBreak,
    );
    let total: readonly Value[] = inLanes;
    for (let distance = lanes.count / 2; distance >= 1; distance /= 2)
      total = body.apply(fold.merge, [...total, ...total.map((state) => lanes.swapped(state, distance))]);
    this.#storeStates('single', body.apply(fold.merge, [...singly, ...total]));
  }

  /** Merges the next rows of each slot, in a loop: written out in full, their loads would not fit the registers. */
  #shortRuns(merge: Program, fixed: Known, slots: readonly Slot[]): Value[][] {
    const body = this.#body;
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
    const body = this.#body;
    const { fold } = this.#loop.kernel;
    body.streams.toFirstRow();
    const states = slots.map((slot) => this.#loadStates(slot));
    if (slots.length === 4 && fold?.shortRun) {
      const { shortRun } = fold;
      body.streams.whileRows(shortRunLength, () =>
        this.#shortRuns(shortRun, fixed, slots).forEach((run, u) => body.absorb(fold, states[u], [run])),
      );
    }
    this.#eachRow(fixed, (perRow) =>
      slots.forEach((slot, u) =>
        fold ? body.absorb(fold, states[u], [body.results(perRow, slot)]) : body.step(perRow, slot, states[u]),
      ),
    );
    slots.forEach((slot, u) => this.#storeStates(slot, states[u]));
  }

  write(): void {
    const { streams, unrolling } = this.#body;
    const { mode, steps, kernel } = this.#loop;
    const fixed = this.#body.evaluate(Changes.never, [], 0);
    streams.eachPlane(() => {
      if (mode === 'down') return streams.eachBand(() => this.#eachElement((slots) => this.#columns(fixed, slots)));
      streams.toFirstRow();
      if (steps.includes('crossed') && unrolling.size <= 200) this.#crossedRows(fixed);
      this.#eachRow(fixed, (perRow) => (kernel.fold ? this.#foldRow(kernel.fold, perRow) : this.#mapRow(perRow)));
    });
  }
}

export function writeLoop(loop: Loop, machine: Machine): void {
  if (loop.kernel.productVectors) writeProduct(loop.kernel, machine);
  else new Loops(loop, machine).write();
}
