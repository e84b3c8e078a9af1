/* The straight-line code of a kernel: its program on one vector, and its folds. */
import { expand } from '../../../graph/expand.js';
import type { Fold } from '../../../graph/fold.js';
import type { Argument, PrimitiveProgram, Program } from '../../../graph/program.js';
import type { KernelInput, Loop } from '../../commands/kernel.js';
import { Lanes } from './lanes.js';
import type { Machine, Value, Vector } from './machine.js';
import { Streams, type Slot } from './streams.js';
import { chooseUnrolling, type Unrolling } from './unrolling.js';

/** How often a value changes. */
export const Changes = { never: 0, eachRow: 1, eachElement: 2 } as const;

/** By position in the program, with holes for what is yet to come. */
export type Known = readonly Value[];

const loadsBetweenPins = 8;

export class Body {
  readonly lanes: Lanes;
  readonly streams: Streams;
  readonly unrolling: Unrolling;
  readonly #loop: Loop;
  readonly #program: PrimitiveProgram;
  readonly #changes: number[] = [];
  /** While set, masks of lanes that need a host function are put here, and no call is made. */
  #rare: Vector[] | undefined;
  /** While four rows are run together: by input, their values from a crossed stream. */
  #turned: Map<KernelInput, (readonly Vector[])[]> | undefined;

