import { scalarInfo } from '../../../core/scalar.js';
import type { Shape } from '../../../core/view.js';
import type { Access } from '../../schedule/types.js';
import { sharedScratch, type Command, type CopyLayout } from '../commands.js';
import type { Fitter } from '../fit.js';
import type { Kernel } from '../kernel.js';
import { mapKernel } from '../kernels.js';
import { ByExtents, Launcher } from '../launcher.js';
import type { Stream } from '../streams.js';
import { openAll, StageWriter, type StageContext } from './stage.js';

const reversedAlong = (strides: readonly number[], axes: readonly number[]): number[] =>
  strides.map((stride, axis) => (axes.includes(axis) ? -stride : stride));

/** A stage that computes each element on its own, into buffers, sinks or the states of a fold. */
export class MapWriter extends StageWriter {
  protected readonly inputs: readonly Stream[];
  protected readonly outputs: readonly Stream[];
  protected readonly kernel: Kernel;
  readonly #fitter: Fitter;
  /** Both by the axes along which the outputs are written backwards. */
  readonly #launchers = new Map<string, Launcher>();
  readonly #copies = new Map<string, ByExtents<CopyLayout>>();

  constructor(context: StageContext) {
    super(context);
    const { inputs, streams } = this.bindSources();
    this.inputs = streams;
    this.outputs = context.targets ?? this.buffers;
    const read = streams.map(({ type }) => type);
    this.kernel = mapKernel(context.own.stage, inputs, read);
    this.#fitter = this.fitterFor(this.kernel);
  }

  /** A stage that reads many planes does the same row of each in turn, while their rows are still in the cache. */
  #loopOrder(): readonly number[] {
    const { slide, context } = this;
    const { order, tile } = context.schedule;
    const readsManyPlanes = context.own.dependences.some(({ margins }) => margins[slide] >= 2);
    const inner = order[order.length - 1];
    if (!readsManyPlanes || inner === slide || tile[inner] < 64) return order;
    return [...order.filter((axis) => axis !== slide && axis !== inner), slide, inner];
  }

  /** The inputs in `scalars` are read from among the scalars instead. */
  protected launcherFor(backwards: readonly number[], scalars: readonly number[] = []): Launcher {
    const read = this.inputs.map((stream, s) =>
      scalars.includes(s) ? { buffer: sharedScratch, strides: stream.strides.map(() => 0) } : stream,
    );
    const written = this.outputs.map(({ buffer, strides }) => ({ buffer, strides: reversedAlong(strides, backwards) }));
    return new Launcher(this.#fitter, [...read, ...written], this.#loopOrder(), this.context.own.scalars);
  }

  #copiesFor({ type, strides: arrayStrides }: Access, backwards: readonly number[]): ByExtents<CopyLayout> {
    const scratchStrides = reversedAlong(this.buffers[0].strides, backwards).map(
      (stride) => stride / scalarInfo[type].bytes,
    );
    return new ByExtents((extents) => ({ extents, arrayStrides, scratchStrides }));
  }

  protected produce(script: Command[]): void {
    this.compute(script, this.from, this.extents, this.from);
  }

  /** Computes the box at `from` into the outputs at `into`, from where it runs backwards along the given axes. */
  protected compute(
    script: Command[],
    from: readonly number[],
    extents: Shape,
    into: readonly number[],
    backwards: readonly number[] = [],
  ): void {
    const { copies: access } = this.context.own;
    const key = backwards.join();
    const offsets = openAll(script, this.inputs, from, extents);
    for (const output of this.outputs) offsets.push(output.open(script, into, extents));
    if (access) {
      const layouts = this.#copies.get(key) ?? this.#copiesFor(access, backwards);
      const [{ type, buffer }, [offset, scratch]] = [this.inputs[0], offsets];
      this.#copies.set(key, layouts);
      script.push({ kind: 'copy', direction: 'in', type, layout: layouts.get(extents), buffer, offset, scratch });
    } else {
      const launcher = this.#launchers.get(key) ?? this.launcherFor(backwards);
      this.#launchers.set(key, launcher);
      launcher.write(script, offsets, extents);
    }
  }
}
