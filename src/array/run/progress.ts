import { checkFunction, checkOptions, progressNames } from '../../core/checks.js';
import { AbortError, ArgumentError } from '../../core/errors.js';
import type { Monitor } from '../../engine/executable.js';

const finestStep = 0.005;

/** The engine's form of `{ onProgress, signal }`. It throws at once if the signal is already aborted. */
export function monitorFor(progress: unknown): {
  monitor: Monitor | undefined;
  finish: () => void;
  abortable: boolean;
} {
  const { onProgress, signal } = checkOptions(progress, progressNames);
  const report = onProgress === undefined ? undefined : checkFunction(onProgress, 'onProgress');
  if (signal !== undefined && (typeof signal !== 'object' || signal === null || !('aborted' in signal))) {
    throw new ArgumentError('signal must be an AbortSignal');
  }
  let reported = 0;
  const monitor: Monitor = (fraction) => {
    if (fraction < 1 && fraction >= reported + finestStep) report?.((reported = fraction));
    if (signal?.aborted)
      throw new AbortError('the work was aborted', { cause: 'reason' in signal ? signal.reason : undefined });
  };
  monitor(0);
  return {
    monitor: report || signal ? monitor : undefined,
    finish: () => void report?.(1),
    abortable: signal !== undefined,
  };
}

export function monitored<T>(progress: unknown, work: (monitor?: Monitor) => T): T {
  const { monitor, finish } = monitorFor(progress);
  const result = work(monitor);
  finish();
  return result;
}
