import { dot, type Shape } from '../../core/view.js';
import { budgets } from '../budgets.js';
import { orderStages } from '../plan/stage.js';
import { copiedArray, type Source, type Stage } from './types.js';

/** Each neighbour takes a register, and each layer near an edge a call of its own. */
const mostNeighbours = 16;
const farthest = 2;

function asNeighbour(source: Source, shape: Shape, shortestRow: number): Source | undefined {
  if (source.kind !== 'stage') return source;
  const { stage, offsets } = source;
  const access = copiedArray(stage);
  if (stage.role.kind !== 'extend' || !access?.resident) return undefined;
  const edges = stage.role.edges.map((edge) => ({
    ...edge,
    from: edge.from - offsets[edge.axis],
    to: edge.to - offsets[edge.axis],
  }));
  const staysClose = edges.every(({ axis, from, to }) => from <= farthest && to >= shape[axis] - farthest);
  const row = shape.find((extent, axis) => extent > 1 && access.strides[axis] === 1) ?? 0;
  if (!staysClose || row < shortestRow) return undefined;
  return {
    kind: 'array',
    access: { ...access, origin: access.origin + dot(offsets, access.strides) },
    boundary: { ...stage.role, edges },
  };
}

/**
 * Lets a small stencil read an array where it lies, instead of a copy with a halo.
 *
 *     s0 = extend(x); s1 = s0[p + 1] - s0[p - 1]   →   s1 = x[p + 1] - x[p - 1]
 */
export function readInPlace(stages: Stage[], shape: Shape): Stage[] {
  let changed = false;
  for (const { role, sources } of stages) {
    const count = sources.filter(({ kind }) => kind === 'stage').length;
    if (count === 0 || count > mostNeighbours || (role.kind !== 'map' && role.kind !== 'accumulate')) continue;
    const direct = sources.flatMap((source) => asNeighbour(source, shape, budgets.rowInPlace * count ** 2) ?? []);
    if (direct.length < sources.length) continue;
    direct.forEach((source, i) => (sources[i] = source));
    changed = true;
  }
  return changed ? orderStages(stages[stages.length - 1]) : stages;
}
