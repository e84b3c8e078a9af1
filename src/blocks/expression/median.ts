import { checkValue } from '../../array/elements/element.js';
import type { Expr } from '../../array/index.js';
import { Lazy, toLazy } from '../../array/lazy.js';
import { fullParts } from '../../array/indexing/selection.js';
import { outsideMemory } from '../../filters/rank/large-median.js';
import { extension } from '../../filters/options.js';
import { makeNode, parameter } from '../../graph/node.js';
import { isExternal, medianNode, nodesUnder } from './nodes.js';

/** A large median uses callbacks, which cannot be sent in a job. Over a stored array it becomes a node of plain data. */
export function allowLargeMedians(): void {
  outsideMemory.median ??= (given, offsets, edge) => {
    const x = toLazy(given);
    if (!nodesUnder(x.parts).some(isExternal)) return undefined;
    const cropped = edge.boundary === 'crop';
    const { boundary = 'value', value = 0 } = extension(edge);
    const fills = checkValue(value, x.element);
    const parts = fullParts(x).map((part, i) => {
      const extended = makeNode('extend', part.type, x.domain, [part, parameter(fills[i], part.type)], boundary);
      return medianNode(extended, { offsets, cropped });
    });
    return new Lazy(x.element, x.domain, parts) as unknown as Expr;
  };
}
