import { sameShape, type Shape } from '../../core/view.js';
import type { Command } from './commands.js';
import { writeLaunches, type Fitted, type Fitter } from './fit.js';

const mostVariants = 64;

/** Remembers what was worked out for the few shapes that the tiles of a sweep have. */
export class ByExtents<T> {
  readonly #known: { extents: Shape; value: T }[] = [];
  readonly #make: (extents: Shape) => T;

  constructor(make: (extents: Shape) => T) {
    this.#make = make;
  }

  get(extents: Shape): T {
    const known = this.#known;
    for (let i = known.length - 1; i >= 0; i--) if (sameShape(known[i].extents, extents)) return known[i].value;
    if (known.length === mostVariants) known.length = 0;
    const own = extents.slice();
    return known[known.push({ extents: own, value: this.#make(own) }) - 1].value;
  }
}

/** In which buffer a stream lies, and its strides in bytes. */
export interface Track {
  readonly buffer: number;
  readonly strides: readonly number[];
}

/** Writes the launches of one kernel on streams of fixed strides, for boxes of any extents. */
export class Launcher {
  readonly #buffers: readonly number[];
  readonly #scalars: number;
  readonly #fitted: ByExtents<Fitted>;

  constructor(fitter: Fitter, tracks: readonly Track[], order: readonly number[], scalars = 0, carry = -1) {
    const strides = tracks.map((track) => track.strides);
    this.#buffers = tracks.map(({ buffer }) => buffer);
    this.#scalars = scalars;
    this.#fitted = new ByExtents((extents) => fitter.fit(strides, order, extents, carry));
  }

  /** The commands keep `offsets`. */
  write(script: Command[], offsets: readonly number[], extents: Shape): void {
    writeLaunches(script, this.#fitted.get(extents), this.#buffers, offsets, this.#scalars);
  }
}
