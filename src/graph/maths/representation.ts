// Exact functions of a float's sign, exponent and neighbours.
import type { Term } from '../term.js';
import {
  atMost,
  clamp,
  decompose,
  isNotANumber,
  isPositiveFinite,
  powerOfTwo,
  precision,
  scale,
  topExponent,
  withSign,
} from './floats.js';

/** A NaN counts as positive, since its sign bit differs between machines. */
export const copysign = (x: Term, sign: Term): Term => withSign(x, sign.unless(isNotANumber(sign), 1));

/** floor(log2 |x|). */
export function logb(x: Term): Term {
  const a = x.abs();
  return a.unless(a.eq(0), -Infinity).unless(isPositiveFinite(a), decompose(a, 1)[1]);
}

/** x 2^k for a whole `k` of any size. */
export function ldexp(x: Term, k: Term): Term {
  const [m, exponent] = decompose(x.abs());
  const scaled = scale(withSign(m, x), clamp(exponent.add(k), -1.5 * (topExponent(x) + 1)));
  return x.unless(isPositiveFinite(x.abs()), scaled).unless(isNotANumber(k), k);
}

export function nextafter(x: Term, target: Term): Term {
  const a = x.abs();
  const epsilon = 2 ** (1 - precision(x));
  const top = 2 ** topExponent(x);
  const gapAbove = (value: Term): Term => powerOfTwo(clamp(value, 2 / top, top).apply('exponent')).mul(epsilon);
  const inward = atMost(a.sub(gapAbove(a.mul(1 - epsilon / 2))), top * (2 - epsilon));
  const outward = a.add(gapAbove(a));
  const moved = withSign(outward.unless(x.lt(target).xor(x.gt(0)), inward), x);
  return moved.unless(x.eq(0), withSign(outward, target)).unless(x.eq(target).or(isNotANumber(target)), target);
}
