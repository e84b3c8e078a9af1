import { reciprocal } from '../maths/floats.js';
import { binaryMaths, complexMaths, unaryMaths } from '../maths/index.js';
import type { Term } from '../term.js';
import * as integer from './integer.js';
import type { PrimitiveName } from './primitives.js';

type Real = (...args: Term[]) => Term;
type Complex = (args: Term[]) => Term[];

/**
 * An elementwise operation: which types it takes and what it means for each, in terms of primitives.
 * A kind of type without a column is refused, or converted as `converts` says.
 */
export interface Operation {
  /** How many operands it takes. */
  readonly arity: 1 | 2 | 3;
  readonly float?: Real;
  readonly int?: Real;
  readonly bool?: Real;
  /** On (re, im) pairs. One result is real. 'parts' applies the float column to each part. */
  readonly complex?: Complex | 'parts';
  /** Integers and bools become floats, or bools become `i8`, where they have no column. */
  readonly converts?: 'toFloat' | 'boolToInt';
  readonly givesBool?: true;
  readonly complexGivesReal?: true;
  /** Roughly how many primitives it takes. */
  readonly cost?: number;
}

const primitive =
  (name: PrimitiveName): Real =>
  (first, ...rest) =>
    first.apply(name, ...rest);

const same: Real = (a) => a;
const never: Real = (a) => a.like(0).ne(0);
const always: Real = (a) => a.like(0).eq(0);
const isNotNumber: Real = (a) => a.ne(a);
const isInfinite: Real = (a) => a.abs().eq(Infinity);
const isFiniteNumber: Real = (a) => a.abs().lt(Infinity);

/** Equal infinities have no difference. */
const logaddexp: Real = (a, b) =>
  a.apply('maximum', b).add(unaryMaths.log1p(unaryMaths.exp(a.sub(b).abs().neg().unless(a.eq(b), 0))));

const onNumbers = (arity: Operation['arity'], name: PrimitiveName): Operation => ({
  arity,
  float: primitive(name),
  int: primitive(name),
});
const bitwise = (name: PrimitiveName): Operation => ({ arity: 2, int: primitive(name), bool: primitive(name) });
const rounding = (name: PrimitiveName): Operation => ({ arity: 1, float: primitive(name), int: same, bool: same });
const dividing = (float: Real, int: Real): Operation => ({ arity: 2, float, int, converts: 'boolToInt', cost: 30 });

function mathsRows<Name extends string>(
  arity: 1 | 2,
  functions: Readonly<Record<Name, Real>>,
): Record<Name, Operation> {
  const complex: Readonly<Partial<Record<string, Complex>>> = complexMaths;
  const rows = Object.entries<Real>(functions).map(([name, float]): [string, Operation] => [
    name,
    { arity, float, complex: complex[name], converts: 'toFloat', cost: 40 },
  ]);
  return Object.fromEntries(rows) as Record<Name, Operation>;
}

