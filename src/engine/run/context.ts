import type { Raw, ScalarType } from '../../core/scalar.js';
import { sameShape, type Shape } from '../../core/view.js';
import type { Arena, CachedLoop } from '../arena.js';
import type { Bindings } from '../job.js';
import type { ScalarSource } from '../plan/types.js';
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
  | { readonly kind: 'scalar'; readonly source: ScalarSource; readonly type: ScalarType; readonly at: number }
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
  /** While set, actions are noted here too. */
  recording: Action[] | undefined;
}

export function perform({ arrays, parameters }: Bindings, arena: Arena, action: Action): void {
  if (action.kind === 'call') {
    const { words } = action;
    const memory = arena.words;
    for (let i = 0; i < words.length; i++) memory[i] = words[i];
    return arena.instanceOf(action.cached)();
  }
  const cells = arena.cells[action.type];
  if (action.kind === 'fill') cells.fill(action.value, action.at, action.end);
  else if (action.kind === 'scalar')
    cells[action.at] = action.source.kind === 'constant' ? action.source.value : parameters[action.source.slot];
  else {
    const { data, offset } = arrays[action.array];
    if (action.kind === 'in') action.copy.apply(data, offset + action.position, cells, action.at);
    else action.copy.apply(cells, action.at, data, offset + action.position, true);
  }
}

export function act(context: Context, action: Action): void {
  context.recording?.push(action);
  perform(context, context.arena, action);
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
