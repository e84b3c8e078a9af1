// Both functions work in f64, from ln Γ held as a sum of two floats. A negative x = -a goes by the reflection
// Γ(-a) = -1 / (Γ(1 + a) sin(πa) / π).
import type { Term } from '../term.js';
import { logGammaSeries, sincSeries, stirlingSeries } from './coefficients.js';
import { expOfSum } from './exponential.js';
import {
  clamp,
  evenSeries,
  inDouble,
  isPositiveFinite,
  polynomial,
  ratioAround,
  reciprocal,
  roundToGrid,
  scale,
  square,
  twice,
} from './floats.js';
import { logAsSum } from './logarithm.js';

// ln √(2π), as a multiple of 2^-16 and the rest.
const logRootTauHigh = 60224 / 65536;
const logRootTauLow = -6.77929532725822e-6;

/** ln Γ(x) for a positive `x`, and -ln Γ(1 - x) for a negative one. */
function logGammaAsSum(x: Term): [Term, Term] {
  const a = x.abs();
  const [logHigh, logLow] = logAsSum(a);
  // Γ(1 + a) = a Γ(a) takes one more ln a.
  const reflected = x.like(0).unless(x.lt(0), 1);

  const tiny = a.lt(0.75);
  const zeros = a.sub(1).mul(a.sub(2).unless(tiny, a));
  const smooth = zeros
    .mul(polynomial(ratioAround(a.unless(tiny, a.add(1)), 1.375), logGammaSeries))
    .add(zeros.mul(0.5));
  const logs = reflected.unless(tiny, reflected.sub(1));

  // Stirling's series as (a + half) (ln a - 1) + half + ..., with an exact leading product wherever Γ is finite.
  const half = reflected.sub(0.5);
  const head = roundToGrid(a, 16);
  const slope = logHigh.sub(1);
  const correction = polynomial(square(reciprocal(a)), stirlingSeries).div(a);
  const high = head.add(half).mul(slope).add(half.add(logRootTauHigh));
  const low = a.sub(head).mul(slope).add(a.add(half).mul(logLow)).add(logRootTauLow).add(correction);

  const near = a.lt(2.5);
  const sign = half.mul(-2);
  return [high.unless(near, logs.mul(logHigh)).mul(sign), low.unless(near, logs.mul(logLow).add(smooth)).mul(sign)];
}

/** sin(πx) / π for a negative `x`, and otherwise 1. */
function reflection(x: Term): Term {
  const whole = x.round();
  const r = x.sub(whole);
  const sine = evenSeries(r, sincSeries).mul(r).add(r);
  return x.like(1).unless(x.lt(0), sine.apply('negateIfOdd', whole.sub(twice(whole.mul(0.5).floor()))));
}

function doubleGamma(x: Term): Term {
  // Beyond these bounds the result stays 0 or Infinity.
  const [m, k] = expOfSum(...logGammaAsSum(clamp(x, -200)));
  const sine = reflection(x);
  return scale(m.div(sine), k)
    .unless(sine.eq(0), NaN)
    .unless(x.abs().lt(2 ** -60), reciprocal(x));
}

function doubleLogGamma(x: Term): Term {
  const [high, low] = logGammaAsSum(x);
  const sine = reflection(x).abs();
  const [sineHigh, sineLow] = logAsSum(sine);
  const result = high.sub(sineHigh).add(low.sub(sineLow)).add(0);
  return x
    .abs()
    .add(Infinity)
    .unless(isPositiveFinite(x.abs()).and(sine.gt(0)), result);
}

export const gamma = (x: Term): Term => inDouble(doubleGamma, x);

/** ln |Γ(x)|. */
export const lgamma = (x: Term): Term => inDouble(doubleLogGamma, x);
