/* Fits an n-d box to the three loops of a kernel: merges axes, picks the one to vectorise, and walks the rest. */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { nextIndex, type Shape } from '../../core/view.js';
import { axes, type Axis } from './axes.js';
import type { Command, Nest } from './commands.js';
import { kernelKey, type Kernel, type Loop, type StepClass } from './kernel.js';
import { castKernel } from './kernels.js';

/** A nest, and the axes that are left to walk around it. */
export interface Fitted {
  readonly nest: Nest;
  readonly outer: readonly Axis[];
}

/** A step class is worked with as its position here. */
const stepClasses: readonly StepClass[] = ['none', 'unit', 'back', 'double', 'crossed', 'any'];
const [none, unit, back, double, crossed, any] = [0, 1, 2, 3, 4, 5];
const costOfStep = [1, 1, 1.5, 2, 2, 4];

/** Bytes from the first row to the last, from which the processor no longer fetches ahead of a walk down a column. */
const farDown = 2 ** 17;

/** A kernel, with what is needed to fit it to boxes. A new extent pays for this code, so it is plain loops. */
export class Fitter {
  readonly #kernel: Kernel;
  readonly #lanes: number;
  readonly #keepsOrder: boolean;
  readonly #key: string;
  /** By stream: the bytes of an element or 0 for an index, how often it is loaded or stored, and in what role. */
  readonly #bytes: number[];
  readonly #uses: number[];
  readonly #isStored: boolean[];
  readonly #isLastState: boolean[];
  readonly #loops = new Map<number | string, Loop>();

  /** With `keepsOrder`, the last axis is vectorised wherever all streams are contiguous along it, however short it is. */
  constructor(kernel: Kernel, lanes: number, keepsOrder = false) {
    const { streams, stores, states, inputs } = kernel;
    this.#kernel = kernel;
    this.#lanes = lanes;
    this.#keepsOrder = keepsOrder;
    this.#key = kernelKey(kernel);
    this.#bytes = streams.map((type) => scalarInfo[type].bytes);
    this.#isStored = streams.map(() => false);
    this.#isLastState = streams.map(() => false);
    for (const stream of stores) this.#isStored[stream] = true;
    for (const { to } of states) if (to !== undefined) this.#isLastState[to] = true;
    this.#uses = this.#isStored.map(Number);
    for (const input of inputs) {
      if (input.kind === 'load') this.#uses[input.stream]++;
      if (input.kind === 'index') this.#bytes[input.stream] = 0;
    }
  }

  #stepClass(stream: number, stride: number, rowStride: number): number {
    const bytes = this.#bytes[stream];
    if (stride === 0) return none;
    if (stride === bytes) return unit;
    if (bytes < 4 || this.#isLastState[stream]) return any;
    if (stride === -bytes || stride === 2 * bytes) return this.#isStored[stream] ? any : stride < 0 ? back : double;
    return rowStride === bytes && this.#kernel.states.length === 0 ? crossed : any;
  }

  /** The position of the open axis along which streams that `vector` would read lane by lane are contiguous, or -1. */
  #crossing(vector: number): number {
    for (let s = 0; s < axes.streams; s++) {
      const bytes = this.#bytes[s];
      if (this.#stepClass(s, axes.stride(vector, s), bytes) !== crossed) continue;
      for (let k = axes.left - 1; k >= 0; k--) if (this.#crosses(vector, axes.at(k))) return k;
      break;
    }
    return -1;
  }

  #crosses(vector: number, rows: number): boolean {
    for (let s = 0; axes.length(rows) >= 4 && s < axes.streams; s++)
      if (this.#stepClass(s, axes.stride(vector, s), axes.stride(rows, s)) === crossed) return true;
    return false;
  }

  #isContiguous(axis: number): boolean {
    return this.#bytes.every((bytes, s) => axes.stride(axis, s) === bytes);
  }

