/* Correlation and convolution with a kernel of the array's own rank. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { IfFitting, IfGeneric, Seen } from '../../../types/gates.js';
import {
  DTypeError,
  hasDType,
  pad,
  type Complex,
  type ComplexOf,
  type Dims,
  type Elem,
  type Expr,
  type Inexact,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { isComplexType } from '../../core/dtype.js';
import { refuseCrop, settingsOf, type Filtered, type ResultType, type Settings } from '../options.js';
import { toResult, toWorking, type Field } from '../precision.js';
import { prepareDirect } from './direct.js';
import { checkMethod, type CorrelationMethod, type KernelOptions } from './method.js';
import { checkKernelShape } from './weights.js';

/** A complex kernel is two real ones. A correlation conjugates it, as in SciPy. */
function applyKernel(
  x: Expr,
  given: unknown,
  settings: Settings,
  use: 'correlate' | 'convolve',
  { origin, method }: { readonly origin?: unknown; readonly method?: unknown },
): Expr {
  const prepare = checkMethod(method)?.prepare ?? prepareDirect;
  const field = toWorking(x, settings.dtype);
  const kernel = checkKernelShape(given, x.rank);
  const apply = (real: Expr): Field => prepare(field, { kernel: real, use, origin, edge: settings })(field);
  if (!hasDType(kernel, 'c64', 'c128')) return toResult(apply(kernel), settings.dtype);
  refuseCrop(settings, 'a complex kernel');
  if (settings.dtype && !isComplexType(settings.dtype))
    throw new DTypeError(
      `a complex kernel cannot give ${settings.dtype}: take the real part or the magnitude afterwards`,
    );
  const [re, im] = [kernel.real(), kernel.imag()].map(apply);
  return toResult(re.add(im.mul({ re: 0, im: use === 'convolve' ? 1 : -1 })), settings.dtype);
}

/**
 * Correlates with a kernel of the same rank: `y[i] = Σ kernel[k] · x[i + k - c]`, with `c` half the kernel's shape,
 * rounded down, as in SciPy. It is lazy and fuses, but reads the kernel at once. Weights of 0 are skipped. Integers
 * give floats. A complex kernel is conjugated, and gives a complex result in the precision of `x`. For a large kernel,
 * give {@link autoMethod} as the `method`.
 *
 * @throws ShapeError for a kernel that is empty or of another rank; ArgumentError for `'crop'` with negative or complex
 * weights; LimitError beyond `limits.taps`, without a `method`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { correlate } from 'ndfuse/filters';
 * correlate(array([0, 0, 1, 0, 0]), array([1, 2, 3])).toArray(); // => [0, 3, 2, 1, 0]
 * ```
 * @category Correlation
 */
export function correlate<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: KernelOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function correlate<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends Complex | undefined = undefined,
  const GivenX = never,
  const Kernel = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<GivenX>,
  kernel: NoInfer<Expr<Complex, N>> | Seen<Kernel>,
  options?: KernelOptions<T, N, D>,
  ...gate: IfFitting<[GivenX, Kernel], [Expr<T, N, S>, Expr<Complex, N>], Extra>
): Expr<ComplexOf<Filtered<T, NoInfer<D>>>, N, S>;
export function correlate<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: KernelOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function correlate(x: Expr, kernel: unknown, options: KernelOptions<Elem, Rank, ResultType> = {}): Expr {
  return applyKernel(x, kernel, settingsOf(x, options, 'mirror', ['origin', 'method']), 'correlate', options);
}

/**
 * Convolves with a kernel of the same rank: `y[i] = Σ kernel[k] · x[i - k + c]`. It is {@link correlate} with the
 * kernel turned round its centre, and not conjugated.
 *
 * @throws ShapeError for a kernel that is empty or of another rank; ArgumentError for `'crop'` with negative or complex
 * weights; LimitError beyond `limits.taps`, without a `method`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { convolve } from 'ndfuse/filters';
 * convolve(array([0, 0, 1, 0, 0]), array([1, 2, 3])).toArray(); // => [0, 1, 2, 3, 0]
 * ```
 * @category Correlation
 */
export function convolve<T extends Inexact, N extends Rank, S extends Dims<N>, Extra = []>(
  x: Expr<T, N, S>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: KernelOptions<T, N>,
  ...gate: IfGeneric<T, Extra>
): Expr<T, N, S>;
export function convolve<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends Complex | undefined = undefined,
  const GivenX = never,
  const Kernel = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<GivenX>,
  kernel: NoInfer<Expr<Complex, N>> | Seen<Kernel>,
  options?: KernelOptions<T, N, D>,
  ...gate: IfFitting<[GivenX, Kernel], [Expr<T, N, S>, Expr<Complex, N>], Extra>
): Expr<ComplexOf<Filtered<T, NoInfer<D>>>, N, S>;
export function convolve<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  D extends ResultType = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: KernelOptions<T, N, D>,
): Expr<Filtered<T, NoInfer<D>>, N, Joint<N, S, Self, Now>>;
export function convolve(x: Expr, kernel: unknown, options: KernelOptions<Elem, Rank, ResultType> = {}): Expr {
  return applyKernel(x, kernel, settingsOf(x, options, 'mirror', ['origin', 'method']), 'convolve', options);
}

/**
 * The convolution at every position where the two overlap, as in Blitz++ and NumPy: lengths n and m give n + m - 1, and
 * an empty axis stays empty. It is lazy, but reads the kernel at once: pass the shorter of the two as the kernel.
 * Integers give floats.
 *
 * @throws ShapeError for a kernel that is empty or of another rank; LimitError beyond `limits.taps`, without a `method`.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { convolveFull } from 'ndfuse/filters';
 * convolveFull(array([1, 2, 3]), array([1, 1])).toArray(); // => [1, 3, 5, 3]
 * ```
 * @category Correlation
 */
export function convolveFull<T extends Inexact, N extends Rank>(
  x: Expr<T, N>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: { readonly dtype?: undefined; readonly method?: CorrelationMethod | undefined },
): Expr<T, N>;
export function convolveFull<T extends Elem, N extends Rank, D extends Complex | undefined = undefined>(
  x: Expr<T, N>,
  kernel: NoInfer<Expr<Complex, N>>,
  options?: { readonly dtype?: D; readonly method?: CorrelationMethod | undefined },
): Expr<ComplexOf<Filtered<T, NoInfer<D>>>, N>;
export function convolveFull<T extends Elem, N extends Rank, D extends ResultType = undefined>(
  x: Expr<T, N>,
  kernel: NoInfer<Expr<Real, N>>,
  options?: { readonly dtype?: D; readonly method?: CorrelationMethod | undefined },
): Expr<Filtered<T, NoInfer<D>>, N>;
export function convolveFull(
  x: Expr,
  kernel: unknown,
  options: { readonly dtype?: ResultType; readonly method?: CorrelationMethod | undefined } = {},
): Expr {
  checkOptions(options, ['dtype', 'method']);
  const settings = settingsOf(x, options, 'value', ['method']);
  const room = checkKernelShape(kernel, x.rank).shape.map((length, axis) => (x.shape[axis] === 0 ? 0 : length - 1));
  const before = room.map((extra) => (extra + 1) >> 1);
  const padded = pad(x, { before, after: room.map((extra, axis) => extra - before[axis]) });
  return applyKernel(padded, kernel, settings, 'convolve', options);
}
