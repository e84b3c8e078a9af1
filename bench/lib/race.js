// A row that runs one job on ndfuse and its peers, checks their answers and compares their times.
import { difference } from './answers.js';
import { coldCall, firstRuns } from './cold.js';
import { rounded, showSpread, speedRatio, spreadOf, verdictOf } from './figures.js';
import { entrantOf, libraries } from './libraries.js';
import { sizeOf } from './noise.js';
import { interleave } from './timing.js';

/** Odd extents, longer than a vector and than the widest kernel of a peer that needs that. */
const tinyShapes = [[1003], [37, 37], [11, 13, 19]];

export function jobOf({ call, work, shape, dtype = 'f32', out, view = 'plain' }, tiny) {
  if (call) return call(tiny);
  const isShrunk = tiny && sizeOf(shape) > sizeOf(tinyShapes[0]);
  const result = out ?? (dtype === 'f64' ? 'f64' : 'f32');
  return { work, dtype, out: result, view, shape: isShrunk ? tinyShapes[shape.length - 1] : shape };
}

async function enter(keys, job, { pool, peers }) {
  const present = [];
  for (const entrant of keys.map(entrantOf)) {
    const isWanted = entrant.library === 'ndfuse' || peers.includes(entrant.library);
    const peer = isWanted && (await pool.get(entrant.library));
    if (peer) present.push({ ...entrant, peer });
  }
  const missing = await Promise.all(present.map(({ peer, form }) => peer.open(form, job)));
  return present.filter((_, k) => !missing[k]);
}

async function checkAnswers([first, ...others], job, { unlike = [], scales = {}, tolerance }) {
  const ours = await first.peer.answer(first.form);
  const faults = [];
  for (const { key, label, peer, form } of others.filter(({ key }) => !unlike.includes(key))) {
    const fault = difference(ours, await peer.answer(form), {
      out: job.out ?? job.dtype,
      scale: scales[key],
      tolerance,
    });
    if (fault) faults.push(`${label} differs from ${first.label}: ${fault}`);
  }
  return faults;
}

/** Compares one of our forms with the fastest of `against`. Without `atLeast` it only says who is ahead. */
export function compare({ ours = 'ndfuse', against, group, atLeast, first }, timed) {
  const [rivals, us] = [[against].flat(), timed.find(({ key }) => key === ours)];
  const present = timed.filter(({ key }) => rivals.includes(key));
  const [best] = present.toSorted((a, b) => spreadOf(a.times).median - spreadOf(b.times).median);
  const rival = group ? `${group}${best ? ` (${best.label})` : ''}` : entrantOf(rivals[0]).label;
  const finding = {
    what: `${entrantOf(ours).label} against ${rival}${first ? ', first run' : ''}`,
    target: atLeast ? `≥ ${atLeast}×` : '',
  };
  if (!us || !best) return { ...finding, measured: 'not measured', verdict: 'missing' };
  const ratio = speedRatio(us.times, best.times);
  const verdict = atLeast ? verdictOf(ratio.median >= atLeast) : ratio.median >= 1 ? 'ahead' : 'behind';
  // Being ahead of some does not show that we are ahead of all.
  const isOpen = present.length < rivals.length && ['met', 'ahead'].includes(verdict);
  return {
    ...finding,
    measured: showSpread(ratio, '×'),
    verdict: isOpen ? 'peers missing' : verdict,
    ratio,
    atLeast,
    ours,
    rival: best.key,
    first,
  };
}

const inForm = (library, form) => (form ? `${library}:${form}` : library);

/** WebAssembly may take a tenth longer than the baseline. */
const baselineGoal = (form) => ({ ours: inForm('wasm', form), against: inForm('baseline', form), atLeast: 0.91 });

const isOurs = ({ library }) => libraries[library].isOurs;

/** A goal whose entrants `--peers` leaves out is not reported. */
export function isAsked({ ours = 'ndfuse', against }, peers) {
  const runs = (key) => ['ndfuse', ...peers].includes(entrantOf(key).library);
  return runs(ours) && [against].flat().some(runs);
}

/**
 * The job is a `work` of bench/peers on a `shape`, or a `call` of a program or case. A row has `goals` (see `compare`),
 * of which those marked `first` compare first calls in so many fresh `processes`. It may also have:
 * `form`, if ndfuse does not run in the usual one;
 * `beside`, more entrants; `cold`, to measure first calls and memory; `unlike`, entrants that compute something else;
 * `scales`, factors for their answers; `tolerance`; `brief`, for fewer rounds; and `more`, which makes further findings
 * from the entrants' figures.
 */
export function race(row) {
  const { id, title, form, beside = [] } = row;

  async function run(context) {
    const { pool, peers, tiny, pace, baseline } = context;
    const goals = [...row.goals, ...(baseline ? [baselineGoal(form)] : [])].filter(
      (goal) => isAsked(goal, peers) && !(goal.first && context.steady),
    );
    const named = goals.flatMap(({ ours = 'ndfuse', against }) => [ours, against].flat());
    const job = jobOf(row, tiny);
    const judges = (entrant) => !isOurs(entrant) && !row.unlike?.includes(entrant.key);
    const entered = await enter([...new Set([inForm('ndfuse', form), ...named, ...beside])], job, context);
    if (entered.every(isOurs)) entered.push(...(await enter(['loop'], job, context)));
    const times = await interleave(entered, {
      ...pace,
      mostRounds: Math.min(pace.mostRounds, row.brief ? 5 : Infinity),
      // V8 needs about this long to optimise all the code that such work passes through.
      warmMs: row.manyStatements && !tiny ? 800 : pace.warmMs,
    });
    const timed = entered.map((entrant, k) => ({ ...entrant, times: times[k] }));
    for (const entrant of timed.filter(isOurs)) entrant.device = await entrant.peer.device(entrant.form);
    if (!entered.some(judges)) {
      const lastResort = await enter(['loop'], job, { pool, peers: ['loop'] });
      for (const { peer, form } of lastResort) await peer.time(form, 1);
      entered.push(...lastResort);
    }
    const faults = await checkAnswers(entered, job, row);
    await Promise.all([...new Set(entered.map(({ peer }) => peer))].map((peer) => peer.close()));

    const isStarter = ({ key }) =>
      goals.some(({ first, ours = 'ndfuse', against }) => first && [ours, against].includes(key));
    const started = await firstRuns(pool, timed.filter(isStarter), job, row.processes ?? pace.processes);

    const entrants = [];
    for (const entrant of timed) {
      const { key, label, device } = entrant;
      const ms = spreadOf(entrant.times).median;
      const cold = row.cold && context.cold ? await coldCall(pool, entrant, job) : {};
      const first = started.find((each) => each.key === key);
      const nsPerElement = job.shape && rounded((1e6 * ms) / sizeOf(job.shape));
      entrants.push({ key, label, device, ms, nsPerElement, firstMs: first && spreadOf(first.times).median, ...cold });
    }
    const more = row.more?.(Object.fromEntries(entrants.map((entrant) => [entrant.key, entrant])), job) ?? [];
    return {
      findings: [...goals.map((goal) => compare(goal, goal.first ? started : timed)), ...more],
      entrants,
      faults,
    };
  }
  // Rows that differ only in size are the same check when tiny.
  const entrantsNamed = row.goals.map(({ ours, against }) => [ours, against]);
  return { id, title, run, tinyCheck: JSON.stringify([jobOf(row, true), entrantsNamed]) };
}
