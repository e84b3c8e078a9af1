/*
 * The commands of a sweep that needs no tiles: elementwise work and reductions, on arrays in place, that are small or
 * one pass through memory. All that does not depend on extents is done once for the plan, so a new extent costs about
 * a microsecond.
 */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { range, sizeOf, type Shape } from '../../core/view.js';
import { argumentTypes } from '../../graph/program.js';
import { budgets } from '../budgets.js';
import { shapeOf } from '../plan/numbers.js';
import { allStages } from '../plan/stage.js';
import type { Access, Sink, Source, Stage, Sweep } from '../plan/types.js';
import { timePerElement } from '../schedule/effort.js';
import { taskCount, type Crew } from '../schedule/partition.js';
import { argumentBytes } from '../schedule/place.js';
import type { Resolver } from '../schedule/resolve.js';
import type { Costs } from '../schedule/types.js';
import {
  noArray,
  ownScratch,
  type Batch,
  type Command,
  type Launch,
  type ScalarPlace,
  type SweepCommands,
  type Task,
} from './commands.js';
import { Fitter, writeLaunches } from './fit.js';
import type { KernelInput } from './kernel.js';
import { mapKernel } from './kernels.js';
import { Ports } from './streams.js';

type StreamSource =
  | Extract<Source, { kind: 'index' }>
  | { readonly kind: 'array'; readonly access: Access; readonly component: number; readonly componentStride: number }
  /** A stage's output, by its number among those of all stages. */
  | { readonly kind: 'buffer'; readonly number: number };

/** One stage: the buffers that it fills, and its kernel unless it only starts a reduction. */
interface Pass {
  readonly sweep: Sweep;
  readonly stage: Stage;
  readonly order: readonly number[];
  readonly time: number;
  readonly hasBuffers: boolean;
  readonly kernel?: {
    readonly fitter: Fitter;
    readonly streams: readonly StreamSource[];
    readonly buffers: readonly number[];
    readonly scalars: number;
  };
}

interface Placement {
  readonly offset: number;
  readonly strides: number[];
}

const mostPasses = 64;
/** Beyond this, one loop is cut by the general scheduler, in batches. */
const mostElements = 2 ** 26;
const noShifts: readonly number[] = [];

export function needsNoTiles(sweep: Sweep): boolean {
  const stages = allStages(sweep);
  const isPlain = ({ role }: Stage): boolean =>
    role.kind === 'map' || role.kind === 'reduce' || role.kind === 'accumulate';
  return sweep.sinks.length > 0 && stages.length <= mostPasses && stages.every(isPlain);
}

/** Whether no stream jumps about in memory as the loops go on, and none is read many times over from far away. */
function streamsThrough({ nest: { loop, planes, rows, count, steps } }: Launch): boolean {
  for (let s = 0; s < steps.length; s += 3) {
    const [plane, row, step] = [Math.abs(steps[s]), Math.abs(steps[s + 1]), Math.abs(steps[s + 2])];
    if (loop.steps[s / 3] === 'crossed' || (rows > 1 && (row === 0 ? step * count > 2 ** 17 : row < step)))
      return false;
    if (planes > 1 && plane !== 0 && plane < Math.max(row, step)) return false;
  }
  return true;
}

/** About `pieces` tasks, cut along the outermost loop that is long enough. */
function cutLaunch(launch: Launch, pieces: number, bufferCount: number): Task[] {
  const { nest, buffers } = launch;
  const level =
    nest.planes >= 2 * pieces
      ? 0
      : nest.rows >= 2 * pieces
        ? 1
        : nest.count >= 256 * pieces
          ? 2
          : nest.planes > nest.rows
            ? 0
            : 1;
  const name = (['planes', 'rows', 'count'] as const)[level];
  const unit = level === 2 ? 64 : 1;
  const length = Math.ceil(nest[name] / pieces / unit) * unit;
  const scriptFor = (own: number): Command[] => [{ ...launch, nest: { ...nest, [name]: own } }];
  const [full, tasks]: [Command[], Task[]] = [scriptFor(length), []];
  for (let start = 0; start < nest[name]; start += length) {
    const shifts = new Array<number>(bufferCount).fill(0);
    for (let s = 0; s < buffers.length; s++) shifts[buffers[s]] = start * nest.steps[3 * s + level];
    tasks.push({ script: start + length <= nest[name] ? full : scriptFor(nest[name] - start), shifts });
  }
  return tasks;
}

