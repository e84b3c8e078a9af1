/* The parts of complex, vector and matrix elements: views of them, putting them together, and their products. */
import { complexOf, floatOf, scalarOf } from '../../core/dtype.js';
import { ArgumentError, DTypeError, ShapeError } from '../../core/errors.js';
import { range } from '../../core/view.js';
import { alignShapes, castTo, combine, commonDType, componentOf, operandIn, realOf } from '../elementwise/align.js';
import { checkIndex, checkLimits, indexEntries } from '../checks.js';
import { elementOf, type Element } from './element.js';
import { apply } from '../elementwise/apply.js';
import { stackAll } from '../views/join.js';
import { Lazy, makeView, Stored, toLazy } from '../lazy.js';
import { evaluate } from '../run/run.js';
import { dense } from '../indexing/selection.js';
import { pick } from '../views/views.js';

/** Every `every`-th scalar from `first` on, as elements of type `element`. */
function partsOf(x: Lazy, element: Element, first: number, every: number): Lazy {
  if (x instanceof Stored)
    return new Stored(element, { ...x.view, offset: x.view.offset + first * x.step }, every * x.step, x.writable);
  return new Lazy(
    element,
    x.domain,
    range(element.parts).map((i) => x.parts[first + i * every]),
    x.mask,
  );
}

function checkFramed(x: Lazy, what: string, rank?: number): Lazy {
  const { frame, name } = x.element;
  if (frame.length === 0 || (rank !== undefined && frame.length !== rank)) {
    throw new DTypeError(`${what} needs ${rank === 1 ? 'vector' : 'vector or matrix'} elements, not ${name}`);
  }
  return x;
}

export function component(x: Lazy, args: readonly unknown[]): Lazy {
  const { frame, dtype, width } = checkFramed(x, 'component').element;
  const flat = indexEntries(args, frame.length).reduce<number>(
    (sum, entry, k) => sum * frame[k] + checkIndex(entry, frame[k]),
    0,
  );
  return partsOf(x, elementOf(dtype), flat * width, 1);
}

/** All components, row by row. */
export const componentsIn = (x: Lazy): Lazy[] =>
  range(x.element.parts / x.element.width).map(
    (i) => new Lazy(elementOf(x.element.dtype), x.domain, componentOf(x, i), x.mask),
  );

export const real = (x: Lazy): Lazy => partsOf(x, realOf(x.element), 0, x.element.width);

export function imag(x: Lazy): Lazy {
  if (x.element.width === 1) throw new DTypeError(`imag needs complex numbers, not ${x.element.name}`);
  return partsOf(x, realOf(x.element), 1, 2);
}

/** Elements with the given frame, from scalar operands, row by row. */
export function assemble(components: readonly unknown[], frame: readonly number[]): Lazy {
  if (components.length === 0) throw new ArgumentError('a vector or matrix element needs at least one component');
  const dtype = commonDType(components);
  const element = elementOf(dtype, frame);
  const { operands, domain, mask } = alignShapes(components.map((each) => operandIn(each, dtype)));
  const framed = operands.find((operand) => operand.element.frame.length > 0);
  if (framed) throw new DTypeError(`a component must be a scalar, not ${framed.element.name}`);
  return new Lazy(
    element,
    domain,
    operands.flatMap(({ parts }) => parts),
    mask,
  );
}

export function fromParts(re: unknown, im: unknown): Lazy {
  const dtype = floatOf(commonDType([re, im]));
  if (scalarOf(dtype) !== dtype) throw new DTypeError(`this operation needs real numbers, not ${dtype}`);
  return combine([operandIn(re, dtype), operandIn(im, dtype)], complexOf(dtype), (components) => components.flat());
}

export function unpack(given: Lazy): Lazy {
  const x = dense(checkFramed(given, 'unpack'));
  const { frame, dtype, width } = x.element;
  const shape = checkLimits([...x.domain, ...frame]);
  if (x instanceof Stored) {
    const { data, offset, strides, workspace } = x.view;
    const inner = frame.map((_, k) => x.step * width * (frame[k + 1] ?? 1));
    return new Stored(
      elementOf(dtype),
      makeView(data, offset, shape, [...strides, ...inner], workspace),
      x.step,
      x.writable,
    );
  }
  const all = componentsIn(x);
  return frame.length === 1
    ? stackAll(all, -1)
    : stackAll(
        range(frame[0]).map((row) => stackAll(all.slice(row * frame[1], (row + 1) * frame[1]), -1)),
        -2,
      );
}

export function pack(given: Lazy, length?: unknown): Lazy {
  const x = dense(given);
  const { dtype, width, frame, name } = x.element;
  const count = x.domain.at(-1);
  if (frame.length > 0) throw new DTypeError(`a component must be a scalar, not ${name}`);
  if (!count) throw new ShapeError('pack needs a last axis that is not empty');
  if (length !== undefined && length !== count)
    throw new ShapeError(`lengths ${count} and ${String(length)} must be equal`);
  const element = elementOf(dtype, [count]);
  if (!(x instanceof Stored))
    return assemble(
      range(count).map((i) => pick(x, -1, i)),
      [count],
    );
  const { data, offset, shape, strides, workspace } = x.view;
  const stride = strides[shape.length - 1];
  if (width === 1 || count === 1 || stride === 2 * x.step) {
    return new Stored(
      element,
      makeView(data, offset, shape.slice(0, -1), strides.slice(0, -1), workspace),
      width === 1 ? stride : x.step,
      x.writable,
    );
  }
  const copy = evaluate(x).view;
  return new Stored(element, makeView(copy.data, 0, shape.slice(0, -1), copy.strides.slice(0, -1)), 1, false);
}

export const total = (terms: readonly Lazy[], op: 'add' | 'mul' | 'minimum' | 'maximum' = 'add'): Lazy =>
  terms.reduce((sum, term) => apply(op, sum, term));

function vectorPair(a: Lazy, b: unknown, what: string): [Lazy[], Lazy[]] {
  return [componentsIn(checkFramed(a, what, 1)), componentsIn(checkFramed(toLazy(b), what, 1))];
}

export function dot(a: Lazy, b: unknown): Lazy {
  const [u, v] = vectorPair(a, b, 'dot');
  if (u.length !== v.length) throw new ShapeError(`lengths ${u.length} and ${v.length} must be equal`);
  return total(u.map((each, i) => apply('mul', each, v[i])));
}

export function cross(a: Lazy, b: unknown): Lazy {
  const [u, v] = vectorPair(a, b, 'cross');
  if (u.length !== 3 || v.length !== 3)
    throw new ShapeError(`a cross product needs vectors of length 3, not ${u.length === 3 ? v.length : u.length}`);
  const minor = (i: number, j: number): Lazy => apply('sub', apply('mul', u[i], v[j]), apply('mul', u[j], v[i]));
  return assemble([minor(1, 2), minor(2, 0), minor(0, 1)], [3]);
}

export function norm(x: Lazy): Lazy {
  const { parts, element, domain, mask } = castTo(checkFramed(x, 'norm'), floatOf(x.element.dtype));
  const scalars = parts.map((part) => new Lazy(elementOf(element.scalar), domain, [part], mask));
  return apply('sqrt', total(scalars.map((each) => apply('mul', each, each))));
}
