/* Writes tasks as the body of a job for the driver, and works out which bytes of each buffer they touch. */
import { infoOf, scalarInfo, type ScalarType } from '../../../core/scalar.js';
import { nextIndex, range, sameShape } from '../../../core/view.js';
import { axes } from '../../commands/axes.js';
import {
  ownScratch,
  sharedScratch,
  type Command,
  type Gather,
  type Launch,
  type Task,
} from '../../commands/commands.js';
import type { Kernel, Loop } from '../../commands/kernel.js';
import { copyLoop, fillLoop } from '../../commands/kernels.js';
import type { CodeCache } from './code-cache.js';
import { compactRoutine, gatherRoutine, loopRoutine } from './code/kernels.js';

/** For each buffer in turn: the first byte that is touched, and the one after the last. */
type Bounds = number[];

function emptyBounds(buffers: number): Bounds {
  const bounds = new Array<number>(2 * buffers);
  for (let i = 0; i < bounds.length; i++) bounds[i] = i % 2 === 0 ? Infinity : -Infinity;
  return bounds;
}

function cover(bounds: Bounds, buffer: number, first: number, end: number): void {
  if (first < bounds[2 * buffer]) bounds[2 * buffer] = first;
  if (end > bounds[2 * buffer + 1]) bounds[2 * buffer + 1] = end;
}

export interface JobBody {
  readonly words: readonly number[];
  readonly bounds: Readonly<Bounds>;
  /** Of the code cache. */
  readonly generation: number;
  /** A routine could not be made. */
  readonly refused: boolean;
  /** Where the driver has put it, and in which of its rounds. */
  keptAt: number;
  keptIn: number;
}

interface Footprints {
  /** By stream: the bytes that one position reads or writes, from its address on. */
  readonly streams: readonly number[];
  readonly scalars: number;
}

const footprints = new WeakMap<Kernel, Footprints>();

function footprintsOf(kernel: Kernel): Footprints {
  let known = footprints.get(kernel);
  if (known) return known;
  const streams: number[] = kernel.streams.map((type) => scalarInfo[type].bytes);
  let scalars = 0;
  for (const input of kernel.inputs) {
    if (input.kind === 'scalar') scalars = Math.max(scalars, input.offset + 8);
    if (input.kind !== 'load') continue;
    streams[input.stream] = Math.max(
      streams[input.stream],
      input.offset + scalarInfo[kernel.streams[input.stream]].bytes,
    );
  }
  footprints.set(kernel, (known = { streams, scalars }));
  return known;
}

function inScratch(loop: Loop, count: number, offsets: readonly number[]): Launch {
  const { bytes } = infoOf(loop.kernel.streams[0]);
  const steps = offsets.length === 1 ? [0, 0, bytes] : [0, 0, bytes, 0, 0, bytes];
  return {
    kind: 'launch',
    nest: { loop, planes: 1, rows: 1, count, steps },
    buffers: offsets.length === 1 ? [ownScratch] : [ownScratch, ownScratch],
    offsets,
    scalars: 0,
  };
}

/** From this length on, a contiguous row of a gather is copied as a block. */
const wholeRowBytes = 128;

/** The job that is being written. The storage is used again, and starts with a fraction so that V8 keeps doubles in it. */
const words = { values: [0.5], length: 0 };

const addWord = (word: number): void => void (words.values[words.length++] = word);

class Encoder {
  refused = false;
  bounds: Bounds;
  readonly #code: CodeCache;

  constructor(code: CodeCache, buffers: number) {
    this.#code = code;
    this.bounds = emptyBounds(buffers);
  }

