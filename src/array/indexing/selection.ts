import { DTypeError } from '../../core/errors.js';
import { evaluateFresh, freshOutput } from '../../engine/evaluate.js';
import { simpleFold } from '../../graph/fold.js';
import { broadcast, cast, fixedAt, makeNode, map, remap, type Node } from '../../graph/node.js';
import { range } from '../../core/view.js';
import { checkBroadcastTo } from '../checks.js';
import { Lazy, toLazy } from '../lazy.js';

/** How many places a mask selects now. */
export function countOf(mask: Node): number {
  const { shape } = mask;
  const kept = shape.map(() => 1);
  const sum = makeNode('reduce', 'i64', kept, [cast(mask, 'i32')], {
    axes: range(shape.length),
    fold: simpleFold('add', 'i32', 'i64', true),
  });
  const output = freshOutput([
    remap(
      makeNode('pick', 'i64', kept, [sum], 0),
      [],
      shape.map(() => fixedAt(0)),
    ),
  ]);
  evaluateFresh([output]);
  return Number(output.view.data[0]);
}

/** An operand as an expression with a known shape. A selection is counted now; its values are still read later. */
export function dense(value: unknown): Lazy {
  const x = toLazy(value);
  const { mask } = x;
  if (!mask) return x;
  const shape = [countOf(mask)];
  return new Lazy(
    x.element,
    shape,
    x.parts.map((part) => makeNode('compact', part.type, shape, [part, mask], null)),
  );
}

/** The parts of `x` at its full shape, for nodes that do not take a bare scalar. */
export const fullParts = (x: Lazy): Node[] => x.parts.map((part) => broadcast(part, x.domain));

export function checkMask(value: unknown, what: string): Lazy {
  const mask = toLazy(value);
  if (mask.element.name !== 'bool') throw new DTypeError(`${what} must be bool, not ${mask.element.name}`);
  return mask;
}

export function filter(x: Lazy, condition: unknown): Lazy {
  const given = checkMask(typeof condition === 'function' ? condition(x) : condition, 'a mask');
  if (x.mask && given.mask === x.mask)
    return new Lazy(x.element, x.domain, x.parts, map('and', [x.mask, given.parts[0]]));
  const [values, mask] = [dense(x), dense(given)];
  checkBroadcastTo(mask.domain, values.domain);
  return new Lazy(x.element, values.domain, values.parts, broadcast(mask.parts[0], values.domain));
}
