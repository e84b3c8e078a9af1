/* Runs a plan task by task, on the calling thread and the pool together, letting the event loop turn in between. */
import type { Cells } from '../../core/scalar.js';
import { expand } from '../../graph/expand.js';
import type { Backend } from '../arena.js';
import type { Executable, Monitor } from '../executable.js';
import { BlockEvaluator } from '../interpreter/block.js';
import type { Bindings } from '../job.js';
import { activeBackend } from '../settings.js';
import { narrowed, partition } from './partition.js';
import { giveBack } from './pool.js';
import { Round } from './round.js';
import { isWorthShipping, Shipment } from './shipping.js';
import { slabsOf, slideAlike } from './slabs.js';
import { runParcel, TaskRunner, type Scheduled, type States, type Task } from './task.js';

class ParallelSweep {
  readonly #parts: readonly Task[];
  readonly #boxes: readonly Task[];
  readonly #direct: TaskRunner;
  private readonly shipment: Shipment | undefined;
  /** Float sums depend on the layout, so the calling thread must then work on copies too. */
  private readonly onCopies: TaskRunner | undefined;

  constructor(private readonly scheduled: Scheduled) {
    const { schedule } = scheduled;
    const worthShipping = isWorthShipping(schedule.sweep);
    const shipmentOf = (tasks: readonly Task[]): Shipment | undefined =>
      worthShipping && tasks.length > 1 ? new Shipment(schedule, tasks) : undefined;
    [this.#parts, this.#boxes] = [[], slabsOf(scheduled)];
    this.shipment = shipmentOf(this.#boxes);
    if (!this.shipment || !slideAlike(scheduled, this.shipment.scheduled)) {
      ({ parts: this.#parts, boxes: this.#boxes } = partition(schedule));
      this.shipment = shipmentOf(this.#parts.length > 0 ? this.#parts : this.#boxes);
    }
    this.#direct = new TaskRunner(scheduled);
    this.onCopies =
      this.shipment && schedule.stages.some(({ nested }) => nested)
        ? new TaskRunner(this.shipment.scheduled)
        : undefined;
  }

  #runHere(task: Task, bindings: Bindings, backend: Backend): States {
    const { shipment, onCopies } = this;
    if (!onCopies || !shipment?.carries(task)) return this.#direct.run(task, bindings, backend);
    const parcel = shipment.pack(task, bindings, backend);
    const states = runParcel(parcel, onCopies);
    shipment.unpack(task, bindings, parcel.buffer);
    giveBack(parcel.buffer);
    return states;
  }

  #runAll(tasks: readonly Task[], bindings: Bindings, backend: Backend, monitor: Monitor): Promise<States[]> {
    const runHere = (task: Task): States => this.#runHere(task, bindings, backend);
    return new Round(tasks, this.shipment, bindings, backend).run(runHere, monitor);
  }

  /** In the order of the tasks, whoever ran them. */
  #merged(stage: number, results: readonly States[]): States {
    const { role } = this.scheduled.schedule.stages[stage].stage;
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

  async run(bindings: Bindings, backend: Backend, monitor: Monitor): Promise<void> {
    if (this.#parts.length === 0) return void (await this.#runAll(this.#boxes, bindings, backend, monitor));
    const results = await this.#runAll(this.#parts, bindings, backend, monitor);
    const stages = new Set(this.#parts.flatMap(({ stage }) => stage ?? []));
    this.#direct.run(
      this.#boxes[0],
      bindings,
      backend,
      new Map([...stages].map((stage) => [stage, this.#merged(stage, results)])),
    );
  }
}

const sweeps = new WeakMap<Scheduled, ParallelSweep>();

/** As `Executable.run`, for a plan that was not made for a workspace. */
export async function runInParallel(
  executable: Executable,
  bindings: Bindings,
  monitor: Monitor = () => {},
): Promise<Cells | undefined> {
  const backend = activeBackend();
  const { steps } = executable.plan;
  let selected: Cells | undefined;
  for (const [i, { work }] of steps.entries()) {
    const scheduled = executable.scheduled[i];
    const report: Monitor = (fraction) => monitor((i + fraction) / steps.length);
    if (work.kind === 'sweep' && scheduled) {
      const sweep = sweeps.get(scheduled) ?? new ParallelSweep(narrowed(scheduled));
      sweeps.set(scheduled, sweep);
      executable.makeTemporaries(i, bindings);
      await sweep.run(bindings, backend, report);
      executable.dropTemporaries(i, bindings);
    } else selected = executable.run(bindings, undefined, () => report(0), i, i + 1);
  }
  return selected;
}