  #head(address: number, streams: number, planes: number, rows: number, count: number, scalars: number): void {
    this.refused ||= address === 0;
    addWord(address);
    this.#five(streams, planes, rows, count, scalars);
    // The driver puts the words of the call at the start of the scratch memory.
    cover(this.bounds, ownScratch, 0, 32 + 32 * streams);
  }

  #five(a: number, b: number, c: number, d: number, e: number): void {
    const { values, length } = words;
    values[length] = a;
    values[length + 1] = b;
    values[length + 2] = c;
    values[length + 3] = d;
    values[length + 4] = e;
    words.length = length + 5;
  }

  #launch({ nest: { loop, planes, rows, count, steps }, buffers, offsets, scalars }: Launch): void {
    const touched = footprintsOf(loop.kernel);
    this.#head(this.#code.addressOf(loop.key, loop, loopRoutine), buffers.length, planes, rows, count, scalars);
    cover(this.bounds, sharedScratch, scalars, scalars + touched.scalars);
    for (let s = 0; s < buffers.length; s++) {
      const a = (planes - 1) * steps[3 * s];
      const b = (rows - 1) * steps[3 * s + 1];
      const c = (count - 1) * steps[3 * s + 2];
      const back = (a < 0 ? a : 0) + (b < 0 ? b : 0) + (c < 0 ? c : 0);
      this.#five(buffers[s], offsets[s], steps[3 * s], steps[3 * s + 1], steps[3 * s + 2]);
      cover(this.bounds, buffers[s], offsets[s] + back, offsets[s] + a + b + c - back + touched.streams[s]);
    }
  }

  /** `counter` is a buffer whose address is 0. */
  #gather({ source, indices, strides, lengths, target, extents, inner }: Gather, counter: number): void {
    const regions = [source, target, ...indices];
    const walks = regions.map((region) => region.strides);
    const order = [...range(extents.length).filter((axis) => axis !== inner), ...(inner < 0 ? [] : [inner])];
    axes.from(extents, walks).merge(order);
    const [row, rows, outer] = [axes.copyOf(axes.take()), axes.copyOf(axes.take()), axes.rest()];
    const { type } = source;
    const { bytes } = scalarInfo[type];
    const inWholeRows =
      row.length * bytes >= wholeRowBytes && row.strides.every((step, s) => step === (s < 2 ? bytes : 0));
    const isLookup =
      indices.length === 1 &&
      indices[0].type === 'i32' &&
      strides[0] === bytes &&
      sameShape(row.strides, [0, bytes, 4]);
    const loop = { type, indices: indices.map((index) => index.type), inWholeRows, isLookup };
    const address = this.#code.addressOf(
      `gather ${bytes} ${loop.indices.join()} ${inWholeRows} ${isLookup}`,
      loop,
      gatherRoutine,
    );
    regions.forEach(({ type: own, buffer, offset, strides: steps }, s) => {
      const spans = steps.map((step, axis) => step * (extents[axis] - 1));
      if (s === 0) spans.push(...strides.map((stride, k) => stride * (lengths[k] - 1)));
      const reach = (pick: typeof Math.min): number => spans.reduce((sum, span) => sum + pick(span, 0), offset);
      // No index is in range of an empty axis, so nothing is then read.
      if (s > 0 || !lengths.includes(0))
        cover(this.bounds, buffer, reach(Math.min), reach(Math.max) + scalarInfo[own].bytes);
    });
    const shape = outer.map(({ length }) => length);
    const index = shape.map(() => 0);
    do {
      this.#head(address, regions.length + indices.length, 1, rows.length, row.length, 0);
      regions.forEach(({ buffer, offset }, s) => {
        const moved = outer.reduce((sum, axis, k) => sum + index[k] * axis.strides[s], offset);
        this.#five(buffer, moved, 0, rows.strides[s], row.strides[s]);
      });
      lengths.forEach((length, k) => this.#five(counter, length, 0, 0, strides[k]));
    } while (nextIndex(index, shape));
  }

  add(command: Command): void {
    switch (command.kind) {
      case 'launch':
        return this.#launch(command);
      case 'move':
        return this.#launch(inScratch(copyLoop('u8'), command.bytes, [command.from, command.to]));
      case 'fill': {
        const { type, value, count, scratch } = command;
        return this.#launch(inScratch(fillLoop(type, value), count, [scratch]));
      }
      case 'gather':
        return this.#gather(command, this.bounds.length / 2 - 1);
      case 'copy':
      case 'compact':
      case 'call':
      case 'extern':
        throw new Error(`the driver cannot run a ${command.kind}`);
    }
  }
}

/** `buffers` counts one after the ports, whose address is 0. */
export function encodeTasks(tasks: readonly Task[], buffers: number, code: CodeCache): JobBody {
  words.length = 0;
  for (let t = 0; t < tasks.length; t++) {
    const { shifts } = tasks[t];
    for (let b = -1; b < buffers; b++) addWord(b >= 0 && b < shifts.length ? shifts[b] : 0);
  }
  const encoder = new Encoder(code, buffers);
  const isSingle = tasks.length === 1 && tasks[0].shifts.length === 0;
  const bounds = isSingle ? encoder.bounds : emptyBounds(buffers);
  const written = isSingle ? undefined : new Map<Task['script'], { offset: number; bounds: Bounds }>();
  for (let t = 0; t < tasks.length; t++) {
    const { script, shifts } = tasks[t];
    let own = written?.get(script);
    if (!own) {
      if (t > 0) encoder.bounds = emptyBounds(buffers);
      own = { offset: 8 * words.length, bounds: encoder.bounds };
      for (let i = 0; i < script.length; i++) encoder.add(script[i]);
      addWord(0);
      written?.set(script, own);
    }
    words.values[t * (buffers + 1)] = own.offset;
    for (let b = 0; !isSingle && b < buffers; b++) {
      const shift = b < shifts.length ? shifts[b] : 0;
      cover(bounds, b, own.bounds[2 * b] + shift, own.bounds[2 * b + 1] + shift);
    }
  }
  return {
    words: words.values.slice(0, words.length),
    bounds,
    generation: code.generation,
    refused: encoder.refused,
    keptAt: 0,
    keptIn: -1,
  };
}

/** A job of one compaction. Each stream is its buffer, its offset and its step: the values, the mask and the target. */
export function encodeCompaction(
  type: ScalarType,
  length: number,
  streams: readonly (readonly number[])[],
  buffers: number,
  code: CodeCache,
): JobBody {
  const address = code.addressOf(`compact ${scalarInfo[type].bytes}`, type, compactRoutine);
  const record = [8 * (buffers + 1), ...new Array<number>(buffers).fill(0), address, streams.length, 1, 1, length, 0];
  const bounds = emptyBounds(buffers);
  streams.forEach(([buffer, offset, step], s) => {
    record.push(buffer, offset, 0, 0, step);
    cover(bounds, buffer, offset, offset + (length - 1) * step + (s === 1 ? 1 : scalarInfo[type].bytes));
  });
  record.push(0);
  return { words: record, bounds, generation: code.generation, refused: address === 0, keptAt: 0, keptIn: -1 };
}
