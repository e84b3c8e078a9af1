/* Views: new strides over the same memory for an array, a `remap` node for an expression. */
import { checkAxis, checkWhole } from '../../core/checks.js';
import { ArgumentError, describe, IndexError, ShapeError } from '../../core/errors.js';
import { range, type Shape } from '../../core/view.js';
import { along, broadcastMaps, fixedAt, isScalar, remap, type AxisMap } from '../../graph/node.js';
import { checkAxes, checkBroadcastTo, checkIndex, checkLimits, checkNumbers, checkShape, perAxis } from '../checks.js';
import { dense } from '../indexing/selection.js';
import { Lazy, makeView, Stored } from '../lazy.js';

/** `x` must not be a selection. */
export function viewOf(x: Lazy, shape: Shape, maps: readonly AxisMap[]): Lazy {
  if (!(x instanceof Stored))
    return new Lazy(
      x.element,
      shape,
      x.parts.map((part) => (isScalar(part) ? part : remap(part, shape, maps))),
    );
  const strides = shape.map(() => 0);
  let { offset } = x.view;
  maps.forEach(({ axis, step, origin }, k) => {
    offset += origin * x.view.strides[k];
    if (axis >= 0) strides[axis] += step * x.view.strides[k];
  });
  const empty = shape.includes(0);
  const repeats = !empty && strides.some((stride, axis) => stride === 0 && shape[axis] > 1);
  return new Stored(
    x.element,
    makeView(x.view.data, empty ? 0 : offset, shape, strides, x.view.workspace),
    x.step,
    x.writable && !repeats,
  );
}

const rangePattern = /^\s*([+-]?\d+)?\s*:\s*([+-]?\d+)?\s*(?::\s*([+-]?\d+)?\s*)?$/;

/** Python's rule: bounds count from the end if negative, and are then clamped. */
function parseRange(text: unknown, extent: number): { origin: number; step: number; length: number } {
  const match = typeof text === 'string' && text.length <= 200 ? rangePattern.exec(text) : null;
  if (text instanceof Lazy)
    throw new IndexError('an array is not a slice: use filter for a mask, and take for indices');
  if (!match) {
    const hint = typeof text === 'string' && text.includes(',') ? ', as one argument for each axis' : '';
    throw new IndexError(`${describe(text)} is not a slice: write start:stop:step${hint}`);
  }
  const step = Number(match[3] ?? 1);
  if (step === 0) throw new IndexError('the step of a slice cannot be 0');
  const [least, greatest] = step > 0 ? [0, extent] : [-1, extent - 1];
  const bound = (given: string | undefined, open: number): number =>
    given === undefined ? open : Math.min(Math.max(Number(given) + (Number(given) < 0 ? extent : 0), least), greatest);
  const start = bound(match[1], step > 0 ? least : greatest);
  const length = Math.max(0, Math.ceil((bound(match[2], step > 0 ? greatest : least) - start) / step));
  return { origin: length > 0 ? start : 0, step: length > 1 ? step : 1, length };
}

export function slice(given: Lazy, specs: readonly unknown[]): Lazy {
  const x = dense(given);
  const rank = x.domain.length;
  const named = specs.filter((spec) => spec !== null && spec !== '...').length;
  if (named > rank) throw new IndexError(`too many indices: ${named} for rank ${rank}`);
  if (specs.indexOf('...') !== specs.lastIndexOf('...')) throw new IndexError("a slice can have only one '...'");
  const shape: number[] = [];
  const maps: AxisMap[] = [];
  const keepWhole = (): void => {
    for (let left = rank - named; left > 0; left--) maps.push(along(shape.push(x.domain[maps.length]) - 1));
  };
  for (const spec of specs) {
    if (spec === null) shape.push(1);
    else if (spec === '...') keepWhole();
    else if (typeof spec === 'number') maps.push(fixedAt(checkIndex(spec, x.domain[maps.length])));
    else {
      const { origin, step, length } = parseRange(spec, x.domain[maps.length]);
      maps.push({ axis: shape.push(length) - 1, step, origin });
    }
  }
  if (!specs.includes('...')) keepWhole();
  return viewOf(x, checkLimits(shape), maps);
}

function sliceOneAxis(given: Lazy, axis: unknown, spec: unknown): Lazy {
  const x = dense(given);
  return slice(x, [...range(checkAxis(axis, x.domain.length)).map(() => ':'), spec]);
}

export const pick = (x: Lazy, axis: unknown, index: unknown): Lazy =>
  sliceOneAxis(x, axis, typeof index === 'number' ? index : checkIndex(index, 0));

export function sliceAlong(x: Lazy, axis: unknown, text: unknown): Lazy {
  parseRange(text, 0);
  return sliceOneAxis(x, axis, text);
}

export function crop(given: Lazy, start: unknown, stop: unknown, step: unknown = 1): Lazy {
  const x = dense(given);
  const rank = x.domain.length;
  const [from, to, steps] = [perAxis(start, rank, 'start'), perAxis(stop, rank, 'stop'), perAxis(step, rank, 'step')];
  const specs = x.domain.map((extent, k) => {
    if (!Number.isInteger(from[k]) || !Number.isInteger(to[k]) || from[k] < 0 || from[k] > to[k] || to[k] > extent) {
      throw new IndexError(
        `the box from ${describe(from)} to ${describe(to)} does not lie in shape ${describe(x.domain)}`,
      );
    }
    return `${from[k]}:${to[k]}:${checkWhole(steps[k], 'step', 1)}`;
  });
  return slice(x, specs);
}

export function transpose(given: Lazy, order?: unknown, ...extra: unknown[]): Lazy {
  const x = dense(given);
  const rank = x.domain.length;
  if (extra.length > 0) throw new ArgumentError('transpose takes the axis order as one list, such as [1, 0]');
  const listed = order === undefined ? range(rank).reverse() : checkNumbers(order, 'the axis order');
  if (listed.length !== rank) throw new ShapeError(`the axis order needs ${rank} entries, not ${listed.length}`);
  const axes = checkAxes(listed, rank);
  return viewOf(
    x,
    axes.map((axis) => x.domain[axis]),
    range(rank).map((k) => along(axes.indexOf(k))),
  );
}

export function swapAxes(given: Lazy, first: unknown, second: unknown): Lazy {
  const x = dense(given);
  const [a, b] = [first, second].map((axis) => checkAxis(axis, x.domain.length));
  return transpose(
    x,
    range(x.domain.length).map((k) => (k === a ? b : k === b ? a : k)),
  );
}

export function flip(given: Lazy, axis?: unknown): Lazy {
  const x = dense(given);
  return axis === undefined
    ? slice(
        x,
        x.domain.map(() => '::-1'),
      )
    : sliceOneAxis(x, axis, '::-1');
}

export function expandDims(given: Lazy, axis: unknown): Lazy {
  const x = dense(given);
  return slice(x, [...range(checkAxis(axis, x.domain.length + 1)).map(() => ':'), null]);
}

export function broadcastTo(given: Lazy, to: unknown): Lazy {
  const x = dense(given);
  const shape = checkShape(to);
  checkBroadcastTo(x.domain, shape);
  return viewOf(x, shape, broadcastMaps(x.domain, shape));
}
