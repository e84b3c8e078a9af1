/* Views: new strides over the same memory for an array, a `remap` node for an expression. */
import { checkAxis, checkWhole } from '../../core/checks.js';
import { ArgumentError, describe, IndexError, ShapeError } from '../../core/errors.js';
import { range, type Shape } from '../../core/view.js';
import { along, broadcastMaps, fixedAt, isScalar, remap, type AxisMap } from '../../graph/node.js';
import { checkAxes, checkBroadcastTo, checkIndex, checkLimits, checkNumbers, checkShape, perAxis } from '../checks.js';
import { dense } from '../indexing/selection.js';
import { Lazy, makeView, Stored } from '../lazy.js';
import { parseRange } from './range.js';

function storedView(x: Stored, offset: number, shape: Shape, strides: readonly number[]): Stored {
  const { view } = x;
  let empty = false;
  let repeats = false;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) empty = true;
    else if (strides[axis] === 0 && shape[axis] > 1) repeats = true;
  }
  const own = makeView(view.data, empty ? 0 : offset, shape, strides, view.workspace, view.isOwn);
  return new Stored(x.element, own, x.step, x.writable && (empty || !repeats));
}

function mappedView(x: Stored, shape: Shape, maps: readonly AxisMap[]): Stored {
  const { view } = x;
  const strides = new Array<number>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) strides[axis] = 0;
  let { offset } = view;
  for (let k = 0; k < maps.length; k++) {
    const { axis, step, origin } = maps[k];
    // Adding -0 would turn the strides into floats, which V8 keeps and handles differently.
    if (origin !== 0) offset += origin * view.strides[k];
    if (axis >= 0 && view.strides[k] !== 0) strides[axis] += step * view.strides[k];
  }
  return storedView(x, offset, shape, strides);
}

/** As an expression over the same nodes, also for an array. `x` must not be a selection. */
export function lazyView({ element, parts }: Lazy, shape: Shape, maps: readonly AxisMap[]): Lazy {
  const moved = parts.slice();
  for (let i = 0; i < parts.length; i++) if (!isScalar(parts[i])) moved[i] = remap(parts[i], shape, maps);
  return new Lazy(element, shape, moved);
}

/** `x` must not be a selection. */
export const viewOf = (x: Lazy, shape: Shape, maps: readonly AxisMap[]): Lazy =>
  x instanceof Stored ? mappedView(x, shape, maps) : lazyView(x, shape, maps);

/** Comparing two texts is a call unless both are literals, so the length goes first. */
const isEllipsis = (spec: unknown): boolean =>
  typeof spec === 'string' && spec.length === 3 && spec[0] === '.' && spec === '...';

/** The commonest slice, of an array by indices and ranges alone, with no maps in between. */
function sliceStored(x: Stored, specs: readonly unknown[], dropped: number): Stored {
  const { shape: domain, strides: steps } = x.view;
  const shape = new Array<number>(domain.length - dropped);
  const strides = new Array<number>(shape.length);
  let { offset } = x.view;
  for (let k = 0, axis = 0; k < domain.length; k++) {
    const spec = k < specs.length ? specs[k] : ':';
    if (typeof spec === 'number') {
      const index = checkIndex(spec, domain[k]);
      if (index !== 0) offset += index * steps[k];
      continue;
    }
    const { origin, step, length } = parseRange(spec, domain[k]);
    if (origin !== 0) offset += origin * steps[k];
    shape[axis] = length;
    strides[axis++] = steps[k] === 0 ? 0 : step * steps[k];
  }
  return storedView(x, offset, shape, strides);
}

export function slice(given: Lazy, specs: readonly unknown[]): Lazy {
  const x = dense(given);
  const { domain } = x;
  const rank = domain.length;
  let added = 0;
  let dropped = 0;
  let ellipses = 0;
  let ellipsis = specs.length;
  for (let i = 0; i < specs.length; i++) {
    if (specs[i] === null) added++;
    else if (typeof specs[i] === 'number') dropped++;
    else if (isEllipsis(specs[i])) {
      ellipses++;
      ellipsis = i;
    }
  }
  const named = specs.length - added - ellipses;
  if (named > rank) throw new IndexError(`too many indices: ${named} for rank ${rank}`);
  if (ellipses > 1) throw new IndexError("a slice can have only one '...'");
  if (x instanceof Stored && named === specs.length) return sliceStored(x, specs, dropped);

  const shape = new Array<number>(rank + added - dropped);
  const maps = new Array<AxisMap>(rank);
  // The axes that are not named stay whole: at the ellipsis, or else at the end.
  for (let i = 0, k = 0, axis = 0; i < specs.length || i === ellipsis; i++) {
    if (i === ellipsis) {
      for (let left = rank - named; left > 0; left--) {
        shape[axis] = domain[k];
        maps[k++] = along(axis++);
      }
      continue;
    }
    const spec = specs[i];
    if (spec === null) shape[axis++] = 1;
    else if (typeof spec === 'number') {
      maps[k] = fixedAt(checkIndex(spec, domain[k]));
      k++;
    } else {
      const { origin, step, length } = parseRange(spec, domain[k]);
      shape[axis] = length;
      maps[k++] = { axis: axis++, step, origin };
    }
  }
  return viewOf(x, added > 0 ? checkLimits(shape) : shape, maps);
}

/** The specs that leave `axis` axes whole, and then apply `spec`. */
function specsAlong(axis: number, spec: unknown): unknown[] {
  const specs = new Array<unknown>(axis + 1);
  for (let k = 0; k < axis; k++) specs[k] = ':';
  specs[axis] = spec;
  return specs;
}

function sliceOneAxis(given: Lazy, axis: unknown, spec: unknown): Lazy {
  const x = dense(given);
  return slice(x, specsAlong(checkAxis(axis, x.domain.length), spec));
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
  const shape = x.domain.map((extent, k) => {
    if (!Number.isInteger(from[k]) || !Number.isInteger(to[k]) || from[k] < 0 || from[k] > to[k] || to[k] > extent) {
      throw new IndexError(
        `the box from ${describe(from)} to ${describe(to)} does not lie in shape ${describe(x.domain)}`,
      );
    }
    return Math.ceil((to[k] - from[k]) / checkWhole(steps[k], 'step', 1)) + 0;
  });
  return viewOf(
    x,
    shape,
    shape.map((length, axis) => ({
      axis,
      step: length > 1 ? steps[axis] : 1,
      origin: length > 0 ? from[axis] + 0 : 0,
    })),
  );
}

export function transpose(given: Lazy, order?: unknown, ...extra: unknown[]): Lazy {
  const x = dense(given);
  const rank = x.domain.length;
  if (extra.length > 0) throw new ArgumentError('transpose takes the axis order as one list, such as [1, 0]');
  if (order === undefined) {
    const maps = x.domain.map((_, k) => along(rank - 1 - k));
    return viewOf(x, x.domain.slice().reverse(), maps);
  }
  const listed = checkNumbers(order, 'the axis order');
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
  return slice(x, specsAlong(checkAxis(axis, x.domain.length + 1), null));
}

export function broadcastTo(given: Lazy, to: unknown): Lazy {
  const x = dense(given);
  const shape = checkShape(to);
  checkBroadcastTo(x.domain, shape);
  return viewOf(x, shape, broadcastMaps(x.domain, shape));
}
