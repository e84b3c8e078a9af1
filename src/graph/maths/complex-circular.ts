// Complex circular and hyperbolic functions and their inverses, in f64. The inverses follow Kahan's formulas for
// branch cuts, in which the sign of a zero picks the side.
import type { Term } from '../term.js';
import { cos, sin } from './circular.js';
import { choose, complexSqrt, isInfinite, largerPart, times, type Parts } from './complex.js';
import { cosh, sinh, timesExp } from './exponential.js';
import { clamp, isNotANumber, square, twice, withSign } from './floats.js';
import { atan2 } from './inverse-circular.js';
import { asinh, log, log1p } from './logarithm.js';
import { hypot } from './power.js';
import { copysign } from './representation.js';

/** Beyond this, sinh x and cosh x are both exp x / 2. */
const farOut = 22;

/** Beyond this, a square may overflow. */
const huge = 2 ** 500;

/** -i f(iz), for an odd `f` that commutes with conjugation. */
export const swapped =
  (f: (z: Parts) => Parts) =>
  ([x, y]: Parts): Parts =>
    f([y, x]).reverse();

/** factor cosh x, without early overflow. */
const timesCosh = (factor: Term, x: Term): Term =>
  factor.mul(cosh(x)).unless(x.abs().gt(farOut), timesExp(factor.mul(0.5), x.abs()));

const timesSinh = (factor: Term, x: Term): Term =>
  factor.mul(sinh(x)).unless(x.abs().gt(farOut), timesCosh(factor.mul(withSign(1, x)), x));

/** `value`, but `part` if that is zero and `value` is NaN: a zero factor wins over an unknown one. */
const zeroWith = (value: Term, part: Term): Term => value.unless(isNotANumber(value).and(part.eq(0)), part);

/** `value`, but Infinity if an infinite `x` met an unknown angle. */
const infiniteWith = (value: Term, x: Term): Term =>
  value.unless(isNotANumber(value).and(x.abs().eq(Infinity)), Infinity);

export const complexSinh = ([x, y]: Parts): Parts => [
  infiniteWith(zeroWith(timesSinh(cos(y), x), x), x),
  zeroWith(timesCosh(sin(y), x), y),
];

export const complexCosh = ([x, y]: Parts): Parts => [
  infiniteWith(timesCosh(cos(y), x), x),
  zeroWith(zeroWith(timesSinh(sin(y), x), x), y),
];

export const complexCos = ([x, y]: Parts): Parts => complexCosh([y.neg(), x]);

export function complexTanh([x, y]: Parts): Parts {
  const denominator = square(sinh(x)).add(square(cos(y)));
  const wave = sin(y).mul(cos(y));
  const near = [zeroWith(sinh(x).mul(cosh(x)).div(denominator), x), zeroWith(wave.div(denominator), y)];
  const fading = timesExp(wave.mul(4), x.abs().mul(-2));
  const far = [withSign(1, x), fading.unless(x.abs().eq(Infinity).and(isNotANumber(wave)), 0)];
  return choose(x.abs().gt(farOut), far, near);
}

/** The real parts of asin z and acos z, and the imaginary part of asin z. */
function arcs(z: Parts): Term[] {
  // Far from the origin, shrinking z keeps the angles and takes a constant off the imaginary part.
  const far = largerPart(z).gt(huge).or(isInfinite(z));
  const [x, y] = choose(far, times(z, 2 ** -400), z).map((part) => clamp(part, -huge * huge));
  const [a, b] = complexSqrt([x.like(1).sub(x), y.neg()]);
  const [c, d] = complexSqrt([x.add(1), y]);
  const height = asinh(a.mul(d).sub(b.mul(c))).abs();
  const restored = height.unless(far, height.add(400 * Math.LN2)).unless(isInfinite(z), Infinity);
  return [atan2(x, a.mul(c).sub(b.mul(d))), twice(atan2(a, c)), copysign(restored, y)];
}

export function complexAsin(z: Parts): Parts {
  const [re, , im] = arcs(z);
  return [re, im];
}

export function complexAcos(z: Parts): Parts {
  const [, re, im] = arcs(z);
  return [re, im.neg()];
}

export function complexAcosh(z: Parts): Parts {
  const [, angle, height] = arcs(z);
  return [height.abs(), copysign(angle, z[1])];
}

export function complexAtanh(z: Parts): Parts {
  const [x, y] = z;
  const a = x.abs();
  const gap = x.like(1).sub(a);
  const usual = log1p(a.mul(4).div(square(gap).add(square(y)))).mul(0.25);
  // Right beside a pole, y² underflows.
  const atPole = x.like(Math.LN2).sub(log(y.abs())).mul(0.5);
  const near = [
    usual.unless(gap.eq(0).and(y.abs().lt(1 / huge)), atPole),
    atan2(twice(y), gap.mul(a.add(1)).sub(square(y))).mul(0.5),
  ];
  const far = [
    a.div(hypot(x, y)).div(hypot(x, y)).unless(isInfinite(z), 0),
    withSign(Math.PI / 2, y).unless(isNotANumber(y), y),
  ];
  const [re, im] = choose(largerPart(z).gt(huge).or(isInfinite(z)), far, near);
  return [copysign(re, x), im];
}
