/* Stages that are no kernel: reading an array at computed positions, and calling JavaScript. */
import type { RoleOf } from '../../schedule/types.js';
import { inRows, type Command, type Region, type Rows } from '../commands.js';
import { arrayStream, inBytes, type Stream } from '../streams.js';
import { StageWriter, type StageContext } from './stage.js';

abstract class BoxWriter<Kind extends 'gather' | 'call' | 'extern'> extends StageWriter {
  constructor(
    context: StageContext,
    protected readonly role: RoleOf<Kind>,
  ) {
    super(context);
  }

  protected operands(): Region[] {
    return this.context.own.stage.sources.flatMap((source) =>
      source.kind === 'stage' ? this.bufferOf(source).region(this.from) : [],
    );
  }

  protected target(): Region {
    return this.buffers[0].region(this.from);
  }

  protected rows(): Rows {
    return inRows(this.extents.slice(), this.context.schedule.order);
  }
}

export class CallWriter extends BoxWriter<'call'> {
  protected produce(script: Command[]): void {
    script.push({
      kind: 'call',
      slot: this.role.slot,
      ...this.rows(),
      operands: this.operands(),
      target: this.target(),
    });
  }
}

export class GatherWriter extends BoxWriter<'gather'> {
  readonly #array: Stream = arrayStream(this.context.ports, this.role.access);

  protected produce(script: Command[]): void {
    const { type, buffer, strides, open } = this.#array;
    const { axes } = this.role;
    script.push({
      kind: 'gather',
      ...this.rows(),
      source: { type, buffer, strides, offset: open(script, this.from, this.extents) },
      indices: this.operands(),
      strides: inBytes(axes.strides, type),
      lengths: axes.extents,
      target: this.target(),
    });
  }
}

export class ExternWriter extends BoxWriter<'extern'> {
  protected produce(script: Command[]): void {
    const { slot, domains } = this.role;
    script.push({
      kind: 'extern',
      slot,
      extents: this.extents.slice(),
      axes: domains.map((domain) => domain?.axis ?? -1),
      start: domains.map((domain) => (domain ? this.from[domain.axis] - domain.from : 0)),
      whole: domains.map((domain) => (domain ? domain.to - domain.from : 1)),
      samples: this.operands()[0],
      target: this.target(),
    });
  }
}
