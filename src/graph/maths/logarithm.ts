// With x = m 2^e and m within a factor √2 of 1, ln m = 2 atanh s for s = (m - 1) / (m + 1).
import type { HostFunction } from '../steps.js';
import type { Term } from '../term.js';
import { ln2Parts, log10Of2Parts, logSeries, logTailSeries } from './coefficients.js';
import {
  atLeast,
  byType,
  decompose,
  evenSeries,
  isPositiveFinite,
  leadingBits,
  polynomial,
  powerOfTwo,
  reciprocal,
  square,
  topExponent,
  twice,
  withSign,
} from './floats.js';

/** `combine(ln m, e)`, or what every logarithm gives where `x` is not positive and finite. */
function logarithm(x: Term, combine: (logMantissa: Term, exponent: Term) => Term): Term {
  const [m, exponent] = decompose(x);
  const f = m.sub(1);
  const s = f.div(m.add(1));
  // 2s = f - s f, and f is exact, so the rounding of s touches only the smaller term.
  const logMantissa = f.sub(s.mul(f.sub(evenSeries(s, logSeries))));
  return x.sqrt().unless(x.eq(0), -Infinity).unless(isPositiveFinite(x), combine(logMantissa, exponent));
}

const addMultiple = (x: Term, count: Term, [high, low]: readonly number[]): Term =>
  x.add(count.mul(low)).add(count.mul(high));

const hostLog: HostFunction = { name: 'log', call: Math.log };

/** ln x for a positive normal `x` short of the top binade, as accurate as `series` is. */
export function logOfNormal(x: Term, series: readonly number[]): Term {
  const exponent = x.mul(Math.SQRT2).apply('exponent');
  const power = powerOfTwo(exponent);
  const s = x.sub(power).div(x.add(power));
  return polynomial(square(s), series).mul(square(s).mul(s)).add(twice(s)).add(exponent.mul(Math.LN2));
}

/** A third quicker than `logarithm`, by leaving the ends of the range and negative numbers to the host. */
export function log(x: Term): Term {
  const usual = logOfNormal(x, byType(x, logSeries));
  const bound = 2 ** (topExponent(x) - 1);
  // Zeros and NaN are common in data, so they stay in vector code.
  const rare = x
    .lt(1 / bound)
    .xor(x.eq(0))
    .or(x.gt(bound));
  return usual.unless(x.eq(0), -Infinity).patch(rare, hostLog, x);
}

export const log2 = (x: Term): Term => logarithm(x, (part, exponent) => part.mul(Math.LOG2E).add(exponent));

export const log10 = (x: Term): Term =>
  logarithm(x, (part, exponent) => addMultiple(part.mul(Math.LOG10E), exponent, byType(x, log10Of2Parts)));

export function log1p(x: Term): Term {
  const sum = x.add(1);
  const lost = x.sub(sum.sub(1)).div(sum);
  const result = logarithm(sum, (part, exponent) => addMultiple(part.add(lost), exponent, byType(x, ln2Parts)));
  return result.unless(x.eq(0), x);
}

/** ln x to about 63 bits, as a part of 26 bits and the rest, for a positive finite f64. */
export function logAsSum(x: Term): [Term, Term] {
  const [m, exponent] = decompose(x);
  const f = m.sub(1);
  const fHigh = leadingBits(f);
  // With 13 bits in sHigh and 14 in the factor, the two leading terms of the series are exact.
  const twoThirds = 10923 / 16384;
  const inverse = reciprocal(m.add(1));
  const sHigh = leadingBits(f.mul(inverse), 13);
  const sLow = f
    .sub(twice(sHigh))
    .sub(sHigh.mul(fHigh))
    .sub(sHigh.mul(f.sub(fHigh)))
    .mul(inverse);
  const s = sHigh.add(sLow);
  const cubic = square(sHigh).mul(sHigh.mul(twoThirds));
  const fromLow = s.add(sHigh).mul(sHigh).add(square(s)).mul(twoThirds).add(2).mul(sLow);
  const [ln2High, ln2Low] = ln2Parts.f64;
  const tail = evenSeries(s, logTailSeries)
    .sub(1 / 49152) // twoThirds - 2/3
    .mul(square(s).mul(s))
    .add(fromLow.add(exponent.mul(ln2Low)));
  const whole = exponent.mul(ln2High);
  const high = leadingBits(whole.add(twice(sHigh)).add(cubic));
  return [high, whole.sub(high).add(twice(sHigh)).add(cubic).add(tail)];
}

/** log1p of `usual`, but ln 2x where `x` is so large that its square may overflow. */
function areaFunction(x: Term, usual: Term): Term {
  const large = x.gt(2 ** 60);
  return log1p(usual.unless(large, x)).add(x.like(0).unless(large, Math.LN2));
}

export function asinh(x: Term): Term {
  const a = x.abs();
  return withSign(areaFunction(a, square(a).div(square(a).add(1).sqrt().add(1)).add(a)), x);
}

export function acosh(x: Term): Term {
  // The bound keeps the root's argument negative for every x below 1.
  const t = atLeast(x.sub(1), -1);
  return areaFunction(x, square(t).add(twice(t)).sqrt().add(t));
}

export function atanh(x: Term): Term {
  const a = x.abs();
  return withSign(log1p(twice(a).div(x.like(1).sub(a))).mul(0.5), x);
}
