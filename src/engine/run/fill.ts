import type { ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import type { Kernel } from '../kernel.js';
import type { Context } from './context.js';
import { Launcher } from './launch.js';
import type { TileBuffer } from './streams.js';

const copyKernel = (type: ScalarType): Kernel => ({
  program: { instructions: [{ op: 'argument', type, args: [], value: 0 }], results: [0] },
  inputs: [{ kind: 'load', stream: 0, offset: 0 }],
  streams: [type, type],
  stores: [1],
  states: [],
});

/** Fills boxes of a buffer, from elsewhere in it or with one value. */
export class Filler {
  readonly #launchers: (Launcher | undefined)[] = [];

  constructor(
    private readonly buffer: TileBuffer,
    private readonly order: readonly number[],
  ) {}

  #launch(
    context: Context,
    kind: number,
    strides: () => number[],
    source: number,
    from: readonly number[],
    extents: Shape,
  ): void {
    const { buffer } = this;
    const launcher = (this.#launchers[kind] ??= new Launcher(
      copyKernel(buffer.type),
      [strides(), buffer.strides],
      this.order,
      0,
    ));
    launcher.bases[0] = source;
    launcher.bases[1] = buffer.at(from);
    launcher.run(context, extents);
  }

  withValueAt(context: Context, address: number, from: readonly number[], extents: Shape): void {
    this.#launch(context, 0, () => from.map(() => 0), address, from, extents);
  }

  /** Along `axis`, the box reads positions `source`, `source + step`, … */
  along(context: Context, axis: number, source: number, step: number, from: readonly number[], extents: Shape): void {
    const { strides } = this.buffer;
    const address = this.buffer.at(from) + (source - from[axis]) * strides[axis];
    this.#launch(
      context,
      3 * axis + step + 2,
      () => strides.map((stride, k) => (k === axis ? step * stride : stride)),
      address,
      from,
      extents,
    );
  }
}
