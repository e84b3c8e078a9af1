// The maths functions, as programs of primitives on f32 or f64 terms. docs/accuracy.md has their errors.
import type { Term } from '../term.js';
import { j0, j1, y0, y1 } from './bessel.js';
import { cos, sin, tan } from './circular.js';
import {
  complexAcos,
  complexAcosh,
  complexAsin,
  complexAtanh,
  complexCos,
  complexCosh,
  complexSinh,
  complexTanh,
  swapped,
} from './complex-circular.js';
import { complexDiv, complexExp, complexLog, complexPow, complexSqrt, times } from './complex.js';
import { erf, erfc } from './erf.js';
import { cosh, exp, exp2, expm1, sinh, tanh } from './exponential.js';
import { gamma, lgamma } from './gamma.js';
import { acos, asin, atan, atan2 } from './inverse-circular.js';
import { acosh, asinh, atanh, log, log10, log1p, log2 } from './logarithm.js';
import { cbrt, hypot, pow, rsqrt } from './power.js';
import { floorDiv, fmod, mod, remainder } from './remainder.js';
import { copysign, ldexp, logb, nextafter } from './representation.js';

export const unaryMaths = {
  exp,
  exp2,
  expm1,
  log,
  log2,
  log10,
  log1p,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  cbrt,
  rsqrt,
  erf,
  erfc,
  lgamma,
  gamma,
  j0,
  j1,
  y0,
  y1,
  logb,
} as const;

export const binaryMaths = { pow, atan2, hypot, fmod, remainder, mod, floorDiv, copysign, nextafter, ldexp } as const;

type ComplexFunction = (parts: Term[]) => Term[];

const viaDouble =
  (f: ComplexFunction): ComplexFunction =>
  (parts) =>
    f(parts.map((part) => part.cast('f64'))).map((part) => part.cast(parts[0].type));

/** Arguments and results are real and imaginary parts in turn. `div` and `pow` take two numbers. */
export const complexMaths = {
  div: complexDiv,
  sqrt: complexSqrt,
  exp: complexExp,
  log: complexLog,
  log2: (z) => times(complexLog(z), Math.LOG2E),
  log10: (z) => times(complexLog(z), Math.LOG10E),
  pow: viaDouble(complexPow),
  sin: viaDouble(swapped(complexSinh)),
  cos: viaDouble(complexCos),
  tan: viaDouble(swapped(complexTanh)),
  sinh: viaDouble(complexSinh),
  cosh: viaDouble(complexCosh),
  tanh: viaDouble(complexTanh),
  asin: viaDouble(complexAsin),
  acos: viaDouble(complexAcos),
  atan: viaDouble(swapped(complexAtanh)),
  asinh: viaDouble(swapped(complexAsin)),
  acosh: viaDouble(complexAcosh),
  atanh: viaDouble(complexAtanh),
} as const satisfies Record<string, ComplexFunction>;
