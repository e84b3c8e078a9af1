import { ProgramBuilder } from '../../graph/program.js';
import type { Kernel, KernelInput } from '../kernel.js';
import type { Role } from '../plan/types.js';
import type { Context } from './context.js';
import { Launcher } from './launch.js';
import { openAll, StageRunner, type Site } from './stage.js';
import type { Stream } from './streams.js';

/** Runs a recurrence along a whole axis, on many lines at once. */
export class ScanRunner extends StageRunner {
  private readonly streams: readonly Stream[];
  private readonly launcher: Launcher;

  constructor(
    site: Site,
    private readonly role: Extract<Role, { kind: 'scan' }>,
  ) {
    super(site);
    const { stage, scalars } = site.own;
    const { states: count, step, reverse } = role.recurrence;
    const bound = this.bindSources();
    const sourceCount = bound.inputs.length - count;
    const inputs = bound.inputs.map((input, i): KernelInput =>
      i < sourceCount ? input : { kind: 'state', state: i - sourceCount },
    );
    const written = this.buffers.map((_, i) => bound.streams.length + i);
    this.streams = [...bound.streams, ...this.buffers];

    const builder = new ProgramBuilder();
    const args: number[] = [];
    for (const { op, value, type } of stage.program.instructions)
      if (op === 'argument') args[Number(value)] = builder.argument(Number(value), type);
    const carried = stage.types.slice(0, count).map((type, i) => builder.argument(sourceCount + i, type));
    const isRead = (_: number, output: number): boolean => !site.own.buffers[output].unread;
    const program = builder.finish(
      builder.inline(step, [...carried, ...builder.inline(stage.program, args)]).filter(isRead),
    );
    const states = bound.inputs
      .slice(sourceCount)
      .flatMap((start, i) =>
        start.kind === 'load' ? { type: stage.types[i], from: { stream: start.stream }, to: written[i] } : [],
      );
    const kernel: Kernel = {
      program,
      inputs,
      streams: this.streams.map(({ type }) => type),
      stores: written.filter(isRead).slice(count),
      states,
    };
    const strides = this.streams.map((stream) =>
      stream.strides.map((stride, axis) => (reverse && axis === role.axis ? -stride : stride)),
    );
    this.launcher = new Launcher(kernel, strides, site.schedule.order, scalars, role.axis);
  }

  protected produce(context: Context): void {
    const { streams, launcher, role, extents } = this;
    openAll(context, streams, launcher, this.from, extents);
    if (role.recurrence.reverse)
      streams.forEach(({ strides }, s) => (launcher.bases[s] += (extents[role.axis] - 1) * strides[role.axis]));
    launcher.run(context, extents);
  }
}
