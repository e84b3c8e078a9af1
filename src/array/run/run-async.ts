import type { Cells } from '../../core/scalar.js';
import { sizeOf } from '../../core/view.js';
import {
  activity,
  directWriter,
  copyInto,
  freshOutput,
  prepareToRun,
  selectionOutputs,
} from '../../engine/evaluate.js';
import type { Monitor } from '../../engine/executable.js';
import type { Output } from '../../engine/plan/job.js';
import type { Prepared } from '../../engine/prepare.js';
import { outputTo, rowMajor, type Lazy, type Stored } from '../lazy.js';
import { monitorFor } from './progress.js';
import { assignment } from './run.js';

/** The threads are loaded on first use, so that programs without them do not pay for the import. */
async function start({ executable, job }: Prepared, monitor: Monitor | undefined): Promise<Cells | undefined> {
  activity.reads++;
  const { runAsync } = await import('../../engine/threads/parallel.js');
  return runAsync(executable, job, monitor);
}

const planned = (outputs: readonly Output[], fresh: boolean, selecting = false): Prepared =>
  prepareToRun(outputs, fresh, 'async', selecting);

export async function evaluateAsync({ element, domain, parts, mask }: Lazy, progress: unknown): Promise<Stored> {
  const { monitor, finish } = monitorFor(progress);
  let result: Stored;
  if (mask) {
    const data = await start(planned(selectionOutputs(parts, mask), true, true), monitor);
    result = rowMajor(element, [(data?.length ?? 0) / element.parts], data);
  } else {
    result = rowMajor(element, domain);
    await start(planned([outputTo(result, parts)], true), monitor);
  }
  finish();
  return result;
}

export async function assignAsync(target: Lazy, value: unknown, progress: unknown): Promise<Lazy> {
  const output = assignment(target, value);
  const { monitor, finish, abortable } = monitorFor(progress);
  const direct = planned([output], false);
  if (
    sizeOf(output.view.shape) === 0 ||
    (!abortable && directWriter(direct.executable, [output], direct.job.arrays) === direct.executable)
  )
    await start(direct, monitor);
  else {
    const staged = freshOutput(output.nodes, output.view.shape);
    await start(planned([staged], true), monitor);
    copyInto([output], [staged]);
  }
  finish();
  return target;
}
