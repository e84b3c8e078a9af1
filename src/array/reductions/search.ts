/* Reductions that give a position: the least index at which a condition holds. */
import { checkAxis, checkOptions, hasFields } from '../../core/checks.js';
import { DTypeError, LimitError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { range, rowMajorStrides, sizeOf } from '../../core/view.js';
import { broadcast, cast, constant, index, map, parameter, select, type Node } from '../../graph/node.js';
import { elementOf, isPlain, makeTiny, type Tiny } from '../elements/element.js';
import { checkMask, dense } from '../indexing/selection.js';
import { Lazy, makeView, rowMajor, Stored } from '../lazy.js';
import { assign, isContiguous, stored, valueNow } from '../run/run.js';
import { slice } from '../views/views.js';
import { maskNames, Reduction, strand } from './fold.js';
import { extremesOf, nothingIn } from './reduce.js';

function search(given: Lazy, over: unknown, last: boolean, hits: (reduction: Reduction) => Node): unknown {
  const x = dense(given);
  if (x.element.frame.length > 0) throw new DTypeError(`a search needs scalar elements, not ${x.element.name}`);
  const reduction = new Reduction(x, over === undefined || hasFields(over) ? over : checkAxis(over, x.domain.length));
  const type = reduction.length < 2 ** 31 ? 'i32' : 'f64';
  if (type === 'f64' && over !== undefined) throw new LimitError('a position of 2^31 or more does not fit i32');
  const position = reduction.axes
    .map((k) => cast(index(x.domain, k), type))
    .reduce(
      (flat, along, i) =>
        i === 0 ? along : map('add', [map('mul', [flat, parameter(x.domain[reduction.axes[i]], type)]), along]),
      constant(0, type),
    );
  const missing = parameter(last ? -1 : reduction.length, type);
  const best = strand(last ? 'maximum' : 'minimum', select(hits(reduction), position, missing));
  const [found] = reduction.run(reduction.byComponent([best]));
  const inside = map('and', [
    map('le', [constant(0, type), found]),
    map('lt', [found, parameter(reduction.length, type)]),
  ]);
  const result = reduction.result(elementOf(type), [select(inside, found, constant(-1, type))]);
  return over === undefined ? valueNow(result) : result;
}

/** Elements of a block: enough to hide the start and the end of its reduction, and few enough to search twice. */
const searchBlock = 2 ** 14;
/** Up to this many, a plain loop has finished before the two sweeps have begun. */
const shortSearch = 1024;

function positionByLoop(name: 'min' | 'max', x: Stored, size: number): number {
  const { data, offset, strides } = stored(x).view;
  const step = strides.length === 1 ? strides[0] : 1;
  const wantsGreatest = name === 'max';
  let best = 0;
  for (let i = 0, extreme = data[offset]; i < size; i++) {
    const value = data[offset + i * step];
    if (value !== value) return i;
    if (wantsGreatest ? value > extreme : value < extreme) {
      extreme = value;
      best = i;
    }
  }
  return best;
}

/** The first axis, cut into `count` blocks of `length`. */
function blocksOf(x: Stored, count: number, length: number): Stored {
  const { data, offset, shape, strides, workspace } = x.view;
  const view = makeView(data, offset, [count, length, ...shape.slice(1)], [length * strides[0], ...strides], workspace);
  return new Stored(x.element, view, x.step, false);
}

/** Reads a large array once: the extreme of each block first, and then a search of the first block that has the best. */
function positionByBlocks(name: 'min' | 'max', x: Stored): number {
  const [extent] = x.domain;
  const inner = sizeOf(x.domain) / extent;
  const length = Math.max(1, Math.floor(searchBlock / inner));
  const count = Math.floor(extent / length);
  const blockAt = (k: number): Lazy => (length === 1 ? slice(x, [k]) : slice(x, [`${k * length}:${(k + 1) * length}`]));
  const extremesInto = (target: Lazy, values: Lazy, firstAxis: number): void => {
    const reduction = new Reduction(values, { axes: range(values.domain.length).slice(firstAxis) });
    assign(target, reduction.result(x.element, extremesOf(reduction, [name]).results));
  };
  const extremes = rowMajor(x.element, [Math.ceil(extent / length)]);
  extremesInto(slice(extremes, [`:${count}`]), length === 1 ? x : blocksOf(x, count, length), 1);
  if (count * length < extent) extremesInto(slice(extremes, [count]), blockAt(count), 0);
  const best = extremePosition(name, extremes, undefined) as number;
  return best * length * inner + (extremePosition(name, blockAt(best), undefined) as number);
}

function extremePosition(name: 'min' | 'max', x: Lazy, over: unknown): unknown {
  if (over !== undefined || !(x instanceof Stored) || !isPlain(x.element)) return positionByTwoPasses(name, x, over);
  const size = sizeOf(x.domain);
  const rank = x.domain.length;
  if (size > 0 && size <= shortSearch && (rank === 1 || isContiguous(x))) return positionByLoop(name, x, size);
  if (size < 4 * searchBlock || rank === limits.rank) return positionByTwoPasses(name, x, over);
  if (x.domain[0] === 1) return extremePosition(name, slice(x, [0]), over);
  const { data, offset, workspace } = x.view;
  const line = isContiguous(x) && new Stored(x.element, makeView(data, offset, [size], [1], workspace), 1, false);
  return positionByBlocks(name, line || x);
}

function positionByTwoPasses(name: 'min' | 'max', x: Lazy, over: unknown): unknown {
  return search(x, over, false, (reduction) => {
    const [value] = reduction.x.parts;
    const [extreme] = extremesOf(reduction, [name], `arg${name}`).results;
    return map('or', [map('eq', [value, broadcast(extreme, reduction.x.domain)]), map('ne', [value, value])]);
  });
}

const condition = ({ x }: Reduction): Node => checkMask(x, 'a condition').parts[0];

export const searches = {
  argmin: (x, over) => extremePosition('min', x, over),
  argmax: (x, over) => extremePosition('max', x, over),
  first: (x, over) => search(x, over, false, condition),
  last: (x, over) => search(x, over, true, condition),
} satisfies Record<string, (x: Lazy, over?: unknown) => unknown>;

export function extremeIndex(name: 'min' | 'max', given: Lazy, options?: unknown): Tiny {
  const x = dense(given);
  const found = extremePosition(name, x, options === undefined ? options : checkOptions(options, maskNames));
  const flat = Number(found instanceof Lazy ? valueNow(found) : found);
  if (flat < 0) throw nothingIn(`${name}Index`);
  const entries = rowMajorStrides(x.domain).map((stride, axis) => Math.floor(flat / stride) % x.domain[axis]);
  return makeTiny(elementOf('f64', [entries.length]), entries);
}
