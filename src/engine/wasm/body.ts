import { expand } from '../../graph/expand.js';
import type { Fold } from '../../graph/fold.js';
import { findPrimitive } from '../../graph/ops/primitives.js';
import type { HostFunction, Instruction, Program } from '../../graph/program.js';
import type { KernelInput, Loop } from '../kernel.js';
import { Assembler } from './assembler.js';
import { emitInstruction } from './instruction.js';
import { bitsOf, Lanes, type Value } from './lanes.js';
import { emitLoad, emitStore, loadCrossed, storeCrossed } from './memory.js';
import { integerLocalsFor, Streams, type Slot } from './streams.js';
import { chooseUnrolling, type Unrolling } from './unrolling.js';

/** How often a value changes. */
export const Changes = { never: 0, eachRow: 1, eachElement: 2 } as const;

/** By position in the program, with holes for what is yet to come. */
export type Known = readonly Value[];
export type FoldPrograms = Pick<Fold, 'lift' | 'merge' | 'shortRun'>;

function laneBitsFor(programs: readonly Program[]): number {
  const needs = ({ op, type }: Instruction): number => Math.max(bitsOf(type), findPrimitive(op)?.lanes ?? 8);
  return Math.min(
    32,
    programs.flatMap(({ instructions }) => instructions).reduce((most, step) => Math.max(most, needs(step)), 8),
  );
}

const loadsBetweenStores = 8;

/** The straight-line code of a kernel: its program on one vector, and its folds. */
export class Body {
  readonly hosts: HostFunction[] = [];
  readonly code: Assembler;
  readonly lanes: Lanes;
  readonly streams: Streams;
  readonly #program: Program;
  readonly fold: FoldPrograms | undefined;
  readonly #changes: number[] = [];
  readonly unrolling: Unrolling;
  /** While set, masks of lanes that need a host function are put here, and no call is made. */
  #rare: Value[] | undefined;
  /** While four rows are run together: by input, their values from a crossed stream. */
  #turned: Map<KernelInput, Value[]> | undefined;

