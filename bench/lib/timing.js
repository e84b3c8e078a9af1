// Steady-state timing. A runner is `{ peer, form }` with its task open.
import { isJavascript } from './libraries.js';

export const paces = {
  full: { warmMs: 200, batchMs: 15, rowMs: 1500, fewestRounds: 3, mostRounds: 9, processes: 9 },
  quick: { warmMs: 100, batchMs: 8, rowMs: 400, fewestRounds: 2, mostRounds: 5, processes: 3 },
  tiny: { warmMs: 0, batchMs: 0, rowMs: 0, fewestRounds: 1, mostRounds: 1, processes: 1 },
};

/** Runs ever longer batches, between which V8 can swap in optimised code. Gives the time of a call at the end. */
async function warmUp({ peer, form }, pace) {
  let ms = await peer.time(form, 1);
  const compiles = isJavascript(peer.name);
  // While threads fill every core, V8 optimises in the time that they leave, and for each of them anew.
  const needed = compiles ? pace.warmMs * (form === 'threads' ? 15 : 1) : pace.batchMs;
  // The first call of a compiling library does not count: it may be all compilation.
  for (let spent = compiles ? 0 : ms, calls = 1; spent < needed;) {
    ms = await peer.time(form, calls);
    spent += ms * calls;
    calls = Math.min(4 * calls, Math.ceil(pace.batchMs / ms));
  }
  return ms;
}

/** For each runner, the milliseconds of a call in each round. Every round runs them all, from a different start. */
export async function interleave(runners, pace) {
  const batches = [];
  let roundMs = 0;
  for (const runner of runners) {
    const ms = Math.max(await warmUp(runner, pace), 1e-6);
    batches.push(Math.max(1, Math.round(pace.batchMs / ms)));
    roundMs += ms * batches.at(-1);
  }
  const rounds = Math.max(pace.fewestRounds, Math.min(pace.mostRounds, Math.floor(pace.rowMs / roundMs)));
  const times = runners.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < runners.length; turn++) {
      const k = (round + turn) % runners.length;
      const { peer, form } = runners[k];
      // The others have emptied the cache meanwhile.
      if (batches[k] > 1) await peer.time(form, 1);
      times[k].push(await peer.time(form, batches[k]));
    }
  }
  return times;
}
