// Steady-state timing. A runner is `{ peer, form }` with its task open.
import { libraries } from './libraries.js';

/**
 * A round times each runner for about `batchMs`, or for one call. A runner leaves the rounds once it has had
 * `entrantMs` and its `fewestRounds`, or has had `slowMs`. A first call beyond `slowMs` is its only one. A first run
 * is timed in so many `processes`.
 */
export const paces = {
  full: { warmMs: 200, batchMs: 15, entrantMs: 600, slowMs: 5000, fewestRounds: 3, mostRounds: 9, processes: 7 },
  quick: { warmMs: 80, batchMs: 8, entrantMs: 100, slowMs: 500, fewestRounds: 2, mostRounds: 7, processes: 2 },
  tiny: { warmMs: 0, batchMs: 0, entrantMs: 0, slowMs: 0, fewestRounds: 1, mostRounds: 1, processes: 1 },
};

/** Runs ever longer batches, between which V8 can swap in optimised code. Gives the time of a call at the end. */
async function warmUp({ peer, form }, firstMs, pace) {
  let ms = firstMs;
  if (!libraries[peer.name].warmsUp || ms > 2 * pace.warmMs) return ms;
  for (let spent = 0, calls = 1; spent < pace.warmMs;) {
    ms = await peer.time(form, calls);
    spent += ms * calls;
    calls = Math.min(4 * calls, Math.ceil(pace.batchMs / ms));
  }
  return ms;
}

async function begin(runner, pace) {
  const firstMs = await runner.peer.time(runner.form, 1);
  if (firstMs >= pace.slowMs) return { ...runner, times: [firstMs], spent: firstMs };
  return { ...runner, times: [], spent: 0, ms: await warmUp(runner, firstMs, pace) };
}

const isDone = ({ times, spent }, pace) =>
  spent >= pace.slowMs || (spent >= pace.entrantMs && times.length >= pace.fewestRounds);

async function timeBatch(state, pace) {
  const { peer, form } = state;
  // The others have emptied the cache meanwhile. This call also says how many fit a batch.
  if (state.ms < pace.batchMs) state.ms = await peer.time(form, 1);
  const calls = Math.max(1, Math.round(pace.batchMs / Math.max(Math.min(state.ms, ...state.times), 1e-4)));
  state.ms = await peer.time(form, calls);
  state.times.push(state.ms);
  state.spent += state.ms * calls;
}

/** For each runner, the milliseconds of a call in each of its rounds. Every round begins with a different runner. */
export async function interleave(runners, pace) {
  const states = [];
  for (const runner of runners) states.push(await begin(runner, pace));
  for (let round = 0; round < pace.mostRounds; round++) {
    for (let turn = 0; turn < states.length; turn++) {
      const state = states[(round + turn) % states.length];
      if (!isDone(state, pace)) await timeBatch(state, pace);
    }
  }
  return states.map(({ times }) => times);
}
