import { orderStages } from '../plan/stage.js';
import { copiedArray, type Access, type Stage } from './types.js';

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
