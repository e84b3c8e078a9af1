import type { Term } from '../term.js';
import { cbrtGuess, cothSeries, singlePowerLogSeries } from './coefficients.js';
import { expOfSum } from './exponential.js';
import {
  atLeast,
  atMost,
  clamp,
  decompose,
  evenSeries,
  isNotANumber,
  isPositiveFinite,
  leadingBits,
  polynomial,
  powerOfTwo,
  reciprocal,
  scale,
  square,
  topExponent,
  twice,
  withSign,
} from './floats.js';
import { logAsSum, logOfNormal } from './logarithm.js';

// Both kernels take a positive finite base. They are well within half an ulp before their last rounding when the
// exponent is small, so a result that can be represented is exact.

function singlePower(base: Term, y: Term): Term {
  const logBase = logOfNormal(base.cast('f64'), singlePowerLogSeries);
  const t = clamp(logBase.mul(y.cast('f64')), -110);
  const k = t.mul(Math.LOG2E).round();
  const r = t.sub(k.mul(Math.LN2));
  const coth = evenSeries(r, cothSeries.f32).add(2);
  return coth.add(r).mul(powerOfTwo(k)).div(coth.sub(r)).cast('f32');
}

function doublePower(base: Term, y: Term): Term {
  const [high, low] = logAsSum(base);
  const yHigh = leadingBits(y);
  return scale(...expOfSum(yHigh.mul(high), y.sub(yHigh).mul(high).add(y.mul(low))));
}

/** C's pow. */
export function pow(x: Term, exponent: Term): Term {
  // Any larger exponent is even too, and takes every base but ±1 to 0 or Infinity.
  const y = clamp(exponent, -(2 ** 70));
  const base = x.abs();
  const ordinary = isPositiveFinite(base);
  const kernel = x.type === 'f32' ? singlePower : doublePower;
  const magnitude = base.unless(y.lt(0), reciprocal(base)).unless(ordinary, kernel(base, y));
  const odd = y
    .sub(twice(y.mul(0.5).round()))
    .abs()
    .eq(1);
  return magnitude
    .unless(odd, withSign(magnitude, x))
    .unless(x.lt(0).and(ordinary).and(y.floor().lt(y)).or(isNotANumber(y)), NaN)
    .unless(y.eq(0).or(x.eq(1)), 1);
}

export const rsqrt = (x: Term): Term => reciprocal(x.sqrt());

export function cbrt(x: Term): Term {
  const [m, exponent] = decompose(x.abs());
  const third = exponent.mul(1 / 3).round();
  const cube = m.mul(powerOfTwo(exponent.sub(third.mul(3))));
  // Halley's step triples the number of right bits.
  const refine = (root: Term): Term => {
    const quotient = cube.div(square(root));
    return root.add(quotient.sub(root).mul(root).div(twice(root).add(quotient)));
  };
  const guess = polynomial(cube, cbrtGuess);
  // A short root has an exact square, which makes the roots of perfect cubes exact.
  const root = refine(leadingBits(x.type === 'f32' ? guess : refine(guess)));
  return x.unless(isPositiveFinite(x.abs()), withSign(root.mul(powerOfTwo(third)), x));
}

export function hypot(x: Term, y: Term): Term {
  const [a, b] = [x.abs(), y.abs()];
  const least = 2 ** (1 - topExponent(x));
  const larger = atLeast(atLeast(x.like(least), a), b);
  const exponent = atMost(larger, 1 / least).apply('exponent');
  const shrink = powerOfTwo(exponent.neg());
  const root = square(a.mul(shrink))
    .add(square(b.mul(shrink)))
    .sqrt();
  return root.mul(powerOfTwo(exponent)).unless(larger.eq(Infinity), Infinity);
}
