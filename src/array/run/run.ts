/* Running expressions, and reading and writing single elements. */
import { canStore } from '../../core/dtype.js';
import { DTypeError, ReadOnlyError } from '../../core/errors.js';
import type { Cells } from '../../core/scalar.js';
import { checkAttached, isRowMajor, nextIndex, sameShape, sizeOf } from '../../core/view.js';
import { activity, evaluateFresh, evaluateInto, evaluateSelected, evaluateUnread } from '../../engine/evaluate.js';
import type { Monitor } from '../../engine/executable.js';
import type { Output } from '../../engine/plan/job.js';
import { resultStorage } from '../../engine/storage.js';
import { fit, fixedAt, type Node } from '../../graph/node.js';
import { castTo } from '../elementwise/align.js';
import { checkBroadcastTo, checkIndex, indexEntries } from '../checks.js';
import {
  checkScalar,
  checkValue,
  isPlain,
  valueOf,
  withDType,
  type Element,
  type ScalarValue,
  type Tiny,
} from '../elements/element.js';
import { isWeak, newArray, outputTo, rowMajor, scalarLazy, Stored, type Lazy } from '../lazy.js';
import { isWideJoin, withJoinsStored, writeJoin } from './joins.js';
import { monitored } from './progress.js';
import { dense } from '../indexing/selection.js';
import { viewOf } from '../views/views.js';

export function evaluate({ element, domain, parts, mask }: Lazy, monitor?: Monitor, compute = evaluateFresh): Stored {
  if (mask) {
    const data = evaluateSelected(parts, mask, monitor);
    return rowMajor(element, [data.length / element.parts], data);
  }
  const result = newArray(element, domain, resultStorage(element.scalar, domain, element.parts));
  if (monitor) compute([outputTo(result, parts)], monitor);
  else if (parts.length === 1 && isWideJoin(parts[0])) writeJoin(parts[0], result.view.data);
  else compute([outputTo(result, withJoinsStored(parts))]);
  return result;
}

/** For `eval`: a traced function may go on with the array, as long as it does not look at its values. */
export const evaluateToArray = (x: Lazy, monitor?: Monitor): Stored => evaluate(x, monitor, evaluateUnread);

export function stored(x: Lazy): Stored {
  activity.reads++;
  if (!(x instanceof Stored)) return evaluate(x);
  checkAttached(x.view);
  return x;
}

export function checkWritable(target: unknown): Stored {
  if (!(target instanceof Stored)) throw new ReadOnlyError('cannot write to an expression: eval() it first');
  if (!target.writable)
    throw new ReadOnlyError('cannot write to this view, which repeats or copies elements: eval() it first');
  checkAttached(target.view);
  return target;
}

/** A value as it may be stored in elements of type `element`: without losing its kind. */
export function storable(value: unknown, element: Element): { x: Lazy; parts: readonly Node[] } {
  const x = isWeak(value) ? scalarLazy(value, element) : dense(value);
  if (x.element === element) return { x, parts: x.parts };
  const { dtype, frame } = x.element;
  if (frame.length > 0 && withDType(x.element, element.dtype) !== element)
    throw new DTypeError(`cannot store ${x.element.name} in ${element.name}`);
  if (!canStore(dtype, element.dtype))
    throw new DTypeError(`cannot store ${dtype} in ${element.dtype}: use cast('${element.dtype}')`);
  const { parts } = castTo(x, element.dtype);
  if (parts.length === element.parts) return { x, parts };
  return { x, parts: Array.from({ length: element.parts }, (_, part) => parts[part % parts.length]) };
}

export function assignment(given: unknown, value: unknown): Output {
  const target = checkWritable(given);
  const { x, parts } = storable(value, target.element);
  if (sameShape(x.domain, target.domain)) return outputTo(target, parts);
  checkBroadcastTo(x.domain, target.domain);
  return outputTo(
    target,
    parts.map((part) => fit(part, target.domain)),
  );
}

export function assign(target: unknown, value: unknown, progress?: unknown): void {
  const output = assignment(target, value);
  if (progress !== undefined) return monitored(progress, (monitor) => evaluateInto([output], monitor));
  const nodes = withJoinsStored(output.nodes);
  evaluateInto([nodes === output.nodes ? output : { ...output, nodes }]);
}

function positionOf({ view: { offset, shape, strides } }: Stored, args: readonly unknown[]): number {
  const index = indexEntries(args, shape.length);
  let position = offset;
  for (let axis = 0; axis < shape.length; axis++) position += strides[axis] * checkIndex(index[axis], shape[axis]);
  return position;
}

function elementAt({ element, view: { data }, step }: Stored, position: number): ScalarValue | Tiny {
  if (element.frame.length === 0 && (element.kind === 'float' || element.kind === 'int')) return data[position];
  return valueOf(element, (part) => data[position + part * step]);
}

/** The value of an expression of rank 0. */
export const valueNow = (x: Lazy): ScalarValue | Tiny => elementAt(evaluate(x), 0);

export function get(x: Lazy, args: readonly unknown[]): ScalarValue | Tiny {
  activity.reads++;
  if (x instanceof Stored) {
    checkAttached(x.view);
    return elementAt(x, positionOf(x, args));
  }
  if (x.mask) return get(evaluate(x), args);
  const index = indexEntries(args, x.domain.length).map((entry, axis) => checkIndex(entry, x.domain[axis]));
  return valueNow(viewOf(x, [], index.map(fixedAt)));
}

/** `args` are the index and then the value. The list is used up. */
export function set(given: unknown, args: unknown[]): void {
  const target = checkWritable(given);
  activity.reads++;
  const { element, view, step } = target;
  const value = args.pop();
  const position = positionOf(target, args);
  if (typeof value === 'number' && isPlain(element)) view.data[position] = checkScalar(value, element.scalar);
  else checkValue(value, element).forEach((raw, part) => (view.data[position + part * step] = raw));
}

export function* entries(x: Lazy): IterableIterator<[readonly number[], ScalarValue | Tiny]> {
  const array = stored(x);
  const index = array.domain.map(() => 0);
  if (sizeOf(array.domain) === 0) return;
  do yield [index, elementAt(array, positionOf(array, index))];
  while (nextIndex(index, array.domain));
}

function nestedFrom(array: Stored, axis: number, position: number): unknown[] {
  const { shape, strides } = array.view;
  const items: unknown[] = [];
  const isLast = axis === shape.length - 1;
  for (let i = 0, at = position; i < shape[axis]; i++, at += strides[axis])
    items.push(isLast ? elementAt(array, at) : nestedFrom(array, axis + 1, at));
  return items;
}

export function toNested(x: Lazy): unknown {
  const array = stored(x);
  const { offset, shape } = array.view;
  return shape.length === 0 ? elementAt(array, offset) : nestedFrom(array, 0, offset);
}

export const isContiguous = ({ view, step, element }: Stored): boolean =>
  (step === 1 || element.parts === 1) && isRowMajor(view.shape, view.strides, element.parts);

export function toTypedArray(x: Lazy): Cells {
  const { view, element } = x instanceof Stored && isContiguous(x) ? stored(x) : evaluate(x);
  const length = sizeOf(view.shape) * element.parts;
  return length === view.data.length ? view.data : view.data.subarray(view.offset, view.offset + length);
}
