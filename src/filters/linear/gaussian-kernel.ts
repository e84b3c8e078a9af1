import { LimitError, limits } from '../../array/index.js';
import { total } from './taps.js';

/** The shortest centred kernel for a derivative. Its weights are exact. */
function centralDifference(order: number): number[] {
  if (order < 2) return order === 0 ? [1] : [-0.5, 0, 0.5];
  const lower = [0, ...centralDifference(order - 2), 0];
  return lower.map((weight, k) => (lower[k - 1] ?? 0) - 2 * weight + (lower[k + 1] ?? 0));
}

/**
 * The correlation weights of a Gaussian of `sigma` samples, or of its derivative per sample.
 *
 * A derivative of the true Gaussian is the Gaussian times a Hermite polynomial. This takes the polynomial that is
 * orthogonal over the sampled, truncated Gaussian instead, so the kernel gives exactly 0 for all lower powers of x.
 */
export function gaussianKernel(sigma: number, order: number, truncate = 4): number[] {
  // Beyond 38 sigma the bell underflows.
  const radius = Math.floor(Math.min(truncate, 38) * sigma + 0.5);
  // At the least radius the moments alone fix the kernel, and a narrow bell would only underflow.
  if (radius <= Math.ceil(order / 2)) return centralDifference(order);
  if (2 * radius + 1 > limits.taps) {
    throw new LimitError(
      `a sigma of ${sigma} samples is beyond the limit of ${limits.taps} neighbours: use the method 'recursive'`,
    );
  }
  const positions = Array.from({ length: 2 * radius + 1 }, (_, k) => k - radius);
  const bell = positions.map((x) => Math.exp(-0.5 * (x / sigma) ** 2));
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