  constructor(loop: Loop, machine: Machine) {
    this.#loop = loop;
    this.#program = expand(loop.kernel.program);
    this.lanes = new Lanes(machine);
    this.streams = new Streams(this.lanes, loop);
    for (const step of this.#program.instructions) {
      const input = step.kind === 'argument' ? loop.kernel.inputs[step.index] : undefined;
      let changes = step.args.reduce<number>((most, arg) => Math.max(most, this.#changes[arg]), Changes.never);
      if (input && input.kind !== 'scalar') {
        changes = input.kind !== 'state' && loop.steps[input.stream] === 'none' ? Changes.eachRow : Changes.eachElement;
      }
      this.#changes.push(changes);
    }
    const inLoop = this.#changes.map((changes) => changes === Changes.eachElement);
    this.unrolling = chooseUnrolling(loop, this.#program, inLoop, this.lanes);
  }

  /** `known`, with the values that change this often added. */
  evaluate(changes: number, known: Known, slot: Slot, states: readonly Value[] = []): Known {
    const values = known.slice();
    for (let i = 0; i < this.#changes.length; i++)
      if (this.#changes[i] === changes) this.#compute(i, values, slot, states);
    return values;
  }

  #compute(position: number, values: Value[], slot: Slot, states: readonly Value[]): void {
    const step = this.#program.instructions[position];
    if (step.kind === 'argument') return void (values[position] = this.#argument(step, slot, states));
    const operands = step.args.map((arg) => values[arg]);
    if (step.kind === 'host' && this.#rare) {
      this.#rare.push(...operands[0].halves);
      values[position] = operands[1];
    } else values[position] = this.lanes.compute(step, operands);
  }

  #argument({ type, index }: Argument, slot: Slot, states: readonly Value[]): Value {
    const { streams, lanes } = this;
    const input = this.#loop.kernel.inputs[index];
    if (input.kind === 'state') return states[input.state];
    if (input.kind === 'index') return streams.index(input.stream, slot, type);
    if (input.kind === 'scalar') return lanes.load(streams.scalar(type, input.offset));
    if (!this.#turned || slot === 'single' || this.#loop.steps[input.stream] !== 'crossed')
      return lanes.load(streams.place(input.stream, slot, input.offset));
    const rows = this.#turned.get(input) ?? lanes.machine.loadCrossed(streams.place(input.stream, slot, input.offset));
    this.#turned.set(input, rows);
    return { type, halves: rows[streams.rowsAhead] };
  }

  results(perRow: Known, slot: Slot, states?: readonly Value[]): Value[] {
    const values = this.evaluate(Changes.eachElement, perRow, slot, states);
    return this.#program.results.map((result) => values[result]);
  }

  #resultsInStep(perRow: Known, slots: readonly Slot[]): Value[][] {
    const { instructions, results } = this.#program;
    const values = slots.map(() => perRow.slice());
    let loads = 0;
    instructions.forEach(({ kind }, i) => {
      if (this.#changes[i] !== Changes.eachElement) return;
      if (kind === 'argument' && loads >= loadsBetweenPins && instructions[i - 1].args.length > 0) {
        for (const own of values) this.lanes.machine.pin(own[i - 1].halves);
        loads = 0;
      }
      for (let u = 0; u < slots.length; u++) this.#compute(i, values[u], slots[u], []);
      if (kind === 'argument') loads += slots.length;
    });
    return values.map((own) => results.map((result) => own[result]));
  }

  /** Gives what `compute` does. A call would spill the whole loop's registers, so vectors that need one leave it. */
  #orBreak<T>(slot: Slot, compute: () => T): T {
    if (!this.unrolling.mayBreak || slot === 'single') return compute();
    const rare: Vector[] = (this.#rare = []);
    const results = compute();
    this.#rare = undefined;
    this.lanes.machine.breakIfAny?.(rare);
    return results;
  }

  /** By slot. */
  resultsOfAll(perRow: Known, slots: readonly Slot[]): Value[][] {
    if (this.unrolling.order === 'inStep') return this.#resultsInStep(perRow, slots);
    return this.#orBreak(slots[0], () => slots.map((slot) => this.results(perRow, slot)));
  }

  apply(program: Program, args: readonly Value[]): Value[] {
    const { instructions, results } = expand(program);
    const values: Value[] = [];
    for (const step of instructions) {
      const operands = step.args.map((arg) => values[arg]);
      values.push(step.kind === 'argument' ? args[step.index] : this.lanes.compute(step, operands));
    }
    return results.map((result) => values[result]);
  }

  /** Folds a run of inputs into `states` as a tree, so that only one merge waits for the run before. */
  absorb({ lift, merge, shortRun }: Fold, states: readonly Value[], run: readonly Value[][]): void {
    const tree = (program: Program, leaf: (inputs: Value[]) => Value[], items: readonly Value[][]): Value[] => {
      const half = items.length >> 1;
      if (half === 0) return leaf(items[0]);
      return this.apply(program, [
        ...tree(program, leaf, items.slice(0, half)),
        ...tree(program, leaf, items.slice(half)),
      ]);
    };
    const lifted = (inputs: Value[]): Value[] => this.apply(lift, inputs);
    const folded = shortRun ? lifted(tree(shortRun, (inputs) => inputs, run)) : tree(merge, lifted, run);
    this.lanes.assign(states, this.apply(merge, [...states, ...folded]));
  }

  /** While set, the first result is stored aligned and past the cache. */
  isStreaming = false;

  store(slot: Slot, values: readonly Value[]): void {
    this.#loop.kernel.stores.forEach((stream, i) => {
      const place = this.streams.place(stream, slot);
      this.lanes.store(this.isStreaming && i === 0 ? { ...place, isStreamed: true } : place, values[i]);
    });
  }

  step(perRow: Known, slot: Slot, states: readonly Value[]): void {
    const results = this.results(perRow, slot, states);
    this.store(slot, results.slice(states.length));
    this.lanes.assign(states, results.slice(0, states.length));
  }

  /** Computes and stores one slot of four rows, so that a crossed stream takes whole vectors and a few shuffles. */
  stepFourRows(perRow: readonly Known[], slot: Slot): void {
    const { streams, lanes } = this;
    this.#turned = new Map();
    const rows = this.#orBreak(slot, () => streams.inFourRows((row) => this.results(perRow[row], slot)));
    this.#turned = undefined;
    this.#loop.kernel.stores.forEach((stream, i) => {
      if (slot !== 'single' && this.#loop.steps[stream] === 'crossed') {
        const vectors = rows.map((results) => results[i].halves);
        lanes.machine.storeCrossed(streams.place(stream, slot), vectors);
      } else streams.inFourRows((row) => lanes.store(streams.place(stream, slot), rows[row][i]));
    });
  }
}
