import type { ScalarType } from '../../core/scalar.js';

type OnNumbers = (a: number, b: number, c: number) => number;
type OnBigints = (a: bigint, b: bigint, c: bigint) => bigint | number;

/**
 * An operation that both back ends carry out directly.
 *
 * The meaning is given on JavaScript values; storing the result rounds or wraps it to the type.
 *
 * Instructions are stack code: `$0` is an operand, `.add` takes the lane shape of the operands' type, `int.shl` the
 * integer shape of that width, and a final `_?` the type's signedness. `#name` is a lane constant, `@name` a shift
 * count. The most specific column wins: the type itself, then `float`, `unsigned` or `int`, then `any`.
 */
export interface Primitive {
  readonly result?: 'bool';
  readonly number: OnNumbers;
  /** Where it differs from `number`. */
  readonly integer?: OnNumbers;
  readonly bigint?: OnBigints;
  readonly simd: Readonly<Partial<Record<ScalarType | 'float' | 'unsigned' | 'int' | 'any', string>>>;
  /** Integer results can leave the range of a type that is held in wider lanes. */
  readonly wraps?: true;
  /** The narrowest lanes, in bits, for which the instructions exist. */
  readonly lanes?: 16 | 32;
}

const bits = new DataView(new ArrayBuffer(8));

function exponentOf(x: number): number {
  bits.setFloat64(0, x);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - 1023;
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

function roundHalfEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const onFloats = (number: OnNumbers, float: string): Primitive => ({ number, simd: { float } });

// There are no unsigned 64-bit comparisons, but flipping the top bit turns them into signed ones.
const biased = '$0 #sign v128.xor $1 #sign v128.xor';

export const primitives = {
  add: { number: (a, b) => a + b, bigint: (a, b) => a + b, simd: { any: '$0 $1 .add' }, wraps: true },
  sub: { number: (a, b) => a - b, bigint: (a, b) => a - b, simd: { any: '$0 $1 .sub' }, wraps: true },
  mul: {
    number: (a, b) => a * b,
    integer: Math.imul,
    bigint: (a, b) => a * b,
    simd: { any: '$0 $1 .mul' },
    wraps: true,
    lanes: 16,
  },
  neg: { number: (a) => -a, bigint: (a) => -a, simd: { any: '$0 .neg' }, wraps: true },
  abs: { number: Math.abs, bigint: (a) => (a < 0n ? -a : a), simd: { unsigned: '$0', any: '$0 .abs' }, wraps: true },
  div: onFloats((a, b) => a / b, '$0 $1 .div'),
  sqrt: onFloats(Math.sqrt, '$0 .sqrt'),
  floor: onFloats(Math.floor, '$0 .floor'),
  ceil: onFloats(Math.ceil, '$0 .ceil'),
  trunc: onFloats(Math.trunc, '$0 .trunc'),
  round: onFloats(roundHalfEven, '$0 .nearest'),

  // Both orders of the pseudo-minimum, merged, give NaN and signed zeros as IEEE does, at half the cost of `.min`.
  minimum: {
    number: (a, b) => Math.min(a, b),
    bigint: (a, b) => (a < b ? a : b),
    simd: {
      float: '$0 $1 .pmin $1 $0 .pmin v128.or',
      i64: '$0 $1 $0 $1 .lt_s v128.bitselect',
      u64: `$0 $1 ${biased} .lt_s v128.bitselect`,
      int: '$0 $1 .min_?',
    },
  },
  maximum: {
    number: (a, b) => Math.max(a, b),
    bigint: (a, b) => (a < b ? b : a),
    simd: {
      float: '$0 $1 .pmax $1 $0 .pmax v128.and $0 $1 .pmax $1 $0 .pmax .ne v128.or',
      i64: '$1 $0 $0 $1 .lt_s v128.bitselect',
      u64: `$1 $0 ${biased} .lt_s v128.bitselect`,
      int: '$0 $1 .max_?',
    },
  },
  atMost: onFloats((a, b) => (b < a ? b : a), '$0 $1 .pmin'),
  atLeast: onFloats((a, b) => (a < b ? b : a), '$0 $1 .pmax'),

  lt: {
    result: 'bool',
    number: (a, b) => +(a < b),
    bigint: (a, b) => +(a < b),
    simd: { float: '$0 $1 .lt', u64: `${biased} .lt_s`, int: '$0 $1 .lt_?' },
  },
  le: {
    result: 'bool',
    number: (a, b) => +(a <= b),
    bigint: (a, b) => +(a <= b),
    simd: { float: '$0 $1 .le', u64: `${biased} .le_s`, int: '$0 $1 .le_?' },
  },
  eq: { result: 'bool', number: (a, b) => +(a === b), bigint: (a, b) => +(a === b), simd: { any: '$0 $1 .eq' } },
  ne: { result: 'bool', number: (a, b) => +(a !== b), bigint: (a, b) => +(a !== b), simd: { any: '$0 $1 .ne' } },

  and: { number: (a, b) => a & b, bigint: (a, b) => a & b, simd: { any: '$0 $1 v128.and' } },
  or: { number: (a, b) => a | b, bigint: (a, b) => a | b, simd: { any: '$0 $1 v128.or' } },
  xor: { number: (a, b) => a ^ b, bigint: (a, b) => a ^ b, simd: { any: '$0 $1 v128.xor' } },
  /** (then, otherwise, condition) */
  select: {
    number: (a, b, c) => (c ? a : b),
    bigint: (a, b, c) => (c ? a : b),
    simd: { any: '$0 $1 $2 v128.bitselect' },
  },

  // The next three have no vector form in general: their column names the instruction for one lane.
  // Counts must lie below the width of the type, and the divisor must be neither 0 nor -1.
  shiftUp: { number: (a, b) => a << b, bigint: (a, b) => a << b, simd: { int: 'lanes shl' }, wraps: true, lanes: 32 },
  shiftDown: {
    number: (a, b) => (a < 0 ? a >> b : a >>> b),
    bigint: (a, b) => a >> b,
    simd: { int: 'lanes shr_?' },
    lanes: 32,
  },
  quotient: { number: (a, b) => Math.trunc(a / b), bigint: (a, b) => a / b, simd: { int: 'lanes div_?' }, lanes: 32 },

  // The rest take floats apart for the maths functions. Outside the stated domain the back ends may differ.
  /** The magnitude of the first with the sign of the second, which must not be NaN. */
  withSign: onFloats((a, b) => (b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)), '$1 $0 #sign v128.bitselect'),
  /** 2^k for a whole k in the range of normal exponents. */
  powerOfTwo: onFloats(powerOfTwo, '$0 #biasedRounder .add @fraction int.shl'),
  /** floor(log2 x) for a positive normal x. */
  exponent: onFloats(exponentOf, '$0 @fraction int.shr_u #unit v128.or #biasedUnit .sub'),
  /** x / 2^exponent(x), in [1, 2), for a positive normal x. */
  mantissa: onFloats((x) => x / powerOfTwo(exponentOf(x)), '$0 #fractionMask v128.and #one v128.or'),
  /** x (-1)^k for a whole k below 2^22 (f32) or 2^51 (f64) in magnitude. */
  negateIfOdd: onFloats((x, k) => (k % 2 === 0 ? x : -x), '$0 $1 #rounder .add @top int.shl v128.xor'),
} as const satisfies Record<string, Primitive>;

export type PrimitiveName = keyof typeof primitives;

const byName: ReadonlyMap<string, Primitive> = new Map(Object.entries(primitives));

export const findPrimitive = (name: string): Primitive | undefined => byName.get(name);
