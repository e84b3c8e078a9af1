/* How many copies of a program one turn of its loop holds, and in which order their instructions come. */
import type { ScalarType } from '../../core/scalar.js';
import type { Program } from '../../graph/program.js';
import type { Loop } from '../kernel.js';
import { bitsOf } from './lanes.js';

export interface Unrolling {
  readonly copies: number;
  /**
   * - `apart`: each copy stores its results before the next starts;
   * - `together`: all are computed first, which hides the latency of long formulas but needs more registers;
   * - `inStep`: instruction by instruction, for long sums of neighbours.
   */
  readonly order: 'apart' | 'together' | 'inStep';
  readonly callsHost: boolean;
  /** The registers that the instructions of one copy write, as a measure of its length. */
  readonly size: number;
}

const registersOf = (type: ScalarType): number => (bitsOf(type) === 64 ? 2 : 1);

/** The most registers that values of the loop hold at one time. */
function peakRegisters({ instructions, results }: Program, inLoop: readonly boolean[]): number {
  const lastUse = instructions.map(() => 0);
  instructions.forEach(({ args }, i) => args.forEach((arg) => (lastUse[arg] = i)));
  for (const result of results) lastUse[result] = instructions.length;
  const freed = instructions.map(() => 0);
  let [live, peak] = [0, 0];
  instructions.forEach(({ type }, i) => {
    if (!inLoop[i]) return;
    freed[lastUse[i]] += registersOf(type);
    peak = Math.max(peak, (live += registersOf(type) - freed[i]));
  });
  return peak;
}

/** `program` is of primitives, and `inLoop` marks those that change from element to element. */
export function chooseUnrolling({ kernel, mode }: Loop, program: Program, inLoop: readonly boolean[]): Unrolling {
  const steps = program.instructions.filter((_, i) => inLoop[i]);
  const size = steps.reduce((sum, { type }) => sum + registersOf(type), 0);
  const callsHost = steps.some(({ host }) => host);
  const loads = kernel.inputs.filter(({ kind }) => kind === 'load').length;
  if (mode === 'map' && loads > 12 && !callsHost) {
    const peak = peakRegisters(program, inLoop);
    if (peak <= 6) return { copies: peak <= 3 ? 4 : 2, order: 'inStep', callsHost, size };
  }
  // Sixteen registers must hold the states of all copies.
  const carried = kernel.states.reduce((sum, { type }) => sum + registersOf(type), 0);
  const byRegisters = mode !== 'down' || carried <= 2 ? 4 : carried <= 5 ? 2 : 1;
  const isLong = size > 8 * (loads + 1);
  const copies = Math.min(byRegisters, size <= 32 ? 4 : size <= (isLong ? 200 : 96) ? 2 : 1);
  return { copies, order: isLong || callsHost ? 'together' : 'apart', callsHost, size };
}
