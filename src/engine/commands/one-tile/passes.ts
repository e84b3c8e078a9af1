/* What is known of a sweep without tiles before its extents are: a kernel for each stage, and where its streams lie. */
import { scalarInfo, type ScalarType } from '../../../core/scalar.js';
import { range, type Shape } from '../../../core/view.js';
import { argumentTypes } from '../../../graph/program.js';
import type { Link } from '../../plan/numbers.js';
import { allStages } from '../../plan/stage.js';
import type { Access, ScalarSource, Sink, Stage, StageSource, Sweep } from '../../plan/types.js';
import { timePerElement } from '../../schedule/effort.js';
import { argumentBytes } from '../../schedule/place.js';
import type { Costs } from '../../schedule/types.js';
import { noArray, ownScratch, type ScalarPlace } from '../commands.js';
import { Fitter } from '../fit.js';
import type { KernelInput } from '../kernel.js';
import { mapKernel, scanKernel } from '../kernels.js';
import { Ports } from '../streams.js';
import { Buffer } from './buffer.js';
import { rowsInGroup } from './row-groups.js';

export interface ArrayStream {
  readonly kind: 'array';
  readonly access: Access;
  readonly bytes: number;
  readonly isWritten: boolean;
  readonly component: number;
  readonly componentStride: number;
}

export type PassStream =
  | ArrayStream
  | { readonly kind: 'index'; readonly link: Link }
  /** A stage's output, at these distances from the position if it is a neighbour. */
  | { readonly kind: 'buffer'; readonly buffer: Buffer; readonly shifts: Shape | undefined };

export interface PassKernel {
  readonly fitter: Fitter;
  readonly streams: readonly PassStream[];
  readonly buffers: readonly number[];
  readonly scalars: number;
}

/** One stage. */
export interface Pass {
  readonly sweep: Sweep;
  readonly stage: Stage;
  readonly order: readonly number[];
  /** For each element. */
  readonly time: number;
  /** It has none if it writes the result. */
  readonly outputs: readonly Buffer[];
  /** If it has a boundary: how far its readers reach along each axis, and where the boundary's constant lies. */
  readonly halo: { readonly margins: Shape; readonly constant: number } | undefined;
  /** It has none if it gathers, or only starts a reduction. */
  readonly kernel: PassKernel | undefined;
  /** If it gathers: the port that it reads, and its indices. */
  readonly gather: { readonly port: number; readonly indices: readonly Buffer[] } | undefined;
}

const [mostPasses, mostTaps] = [64, 128];

const isStreaming = ({ role }: Stage): boolean =>
  role.kind === 'map' || role.kind === 'reduce' || role.kind === 'accumulate';

/** Windows work in blocks, and callbacks take far longer than scheduling does. */
export function needsNoTiles(sweep: Sweep): boolean {
  const stages = allStages(sweep);
  const suits = (stage: Stage): boolean =>
    (isStreaming(stage) || ['scan', 'gather', 'extend'].includes(stage.role.kind)) &&
    stage.sources.filter(({ kind }) => kind === 'stage').length <= mostTaps;
  return stages.length <= mostPasses && stages.every(suits);
}

function arrayStream(access: Access, isWritten: boolean, component = 0, componentStride = 0): ArrayStream {
  return { kind: 'array', access, bytes: scalarInfo[access.type].bytes, isWritten, component, componentStride };
}

const streamsOfSink = ({ access, components, componentStride }: Sink): PassStream[] =>
  range(components).map((component) => arrayStream(access, true, component, componentStride));

const mostStreamsOf = ({ sources, types, role }: Stage): number =>
  role.kind === 'accumulate'
    ? rowsInGroup * (sources.length + types.length + role.fold.identity.length)
    : 2 * sources.length + types.length + 1;

const tapsOn = (stage: Stage, { sources }: Stage): StageSource[] =>
  sources.flatMap((source) => (source.kind === 'stage' && source.stage === stage ? source : []));

function marginsOf(stage: Stage, { shape, stages }: Sweep): Shape {
  const taps = stages.flatMap((reader) => tapsOn(stage, reader));
  return shape.map((_, axis) => taps.reduce((most, { offsets }) => Math.max(most, Math.abs(offsets[axis])), 0));
}

const rowOf = ({ output, offsets }: StageSource): string => `${output} ${offsets.slice(0, -1).join()}`;

export class Passes {
  readonly all: Pass[] = [];
  readonly ports = new Ports();
  readonly scalars: ScalarPlace[] = [];
  /** It scans, gathers, selects or has a halo, which tiles do better unless it is small. */
  readonly mustBeSmall: boolean;
  /** Of scratch memory, for the words of a call and the scalars. */
  headBytes: number;
  readonly #costs: Costs;
  readonly #outputs = new Map<Stage, readonly Buffer[]>();

