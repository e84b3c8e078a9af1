/* Fits an n-d box to the three loops of a kernel: merges axes, picks the one to vectorise, and walks the rest. */
import { scalarInfo } from '../../core/scalar.js';
import { dot, nextIndex, type Shape } from '../../core/view.js';
import { cachedLoop, type CachedLoop } from '../arena.js';
import { kernelKey, words, type Kernel, type Loop, type StepClass } from '../kernel.js';
import { act, ByExtents, type Context } from './context.js';

interface Axis {
  length: number;
  /** By stream. */
  readonly strides: readonly number[];
}

interface Nest {
  readonly cached: CachedLoop;
  readonly arguments: Int32Array;
  readonly outerShape: Shape;
  /** By stream. */
  readonly outerStrides: readonly (readonly number[])[];
}

const costOfStep: Readonly<Record<StepClass, number>> = { none: 1, unit: 1, back: 1.5, double: 2, crossed: 2, any: 4 };

/** Bytes from the first row to the last, from which the processor no longer fetches ahead of a walk down a column. */
const farDown = 2 ** 17;

const noIndex: number[] = [];

export class Launcher {
  /** The address of each stream at the first element of the box. Set them before `run`. */
  readonly bases: number[];
  readonly #nests = new ByExtents((extents) => this.#nestFor(extents));
  readonly #key: string;
  /** How often each stream is loaded or stored for an element. */
  readonly #uses: number[];
  readonly #indices = new Set<number>();

  /** `strides` are by stream and axis, in bytes. States are carried along `carry`, or along where they stand still. */
  constructor(
    private readonly kernel: Kernel,
    private readonly strides: readonly (readonly number[])[],
    private readonly order: readonly number[],
    private readonly scalars: number,
    private readonly carry = -1,
  ) {
    this.#key = kernelKey(kernel);
    this.bases = strides.map(() => 0);
    this.#uses = strides.map((_, stream) => +kernel.stores.includes(stream));
    for (const input of kernel.inputs) {
      if (input.kind === 'load') this.#uses[input.stream]++;
      if (input.kind === 'index') this.#indices.add(input.stream);
    }
  }

  #stepClass(stream: number, stride: number, rowStride = 0): StepClass {
    if (stride === 0) return 'none';
    if (this.#indices.has(stream)) return 'any';
    const { bytes } = scalarInfo[this.kernel.streams[stream]];
    if (stride === bytes) return 'unit';
    const { stores, states } = this.kernel;
    if (bytes < 4 || states.some(({ to }) => to === stream)) return 'any';
    if (stride === -bytes || stride === 2 * bytes)
      return stores.includes(stream) ? 'any' : stride < 0 ? 'back' : 'double';
    return rowStride === bytes && states.length === 0 ? 'crossed' : 'any';
  }

  #mergedAxes(extents: Shape): Axis[] {
    const axes: Axis[] = [];
    for (const k of this.order) {
      if (extents[k] === 1 || k === this.carry) continue;
      const axis = { length: extents[k], strides: this.strides.map((strides) => strides[k]) };
      const outer = axes.at(-1);
      if (outer?.strides.every((stride, stream) => stride === axis.strides[stream] * axis.length)) {
        axis.length *= outer.length;
        axes.pop();
      }
      axes.push(axis);
    }
    return axes;
  }

  /** The axis along which streams that `vector` would read lane by lane are contiguous, if there is one. */
  #crossing(vector: Axis, axes: readonly Axis[]): number {
    const crosses = ({ length, strides }: Axis): boolean =>
      length >= 4 && strides.some((stride, s) => this.#stepClass(s, vector.strides[s], stride) === 'crossed');
    return axes.findLastIndex(crosses);
  }

  #costOfVectorising({ length, strides }: Axis, folded: boolean, rows: Axis | undefined): number {
    const memory = this.#uses.reduce(
      (sum, uses, s) => sum + uses * costOfStep[this.#stepClass(s, strides[s], rows?.strides[s])],
      0,
    );
    const iterations = Math.floor(length / 4) + (length % 4);
    return (
      (iterations * (memory + this.kernel.program.instructions.length / 2) + strides.length + (folded ? 24 : 6)) /
      length
    );
  }

  #nestFor(extents: Shape): Nest {
    const { kernel, carry } = this;
    const axes = this.#mergedAxes(extents);
    const still: Axis = { length: 1, strides: this.strides.map(() => 0) };
    const stateStream = kernel.fold ? kernel.states[0].to : undefined;
    const isFolded = (axis: Axis): boolean => stateStream !== undefined && axis.strides[stateStream] === 0;
    const take = (position: number): Axis => (position < 0 ? still : axes.splice(position, 1)[0]);

    const costs = axes.map((axis) => this.#costOfVectorising(axis, isFolded(axis), axes[this.#crossing(axis, axes)]));
    const vector = take(costs.lastIndexOf(Math.min(...costs)));
    const mode: Loop['mode'] = kernel.states.length === 0 ? 'map' : isFolded(vector) ? 'across' : 'down';
    const carried =
      carry >= 0 ? { length: extents[carry], strides: this.strides.map((strides) => strides[carry]) } : undefined;
    const crossing = this.#crossing(vector, axes);
    const rows =
      carried ?? take(mode === 'down' ? axes.findLastIndex(isFolded) : crossing >= 0 ? crossing : axes.length - 1);
    const planes = take(axes.length - 1);

    const args = new Int32Array(words.stream(this.strides.length));
    args.set([planes.length, rows.length, vector.length, this.scalars]);
    this.strides.forEach((_, s) =>
      args.set([planes.strides[s], rows.strides[s], vector.strides[s]], words.stream(s) + 1),
    );
    const steps = vector.strides.map((stride, stream) => this.#stepClass(stream, stride, rows.strides[stream]));
    const inBands =
      mode === 'down' &&
      stateStream !== undefined &&
      vector.length >= 64 &&
      steps.some((step, s) => step !== 'none' && Math.abs(rows.strides[s]) * rows.length >= farDown);
    return {
      cached: cachedLoop(this.#key, { kernel, steps, mode, inBands }),
      arguments: args,
      outerShape: axes.map(({ length }) => length),
      outerStrides: this.strides.map((_, stream) => axes.map(({ strides }) => strides[stream])),
    };
  }

  run(context: Context, extents: Shape): void {
    const { cached, arguments: template, outerShape, outerStrides } = this.#nests.get(extents);
    const { bases } = this;
    const index = outerShape.length > 0 ? outerShape.map(() => 0) : noIndex;
    do {
      const args = context.recording ? template.slice() : template;
      for (let s = 0; s < bases.length; s++)
        args[words.stream(s)] = index === noIndex ? bases[s] : bases[s] + dot(index, outerStrides[s]);
      act(context, { kind: 'call', cached, words: args });
    } while (nextIndex(index, outerShape));
  }
}
