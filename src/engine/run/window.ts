/*
 * A running sum, minimum or maximum at a cost that does not grow with the window, and with no subtraction.
 * The axis is cut into blocks of one window, anchored to index 0. A window is then the end of one block and the
 * start of the next: one pass back over each block, and one forwards over its successor.
 */
import type { ScalarType } from '../../core/scalar.js';
import { identityOf } from '../../graph/fold.js';
import type { Instruction } from '../../graph/program.js';
import type { Kernel } from '../kernel.js';
import type { Role } from '../plan/types.js';
import type { Context } from './context.js';
import { Launcher } from './launch.js';
import { StageRunner, type Site } from './stage.js';
import type { TileBuffer } from './streams.js';

type WindowRole = Extract<Role, { kind: 'window' }>;

/** Streams are the samples and the results. With `onTop`, the running value is merged into the results. */
function runningKernel(op: WindowRole['op'], type: ScalarType, onTop: boolean): Kernel {
  const argument = (value: number): Instruction => ({ op: 'argument', type, args: [], value });
  const running = [argument(0), argument(1), { op, type, args: [0, 1] }];
  return {
    program: onTop
      ? { instructions: [...running, argument(2), { op, type, args: [3, 2] }], results: [2, 4] }
      : { instructions: running, results: [2, 2] },
    inputs: [
      { kind: 'state', state: 0 },
      { kind: 'load', stream: 0, offset: 0 },
      { kind: 'load', stream: 1, offset: 0 },
    ],
    streams: [type, type],
    stores: [1],
    states: [{ type, from: { value: identityOf(op, type) } }],
  };
}

export class WindowRunner extends StageRunner {
  readonly #samples: TileBuffer;
  readonly #suffixes: Launcher;
  readonly #prefixes: Launcher;

  constructor(
    site: Site,
    private readonly role: WindowRole,
  ) {
    super(site);
    const [source] = site.own.stage.sources;
    if (source.kind !== 'stage') throw new Error('a window reads a stage');
    const { axis, size, op } = role;
    const { order, tile } = site.schedule;
    this.#samples = this.bufferOf(source);
    // Blocks are one more axis, in the place that their stride gives them.
    const withBlocks = order.flatMap((k) => (k === axis ? [tile.length, k] : k));
    const launcher = (direction: 1 | -1): Launcher => {
      const strides = [this.#samples, this.buffers[0]].map((buffer) => [
        ...buffer.strides.map((stride, k) => (k === axis ? direction * stride : stride)),
        size * buffer.strides[axis],
      ]);
      return new Launcher(runningKernel(op, this.#samples.type, direction > 0), strides, withBlocks, 0, axis);
    };
    this.#suffixes = launcher(-1);
    this.#prefixes = launcher(1);
  }

  #pass(context: Context, launcher: Launcher, result: number, sample: number, rows: number, blocks: number): void {
    if (rows <= 0 || blocks === 0) return;
    const { axis } = this.role;
    const [results] = this.buffers;
    launcher.bases[0] = this.#samples.at(this.from) + sample * this.#samples.strides[axis];
    launcher.bases[1] = results.at(this.from) + result * results.strides[axis];
    launcher.run(context, [...this.extents.map((extent, k) => (k === axis ? rows : extent)), blocks]);
  }

  protected produce(context: Context): void {
    const { axis, size, before } = this.role;
    const length = this.extents[axis];
    const whole = Math.floor(length / size);
    const rest = whole * size;
    this.#pass(context, this.#suffixes, size - 1, size - 1 - before, size, Math.ceil(length / size));
    this.#pass(context, this.#prefixes, 1, size - before, size - 1, whole);
    this.#pass(context, this.#prefixes, rest + 1, rest + size - before, length - rest - 1, 1);
  }
}
