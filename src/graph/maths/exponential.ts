// All of these rest on exp r = (R + r) / (R - r) with R = r coth(r/2). R is even and nearly flat, so one division
// saves more than half of the terms that a polynomial for exp would need.
import type { Term } from '../term.js';
import { cothSeries, ln2Parts, quickCothSeries, sinhSeries } from './coefficients.js';
import {
  atMost,
  byType,
  clamp,
  evenSeries,
  oddSeries,
  powerOfTwo,
  scale,
  topExponent,
  twice,
  withSign,
} from './floats.js';

/** Beyond this magnitude, exp is 0 or Infinity, even when gamma divides it by a tiny sine. */
const saturation = (x: Term): number => byType(x, { f32: 110, f64: 800 });

/** x - k step ln 2. */
const reduce = (x: Term, k: Term, step: number): Term =>
  byType(x, ln2Parts).reduce((rest, part) => rest.sub(k.mul(part * step)), x);

/** exp r - 1 - r, for |r| <= ln 2. */
function curvature(r: Term): Term {
  const c = r.sub(evenSeries(r, cothSeries));
  return r.mul(c).div(r.like(2).sub(c));
}

/** exp x as two factors, each finite and positive even where their product is not. */
export function expFactors(x: Term): [Term, Term] {
  const bounded = clamp(x, -saturation(x), byType(x, { f32: 174, f64: 1416 }));
  // Powers of four reach subnormal and overflowing results by applying one power of two twice.
  const k = bounded.mul(Math.LOG2E / 2).round();
  const r = reduce(bounded, k, 2);
  const denominator = evenSeries(r, { ...cothSeries, f32: quickCothSeries }).add(r.like(2).sub(r));
  return [twice(r).div(denominator).add(1).mul(powerOfTwo(k)), powerOfTwo(k)];
}

/** factor exp x, which overflows only if the product does. */
export function timesExp(factor: Term, x: Term): Term {
  const [first, second] = expFactors(x);
  return first.mul(factor).mul(second);
}

export function exp(x: Term): Term {
  const [first, second] = expFactors(x);
  return first.mul(second);
}

/** exp(high + low) as [m, k] for m 2^k. Before its last rounding, m is right to a small part of an ulp. */
export function expOfSum(high: Term, low: Term): [Term, Term] {
  const limit = saturation(high);
  const head = clamp(high, -limit);
  const tail = clamp(low, -1);
  const k = head.add(tail).mul(Math.LOG2E).round();
  const [ln2High, ln2Low] = byType(high, ln2Parts);
  const coarse = head.sub(k.mul(ln2High));
  const fine = tail.sub(k.mul(ln2Low));
  const r = coarse.add(fine);
  const linear = r.add(1);
  const lost = coarse
    .sub(r)
    .add(fine)
    .mul(linear)
    .add(r.sub(linear.sub(1)));
  return [lost.add(curvature(r)).add(linear), k];
}

export function exp2(x: Term): Term {
  const bounded = clamp(x, -1.5 * topExponent(x));
  const k = bounded.round();
  const r = bounded.sub(k).mul(Math.LN2);
  return scale(curvature(r).add(r).add(1), k);
}

export function expm1(x: Term): Term {
  const bounded = clamp(x, -40, saturation(x));
  const k = bounded.mul(Math.LOG2E).round();
  const r = reduce(bounded, k, 1);
  // 2^k (exp r - 2^-k). Past 2^-60 the second term no longer counts.
  const offset = x.like(1).sub(powerOfTwo(atMost(k, 60).neg()));
  return withSign(scale(offset.add(r).add(curvature(r)), k), x);
}

/** exp |x| / 2. */
const halfExp = (x: Term): Term => timesExp(x.like(0.5), x.abs());

export function sinh(x: Term): Term {
  const half = halfExp(x);
  return withSign(half.sub(x.like(0.25).div(half)), x).unless(x.abs().lt(2), oddSeries(x, sinhSeries));
}

export function cosh(x: Term): Term {
  const half = halfExp(x);
  return half.add(x.like(0.25).div(half));
}

export function tanh(x: Term): Term {
  const doubled = twice(atMost(x.abs(), 20));
  // Rounding down keeps every term below positive, so nothing cancels and the quotient never passes 1.
  const k = doubled.mul(Math.LOG2E).floor();
  const r = doubled.sub(k.mul(Math.LN2));
  const bend = evenSeries(r, cothSeries);
  const numerator = powerOfTwo(k).sub(1).mul(bend.add(r).mul(0.5).add(1)).add(r);
  return withSign(numerator.div(numerator.add(bend.sub(r)).add(2)), x);
}
