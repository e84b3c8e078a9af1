/* V8 can hold hundreds of megabytes of dead arrays in each thread, which would exceed the memory budget. */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { mebibyte } from './options.js';

const tolerable = 12 * mebibyte;

let collector: (() => void) | undefined;
let liveBytes: number | undefined;

const heldBytes = (): number => process.memoryUsage().arrayBuffers;

/** Collects if this thread's arrays have grown since the last time, or if `droppedBytes` of them are known to be dead. */
export function tidy(droppedBytes = 0): void {
  const held = heldBytes();
  liveBytes = Math.min((liveBytes ?? held) - droppedBytes, held);
  if (held < liveBytes + tolerable) return;
  if (!collector) setFlagsFromString('--expose-gc');
  collector ??= runInNewContext('gc') as () => void;
  // The second collection waits until the arrays of the first are freed.
  collector();
  collector();
  liveBytes = heldBytes();
}
