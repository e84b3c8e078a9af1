/* What the operators and functions of a formula do. */
import { checkFields } from '../../core/checks.js';
import { ArgumentError } from '../../core/errors.js';
import { matrixProduct } from '../einsum/matrices.js';
import { cross, imag, norm, real } from '../elements/components.js';
import { choose } from '../elementwise/apply.js';
import { holds, isComparison } from '../elementwise/compare.js';
import { operators } from '../elementwise/operators.js';
import { dense, filter } from '../indexing/selection.js';
import { isWeak, toLazy, type Lazy } from '../lazy.js';
import { lazyDot } from '../reductions/dot.js';
import { reductions } from '../reductions/reduce.js';
import { get } from '../run/run.js';
import { refuseList } from './literals.js';

export interface Builtin {
  /** Absent where `call` checks the number of arguments itself. */
  readonly arity?: number;
  readonly call: (args: readonly unknown[]) => unknown;
}

const onNumbers: Readonly<Partial<Record<string, (a: number, b: number) => number>>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
};

const isReal = (value: unknown): value is number | bigint => typeof value === 'number' || typeof value === 'bigint';

/** An operation on plain values gives a plain value, which is still weak: `u8 * (1 / 3)` is `f32`. */
function weakly(name: string, args: readonly unknown[], build: () => Lazy): unknown {
  const [a, b = a] = args;
  if (name === 'cast' || !args.every(isWeak)) return build();
  if (isComparison(name) && isReal(a) && isReal(b)) return holds(name, a, b);
  const direct = onNumbers[name];
  return direct && typeof a === 'number' && typeof b === 'number' ? direct(a, b) : get(build(), []);
}

const exactly = (arity: number, call: Builtin['call']): Builtin => ({
  arity,
  call: (args) => call(args.map(refuseList)),
});

function reduction(name: string, reduce: (x: Lazy, over: unknown) => unknown): Builtin {
  const call: Builtin['call'] = ([x, ...rest]) => {
    const named =
      typeof rest.at(-1) === 'object' && !Array.isArray(rest.at(-1)) ? checkFields(rest.pop(), 'options') : {};
    if (x === undefined || rest.length > 1)
      throw new ArgumentError(`${name} takes an array, an axis and named options`);
    const { axis = rest[0], ...options } = named;
    return reduce(toLazy(refuseList(x)), axis === undefined ? options : { axes: axis, ...options });
  };
  return { call };
}

const allBuiltins = (): [string, Builtin][] => [
  ...[...operators].map(([name, { arity, apply }]): [string, Builtin] => [
    name,
    exactly(arity, (args) => weakly(name, args, () => apply(args[0], args[1], args[2]))),
  ]),
  ...Object.entries(reductions).map(([name, reduce]): [string, Builtin] => [name, reduction(name, reduce)]),
  ['where', exactly(3, ([condition, then, otherwise]) => choose(condition, then, otherwise))],
  ['filter', exactly(2, ([x, mask]) => filter(toLazy(x), toLazy(mask)))],
  ['real', exactly(1, ([x]) => real(toLazy(x)))],
  ['imag', exactly(1, ([x]) => imag(toLazy(x)))],
  ['norm', exactly(1, ([x]) => norm(toLazy(x)))],
  ['dot', exactly(2, ([a, b]) => lazyDot(toLazy(a), b))],
  ['matmul', exactly(2, ([a, b]) => matrixProduct(dense(a), dense(b), 'f64'))],
  ['cross', exactly(2, ([a, b]) => cross(toLazy(a), b))],
];

let builtins: ReadonlyMap<string, Builtin> | undefined;

/** The table is made on first use, so that a bundle without formulas can drop it. */
export const builtinNamed = (name: string): Builtin | undefined => (builtins ??= new Map(allBuiltins())).get(name);

export const constants: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ['pi', Math.PI],
  ['true', true],
  ['false', false],
]);
