/* How long stages take, roughly: enough to choose tiles, and to tell what is worth a thread. */
import { scalarInfo } from '../../core/scalar.js';
import { costOf } from '../../graph/expand.js';
import type { Program } from '../../graph/program.js';
import { accessesOf, programsOf } from '../plan/stage.js';
import type { Form, Stage } from '../plan/types.js';
import type { Costs } from './types.js';

const counts = new WeakMap<Program, number>();

function countOf(program: Program): number {
  let count = counts.get(program);
  if (count === undefined)
    counts.set(program, (count = program.instructions.reduce((sum, step) => sum + costOf(step), 0)));
  return count;
}

/** For each element. */
export const instructionsOf = <F extends Form>(stage: Stage<F>): number =>
  programsOf(stage).reduce((sum, program) => sum + countOf(program), 2);

const perByte = 0.012;
const perGathered = 1;

/** In nanoseconds, without the sweep that a reduction has nested in it. */
export function timePerElement<F extends Form>(stage: Stage<F>, costs: Costs): number {
  const sizes: number[] = [...stage.types, ...accessesOf(stage).map(({ type }) => type)].map(
    (type) => scalarInfo[type].bytes,
  );
  const widest = sizes.reduce((a, b) => Math.max(a, b), 4);
  const bytes = sizes.reduce((a, b) => a + b, 0);
  const own = stage.role.kind === 'gather' ? perGathered : (instructionsOf(stage) * costs.instruction * widest) / 4;
  return own + bytes * perByte;
}