  constructor(private readonly loop: Loop) {
    const { fold, program, inputs } = loop.kernel;
    this.#program = expand(program);
    this.fold = fold && {
      lift: expand(fold.lift),
      merge: expand(fold.merge),
      shortRun: fold.shortRun && expand(fold.shortRun),
    };
    this.code = new Assembler(integerLocalsFor(loop));
    this.lanes = new Lanes(
      this.code,
      laneBitsFor(this.fold ? [this.#program, this.fold.lift, this.fold.merge] : [this.#program]),
    );
    this.streams = new Streams(this.lanes, loop);
    for (const { op, args, value } of this.#program.instructions) {
      const input = op === 'argument' ? inputs[Number(value)] : undefined;
      let changes = args.reduce<number>((most, arg) => Math.max(most, this.#changes[arg]), Changes.never);
      if (input && input.kind !== 'scalar') {
        changes = input.kind !== 'state' && loop.steps[input.stream] === 'none' ? Changes.eachRow : Changes.eachElement;
      }
      this.#changes.push(changes);
    }
    const inLoop = this.#changes.map((changes) => changes === Changes.eachElement);
    this.unrolling = chooseUnrolling(loop, this.#program, inLoop);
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
    const operands = step.args.map((arg) => values[arg]);
    if (step.host && this.#rare) {
      this.#rare.push(operands[0]);
      values[position] = operands[1];
    } else if (step.op === 'argument') values[position] = this.#argument(step, slot, states);
    else values[position] = emitInstruction(this.lanes, step, operands, this.hosts);
  }

  /**
   * The results for several slots, instruction by instruction, so that their chains of additions overlap. V8 would move
   * most loads to the front and spill them, so now and then a needless store holds the latest sums in their place.
   */
  resultsInStep(perRow: Known, slots: readonly Slot[]): Value[][] {
    const { instructions, results } = this.#program;
    const values = slots.map(() => perRow.slice());
    let loads = 0;
    instructions.forEach(({ op }, i) => {
      if (this.#changes[i] !== Changes.eachElement) return;
      if (op === 'argument' && loads >= loadsBetweenStores && instructions[i - 1].args.length > 0) {
        for (const own of values) own[i - 1].locals.forEach((local) => this.streams.discard(local));
        loads = 0;
      }
      slots.forEach((slot, u) => this.#compute(i, values[u], slot, []));
      if (op === 'argument') loads += slots.length;
    });
    return values.map((own) => results.map((result) => own[result]));
  }

  #argument({ type, value }: Instruction, slot: Slot, states: readonly Value[]): Value {
    const input = this.loop.kernel.inputs[Number(value)];
    if (input.kind === 'state') return states[input.state];
    if (input.kind === 'index') return this.streams.index(input.stream, slot, type);
    const place =
      input.kind === 'load'
        ? this.streams.place(input.stream, slot, input.offset)
        : this.streams.scalar(type, input.offset);
    if (!this.#turned || input.kind !== 'load' || slot === 'single' || this.loop.steps[input.stream] !== 'crossed')
      return emitLoad(this.lanes, place);
    const rows = this.#turned.get(input) ?? loadCrossed(this.lanes, place);
    this.#turned.set(input, rows);
    return rows[this.streams.rowsAhead];
  }

  results(perRow: Known, slot: Slot, states?: readonly Value[]): Value[] {
    const values = this.evaluate(Changes.eachElement, perRow, slot, states);
    return this.#program.results.map((result) => values[result]);
  }

  apply({ instructions, results }: Program, args: readonly Value[]): Value[] {
    const values: Value[] = [];
    for (const step of instructions) {
      const operands = step.args.map((arg) => values[arg]);
      values.push(
        step.op === 'argument' ? args[Number(step.value)] : emitInstruction(this.lanes, step, operands, this.hosts),
      );
    }
    return results.map((result) => values[result]);
  }

  /** Folds a run of inputs into `states` as a tree, so that only one merge waits for the run before. */
  absorb({ lift, merge, shortRun }: FoldPrograms, states: readonly Value[], run: readonly Value[][]): void {
    const tree = (program: Program, items: readonly Value[][]): Value[] => {
      const half = items.length >> 1;
      return half === 0
        ? items[0]
        : this.apply(program, [...tree(program, items.slice(0, half)), ...tree(program, items.slice(half))]);
    };
    const folded = shortRun
      ? this.apply(lift, tree(shortRun, run))
      : tree(
          merge,
          run.map((inputs) => this.apply(lift, inputs)),
        );
    this.lanes.assign(states, this.apply(merge, [...states, ...folded]));
  }

  store(slot: Slot, values: readonly Value[]): void {
    this.loop.kernel.stores.forEach((stream, i) => emitStore(this.lanes, this.streams.place(stream, slot), values[i]));
  }

  step(perRow: Known, slot: Slot, states: readonly Value[]): void {
    const results = this.results(perRow, slot, states);
    this.store(slot, results.slice(states.length));
    this.lanes.assign(states, results.slice(0, states.length));
  }

  /** Gives what `compute` does. A call would make V8 spill the whole loop, so vectors that need one leave it. */
  orBreak<T>(slot: Slot, compute: () => T): T {
    const rare: Value[] = [];
    this.#rare = slot === 'single' ? undefined : rare;
    const results = compute();
    this.#rare = undefined;
    rare
      .flatMap(({ locals }) => locals)
      .forEach((local, i) => (i === 0 ? this.code.get(local) : this.code.get(local).op('v128.or')));
    if (rare.length > 0) this.code.op('v128.any_true').breakIf();
    return results;
  }

  resultsOrBreak(perRow: Known, slots: readonly Slot[]): Value[][] {
    return this.orBreak(slots[0], () => slots.map((slot) => this.results(perRow, slot)));
  }

  /** Computes and stores one slot of four rows, so that a crossed stream takes whole vectors and a few shuffles. */
  stepFourRows(perRow: readonly Known[], slot: Slot): void {
    const { streams, lanes } = this;
    this.#turned = new Map();
    const rows = this.orBreak(slot, () => streams.inFourRows((row) => this.results(perRow[row], slot)));
    this.#turned = undefined;
    this.loop.kernel.stores.forEach((stream, i) => {
      const values = rows.map((results) => results[i]);
      if (slot !== 'single' && this.loop.steps[stream] === 'crossed')
        storeCrossed(lanes, streams.place(stream, slot), values);
      else streams.inFourRows((row) => emitStore(lanes, streams.place(stream, slot), values[row]));
    });
  }
}
