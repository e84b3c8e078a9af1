import { ShapeError } from '../core/errors.js';
import { scalarInfo, type Cells } from '../core/scalar.js';
import { sizeOf, type View } from '../core/view.js';
import { borrowArena, type Arena } from './arena.js';
import type { Bindings, Output } from './job.js';
import { budgets } from './plan/footprint.js';
import { allStages } from './plan/stage.js';
import { scheduleSweep, type Schedule } from './plan/schedule.js';
import type { Plan, Sweep, Temporary } from './plan/types.js';
import type { Context } from './run/context.js';
import { runLongScan } from './run/long-scan.js';
import { Recording } from './run/recording.js';
import { Selection } from './run/select.js';
import { SweepRunner } from './run/sweep.js';
import { activeBackend } from './settings.js';
import { dropTemporary, takeTemporary } from './temporaries.js';

/** Told how much of a run is done, from 0 to 1. It may throw to stop the run. */
export type Monitor = (fraction: number) => void;

const nothing: View = { data: new Uint8Array(0), offset: 0, shape: [], strides: [], home: undefined };

const bytesOf = (temporaries: readonly Temporary[]): number =>
  temporaries.reduce((bytes, { type, shape }) => bytes + sizeOf(shape) * scalarInfo[type].bytes, 0);

function elementsOf({ stages, shape }: Sweep): number {
  const nested = stages.flatMap(({ role }) => (role.kind === 'reduce' ? [elementsOf(role.sweep)] : []));
  return nested.length > 0 ? nested.reduce((a, b) => a + b) : sizeOf(shape);
}

/** Whether it is small, and does the same whatever its data and wherever that lies. */
function isRepeatable({ sweep, slide }: Schedule): boolean {
  const stages = allStages(sweep);
  const hosted = stages.some(({ role }) => role.kind === 'gather' || role.kind === 'call');
  const nestedSizes = stages.flatMap(({ role }) => (role.kind === 'reduce' ? sizeOf(role.sweep.shape) : []));
  return !hosted && slide < 0 && Math.max(sizeOf(sweep.shape), ...nestedSizes) <= budgets.smallSweep;
}

/** A plan with its tiles chosen, ready to run on any data of its structure. */
export class Executable {
  /** By step. */
  readonly scheduled: readonly (ReturnType<typeof scheduleSweep> | undefined)[];
  readonly scratchBytes: number = 0;
  /** The most that its temporary arrays take at one time. */
  readonly temporaryBytes: number = 0;
  #runners: (SweepRunner | undefined)[] = [];
  #running = false;
  readonly #recordings: (Recording | undefined)[] = [];

  constructor(
    readonly plan: Plan,
    private readonly evaluate: (outputs: readonly Output[]) => void,
  ) {
    this.scheduled = plan.steps.map(({ work }) =>
      work.kind === 'longScan' ? undefined : scheduleSweep(work.sweep, work.kind === 'select'),
    );
    for (const each of this.scheduled) this.scratchBytes = Math.max(this.scratchBytes, each?.scratchBytes ?? 0);
    let live = 0;
    for (const { make, drop } of plan.steps) {
      this.temporaryBytes = Math.max(this.temporaryBytes, (live += bytesOf(make)));
      live -= bytesOf(drop);
    }
  }

  makeTemporaries(step: number, { arrays }: Bindings): void {
    for (const { array, type, shape } of this.plan.steps[step].make)
      arrays[array] = { ...nothing, data: takeTemporary(type, shape) };
  }

  dropTemporaries(step: number, { arrays }: Bindings): void {
    for (const { array } of this.plan.steps[step].drop) {
      dropTemporary(arrays[array].data);
      arrays[array] = nothing;
    }
  }

  /** Runs the steps, in `home` if the plan was made for one. Gives the values of a final selection. */
  run(
    bindings: Bindings,
    home: Arena | undefined,
    monitor?: Monitor,
    first = 0,
    end = this.plan.steps.length,
  ): Cells | undefined {
    const onlyStep = this.plan.steps.length === 1 ? this.#recordings[0] : undefined;
    if (!onlyStep) return this.#runSteps(bindings, home, monitor, first, end);
    onlyStep.replay(bindings, borrowArena(activeBackend(), this.scratchBytes));
    return undefined;
  }

  #runSteps(
    bindings: Bindings,
    home: Arena | undefined,
    monitor: Monitor | undefined,
    first: number,
    end: number,
  ): Cells | undefined {
    // A callback can start this same plan again, which must not disturb the runners in mid-tile.
    const interrupted = this.#running ? this.#runners : undefined;
    if (interrupted) this.#runners = [];
    const arena = home ?? borrowArena(activeBackend(), this.scratchBytes);
    this.#running = arena.busy = true;
    try {
      const { arrays, parameters, callbacks } = bindings;
      const context: Context = {
        arrays,
        parameters,
        callbacks,
        arena,
        tick: monitor && this.#ticker(monitor),
        recording: undefined,
      };
      let selected: Cells | undefined;
      for (let i = first; i < end; i++) {
        this.makeTemporaries(i, context);
        selected = this.#runStep(i, context, !home);
        this.dropTemporaries(i, context);
      }
      return selected;
    } finally {
      arena.busy = false;
      if (interrupted) this.#runners = interrupted;
      else this.#running = false;
    }
  }

  #ticker(monitor: Monitor): (elements: number) => void {
    const total = this.plan.steps.reduce(
      (sum, { work }) => sum + (work.kind === 'longScan' ? 0 : elementsOf(work.sweep)),
      0,
    );
    let done = 0;
    return (elements) => monitor(Math.min(1, (done += elements) / total));
  }

  #runStep(step: number, context: Context, allStaged: boolean): Cells | undefined {
    const { work } = this.plan.steps[step];
    const schedule = this.scheduled[step]?.schedule;
    if (work.kind === 'longScan') runLongScan(work, context, this.evaluate);
    if (work.kind === 'longScan' || !schedule) return undefined;
    const recorded = this.#recordings[step];
    if (recorded) return void recorded.replay(context, context.arena);
    const runner = (this.#runners[step] ??= new SweepRunner(schedule));
    const { shape, stages } = work.sweep;
    const start = shape.map(() => 0);
    context.recording = work.kind === 'sweep' && allStaged && isRepeatable(schedule) ? [] : undefined;
    runner.startRun(context);
    if (work.kind === 'sweep') {
      runner.runBox(context, start, shape);
      this.#recordings[step] = context.recording && new Recording(context.recording);
      return undefined;
    }
    const selection = new Selection(stages[stages.length - 1].types[0], shape);
    runner.runBox(context, start, shape, selection.consume);
    const selected = selection.finish();
    if (work.into && selected.length !== work.into.count) {
      throw new ShapeError(
        `a selection had ${work.into.count} elements when its length was needed, and now has ${selected.length}`,
      );
    }
    if (work.into) context.arrays[work.into.array].data.set(selected);
    return selected;
  }
}
