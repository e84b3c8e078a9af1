import { scalarInfo } from '../../../core/scalar.js';
import { rowMajorStrides, type Shape } from '../../../core/view.js';
import type { Box } from '../../schedule/partition.js';
import type { RoleOf } from '../../schedule/types.js';
import { sharedScratch, stateRow, type Command } from '../commands.js';
import { copyKernel, mergeKernel } from '../kernels.js';
import { Launcher, type Track } from '../launcher.js';
import { shiftedBuffer, type Stream } from '../streams.js';
import { StageWriter, type StageContext } from './stage.js';

interface NestedSweep {
  writeBox(script: Command[], box: Box): void;
}

/** Rows of states in the shared scratch. In a row, state `i` lies row-major from `offsets[i]` on. */
export interface StateRows {
  readonly offsets: readonly number[];
  readonly rowBytes: number;
  readonly rows: number;
}

/** For each tile of the kept axes, runs a nested sweep over the reduced ones. */
export class ReduceWriter extends StageWriter {
  /** Where the states of this tile are, if they have been worked out in parts. */
  inParts: StateRows | undefined;
  readonly #role: RoleOf<'reduce'>;
  readonly #nested: NestedSweep;
  readonly #reducedShape: Shape;

  constructor(context: StageContext, role: RoleOf<'reduce'>, nestedInto: (states: readonly Stream[]) => NestedSweep) {
    super(context);
    this.#role = role;
    this.#reducedShape = role.sweep.shape.slice(this.from.length);
    const still = this.#reducedShape.map(() => 0);
    this.#nested = nestedInto(this.buffers.map((tile) => shiftedBuffer(tile, 0, [...tile.strides, ...still])));
  }

  #clear(script: Command[]): void {
    const { from, extents } = this;
    const last = from.map((start, axis) => start + extents[axis] - 1);
    this.buffers.forEach((tile, i) => {
      // Between the first and the last element of the box lie only padding and places not yet in use.
      const count = (tile.at(last) - tile.at(from)) / scalarInfo[tile.type].bytes + 1;
      script.push({ kind: 'fill', type: tile.type, value: this.#role.fold.identity[i], scratch: tile.at(from), count });
    });
  }

  #rowStrides(state: number): number[] {
    return rowMajorStrides(this.extents, scalarInfo[this.buffers[state].type].bytes);
  }

  #exchange(script: Command[], { offsets }: StateRows, direction: 'in' | 'out'): void {
    const inOrder = <T>(row: T, tile: T): T[] => (direction === 'in' ? [row, tile] : [tile, row]);
    this.buffers.forEach((tile, i) => {
      const tracks = inOrder<Track>({ buffer: stateRow, strides: this.#rowStrides(i) }, tile);
      const launcher = new Launcher(this.fitterFor(copyKernel(tile.type)), tracks, this.context.schedule.order);
      launcher.write(script, inOrder(offsets[i], tile.at(this.from)), this.extents);
    });
  }

  /** Folds a box of the nested sweep into the first row. Unless that is `fresh`, it holds earlier parts. */
  writePart(script: Command[], box: Box, rows: StateRows, fresh: boolean): void {
    if (fresh) this.#clear(script);
    else this.#exchange(script, rows, 'in');
    this.#nested.writeBox(script, box);
    this.#exchange(script, rows, 'out');
  }

  #merge(script: Command[], { offsets, rowBytes, rows }: StateRows): void {
    const { from, extents, buffers } = this;
    const tracks = [
      ...buffers.map((_, i) => ({ buffer: sharedScratch, strides: [...this.#rowStrides(i), rowBytes] })),
      ...buffers.map(({ buffer, strides }) => ({ buffer, strides: [...strides, 0] })),
    ];
    const order = [from.length, ...this.context.schedule.order];
    const launcher = new Launcher(this.fitterFor(mergeKernel(this.#role.fold)), tracks, order);
    launcher.write(script, [...offsets, ...buffers.map((tile) => tile.at(from))], [...extents, rows]);
  }

  protected produce(script: Command[]): void {
    const reduced = this.#reducedShape;
    this.#clear(script);
    if (this.inParts) this.#merge(script, this.inParts);
    else
      this.#nested.writeBox(script, {
        from: [...this.from, ...reduced.map(() => 0)],
        extents: [...this.extents, ...reduced],
      });
  }
}
