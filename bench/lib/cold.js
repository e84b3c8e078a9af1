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

/** For each entrant, the time of its first call in each of so many fresh processes. */
export async function firstRuns(pool, entrants, job, processes) {
  const times = entrants.map(() => []);
  for (let round = 0; round < processes; round++) {
    // Starting is not timed, so they all start at once, and wait for their turn.
    const peers = await Promise.all(entrants.map(({ library }) => pool.start(library)));
    try {
      await Promise.all(peers.map((peer, k) => peer.open(entrants[k].form, job)));
      for (const [k, peer] of peers.entries()) {
        times[k].push(await peer.time(entrants[k].form, 1));
        await peer.stop();
      }
    } finally {
      await Promise.all(peers.map((peer) => peer.stop()));
    }
  }
  return entrants.map((entrant, k) => ({ ...entrant, times: times[k] }));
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
