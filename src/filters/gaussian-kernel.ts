import { LimitError, limits } from '../array/index.js';
import { total } from './taps.js';

/**
 * The correlation weights of a Gaussian of `sigma` samples, or of its derivative per sample.
 *
 * A derivative of the true Gaussian is the Gaussian times a Hermite polynomial. This takes the polynomial that is
 * orthogonal over the sampled, truncated Gaussian instead, so the kernel gives exactly 0 for all lower powers of x.
 */
export function gaussianKernel(sigma: number, order: number): number[] {
  const least = Math.ceil(order / 2);
  const radius = Math.max(least, Math.floor(4 * sigma + 0.5));
  if (2 * radius + 1 > limits.taps) {
    throw new LimitError(
      `a sigma of ${sigma} samples is beyond the limit of ${limits.taps} neighbours: use the method 'recursive'`,
    );
  }
  const positions = Array.from({ length: 2 * radius + 1 }, (_, k) => k - radius);
  // At the least radius the moments alone fix the kernel, and a narrow bell would only underflow.
  const bell = positions.map((x) => (radius === least ? 1 : Math.exp(-0.5 * (x / sigma) ** 2)));
  const norm = (p: readonly number[]): number => total(p.map((value, k) => bell[k] * value * value));

  let [lower, polynomial] = [positions.map(() => 0), positions.map(() => 1)];
  let factorial = 1;
  for (let degree = 1; degree <= order; degree++) {
    const ratio = degree === 1 ? 0 : norm(polynomial) / norm(lower);
    [lower, polynomial] = [polynomial, positions.map((x, k) => x * polynomial[k] - ratio * lower[k])];
    factorial *= degree;
  }
  const scale = factorial / norm(polynomial);
  return polynomial.map((value, k) => scale * bell[k] * value);
}
