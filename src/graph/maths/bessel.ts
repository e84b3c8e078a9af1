// Bessel functions of orders 0 and 1, in f64: power series below 2, and above it a wave of slowly changing amplitudes.
import type { Term } from '../term.js';
import { cos, sin } from './circular.js';
import {
  cosineAmplitude0,
  cosineAmplitude1,
  j0Series,
  j1Series,
  sineAmplitude0,
  sineAmplitude1,
  y0Series,
  y1Series,
} from './coefficients.js';
import { evenSeries, inDouble, polynomial, square, withSign } from './floats.js';
import { log } from './logarithm.js';

const inverseRootPi = 0.5641895835477563;

/** `f` in f64, but zero at the infinities in its domain. */
const decaying = (f: (x: Term) => Term, x: Term, reach: Term): Term => inDouble(f, x).unless(reach.eq(Infinity), 0);

/** J0 and Y0, or -Y1 and J1, for x >= 2. */
function waves(x: Term, order: 0 | 1): Term[] {
  const w = x.like(3).div(x.add(1.5));
  const amplitude = (table: number[]): Term => polynomial(x.like(1).sub(w), table).mul(w).add(inverseRootPi);
  const p = amplitude(order === 0 ? cosineAmplitude0 : cosineAmplitude1);
  const q = amplitude(order === 0 ? sineAmplitude0 : sineAmplitude1);
  const [sine, cosine] = [sin(x), cos(x)];
  const both = [p.mul(cosine).add(q.mul(sine)), p.mul(sine).sub(q.mul(cosine))];
  return both.map((wave) => wave.div(x.sqrt()));
}

const nearJ0 = (x: Term): Term => evenSeries(x, j0Series).add(1);
const nearJ1 = (x: Term): Term => evenSeries(x, j1Series).add(0.5).mul(x);

const doubleJ0 = (x: Term): Term => waves(x.abs(), 0)[0].unless(x.abs().lt(2), nearJ0(x));

const doubleJ1 = (x: Term): Term => waves(x.abs(), 1)[1].mul(withSign(1, x)).unless(x.abs().lt(2), nearJ1(x));

const logTerm = (x: Term, j: Term): Term => j.mul(log(x)).mul(2 / Math.PI);

const doubleY0 = (x: Term): Term =>
  waves(x, 0)[1].unless(x.lt(2), logTerm(x, nearJ0(x)).add(polynomial(square(x), y0Series)));

function doubleY1(x: Term): Term {
  const pole = x.like(2 / Math.PI).div(x);
  const near = logTerm(x, nearJ1(x))
    .add(polynomial(square(x), y1Series).mul(x))
    .sub(pole);
  return waves(x, 1)[0].neg().unless(x.lt(2), near).unless(x.eq(0), -Infinity);
}

export const j0 = (x: Term): Term => decaying(doubleJ0, x, x.abs());
export const j1 = (x: Term): Term => decaying(doubleJ1, x, x.abs());
export const y0 = (x: Term): Term => decaying(doubleY0, x, x);
export const y1 = (x: Term): Term => decaying(doubleY1, x, x);
