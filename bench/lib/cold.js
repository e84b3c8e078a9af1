// The first call in a fresh process, and the memory that it takes.
import { readFileSync, writeFileSync } from 'node:fs';
import { mebibytes } from './figures.js';

/** `VmRSS` is resident memory now and `VmHWM` its peak. Undefined outside Linux. */
export function residentMiB(pid, field) {
  try {
    const [, kibibytes] = new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    return mebibytes(1024 * kibibytes);
  } catch {
    return undefined;
  }
}

function resetPeak(pid) {
  try {
    writeFileSync(`/proc/${pid}/clear_refs`, '5');
  } catch {
    // The peak then includes loading the inputs, so the figure can only be too high.
  }
}

/** `extraMiB` is how far resident memory peaks above the loaded library, the inputs and the output. */
export function coldCall(pool, { library, form }, job) {
  return pool.withFresh(library, async (peer) => {
    await peer.open(form, job);
    resetPeak(peer.pid);
    const before = residentMiB(peer.pid, 'VmRSS');
    const firstMs = await peer.time(form, 1);
    return { firstMs, extraMiB: before && Math.max(0, residentMiB(peer.pid, 'VmHWM') - before) };
  });
}
