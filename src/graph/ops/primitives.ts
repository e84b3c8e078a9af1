type OnNumbers = (a: number, b: number, c: number) => number;
type OnBigints = (a: bigint, b: bigint, c: bigint) => bigint | number;

/**
 * An operation that every device carries out directly. The meaning is given on JavaScript values; storing the result
 * rounds or wraps it to the type. Each device has a table of its instructions for these.
 */
export interface Primitive {
  readonly result?: 'bool';
  readonly number: OnNumbers;
  /** Where it differs from `number`. */
  readonly integer?: OnNumbers;
  readonly bigint?: OnBigints;
  /** Integer results can leave the range of a type that is held in wider lanes. */
  readonly wraps?: true;
  /** The narrowest lanes, in bits, for which processors have instructions. */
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

const rows = {
  add: { number: (a, b) => a + b, bigint: (a, b) => a + b, wraps: true },
  sub: { number: (a, b) => a - b, bigint: (a, b) => a - b, wraps: true },
  mul: { number: (a, b) => a * b, integer: Math.imul, bigint: (a, b) => a * b, wraps: true, lanes: 16 },
  neg: { number: (a) => -a, bigint: (a) => -a, wraps: true },
  abs: { number: Math.abs, bigint: (a) => (a < 0n ? -a : a), wraps: true },
  div: { number: (a, b) => a / b },
  sqrt: { number: Math.sqrt },
  floor: { number: Math.floor },
  ceil: { number: Math.ceil },
  trunc: { number: Math.trunc },
  round: { number: roundHalfEven },

  minimum: { number: (a, b) => Math.min(a, b), bigint: (a, b) => (a < b ? a : b) },
  maximum: { number: (a, b) => Math.max(a, b), bigint: (a, b) => (a < b ? b : a) },
  atMost: { number: (a, b) => (b < a ? b : a) },
  atLeast: { number: (a, b) => (a < b ? b : a) },

  lt: { result: 'bool', number: (a, b) => +(a < b), bigint: (a, b) => +(a < b) },
  le: { result: 'bool', number: (a, b) => +(a <= b), bigint: (a, b) => +(a <= b) },
  eq: { result: 'bool', number: (a, b) => +(a === b), bigint: (a, b) => +(a === b) },
  ne: { result: 'bool', number: (a, b) => +(a !== b), bigint: (a, b) => +(a !== b) },

  and: { number: (a, b) => a & b, bigint: (a, b) => a & b },
  or: { number: (a, b) => a | b, bigint: (a, b) => a | b },
  xor: { number: (a, b) => a ^ b, bigint: (a, b) => a ^ b },
  /** (then, otherwise, condition) */
  select: { number: (a, b, c) => (c ? a : b), bigint: (a, b, c) => (c ? a : b) },

  // Counts must lie below the width of the type.
  shiftUp: { number: (a, b) => a << b, bigint: (a, b) => a << b, wraps: true, lanes: 32 },
  shiftDown: { number: (a, b) => (a < 0 ? a >> b : a >>> b), bigint: (a, b) => a >> b, lanes: 32 },
  /** Of 64-bit integers. The divisor must be neither 0 nor -1. */
  quotient: { number: (a, b) => Math.trunc(a / b), bigint: (a, b) => a / b, lanes: 32 },

  // The rest take floats apart for the maths functions. Outside the stated domain the devices may differ.
  /** The magnitude of the first with the sign of the second, which must not be NaN. */
  withSign: { number: (a, b) => (b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)) },
  /** 2^k for a whole k in the range of normal exponents. */
  powerOfTwo: { number: powerOfTwo },
  /** floor(log2 x) for a positive normal x. */
  exponent: { number: exponentOf },
  /** x / 2^exponent(x), in [1, 2), for a positive normal x. */
  mantissa: { number: (x) => x / powerOfTwo(exponentOf(x)) },
  /** x (-1)^k for a whole k below 2^22 (f32) or 2^51 (f64) in magnitude. */
  negateIfOdd: { number: (x, k) => (k % 2 === 0 ? x : -x) },
} as const satisfies Record<string, Primitive>;

export type PrimitiveName = keyof typeof rows;

export const primitives: Readonly<Record<PrimitiveName, Primitive>> = rows;
