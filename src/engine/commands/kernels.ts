/* The kernels that stages launch. */
import { scalarInfo, type Raw, type ScalarType } from '../../core/scalar.js';
import { range } from '../../core/view.js';
import { identityOf, resultTypes, type Fold } from '../../graph/fold.js';
import type { NodeInfo, Recurrence } from '../../graph/node.js';
import {
  argumentStep,
  argumentTypes,
  operationStep,
  ProgramBuilder,
  rawText,
  type Program,
} from '../../graph/program.js';
import type { Form, Stage } from '../plan/types.js';
import type { Kernel, KernelInput, Loop } from './kernel.js';

const loadOf = (stream: number): KernelInput => ({ kind: 'load', stream, offset: 0 });

/** Streams are the source and the target. */
export const copyKernel = (type: ScalarType): Kernel => ({
  program: { instructions: [argumentStep(0, type)], results: [0] },
  inputs: [loadOf(0)],
  streams: [type, type],
  stores: [1],
  states: [],
});

export function castKernel(from: ScalarType, to: ScalarType): Kernel {
  if (from === to) return copyKernel(to);
  const program: Program = {
    instructions: [argumentStep(0, from), { kind: 'cast', type: to, args: [0] }],
    results: [1],
  };
  return { ...copyKernel(to), program, streams: [from, to] };
}

/** The block of a matrix product's result that stays in registers. */
export interface ProductPanel {
  readonly type: ScalarType;
  readonly rows: number;
  /** How long a row is. */
  readonly vectors: 1 | 2;
  /** How many elements apart the rows of a packed left factor lie. Without it, each row is a stream of its own. */
  readonly pitch: number | undefined;
  /** Otherwise the sums start at 0. */
  readonly adds: boolean;
}

/**
 * The inner loop of a matrix product: `sum[i] += left[i] · right`, down the rows of the launch. Streams are the right
 * factor, the rows of the sums, and the left factor. Where that is packed, so is the right one, in rows of two vectors.
 */
export function productKernel({ type, rows, vectors, pitch, adds }: ProductPanel): Kernel {
  const builder = new ProgramBuilder();
  const right = builder.argument(2 * rows, type);
  const results = range(rows).map((i) => {
    const product = builder.push(operationStep('mul', type, [builder.argument(i, type), right]));
    return builder.push(operationStep('add', type, [builder.argument(rows + i, type), product]));
  });
  const left = (i: number): KernelInput =>
    pitch ? { kind: 'load', stream: 1 + rows, offset: i * pitch * scalarInfo[type].bytes } : loadOf(1 + rows + i);
  return {
    program: builder.finish(results),
    inputs: [
      ...range(rows).map(left),
      ...range(rows).map((state): KernelInput => ({ kind: 'state', state })),
      loadOf(0),
    ],
    streams: range(1 + rows + (pitch ? 1 : rows)).map(() => type),
    stores: [],
    states: range(rows).map((i) => ({ type, from: adds ? { stream: 1 + i } : { value: 0 }, to: 1 + i })),
    productVectors: vectors,
  };
}

export const fillKernel = (type: ScalarType, value: Raw): Kernel => ({
  program: { instructions: [{ kind: 'constant', type, args: [], value }], results: [0] },
  inputs: [],
  streams: [type],
  stores: [0],
  states: [],
});

/** `read` are the types of the streams that `inputs` name. The states follow them, and are read and written. */
export function foldKernel(
  program: Program,
  inputs: readonly KernelInput[],
  read: readonly ScalarType[],
  fold: Fold,
): Kernel {
  const types = resultTypes(fold.merge);
  const states = types.map((type, i) => ({ type, from: { stream: read.length + i }, to: read.length + i }));
  return { program, inputs, streams: [...read, ...types], stores: [], states, fold };
}

