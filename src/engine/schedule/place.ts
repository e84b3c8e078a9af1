/* Gives a sweep its tile, and every buffer of it a place in scratch memory. */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { sizeOf, type Shape } from '../../core/view.js';
import { allStages } from '../plan/stage.js';
import type { Dependence, Pace } from './demand.js';
import { Geometry } from './geometry.js';
import { stagingFor, type Staging } from './staging.js';
import { chooseTile } from './tiling.js';
import { copiedArray, walkOf, type Access, type Costs, type Sink, type Stage, type Sweep } from './types.js';

/** A stage's output for one tile. Strides are in bytes. */
export interface Buffer {
  readonly address: number;
  readonly strides: readonly number[];
  /** Nothing reads it, so it has no place and is not written. */
  readonly unread?: true;
}

export interface PlacedStaging extends Staging {
  readonly address: number;
}

export interface StageSchedule extends Pace {
  readonly stage: Stage;
  readonly dependences: readonly Dependence[];
  /** None for a last stage that writes to sinks or accumulators. */
  readonly buffers: readonly Buffer[];
  /** The length of the buffers along the sliding axis. */
  readonly capacity: number;
  /** By source, for arrays that are copied in. */
  readonly staged: readonly (PlacedStaging | undefined)[];
  /** The array that is copied straight into the buffer, where the stage does nothing else. */
  readonly copies: Access | undefined;
  /** Eight bytes for each source, of which the scalars use theirs, and eight for the fill value. */
  readonly scalars: number;
  readonly nested: Schedule | undefined;
}

export interface Schedule {
  readonly sweep: Sweep;
  readonly tile: Shape;
  readonly order: readonly number[];
  readonly slide: number;
  /** By axis, as `Geometry` has them. */
  readonly halo: readonly number[];
  readonly whole: readonly boolean[];
  readonly stages: readonly StageSchedule[];
  /** By sink, for those that are copied out. Their last axis is that of the components. */
  readonly sinks: readonly (PlacedStaging | undefined)[];
}

const cacheLine = 64;
/** From this many elements a run, copying straight into a buffer with a halo beats a second pass by a kernel. */
const longRun = 512;

/** Hands out scratch memory from `size` on. */
export class Scratch {
  constructor(public size: number) {}

  take(bytes: number): number {
    const address = this.size;
    // The extra line keeps buffers of equal size from lying a multiple of a page apart.
    this.size += Math.ceil(bytes / cacheLine) * cacheLine + (bytes >= 1024 ? cacheLine : 0);
    return address;
  }

  place(staging: Staging, type: ScalarType): PlacedStaging {
    return { ...staging, address: this.take(staging.size * scalarInfo[type].bytes) };
  }

  /** Undefined for a sink that kernels write in place. */
  placeSink({ access, components, componentStride }: Sink, tile: Shape): PlacedStaging | undefined {
    if (access.resident) return undefined;
    return this.place(stagingFor([...access.strides, componentStride], [...tile, components], false), access.type);
  }

  buffer(type: ScalarType, extents: Shape, order: readonly number[], padFrom: number): Buffer {
    const strides = extents.map(() => 0);
    let size: number = scalarInfo[type].bytes;
    for (const axis of order.filter((k) => extents[k] > 1).reverse()) {
      // Keeps the same row of several planes, and the same column of several rows, in different cache sets.
      if (size >= padFrom && size % 512 === 0) size += (size >= 16384 ? 17 : 1) * cacheLine;
      strides[axis] = size;
      size *= extents[axis];
    }
    return { address: this.take(size), strides };
  }
}

const walks = (stage: Stage, axis: number): boolean => walkOf(stage)?.axis === axis;

/** A scan or window walks its own axis, so its vectors, and those of a buffer made just for it, run along another. */
function bufferOrder(stage: number, geometry: Geometry, held: Shape): number[] {
  const { stages } = geometry.sweep;
  const order = geometry.order.filter((axis) => held[axis] > 1);
  const [next, inner] = order.slice(-2);
  const readers = geometry.readersOf(stage).map((reader) => stages[reader]);
  const servesWalkers =
    readers.length > 0 && readers.every((reader) => walks(reader, inner)) && !walks(stages[stage], next);
  if ((walks(stages[stage], inner) || servesWalkers) && held[next] >= 4) order.splice(-2, 2, inner, next);
  return geometry.retained(stage) > 0 ? [geometry.slide, ...order.filter((axis) => axis !== geometry.slide)] : order;
}

