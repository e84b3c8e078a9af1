import type { Term } from '../term.js';
import { asinSeries, atanSeries } from './coefficients.js';
import { byType, oddSeries, polynomial, square, twice, withSign } from './floats.js';

/** count π/4 + angle, with the part of π that its float leaves out. */
const addEighthTurns = (angle: Term, count: Term): Term =>
  angle.add(count.mul(byType(angle, { f32: -2.1855695e-8, f64: 3.061616997868383e-17 }))).add(count.mul(Math.PI / 4));

/** Whether |x| > 1/2; and then acos |x|, but otherwise asin |x|. */
function smallerArc(x: Term): [Term, Term] {
  const a = x.abs();
  const far = a.gt(0.5);
  const z = square(a).unless(far, x.like(1).sub(a).mul(0.5));
  const chord = a.unless(far, twice(z.sqrt()));
  return [far, polynomial(z, asinSeries).mul(z).mul(chord).add(chord)];
}

export function asin(x: Term): Term {
  const [far, arc] = smallerArc(x);
  return withSign(arc.unless(far, addEighthTurns(arc.neg(), x.like(2))), x);
}

export function acos(x: Term): Term {
  const [far, arc] = smallerArc(x);
  const signed = withSign(arc, x);
  return addEighthTurns(signed.neg().unless(far, signed), x.like(2).unless(far, x.like(2).sub(withSign(2, x))));
}

/** atan(rise / run) for operands that are not negative, as an angle within atan(1/2) and a count of eighth turns. */
function reducedArc(rise: Term, run: Term): [Term, Term] {
  const flat = twice(rise).le(run);
  const steep = twice(run).lt(rise);
  const numerator = rise.sub(run).unless(steep, run.neg()).unless(flat, rise);
  const denominator = rise.add(run).unless(steep, rise).unless(flat, run);
  return [oddSeries(numerator.div(denominator), atanSeries), rise.like(1).unless(steep, 2).unless(flat, 0)];
}

export const atan = (x: Term): Term => withSign(addEighthTurns(...reducedArc(x.abs(), x.like(1))), x);

export function atan2(y: Term, x: Term): Term {
  const [a, b] = [y.abs(), x.abs()];
  const shrink = x.like(1).unless(a.gt(1).and(b.gt(1)), 0.25);
  // Two zeros lie on the axis, and two infinities on the diagonal.
  const tie = a.eq(b);
  const rise = a.mul(shrink).unless(tie.and(a.gt(0)), 1);
  const [angle, count] = reducedArc(rise, b.mul(shrink).unless(tie, 1));
  const left = withSign(1, x).lt(0);
  const turned = addEighthTurns(angle.unless(left, angle.neg()), count.unless(left, x.like(4).sub(count)));
  return withSign(turned, y);
}
