/*
 * Kernels that are sums of decaying modes, which is what lets a recursion apply them.
 *
 * A damped wave is the second part of a complex exponential. A damped ramp, (a + bt)·e^(-ct), is the second part of an
 * exponential of dual numbers, whose unit squares to 0 instead of -1. So one arithmetic of pairs serves both.
 */

/** `a + b·J`. */
export type Pair = readonly [number, number];

/** The kernel `t ↦ second part of weight · exp(rate · t)`, for distances `t` in samples. */
export interface Mode {
  /** J². */
  readonly square: 0 | -1;
  readonly rate: Pair;
  readonly weight: Pair;
}

export const product = ({ square }: Mode, ...factors: Pair[]): Pair =>
  factors.reduce(([a, b], [c, d]) => [a * c + square * b * d, a * d + b * c]);

/** `exp(rate · t) - 1`, without cancellation however slow the decay. */
export function change({ square, rate: [a, b] }: Mode, t: number): Pair {
  const size = Math.exp(a * t);
  if (square === 0) return [Math.expm1(a * t), size * b * t];
  return [Math.expm1(a * t) - 2 * size * Math.sin((b * t) / 2) ** 2, size * Math.sin(b * t)];
}

/** `exp(rate · t)`. */
export function decay(mode: Mode, t: number): Pair {
  const [a, b] = change(mode, t);
  return [1 + a, b];
}

/** The sum of `decay` over 0, t, 2t and so on. */
export function series(mode: Mode, t: number): Pair {
  const [a, b] = change(mode, t);
  const norm = a * a - mode.square * b * b;
  return [-a / norm, b / norm];
}

/** `weight · Σ j^power · decay(j)` over all j from 1 up. */
export function moment(mode: Mode, power: number): Pair {
  const [step, all] = [decay(mode, 1), series(mode, 1)];
  const more: Pair[] = [[], [all], [all, all, [1 + step[0], step[1]] as const]][power];
  return product(mode, mode.weight, step, all, ...more);
}

/** Deriche's smoother, `(1 + αt)·e^(-αt)`. */
export function dericheModes(sigma: number): Mode[] {
  const alpha = 5 / (2 * Math.sqrt(Math.PI) * sigma);
  return [{ square: 0, rate: [-alpha, alpha], weight: [1, 1] }];
}

/**
 * Decay, frequency, and the weights of sine and cosine, in the form of R. Deriche, "Recursively implementing the
 * Gaussian and its derivatives" (1993). They are near-minimax fits to the unit Gaussian and its first two derivatives,
 * under exact moments. The errors are 0.029%, 0.003% and 0.010% of the peak.
 */
const gaussianFits = [
  [
    [1.704958, 0.622397, 1.261009, 0.648881],
    [1.623238, 1.986451, -0.041138, -0.249984],
  ],
  [
    [1.991627, 0.539714, 4.3645, 0.989314],
    [1.972007, 1.65229, -1.261089, -1.125081],
    [1.918357, 2.908091, 0.04806, 0.135761],
  ],
  [
    [1.873782, 0.539209, 6.575972, -0.086753],
    [1.851602, 1.659213, -3.17761, -0.495635],
    [1.806874, 2.916165, 0.336283, 0.183409],
  ],
];

/** A Gaussian, or its first or second derivative, up to a factor. */
export const gaussianModes = (sigma: number, order: number): Mode[] =>
  gaussianFits[order].map(([damping, frequency, sine, cosine]) => ({
    square: -1,
    rate: [-damping / sigma, frequency / sigma],
    weight: [sine, cosine],
  }));
