/*
 * The commands of a sweep that needs no tiles: elementwise work and reductions, on arrays in place, that are small or
 * one pass through memory. All that does not depend on extents is done once for the plan, so a new extent costs about
 * a microsecond.
 */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { range, sizeOf, type Shape } from '../../core/view.js';
import type { Fold } from '../../graph/fold.js';
import { argumentTypes } from '../../graph/program.js';
import { budgets } from '../budgets.js';
import { shapeOf } from '../plan/numbers.js';
import { allStages } from '../plan/stage.js';
import type { Access, Sink, Source, Stage, Sweep } from '../plan/types.js';
import { timePerElement } from '../schedule/effort.js';
import { isBrief, isLong, taskCount, type Crew } from '../schedule/partition.js';
import { argumentBytes } from '../schedule/place.js';
import type { Resolver } from '../schedule/resolve.js';
import type { Costs } from '../schedule/types.js';
import {
  noArray,
  ownScratch,
  sharedScratch,
  type Fill,
  type Batch,
  type Command,
  type Launch,
  type ScalarPlace,
  type SweepCommands,
  type Task,
} from './commands.js';
import { cutInto, delayWrites, outermostLevel, streamsThrough, withBulkStores } from './cut-launch.js';
import { Fitter, writeLaunches } from './fit.js';
import type { KernelInput } from './kernel.js';
import { mapKernel, mergeKernel } from './kernels.js';
import { Ports } from './streams.js';

type StreamSource =
  | Extract<Source, { kind: 'index' }>
  | {
      readonly kind: 'array';
      readonly access: Access;
      readonly bytes: number;
      readonly component: number;
      readonly componentStride: number;
    }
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

export class OneTileCommands implements SweepCommands {
  readonly #batches: readonly Batch[];

  /** `launch` is all that it does, if that is one launch. */
  constructor(
    readonly ports: readonly number[],
    readonly scalars: readonly ScalarPlace[],
    readonly scratchBytes: number,
    batches: readonly Batch[],
    readonly launch?: Launch,
  ) {
    this.#batches = batches;
  }

  batches(): readonly Batch[] {
    return this.#batches;
  }

  /** The same for a target that its operands overlap, at most `reach` bytes away. Undefined if that cannot be. */
  withDelayedWrites(reach: number): OneTileCommands | undefined {
    const delayed = this.launch && delayWrites(this.launch, reach, this.scratchBytes);
    return delayed && new OneTileCommands(this.ports, this.scalars, delayed.end, [alone(delayed.script)]);
  }
}

const taskOf = (script: readonly Command[]): Task => ({ script, shifts: noShifts });
const alone = (script: readonly Command[], share = 1): Batch => ({
  tasks: script.length === 0 ? [] : [taskOf(script)],
  threads: 1,
  share,
});
const together = (launches: readonly Launch[], threads: number, time: number): Batch => ({
  tasks: launches.map((launch) => taskOf([launch])),
  threads,
  share: 1,
  isBrief: isBrief(time),
});

/** A reduction is cut into parts of about this many task times, whoever runs them, so that the cuts are always the same. */
const [timesPerPart, mostParts] = [2, 32];