const rows = {
  ...mathsRows(1, unaryMaths),
  ...mathsRows(2, binaryMaths),

  add: { ...onNumbers(2, 'add'), bool: primitive('or'), complex: 'parts' },
  sub: { ...onNumbers(2, 'sub'), complex: 'parts' },
  mul: {
    ...onNumbers(2, 'mul'),
    bool: primitive('and'),
    complex: ([a, b, c, d]) => [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))],
  },
  div: { arity: 2, float: primitive('div'), complex: complexMaths.div, converts: 'toFloat', cost: 3 },
  floorDiv: dividing(binaryMaths.floorDiv, integer.floorDivide),
  mod: dividing(binaryMaths.mod, integer.modulo),
  fmod: dividing(binaryMaths.fmod, integer.truncatedModulo),
  pow: {
    arity: 2,
    float: binaryMaths.pow,
    int: integer.power,
    complex: complexMaths.pow,
    converts: 'boolToInt',
    cost: 100,
  },
  ldexp: { arity: 2, float: (a, k) => binaryMaths.ldexp(a, k.apply('trunc')), converts: 'toFloat', cost: 20 },
  neg: { ...onNumbers(1, 'neg'), complex: 'parts' },
  abs: { ...onNumbers(1, 'abs'), bool: same, complex: ([a, b]) => [binaryMaths.hypot(a, b)], complexGivesReal: true },
  sign: {
    arity: 1,
    float: (a) => a.add(0).unless(a.gt(0), 1).unless(a.lt(0), -1),
    int: (a) => a.gt(0).cast(a.type).sub(a.lt(0).cast(a.type)),
    bool: same,
  },
  sqrt: { arity: 1, float: primitive('sqrt'), complex: complexMaths.sqrt, converts: 'toFloat', cost: 3 },
  arg: {
    arity: 1,
    float: (a) => binaryMaths.atan2(a.like(0), a),
    complex: ([a, b]) => [binaryMaths.atan2(b, a)],
    converts: 'toFloat',
    complexGivesReal: true,
    cost: 40,
  },
  conj: { arity: 1, float: same, int: same, bool: same, complex: ([a, b]) => [a, b.neg()] },
  floor: rounding('floor'),
  ceil: rounding('ceil'),
  trunc: rounding('trunc'),
  round: { ...rounding('round'), complex: 'parts' },
  minimum: { ...onNumbers(2, 'minimum'), bool: primitive('and') },
  maximum: { ...onNumbers(2, 'maximum'), bool: primitive('or') },

  lt: { ...onNumbers(2, 'lt'), bool: (a, b) => a.not().and(b), givesBool: true },
  le: { ...onNumbers(2, 'le'), bool: (a, b) => a.not().or(b), givesBool: true },
  eq: {
    ...onNumbers(2, 'eq'),
    bool: (a, b) => a.xor(b).not(),
    complex: ([a, b, c, d]) => [a.eq(c).and(b.eq(d))],
    givesBool: true,
  },
  ne: {
    ...onNumbers(2, 'ne'),
    bool: primitive('xor'),
    complex: ([a, b, c, d]) => [a.ne(c).or(b.ne(d))],
    givesBool: true,
  },
  isNaN: {
    arity: 1,
    float: isNotNumber,
    int: never,
    complex: ([a, b]) => [isNotNumber(a).or(isNotNumber(b))],
    converts: 'boolToInt',
    givesBool: true,
  },
  isInf: {
    arity: 1,
    float: isInfinite,
    int: never,
    complex: ([a, b]) => [isInfinite(a).or(isInfinite(b))],
    converts: 'boolToInt',
    givesBool: true,
  },
  isFinite: {
    arity: 1,
    float: isFiniteNumber,
    int: always,
    complex: ([a, b]) => [isFiniteNumber(a).and(isFiniteNumber(b))],
    converts: 'boolToInt',
    givesBool: true,
  },
  unordered: { arity: 2, float: (a, b) => isNotNumber(a).or(isNotNumber(b)), converts: 'toFloat', givesBool: true },

  and: bitwise('and'),
  or: bitwise('or'),
  xor: bitwise('xor'),
  not: { arity: 1, int: integer.invert, bool: (a) => a.not() },
  shiftLeft: { arity: 2, int: integer.shiftLeft, converts: 'boolToInt', cost: 6 },
  shiftRight: { arity: 2, int: integer.shiftRight, converts: 'boolToInt', cost: 6 },

  /** (then, otherwise, condition) */
  select: { ...onNumbers(3, 'select'), bool: primitive('select') },

  reciprocal: {
    arity: 1,
    float: reciprocal,
    complex: ([a, b]) => complexMaths.div([a.like(1), a.like(0), a, b]),
    converts: 'toFloat',
    cost: 3,
  },
  signbit: {
    arity: 1,
    float: (a) => binaryMaths.copysign(a.like(1), a).lt(0),
    int: (a) => a.lt(0),
    converts: 'boolToInt',
    givesBool: true,
  },
  logaddexp: { arity: 2, float: logaddexp, converts: 'toFloat', cost: 80 },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof rows;

export const operations: Readonly<Record<OperationName, Operation>> = rows;

export const isOperationName = (name: string): name is OperationName => Object.hasOwn(operations, name);
