/* Computes boxes of a graph over stored arrays, in one buffer that every box uses again: fresh pages cost as much as a filter. */
import { scalarInfo } from '../../core/scalar.js';
import { sizeOf } from '../../core/view.js';
import { absentOutput, broadcast, evaluateFresh, prepare, type Node, type Output } from '../internals.js';
import type { Box } from '../../io/box.js';
import { elements } from '../../io/elements.js';
import { checkLimit } from '../../io/limits.js';
import { limits } from '../limits.js';
import { tidy } from '../run/garbage.js';
import type { JobAccess } from '../run/access.js';
import { openSource, type Source, type SourceReader } from '../store/source.js';
import { Localiser, type Localised, type Read } from './localise.js';
import { replaced, withArgs, type NodeOf } from './nodes.js';

/** What is computed for each block. */
export interface Work {
  /** The parts of an element; or, with `folds`, states of reductions that all run over the same axes of one shape. */
  readonly roots: readonly Node[];
  /** Makes a block give each state over its own part of the reduced axes. */
  readonly folds: boolean;
  readonly tolerance: number;
}

/** Smaller chunks are unpacked inside what a thread is allowed anyway. */
const largeChunk = 2 ** 22;

function unpackingBytes({ source: { chunks, dtype } }: Read): number {
  const bytes = chunks ? sizeOf(chunks) * elements[dtype].bytes : 0;
  return bytes > largeChunk ? 3 * bytes : 0;
}

const aligned = (bytes: number): number => Math.ceil(bytes / 64) * 64;
const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

export const isReduce = (node: Node): node is NodeOf<'reduce'> => node.kind === 'reduce';

/** One box, ready to be measured or run. */
export class BoxPlan {
  readonly #work: Work;
  readonly #reductions: readonly NodeOf<'reduce'>[];
  readonly #box: Box;
  readonly #localised: Localised;
  readonly reads: readonly Read[];
  /** Of each result. */
  readonly shape: readonly number[];
  readonly resultBytes: readonly number[];

  constructor(work: Work, reductions: readonly NodeOf<'reduce'>[], box: Box, localised: Localised) {
    this.#work = work;
    this.#reductions = reductions;
    this.#box = box;
    this.#localised = localised;
    this.reads = localised.reads;
    this.shape = box.shape.map((extent, axis) => (reductions[0]?.info.axes.includes(axis) ? 1 : extent));
    const each = work.roots.map(({ type }) => sizeOf(this.shape) * scalarInfo[type].bytes);
    this.resultBytes = work.folds ? each : [sum(each)];
  }

  get bufferBytes(): number {
    return sum([...this.reads.map(({ bytes }) => bytes), ...this.resultBytes].map(aligned));
  }

  /** All that is known without asking the engine. */
  get leastBytes(): number {
    const unpacking = this.reads.reduce((most, read) => Math.max(most, unpackingBytes(read)), 0);
    return this.bufferBytes + unpacking;
  }

  /** Without memory for their values. */
  outputs(): Output[] {
    const { shape } = this;
    const work = this.#work;
    const reductions = this.#reductions;
    const built = this.#localised.build().map((node) => broadcast(node, this.#box.shape));
    if (!work.folds) return [absentOutput(built, shape)];
    const partial = new Map<Node, Node>(
      reductions.map((node) => [node, withArgs(node, built.splice(0, node.args.length), shape)]),
    );
    const states = replaced(work.roots, isReduce, (node) => partial.get(node) ?? node);
    return states.map((state) => absentOutput([withArgs(state, state.args, shape)]));
  }

  /** Temporaries count twice, as the engine's dead ones stay until the block is done. */
  bytes(): number {
    if (this.leastBytes > limits.arrayBytes) return Infinity;
    const { scratchBytes, temporaryBytes } = prepare(this.outputs()).executable;
    return this.leastBytes + scratchBytes + 2 * temporaryBytes;
  }
}

export class BoxPlanner {
  readonly #work: Work;
  readonly localiser: Localiser;
  readonly #reductions: readonly NodeOf<'reduce'>[];

  constructor(work: Work) {
    this.#work = work;
    const { roots, folds, tolerance } = work;
    this.#reductions = folds ? [...new Set(roots.flatMap(({ args }) => args))].filter(isReduce) : [];
    this.localiser = new Localiser(folds ? this.#reductions.flatMap(({ args }) => args) : roots, tolerance);
  }

  plan(box: Box): BoxPlan {
    return new BoxPlan(this.#work, this.#reductions, box, this.localiser.localise(box));
  }
}

export class Evaluator {
  readonly #access: JobAccess;
  readonly #planner: BoxPlanner;
  readonly #readers = new Map<string, SourceReader>();
  #buffer = new ArrayBuffer(0);

  constructor(work: Work, access: JobAccess) {
    this.#access = access;
    this.#planner = new BoxPlanner(work);
  }

  async #readerOf(source: Source): Promise<SourceReader> {
    const key = JSON.stringify(source);
    const reader = this.#readers.get(key) ?? (await openSource(source, this.#access));
    this.#readers.set(key, reader);
    return reader;
  }

  #dropBuffer(): void {
    const { byteLength } = this.#buffer;
    this.#buffer = new ArrayBuffer(0);
    tidy(byteLength);
  }

  /**
   * The row-major values of `box`: one array with the parts of each element side by side, or one for each state of a
   * fold. They hold until the next call. `moreBytes` is what the caller needs on top.
   */
  async compute(box: Box, moreBytes = 0): Promise<Uint8Array[]> {
    const plan = this.#planner.plan(box);
    this.#access.checkMemory(plan.leastBytes + moreBytes);
    checkLimit('the size of a block in bytes', plan.leastBytes, limits.arrayBytes);
    if (this.#access.blockBytes < Infinity) this.#access.checkMemory(plan.bytes() + moreBytes);
    if (this.#buffer.byteLength < plan.bufferBytes) {
      this.#dropBuffer();
      // Later blocks have halos on more sides. Pages that are never touched take no memory.
      this.#buffer = new ArrayBuffer(Math.ceil(1.5 * plan.bufferBytes));
    }
    let used = 0;
    const take = (bytes: number): Uint8Array =>
      new Uint8Array(this.#buffer, (used += aligned(bytes)) - aligned(bytes), bytes);
    const results = plan.resultBytes.map(take);
    for (const read of plan.reads) {
      const bytes = take(read.bytes);
      await (await this.#readerOf(read.source)).read(read.box, bytes);
      const { Values } = elements[read.source.dtype];
      read.cells = new Values(this.#buffer, bytes.byteOffset, bytes.length / Values.BYTES_PER_ELEMENT);
    }
    const outputs = plan.outputs().map((output, i): Output => {
      const { Cells, bytes } = scalarInfo[output.nodes[0].type];
      const data = new Cells(this.#buffer, results[i].byteOffset, results[i].length / bytes);
      return { ...output, view: { ...output.view, data } };
    });
    evaluateFresh(outputs);
    return results;
  }

  close(): void {
    for (const reader of this.#readers.values()) reader.close();
    this.#readers.clear();
    this.#dropBuffer();
  }
}
