/* Runs a plan piece by piece, letting the event loop turn in between. Where threads need copies, workers help. */
import { platform } from '#platform';
import type { Cells } from '../../core/scalar.js';
import { expand } from '../../graph/expand.js';
import { checkArrays } from '../devices/host/commands.js';
import { BlockEvaluator } from '../devices/interpreter/block.js';
import type { Executable, Monitor, ScheduledStep } from '../executable.js';
import type { Bindings } from '../plan/job.js';
import type { Placed } from '../schedule/place.js';
import { Dispatch } from './dispatch.js';
import type { PortableTarget, States, Task } from './parcel.js';
import { giveBack } from './pool.js';
import { isWorthShipping, Shipment } from './shipping.js';
import { slabsOf, slideAlike } from './slabs.js';
import { narrowed, splitForWorkers } from './split.js';
import { runParcel, TaskRunner } from './task.js';

class SweepOnWorkers {
  readonly #placed: Placed;
  readonly #parts: readonly Task[] = [];
  readonly #boxes: readonly Task[];
  readonly #direct: TaskRunner;
  readonly #shipment: Shipment | undefined;
  /** Float sums depend on the layout, so the calling thread must then work on copies too. */
  readonly #onCopies: TaskRunner | undefined;

  constructor(placed: Placed) {
    const { schedule } = placed;
    const shipmentOf = (tasks: readonly Task[]): Shipment | undefined =>
      tasks.length > 1 ? new Shipment(placed, tasks) : undefined;
    this.#placed = placed;
    this.#boxes = slabsOf(placed);
    this.#shipment = shipmentOf(this.#boxes);
    if (!this.#shipment || !slideAlike(placed, this.#shipment.placed)) {
      ({ parts: this.#parts, boxes: this.#boxes } = splitForWorkers(schedule));
      this.#shipment = shipmentOf(this.#parts.length > 0 ? this.#parts : this.#boxes);
    }
    this.#direct = new TaskRunner(placed);
    const reduces = schedule.stages.some(({ nested }) => nested);
    this.#onCopies = this.#shipment && reduces ? new TaskRunner(this.#shipment.placed) : undefined;
  }

  #runHere(task: Task, bindings: Bindings, target: PortableTarget): States {
    const [shipment, onCopies] = [this.#shipment, this.#onCopies];
    if (!onCopies || !shipment?.carries(task)) return this.#direct.run(task, bindings, target);
    const parcel = shipment.pack(task, bindings, target);
    const states = runParcel(parcel, onCopies);
    shipment.unpack(task, bindings, parcel.buffer);
    giveBack(parcel.buffer);
    return states;
  }

  #runAll(tasks: readonly Task[], bindings: Bindings, target: PortableTarget, monitor: Monitor): Promise<States[]> {
    const runHere = (task: Task): States => this.#runHere(task, bindings, target);
    return new Dispatch(tasks, this.#shipment, bindings, target).run(runHere, monitor);
  }

  /** In the order of the tasks, whoever ran them. */
  #merged(stage: number, results: readonly States[]): States {
    const { role } = this.#placed.schedule.stages[stage].stage;
    const own = results.filter((_, i) => this.#parts[i].stage === stage);
    if (role.kind !== 'reduce') throw new Error('only a reduction has parts');
    const merge = new BlockEvaluator(expand(role.fold.merge), own[0][0].length);
    return own.reduce((total, part) => {
      [...total, ...part].forEach((state, i) => merge.inputs[i]?.set(state));
      merge.run(total[0].length);
      total.forEach((state, i) => state.set(merge.outputs[i]));
      return total;
    });
  }

  async run(bindings: Bindings, target: PortableTarget, monitor: Monitor): Promise<void> {
    if (this.#parts.length === 0) return void (await this.#runAll(this.#boxes, bindings, target, monitor));
    const results = await this.#runAll(this.#parts, bindings, target, monitor);
    const stages = new Set(this.#parts.flatMap(({ stage }) => stage ?? []));
    const known = new Map([...stages].map((stage) => [stage, this.#merged(stage, results)]));
    checkArrays(bindings);
    this.#direct.run(this.#boxes[0], bindings, target, known);
  }
}

/** By step: null where workers would not help. */
const sweeps = new WeakMap<ScheduledStep, SweepOnWorkers | null>();

function onWorkers(scheduled: ScheduledStep): SweepOnWorkers | null {
  let sweep = sweeps.get(scheduled);
  if (sweep === undefined) {
    const helps =
      !scheduled.step.select &&
      !scheduled.product &&
      !scheduled.shape.includes(0) &&
      isWorthShipping(scheduled.placed.schedule.sweep);
    sweeps.set(scheduled, (sweep = helps ? new SweepOnWorkers(narrowed(scheduled.placed)) : null));
  }
  return sweep;
}

async function withPauses(pieces: Generator<number, Cells | undefined>, monitor: Monitor): Promise<Cells | undefined> {
  try {
    for (let next = pieces.next(); ; next = pieces.next()) {
      if (next.done) return next.value;
      await platform.pause();
      monitor(next.value);
    }
  } finally {
    pieces.return(undefined);
  }
}

/** As `Executable.run`, for one that was not scheduled for a workspace. */
export async function runAsync(
  executable: Executable,
  bindings: Bindings,
  monitor: Monitor = () => {},
): Promise<Cells | undefined> {
  const { steps, device } = executable;
  checkArrays(bindings);
  if (device.target === 'x64') return withPauses(executable.inPieces(bindings), monitor);
  let selected: Cells | undefined;
  for (const [i, scheduled] of steps.entries()) {
    const report: Monitor = (fraction) => monitor((i + fraction) / steps.length);
    const sweep = onWorkers(scheduled);
    if (sweep) {
      executable.makeTemporaries(scheduled.step, bindings);
      await sweep.run(bindings, device.target, report);
      executable.dropTemporaries(scheduled.step, bindings);
    } else selected = await withPauses(executable.inPieces(bindings, undefined, [scheduled]), report);
    checkArrays(bindings);
  }
  return selected;
}
