import { isFloat } from '../core/scalar.js';
import { operations } from './ops/table.js';
import {
  StepBuilder,
  type Instruction,
  type PrimitiveInstruction,
  type PrimitiveProgram,
  type Program,
} from './program.js';
import { Term } from './term.js';

function lower(step: Instruction, args: Term[], builder: StepBuilder<PrimitiveInstruction>): Term {
  switch (step.kind) {
    case 'argument':
    case 'constant':
      return new Term(builder, builder.push(step));
    case 'cast':
      return args[0].cast(step.type);
    case 'operation': {
      const row = operations[step.name];
      if (step.part >= 0 && typeof row.complex === 'function') return row.complex(args)[step.part];
      const meaning = args[0].type === 'bool' ? row.bool : isFloat(args[0].type) ? row.float : row.int;
      if (!meaning) throw new Error(`no operation ${step.name} for ${args[0].type}`);
      return meaning(...args);
    }
  }
}

const expansions = new WeakMap<Program, PrimitiveProgram>();

/**
 * Rewrites a program of operations as one of primitives.
 *
 *     r = mod(a, b)   →   q = floor(f64(a) / f64(b)); r = a - i32(q) * b; …
 */
export function expand(program: Program): PrimitiveProgram {
  const known = expansions.get(program);
  if (known) return known;
  const builder = new StepBuilder<PrimitiveInstruction>();
  const terms: Term[] = [];
  for (const step of program.instructions) {
    const args = step.args.map((arg) => terms[arg]);
    terms.push(lower(step, args, builder));
  }
  const expanded = builder.finish(program.results.map((result) => terms[result].position));
  expansions.set(program, expanded);
  return expanded;
}

/** Roughly how many primitives an instruction expands to. */
export const costOf = (step: Instruction): number =>
  step.kind === 'operation' ? (operations[step.name].cost ?? 1) * (step.part < 0 ? 1 : 3) : 1;

/** Whether some lanes may need a JavaScript function. Only maths functions do, and those have a cost. */
export const callsHost = (program: Program): boolean =>
  program.instructions.some((step) => costOf(step) > 3) &&
  expand(program).instructions.some(({ kind }) => kind === 'host');
