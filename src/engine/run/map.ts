import { scalarInfo } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import type { Kernel } from '../kernel.js';
import { act, ByExtents, type Context } from './context.js';
import { Copy } from './copy.js';
import { Launcher } from './launch.js';
import { openAll, StageRunner, type Site } from './stage.js';
import { positionIn, type Stream } from './streams.js';

/** A stage that computes each element on its own, into buffers, sinks or the states of a fold. */
export class MapRunner extends StageRunner {
  protected readonly inputs: readonly Stream[];
  protected readonly outputs: readonly Stream[];
  protected readonly kernel: Kernel;
  readonly #forwards: Launcher;
  readonly #mirrored = new Map<string, Launcher>();
  readonly #copies: ByExtents<Copy> | undefined;

  constructor(site: Site) {
    super(site);
    const { stage, copies } = site.own;
    const { inputs, streams } = this.bindSources();
    this.inputs = streams;
    this.outputs = site.targets ?? this.buffers;
    const written = this.outputs.map((_, i) => streams.length + i);
    const kernel = { program: stage.program, inputs, streams: [...streams, ...this.outputs].map(({ type }) => type) };
    this.kernel =
      stage.role.kind === 'accumulate'
        ? {
            ...kernel,
            stores: [],
            fold: stage.role.fold,
            states: written.map((to) => ({ type: kernel.streams[to], from: { stream: to }, to })),
          }
        : { ...kernel, stores: written, states: [] };
    this.#forwards = this.launcherFor([]);
    this.#copies =
      copies && new ByExtents((extents) => new Copy(extents, copies.strides, this.#elementStrides(copies.type)));
  }

  #elementStrides(type: keyof typeof scalarInfo): number[] {
    return this.buffers[0].strides.map((stride) => stride / scalarInfo[type].bytes);
  }

  /** A stage that reads many planes does the same row of each in turn, while their rows are still in the cache. */
  #loopOrder(): readonly number[] {
    const { slide, site } = this;
    const { order, tile } = site.schedule;
    const readsManyPlanes = site.own.links.some(({ margins }) => margins[slide] >= 2);
    const inner = order[order.length - 1];
    if (!readsManyPlanes || inner === slide || tile[inner] < 64) return order;
    return [...order.filter((axis) => axis !== slide && axis !== inner), slide, inner];
  }

  /** The inputs in `still` stay at one address. */
  protected launcherFor(backwards: readonly number[], still: readonly number[] = []): Launcher {
    const written = this.outputs.map(({ strides }) =>
      strides.map((stride, axis) => (backwards.includes(axis) ? -stride : stride)),
    );
    return new Launcher(
      this.kernel,
      [...this.inputs.map(({ strides }, s) => (still.includes(s) ? strides.map(() => 0) : strides)), ...written],
      this.#loopOrder(),
      this.site.own.scalars,
    );
  }

  protected produce(context: Context): void {
    this.compute(context, this.from, this.extents, this.from);
  }

  /** Computes the box at `from` into the outputs at `into`, from where it runs backwards along the given axes. */
  protected compute(
    context: Context,
    from: readonly number[],
    extents: Shape,
    into: readonly number[],
    backwards?: readonly number[],
  ): void {
    const { inputs, outputs } = this;
    const { copies: access } = this.site.own;
    const key = backwards?.length ? backwards.join() : '';
    if (access && this.#copies) {
      const copy = key
        ? new Copy(
            extents,
            access.strides,
            this.#elementStrides(access.type).map((stride, k) => (backwards?.includes(k) ? -stride : stride)),
          )
        : this.#copies.get(extents);
      const at = this.buffers[0].at(into) / scalarInfo[access.type].bytes;
      return act(context, {
        kind: 'in',
        copy,
        array: access.array,
        position: positionIn(access, from),
        type: access.type,
        at,
      });
    }
    let launcher = key ? this.#mirrored.get(key) : this.#forwards;
    if (!launcher) this.#mirrored.set(key, (launcher = this.launcherFor(backwards ?? [])));
    openAll(context, inputs, launcher, from, extents);
    for (let i = 0; i < outputs.length; i++)
      launcher.bases[inputs.length + i] = outputs[i].open(context, into, extents);
    launcher.run(context, extents);
  }
}
