import type { Term } from '../term.js';
import { erfcSeries, erfSeries } from './coefficients.js';
import { expOfSum } from './exponential.js';
import { atMost, byType, polynomial, ratioAround, roundToGrid, scale, square, withSign } from './floats.js';

// ln √π, as a multiple of 2^-16 and the rest.
const logRootPiHigh = 37511 / 65536;
const logRootPiLow = -7.493598737412928e-6;

/** erf x for |x| <= 1/2. */
const centre = (x: Term): Term => polynomial(square(x), erfSeries).mul(x).add(x);

/** erfc |x| for |x| >= 1/2. */
function tail(x: Term): Term {
  const a = atMost(x.abs(), byType(x, { f32: 10.25, f64: 27.5 }));
  // exp would magnify the rounding of a², so the square is taken in an exact part and a small one.
  const head = roundToGrid(a, byType(x, { f32: 8, f64: 16 }));
  const [m, k] = expOfSum(x.like(-logRootPiHigh).sub(square(head)), head.sub(a).mul(head.add(a)).sub(logRootPiLow));
  return scale(m.div(polynomial(ratioAround(a, 2.5), erfcSeries).add(a)), k);
}

export const erf = (x: Term): Term => withSign(x.like(1).sub(tail(x)), x).unless(x.abs().lt(0.5), centre(x));

export const erfc = (x: Term): Term =>
  tail(x)
    .unless(x.lt(0), x.like(2).sub(tail(x)))
    .unless(x.abs().lt(0.5), x.like(1).sub(centre(x)));
