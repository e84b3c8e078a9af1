import { expand } from '../../graph/expand.js';
import type { Fold } from '../../graph/fold.js';
import { findPrimitive } from '../../graph/ops/primitives.js';
import type { HostFunction, Instruction, Program } from '../../graph/program.js';
import type { KernelInput, Loop } from '../kernel.js';
import { Assembler } from './assembler.js';
import { emitInstruction } from './instruction.js';
import { bitsOf, Lanes, type Value } from './lanes.js';
import { emitLoad, emitStore, loadCrossed } from './memory.js';
import { integerLocalsFor, Streams, type Slot } from './streams.js';

/** How often a value changes. */
export const Changes = { never: 0, eachRow: 1, eachElement: 2 } as const;

export type Known = readonly (Value | undefined)[];
export type FoldPrograms = Pick<Fold, 'lift' | 'merge' | 'shortRun'>;

function laneBitsFor(programs: readonly Program[]): number {
  const needs = ({ op, type }: Instruction): number => Math.max(bitsOf(type), findPrimitive(op)?.lanes ?? 8);
  return Math.min(
    32,
    programs.flatMap(({ instructions }) => instructions).reduce((most, step) => Math.max(most, needs(step)), 8),
  );
}

/** The straight-line code of a kernel: its program on one vector, and its folds. */
export class Body {
  readonly hosts: HostFunction[] = [];
  readonly code: Assembler;
  readonly lanes: Lanes;
  readonly streams: Streams;
  private readonly program: Program;
  readonly fold: FoldPrograms | undefined;
  private readonly changes: number[] = [];
  readonly unroll: number;
  /** Copies are computed side by side, which hides the latency of long formulas but needs more registers. */
  readonly interleaves: boolean;
  readonly callsHost: boolean;
  /** While set, masks of lanes that need a host function are put here, and no call is made. */
  private rare: Value[] | undefined;
  /** While four rows are run together: by input, their values from a crossed stream. */
  turned: Map<KernelInput, Value[]> | undefined;

  constructor(private readonly loop: Loop) {
    const { fold, program, inputs, states } = loop.kernel;
    this.program = expand(program);
    this.fold = fold && {
      lift: expand(fold.lift),
      merge: expand(fold.merge),
      shortRun: fold.shortRun && expand(fold.shortRun),
    };
    this.code = new Assembler(integerLocalsFor(loop));
    this.lanes = new Lanes(
      this.code,
      laneBitsFor(this.fold ? [this.program, this.fold.lift, this.fold.merge] : [this.program]),
    );
    this.streams = new Streams(this.lanes, loop);
    let size = 0;
    for (const { op, type, args, value } of this.program.instructions) {
      const input = op === 'argument' ? inputs[Number(value)] : undefined;
      let changes = args.reduce<number>((most, arg) => Math.max(most, this.changes[arg]), Changes.never);
      if (input && input.kind !== 'scalar') {
        changes = input.kind !== 'state' && loop.steps[input.stream] === 'none' ? Changes.eachRow : Changes.eachElement;
      }
      this.changes.push(changes);
      if (changes === Changes.eachElement) size += bitsOf(type) === 64 ? 2 : 1;
    }
    // Sixteen registers must hold the states of all copies.
    const carried = states.reduce((sum, { type }) => sum + (bitsOf(type) === 64 ? 2 : 1), 0);
    const byRegisters = loop.mode !== 'down' || carried <= 2 ? 4 : carried <= 5 ? 2 : 1;
    this.interleaves = size > 8 * (inputs.filter(({ kind }) => kind === 'load').length + 1);
    const [byFour, byTwo] = this.interleaves ? [32, 200] : [32, 96];
    this.unroll = Math.min(byRegisters, size <= byFour ? 4 : size <= byTwo ? 2 : 1);
    this.callsHost = this.program.instructions.some(({ host }, i) => host && this.changes[i] === Changes.eachElement);
  }

  /** `known`, with the values that change this often added. */
  evaluate(changes: number, known: Known, slot: Slot, states: readonly Value[] = []): Known {
    const values = known.slice();
    this.program.instructions.forEach((step, i) => {
      if (this.changes[i] !== changes) return;
      const operands = step.args.flatMap((arg) => values[arg] ?? []);
      if (step.host && this.rare) {
        this.rare.push(operands[0]);
        values[i] = operands[1];
      } else
        values[i] =
          step.op === 'argument'
            ? this.argument(step, slot, states)
            : emitInstruction(this.lanes, step, operands, this.hosts);
    });
    return values;
  }

  private argument({ type, value }: Instruction, slot: Slot, states: readonly Value[]): Value {
    const input = this.loop.kernel.inputs[Number(value)];
    if (input.kind === 'state') return states[input.state];
    if (input.kind === 'index') return this.streams.index(input.stream, slot, type);
    const place =
      input.kind === 'load'
        ? this.streams.place(input.stream, slot, input.offset)
        : this.streams.scalar(type, input.offset);
    if (!this.turned || input.kind !== 'load' || slot === 'single' || this.loop.steps[input.stream] !== 'crossed')
      return emitLoad(this.lanes, place);
    const rows = this.turned.get(input) ?? loadCrossed(this.lanes, place);
    this.turned.set(input, rows);
    return rows[this.streams.rowsAhead];
  }

  results(perRow: Known, slot: Slot, states?: readonly Value[]): Value[] {
    const values = this.evaluate(Changes.eachElement, perRow, slot, states);
    return this.program.results.flatMap((result) => values[result] ?? []);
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

  /** The results for several slots. A call would make V8 spill the whole loop, so vectors that need one leave it. */
  resultsOrBreak(perRow: Known, slots: readonly Slot[]): Value[][] {
    const rare: Value[] = [];
    this.rare = slots[0] === 'single' ? undefined : rare;
    const results = slots.map((slot) => this.results(perRow, slot));
    this.rare = undefined;
    rare
      .flatMap(({ locals }) => locals)
      .forEach((local, i) => (i === 0 ? this.code.get(local) : this.code.get(local).op('v128.or')));
    if (rare.length > 0) this.code.op('v128.any_true').breakIf();
    return results;
  }
}
