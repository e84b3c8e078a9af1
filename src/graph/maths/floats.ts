// What every family builds on: polynomials, and taking floats apart.
import type { FloatType } from '../../core/scalar.js';
import type { Term, TermLike } from '../term.js';

type Coefficients = readonly number[];

/** The entry of `choices` for the type of `x`. */
export const byType = <T>(x: Term, choices: Readonly<Record<FloatType, T>>): T =>
  x.type === 'f32' ? choices.f32 : choices.f64;

/** Bits in the significand. */
export const precision = (x: Term): number => byType(x, { f32: 24, f64: 53 });

/** The exponent of the largest finite value. That of the least normal one is 1 minus this. */
export const topExponent = (x: Term): number => byType(x, { f32: 127, f64: 1023 });

export const square = (x: Term): Term => x.mul(x);
export const twice = (x: Term): Term => x.add(x);
export const reciprocal = (x: Term): Term => x.like(1).div(x);
export const isNotANumber = (x: Term): Term => x.ne(x);
export const powerOfTwo = (k: Term): Term => k.apply('powerOfTwo');

// These three keep a NaN in `x` and ignore one in a bound.
export const atLeast = (x: Term, bound: TermLike): Term => x.apply('atLeast', bound);
export const atMost = (x: Term, bound: TermLike): Term => x.apply('atMost', bound);
export const clamp = (x: Term, low: number, high: number = -low): Term => atMost(atLeast(x, low), high);

/** `sign` may be NaN only where `magnitude` is. */
export const withSign = (magnitude: TermLike, sign: Term): Term => sign.like(magnitude).apply('withSign', sign);

/** Whether 0 < x < Infinity. */
export const isPositiveFinite = (x: Term): Term => x.lt(twice(x));

/** `f` worked out in f64 and rounded to the type of its argument. */
export const inDouble = (f: (x: Term) => Term, x: Term): Term => f(x.cast('f64')).cast(x.type);

const horner = (x: Term, [first, ...rest]: Coefficients): Term =>
  rest.length === 0 ? x.like(first) : horner(x, rest).mul(x).add(first);

/** Coefficients go from the lowest power up. Long polynomials run as two chains, which a processor overlaps. */
export function polynomial(x: Term, table: Coefficients | Readonly<Record<FloatType, Coefficients>>): Term {
  const coefficients = 'f32' in table ? byType(x, table) : table;
  if (coefficients.length < 6) return horner(x, coefficients);
  const [first, ...rest] = coefficients;
  const chain = (parity: number): Term =>
    horner(
      square(x),
      rest.filter((_, i) => i % 2 === parity),
    );
  return chain(1).mul(x).add(chain(0)).mul(x).add(first);
}

/** x² p(x²). */
export const evenSeries = (x: Term, table: Parameters<typeof polynomial>[1]): Term =>
  polynomial(square(x), table).mul(square(x));

/** x + x³ p(x²). */
export const oddSeries = (x: Term, table: Parameters<typeof polynomial>[1]): Term => evenSeries(x, table).mul(x).add(x);

/** Maps (0, Infinity) to (-1, 1), where functions with a slow tail are close to polynomials. */
export const ratioAround = (x: Term, centre: number): Term => x.sub(centre).div(x.add(centre));

/** `x` rounded to so many significant bits (Veltkamp's split), so that products of such parts are exact. */
export function leadingBits(x: Term, bits: number = precision(x) >> 1): Term {
  const spread = x.mul(2 ** (precision(x) - bits) + 1);
  return spread.sub(spread.sub(x));
}

/** A small `x` rounded to a multiple of 2^-bits. A zero result is positive. */
export function roundToGrid(x: Term, bits: number): Term {
  const shift = 1.5 * 2 ** (precision(x) - 1 - bits);
  return x.add(shift).sub(shift);
}

/** x 2^k with one rounding, for `x` near 1 and a whole `k` of up to nearly twice the normal range. */
export function scale(x: Term, k: Term): Term {
  const half = k.mul(0.5).floor();
  return x.mul(powerOfTwo(half)).mul(powerOfTwo(k.sub(half)));
}

/** A positive finite `x`, subnormal or not, as [m, e] with x = m 2^e and 1 <= m stretch < 2. */
export function decompose(x: Term, stretch: number = Math.SQRT2): [Term, Term] {
  // Lifts the smallest values and lowers the largest, in fewer instructions than a comparison and a choice.
  const shift = atLeast(x.like(precision(x)).sub(x).round(), -2);
  const normal = x.mul(powerOfTwo(shift));
  const exponent = normal.mul(stretch).apply('exponent');
  return [normal.mul(powerOfTwo(x.like(0).sub(exponent))), exponent.sub(shift)];
}
