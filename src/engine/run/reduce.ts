import { scalarInfo, type Cells } from '../../core/scalar.js';
import { allocate, rowMajorStrides, type Shape } from '../../core/view.js';
import type { Role } from '../plan/types.js';
import { act, type Context } from './context.js';
import { Copy } from './copy.js';
import { StageRunner, type Site } from './stage.js';
import { ShiftedBuffer, type Stream } from './streams.js';

interface NestedSweep {
  startRun(context: Context): void;
  runBox(context: Context, from: readonly number[], extents: Shape): void;
}

/** For each tile of the kept axes, runs a nested sweep over the reduced ones. */
export class ReduceRunner extends StageRunner {
  /** The states for the one tile of a sweep, where they have been worked out in parts. */
  known: readonly Cells[] | undefined;
  readonly #nested: NestedSweep;
  readonly #reducedShape: Shape;

  constructor(
    site: Site,
    private readonly role: Extract<Role, { kind: 'reduce' }>,
    nestedInto: (accumulators: readonly Stream[]) => NestedSweep,
  ) {
    super(site);
    this.#reducedShape = role.sweep.shape.slice(this.from.length);
    const still = this.#reducedShape.map(() => 0);
    this.#nested = nestedInto(
      this.buffers.map((buffer) => new ShiftedBuffer(buffer, 0, [...buffer.strides, ...still])),
    );
  }

  override startRun(context: Context): void {
    this.#nested.startRun(context);
  }

  #accumulate(context: Context, nestedFrom: readonly number[], nestedExtents: Shape): void {
    const { from, extents } = this;
    const last = from.map((start, axis) => start + extents[axis] - 1);
    this.buffers.forEach(({ type }, i) => {
      // Between the first and the last element of the box lie only padding and places not yet in use.
      const [at, end] = [this.buffers[i].at(from), this.buffers[i].at(last)].map(
        (address) => address / scalarInfo[type].bytes,
      );
      act(context, { kind: 'fill', type, value: this.role.fold.identity[i], at, end: end + 1 });
    });
    this.#nested.runBox(context, nestedFrom, nestedExtents);
  }

  #exchange({ arena }: Context, states: readonly Cells[], intoBuffers: boolean): void {
    this.buffers.forEach((buffer, i) => {
      const { bytes } = scalarInfo[buffer.type];
      const [own, dense] = [buffer.strides.map((stride) => stride / bytes), rowMajorStrides(this.extents)];
      const [cells, at] = [arena.cells[buffer.type], buffer.at(this.from) / bytes];
      if (intoBuffers) new Copy(this.extents, dense, own).apply(states[i], 0, cells, at);
      else new Copy(this.extents, own, dense).apply(cells, at, states[i], 0);
    });
  }

  /** The states over one box of the nested sweep. */
  part(context: Context, from: readonly number[], extents: Shape): Cells[] {
    this.#accumulate(context, from, extents);
    const states = this.buffers.map(({ type }) => allocate(type, this.extents));
    this.#exchange(context, states, false);
    return states;
  }

  protected produce(context: Context): void {
    if (this.known) this.#exchange(context, this.known, true);
    else
      this.#accumulate(
        context,
        [...this.from, ...this.#reducedShape.map(() => 0)],
        [...this.extents, ...this.#reducedShape],
      );
  }
}
