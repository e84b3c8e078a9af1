import { isBig, isFloat, scalarInfo, type Cells, type Raw, type ScalarType } from '../../../core/scalar.js';
import { converter } from '../../../graph/ops/convert.js';
import { primitives } from '../../../graph/ops/primitives.js';
import type { PrimitiveInstruction, PrimitiveProgram } from '../../../graph/program.js';

type Meaning = (a: Raw, b: Raw, c: Raw, d: Raw) => Raw;

function meaningOf(step: Exclude<PrimitiveInstruction, { kind: 'argument' | 'constant' }>, from: ScalarType): Meaning {
  switch (step.kind) {
    case 'cast':
      return converter(from, step.type);
    case 'host':
      return (condition, usual, a, b) => (condition ? step.host.call(Number(a), Number(b)) : usual);
    case 'primitive': {
      const row = primitives[step.name];
      const meaning = isBig(from) ? row.bigint : isFloat(from) ? row.number : (row.integer ?? row.number);
      if (!meaning) throw new Error(`no primitive ${step.name} for ${from}`);
      // The column was picked by the operands' type, so it gets the kind of value that it declares.
      return meaning as Meaning;
    }
  }
}

/** Runs a program of primitives over a block of elements at a time, one instruction after the other. */
export class BlockEvaluator {
  /** Fill these, by argument number, before `run`. Arguments that the program ignores have none. */
  readonly inputs: (Cells | undefined)[] = [];
  readonly outputs: readonly Cells[];
  readonly #steps: { meaning: Meaning; target: Cells; operands: Cells[] }[] = [];

  constructor(program: PrimitiveProgram, capacity: number) {
    const registers = program.instructions.map(({ type }) => new scalarInfo[type].Cells(capacity));
    program.instructions.forEach((step, i) => {
      const target = registers[i];
      if (step.kind === 'argument') this.inputs[step.index] = target;
      else if (step.kind === 'constant') target.fill(step.value);
      else {
        const meaning = meaningOf(step, program.instructions[step.args[0]].type);
        this.#steps.push({ meaning, target, operands: step.args.map((arg) => registers[arg]) });
      }
    });
    this.outputs = program.results.map((result) => registers[result]);
  }

  run(count: number): void {
    for (const { meaning, target, operands } of this.#steps) {
      const [a, b = a, c = a, d = a] = operands;
      if (operands.length <= 2) for (let i = 0; i < count; i++) target[i] = meaning(a[i], b[i], 0, 0);
      else for (let i = 0; i < count; i++) target[i] = meaning(a[i], b[i], c[i], d[i]);
    }
  }
}
