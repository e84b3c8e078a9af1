import { isBig, isFloat, scalarInfo, type Cells, type Raw } from '../../core/scalar.js';
import { converter } from '../../graph/ops/convert.js';
import { findPrimitive } from '../../graph/ops/primitives.js';
import type { Instruction, Program } from '../../graph/program.js';

type Meaning = (a: Raw, b: Raw, c: Raw, d: Raw) => Raw;

function meaningOf(step: Instruction, program: Program): Meaning {
  const { op, type, host } = step;
  const operandType = program.instructions[step.args[0]].type;
  if (op === 'cast') return converter(operandType, type);
  if (host) return (condition, usual, a, b) => (condition ? host.call(Number(a), Number(b)) : usual);
  const row = findPrimitive(op);
  const meaning = isBig(operandType) ? row?.bigint : isFloat(operandType) ? row?.number : (row?.integer ?? row?.number);
  if (!meaning) throw new Error(`no primitive ${op} for ${operandType}`);
  // The column was picked by the operands' type, so it gets the kind of value that it declares.
  return meaning as Meaning;
}

/** Runs a program of primitives over a block of elements at a time, one instruction after the other. */
export class BlockEvaluator {
  /** Fill these, by argument number, before `run`. Arguments that the program ignores have none. */
  readonly inputs: (Cells | undefined)[] = [];
  readonly outputs: readonly Cells[];
  readonly #steps: { meaning: Meaning; target: Cells; operands: Cells[] }[] = [];

  constructor(program: Program, capacity: number) {
    const registers = program.instructions.map(({ type }) => new scalarInfo[type].Cells(capacity));
    program.instructions.forEach((step, i) => {
      const target = registers[i];
      if (step.op === 'argument') this.inputs[Number(step.value)] = target;
      else if (step.value !== undefined) target.fill(step.value);
      else
        this.#steps.push({ meaning: meaningOf(step, program), target, operands: step.args.map((a) => registers[a]) });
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
