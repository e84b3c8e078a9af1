import type { Shape } from '../../../core/view.js';
import { ownScratch, sharedScratch, type Command } from '../commands.js';
import { Fitter } from '../fit.js';
import { copyKernel } from '../kernels.js';
import { Launcher, type Track } from '../launcher.js';
import type { TileBuffer } from '../streams.js';

/** Fills boxes of a buffer, from elsewhere in it or with one value. */
export class Filler {
  readonly #tile: TileBuffer;
  readonly #order: readonly number[];
  readonly #fitter: Fitter;
  readonly #launchers: (Launcher | undefined)[] = [];

  constructor(tile: TileBuffer, order: readonly number[], lanes: number) {
    this.#tile = tile;
    this.#order = order;
    this.#fitter = new Fitter(copyKernel(tile.type), lanes);
  }

  #launcherFrom(source: Track): Launcher {
    return new Launcher(this.#fitter, [source, this.#tile], this.#order);
  }

  withScalarAt(script: Command[], address: number, from: readonly number[], extents: Shape): void {
    const launcher = (this.#launchers[0] ??= this.#launcherFrom({ buffer: sharedScratch, strides: from.map(() => 0) }));
    launcher.write(script, [address, this.#tile.at(from)], extents);
  }

  /** Along `axis`, the box reads positions `source`, `source + step`, … */
  along(script: Command[], axis: number, source: number, step: number, from: readonly number[], extents: Shape): void {
    const { strides } = this.#tile;
    const target = this.#tile.at(from);
    const launcher = (this.#launchers[3 * axis + step + 2] ??= this.#launcherFrom({
      buffer: ownScratch,
      strides: strides.with(axis, step * strides[axis]),
    }));
    launcher.write(script, [target + (source - from[axis]) * strides[axis], target], extents);
  }
}
