/* What is known of a sweep without tiles before its extents are: a kernel for each stage, and where its streams lie. */
import { scalarInfo, type ScalarType } from '../../../core/scalar.js';
import { range } from '../../../core/view.js';
import { argumentTypes } from '../../../graph/program.js';
import type { Link } from '../../plan/numbers.js';
import { allStages } from '../../plan/stage.js';
import type { Access, Sink, Stage, Sweep } from '../../plan/types.js';
import { timePerElement } from '../../schedule/effort.js';
import { argumentBytes } from '../../schedule/place.js';
import type { Costs } from '../../schedule/types.js';
import { noArray, ownScratch, type ScalarPlace } from '../commands.js';
import { Fitter } from '../fit.js';
import type { KernelInput } from '../kernel.js';
import { mapKernel } from '../kernels.js';
import { Ports } from '../streams.js';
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
  /** A stage's output, by its number among those of all stages. */
  | { readonly kind: 'buffer'; readonly number: number };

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
  /** For each buffer that it fills: the size of an element. */
  readonly bufferBytes: readonly number[];
  /** It has none if it only starts a reduction. */
  readonly kernel: PassKernel | undefined;
}

const mostPasses = 64;

export function needsNoTiles(sweep: Sweep): boolean {
  const stages = allStages(sweep);
  const isPlain = ({ role }: Stage): boolean =>
    role.kind === 'map' || role.kind === 'reduce' || role.kind === 'accumulate';
  return sweep.sinks.length > 0 && stages.length <= mostPasses && stages.every(isPlain);
}

function arrayStream(access: Access, isWritten: boolean, component = 0, componentStride = 0): ArrayStream {
  return { kind: 'array', access, bytes: scalarInfo[access.type].bytes, isWritten, component, componentStride };
}

const streamsOfSink = ({ access, components, componentStride }: Sink): PassStream[] =>
  range(components).map((component) => arrayStream(access, true, component, componentStride));

const mostStreamsOf = ({ sources, types, role }: Stage): number =>
  role.kind === 'accumulate'
    ? rowsInGroup * (sources.length + types.length + role.fold.identity.length)
    : sources.length + types.length;

export class Passes {
  readonly all: Pass[] = [];
  readonly ports = new Ports();
  readonly scalars: ScalarPlace[] = [];
  bufferCount = 0;
  /** Of scratch memory, for the words of a call and the scalars. */
  headBytes: number;
  readonly #costs: Costs;
  /** By stage: the number of its first buffer. */
  readonly #firstBuffers = new Map<Stage, number>();

  constructor(sweep: Sweep, costs: Costs) {
    this.#costs = costs;
    this.headBytes = argumentBytes(Math.max(...allStages(sweep).map(mostStreamsOf)));
    this.#add(sweep, sweep.sinks.flatMap(streamsOfSink));
    this.headBytes = Math.ceil(this.headBytes / 64) * 64 + costs.phase;
  }

  #add(sweep: Sweep, results: readonly PassStream[]): void {
    for (const stage of sweep.stages) {
      const bufferBytes = stage === sweep.stages.at(-1) ? [] : stage.types.map((type) => scalarInfo[type].bytes);
      const buffers = bufferBytes.map((_, i): PassStream => ({ kind: 'buffer', number: this.bufferCount + i }));
      const outputs = stage === sweep.stages.at(-1) ? results : buffers;
      this.#firstBuffers.set(stage, this.bufferCount);
      this.bufferCount += buffers.length;
      const kernel = stage.role.kind === 'reduce' ? undefined : this.#kernelFor(stage, outputs);
      const time = timePerElement(stage, this.#costs);
      this.all.push({ sweep, stage, order: range(sweep.shape.length), time, bufferBytes, kernel });
      if (stage.role.kind === 'reduce') this.#add(stage.role.sweep, outputs);
    }
  }

  #kernelFor(stage: Stage, outputs: readonly PassStream[]): PassKernel {
    const [types, scalars] = [argumentTypes(stage.program), this.headBytes];
    const streams: PassStream[] = [];
    const read: ScalarType[] = [];
    const inputs = stage.sources.map((source, i): KernelInput => {
      if (source.kind === 'parameter' || source.kind === 'constant') {
        this.scalars.push({ source, type: types[i] ?? 'f64', offset: this.headBytes });
        return { kind: 'scalar', offset: (this.headBytes += 8) - 8 - scalars };
      }
      if (source.kind === 'index') {
        read.push('i32');
        return { kind: 'index', stream: streams.push({ kind: 'index', link: source.index.link }) - 1 };
      }
      read.push(source.kind === 'array' ? source.access.type : source.stage.types[source.output]);
      const stream: PassStream =
        source.kind === 'array'
          ? arrayStream(source.access, false)
          : { kind: 'buffer', number: (this.#firstBuffers.get(source.stage) ?? 0) + source.output };
      return { kind: 'load', stream: streams.push(stream) - 1, offset: 0 };
    });
    streams.push(...outputs);
    const buffers = streams.map((stream) =>
      stream.kind === 'buffer'
        ? ownScratch
        : this.ports.add(stream.kind === 'array' ? stream.access.array : noArray, []),
    );
    return { fitter: new Fitter(mapKernel(stage, inputs, read), this.#costs.lanes), streams, buffers, scalars };
  }
}
