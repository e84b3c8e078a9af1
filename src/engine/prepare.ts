/* Finds or makes the plan for a job's structure, and then its commands for the job's extents. */
import type { NumberList } from '../core/number-list.js';
import { sizeOf } from '../core/view.js';
import { marksOf, narrowed } from '../graph/narrow.js';
import { hasCrop } from '../graph/node.js';
import { BoundedCache } from '../core/cache.js';
import type { Arena } from './devices/arena.js';
import type { Device } from './devices/device.js';
import { WasmArena } from './devices/wasm/device.js';
import { Executable } from './executable.js';
import type { Condition } from './plan/conditions.js';
import { makeJob, type Job, type Output } from './plan/job.js';
import { makePlan } from './plan/plan.js';
import type { Plan } from './plan/types.js';
import { activeDevice, portableDevice, threadsOn } from './settings.js';

/** An executable, and what it was made for. */
interface Scheduled {
  readonly family: Family;
  readonly numbers: readonly number[];
  readonly device: Device;
  readonly executable: Executable;
}

/** All that is known for one structure. */
interface Family {
  readonly id: number;
  readonly structure: readonly number[];
  readonly plans: { readonly plan: Plan; readonly conditions: readonly Condition[] }[];
  /** The latest schedules, in a ring. Those that are quick to make are kept nowhere else. */
  readonly recent: Scheduled[];
  next: number;
  hasTiled: boolean;
}

/** Both are weighed by the length of their keys, with a floor that stands for the rest of a small entry. */
const families = new BoundedCache<number, Family>(2 ** 22);
const tiledSchedules = new BoundedCache<number, Scheduled>(2 ** 22);
const leastWeight = 2 ** 12;
const [mostPlans, mostRecent] = [8, 4];

/** The families that were last found, by a few numbers of their structures. That is quicker than a hash of all. */
const latest = new Array<Family | undefined>(2 ** 7).fill(undefined);

/** How many have been made. */
export const made = { families: 0, plans: 0, schedules: 0 };

export function clearPlans(): void {
  families.clear();
  latest.fill(undefined);
  tiledSchedules.clear();
}

function familyOf({ structure }: Job): Family {
  const { values, length } = structure;
  const slot = Math.imul(length + values[length >> 1] + 3 * values[Math.max(0, length - 6)], 0x9e3779b1) >>> 25;
  const guess = latest[slot];
  return guess && structure.equals(guess.structure) ? guess : remembered(slot, searchFamily(structure));
}

/** A large one would stay in memory after its cache has dropped it. */
function remembered(slot: number, family: Family): Family {
  if (family.structure.length <= leastWeight / 16) latest[slot] = family;
  return family;
}

function searchFamily(structure: NumberList): Family {
  // Structures that share a hash take the keys after it.
  let key = structure.hash();
  for (let known = families.get(key); known; known = families.get(++key))
    if (structure.equals(known.structure)) return known;
  const family = { id: made.families++, structure: structure.copy(), plans: [], recent: [], next: 0, hasTiled: false };
  return families.set(key, family, leastWeight + 2 * structure.length);
}

function planFor({ plans }: Family, job: Job, selecting: boolean): Plan {
  const numbers = job.numbers.values;
  for (let p = 0; p < plans.length; p++) {
    const { plan, conditions } = plans[p];
    let met = 0;
    while (met < conditions.length && conditions[met](numbers)) met++;
    if (met === conditions.length) return plan;
  }
  made.plans++;
  if (plans.unshift(makePlan(job, selecting)) > mostPlans) plans.pop();
  return plans[0].plan;
}

/** The job's numbers end with all else that the schedule depends on, but for the device. */
function executableFor(
  job: Job,
  selecting: boolean,
  device: Device,
  threads: number,
  isWatched: boolean,
  resident?: boolean[],
): Executable {
  const family = familyOf(job);
  const { numbers } = job;
  const { recent } = family;
  for (let i = 0; i < recent.length; i++)
    if (recent[i].device === device && numbers.equals(recent[i].numbers)) return recent[i].executable;
  let scheduled = family.hasTiled ? tiledSchedules.get(numbers.hash() ^ family.id) : undefined;
  if (scheduled?.family !== family || scheduled.device !== device || !numbers.equals(scheduled.numbers)) {
    const plan = planFor(family, job, selecting);
    const own = numbers.copy();
    // Starting again after a rare lane would call a user's function twice.
    const runsOn = plan.hasRareLanes && plan.hasCallbacks ? portableDevice() : device;
    const executable = new Executable(
      plan,
      own,
      runsOn,
      { threads: runsOn === device ? threads : 1, isWatched },
      resident,
    );
    made.schedules++;
    scheduled = { family, numbers: own, device, executable };
    family.hasTiled ||= executable.isTiled;
    if (executable.isTiled)
      tiledSchedules.set(numbers.hash() ^ family.id, scheduled, leastWeight + 2 * family.structure.length);
  }
  recent[family.next++ % mostRecent] = scheduled;
  return scheduled.executable;
}

export interface Prepared {
  readonly job: Job;
  readonly executable: Executable;
  /** The workspace that the kernels run in, if any. */
  readonly workspace: Arena | undefined;
}

/** Up to this size, copying beats working in place. */
const worthInPlace = 64;

function workspaceOf({ arrays, inputCount }: Job): WasmArena | undefined {
  let found: object | undefined;
  for (let i = 0; i < arrays.length; i++) found ??= arrays[(inputCount + i) % arrays.length].workspace;
  return found instanceof WasmArena && !found.busy && arrays.some(({ shape }) => sizeOf(shape) > worthInPlace)
    ? found
    : undefined;
}

function withCropsFirst(outputs: readonly Output[]): readonly Output[] {
  let marks = 0;
  for (let i = 0; i < outputs.length; i++) marks |= marksOf(outputs[i].nodes);
  if (!(marks & hasCrop)) return outputs;
  const nodes = [...narrowed(outputs.flatMap((output) => output.nodes))];
  return outputs.map((output) => ({ ...output, nodes: nodes.splice(0, output.nodes.length) }));
}

/** How a run is attended: not at all, by a monitor, or by the event loop too. */
export type Attendance = 'none' | 'monitor' | 'async';

/** `inWorkspace` lets WebAssembly work directly on the arrays of a workspace. */
export function prepare(
  outputs: readonly Output[],
  selecting = false,
  attendance: Attendance = 'none',
  inWorkspace = attendance !== 'async',
): Prepared {
  const isWatched = attendance !== 'none';
  const job = makeJob(withCropsFirst(outputs));
  const device = activeDevice();
  const threads = threadsOn(device);
  const workspace = inWorkspace && device.target === 'wasm' ? workspaceOf(job) : undefined;
  const resident = workspace && job.arrays.map((view) => view.workspace === workspace);
  job.structure.add(+selecting);
  job.numbers.add(isWatched ? -threads : threads);
  if (resident) job.numbers.addAll(resident.map(Number));
  const executable = executableFor(job, selecting, device, threads, isWatched, resident);
  if (workspace && executable.scratchBytes > workspace.scratchBytes)
    return prepare(outputs, selecting, attendance, false);
  return { job, executable, workspace };
}
