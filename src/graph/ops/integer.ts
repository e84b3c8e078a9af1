import { scalarInfo } from '../../core/scalar.js';
import type { Term } from '../term.js';

const isSigned = (x: Term): boolean => scalarInfo[x.type].kind === 'signed';
const widthOf = (x: Term): number => scalarInfo[x.type].bytes * 8;

/** Floored, as in NumPy. Nothing traps: a zero divisor gives 0, and the least value over -1 wraps. */
export function floorDivide(a: Term, b: Term): Term {
  let quotient: Term;
  if (widthOf(a) <= 32) {
    // A float with more digits than the operands cannot round a quotient up to a whole number.
    const exact = widthOf(a) <= 16 ? 'f32' : 'f64';
    quotient = a.cast(exact).div(b.cast(exact)).floor().cast(a.type);
  } else {
    quotient = a.apply('quotient', b.unless(isSigned(b) ? b.eq(0).or(b.eq(-1)) : b.eq(0), 1));
    if (isSigned(a)) quotient = quotient.unless(quotient.mul(b).ne(a).and(a.xor(b).lt(0)), quotient.sub(1));
  }
  return (isSigned(a) ? quotient.unless(b.eq(-1), a.neg()) : quotient).unless(b.eq(0), 0);
}

export const modulo = (a: Term, b: Term): Term => a.sub(floorDivide(a, b).mul(b)).unless(b.eq(0), 0);

/** The remainder with the sign of the dividend. */
export function truncatedModulo(a: Term, b: Term): Term {
  const floored = modulo(a, b);
  return isSigned(a) ? floored.unless(floored.ne(0).and(a.xor(b).lt(0)), floored.sub(b)) : floored;
}

/** Wraps like repeated multiplication. A negative exponent gives the reciprocal power, truncated. */
export function power(base: Term, exponent: Term): Term {
  let result = base.like(1);
  let square = base;
  for (let bit = 0; bit < widthOf(base) - (isSigned(base) ? 1 : 0); bit++) {
    result = result.unless(exponent.and(1n << BigInt(bit)).ne(0), result.mul(square));
    square = square.mul(square);
  }
  return isSigned(base) ? result.unless(exponent.lt(0).and(base.abs().ne(1)), 0) : result;
}

const shiftsAllOut = (count: Term): Term =>
  isSigned(count) ? count.lt(0).or(count.ge(widthOf(count))) : count.ge(widthOf(count));

export function shiftLeft(a: Term, count: Term): Term {
  return a.apply('shiftUp', count.and(widthOf(a) - 1)).unless(shiftsAllOut(count), 0);
}

export function shiftRight(a: Term, count: Term): Term {
  const shifted = a.apply('shiftDown', count.unless(shiftsAllOut(count), widthOf(a) - 1));
  return isSigned(a) ? shifted : shifted.unless(shiftsAllOut(count), 0);
}

export const invert = (a: Term): Term => a.xor(isSigned(a) ? -1 : (1n << BigInt(widthOf(a))) - 1n);
