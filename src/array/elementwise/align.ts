/* Brings the operands of an elementwise operation to one dtype, one shape and one kind of element. */
import type { DType } from '../../../types/index.js';
import { complexOf, floatOf, promote, scalarOf } from '../../core/dtype.js';
import { DTypeError } from '../../core/errors.js';
import { sameShape, type Shape } from '../../core/view.js';
import { cast, constant, fit, map, type Node } from '../../graph/node.js';
import { broadcastShapes } from '../checks.js';
import { elementOf, elementOfValue, withDType, type Element } from '../elements/element.js';
import { isWeak, Lazy, scalarLazy, toLazy } from '../lazy.js';
import { dense } from '../indexing/selection.js';

/** With `whole`, numbers count as weak integers, as they do in bitwise operations. */
export function commonDType(operands: readonly unknown[], whole = false): DType {
  let dtype: DType | undefined;
  for (const operand of operands) {
    if (isWeak(operand)) continue;
    const own = toLazy(operand).element.dtype;
    dtype = dtype ? promote(dtype, own) : own;
  }
  for (const operand of operands) {
    if (!isWeak(operand)) continue;
    const integer = typeof operand === 'bigint' || (whole && typeof operand === 'number');
    if (integer) dtype = !dtype || dtype === 'bool' ? 'i64' : dtype;
    else if (!dtype) dtype = elementOfValue(operand).dtype;
    else dtype = typeof operand === 'number' ? floatOf(dtype) : complexOf(dtype);
  }
  return dtype ?? 'f64';
}

export function castTo(x: Lazy, dtype: DType): Lazy {
  if (x.element.dtype === dtype) return x;
  const element = withDType(x.element, dtype);
  const { scalar } = element;
  if (x.element.width === element.width) {
    const parts = x.parts.map((part) => cast(part, scalar));
    return new Lazy(element, x.domain, parts, x.mask);
  }
  const parts = x.parts.flatMap((part, i): Node[] => {
    if (element.width === 2) return [cast(part, scalar), constant(0, scalar)];
    if (i % 2 === 1) return [];
    return [scalar === 'bool' ? map('or', [cast(part, scalar), cast(x.parts[i + 1], scalar)]) : cast(part, scalar)];
  });
  return new Lazy(element, x.domain, parts, x.mask);
}

/** An operand in `dtype`. A weak value must fit it. */
export const operandIn = (operand: unknown, dtype: DType): Lazy =>
  isWeak(operand) ? scalarLazy(operand, elementOf(dtype)) : castTo(toLazy(operand), dtype);

/** Operands of one domain. */
export interface Aligned {
  readonly operands: readonly Lazy[];
  readonly domain: Shape;
  readonly mask: Node | undefined;
}

/** Selections stay fused as long as they meet only scalars, or selections by the same mask. */
export function alignShapes(given: readonly Lazy[]): Aligned {
  const selection = given.find(({ mask }) => mask);
  const fused =
    selection && given.every(({ mask, domain }) => mask === selection.mask || (!mask && domain.length === 0));
  const operands = selection && !fused ? given.map(dense) : given;
  const domain = operands.reduce<Shape>((shape, operand) => broadcastShapes(shape, operand.domain), []);
  return {
    operands: operands.map((x) =>
      x.domain === domain
        ? x
        : new Lazy(
            x.element,
            domain,
            x.parts.map((part) => fit(part, domain)),
          ),
    ),
    domain,
    mask: fused ? selection.mask : undefined,
  };
}

/** The element that is a vector or matrix, if any is. Scalars go with every component. */
export function commonFrame(operands: readonly Lazy[]): Element {
  return operands
    .map(({ element }) => element)
    .reduce((a, b) => {
      if (a.frame.length === 0 || b.frame.length === 0) return a.frame.length === 0 ? b : a;
      if (!sameShape(a.frame, b.frame)) throw new DTypeError(`cannot combine elements ${a.name} and ${b.name}`);
      return a;
    });
}

/** Refuses operands that do not go together, naming them as and in the order that they were given. */
export function checkTogether(operands: readonly unknown[]): void {
  const arrays = operands.filter((operand) => !isWeak(operand)).map(toLazy);
  if (arrays.length < 2) return;
  commonFrame(arrays);
  arrays.reduce<Shape>((shape, { domain, mask }) => (mask ? shape : broadcastShapes(shape, domain)), []);
}

/** The one or two nodes of component `index`. */
export function componentOf({ element, parts }: Lazy, index: number): Node[] {
  const start = element.frame.length === 0 ? 0 : index * element.width;
  return parts.slice(start, start + element.width);
}

/** Broadcasts the operands, and has `build` make each component of a result of `dtype` from theirs. */
export function combine(given: readonly Lazy[], dtype: DType, build: (components: Node[][]) => Node[]): Lazy {
  const { operands, domain, mask } = alignShapes(given);
  const element = withDType(commonFrame(operands), dtype);
  const parts: Node[] = [];
  for (let index = 0; parts.length < element.parts; index++) {
    for (const part of build(operands.map((operand) => componentOf(operand, index)))) parts.push(fit(part, domain));
  }
  return new Lazy(element, domain, parts, mask);
}

export const realOf = (element: Element): Element => withDType(element, scalarOf(element.dtype));
