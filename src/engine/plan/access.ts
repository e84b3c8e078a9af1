import { chain, type Link } from './numbers.js';
import type { Access, ScalarSource } from './types.js';
import type { Vertex } from './vertex.js';

export const through = (access: Access, links: readonly Link[]): Access => ({
  ...access,
  links: chain(access.links, links),
});

/** Where a stored vertex, or a view of one, lies in memory. */
export function storageOf({ stored, node, args, links }: Vertex): Access {
  if (stored) return stored;
  if (node.kind !== 'remap') throw new Error(`a ${node.kind} was read before it was stored`);
  return through(storageOf(args[0]), links);
}

export function scalarSource({ node, slot }: Vertex): ScalarSource {
  return node.kind === 'constant' ? { kind: 'constant', value: node.info } : { kind: 'parameter', slot };
}
