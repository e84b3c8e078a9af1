/*
 * A running sum, minimum or maximum at a cost that does not grow with the window, and with no subtraction.
 * The axis is cut into blocks of one window, anchored to index 0. A window is then the end of one block and the
 * start of the next: one pass back over each block, and one forwards over its successor.
 */
import type { RoleOf } from '../../schedule/types.js';
import { ownScratch, type Command } from '../commands.js';
import { runningKernel } from '../kernels.js';
import { Launcher } from '../launcher.js';
import type { TileBuffer } from '../streams.js';
import { StageWriter, type StageContext } from './stage.js';

export class WindowWriter extends StageWriter {
  readonly #role: RoleOf<'window'>;
  readonly #samples: TileBuffer;
  readonly #suffixes: Launcher;
  readonly #prefixes: Launcher;

  constructor(context: StageContext, role: RoleOf<'window'>) {
    super(context);
    const [source] = context.own.stage.sources;
    if (source.kind !== 'stage') throw new Error('a window reads a stage');
    const { domain, size, op } = role;
    const { axis } = domain;
    const { order, tile } = context.schedule;
    this.#role = role;
    this.#samples = this.bufferOf(source);
    // Blocks are one more axis, in the place that their stride gives them.
    const withBlocks = order.flatMap((k) => (k === axis ? [tile.length, k] : k));
    const launcher = (direction: 1 | -1): Launcher => {
      const tracks = [this.#samples, this.buffers[0]].map(({ strides }) => ({
        buffer: ownScratch,
        strides: [...strides.with(axis, direction * strides[axis]), size * strides[axis]],
      }));
      const fitter = this.fitterFor(runningKernel(op, this.#samples.type, direction > 0));
      return new Launcher(fitter, tracks, withBlocks, 0, axis);
    };
    this.#suffixes = launcher(-1);
    this.#prefixes = launcher(1);
  }

  #pass(script: Command[], launcher: Launcher, result: number, sample: number, rows: number, blocks: number): void {
    if (rows <= 0 || blocks === 0) return;
    const { axis } = this.#role.domain;
    const [samples, results] = [this.#samples, this.buffers[0]];
    const offsets = [
      samples.at(this.from) + sample * samples.strides[axis],
      results.at(this.from) + result * results.strides[axis],
    ];
    launcher.write(script, offsets, [...this.extents.with(axis, rows), blocks]);
  }

  protected produce(script: Command[]): void {
    const { domain, size, before } = this.#role;
    const length = this.extents[domain.axis];
    const whole = Math.floor(length / size);
    const rest = whole * size;
    this.#pass(script, this.#suffixes, size - 1, size - 1 - before, size, Math.ceil(length / size));
    this.#pass(script, this.#prefixes, 1, size - before, size - 1, whole);
    this.#pass(script, this.#prefixes, rest + 1, rest + size - before, length - rest - 1, 1);
  }
}
