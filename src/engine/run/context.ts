import { sameShape, type Shape } from '../../core/view.js';
import type { Arena } from '../arena.js';
import type { Bindings } from '../job.js';

/** What one run of a sweep works on. Runners are cached with their plan, so they keep none of it. */
export interface Context extends Bindings {
  readonly arena: Arena;
  /** Told of each tile that is finished, by its number of elements. It may throw to stop the run. */
  readonly tick: ((elements: number) => void) | undefined;
}

const mostVariants = 64;

/** Remembers what was worked out for the few shapes that the tiles of a sweep have. */
export class ByExtents<T> {
  private readonly known: { extents: Shape; value: T }[] = [];

  constructor(private readonly make: (extents: Shape) => T) {}

  get(extents: Shape): T {
    const { known } = this;
    for (let i = known.length - 1; i >= 0; i--) if (sameShape(known[i].extents, extents)) return known[i].value;
    if (known.length === mostVariants) known.length = 0;
    const own = extents.slice();
    return known[known.push({ extents: own, value: this.make(own) }) - 1].value;
  }
}
