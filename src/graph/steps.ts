/*
 * Straight-line programs over scalars. A step's `args` are the positions of earlier steps. The table of operations is
 * written with these, so nothing here knows its names: program.ts adds them.
 */
import { toRaw, type Raw, type ScalarType } from '../core/scalar.js';
import type { PrimitiveName } from './ops/primitives.js';

export type StepOf<Kind extends string, Details = unknown> = {
  readonly kind: Kind;
  readonly type: ScalarType;
  readonly args: readonly number[];
} & Readonly<Details>;

/** Input number `index` of the program. */
export type Argument = StepOf<'argument', { index: number }>;

export type BasicStep = Argument | StepOf<'constant', { value: Raw }> | StepOf<'cast'>;

/**
 * A step as a device runs it. The operands of `host` are (condition, usual, a, b): it gives `host(a, b)` where the
 * condition holds, and `usual` elsewhere.
 */
export type PrimitiveInstruction =
  BasicStep | StepOf<'primitive', { name: PrimitiveName }> | StepOf<'host', { host: HostFunction }>;

type AnyInstruction = PrimitiveInstruction | StepOf<'operation', { name: string; part: number }>;

/** A pure JavaScript function for rare lanes, so that all devices agree on them. Its name identifies it. */
export interface HostFunction {
  readonly name: string;
  readonly call: (a: number, b: number) => number;
}

export interface Steps<Step extends AnyInstruction> {
  readonly instructions: readonly Step[];
  readonly results: readonly number[];
}

export type PrimitiveProgram = Steps<PrimitiveInstruction>;

/** Keeps the sign of a zero, unlike `String`. */
export const rawText = (value: Raw): string => (Object.is(value, -0) ? '-0' : String(value));

function detailOf(step: AnyInstruction): string {
  switch (step.kind) {
    case 'argument':
      return `$${step.index}`;
    case 'constant':
      return `=${rawText(step.value)}`;
    case 'cast':
      return 'cast';
    case 'operation':
      return step.part < 0 ? step.name : `${step.name}.${step.part}`;
    case 'primitive':
      return step.name;
    case 'host':
      return `@${step.host.name}`;
  }
}

export const instructionKey = (step: AnyInstruction): string => `${detailOf(step)}:${step.type}:${step.args.join()}`;

export const argumentStep = (index: number, type: ScalarType): Argument => ({
  kind: 'argument',
  type,
  args: [],
  index,
});

/** By index. An argument that the program ignores leaves a hole. */
export function argumentTypes({ instructions }: Steps<AnyInstruction>): (ScalarType | undefined)[] {
  const types: (ScalarType | undefined)[] = [];
  for (const step of instructions) if (step.kind === 'argument') types[step.index] = step.type;
  return types;
}

/** Collects instructions, sharing equal ones. */
export class StepBuilder<Step extends AnyInstruction> {
  readonly instructions: (Step | BasicStep)[] = [];
  readonly #known = new Map<string, number>();

  push(instruction: Step | BasicStep): number {
    const key = instructionKey(instruction);
    let position = this.#known.get(key);
    if (position === undefined) {
      position = this.instructions.push(instruction) - 1;
      this.#known.set(key, position);
    }
    return position;
  }

  argument(index: number, type: ScalarType): number {
    return this.push(argumentStep(index, type));
  }

  constant(value: Raw, type: ScalarType): number {
    return this.push({ kind: 'constant', type, args: [], value: toRaw(value, type) });
  }

  /** Copies `program` in, reading its arguments from the given positions, and gives the positions of its results. */
  inline(program: Steps<Step | BasicStep>, args: readonly number[]): number[] {
    const moved: number[] = [];
    for (const step of program.instructions) {
      const known: AnyInstruction = step;
      moved.push(
        known.kind === 'argument' ? args[known.index] : this.push({ ...step, args: step.args.map((a) => moved[a]) }),
      );
    }
    return program.results.map((result) => moved[result]);
  }

  /** The program for `results`, without the instructions that they do not need. */
  finish(results: readonly number[]): Steps<Step | BasicStep> {
    const needed = new Uint8Array(this.instructions.length);
    for (const result of results) needed[result] = 1;
    for (let i = needed.length - 1; i >= 0; i--) {
      if (needed[i]) for (const arg of this.instructions[i].args) needed[arg] = 1;
    }
    if (!needed.includes(0)) return { instructions: this.instructions.slice(), results };
    const moved: number[] = [];
    const instructions: (Step | BasicStep)[] = [];
    this.instructions.forEach((step, i) => {
      moved.push(needed[i] ? instructions.push({ ...step, args: step.args.map((arg) => moved[arg]) }) - 1 : -1);
    });
    return { instructions, results: results.map((result) => moved[result]) };
  }
}