  #isFolded(axis: number): boolean {
    const { fold, states } = this.#kernel;
    return fold !== undefined && axes.stride(axis, states[0].to ?? 0) === 0;
  }

  #costOfVectorising(axis: number): number {
    const length = axes.length(axis);
    const rows = axes.at(this.#crossing(axis));
    let work = this.#kernel.program.instructions.length / 2;
    for (let s = 0; s < axes.streams; s++) {
      const cost = costOfStep[this.#stepClass(s, axes.stride(axis, s), axes.stride(rows, s))];
      work += this.#uses[s] * (cost > 1 && length >= this.#lanes ? (cost * this.#lanes) / 4 : cost);
    }
    const vectors = Math.floor(length / this.#lanes);
    const rest = length - vectors * this.#lanes;
    // A row of independent elements ends with a whole vector.
    const turns = vectors + (vectors > 0 && this.#kernel.states.length === 0 ? Math.min(rest, 1) : rest);
    return (turns * work + axes.streams + (this.#isFolded(axis) ? 24 : 6)) / length;
  }

  #classesOf(vector: number, rows: number): StepClass[] {
    return this.#bytes.map((_, s) => stepClasses[this.#stepClass(s, axes.stride(vector, s), axes.stride(rows, s))]);
  }

  #loopFor(vector: number, rows: number): Loop {
    const kernel = this.#kernel;
    const mode = kernel.states.length === 0 ? 'map' : this.#isFolded(vector) ? 'across' : 'down';
    const mayBand = mode === 'down' && kernel.fold !== undefined && axes.length(vector) >= 64;
    let code = mode === 'across' ? 1 : 0;
    let inBands = false;
    for (let s = 0; s < axes.streams; s++) {
      const step = this.#stepClass(s, axes.stride(vector, s), axes.stride(rows, s));
      code = 6 * code + step;
      inBands ||= mayBand && step !== none && Math.abs(axes.stride(rows, s)) * axes.length(rows) >= farDown;
    }
    const key = axes.streams < 18 ? 2 * code + +inBands : `${mode} ${inBands} ${this.#classesOf(vector, rows).join()}`;
    let loop = this.#loops.get(key);
    if (!loop) {
      const steps = this.#classesOf(vector, rows);
      this.#loops.set(key, (loop = { kernel, steps, mode, inBands, key: `${key} ${this.#key}` }));
    }
    return loop;
  }

  #lastFolded(): number {
    let position = axes.left - 1;
    while (position >= 0 && !this.#isFolded(axes.at(position))) position--;
    return position;
  }

  /** For the box in `axes`, whose other axes stay open. States are carried along `carry`, or where they stand still. */
  nestFor(order: readonly number[], carry = -1): Nest {
    axes.merge(order, carry);
    let best = axes.left - 1;
    const isSettled = axes.left <= 1 || (this.#keepsOrder && this.#isContiguous(axes.at(best)));
    for (let k = best, least = Infinity; !isSettled && k >= 0; k--) {
      const cost = this.#costOfVectorising(axes.at(k));
      if (cost < least) best = k;
      least = Math.min(least, cost);
    }
    const vector = axes.take(best);
    const isDown = this.#kernel.states.length > 0 && !this.#isFolded(vector);
    const crossing = isDown || axes.left === 0 ? -1 : this.#crossing(vector);
    const rows = carry >= 0 ? carry : axes.take(isDown ? this.#lastFolded() : crossing < 0 ? axes.left - 1 : crossing);
    const planes = axes.take();
    const steps = new Array<number>(3 * axes.streams);
    for (let s = 0; s < axes.streams; s++) {
      steps[3 * s] = axes.stride(planes, s);
      steps[3 * s + 1] = axes.stride(rows, s);
      steps[3 * s + 2] = axes.stride(vector, s);
    }
    const loop = this.#loopFor(vector, rows);
    return { loop, planes: axes.length(planes), rows: axes.length(rows), count: axes.length(vector), steps };
  }

  /** `strides` are by stream and axis, in bytes. */
  fit(strides: readonly (readonly number[])[], order: readonly number[], extents: Shape, carry = -1): Fitted {
    axes.from(extents, strides);
    return { nest: this.nestFor(order, carry), outer: axes.rest() };
  }
}

const converters = new Map<string, Fitter>();

/** Copies its first stream to its second, in the order of the axes that it is given. */
export function converterFor(from: ScalarType, to: ScalarType, lanes: number): Fitter {
  const key = `${from} ${to} ${lanes}`;
  let converter = converters.get(key);
  if (!converter) converters.set(key, (converter = new Fitter(castKernel(from, to), lanes, true)));
  return converter;
}

/** `offsets` are those of each stream at the first element of the box. */
export function writeLaunches(
  script: Command[],
  { nest, outer }: Fitted,
  buffers: readonly number[],
  offsets: readonly number[],
  scalars: number,
): void {
  if (outer.length === 0) return void script.push({ kind: 'launch', nest, buffers, offsets, scalars });
  const shape = outer.map(({ length }) => length);
  const index = shape.map(() => 0);
  do {
    const moved = offsets.map((offset, s) =>
      outer.reduce((sum, { strides }, k) => sum + index[k] * strides[s], offset),
    );
    script.push({ kind: 'launch', nest, buffers, offsets: moved, scalars });
  } while (nextIndex(index, shape));
}
