import { copiedArray } from './stage.js';
import type { Access, Stage } from './types.js';

/** `last` and the stages that it reads, producers first. */
export function orderStages(last: Stage): Stage[] {
  const ordered = new Set<Stage>();
  const entered = new Set<Stage>();
  const stack = [last];
  while (stack.length > 0) {
    const stage = stack[stack.length - 1];
    if (entered.has(stage)) {
      ordered.add(stage);
      stack.pop();
    } else {
      entered.add(stage);
      for (const source of stage.sources)
        if (source.kind === 'stage' && !entered.has(source.stage)) stack.push(source.stage);
    }
  }
  return [...ordered];
}

const keyOf = ({ array, origin, strides }: Access): string => `${array} ${origin} ${strides.join()}`;

const readsAtMappedPositions = ({ role }: Stage): boolean =>
  role.kind === 'extend' && role.edges.some((edge) => edge.method === 'direct');

/**
 * Lets stages read an array from the tile that a filter has already copied in.
 *
 *     s0 = extend(x); s1 = s0[p + 1] - x[p]   →   s0 = extend(x); s1 = s0[p + 1] - s0[p]
 */
export function reuseCopies(stages: Stage[]): Stage[] {
  const copies = new Map<string, Stage>();
  for (const stage of stages) {
    const access = stage.role.kind === 'extend' && !readsAtMappedPositions(stage) ? copiedArray(stage) : undefined;
    if (access && !access.resident && !copies.has(keyOf(access))) copies.set(keyOf(access), stage);
  }
  if (copies.size === 0) return stages;
  for (const stage of stages) {
    if (readsAtMappedPositions(stage)) continue;
    stage.sources.forEach((source, i) => {
      const copy = source.kind === 'array' ? copies.get(keyOf(source.access)) : undefined;
      if (copy && copy !== stage)
        stage.sources[i] = { kind: 'stage', stage: copy, output: 0, offsets: stage.varies.map(() => 0) };
    });
  }
  return orderStages(stages[stages.length - 1]);
}
