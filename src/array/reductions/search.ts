/* Reductions that give a position: the least index at which a condition holds. */
import { checkAxis } from '../../core/checks.js';
import { DTypeError, LimitError } from '../../core/errors.js';
import { rowMajorStrides } from '../../core/view.js';
import { broadcast, cast, constant, index, map, parameter, select, type Node } from '../../graph/node.js';
import { elementOf, makeTiny, type Tiny } from '../elements/element.js';
import { checkMask, dense } from '../indexing/selection.js';
import type { Lazy } from '../lazy.js';
import { get } from '../run/run.js';
import { Reduction, strand } from './fold.js';
import { extremesOf } from './reduce.js';

function search(given: Lazy, axis: unknown, last: boolean, hits: (reduction: Reduction) => Node): unknown {
  const x = dense(given);
  if (x.element.frame.length > 0) throw new DTypeError(`a search needs scalar elements, not ${x.element.name}`);
  const reduction = new Reduction(x, axis === undefined ? axis : checkAxis(axis, x.domain.length));
  const type = reduction.length < 2 ** 31 ? 'i32' : 'f64';
  if (type === 'f64' && axis !== undefined) throw new LimitError('a position of 2^31 or more does not fit i32');
  const position = reduction.axes
    .map((k) => cast(index(x.domain, k), type))
    .reduce(
      (flat, along, i) =>
        i === 0 ? along : map('add', [map('mul', [flat, parameter(x.domain[reduction.axes[i]], type)]), along]),
      constant(0, type),
    );
  const missing = parameter(last ? -1 : reduction.length, type);
  const [found] = reduction.run([strand(last ? 'maximum' : 'minimum', select(hits(reduction), position, missing))]);
  const inside = map('and', [
    map('le', [constant(0, type), found]),
    map('lt', [found, parameter(reduction.length, type)]),
  ]);
  const result = reduction.result(elementOf(type), [select(inside, found, constant(-1, type))]);
  return axis === undefined ? get(result, []) : result;
}

function extremePosition(name: 'min' | 'max', x: Lazy, axis: unknown): unknown {
  return search(x, axis, false, (reduction) => {
    const [value] = reduction.x.parts;
    const [extreme] = extremesOf(reduction, [name], `arg${name}`).results;
    return map('or', [map('eq', [value, broadcast(extreme, reduction.x.domain)]), map('ne', [value, value])]);
  });
}

export const searches = {
  argmin: (x, axis) => extremePosition('min', x, axis),
  argmax: (x, axis) => extremePosition('max', x, axis),
  first: (x, axis) => search(checkMask(x, 'a condition'), axis, false, (reduction) => reduction.x.parts[0]),
  last: (x, axis) => search(checkMask(x, 'a condition'), axis, true, (reduction) => reduction.x.parts[0]),
} satisfies Record<string, (x: Lazy, axis?: unknown) => unknown>;

export function extremeIndex(name: 'min' | 'max', given: Lazy): Tiny {
  const x = dense(given);
  const flat = Number(extremePosition(name, x, undefined));
  const entries = rowMajorStrides(x.domain).map((stride, axis) => Math.floor(flat / stride) % x.domain[axis]);
  return makeTiny(elementOf('f64', [entries.length]), entries);
}
