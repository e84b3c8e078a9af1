/* The types that operations and programs must have, for those that come from outside. */
import { isFloat, type ScalarType } from '../core/scalar.js';
import { isOperationName, operations } from './ops/table.js';
import type { Instruction, Program } from './program.js';

/** Undefined if `op` does not take these operands. `part` is -1, or the part of a complex result. */
export function typeOfOperation(op: string, part: number, operands: readonly ScalarType[]): ScalarType | undefined {
  const [type] = operands;
  if (!isOperationName(op) || operands.length === 0) return undefined;
  if (op === 'select') return part < 0 && String(operands) === String([type, type, 'bool']) ? type : undefined;
  const { float, int, bool, complex, givesBool, complexGivesReal } = operations[op];
  const hasPart = isFloat(type) && typeof complex === 'function' && part <= (givesBool || complexGivesReal ? 0 : 1);
  const hasMeaning = part >= 0 ? hasPart : type === 'bool' ? bool : isFloat(type) ? float : int;
  const count = operations[op].arity * (part >= 0 ? 2 : 1);
  if (!hasMeaning || operands.length !== count || operands.some((other) => other !== type)) return undefined;
  return givesBool ? 'bool' : type;
}

/** Whether every step of a program fits its operands, given arguments of these types. */
export function takes({ instructions }: Program, given: readonly ScalarType[]): boolean {
  const typeOf = (step: Instruction): ScalarType | undefined => {
    const operands = step.args.map((arg) => instructions[arg].type);
    switch (step.kind) {
      case 'argument':
        return operands.length === 0 ? given[step.index] : undefined;
      case 'constant':
        return operands.length === 0 ? step.type : undefined;
      case 'cast':
        return operands.length === 1 ? step.type : undefined;
      case 'operation':
        return [-1, 0, 1].includes(step.part) ? typeOfOperation(step.name, step.part, operands) : undefined;
    }
  };
  return instructions.every((instruction) => typeOf(instruction) === instruction.type);
}
