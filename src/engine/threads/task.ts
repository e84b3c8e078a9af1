/* One box of a sweep, as the calling thread and the workers both run it. */
import { scalarInfo, type Cells, type Raw, type ScalarType } from '../../core/scalar.js';
import type { Shape, View } from '../../core/view.js';
import { borrowArena, type Backend } from '../arena.js';
import type { Bindings } from '../job.js';
import type { Schedule } from '../plan/schedule.js';
import type { Context } from '../run/context.js';
import { ReduceRunner } from '../run/reduce.js';
import { SweepRunner } from '../run/sweep.js';
import { onwardFrom } from './slabs.js';

export interface Box {
  readonly from: readonly number[];
  readonly extents: Shape;
}

export interface Task extends Box {
  /** Makes it a box of the sweep under this reducing stage, whose states are then the result. */
  readonly stage?: number;
  /** Makes it a slab of one tile. One that resumes must come right after the slab before it, on the same thread. */
  readonly slab?: 'starts' | 'resumes';
  /** The same slab as one that resumes, unless it is the first of its tile. */
  readonly resumed?: Task;
}

export interface Scheduled {
  readonly schedule: Schedule;
  readonly scratchBytes: number;
}

/** The states of a reduction, each in row-major order. */
export type States = readonly Cells[];

export class TaskRunner {
  readonly #runner: SweepRunner;

  constructor(private readonly scheduled: Scheduled) {
    this.#runner = new SweepRunner(scheduled.schedule);
  }

  /** For a sweep of one tile: the states of a reducing stage over one box of its nested sweep. */
  #reducePart(context: Context, stage: number, { from, extents }: Box): States {
    const { shape } = this.scheduled.schedule.sweep;
    const reducer = this.#runner.runners[stage];
    if (!(reducer instanceof ReduceRunner)) throw new Error('only a reduction has parts');
    this.#runner.startTile(
      shape.map(() => 0),
      shape,
    );
    return reducer.part(context, from, extents);
  }

  #tellStates(known: ReadonlyMap<number, States> | undefined): void {
    this.#runner.runners.forEach((runner, i) => runner instanceof ReduceRunner && (runner.known = known?.get(i)));
  }

  #runSlab(context: Context, task: Task): void {
    const { schedule } = this.scheduled;
    if (task.slab === 'starts') this.#runner.startTile(task.from, onwardFrom(schedule, task).extents);
    this.#runner.slideTo(context, task.from[schedule.slide] + task.extents[schedule.slide]);
  }

  /** `known` holds, by stage, the states of reductions that other tasks have worked out. */
  run(task: Task, bindings: Bindings, backend: Backend, known?: ReadonlyMap<number, States>): States {
    const arena = borrowArena(backend, this.scheduled.scratchBytes);
    const context = { ...bindings, arena, tick: undefined, recording: undefined };
    arena.busy = true;
    try {
      this.#runner.startRun(context);
      if (task.stage !== undefined) return this.#reducePart(context, task.stage, task);
      this.#tellStates(known);
      if (task.slab) this.#runSlab(context, task);
      else this.#runner.runBox(context, task.from, task.extents);
      return [];
    } finally {
      this.#tellStates(undefined);
      arena.busy = false;
    }
  }
}

/** A task with copies of all that it reads, and room for all that it writes, in one buffer that changes hands. */
export interface Parcel {
  /** Equal for equal schedules. */
  readonly key: number;
  /** Left out where the worker's previous parcel had the same. */
  readonly scheduled: Scheduled | undefined;
  readonly task: Task;
  readonly backend: Backend;
  readonly parameters: Raw[];
  readonly buffer: ArrayBuffer;
  readonly arrays: readonly { readonly type: ScalarType; readonly offset: number }[];
}

export function runParcel({ task, backend, parameters, buffer, arrays }: Parcel, runner: TaskRunner): States {
  const views = arrays.map(({ type, offset }): View => ({
    data: new scalarInfo[type].Cells(buffer),
    offset,
    shape: [],
    strides: [],
    home: undefined,
  }));
  return runner.run(task, { arrays: views, parameters, callbacks: [] }, backend);
}

export type Reply = 'ready' | { readonly buffer: ArrayBuffer; readonly states: States } | { readonly failure: string };
