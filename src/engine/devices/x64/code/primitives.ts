/* The AVX2 instructions for each primitive. */
import { isFloat, type ScalarType } from '../../../../core/scalar.js';
import type { PrimitiveName } from '../../../../graph/ops/primitives.js';
import { floatConstant, fractionBits, type FloatConstant } from '../../vector/float-bits.js';
import { bitsOf, isSigned } from '../../vector/lanes.js';
import type { Vector } from '../../vector/machine.js';
import { at, rax, rdx, rsp } from './assembler.js';
import type { VectorName } from './forms.js';
import type { Listing } from './listing.js';

export const comparison = { eq: 0, lt: 1, le: 2, unordered: 3, ne: 4, ordered: 7 } as const;
/** Without raising the flag for an inexact result. */
export const rounding = { round: 8, floor: 9, ceil: 10, trunc: 11 } as const;

type FloatStem = 'vadd' | 'vsub' | 'vmul' | 'vdiv' | 'vmin' | 'vmax' | 'vsqrt' | 'vround' | 'vcmp';

const byWidth = (...names: VectorName[]): Readonly<Record<number, VectorName>> =>
  Object.fromEntries(names.map((name, i) => [8 << i, name]));

const integerNames = {
  add: byWidth('vpaddb', 'vpaddw', 'vpaddd', 'vpaddq'),
  sub: byWidth('vpsubb', 'vpsubw', 'vpsubd', 'vpsubq'),
  equal: byWidth('vpcmpeqb', 'vpcmpeqw', 'vpcmpeqd', 'vpcmpeqq'),
  greater: byWidth('vpcmpgtb', 'vpcmpgtw', 'vpcmpgtd', 'vpcmpgtq'),
  abs: byWidth('vpabsb', 'vpabsw', 'vpabsd'),
  min: byWidth('vpminsb', 'vpminsw', 'vpminsd'),
  max: byWidth('vpmaxsb', 'vpmaxsw', 'vpmaxsd'),
  unsignedMin: byWidth('vpminub', 'vpminuw', 'vpminud'),
  unsignedMax: byWidth('vpmaxub', 'vpmaxuw', 'vpmaxud'),
};

/** Instructions on the lanes of one type. */
export class Typed {
  readonly bits: number;
  /** Unsigned values with room to spare in their lanes can use the signed instructions. */
  readonly needsUnsigned: boolean;

  constructor(
    readonly code: Listing,
    readonly type: ScalarType,
  ) {
    this.bits = Math.max(code.laneBits, bitsOf(type));
    this.needsUnsigned = !isSigned(type) && bitsOf(type) === this.bits;
  }

  float(stem: FloatStem, sources: readonly Vector[], immediate?: number): Vector {
    return this.code.op(this.bits === 64 ? `${stem}pd` : `${stem}ps`, sources, immediate);
  }

  integer(name: keyof typeof integerNames, ...sources: Vector[]): Vector {
    return this.code.op(integerNames[name][this.bits], sources);
  }

  named(name: FloatConstant): Vector {
    return this.code.constant(...floatConstant(name, this.type));
  }

  zero(): Vector {
    return this.code.constant(0, 'i32');
  }

  and(a: Vector, b: Vector): Vector {
    return this.code.op('vandps', [a, b]);
  }

  /** `a`, without the bits of `mask`. */
  without(a: Vector, mask: Vector): Vector {
    return this.code.op('vandnps', [mask, a]);
  }

  or(a: Vector, b: Vector): Vector {
    return this.code.op('vorps', [a, b]);
  }

  xor(a: Vector, b: Vector): Vector {
    return this.code.op('vxorps', [a, b]);
  }

  not(a: Vector): Vector {
    return this.xor(a, this.code.constant(-1, 'i32'));
  }

  select(then: Vector, otherwise: Vector, mask: Vector): Vector {
    return this.code.op(this.bits < 32 ? 'vpblendvb' : 'vblendvps', [otherwise, then, mask]);
  }

  shiftedUp(a: Vector, count: number): Vector {
    return this.code.op(this.bits === 64 ? 'vpsllq' : 'vpslld', [a], count);
  }

  shiftedDown(a: Vector, count: number): Vector {
    return this.code.op(this.bits === 64 ? 'vpsrlq' : 'vpsrld', [a], count);
  }

  /** There are no unsigned comparisons, but flipping the top bit turns them into signed ones. */
  less(a: Vector, b: Vector): Vector {
    if (!this.needsUnsigned) return this.integer('greater', b, a);
    const top = this.code.constant(2 ** (this.bits - 1), this.type);
    return this.integer('greater', this.xor(b, top), this.xor(a, top));
  }

  /** `-a` in the lanes of `mask`, and `a` elsewhere. */
  negatedIf(a: Vector, mask: Vector): Vector {
    return this.integer('sub', this.xor(a, mask), mask);
  }
}

type Recipe = (t: Typed, a: Vector, b: Vector, c: Vector) => Vector;
type Row = { readonly float?: Recipe; readonly int?: Recipe };

const both = (recipe: Recipe): Row => ({ float: recipe, int: recipe });
const rounded = (mode: number): Row => ({ float: (t, a) => t.float('vround', [a], mode) });
const compared =
  (predicate: number): Recipe =>
  (t, a, b) =>
    t.float('vcmp', [a, b], predicate);

function multiply(t: Typed, a: Vector, b: Vector): Vector {
  if (t.bits < 64) return t.code.op(t.bits === 16 ? 'vpmullw' : 'vpmulld', [a, b]);
  const product = (p: Vector, q: Vector): Vector => t.code.op('vpmuludq', [p, q]);
  const cross = t.integer('add', product(t.shiftedDown(a, 32), b), product(a, t.shiftedDown(b, 32)));
  return t.integer('add', product(a, b), t.shiftedUp(cross, 32));
}

