import { floatOf } from '../../core/dtype.js';
import { isOperationName, operations } from '../../graph/ops/table.js';
import { binaryMaths } from '../../graph/maths/index.js';
import { compare } from './compare.js';
import { apply, clip, convert, operator, power } from './apply.js';
import { toLazy, type Lazy } from '../lazy.js';

export interface Operator {
  readonly arity: number;
  readonly apply: (a: unknown, b?: unknown, c?: unknown) => Lazy;
}

const takesTwo = new Set([
  ...Object.keys(binaryMaths),
  ...['add', 'sub', 'mul', 'div', 'minimum', 'maximum', 'unordered', 'and', 'or', 'xor', 'shiftLeft', 'shiftRight'],
]);

function fromTable(op: string): [string, Operator][] {
  if (!isOperationName(op) || op === 'select') return [];
  const arity = takesTwo.has(op) ? 2 : 1;
  return [[op, { arity, apply: operator(op, arity) }]];
}

/** Every elementwise operation by its public name. Methods, formulas and vectors all go through here. */
export const operators: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ...Object.keys(operations).flatMap(fromTable),
  ...(['lt', 'le', 'gt', 'ge', 'eq', 'ne'] as const).map((op): [string, Operator] => [
    op,
    { arity: 2, apply: (a, b) => compare(op, a, b) },
  ]),
  ['pow', { arity: 2, apply: power }],
  ['square', { arity: 1, apply: (a) => apply('mul', a, a) }],
  ['clip', { arity: 3, apply: clip }],
  ['cast', { arity: 2, apply: (a, dtype) => convert(toLazy(a), dtype) }],
  ['toFloat', { arity: 1, apply: (a) => convert(toLazy(a), floatOf(toLazy(a).element.dtype)) }],
]);

export function operate(name: string, a: unknown, b?: unknown): Lazy {
  const found = operators.get(name);
  if (!found) throw new Error(`no operator ${name}`);
  return found.apply(a, b);
}