function runInCommon({ strides, type }: Access, buffer: Buffer, extents: Shape, order: readonly number[]): number {
  let run = 1;
  for (const axis of order.filter((k) => extents[k] > 1).reverse()) {
    if (strides[axis] !== run || buffer.strides[axis] !== run * scalarInfo[type].bytes) break;
    run *= extents[axis];
  }
  return run;
}

function scheduleWithin(
  geometry: Geometry,
  limits: Shape,
  scratch: Scratch,
  costs: Costs,
  tile: Shape = chooseTile(geometry, limits, costs),
): Schedule {
  const { sweep, order } = geometry;
  const slide = geometry.slide >= 0 ? geometry.slide : (order.filter((axis) => tile[axis] < limits[axis]).pop() ?? -1);
  const walksColumns = sweep.stages.some(({ role }) => role.kind === 'scan' || role.kind === 'window');

  const stages = sweep.stages.map((stage, i): StageSchedule => {
    const { role } = stage;
    const computed = tile.map((length, axis) => geometry.computed(i, axis, length));
    const held = tile.map((length, axis) => geometry.held(i, axis, length));
    const layout = bufferOrder(i, geometry, held);
    const writesElsewhere = i === sweep.stages.length - 1 && (sweep.sinks.length > 0 || role.kind === 'accumulate');
    const isRead = (output: number): boolean =>
      geometry
        .readersOf(i)
        .some((reader) =>
          sweep.stages[reader].sources.some(
            (source) => source.kind === 'stage' && source.stage === stage && source.output === output,
          ),
        );
    const buffers = (writesElsewhere ? [] : stage.types).map((type, output) => {
      const isLastState = role.kind === 'scan' && output < role.recurrence.states;
      const unread = role.kind === 'scan' && !isLastState && !isRead(output);
      if (unread) return { address: 0, strides: held.map(() => 0), unread };
      const extents = isLastState ? held.map((length, axis) => (axis === role.domain.axis ? 1 : length)) : held;
      return scratch.buffer(type, extents, layout, walksColumns ? 1024 : 4096);
    });
    const array = writesElsewhere ? undefined : copiedArray(stage);
    const straight =
      array &&
      !array.resident &&
      runInCommon(array, buffers[0], computed, order) >= Math.min(longRun, sizeOf(computed));
    const staged = stage.sources.map((source) => {
      if (source.kind !== 'array' || source.access.resident || straight) return undefined;
      return scratch.place(stagingFor(source.access.strides, computed, true), source.access.type);
    });
    const inner = geometry.nested.get(stage);
    return {
      ...geometry.paces[i],
      stage,
      dependences: geometry.dependences[i],
      buffers,
      capacity: held[slide] ?? 1,
      staged,
      copies: straight ? array : undefined,
      scalars: scratch.take(8 * (stage.sources.length + 1)),
      nested:
        inner &&
        scheduleWithin(
          inner,
          inner.bounds.map((_, axis) => computed[axis] ?? inner.length(axis)),
          scratch,
          costs,
        ),
    };
  });
  const sinks = sweep.sinks.map((sink) => scratch.placeSink(sink, tile));
  // Without a halo to keep, sliding only saves working out the spans again for each tile.
  const halo = tile.map((_, axis) => geometry.halo(axis));
  const { whole } = geometry;
  return { sweep, tile, order, halo, whole, slide: geometry.slide < 0 && halo[slide] > 0 ? -1 : slide, stages, sinks };
}

/** Kernels read their arguments from the start of the scratch memory: a header, and four words for each stream. */
export const argumentBytes = (streams: number): number => Math.ceil((streams + 2) / 2) * cacheLine;

/** A schedule, with all that its commands need of scratch memory. */
export interface Placed {
  readonly schedule: Schedule;
  readonly costs: Costs;
  readonly scratchBytes: number;
}

/** Without `tile`, it is chosen. */
export function place(sweep: Sweep, costs: Costs, inRowMajorOrder: boolean, tile?: Shape): Placed {
  const streams = allStages(sweep).reduce((most, { sources, types, role }) => {
    const states = role.kind === 'accumulate' ? role.fold.identity.length : 0;
    return Math.max(most, 2 * (sources.length + types.length) + states);
  }, 0);
  const scratch = new Scratch(argumentBytes(streams) + costs.phase);
  const bounds = sweep.shape.map((extent): [number, number] => [0, extent]);
  const schedule = scheduleWithin(new Geometry(sweep, bounds, inRowMajorOrder), sweep.shape, scratch, costs, tile);
  return { schedule, costs, scratchBytes: scratch.size };
}