function shiftDown(t: Typed, a: Vector, count: Vector): Vector {
  if (t.bits === 32) return t.code.op(t.needsUnsigned ? 'vpsrlvd' : 'vpsravd', [a, count]);
  if (t.needsUnsigned) return t.code.op('vpsrlvq', [a, count]);
  const negative = t.less(a, t.zero());
  return t.xor(t.code.op('vpsrlvq', [t.xor(a, negative), count]), negative);
}

/** There is no vector division, so the lanes go through memory. */
function quotient({ code, needsUnsigned }: Typed, a: Vector, b: Vector): Vector {
  code.store('vmovups.store', code.exchange(), a);
  code.store('vmovups.store', code.exchange(32), b);
  code.raw((assembler) => {
    for (let offset = 0; offset < 32; offset += 8) {
      assembler.op('mov', rax, at(rsp, offset));
      if (needsUnsigned) assembler.op('mov.constant', rdx, 0);
      else assembler.op('cqo');
      assembler.op(needsUnsigned ? 'div' : 'idiv', at(rsp, 32 + offset)).op('mov.store', at(rsp, offset), rax);
    }
  });
  return code.load('vmovups', code.exchange());
}

const table: Readonly<Record<PrimitiveName, Row>> = {
  add: { float: (t, a, b) => t.float('vadd', [a, b]), int: (t, a, b) => t.integer('add', a, b) },
  sub: { float: (t, a, b) => t.float('vsub', [a, b]), int: (t, a, b) => t.integer('sub', a, b) },
  mul: { float: (t, a, b) => t.float('vmul', [a, b]), int: multiply },
  neg: { float: (t, a) => t.xor(a, t.named('sign')), int: (t, a) => t.integer('sub', t.zero(), a) },
  abs: {
    float: (t, a) => t.without(a, t.named('sign')),
    int: (t, a) => (!isSigned(t.type) ? a : t.bits < 64 ? t.integer('abs', a) : t.negatedIf(a, t.less(a, t.zero()))),
  },
  div: { float: (t, a, b) => t.float('vdiv', [a, b]) },
  sqrt: { float: (t, a) => t.float('vsqrt', [a]) },
  floor: rounded(rounding.floor),
  ceil: rounded(rounding.ceil),
  trunc: rounded(rounding.trunc),
  round: rounded(rounding.round),
  // These instructions give their second operand for NaN and for equal values. Both orders, merged, follow IEEE.
  minimum: {
    float: (t, a, b) => t.or(t.float('vmin', [b, a]), t.float('vmin', [a, b])),
    int: (t, a, b) =>
      t.bits === 64 ? t.select(a, b, t.less(a, b)) : t.integer(t.needsUnsigned ? 'unsignedMin' : 'min', a, b),
  },
  maximum: {
    float: (t, a, b) =>
      t.or(t.and(t.float('vmax', [b, a]), t.float('vmax', [a, b])), t.float('vcmp', [a, b], comparison.unordered)),
    int: (t, a, b) =>
      t.bits === 64 ? t.select(b, a, t.less(a, b)) : t.integer(t.needsUnsigned ? 'unsignedMax' : 'max', a, b),
  },
  atMost: { float: (t, a, b) => t.float('vmin', [b, a]) },
  atLeast: { float: (t, a, b) => t.float('vmax', [b, a]) },
  lt: { float: compared(comparison.lt), int: (t, a, b) => t.less(a, b) },
  le: { float: compared(comparison.le), int: (t, a, b) => t.not(t.less(b, a)) },
  eq: { float: compared(comparison.eq), int: (t, a, b) => t.integer('equal', a, b) },
  ne: { float: compared(comparison.ne), int: (t, a, b) => t.not(t.integer('equal', a, b)) },
  and: both((t, a, b) => t.and(a, b)),
  or: both((t, a, b) => t.or(a, b)),
  xor: both((t, a, b) => t.xor(a, b)),
  select: both((t, a, b, c) => t.select(a, b, c)),
  shiftUp: { int: (t, a, b) => t.code.op(t.bits === 64 ? 'vpsllvq' : 'vpsllvd', [a, b]) },
  shiftDown: { int: shiftDown },
  quotient: { int: quotient },
  withSign: { float: (t, a, b) => t.or(t.without(a, t.named('sign')), t.and(b, t.named('sign'))) },
  powerOfTwo: { float: (t, a) => t.shiftedUp(t.float('vadd', [a, t.named('biasedRounder')]), fractionBits(t.type)) },
  exponent: {
    float: (t, a) =>
      t.float('vsub', [t.or(t.shiftedDown(a, fractionBits(t.type)), t.named('unit')), t.named('biasedUnit')]),
  },
  mantissa: { float: (t, a) => t.or(t.and(a, t.named('fractionMask')), t.named('one')) },
  negateIfOdd: { float: (t, a, b) => t.xor(a, t.shiftedUp(t.float('vadd', [b, t.named('rounder')]), t.bits - 1)) },
};

export function writePrimitive(
  code: Listing,
  name: PrimitiveName,
  type: ScalarType,
  operands: readonly Vector[],
): Vector {
  const recipe = isFloat(type) ? table[name].float : table[name].int;
  if (!recipe) throw new Error(`no instructions for ${name} on ${type}`);
  return recipe(new Typed(code, type), operands[0], operands[1], operands[2]);
}
