import { toRaw, type Raw, type ScalarType } from '../core/scalar.js';

/**
 * One step of a straight-line program over scalars. `args` are positions of earlier steps.
 *
 * `op` names a row of the table of operations, or one of:
 * - `argument`: input number `value` of the program;
 * - `constant`: `value` itself;
 * - `cast`: its operand converted to `type`;
 * - `host`: args are (condition, usual, ...operands); where the condition holds, the JavaScript function `host` of
 *   the operands, and elsewhere `usual`.
 */
export interface Instruction {
  readonly op: string;
  readonly type: ScalarType;
  readonly args: readonly number[];
  readonly value?: Raw;
  readonly host?: HostFunction;
}

/** A pure function that both back ends call lane by lane, so that they agree. Its name identifies it. */
export interface HostFunction {
  readonly name: string;
  readonly call: (a: number, b: number) => number;
}

export interface Program {
  readonly instructions: readonly Instruction[];
  readonly results: readonly number[];
}

function instructionKey({ op, type, args, value, host }: Instruction): string {
  const detail = value === undefined ? (host?.name ?? '') : Object.is(value, -0) ? '-0' : value;
  return `${op}:${type}:${args.join()}:${detail}`;
}

/** Equal for programs that are equal. */
export function programKey({ instructions, results }: Program): string {
  return `${instructions.map(instructionKey).join(' ')}>${results.join()}`;
}

/** Collects instructions, sharing equal ones. */
export class ProgramBuilder {
  readonly instructions: Instruction[] = [];
  private readonly known = new Map<string, number>();

  push(instruction: Instruction): number {
    const key = instructionKey(instruction);
    let position = this.known.get(key);
    if (position === undefined) {
      position = this.instructions.push(instruction) - 1;
      this.known.set(key, position);
    }
    return position;
  }

  argument(index: number, type: ScalarType): number {
    return this.push({ op: 'argument', type, args: [], value: index });
  }

  constant(value: Raw, type: ScalarType): number {
    return this.push({ op: 'constant', type, args: [], value: toRaw(value, type) });
  }

  /** Copies `program` in, reading its arguments from the given positions, and gives the positions of its results. */
  inline(program: Program, args: readonly number[]): number[] {
    const moved: number[] = [];
    for (const step of program.instructions) {
      moved.push(
        step.op === 'argument'
          ? args[Number(step.value)]
          : this.push({ ...step, args: step.args.map((a) => moved[a]) }),
      );
    }
    return program.results.map((result) => moved[result]);
  }

  /** The program for `results`, without the instructions that they do not need. */
  finish(results: readonly number[]): Program {
    const needed = new Uint8Array(this.instructions.length);
    for (const result of results) needed[result] = 1;
    for (let i = needed.length - 1; i >= 0; i--) {
      if (needed[i]) for (const arg of this.instructions[i].args) needed[arg] = 1;
    }
    const moved: number[] = [];
    const instructions: Instruction[] = [];
    this.instructions.forEach((step, i) => {
      moved.push(needed[i] ? instructions.push({ ...step, args: step.args.map((arg) => moved[arg]) }) - 1 : -1);
    });
    return { instructions, results: results.map((result) => moved[result]) };
  }
}
