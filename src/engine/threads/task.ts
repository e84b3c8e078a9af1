/* Runs one box of a sweep, as the calling thread and the workers both do. */
import { scalarInfo } from '../../core/scalar.js';
import { sizeOf, type View } from '../../core/view.js';
import type { Command, ScalarPlace } from '../commands/commands.js';
import type { StateRows } from '../commands/stages/reduce.js';
import { Ports } from '../commands/streams.js';
import { SweepWriter } from '../commands/sweep.js';
import { endOfRows, stateRowsAt } from '../commands/tiled.js';
import type { Arena } from '../devices/arena.js';
import { interpreter } from '../devices/interpreter/device.js';
import { wasm } from '../devices/wasm/device.js';
import { writeScalars } from '../executable.js';
import type { Bindings } from '../plan/job.js';
import { stageBoxes, wholeBox } from '../schedule/partition.js';
import type { Placed, Schedule } from '../schedule/place.js';
import type { Parcel, PortableTarget, States, Task } from './parcel.js';
import { onwardFrom } from './slabs.js';

export class TaskRunner {
  readonly #schedule: Schedule;
  readonly #ports = new Ports();
  readonly #scalars: ScalarPlace[] = [];
  readonly #writer: SweepWriter;
  /** By reducing stage: one row for its states. */
  readonly #rows = new Map<number, StateRows>();
  #scratchBytes: number;

  constructor({ schedule, costs, scratchBytes }: Placed) {
    this.#schedule = schedule;
    this.#writer = new SweepWriter(schedule, { ports: this.#ports, scalars: this.#scalars, lanes: costs.lanes });
    this.#scratchBytes = scratchBytes;
    schedule.sweep.stages.forEach((stage, i) => {
      if (stage.role.kind !== 'reduce') return;
      const row = stateRowsAt(this.#scratchBytes, stage, schedule.tile, 1);
      this.#rows.set(i, row);
      this.#scratchBytes = endOfRows(row);
    });
  }

  /** Views of the row of a reducing stage, in a sweep of one tile. */
  #statesIn(arena: Arena, stage: number): States {
    const { extents } = stageBoxes(this.#schedule, wholeBox(this.#schedule))[stage];
    return this.#schedule.sweep.stages[stage].types.map((type, i) => {
      const start = (this.#rows.get(stage)?.offsets[i] ?? 0) / scalarInfo[type].bytes;
      return arena.cells[type].subarray(start, start + sizeOf(extents));
    });
  }

  #scriptFor(task: Task, known: ReadonlyMap<number, States> | undefined): Command[] {
    const [writer, schedule] = [this.#writer, this.#schedule];
    const script: Command[] = [];
    const row = this.#rows.get(task.stage ?? -1);
    for (const [stage, own] of this.#rows) writer.reducer(stage).inParts = known?.has(stage) ? own : undefined;
    if (row && task.stage !== undefined) {
      writer.startTile(wholeBox(schedule));
      writer.reducer(task.stage).writePart(script, task, row, true);
    } else if (task.slab) {
      if (task.slab === 'starts') writer.startTile(onwardFrom(schedule, task));
      writer.slideTo(script, task.from[schedule.slide] + task.extents[schedule.slide]);
    } else writer.writeBox(script, task);
    return script;
  }

  /** `known` holds, by stage, the states of reductions that other tasks have worked out. */
  run(task: Task, bindings: Bindings, target: PortableTarget, known?: ReadonlyMap<number, States>): States {
    const device = target === 'wasm' ? wasm : interpreter;
    const batch = { tasks: [{ script: this.#scriptFor(task, known), shifts: [] }], threads: 1, share: 1 };
    const arena = device.borrow(this.#scratchBytes);
    const run = { bindings, arena, selection: undefined };
    arena.busy = true;
    try {
      writeScalars(this.#scalars, run);
      for (const [stage, states] of known ?? []) this.#statesIn(arena, stage).forEach((row, i) => row.set(states[i]));
      device.load(batch, this.#ports.arrays)(run, 0, 1);
      return task.stage === undefined ? [] : this.#statesIn(arena, task.stage).map((row) => row.slice());
    } finally {
      arena.busy = false;
    }
  }
}

export function runParcel({ task, target, parameters, buffer, arrays: given }: Parcel, runner: TaskRunner): States {
  const arrays = given.map(({ type, offset }): View => ({
    data: new scalarInfo[type].Cells(buffer),
    offset,
    shape: [],
    strides: [],
  }));
  return runner.run(task, { arrays, parameters, callbacks: [], externs: [], inputCount: 0, firstPrivate: 0 }, target);
}
