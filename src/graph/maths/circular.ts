import type { HostFunction } from '../steps.js';
import type { Term } from '../term.js';
import { cosSeries, quarterTurnParts, sinSeries, wideSinSeries } from './coefficients.js';
import { byType, evenSeries, oddSeries, polynomial, roundToGrid, square, twice } from './floats.js';

const hostSin: HostFunction = { name: 'sin', call: Math.sin };
const hostCos: HostFunction = { name: 'cos', call: Math.cos };
const hostTan: HostFunction = { name: 'tan', call: Math.tan };

/** Leaves to `host` the angles with too many quarter turns for exact products with the parts of π/2. */
const unlessHuge = (usual: Term, x: Term, host: HostFunction): Term =>
  usual.patch(x.abs().gt(byType(x, { f32: 6430, f64: 1.3e7 })), host, x);

const negateIfOdd = (x: Term, k: Term): Term => x.apply('negateIfOdd', k);

/** (-1)^parity sin(x - halfTurns π) in f32, from a single polynomial. */
function wideSine(x: Term, halfTurns: Term, parity: Term): Term {
  const r = quarterTurnParts.f32.reduce((rest, part) => rest.sub(halfTurns.mul(2 * part)), x);
  const signed = negateIfOdd(r, parity);
  // The coefficients are tuned to this order of operations, which also keeps the sign of a zero.
  const [first, ...rest] = wideSinSeries;
  const z = square(r);
  return polynomial(z, rest).mul(square(z)).add(z.mul(first)).mul(signed).add(signed);
}

/** Sine and cosine of an angle that is not huge, from one polynomial each within π/4 of an axis. */
function sineAndCosine(x: Term): [Term, Term] {
  const k = x.mul(2 / Math.PI).round();
  const [first, second, third, last] = byType(x, quarterTurnParts).map((part) => k.mul(part));
  // What the subtractions lose is gathered, so that the angle is rounded only once.
  let rest = x.sub(first);
  let lost = last.neg();
  for (const part of [second, third]) {
    const next = rest.sub(part);
    lost = lost.add(rest.sub(next).sub(part));
    rest = next;
  }
  const r = rest.add(lost);
  const halfTurns = k.mul(0.5).floor();
  const sine = negateIfOdd(oddSeries(r, sinSeries), halfTurns);
  const cosine = negateIfOdd(evenSeries(r, cosSeries).add(1), halfTurns);
  const odd = twice(halfTurns).ne(k);
  return [sine.unless(odd, cosine).unless(x.eq(0), x), cosine.unless(odd, sine.neg())];
}

export function sin(x: Term): Term {
  if (x.type === 'f64') return unlessHuge(sineAndCosine(x)[0], x, hostSin);
  // Unlike `round`, this never gives -0, which would cost sin(-0) its sign.
  const k = roundToGrid(x.mul(1 / Math.PI), 0);
  return unlessHuge(wideSine(x, k, k), x, hostSin);
}

export function cos(x: Term): Term {
  if (x.type === 'f64') return unlessHuge(sineAndCosine(x)[1], x, hostCos);
  const k = x.mul(1 / Math.PI).apply('ceil');
  return unlessHuge(wideSine(x, k.sub(0.5), k), x, hostCos);
}

export function tan(x: Term): Term {
  const [sine, cosine] = sineAndCosine(x);
  return unlessHuge(sine.div(cosine), x, hostTan);
}
