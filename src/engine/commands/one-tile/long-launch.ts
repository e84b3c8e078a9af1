/* Cuts the launch that takes nearly all of a sweep's time into tasks. */
import { scalarInfo } from '../../../core/scalar.js';
import type { Fold } from '../../../graph/fold.js';
import { budgets } from '../../budgets.js';
import { isBrief, isLong, taskCount, type Crew } from '../../schedule/partition.js';
import type { Costs } from '../../schedule/types.js';
import {
  ownScratch,
  sharedScratch,
  type Batch,
  type Command,
  type Fill,
  type Launch,
  type Script,
} from '../commands.js';
import { Fitter, writeLaunches } from '../fit.js';
import { mergeKernel } from '../kernels.js';
import { cutInto, outermostLevel, streamsThrough, withBulkStores } from './cut-launch.js';
import { inGroupsOfRows } from './row-groups.js';

/** Batches, and where the scratch memory that they use ends. */
export interface Cut {
  readonly batches: readonly Batch[];
  readonly end: number;
}

const noShifts: readonly number[] = [];

export const alone = (script: Script, share = 1): Batch => ({
  tasks: script.length === 0 ? [] : [{ script, shifts: noShifts }],
  threads: 1,
  share,
  isBrief: false,
});

const together = (scripts: readonly Script[], threads: number, time: number): Batch => ({
  tasks: scripts.map((script) => ({ script, shifts: noShifts })),
  threads,
  share: 1,
  isBrief: isBrief(time),
});

const oneEach = (launches: readonly Launch[]): Script[] => launches.map((launch) => [launch]);

/** A reduction is cut into parts of about this many task times, whoever runs them, so that the cuts are always the same. */
const [timesPerPart, mostParts] = [2, 32];

/** Only the native device cuts launches, so these have its lanes. */
const mergers = new WeakMap<Fold, Fitter>();

interface CutFold {
  readonly before: Script;
  readonly batch: Batch;
  readonly after: Script;
  readonly end: number;
}

/**
 * A long fold, whose states the commands `states` have cleared. Pieces along a kept axis have states of their own.
 * Those along a reduced one fold into a row each, from `start` on, and the rows are then merged.
 */
function cutFold(
  launch: Launch,
  time: number,
  states: readonly Fill[],
  start: number,
  threads: number,
  { lanes }: Costs,
): CutFold | undefined {
  const { fold } = launch.nest.loop.kernel;
  const first = launch.buffers.length - states.length;
  const shared = {
    ...launch,
    buffers: launch.buffers.map((buffer) => (buffer === ownScratch ? sharedScratch : buffer)),
  };
  const level = outermostLevel(launch, 16);
  const wanted = Math.min(mostParts, 2 * Math.ceil(time / (2 * timesPerPart * budgets.taskTime)));
  if (launch.nest.steps[3 * first + level] !== 0) {
    const [most, ...after] = inGroupsOfRows(shared) ?? [shared];
    const batch = together(oneEach(cutInto(most, level, threads > 1 ? wanted : 1)), threads, time);
    return { before: [], batch, after, end: start };
  }

  const [{ count }] = states;
  const size = launch.nest.planes * launch.nest.rows * launch.nest.count;
  const parts = cutInto(shared, level, Math.max(1, Math.min(wanted, Math.floor(size / count / 64))));
  const rowBytes = states.map(({ type }) => Math.ceil((count * scalarInfo[type].bytes) / 128) * 128);
  let end = start;
  const starts = rowBytes.map((bytes) => (end += parts.length * bytes) - parts.length * bytes);
  if (!fold || end - start > 4 * budgets.oneTile) return undefined;
  const before = states.map((fill, i): Fill => ({
    ...fill,
    scratch: starts[i],
    count: (parts.length * rowBytes[i]) / scalarInfo[fill.type].bytes,
  }));
  const inRows = parts.map((part, row) => ({
    ...part,
    offsets: part.offsets.map((offset, s) =>
      s < first ? offset : offset - states[s - first].scratch + starts[s - first] + row * rowBytes[s - first],
    ),
  }));
  const strides = [
    ...states.map(({ type }, i) => [rowBytes[i], scalarInfo[type].bytes]),
    ...states.map(({ type }) => [0, scalarInfo[type].bytes]),
  ];
  const merger = mergers.get(fold) ?? new Fitter(mergeKernel(fold), lanes);
  const after: Command[] = [];
  mergers.set(fold, merger);
  writeLaunches(
    after,
    merger.fit(strides, [0, 1], [parts.length, count]),
    strides.map(() => ownScratch),
    [...starts, ...states.map(({ scratch }) => scratch)],
    0,
  );
  const scripts = inRows.map((part) => inGroupsOfRows(part) ?? [part]);
  return { before, batch: together(scripts, threads, time), after, end };
}

/** `script[at]` takes `time`, and scratch memory is in use up to `end`. Undefined where tiles would do better. */
export function cutLong(
  script: Script,
  at: number,
  time: number,
  end: number,
  crew: Crew,
  costs: Costs,
): Cut | undefined {
  const launch = script[at];
  if (launch.kind !== 'launch' || !streamsThrough(launch)) return undefined;
  const { planes, rows, count, loop } = launch.nest;
  if (script.length === 1) {
    const pieces = taskCount(time, planes * rows * count, crew);
    const launches = cutInto(withBulkStores(launch), outermostLevel(launch, 2 * pieces), pieces);
    return { batches: [together(oneEach(launches), isLong(time) ? crew.threads : 1, time)], end };
  }
  const states = script.slice(at - loop.kernel.states.length, at).filter((command) => command.kind === 'fill');
  const isFold = loop.kernel.fold && states.length === loop.kernel.states.length;
  const cut = isFold ? cutFold(launch, time, states, end, crew.threads, costs) : undefined;
  if (!cut) return undefined;
  const [before, after] = [
    [...script.slice(0, at), ...cut.before],
    [...cut.after, ...script.slice(at + 1)],
  ];
  if (crew.threads > 1 || crew.isWatched)
    return { batches: [alone(before, 0), cut.batch, alone(after, 0)], end: cut.end };
  return { batches: [alone([...before, ...cut.batch.tasks.flatMap((task) => task.script), ...after])], end: cut.end };
}
