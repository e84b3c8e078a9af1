import type { IfGeneric } from '../../../types/gates.js';
import type { Joint, WithSelf } from '../../../types/unions.js';
import {
  ArgumentError,
  onesLike,
  type Dims,
  type Elem,
  type Expr,
  type Float,
  type FloatOf,
  type NdArray,
  type Progress,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkFunction, checkOptions, checkWhole, progressNames } from '../../core/checks.js';
import { checkReal, type RealExpr } from '../../core/operands.js';
import { checkKernelShape, checkRealKernel } from '../linear/weights.js';
import { checkInput, edgeOf, refuseCrop, type FilterOptions } from '../options.js';
import { epsilonOf, floatsOf } from './correlation.js';
import { prepareFastest } from './methods.js';

/** The options of {@link richardsonLucy}. `'value'` continues with zeros, and `'crop'` is refused. @category Options */
export interface RichardsonLucyOptions<N extends Rank = Rank>
  extends Pick<FilterOptions<Elem, N>, 'boundary' | 'boundaries'>, Progress {
  /** 50 by default. More of them give more detail, and more noise. */
  readonly iterations?: number | undefined;
}

/** In the dtype of the work, with a sum of 1. */
function checkSpread(psf: unknown, rank: number, dtype: Float): NdArray<Float> {
  const weights = checkRealKernel(checkKernelShape(psf, rank, 'a point spread function'))
    .cast('f64')
    .eval();
  const total = weights.sum();
  if (!(total > 0 && total < Infinity) || weights.min() < 0)
    throw new ArgumentError('a point spread function must be finite, nowhere negative, and not all 0');
  return weights.div(total).cast(dtype).eval();
}

/**
 * Undoes the blur of a known point spread function by the Richardson-Lucy iteration, which suits the noise of photon
 * counts. It runs at once, and gives a new array that is nowhere negative. Negative samples count as 0, and integers
 * give floats. `psf` is centred as the kernel of {@link convolve} is, and need not sum to 1.
 *
 * @signature (image: Expr<T, N, S>, psf: Expr<Real, N>, options?: RichardsonLucyOptions): NdArray<FloatOf<T>, N, S>
 * @throws ArgumentError for a sample that is not finite, or a `psf` that is negative anywhere or all 0; ShapeError for
 * a `psf` that is empty or of another rank; DTypeError unless both hold real scalars; AbortError after an abort.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { richardsonLucy } from 'ndfuse/filters';
 * const blurred = array([0, 0, 25, 50, 25, 0, 0]);
 * richardsonLucy(blurred, array([1, 2, 1]), { iterations: 500 }).round().toArray(); // => [0, 0, 0, 100, 0, 0, 0]
 * ```
 * @category Restoration
 */
export function richardsonLucy<T extends Float, N extends Rank, S extends Dims<N>, Extra = []>(
  image: Expr<T, N, S>,
  psf: NoInfer<Expr<Real, N>>,
  options?: RichardsonLucyOptions<NoInfer<N>>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, S>;
export function richardsonLucy<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  image: WithSelf<RealExpr<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  psf: NoInfer<Expr<Real, N>>,
  options?: RichardsonLucyOptions<NoInfer<N>>,
): NdArray<FloatOf<T>, N, Joint<N, S, Self, Now>>;
export function richardsonLucy(given: unknown, psf: unknown, options: RichardsonLucyOptions = {}): NdArray {
  const image = checkReal(checkInput(given));
  checkOptions(options, ['iterations', 'boundary', 'boundaries', ...progressNames]);
  const { iterations = 50, onProgress, signal } = options;
  checkWhole(iterations, 'iterations', 1);
  if (onProgress !== undefined) checkFunction(onProgress, 'onProgress');
  const edge = edgeOf(options, 'mirror', image.rank);
  refuseCrop(edge, 'a deconvolution');
  const dtype = floatsOf(image);
  const kernel = checkSpread(psf, image.rank, dtype);

  const observed = image.cast(dtype).eval({ signal });
  if (!observed.isFinite().all()) throw new ArgumentError('the image must be finite');
  // The work is done on values up to 1, so that no sum overflows.
  const scale = (observed.size > 0 && Math.max(observed.max(), 0)) || 1;
  observed.assign(observed.maximum(0).div(scale));
  const [blur, spreadBack] = (['convolve', 'correlate'] as const).map((use) => {
    const filter = prepareFastest(observed, { kernel, use, origin: undefined, edge });
    return (x: Expr<Float>) => filter(x) as Expr<Float>;
  });

  const estimate = onesLike(observed);
  for (let done = 1; done <= iterations; done++) {
    // Below this floor a blurred value is rounding noise, which a division would blow up.
    const ratio = observed.div(blur(estimate).maximum(epsilonOf(dtype)));
    estimate.assign(estimate.mul(spreadBack(ratio).maximum(0)), { signal });
    onProgress?.(done / iterations);
  }
  return estimate.assign(estimate.mul(scale));
}