/** Of a stage that computes each element on its own. Its outputs, or the states that it folds into, are the last streams. */
export function mapKernel<F extends Form>(
  stage: Stage<F>,
  inputs: readonly KernelInput[],
  read: readonly ScalarType[],
): Kernel {
  const { program, role, types } = stage;
  if (role.kind === 'accumulate') return foldKernel(program, inputs, read, role.fold);
  return { program, inputs, streams: [...read, ...types], stores: types.map((_, i) => read.length + i), states: [] };
}

/** Folds states, which are the first streams, into others. */
export function mergeKernel({ identity, merge, key }: Fold): Kernel {
  const types = resultTypes(merge);
  const lift = { instructions: types.map((type, i) => argumentStep(i, type)), results: [...types.keys()] };
  return foldKernel(lift, lift.results.map(loadOf), types, { identity, lift, merge, key: `merging ${key}` });
}

/**
 * The last inputs are the first states. Streams after `read` are the last states, and then the outputs of the step, of
 * which only those that are `needed` are stored.
 */
export function scanKernel(
  program: Program,
  { states: count, step }: Recurrence,
  given: readonly KernelInput[],
  read: readonly ScalarType[],
  needed: (output: number) => boolean,
): Kernel {
  const types = resultTypes(step);
  const first = given.length - count;
  const builder = new ProgramBuilder();
  const args = Array.from(argumentTypes(program), (type, index) => (type ? builder.argument(index, type) : -1));
  const carried = types.slice(0, count).map((type, i) => builder.argument(first + i, type));
  const results = builder.inline(step, [...carried, ...builder.inline(program, args)]);
  const outputs = [...types.keys()].filter((output) => output >= count && needed(output));
  return {
    program: builder.finish([...results.slice(0, count), ...outputs.map((output) => results[output])]),
    inputs: given.map((input, i) => (i < first ? input : { kind: 'state', state: i - first })),
    streams: [...read, ...types],
    stores: outputs.map((output) => read.length + output),
    states: given
      .slice(first)
      .flatMap((start, i) =>
        start.kind === 'load' ? { type: types[i], from: { stream: start.stream }, to: read.length + i } : [],
      ),
  };
}

/** Streams are the samples and the results. With `onTop`, the running value is merged into the results. */
export function runningKernel(op: NodeInfo['window']['op'], type: ScalarType, onTop: boolean): Kernel {
  const running = [argumentStep(0, type), argumentStep(1, type), operationStep(op, type, [0, 1])];
  return {
    program: onTop
      ? { instructions: [...running, argumentStep(2, type), operationStep(op, type, [3, 2])], results: [2, 4] }
      : { instructions: running, results: [2, 2] },
    inputs: [{ kind: 'state', state: 0 }, loadOf(0), loadOf(1)],
    streams: [type, type],
    stores: [1],
    states: [{ type, from: { value: identityOf(op, type) } }],
  };
}

/** Of independent elements, with all streams contiguous. */
const contiguousLoop = (key: string, kernel: Kernel): Loop => ({
  kernel,
  steps: kernel.streams.map(() => 'unit'),
  mode: 'map',
  inBands: false,
  key,
});

const copyLoops = new Map<ScalarType, Loop>();

export function copyLoop(type: ScalarType): Loop {
  let loop = copyLoops.get(type);
  if (!loop) copyLoops.set(type, (loop = contiguousLoop(`copy ${type}`, copyKernel(type))));
  return loop;
}

const mostFillLoops = 32;
const fillLoops: { readonly type: ScalarType; readonly value: Raw; readonly loop: Loop }[] = [];

export function fillLoop(type: ScalarType, value: Raw): Loop {
  for (const known of fillLoops) if (known.type === type && Object.is(known.value, value)) return known.loop;
  const loop = contiguousLoop(`fill ${type} ${rawText(value)}`, fillKernel(type, value));
  if (fillLoops.unshift({ type, value, loop }) > mostFillLoops) fillLoops.pop();
  return loop;
}
