/*
 * Casts from and to floats. AVX2 converts only signed 32-bit integers, so the others use the fact that the low bits of
 * the double 2^52 + n are n.
 */
import { extremes, isFloat, type ScalarType } from '../../../../core/scalar.js';
import { bitsOf, isSigned } from '../../vector/lanes.js';
import type { Value, Vector } from '../../vector/machine.js';
import type { VectorName } from './forms.js';
import type { Listing } from './listing.js';
import { comparison, rounding, Typed } from './primitives.js';

type Halves = readonly Vector[];

export const upperHalf = (code: Listing, vector: Vector): Vector => code.op('vextractf128', [vector], 1);

/** The low 32 bits of each 64-bit lane. */
export const narrow = (code: Listing, low: Vector, high: Vector): Vector =>
  code.op('vpermpd', [code.op('vshufps', [low, high], 0b10_00_10_00)], 0b11_01_10_00);

/** Reading each half from memory again is cheaper than the shuffles that take a register apart. */
function widened(code: Listing, name: VectorName, vector: Vector): Halves {
  const address = code.loadedFrom(vector);
  if (address) return [code.load(name, address), code.load(name, { ...address, offset: address.offset + 16 })];
  return [code.op(name, [vector]), code.op(name, [upperHalf(code, vector)])];
}

/** The low 32 bits of each lane from `low`, and the high ones from `high`. */
const joined = (code: Listing, low: Vector, high: Vector): Vector => code.op('vblendps', [low, high], 0b10101010);

/** Both halves of the integer become doubles exactly, and their sum rounds once. */
function bigToDouble(code: Listing, x: Vector, signed: boolean): Vector {
  const t = new Typed(code, 'f64');
  const low = joined(code, x, code.constant(2 ** 52, 'f64'));
  const high = t.xor(t.shiftedDown(x, 32), code.constant(signed ? 2 ** 84 + 2 ** 63 : 2 ** 84, 'f64'));
  const offset = code.constant(2 ** 84 + (signed ? 2 ** 63 : 0) + 2 ** 52, 'f64');
  return t.float('vadd', [t.float('vsub', [high, offset]), low]);
}

/** Beyond 2^53, the lowest eleven bits become one sticky bit, so that going through a double does not round twice. */
function roundedToOdd(code: Listing, x: Vector, signed: boolean): Vector {
  const t = new Typed(code, 'i64');
  const lowBits = code.constant(0x7ff, 'i64');
  const sticky = t.without(t.or(x, t.integer('add', t.and(x, lowBits), lowBits)), lowBits);
  const excess = signed ? t.shiftedDown(t.integer('add', x, code.constant(2 ** 53, 'i64')), 54) : t.shiftedDown(x, 53);
  return t.select(x, sticky, t.integer('equal', excess, t.zero()));
}

function toDoubles(code: Listing, { type, halves }: Value, to: ScalarType): Halves {
  if (type === 'f64') return halves;
  if (type === 'f32') return widened(code, 'vcvtps2pd', halves[0]);
  const signed = isSigned(type);
  if (bitsOf(type) === 64)
    return halves.map((x) => bigToDouble(code, to === 'f32' ? roundedToOdd(code, x, signed) : x, signed));
  if (type !== 'u32') return widened(code, 'vcvtdq2pd', halves[0]);
  const unit = code.constant(2 ** 52, 'f64');
  return widened(code, 'vpmovzxdq', halves[0]).map((x) => code.op('vsubpd', [code.op('vorps', [x, unit]), unit]));
}

const withoutNaN = (t: Typed, x: Vector): Vector => t.and(x, t.float('vcmp', [x, x], comparison.ordered));

function clamped(t: Typed, x: Vector, to: ScalarType): Vector {
  const [least, greatest] = extremes(to).map((bound) => t.code.constant(Number(bound), t.type));
  return t.float('vmin', [t.float('vmax', [withoutNaN(t, x), least]), greatest]);
}

function doubleToBig(code: Listing, x: Vector, to: ScalarType): Vector {
  const t = new Typed(code, 'f64');
  const double = (value: number): Vector => code.constant(value, 'f64');
  const whole = t.float('vround', [clamped(t, x, to)], rounding.trunc);
  const size = t.without(whole, t.named('sign'));
  const high = t.float('vround', [t.float('vmul', [size, double(2 ** -32)])], rounding.trunc);
  const low = t.float('vsub', [size, t.float('vmul', [high, double(2 ** 32)])]);
  const [lowBits, highBits] = [low, high].map((part) => t.float('vadd', [part, double(2 ** 52)]));
  const bits = joined(code, lowBits, t.shiftedUp(highBits, 32));
  // The greatest integer is no double: the bound is one more, and a mask of all ones takes that off again.
  const overflows = t.float('vcmp', [double(Number(extremes(to)[1])), whole], comparison.le);
  return t.integer('add', t.negatedIf(bits, t.float('vcmp', [whole, t.zero()], comparison.lt)), overflows);
}

function fromDoubles(code: Listing, halves: Halves, to: ScalarType): Halves {
  if (to === 'f64') return halves;
  if (to === 'f32') {
    const singles = halves.map((half) => code.op('vcvtpd2ps', [half]));
    return [code.op('vinsertf128', singles, 1)];
  }
  if (bitsOf(to) === 64) return halves.map((x) => doubleToBig(code, x, to));
  const t = new Typed(code, 'f64');
  const [low, high] = halves.map((x) =>
    t.float('vadd', [t.float('vround', [clamped(t, x, to)], rounding.trunc), t.named('rounder')]),
  );
  return [narrow(code, low, high)];
}

function singleToInteger(code: Listing, x: Vector, to: ScalarType): Vector {
  const t = new Typed(code, 'f32');
  if (to !== 'i32') return code.op('vcvttps2dq', [clamped(t, x, to)]);
  // What is out of range gives the least integer, whose complement is the greatest.
  const overflows = t.float('vcmp', [code.constant(2 ** 31, 'f32'), x], comparison.le);
  return t.xor(code.op('vcvttps2dq', [withoutNaN(t, x)]), overflows);
}

export function writeConversion(code: Listing, value: Value, to: ScalarType): Halves {
  const fitsInt32 = (type: ScalarType): boolean => !isFloat(type) && bitsOf(type) <= 32 && type !== 'u32';
  if (to === 'f32' && fitsInt32(value.type)) return [code.op('vcvtdq2ps', value.halves)];
  if (value.type === 'f32' && fitsInt32(to)) return [singleToInteger(code, value.halves[0], to)];
  return fromDoubles(code, toDoubles(code, value, to), to);
}
