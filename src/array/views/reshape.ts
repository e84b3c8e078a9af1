import { ShapeError } from '../../core/errors.js';
import { range, rowMajorStrides, sameShape, showShape, sizeOf, type Shape, type View } from '../../core/view.js';
import { along, fixedAt, makeNode } from '../../graph/node.js';
import { checkNumbers, checkShape } from '../checks.js';
import { Lazy, makeView, Stored } from '../lazy.js';
import { evaluate } from '../run/run.js';
import { dense, fullParts } from '../indexing/selection.js';
import { viewOf } from './views.js';

function resolve(from: Shape, to: unknown): Shape {
  const wanted = checkNumbers(to, 'a shape');
  const open = wanted.indexOf(-1);
  if (wanted.lastIndexOf(-1) > open) throw new ShapeError(`only one extent may be -1, not as in ${showShape(wanted)}`);
  const known = checkShape(wanted.map((extent, axis) => (axis === open ? 1 : extent)));
  const rest = open < 0 ? 1 : sizeOf(from) / sizeOf(known);
  if (!Number.isInteger(rest) || sizeOf(known) * rest !== sizeOf(from)) {
    throw new ShapeError(
      `cannot reshape ${showShape(from)} (${sizeOf(from)} elements) to ${showShape(wanted)}${open < 0 ? ` (${sizeOf(known)})` : ''}`,
    );
  }
  return checkShape(known.map((extent, axis) => (axis === open ? rest : extent)));
}

/** Strides that walk the same elements in `shape`, if there are any: each new axis must lie within one even run. */
function stridesFor(view: View, shape: Shape, unit: number): number[] | undefined {
  if (sizeOf(shape) <= 1) return rowMajorStrides(shape, unit);
  const runs: { length: number; stride: number }[] = [];
  for (const axis of range(view.shape.length).filter((k) => view.shape[k] > 1)) {
    const outer = runs.at(-1);
    const merges = outer?.stride === view.strides[axis] * view.shape[axis];
    runs.push({ length: view.shape[axis] * (merges ? (runs.pop()?.length ?? 1) : 1), stride: view.strides[axis] });
  }
  const strides = shape.map(() => 0);
  let run = { length: 1, stride: unit };
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (run.length === 1) run = runs.pop() ?? run;
    if (run.length % shape[axis] !== 0) return undefined;
    strides[axis] = run.stride;
    run = { length: run.length / shape[axis], stride: run.stride * shape[axis] };
  }
  return strides;
}

/** Makes the engine compute `x` in full before it is read, in `shape`. */
export const materialised = (x: Lazy, shape = x.domain): Lazy =>
  new Lazy(
    x.element,
    shape,
    fullParts(x).map((part) => makeNode('reshape', part.type, shape, [part], null)),
  );

export function reshape(given: Lazy, to: unknown): Lazy {
  const x = dense(given);
  const shape = resolve(x.domain, to);
  if (x instanceof Stored) {
    const strides = stridesFor(x.view, shape, x.element.parts);
    if (strides)
      return new Stored(
        x.element,
        makeView(x.view.data, x.view.offset, shape, strides, x.view.workspace),
        x.step,
        x.writable,
      );
    return new Stored(
      x.element,
      makeView(evaluate(x).view.data, 0, shape, rowMajorStrides(shape, x.element.parts)),
      1,
      false,
    );
  }
  const isLong = (extent: number): boolean => extent !== 1;
  if (!sameShape(x.domain.filter(isLong), shape.filter(isLong))) return materialised(x, shape);
  const axes = range(shape.length).filter((axis) => isLong(shape[axis]));
  return viewOf(
    x,
    shape,
    x.domain.map((extent) => (isLong(extent) ? along(axes.shift() ?? -1) : fixedAt(0))),
  );
}
