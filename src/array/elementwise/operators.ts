import { floatOf } from '../../core/dtype.js';
import { operations, type OperationName } from '../../graph/ops/table.js';
import { toLazy, type Lazy } from '../lazy.js';
import { apply, clip, convert, operator, power } from './apply.js';
import { compare, type Comparison } from './compare.js';

export interface Operator {
  readonly arity: number;
  readonly apply: (a: unknown, b?: unknown, c?: unknown) => Lazy;
}

const comparison = (op: Comparison): Operator => ({ arity: 2, apply: (a, b) => compare(op, a, b) });

/** The operators that are more than a row of the table, or have none. */
const composed = {
  lt: comparison('lt'),
  le: comparison('le'),
  gt: comparison('gt'),
  ge: comparison('ge'),
  eq: comparison('eq'),
  ne: comparison('ne'),
  pow: { arity: 2, apply: power },
  square: { arity: 1, apply: (a) => apply('mul', a, a) },
  clip: { arity: 3, apply: clip },
  cast: { arity: 2, apply: (a, dtype) => convert(toLazy(a), dtype) },
  toFloat: { arity: 1, apply: (a) => convert(toLazy(a), floatOf(toLazy(a).element.dtype)) },
} satisfies Record<string, Operator>;

/** The row `select` has no method: it is public as the function `where`. */
export type OperatorName = Exclude<OperationName, 'select'> | keyof typeof composed;

function fromTable(op: OperationName): [string, Operator][] {
  const { arity } = operations[op];
  return arity === 3 ? [] : [[op, { arity, apply: operator(op) }]];
}

/** Every elementwise operation by its public name. Methods, formulas and vectors all go through here. */
export const operators: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ...(Object.keys(operations) as OperationName[]).flatMap(fromTable),
  ...Object.entries(composed),
]);

export function operate(name: OperatorName, a: unknown, b?: unknown): Lazy {
  return (operators.get(name) as Operator).apply(a, b);
}
