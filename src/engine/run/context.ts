import type { Raw, ScalarType } from '../../core/scalar.js';
import { sameShape, type Shape } from '../../core/view.js';
import type { Arena, CachedLoop } from '../arena.js';
import type { Bindings } from '../job.js';
import type { Copy } from './copy.js';

/** One thing that a sweep does to memory. Positions in arrays count from their offsets. */
export type Action =
  | {
      readonly kind: 'in' | 'out';
      readonly copy: Copy;
      readonly array: number;
      readonly position: number;
      readonly type: ScalarType;
      readonly at: number;
    }
  | { readonly kind: 'call'; readonly cached: CachedLoop; readonly words: Int32Array }
  | {
      readonly kind: 'fill';
      readonly type: ScalarType;
      readonly value: Raw;
      readonly at: number;
      readonly end: number;
    };

/** What one run of a sweep works on. Runners are cached with their plan, so they keep none of it. */
export interface Context extends Bindings {
  readonly arena: Arena;
  /** Told of each tile that is finished, by its number of elements. It may throw to stop the run. */
  readonly tick: ((elements: number) => void) | undefined;
  /** For a small sweep, working out what to do takes longer than doing it. So it is noted here, and then repeated. */
  recording: Action[] | undefined;
}

export function perform({ arena, arrays, recording }: Context, action: Action): void {
  recording?.push(action);
  if (action.kind === 'call') {
    const { words } = action;
    const memory = arena.words;
    memory.set(words);
    arena.instanceOf(action.cached)();
  } else if (action.kind === 'fill') arena.cells[action.type].fill(action.value, action.at, action.end);
  else {
    const { data, offset } = arrays[action.array];
    if (action.kind === 'in') action.copy.apply(data, offset + action.position, arena.cells[action.type], action.at);
    else action.copy.apply(arena.cells[action.type], action.at, data, offset + action.position, true);
  }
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