class OneBatch implements SweepCommands {
  readonly #batch: Batch;

  constructor(
    readonly ports: readonly number[],
    readonly scalars: readonly ScalarPlace[],
    readonly scratchBytes: number,
    batch: Batch,
  ) {
    this.#batch = batch;
  }

  batches(): Batch[] {
    return [this.#batch];
  }
}

export class OneTileSweep {
  readonly #costs: Costs;
  readonly #passes: Pass[] = [];
  readonly #ports = new Ports();
  readonly #scalars: ScalarPlace[] = [];
  /** By stage: the number of its first buffer. */
  readonly #firstBuffers = new Map<Stage, number>();
  #bufferCount = 0;
  #headBytes: number;

  constructor(sweep: Sweep, costs: Costs) {
    const streams = allStages(sweep).map(
      ({ sources, types, role }) =>
        sources.length + types.length + (role.kind === 'accumulate' ? role.fold.identity.length : 0),
    );
    this.#costs = costs;
    this.#headBytes = argumentBytes(Math.max(...streams));
    this.#addPasses(sweep, sweep.sinks.flatMap(streamsOfSink));
    this.#headBytes = Math.ceil(this.#headBytes / 64) * 64;
  }

  #addPasses(sweep: Sweep, results: readonly StreamSource[]): void {
    for (const stage of sweep.stages) {
      const hasBuffers = stage !== sweep.stages.at(-1);
      const outputs = hasBuffers
        ? stage.types.map((_, i): StreamSource => ({ kind: 'buffer', number: this.#bufferCount + i }))
        : results;
      this.#firstBuffers.set(stage, this.#bufferCount);
      if (hasBuffers) this.#bufferCount += outputs.length;
      const kernel = stage.role.kind === 'reduce' ? undefined : this.#kernelFor(stage, outputs);
      const time = timePerElement(stage, this.#costs);
      this.#passes.push({ sweep, stage, order: range(sweep.shape.length), time, hasBuffers, kernel });
      if (stage.role.kind === 'reduce') this.#addPasses(stage.role.sweep, outputs);
    }
  }

  #kernelFor(stage: Stage, outputs: readonly StreamSource[]): Pass['kernel'] {
    const [types, scalars] = [argumentTypes(stage.program), this.#headBytes];
    const streams: StreamSource[] = [];
    const read: ScalarType[] = [];
    const inputs = stage.sources.map((source, i): KernelInput => {
      if (source.kind === 'parameter' || source.kind === 'constant') {
        this.#scalars.push({ source, type: types[i] ?? 'f64', offset: this.#headBytes });
        return { kind: 'scalar', offset: (this.#headBytes += 8) - 8 - scalars };
      }
      if (source.kind === 'index') {
        read.push('i32');
        return { kind: 'index', stream: streams.push(source) - 1 };
      }
      read.push(source.kind === 'array' ? source.access.type : source.stage.types[source.output]);
      const stream: StreamSource =
        source.kind === 'array'
          ? { kind: 'array', access: source.access, component: 0, componentStride: 0 }
          : { kind: 'buffer', number: (this.#firstBuffers.get(source.stage) ?? 0) + source.output };
      return { kind: 'load', stream: streams.push(stream) - 1, offset: 0 };
    });
    streams.push(...outputs);
    const buffers = streams.map((stream) =>
      stream.kind === 'buffer'
        ? ownScratch
        : this.#ports.add(stream.kind === 'array' ? stream.access.array : noArray, []),
    );
    return { fitter: new Fitter(mapKernel(stage, inputs, read), this.#costs.lanes), streams, buffers, scalars };
  }

  #launch(
    script: Command[],
    { kernel, order }: Pass,
    box: Shape,
    resolver: Resolver,
    placed: readonly Placement[],
  ): void {
    if (!kernel) return;
    const rank = box.length;
    const strides: (readonly number[])[] = [];
    const offsets: number[] = [];
    for (const stream of kernel.streams) {
      if (stream.kind === 'buffer') {
        const { offset, strides: own } = placed[stream.number];
        strides.push(own.length === rank ? own : own.concat(new Array<number>(rank - own.length).fill(0)));
        offsets.push(offset);
      } else if (stream.kind === 'index') {
        const index = resolver.linear([1], [stream.index.link], rank);
        strides.push(index.strides);
        offsets.push(index.origin);
      } else {
        const { bytes } = scalarInfo[stream.access.type];
        const array = resolver.linear(resolver.stridesOf(stream.access, bytes), stream.access.links, rank);
        strides.push(array.strides);
        offsets.push(array.origin + bytes * stream.component * resolver.numbers[stream.componentStride]);
      }
    }
    writeLaunches(script, kernel.fitter.fit(strides, order, box), kernel.buffers, offsets, kernel.scalars);
  }

  /** Undefined where these extents call for tiles, or for a reduction in parts. */
  commandsFor(resolver: Resolver, crew: Crew): SweepCommands | undefined {
    const script: Command[] = [];
    const placed: Placement[] = [];
    let [end, time, size] = [this.#headBytes, 0, 0];
    for (const pass of this.#passes) {
      const { varies, types, role } = pass.stage;
      const box = shapeOf(resolver.numbers, pass.sweep.shape);
      for (let axis = 0; axis < box.length; axis++) if (!varies[axis] && box[axis] > 0) box[axis] = 1;
      size = sizeOf(box);
      time += size * pass.time;
      if (size > mostElements || (this.#passes.length > 1 && time >= 3 * budgets.taskTime)) return undefined;
      for (let i = 0; pass.hasBuffers && i < types.length; i++) {
        const { bytes } = scalarInfo[types[i]];
        placed.push({ offset: end, strides: denseStrides(box, bytes) });
        if (role.kind === 'reduce' && size > 0)
          script.push({ kind: 'fill', type: types[i], value: role.fold.identity[i], scratch: end, count: size });
        end += Math.ceil((size * bytes) / 64) * 64;
      }
      if (end > budgets.oneTile + this.#headBytes || (time >= 3 * budgets.taskTime && box.length > 3)) return undefined;
      if (size > 0) this.#launch(script, pass, box, resolver, placed);
    }
    let tasks: Task[] = script.length === 0 ? [] : [{ script, shifts: noShifts }];
    const isLong = time >= 3 * budgets.taskTime;
    if (isLong || (crew.isWatched && script.length === 1 && this.#passes.length === 1)) {
      const [launch] = script;
      if (script.length > 1 || launch.kind !== 'launch' || !streamsThrough(launch)) return undefined;
      tasks = cutLaunch(launch, taskCount(time, size, crew), this.#ports.arrays.length);
    }
    return new OneBatch(this.#ports.arrays, this.#scalars, end, {
      tasks,
      threads: isLong ? crew.threads : 1,
      share: 1,
    });
  }
}

function streamsOfSink({ access, components, componentStride }: Sink): StreamSource[] {
  return range(components).map((component) => ({ kind: 'array', access, component, componentStride }));
}

function denseStrides(box: Shape, bytes: number): number[] {
  const strides = box.slice();
  for (let axis = box.length - 1, stride = bytes; axis >= 0; stride *= box[axis--])
    strides[axis] = box[axis] > 1 ? stride : 0;
  return strides;
}
