import type { Cells } from '../core/scalar.js';
import { allocate, checkAttached, rowMajorStrides, sizeOf, type View } from '../core/view.js';
import { input, type Node } from '../graph/node.js';
import { Arena } from './arena.js';
import { BoundedCache } from './cache.js';
import { Executable, type Monitor } from './executable.js';
import { makeJob, type Job, type Output } from './job.js';
import { clobbers } from './overlap.js';
import { makePlan } from './plan/plan.js';
import { activeBackend } from './settings.js';
import { dropTemporary, takeTemporary } from './temporaries.js';

/** Weighed by the length of their signatures, with a floor that stands for the rest of a small plan. */
export const plans = new BoundedCache<number, { signature: readonly number[]; executable: Executable }>(2 ** 21);
const leastWeight = 2 ** 12;

/** How many times values have been read. Tracing watches it to notice a function that looks at its data. */
export const activity = { reads: 0 };

function executableFor(job: Job, selecting: boolean): Executable {
  job.signature.add(+selecting);
  // Signatures that share a hash take the keys after it.
  let key = job.signature.hash();
  for (let known = plans.get(key); known; known = plans.get(++key))
    if (job.signature.equals(known.signature)) return known.executable;
  const signature = job.signature.copy();
  return plans.set(
    key,
    { signature, executable: new Executable(makePlan(job, selecting), evaluateFresh) },
    leastWeight + signature.length,
  ).executable;
}

export interface Prepared {
  readonly job: Job;
  readonly executable: Executable;
  readonly home: Arena | undefined;
}

/** Finds or makes the plan for some outputs of one shape. */
export function prepare(outputs: readonly Output[], selecting = false, inPlace = activeBackend() === 'wasm'): Prepared {
  const job = makeJob(outputs, inPlace);
  const executable = executableFor(job, selecting);
  if (!job.home) return { job, executable, home: undefined };
  const usable =
    job.home instanceof Arena && job.home.runsWasm && !job.home.busy && job.home.hasRoomFor(executable.scratchBytes);
  return usable ? { job, executable, home: job.home } : prepare(outputs, selecting, false);
}

/** As `prepare`, for a plan that is about to run. */
export function prepareToRun(outputs: readonly Output[], selecting?: boolean, inPlace?: boolean): Prepared {
  const prepared = prepare(outputs, selecting, inPlace);
  const { arrays, inputCount } = prepared.job;
  for (let i = 0; i < inputCount; i++) checkAttached(arrays[i]);
  return prepared;
}

/** A new row-major array for `nodes`, with their values side by side. */
export function freshOutput(nodes: readonly Node[], shape = nodes[0].shape, make = allocate): Output {
  const view = {
    data: make(nodes[0].type, shape, nodes.length),
    offset: 0,
    shape,
    strides: rowMajorStrides(shape, nodes.length),
    home: undefined,
  };
  return { nodes, view, componentStride: 1 };
}

/** Computes into arrays that nothing else can see yet. */
export function evaluateFresh(outputs: readonly Output[], monitor?: Monitor): void {
  activity.reads++;
  const { job, executable, home } = prepareToRun(outputs);
  executable.run(job, home, monitor);
}

/** Whether a plan can write straight into its outputs, with these inputs. */
export function canWriteDirectly({ plan }: Executable, outputs: readonly Output[], inputs: readonly View[]): boolean {
  if (plan.fallible) return false;
  for (const { nodes, view, componentStride } of outputs) {
    if (clobbers({ type: nodes[0].type, view, components: nodes.length, componentStride }, inputs, plan.lateReads))
      return false;
  }
  return true;
}

/** Outputs that copy what `freshOutput`s hold into `targets`. */
export const copiesOf = (staged: readonly Output[], targets: readonly Output[]): Output[] =>
  staged.map(({ nodes, view }, i) => ({
    ...targets[i],
    nodes: nodes.map(({ type }, c) => input(type, { ...view, offset: c })),
  }));

/** Computes into existing arrays, as if all operands were read first. Nothing is written if it fails or is stopped. */
export function evaluateInto(outputs: readonly Output[], monitor?: Monitor): void {
  activity.reads++;
  const { job, executable, home } = prepareToRun(outputs);
  if (sizeOf(outputs[0].view.shape) === 0) return;
  if (!monitor && canWriteDirectly(executable, outputs, job.arrays)) return void executable.run(job, home);
  const staged = outputs.map(({ nodes, view }) => freshOutput(nodes, view.shape, takeTemporary));
  evaluateFresh(staged, monitor);
  evaluateFresh(copiesOf(staged, outputs));
  for (const { view } of staged) dropTemporary(view.data);
}

/** Stands for an array that is not made: for a selection, or for a plan that is only looked at. */
export function absentOutput(nodes: readonly Node[], shape = nodes[0].shape): Output {
  const view = {
    data: new Uint8Array(0),
    offset: 0,
    shape,
    strides: rowMajorStrides(shape, nodes.length),
    home: undefined,
  };
  return { nodes, view, componentStride: 1 };
}

/** The values of `nodes`, side by side, at the positions where `mask` holds, in row-major order. */
export function evaluateSelected(nodes: readonly Node[], mask: Node, monitor?: Monitor): Cells {
  activity.reads++;
  const { job, executable, home } = prepareToRun([absentOutput(nodes, mask.shape), absentOutput([mask])], true);
  return executable.run(job, home, monitor) ?? allocate(nodes[0].type, [0]);
}
