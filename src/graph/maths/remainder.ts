import type { HostFunction } from '../steps.js';
import type { Term } from '../term.js';
import { atLeast, leadingBits, precision, topExponent, twice, withSign } from './floats.js';

const hostRemainder: HostFunction = { name: 'fmod', call: (a, b) => a % b };

/** The exact remainder of operands that are not negative. */
function leftOver(a: Term, b: Term): Term {
  const quotient = a.div(b).floor();
  const product = quotient.mul(b);
  // Dekker's product: what rounding took from `product`, exactly.
  const [qHigh, bHigh] = [leadingBits(quotient), leadingBits(b)];
  const [qLow, bLow] = [quotient.sub(qHigh), b.sub(bHigh)];
  const lost = qHigh.mul(bHigh).sub(product).add(qHigh.mul(bLow)).add(qLow.mul(bHigh)).add(qLow.mul(bLow));
  const rest = a.sub(product).sub(lost);
  const rare = quotient.gt(2 ** (precision(a) - 1)).or(atLeast(a, b).gt(2 ** (topExponent(a) - precision(a))));
  // The division may have rounded up to the next whole number.
  return rest.unless(rest.lt(0), rest.add(b)).patch(rare, hostRemainder, a, b);
}

/** C's fmod: the sign is that of `a`. */
export const fmod = (a: Term, b: Term): Term => withSign(leftOver(a.abs(), b.abs()), a);

/** IEEE 754's remainder: the quotient is rounded to nearest, ties to even. */
export function remainder(a: Term, b: Term): Term {
  const divisor = b.abs();
  const rest = leftOver(a.abs(), twice(divisor));
  const once = rest.sub(divisor);
  const nearest = rest.unless(twice(rest).gt(divisor), once.unless(twice(once).ge(divisor), once.sub(divisor)));
  return nearest.mul(withSign(1, a));
}

/** Whether flooring the quotient differs from truncating it, given what fmod leaves. */
const crossesZero = (rest: Term, b: Term): Term => rest.ne(0).and(rest.lt(0).xor(b.lt(0)));

/** NumPy's mod: the sign is that of `b`. */
export function mod(a: Term, b: Term): Term {
  const rest = fmod(a, b);
  return withSign(rest.unless(crossesZero(rest, b), rest.add(b)), b);
}

/** NumPy's floor_divide, which agrees with `mod` even where `a / b` rounds up to a whole number. */
export function floorDiv(a: Term, b: Term): Term {
  const rest = fmod(a, b);
  const truncated = a.sub(rest).div(b);
  const quotient = truncated.unless(crossesZero(rest, b), truncated.sub(1));
  const whole = quotient.floor();
  const nearest = whole.unless(quotient.sub(whole).gt(0.5), whole.add(1));
  return withSign(nearest, a.div(b)).unless(b.eq(0), a.div(b));
}
