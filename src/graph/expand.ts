import { isFloat } from '../core/scalar.js';
import { isOperationName, operations, type Operation } from './ops/table.js';
import { ProgramBuilder, type Instruction, type Program } from './program.js';
import { Term } from './term.js';

function lower({ op, type, value }: Instruction, args: Term[]): Term {
  if (op === 'cast') return args[0].cast(type);
  const row: Partial<Operation> = isOperationName(op) ? operations[op] : {};
  if (value !== undefined && typeof row.complex === 'function') return row.complex(args)[Number(value)];
  const meaning = args[0].type === 'bool' ? row.bool : isFloat(args[0].type) ? row.float : row.int;
  if (!meaning) throw new Error(`no operation ${op} for ${args[0].type}`);
  return meaning(...args);
}

/**
 * Rewrites a program of operations as one of primitives.
 *
 *     r = mod(a, b)   →   q = floor(f64(a) / f64(b)); r = a - i32(q) * b; …
 */
export function expand(program: Program): Program {
  const builder = new ProgramBuilder();
  const terms: Term[] = [];
  for (const step of program.instructions) {
    const args = step.args.map((arg) => terms[arg]);
    terms.push(args.length === 0 ? new Term(builder, builder.push(step)) : lower(step, args));
  }
  return builder.finish(program.results.map((result) => terms[result].position));
}

/** Roughly how many primitives an instruction expands to. */
export function costOf({ op, value }: Instruction): number {
  if (!isOperationName(op)) return 1;
  return (operations[op].cost ?? 1) * (value === undefined ? 1 : 3);
}
