/* For a small sweep, working out what to do takes longer than doing it. So its actions are noted once, and repeated. */
import type { Arena } from '../arena.js';
import type { Bindings } from '../job.js';
import { perform, type Action } from './context.js';

type Step = (bindings: Bindings) => void;

/** `perform`, with all that depends on the arena alone looked up beforehand. */
function bind(action: Action, arena: Arena): Step {
  if (action.kind === 'call') {
    const [memory, { words }, run] = [arena.words, action, arena.instanceOf(action.cached)];
    return () => {
      for (let i = 0; i < words.length; i++) memory[i] = words[i];
      run();
    };
  }
  if (!('copy' in action) || action.copy.blockLength === 0) return (bindings) => perform(bindings, arena, action);
  const { array, position, at, type } = action;
  const length = action.copy.blockLength;
  const block = arena.cells[type].subarray(at, at + length);
  if (action.kind === 'out') return ({ arrays }) => arrays[array].data.set(block, arrays[array].offset + position);
  return ({ arrays }) => {
    const { data, offset } = arrays[array];
    block.set(data.length === length ? data : data.subarray(offset + position, offset + position + length));
  };
}

export class Recording {
  /** The one that `steps` work on. */
  #arena: Arena | undefined;
  private steps: readonly Step[] = [];

  constructor(private readonly actions: readonly Action[]) {}

  replay(bindings: Bindings, arena: Arena): void {
    // Steps would keep any other arena alive for as long as the plan is cached.
    if (!arena.isPooled) return this.actions.forEach((action) => perform(bindings, arena, action));
    if (arena !== this.#arena) {
      this.#arena = arena;
      this.steps = this.actions.map((action) => bind(action, arena));
    }
    const { steps } = this;
    for (let i = 0; i < steps.length; i++) steps[i](bindings);
  }
}