export class OneTileSweep {
  readonly #costs: Costs;
  readonly #passes: Pass[] = [];
  readonly #ports = new Ports();
  readonly #scalars: ScalarPlace[] = [];
  /** By stage: the number of its first buffer. */
  readonly #firstBuffers = new Map<Stage, number>();
  readonly #mergers = new Map<Fold, Fitter>();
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
          ? {
              kind: 'array',
              access: source.access,
              bytes: scalarInfo[source.access.type].bytes,
              component: 0,
              componentStride: 0,
            }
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
        const { bytes } = stream;
        const array = resolver.linear(resolver.stridesOf(stream.access, bytes), stream.access.links, rank);
        strides.push(array.strides);
        offsets.push(array.origin + bytes * stream.component * resolver.numbers[stream.componentStride]);
      }
    }
    writeLaunches(script, kernel.fitter.fit(strides, order, box), kernel.buffers, offsets, kernel.scalars);
  }

  /**
   * A long fold, whose states the commands `before` have cleared. Pieces along a kept axis have states of their own.
   * Those along a reduced one fold into a row each, from `start` on, and the rows are then merged.
   */
  #cutFold(
    launch: Launch,
    time: number,
    states: readonly Fill[],
    start: number,
    { threads }: Crew,
  ): { batch: Batch; before: Command[]; after: Command[]; end: number } | undefined {
    const { fold } = launch.nest.loop.kernel;
    const first = launch.buffers.length - states.length;
    const shared = {
      ...launch,
      buffers: launch.buffers.map((buffer) => (buffer === ownScratch ? sharedScratch : buffer)),
    };
    const level = outermostLevel(launch, 16);
    const wanted = Math.min(mostParts, 2 * Math.ceil(time / (2 * timesPerPart * budgets.taskTime)));
    if (launch.nest.steps[3 * first + level] !== 0)
      return {
        batch: together(cutInto(shared, level, threads > 1 ? wanted : 1), threads, time),
        before: [],
        after: [],
        end: start,
      };

    const [{ count }] = states;
    const size = launch.nest.planes * launch.nest.rows * launch.nest.count;
    const parts = cutInto(shared, level, Math.max(1, Math.min(wanted, Math.floor(size / count / 64))));
    const rowBytes = states.map(({ type }) => Math.ceil((count * scalarInfo[type].bytes) / 128) * 128);
    let end = start;
    const starts = rowBytes.map((bytes) => (end += parts.length * bytes) - parts.length * bytes);
    if (!fold || end - start > 4 * budgets.oneTile) return undefined;
    const before = states.map((fill, i): Fill => ({
      ...fill,
      scratch: starts[i],
      count: (parts.length * rowBytes[i]) / scalarInfo[fill.type].bytes,
    }));
    const inRows = parts.map((part, row) => ({
      ...part,
      offsets: part.offsets.map((offset, s) =>
        s < first ? offset : offset - states[s - first].scratch + starts[s - first] + row * rowBytes[s - first],
      ),
    }));
    const strides = [
      ...states.map(({ type }, i) => [rowBytes[i], scalarInfo[type].bytes]),
      ...states.map(({ type }) => [0, scalarInfo[type].bytes]),
    ];
    const merger = this.#mergers.get(fold) ?? new Fitter(mergeKernel(fold), this.#costs.lanes);
    const after: Command[] = [];
    this.#mergers.set(fold, merger);
    writeLaunches(
      after,
      merger.fit(strides, [0, 1], [parts.length, count]),
      strides.map(() => ownScratch),
      [...starts, ...states.map(({ scratch }) => scratch)],
      0,
    );
    return { batch: together(inRows, threads, time), before, after, end };
  }

  /** `script[at]` takes nearly all of the time. */
  #cut(script: readonly Command[], at: number, time: number, end: number, crew: Crew): OneTileCommands | undefined {
    const [ports, launch] = [this.#ports.arrays, script[at]];
    if (launch.kind !== 'launch' || !streamsThrough(launch)) return undefined;
    const { planes, rows, count, loop } = launch.nest;
    if (script.length === 1) {
      const pieces = taskCount(time, planes * rows * count, crew);
      const launches = cutInto(withBulkStores(launch), outermostLevel(launch, 2 * pieces), pieces);
      return new OneTileCommands(
        ports,
        this.#scalars,
        end,
        [together(launches, isLong(time) ? crew.threads : 1, time)],
        launch,
      );
    }
    const states = script.slice(at - loop.kernel.states.length, at).filter((command) => command.kind === 'fill');
    const cut =
      loop.kernel.fold && states.length === loop.kernel.states.length
        ? this.#cutFold(launch, time, states, end, crew)
        : undefined;
    if (!cut) return undefined;
    const batches = [
      alone([...script.slice(0, at), ...cut.before], 0),
      cut.batch,
      alone([...cut.after, ...script.slice(at + 1)], 0),
    ];
    return new OneTileCommands(ports, this.#scalars, cut.end, batches);
  }

  /** Undefined where these extents call for tiles. */
  commandsFor(resolver: Resolver, crew: Crew): OneTileCommands | undefined {
    const script: Command[] = [];
    const placed: Placement[] = [];
    const longest = { time: 0, at: 0 };
    let end = this.#headBytes;
    let time = 0;
    for (const pass of this.#passes) {
      const { varies, types, role } = pass.stage;
      const box = shapeOf(resolver.numbers, pass.sweep.shape);
      for (let axis = 0; axis < box.length; axis++) if (!varies[axis] && box[axis] > 0) box[axis] = 1;
      const size = sizeOf(box);
      for (let i = 0; pass.hasBuffers && i < types.length; i++) {
        const { bytes } = scalarInfo[types[i]];
        placed.push({ offset: end, strides: denseStrides(box, bytes) });
        if (role.kind === 'reduce' && size > 0)
          script.push({ kind: 'fill', type: types[i], value: role.fold.identity[i], scratch: end, count: size });
        end += Math.ceil((size * bytes) / 64) * 64;
      }
      const own = size * pass.time;
      const at = script.length;
      if (size > mostElements || end > budgets.oneTile + this.#headBytes || (isLong(own) && box.length > 3))
        return undefined;
      if (size > 0) this.#launch(script, pass, box, resolver, placed);
      time += own;
      if (own > longest.time) longest.at = at;
      longest.time = Math.max(longest.time, own);
    }
    const launch = script[0];
    const only = this.#passes.length === 1 && script.length === 1 && launch.kind === 'launch' ? launch : undefined;
    if (isLong(longest.time) || (only && crew.isWatched)) {
      const cut = longest.time >= time / 2 ? this.#cut(script, longest.at, longest.time, end, crew) : undefined;
      if (cut || !isBrief(time) || only) return cut;
    }
    return new OneTileCommands(this.#ports.arrays, this.#scalars, end, [alone(script)], only);
  }
}

function streamsOfSink({ access, components, componentStride }: Sink): StreamSource[] {
  return range(components).map((component) => ({
    kind: 'array',
    access,
    bytes: scalarInfo[access.type].bytes,
    component,
    componentStride,
  }));
}

function denseStrides(box: Shape, bytes: number): number[] {
  const strides = box.slice();
  for (let axis = box.length - 1, stride = bytes; axis >= 0; stride *= box[axis--])
    strides[axis] = box[axis] > 1 ? stride : 0;
  return strides;
}
