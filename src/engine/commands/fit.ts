/* Fits an n-d box to the three loops of a kernel: merges axes, picks the one to vectorise, and walks the rest. */
import { scalarInfo } from '../../core/scalar.js';
import { nextIndex, type Shape } from '../../core/view.js';
import type { Command, Nest } from './commands.js';
import { kernelKey, type Kernel, type Loop, type StepClass } from './kernel.js';

interface Axis {
  length: number;
  /** By stream. */
  readonly strides: readonly number[];
}

/** A nest, and the axes that are left to walk around it. */
export interface Fitted {
  readonly nest: Nest;
  readonly outer: readonly Axis[];
}

/** A step class is worked with as its position here. */
const stepClasses: readonly StepClass[] = ['none', 'unit', 'back', 'double', 'crossed', 'any'];
const [none, unit, back, double, crossed, any] = stepClasses.keys();
const costOfStep = [1, 1, 1.5, 2, 2, 4];

/** Bytes from the first row to the last, from which the processor no longer fetches ahead of a walk down a column. */
const farDown = 2 ** 17;

/** A kernel, with what is needed to fit it to boxes. A new extent pays for this code, so it is plain loops. */
export class Fitter {
  readonly #kernel: Kernel;
  readonly #lanes: number;
  readonly #key: string;
  /** By stream: the bytes of an element or 0 for an index, how often it is loaded or stored, and in what role. */
  readonly #bytes: number[];
  readonly #uses: number[];
  readonly #isStored: boolean[];
  readonly #isLastState: boolean[];
  readonly #still: Axis;
  readonly #loops = new Map<number | string, Loop>();

  constructor(kernel: Kernel, lanes: number) {
    const { streams, stores, states, inputs } = kernel;
    this.#kernel = kernel;
    this.#lanes = lanes;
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
    this.#still = { length: 1, strides: streams.map(() => 0) };
  }

  #stepClass(stream: number, stride: number, rowStride: number): number {
    const bytes = this.#bytes[stream];
    if (stride === 0) return none;
    if (stride === bytes) return unit;
    if (bytes < 4 || this.#isLastState[stream]) return any;
    if (stride === -bytes || stride === 2 * bytes) return this.#isStored[stream] ? any : stride < 0 ? back : double;
    return rowStride === bytes && this.#kernel.states.length === 0 ? crossed : any;
  }

  /** The axis along which streams that `vector` would read lane by lane are contiguous, if there is one. */
  #crossing(vector: Axis, axes: readonly Axis[]): number {
    for (let k = axes.length - 1; k >= 0; k--) {
      const { length, strides } = axes[k];
      for (let s = 0; length >= 4 && s < strides.length; s++)
        if (this.#stepClass(s, vector.strides[s], strides[s]) === crossed) return k;
    }
    return -1;
  }

  #isFolded({ strides }: Axis): boolean {
    const { fold, states } = this.#kernel;
    return fold !== undefined && strides[states[0].to ?? 0] === 0;
  }

  #costOfVectorising(axis: Axis, axes: readonly Axis[]): number {
    const { length, strides } = axis;
    const crossing = this.#crossing(axis, axes);
    const rows = crossing < 0 ? this.#still : axes[crossing];
    let work = this.#kernel.program.instructions.length / 2;
    for (let s = 0; s < strides.length; s++) {
      const cost = costOfStep[this.#stepClass(s, strides[s], rows.strides[s])];
      work += this.#uses[s] * (cost > 1 && length >= this.#lanes ? (cost * this.#lanes) / 4 : cost);
    }
    const vectors = Math.floor(length / this.#lanes);
    const rest = length % this.#lanes;
    // A row of independent elements ends with a whole vector.
    const turns = vectors + (vectors > 0 && this.#kernel.states.length === 0 ? Math.min(rest, 1) : rest);
    return (turns * work + strides.length + (this.#isFolded(axis) ? 24 : 6)) / length;
  }

  #loopFor(vector: Axis, rows: Axis): Loop {
    const kernel = this.#kernel;
    const streams = vector.strides.length;
    const mode = kernel.states.length === 0 ? 'map' : this.#isFolded(vector) ? 'across' : 'down';
    const mayBand = mode === 'down' && kernel.fold !== undefined && vector.length >= 64;
    const classes: number[] = [];
    let code = mode === 'across' ? 1 : 0;
    let inBands = false;
    for (let s = 0; s < streams; s++) {
      const step = this.#stepClass(s, vector.strides[s], rows.strides[s]);
      classes.push(step);
      code = 6 * code + step;
      inBands ||= mayBand && step !== none && Math.abs(rows.strides[s]) * rows.length >= farDown;
    }
    const key = streams < 18 ? 2 * code + +inBands : `${mode} ${inBands} ${classes.join('')}`;
    let loop = this.#loops.get(key);
    if (!loop) {
      const steps = classes.map((step) => stepClasses[step]);
      this.#loops.set(key, (loop = { kernel, steps, mode, inBands, key: `${key} ${this.#key}` }));
    }
    return loop;
  }

  /** `strides` are by stream and axis, in bytes. States are carried along `carry`, or along where they stand still. */
  fit(strides: readonly (readonly number[])[], order: readonly number[], extents: Shape, carry = -1): Fitted {
    const axes = mergedAxes(strides, order, extents, carry);
    let best = axes.length - 1;
    for (let k = best, least = Infinity; axes.length > 1 && k >= 0; k--) {
      const cost = this.#costOfVectorising(axes[k], axes);
      if (cost < least) best = k;
      least = Math.min(least, cost);
    }
    const vector = take(axes, best) ?? this.#still;
    const isDown = this.#kernel.states.length > 0 && !this.#isFolded(vector);
    const crossing = isDown ? -1 : this.#crossing(vector, axes);
    const position = isDown
      ? axes.findLastIndex((axis) => this.#isFolded(axis))
      : crossing < 0
        ? axes.length - 1
        : crossing;
    const rows = carry >= 0 ? axisOf(strides, extents, carry) : (take(axes, position) ?? this.#still);
    const planes = axes.pop() ?? this.#still;
    const steps: number[] = [];
    for (let s = 0; s < strides.length; s++) steps.push(planes.strides[s], rows.strides[s], vector.strides[s]);
    const loop = this.#loopFor(vector, rows);
    return { nest: { loop, planes: planes.length, rows: rows.length, count: vector.length, steps }, outer: axes };
  }
}

const take = (axes: Axis[], position: number): Axis | undefined =>
  position < 0 ? undefined : position === axes.length - 1 ? axes.pop() : axes.splice(position, 1)[0];

function axisOf(strides: readonly (readonly number[])[], extents: Shape, k: number): Axis {
  const own: number[] = [];
  for (let s = 0; s < strides.length; s++) own.push(strides[s][k]);
  return { length: extents[k], strides: own };
}

export function mergedAxes(
  strides: readonly (readonly number[])[],
  order: readonly number[],
  extents: Shape,
  except = -1,
): Axis[] {
  const axes: Axis[] = [];
  for (let i = 0; i < order.length; i++) {
    if (extents[order[i]] === 1 || order[i] === except) continue;
    const axis = axisOf(strides, extents, order[i]);
    let merges = axes.length > 0;
    for (let s = 0; merges && s < strides.length; s++)
      merges = axes[axes.length - 1].strides[s] === axis.strides[s] * axis.length;
    if (merges) axis.length *= axes.pop()?.length ?? 1;
    axes.push(axis);
  }
  return axes;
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
