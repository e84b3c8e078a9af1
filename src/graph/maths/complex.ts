// Complex division, roots, exponentials and logarithms, with the branch cuts of C and NumPy.
import type { Term } from '../term.js';
import { cos, sin } from './circular.js';
import { timesExp } from './exponential.js';
import { atLeast, atMost, isNotANumber, precision, square, topExponent, twice } from './floats.js';
import { atan2 } from './inverse-circular.js';
import { log, log1p } from './logarithm.js';
import { hypot } from './power.js';
import { copysign } from './representation.js';

/** Real and imaginary parts in turn, of one number or two. */
export type Parts = Term[];

export const choose = (condition: Term, then: Parts, otherwise: Parts): Parts =>
  otherwise.map((part, i) => part.unless(condition, then[i]));

export const largerPart = ([x, y]: Parts): Term => atLeast(x.abs(), y.abs());

export const isInfinite = ([x, y]: Parts): Term => x.abs().eq(Infinity).or(y.abs().eq(Infinity));

const isZero = ([x, y]: Parts): Term => x.eq(0).and(y.eq(0));

export const times = (z: Parts, factor: Term | number): Parts => z.map((part) => part.mul(factor));

const multiply = ([a, b]: Parts, [c, d]: Parts): Parts => [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))];

/** A power of four that moves `z` away from both ends of the range, and is 1 for most numbers. */
function headroom(z: Parts): Term {
  const size = largerPart(z);
  const [top, bits] = [topExponent(size), precision(size)];
  return size
    .like(1)
    .unless(size.gt(2 ** (top - 2)), 0.25)
    .unless(size.lt(2 ** (bits - top)), 4 ** bits);
}

/** Smith's method, which squares nothing. */
export function complexDiv(parts: Parts): Parts {
  const [dividend, divisor] = [parts.slice(0, 2), parts.slice(2)];
  const [a, b] = times(dividend, headroom(dividend));
  const [c, d] = times(divisor, headroom(divisor));
  const upright = c.abs().lt(d.abs());
  const [large, small] = choose(upright, [d, c], [c, d]);
  const ratio = small.div(large);
  const denominator = small.mul(ratio).add(large);
  const [aPart, bPart] = times([a, b], ratio);
  const numerator = choose(upright, [aPart.add(b), bPart.sub(a)], [a.add(bPart), b.sub(aPart)]);
  const undo = headroom(divisor).div(headroom(dividend));
  // A zero divisor gives infinities, as it does for real numbers.
  return choose(
    isZero(divisor),
    times(dividend, Infinity),
    numerator.map((part) => part.div(denominator).mul(undo)),
  );
}

export function complexSqrt(z: Parts): Parts {
  const [x, y] = z;
  const [a, b] = times(z, headroom(z));
  const infinite = y.abs().eq(Infinity);
  const large = hypot(a, b).add(a.abs()).mul(0.5).sqrt().div(headroom(z).sqrt()).unless(infinite, Infinity);
  const small = y.abs().div(twice(large)).unless(isZero(z), 0).unless(infinite, Infinity);
  const [re, im] = choose(x.lt(0), [small, large], [large, small]);
  return [re, copysign(im, y)];
}

export function complexExp([x, y]: Parts): Parts {
  // A magnitude of zero needs no angle.
  const angle = y.unless(x.eq(-Infinity).and(isNotANumber(y.sub(y))), 0);
  const re = timesExp(cos(angle), x);
  return [re.unless(x.eq(Infinity).and(isNotANumber(re)), x), timesExp(sin(angle), x).unless(y.eq(0), y)];
}

export function complexLog(z: Parts): Parts {
  const [x, y] = z;
  const larger = largerPart(z);
  const ratio = atMost(y.abs(), x.abs()).div(larger).unless(isZero(z), 0);
  return [log1p(square(ratio)).mul(0.5).add(log(larger)).unless(isInfinite(z), Infinity), atan2(y, x)];
}

/** Bits in the largest exponent that is worked out by multiplying. */
const wholeExponentBits = 7;

/** base^n for a whole `n` that is not negative. */
function wholePower(base: Parts, n: Term): Parts {
  let [result, factor, rest] = [[n.like(1), n.like(0)], base, n];
  for (let bit = 0; bit < wholeExponentBits; bit++) {
    const half = rest.mul(0.5).floor();
    result = choose(twice(half).ne(rest), bit === 0 ? factor : multiply(result, factor), result);
    [factor, rest] = [multiply(factor, factor), half];
  }
  return result;
}

/** In f64. Small whole exponents are multiplied out, so that i² is exactly -1. */
export function complexPow([x, y, u, v]: Parts): Parts {
  const product = wholePower([x, y], u.abs());
  const size = hypot(product[0], product[1]);
  const inRange = size.gt(2 ** -1022).and(size.lt(Infinity));
  const whole = v
    .eq(0)
    .and(u.floor().eq(u))
    .and(u.abs().lt(2 ** wholeExponentBits));
  const result = choose(
    whole.and(inRange.or(u.eq(1))),
    choose(u.lt(0), complexDiv([x.like(1), x.like(0), ...product]), product),
    complexExp(multiply(complexLog([x, y]), [u, v])),
  );
  const ofZero = x.like(NaN).unless(u.gt(0), 0);
  return choose(isZero([x, y]).and(isZero([u, v]).not()), [ofZero, ofZero], result);
}
