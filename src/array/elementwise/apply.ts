import type { DType } from '../../../types/index.js';
import { checkFunction } from '../../core/checks.js';
import { checkDType, floatOf, isComplexType, kindOf, scalarOf } from '../../core/dtype.js';
import { ArgumentError, DTypeError } from '../../core/errors.js';
import { sameShape } from '../../core/view.js';
import {
  constant,
  fit,
  isScalar,
  makeNode,
  map,
  mapBy,
  parameter,
  realForm,
  select,
  type Node,
} from '../../graph/node.js';
import { operations, type OperationName } from '../../graph/ops/table.js';
import { broadcastShapes } from '../checks.js';
import { checkScalar, elementOf, valueOf, type Element } from '../elements/element.js';
import { checkMask, dense } from '../indexing/selection.js';
import { Lazy } from '../lazy.js';
import { alignShapes, castTo, checkTogether, combine, commonDType, operandIn } from './align.js';
import { domainOf, dtypeWith, goesWith, isPlainLazy, nodeIn, spread, type Plain } from './plain.js';

export const isBitwise = (op: OperationName): boolean => operations[op].float === undefined;

/** The dtype in which `op` works on operands that promote to `dtype`. */
export function workingDType(op: OperationName, dtype: DType): DType {
  const row = operations[op];
  const kind = kindOf(dtype);
  if (row[kind]) return dtype;
  if (row.converts === 'toFloat' && kind !== 'complex') return floatOf(dtype);
  if (row.converts === 'boolToInt' && kind === 'bool') return 'i8';
  if (isBitwise(op)) throw new DTypeError(`bitwise operations need integers or bool, not ${dtype}`);
  if (kind === 'bool') throw new DTypeError('cannot subtract or negate bool: use xor, not, or a cast');
  throw new DTypeError(`this operation needs real numbers, not ${dtype}`);
}

function onComponents(op: OperationName, components: Node[][]): Node[] {
  const { complex, givesBool, complexGivesReal } = operations[op];
  const [first] = components;
  if (first.length === 1) return [map(op, components.flat())];
  // Scaling by a real number needs no complex arithmetic, which would also make NaN of an infinite part.
  if (complex === 'parts' || components[1]?.length === 1)
    return first.map((_, part) =>
      map(
        op,
        components.map((c) => c[part] ?? c[0]),
      ),
    );
  return (givesBool || complexGivesReal ? [0] : [0, 1]).map((part) => map(op, components.flat(), part));
}

function applyToAny(op: OperationName, operands: unknown[]): Lazy {
  const row = operations[op];
  checkTogether(operands);
  const dtype = workingDType(op, commonDType(operands, isBitwise(op)));
  const result = row.givesBool ? 'bool' : row.complexGivesReal ? scalarOf(dtype) : dtype;
  const isReal = (operand: unknown): boolean => !isComplexType(commonDType([operand]));
  if (isComplexType(dtype) && op === 'mul' && isReal(operands[0])) operands.reverse();
  const scales = isComplexType(dtype) && (op === 'mul' || op === 'div') && isReal(operands[1]);
  const converted = operands.map((operand, i) => operandIn(operand, scales && i === 1 ? scalarOf(dtype) : dtype));
  return combine(converted, result, (components) => onComponents(op, components));
}

const [truth, single, double] = [elementOf('bool'), elementOf('f32'), elementOf('f64')];

type Operator = (x: unknown, other?: unknown) => Lazy;

function makeOperator(op: OperationName): Operator {
  const { arity, givesBool, float } = operations[op];
  const form = realForm(op);
  const whole = isBitwise(op);
  const keepsFloats = !whole && !givesBool;
  const workingElement = ({ element }: Lazy, dtype: DType): Element =>
    float && dtype === element.dtype && element.kind === 'float' ? element : elementOf(workingDType(op, dtype));

  function unary(x: unknown): Lazy {
    if (!isPlainLazy(x)) return applyToAny(op, [x]);
    const { domain } = x;
    const element = workingElement(x, x.element.dtype);
    const node = mapBy(form, [nodeIn(x, element.scalar)]);
    return new Lazy(givesBool ? truth : element, domain, [fit(node, domain)], x.mask);
  }

  /** Floats of one shape, or a number, are most of what programs write. This is short enough for V8 to inline. */
  function binary(a: unknown, b: unknown): Lazy {
    if (!(keepsFloats && a instanceof Lazy && (a.element === double || a.element === single))) return anyBinary(a, b);
    const { element, domain, parts, mask } = a;
    const other =
      typeof b === 'number'
        ? parameter(b, element.scalar)
        : b instanceof Lazy && b.element === element && b.mask === mask && sameShape(b.domain, domain)
          ? b.parts[0]
          : undefined;
    if (!other || isScalar(parts[0])) return anyBinary(a, b);
    return new Lazy(element, domain, [makeNode('map', element.scalar, domain, [parts[0], other], form)], mask);
  }

  function anyBinary(a: unknown, b: unknown): Lazy {
    const lead = typeof a === 'object' ? a : b;
    const other = lead === a ? b : a;
    if (!isPlainLazy(lead) || !goesWith(lead, other)) return applyToAny(op, [a, b]);
    const domain = typeof other === 'object' ? broadcastShapes(lead.domain, other.domain) : lead.domain;
    const element = workingElement(lead, dtypeWith(lead, other, whole));
    const first = spread(nodeIn(lead, element.scalar), lead, domain);
    const second = spread(nodeIn(other, element.scalar), other, domain);
    const node = mapBy(form, lead === a ? [first, second] : [second, first]);
    return new Lazy(givesBool ? truth : element, domain, [fit(node, domain)], lead.mask);
  }

  return arity === 1 ? unary : binary;
}