  constructor(sweep: Sweep, costs: Costs) {
    this.#costs = costs;
    this.headBytes = argumentBytes(Math.max(...allStages(sweep).map(mostStreamsOf)));
    this.mustBeSmall = sweep.sinks.length === 0 || !allStages(sweep).every(isStreaming);
    this.#add(sweep, sweep.sinks.flatMap(streamsOfSink));
    this.headBytes = Math.ceil(this.headBytes / 64) * 64 + costs.phase;
  }

  #bufferOf({ stage, output }: StageSource): Buffer {
    const outputs = this.#outputs.get(stage);
    if (!outputs) throw new Error('a stage comes before one that it reads');
    return outputs[output];
  }

  #placeScalar(source: ScalarSource, type: ScalarType): number {
    this.scalars.push({ source, type, offset: this.headBytes });
    return (this.headBytes += 8) - 8;
  }

  /** The last stage writes to `results`. A selection has none, and is compacted from buffers. */
  #add(sweep: Sweep, results: readonly PassStream[]): void {
    for (const stage of sweep.stages) {
      const { role, types, sources } = stage;
      const hasBuffers = stage !== sweep.stages.at(-1) || results.length === 0;
      const outputs = hasBuffers ? types.map((type) => new Buffer(type)) : [];
      const targets = hasBuffers
        ? outputs.map((buffer): PassStream => ({ kind: 'buffer', buffer, shifts: undefined }))
        : results;
      this.#outputs.set(stage, outputs);
      const kernel = role.kind === 'reduce' || role.kind === 'gather' ? undefined : this.#kernelFor(stage, targets);
      const gather =
        role.kind === 'gather'
          ? {
              port: this.ports.add(role.access.array, []),
              indices: sources.flatMap((source) => (source.kind === 'stage' ? this.#bufferOf(source) : [])),
            }
          : undefined;
      const halo =
        role.kind === 'extend'
          ? { margins: marginsOf(stage, sweep), constant: this.#placeScalar(role.fill, types[0]) }
          : undefined;
      const [order, time] = [range(sweep.shape.length), timePerElement(stage, this.#costs)];
      this.all.push({ sweep, stage, order, time, outputs, kernel, gather, halo });
      if (role.kind === 'reduce') this.#add(role.sweep, targets);
    }
  }

  #kernelFor(stage: Stage, outputs: readonly PassStream[]): PassKernel {
    const [types, scalars] = [argumentTypes(stage.program), this.headBytes];
    const streams: PassStream[] = [];
    const read: ScalarType[] = [];
    const add = (stream: PassStream, type: ScalarType): number => (read.push(type), streams.push(stream) - 1);
    // Neighbours in a row share the stream of the first.
    const rows = new Map<StageSource, number>();
    const tapOf = (source: StageSource): KernelInput => {
      const along = ({ offsets }: StageSource): number => offsets.at(-1) ?? 0;
      const first = tapsOn(source.stage, stage)
        .filter((tap) => rowOf(tap) === rowOf(source))
        .reduce((a, b) => (along(b) < along(a) ? b : a));
      const [buffer, shifts] = [this.#bufferOf(source), first.offsets.some(Boolean) ? first.offsets : undefined];
      const stream = rows.get(first) ?? add({ kind: 'buffer', buffer, shifts }, buffer.type);
      rows.set(first, stream);
      return { kind: 'load', stream, offset: (along(source) - along(first)) * buffer.bytes };
    };
    const inputs = stage.sources.map((source, i): KernelInput => {
      switch (source.kind) {
        case 'parameter':
        case 'constant':
          return { kind: 'scalar', offset: this.#placeScalar(source, types[i] ?? 'f64') - scalars };
        case 'index':
          return { kind: 'index', stream: add({ kind: 'index', link: source.index.link }, 'i32') };
        case 'array':
          return { kind: 'load', stream: add(arrayStream(source.access, false), source.access.type), offset: 0 };
        case 'stage':
          return tapOf(source);
      }
    });
    streams.push(...outputs);
    const buffers = streams.map((stream) =>
      stream.kind === 'buffer'
        ? ownScratch
        : this.ports.add(stream.kind === 'array' ? stream.access.array : noArray, []),
    );
    const { role, program } = stage;
    const kernel =
      role.kind === 'scan'
        ? scanKernel(program, role.recurrence, inputs, read, () => true)
        : mapKernel(stage, inputs, read);
    return { fitter: new Fitter(kernel, this.#costs.lanes), streams, buffers, scalars };
  }
}
