/* How wide the lanes of a kernel are, how many copies of its program one turn of a loop holds, and in which order. */
import type { ScalarType } from '../../../core/scalar.js';
import { expand } from '../../../graph/expand.js';
import { primitives } from '../../../graph/ops/primitives.js';
import type { PrimitiveProgram } from '../../../graph/program.js';
import type { Kernel, Loop } from '../../commands/kernel.js';
import { bitsOf, type Lanes } from './lanes.js';
import type { MachineTraits } from './machine.js';

/** As narrow as every type and primitive allows. 64-bit types take two registers, unless there are no others. */
export function laneBitsFor({ program, fold, streams, states }: Kernel, { widestLane }: MachineTraits): number {
  let [widest, onlyWide] = [
    8,
    streams.every((type) => bitsOf(type) === 64) && states.every(({ type }) => type !== 'bool'),
  ];
  for (const each of fold ? [program, fold.lift, fold.merge] : [program]) {
    for (const step of expand(each).instructions) {
      widest = Math.max(widest, bitsOf(step.type), (step.kind === 'primitive' && primitives[step.name].lanes) || 8);
      onlyWide &&= bitsOf(step.type) === 64 || (step.type === 'bool' && step.kind !== 'argument');
    }
  }
  return Math.min(widest, onlyWide ? widestLane : 32);
}

export interface Unrolling {
  readonly copies: number;
  /**
   * - `apart`: each copy stores its results before the next starts;
   * - `together`: all are computed first, which hides the latency of long formulas but needs more registers;
   * - `inStep`: instruction by instruction, so that long chains overlap.
   */
  readonly order: 'apart' | 'together' | 'inStep';
  /** A vector with a lane that needs JavaScript leaves the loop. */
  readonly mayBreak: boolean;
  /** The registers that the instructions of one copy write, as a measure of its length. */
  readonly size: number;
}

/** The most registers that values of the loop hold at one time. */
function peakRegisters({ instructions, results }: PrimitiveProgram, inLoop: readonly boolean[], lanes: Lanes): number {
  const lastUse = instructions.map(() => 0);
  instructions.forEach(({ args }, i) => args.forEach((arg) => (lastUse[arg] = i)));
  for (const result of results) lastUse[result] = instructions.length;
  const freed = instructions.map(() => 0);
  let [live, peak] = [0, 0];
  instructions.forEach(({ type }, i) => {
    if (!inLoop[i]) return;
    freed[lastUse[i]] += lanes.halvesOf(type);
    peak = Math.max(peak, (live += lanes.halvesOf(type) - freed[i]));
  });
  return peak;
}

/** `inLoop` marks the instructions that change from element to element. There are sixteen registers. */
export function chooseUnrolling(
  { kernel, mode }: Loop,
  program: PrimitiveProgram,
  inLoop: readonly boolean[],
  lanes: Lanes,
): Unrolling {
  const registersOf = (values: readonly { type: ScalarType }[]): number =>
    values.reduce((sum, { type }) => sum + lanes.halvesOf(type), 0);
  const steps = program.instructions.filter((_, i) => inLoop[i]);
  const size = registersOf(steps);
  const mayBreak = lanes.machine.breakIfAny !== undefined && steps.some(({ kind }) => kind === 'host');
  const loads = kernel.inputs.filter(({ kind }) => kind === 'load').length;
  const isLong = size > 8 * (loads + 1);
  const { isRecompiled } = lanes.machine.traits;
  if (mode !== 'down' && !mayBreak && (isRecompiled ? mode === 'map' && loads > 12 : loads > 12 || isLong)) {
    const peak = peakRegisters(program, inLoop, lanes);
    const copies = peak <= 3 ? 4 : isRecompiled || peak > 5 ? 2 : 3;
    if (peak <= (isRecompiled ? 6 : 9)) return { copies, order: 'inStep', mayBreak, size };
  }
  const carried = registersOf(kernel.states);
  const byRegisters =
    mode === 'map' || carried <= (mode === 'down' ? 2 : 3) ? 4 : carried <= 5 || mode !== 'down' ? 2 : 1;
  const copies = Math.min(byRegisters, size <= 32 ? 4 : size <= (isLong ? 200 : 96) ? 2 : 1);
  return { copies, order: isLong || mayBreak ? 'together' : 'apart', mayBreak, size };
}
