import type { AxisMap } from '../../graph/node.js';
import type { Access, ScalarSource } from './types.js';
import type { Vertex } from './vertex.js';

/** `origin + Σ strides[k] · i[k]`, restated for positions of a sweep of `rank` axes. */
export function linear(
  strides: readonly number[],
  maps: readonly AxisMap[],
  rank: number,
): { origin: number; strides: number[] } {
  const result = { origin: 0, strides: new Array<number>(rank).fill(0) };
  strides.forEach((stride, k) => {
    result.origin += stride * maps[k].origin;
    if (maps[k].axis >= 0) result.strides[maps[k].axis] += stride * maps[k].step;
  });
  return result;
}

export function through(access: Access, maps: readonly AxisMap[], rank: number): Access {
  const { origin, strides } = linear(access.strides, maps, rank);
  return { ...access, origin: access.origin + origin, strides };
}

/** Where a stored vertex, or a view of one, lies in memory. */
export function storageOf({ stored, node, args }: Vertex): Access {
  if (stored) return stored;
  if (node.kind !== 'remap') throw new Error(`a ${node.kind} was read before it was stored`);
  return through(storageOf(args[0]), node.info, node.shape.length);
}

export function scalarSource({ node, slot }: Vertex): ScalarSource {
  return node.kind === 'constant' ? { kind: 'constant', value: node.info } : { kind: 'parameter', slot };
}