const operators = new Map<OperationName, Operator>();

/** A row of the table of operations that has one or two operands, as a function of any mix of them. */
export function operator(op: OperationName): Operator {
  let known = operators.get(op);
  if (!known) operators.set(op, (known = makeOperator(op)));
  return known;
}

export const apply = (op: OperationName, x: unknown, other?: unknown): Lazy => operator(op)(x, other);

const multiply = operator('mul');

function repeatedProduct(x: Lazy, exponent: bigint): Lazy {
  if (exponent === 1n) return new Lazy(x.element, x.domain, x.parts, x.mask);
  const half = repeatedProduct(x, exponent / 2n);
  const square = multiply(half, half);
  return exponent % 2n === 0n ? square : multiply(square, x);
}

/** Small whole powers are multiplications, and the power one half a square root, as in NumPy. */
export function power(base: unknown, exponent: unknown): Lazy {
  if (typeof exponent !== 'number' && typeof exponent !== 'bigint') return apply('pow', base, exponent);
  if (exponent === 2 && isPlainLazy(base) && base.element.kind === 'float') return multiply(base, base);
  const common = isPlainLazy(base) ? dtypeWith(base, exponent, false) : commonDType([base, exponent]);
  const dtype = workingDType('pow', common);
  const x = operandIn(base, dtype);
  if (kindOf(dtype) === 'int') {
    if (exponent < 0)
      throw new ArgumentError(
        `cannot raise ${dtype} to the negative power ${exponent}: use a number, which gives floats`,
      );
    return exponent > 0 ? repeatedProduct(x, BigInt(checkScalar(exponent, 'u64'))) : apply('pow', x, exponent);
  }
  const value = Number(exponent);
  if (value === 0.5) return apply('sqrt', x);
  if (value === -1) return apply('div', 1, x);
  return [1, 2, 3, 4].includes(value) ? repeatedProduct(x, BigInt(value)) : apply('pow', x, exponent);
}

export const clip = (x: unknown, low: unknown, high: unknown): Lazy => apply('minimum', apply('maximum', x, low), high);

function choosePlain(test: Lazy, then: Plain, otherwise: Plain): Lazy {
  const element = elementOf(
    typeof then === 'object'
      ? dtypeWith(then, otherwise, false)
      : typeof otherwise === 'object'
        ? dtypeWith(otherwise, then, false)
        : commonDType([then, otherwise]),
  );
  const { scalar } = element;
  // A number that does not fit is reported before shapes that do not.
  const first = nodeIn(then, scalar);
  const second = nodeIn(otherwise, scalar);
  const domain = broadcastShapes(broadcastShapes(test.domain, domainOf(then)), domainOf(otherwise));
  const node = select(
    spread(test.parts[0], test, domain),
    spread(first, then, domain),
    spread(second, otherwise, domain),
  );
  return new Lazy(element, domain, [fit(node, domain)], test.mask);
}

export function choose(condition: unknown, then: unknown, otherwise: unknown): Lazy {
  if (
    condition instanceof Lazy &&
    condition.element === truth &&
    goesWith(condition, then) &&
    goesWith(condition, otherwise)
  )
    return choosePlain(condition, then, otherwise);
  const dtype = commonDType([then, otherwise]);
  const operands = [checkMask(condition, 'a condition'), operandIn(then, dtype), operandIn(otherwise, dtype)];
  return combine(operands, dtype, ([[test], a, b]) => a.map((part, i) => select(test, part, b[i])));
}

/** Never the array itself, so that the result cannot be mistaken for something to write to. */
export function convert(x: Lazy, dtype: unknown): Lazy {
  const { element, domain, parts, mask } = castTo(x, checkDType(dtype));
  return new Lazy(element, domain, parts, mask);
}

export const filledLike = (x: Lazy, truth: boolean): Lazy => combine([x], 'bool', () => [constant(+truth, 'bool')]);

/** A JavaScript function of the operands' elements. Selections are compacted first, so it sees only what is selected. */
export function mapByCallback(given: readonly unknown[], callback: unknown, dtype: unknown): Lazy {
  const call = checkFunction(callback, 'the callback');
  const element = elementOf(checkDType(dtype));
  if (element.kind === 'complex') throw new DTypeError(`a callback gives real numbers, not ${element.dtype}`);
  if (given.length === 0) throw new ArgumentError('a callback needs at least one operand');
  const { operands, domain } = alignShapes(given.map(dense));
  let next = 0;
  const readers = operands.map(({ element: own }) => ({ own, start: (next += own.parts) - own.parts }));
  const [{ own: first }] = readers;
  const plain = readers.length === 1 && first.parts === 1 && first.frame.length === 0 && first.kind !== 'bool';
  const node = makeNode(
    'call',
    element.scalar,
    domain,
    operands.flatMap(({ parts }) => parts),
    (values) => {
      const result = plain
        ? call(values[0])
        : call(...readers.map(({ own, start }) => valueOf(own, (part) => values[start + part])));
      return checkScalar(result, element.scalar);
    },
  );
  return new Lazy(element, domain, [node]);
}
