/* The commands of a sweep in tiles. */
import { scalarInfo } from '../../core/scalar.js';
import { sizeOf, type Shape } from '../../core/view.js';
import { allStages } from '../plan/stage.js';
import { edgeAlong } from '../schedule/demand.js';
import {
  boxesOf,
  haloOf,
  isBrief,
  isLong,
  nestedBox,
  partition,
  stageBoxes,
  wholeBox,
  type Box,
  type Crew,
  type Parts,
} from '../schedule/partition.js';
import type { Placed, Schedule } from '../schedule/place.js';
import { walkOf, type Domain, type Stage } from '../schedule/types.js';
import { stateRow, type Batch, type Command, type ScalarPlace, type SweepCommands, type Task } from './commands.js';
import { inBatches, repeater, type Sharing } from './repeats.js';
import type { StateRows } from './stages/reduce.js';
import { Ports } from './streams.js';
import { SweepWriter } from './sweep.js';

/** Where the commands of a stage depend on the position along an axis: near the ends of these. */
function domainsOf(stage: Stage, axis: number): Domain[] {
  const atEdges = stage.sources.flatMap((source) => (source.kind === 'array' && source.boundary?.edges) || []);
  return [edgeAlong(stage, axis), walkOf(stage), ...atEdges].filter(
    (domain): domain is Domain => domain?.axis === axis,
  );
}

/** Gives the same text for boxes whose scripts differ only by shifts of their buffers. */
function kindsOfBox(schedule: Schedule): (box: Box) => string {
  const stages = allStages(schedule.sweep);
  const { shape, sinks } = schedule.sweep;
  const selects = sinks.length === 0 && stages.at(-1)?.role.kind !== 'accumulate';
  const isPlaced = selects || stages.some(({ role }) => role.kind === 'extern');
  const byAxis = shape.map((_, axis) => {
    const domains = stages.flatMap((stage) => domainsOf(stage, axis));
    const blocks = stages.flatMap(({ role }) => (role.kind === 'window' && role.domain.axis === axis ? role.size : []));
    const reach = blocks.reduce((sum, size) => sum + size, haloOf(schedule, axis));
    const first = domains.reduce((most, { from }) => Math.max(most, from + reach), isPlaced ? Infinity : -Infinity);
    const end = domains.reduce((least, { to }) => Math.min(least, to - reach), Infinity);
    return (start: number, length: number): string =>
      start >= first && start + length <= end && !schedule.whole[axis]
        ? `${length} inside ${blocks.map((size) => start % size).join()}`
        : `${length} at ${start}`;
  });
  return ({ from, extents }) => byAxis.map((kindOf, axis) => kindOf(from[axis], extents[axis])).join(' ');
}

/** Rows for the states of a reducing stage that computes boxes of at most `extents`, from `start` on. */
export function stateRowsAt(start: number, { types }: Stage, extents: Shape, rows: number): StateRows {
  const lines = (bytes: number): number => Math.ceil(bytes / 64) * 64;
  let end = lines(start);
  const offsets = types.map((type) => {
    const bytes = lines(sizeOf(extents) * scalarInfo[type].bytes);
    return (end += bytes) - bytes;
  });
  return { offsets, rowBytes: end - offsets[0], rows };
}

export const endOfRows = ({ offsets, rowBytes, rows }: StateRows): number => offsets[0] + rows * rowBytes;

export class TiledCommands implements SweepCommands {
  readonly scalars: ScalarPlace[] = [];
  readonly ports: readonly number[];
  readonly scratchBytes: number;
  readonly #ports = new Ports();
  readonly #schedule: Schedule;
  readonly #writer: SweepWriter;
  readonly #extents: Shape;
  readonly #parts: readonly (Parts & { readonly states: StateRows })[];
  readonly #sharing: Sharing;

  constructor(placed: Placed, crew: Crew) {
    const { schedule, costs } = placed;
    const { sweep, tile } = schedule;
    const isSerial = sweep.stages.some(({ role }) => role.kind === 'carry');
    const { extents, parts, time } = partition(placed, isSerial ? { ...crew, threads: 1 } : crew);
    let end = placed.scratchBytes;
    this.#parts = parts.map((part) => {
      const states = stateRowsAt(end, sweep.stages[part.stage], tile, part.rows);
      end = endOfRows(states);
      return { ...part, states };
    });
    this.scratchBytes = end;
    this.ports = this.#ports.arrays;
    this.#schedule = schedule;
    this.#extents = extents;
    this.#sharing = { threads: isLong(time) && !isSerial ? crew.threads : 1, isBrief: isBrief(time) };
    this.#writer = new SweepWriter(schedule, { ports: this.#ports, scalars: this.scalars, lanes: costs.lanes });
  }

  *#wholeTasks(): Generator<[Task, number]> {
    const [repeat, kindOf, all] = [repeater(this.#ports), kindsOfBox(this.#schedule), wholeBox(this.#schedule)];
    for (const box of boxesOf(all, this.#extents)) {
      const task = repeat(kindOf(box), box.from, (script) => this.#writer.writeBox(script, box));
      yield [task, sizeOf(box.extents) / sizeOf(all.extents)];
    }
  }

  /** Part `i` folds into row `i` modulo the rows, so the result does not depend on who runs it. */
  *#partTasks(tile: Box, { stage, extents, states }: Parts & { states: StateRows }): Generator<[Task, number]> {
    const { nested } = this.#schedule.stages[stage];
    if (!nested) return;
    const [repeat, kindOf, reducer] = [repeater(this.#ports), kindsOfBox(nested), this.#writer.reducer(stage)];
    const all = nestedBox(nested, stageBoxes(this.#schedule, tile)[stage]);
    const share = sizeOf(tile.extents) / sizeOf(this.#schedule.sweep.shape) / this.#parts.length;
    let part = 0;
    for (const box of boxesOf(all, extents)) {
      const fresh = part < states.rows;
      const task = repeat(`${fresh} ${kindOf(box)}`, box.from, (script) => {
        this.#writer.startTile(tile);
        reducer.writePart(script, box, states, fresh);
      });
      task.shifts[stateRow] = (part++ % states.rows) * states.rowBytes;
      yield [task, (share * sizeOf(box.extents)) / sizeOf(all.extents)];
    }
  }

  *batches(): Generator<Batch> {
    const all = wholeBox(this.#schedule);
    if (all.extents.includes(0)) return;
    if (this.#parts.length === 0) return yield* inBatches(this.#wholeTasks(), this.#sharing);
    for (const tile of boxesOf(all, this.#extents)) {
      for (const parts of this.#parts) {
        this.#writer.reducer(parts.stage).inParts = parts.states;
        yield* inBatches(this.#partTasks(tile, parts), this.#sharing, parts.rows);
      }
      const script: Command[] = [];
      this.#writer.writeBox(script, tile);
      yield { tasks: [{ script, shifts: [] }], threads: 1, share: 0 };
    }
  }
}
