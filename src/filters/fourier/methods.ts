/* The values of the option `method`. */
import { limits } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import { prepareDirect } from '../linear/direct.js';
import type { Correlation, CorrelationMethod, Method } from '../linear/method.js';
import { checkRealKernel } from '../linear/weights.js';
import type { Field } from '../precision.js';
import { floatsOf, prepareByFft, transformFor } from './correlation.js';

/** Nanoseconds, as measured on x64. They stand for every device, so that all choose alike and so round alike. */
const costs = {
  product: { f32: 0.07, f64: 0.14 },
  /** To build and plan the expression. */
  tap: 10_000,
  /** For each padded sample, in all three transforms. */
  transforms: { f32: 30, f64: 40 },
  call: 1_500_000,
};

function isDirectFaster(like: Field, { kernel }: Correlation): boolean {
  if (kernel.size > limits.taps) return false;
  const dtype = floatsOf(like);
  const taps = checkRealKernel(kernel).cast('f64').ne(0).count();
  const { axes, s } = transformFor(like.shape, kernel.shape);
  const padded = sizeOf(s) * sizeOf(like.shape.filter((_, axis) => !axes.includes(axis)));
  return taps * (costs.tap + like.size * costs.product[dtype]) < costs.call + padded * costs.transforms[dtype];
}

export function prepareFastest(like: Field, correlation: Correlation): (x: Field) => Field {
  if (!isDirectFaster(like, correlation)) return prepareByFft(like, correlation);
  const direct = prepareDirect(like, correlation);
  return (x) => direct(x).eval();
}

const fastest: Method = { name: 'auto', prepare: prepareFastest };
const byFft: Method = { name: 'fft', prepare: prepareByFft };

/**
 * As the `method` of {@link correlate}, {@link convolve} or {@link convolveFull}, takes {@link fftMethod} where that is
 * faster, and otherwise sums weight by weight. Either way the filter runs at once. The choice depends on the shapes,
 * the precision and the number of weights that are not 0.
 *
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { autoMethod, convolve } from 'ndfuse/filters';
 * convolve(ones([200, 200]), ones([51, 51]), { method: autoMethod }).get(0, 0); // => 2601.000
 * ```
 * @category Correlation
 */
export const autoMethod: CorrelationMethod = fastest;

/**
 * As the `method` of {@link correlate}, {@link convolve} or {@link convolveFull}, multiplies Fourier transforms. The
 * filter runs at once, in a time that hardly depends on the kernel. Its rounding errors are relative to the largest
 * results, and not to each. A sample that is not finite gives NaN wherever it meets a weight that is not 0.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { convolveFull, fftMethod } from 'ndfuse/filters';
 * convolveFull(array([1, 2, 3]), array([1, 1]), { method: fftMethod }).toArray(); // => [1.000, 3.000, 5.000, 3.000]
 * ```
 * @category Correlation
 */
export const fftMethod: CorrelationMethod = byFft;
