import { ShapeError } from '../core/errors.js';
import { scalarInfo, type Cells } from '../core/scalar.js';
import { allocate, sizeOf, type View } from '../core/view.js';
import { borrowArena, type Arena } from './arena.js';
import type { Bindings, Output } from './job.js';
import { scheduleSweep, type Schedule } from './plan/schedule.js';
import type { Plan, Sweep, Temporary } from './plan/types.js';
import { runLongScan } from './run/long-scan.js';
import { Selection } from './run/select.js';
import { SweepRunner } from './run/sweep.js';
import { activeBackend } from './settings.js';

/** Told how much of a run is done, from 0 to 1. It may throw to stop the run. */
export type Monitor = (fraction: number) => void;

const nothing: View = { data: new Uint8Array(0), offset: 0, shape: [], strides: [] };

const bytesOf = (temporaries: readonly Temporary[]): number =>
  temporaries.reduce((bytes, { type, shape }) => bytes + sizeOf(shape) * scalarInfo[type].bytes, 0);

function elementsOf({ stages, shape }: Sweep): number {
  const nested = stages.flatMap(({ role }) => (role.kind === 'reduce' ? [elementsOf(role.sweep)] : []));
  return nested.length > 0 ? nested.reduce((a, b) => a + b) : sizeOf(shape);
}

/** A plan with its tiles chosen, ready to run on any data of its structure. */
export class Executable {
  /** By step. */
  readonly schedules: readonly (Schedule | undefined)[];
  readonly scratchBytes: number = 0;
  /** The most that its temporary arrays take at one time. */
  readonly temporaryBytes: number = 0;
  private runners: (SweepRunner | undefined)[] = [];
  private running = false;

  constructor(
    readonly plan: Plan,
    private readonly evaluate: (outputs: readonly Output[]) => void,
  ) {
    const scheduled = plan.steps.map(({ work }) =>
      work.kind === 'longScan' ? undefined : scheduleSweep(work.sweep, work.kind === 'select'),
    );
    this.schedules = scheduled.map((each) => each?.schedule);
    for (const each of scheduled) this.scratchBytes = Math.max(this.scratchBytes, each?.scratchBytes ?? 0);
    let live = 0;
    for (const { make, drop } of plan.steps) {
      this.temporaryBytes = Math.max(this.temporaryBytes, (live += bytesOf(make)));
      live -= bytesOf(drop);
    }
  }

  /** Runs in `home` if the plan was made for one. Gives the values of a final selection. */
  run(bindings: Bindings, home: Arena | undefined, monitor?: Monitor): Cells | undefined {
    // A callback can start this same plan again, which must not disturb the runners in mid-tile.
    const interrupted = this.running ? this.runners : undefined;
    if (interrupted) this.runners = [];
    const arena = home ?? borrowArena(activeBackend(), this.scratchBytes);
    this.running = arena.busy = true;
    try {
      return this.runSteps(bindings, arena, monitor);
    } finally {
      arena.busy = false;
      if (interrupted) this.runners = interrupted;
      else this.running = false;
    }
  }

  private ticker(monitor: Monitor): (elements: number) => void {
    const total = this.plan.steps.reduce(
      (sum, { work }) => sum + (work.kind === 'longScan' ? 0 : elementsOf(work.sweep)),
      0,
    );
    let done = 0;
    return (elements) => monitor(Math.min(1, (done += elements) / total));
  }

  private runSteps(
    { arrays, parameters, callbacks }: Bindings,
    arena: Arena,
    monitor: Monitor | undefined,
  ): Cells | undefined {
    const context = { arrays, parameters, callbacks, arena, tick: monitor && this.ticker(monitor) };
    const { steps } = this.plan;
    let selected: Cells | undefined;
    for (let i = 0; i < steps.length; i++) {
      const { work, make, drop } = steps[i];
      const schedule = this.schedules[i];
      for (const { array, type, shape } of make) arrays[array] = { ...nothing, data: allocate(type, shape) };
      if (work.kind === 'longScan') runLongScan(work, context, this.evaluate);
      else if (schedule) {
        const { shape, stages } = work.sweep;
        const runner = (this.runners[i] ??= new SweepRunner(schedule));
        const selection = work.kind === 'select' ? new Selection(stages[stages.length - 1].types[0], shape) : undefined;
        runner.startRun(context);
        runner.runBox(
          context,
          shape.map(() => 0),
          shape,
          selection?.consume,
        );
        selected = selection?.finish();
        if (selected && work.kind === 'select' && work.into) {
          if (selected.length !== work.into.count) {
            throw new ShapeError(
              `a selection had ${work.into.count} elements when its length was needed, and now has ${selected.length}`,
            );
          }
          arrays[work.into.array].data.set(selected);
        }
      }
      for (const { array } of drop) arrays[array] = nothing;
    }
    return selected;
  }
}
