/* Programs of the table's operations. The layers above get all that concerns programs from here. */
import type { ScalarType } from '../core/scalar.js';
import type { OperationName } from './ops/table.js';
import { instructionKey, StepBuilder, type BasicStep, type StepOf, type Steps } from './steps.js';

export * from './steps.js';

/** A step as the graph states it. `part` picks the real (0) or imaginary (1) part of a complex form; -1 is the real form. */
export type Instruction = BasicStep | StepOf<'operation', { name: OperationName; part: number }>;

export type Program = Steps<Instruction>;

export class ProgramBuilder extends StepBuilder<Instruction> {}

/** Equal for programs that are equal. */
export function programKey({ instructions, results }: Program): string {
  return `${instructions.map(instructionKey).join(' ')}>${results.join()}`;
}

export const operationStep = (
  name: OperationName,
  type: ScalarType,
  args: readonly number[],
  part = -1,
): Instruction => ({
  kind: 'operation',
  type,
  args,
  name,
  part,
});
