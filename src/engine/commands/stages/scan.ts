import type { RoleOf } from '../../schedule/types.js';
import type { Command } from '../commands.js';
import { scanKernel } from '../kernels.js';
import { Launcher } from '../launcher.js';
import type { Stream } from '../streams.js';
import { openAll, StageWriter, type StageContext } from './stage.js';

/** Runs a recurrence along the tile, on many lines at once. */
export class ScanWriter extends StageWriter {
  readonly #streams: readonly Stream[];
  readonly #launcher: Launcher;
  /** The axis that it walks backwards, or -1. */
  readonly #backwards: number;

  constructor(context: StageContext, role: RoleOf<'scan' | 'carry'>) {
    super(context);
    const { stage, scalars, buffers } = context.own;
    const { inputs, streams } = this.bindSources();
    const axis = role.kind === 'scan' ? role.domain.axis : role.recurrence.axis;
    const read = streams.map(({ type }) => type);
    const kernel = scanKernel(stage.program, role.recurrence, inputs, read, (output) => !buffers[output]?.unread);
    this.#backwards = role.kind === 'scan' && role.recurrence.reverse ? axis : -1;
    this.#streams = [...streams, ...(context.targets ?? this.buffers)];
    const tracks = this.#streams.map(({ buffer, strides }) => ({
      buffer,
      strides: strides.map((stride, k) => (k === this.#backwards ? -stride : stride)),
    }));
    this.#launcher = new Launcher(this.fitterFor(kernel), tracks, context.schedule.order, scalars, axis);
  }

  protected produce(script: Command[]): void {
    const [streams, axis, { extents }] = [this.#streams, this.#backwards, this];
    const offsets = openAll(script, streams, this.from, extents);
    if (axis >= 0) streams.forEach(({ strides }, s) => (offsets[s] += (extents[axis] - 1) * strides[axis]));
    this.#launcher.write(script, offsets, extents);
  }
}
