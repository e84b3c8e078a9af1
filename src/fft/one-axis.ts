/* The public transforms along one axis. */
import type { IfGeneric } from '../../types/gates.js';
import type { FftShape, IrfftShape, RfftShape } from '../../types/spectra.js';
import type { AnyOf, Joint, WithSelf } from '../../types/unions.js';
import type { Complex, ComplexOf, Dims, Elem, ElemOf, Expr, FloatOf, NdArray, Rank, RealOf } from '../array/index.js';
import { checkOperand } from '../core/operands.js';
import { oneStep, type FftOptions } from './options.js';
import { checkRealInput, type RealInput } from './real-input.js';
import { complexTransform, inverseRealTransform, realTransform } from './transform.js';

/**
 * The discrete Fourier transform along one axis, `y[k] = Σ x[j] · exp(-2πi·j·k / n)`, as a new array. Any length takes
 * time in proportion to `n log n`. Vectors and matrices are transformed component by component.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fft } from 'ndfuse/fft';
 * fft(array([1, 2, 3, 4])).real().toArray(); // => [10, -2, -2, -2]
 * ```
 * @category Transforms
 */
export function fft<
  T extends ElemOf<Complex>,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Extra = [],
  Now = unknown,
>(
  x: Expr<T, N, S>,
  options?: FftOptions<N, A, Length>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, FftShape<N, S, NoInfer<A>, NoInfer<Length>, Now>>;
export function fft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<ComplexOf<T>, N, FftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function fft(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return complexTransform(x, oneStep(x, options, 'forward'), 'forward');
}

/**
 * The inverse of {@link fft}, as a new array.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fft, ifft } from 'ndfuse/fft';
 * ifft(fft(array([1, 2, 3, 4]))).real().toArray(); // => [1, 2, 3, 4]
 * ```
 * @category Transforms
 */
export function ifft<
  T extends ElemOf<Complex>,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Extra = [],
  Now = unknown,
>(
  x: Expr<T, N, S>,
  options?: FftOptions<N, A, Length>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, FftShape<N, S, NoInfer<A>, NoInfer<Length>, Now>>;
export function ifft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<ComplexOf<T>, N, FftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function ifft(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return complexTransform(x, oneStep(x, options, 'backward'), 'backward');
}

/**
 * The first `floor(n / 2) + 1` entries of the {@link fft} of real numbers, as a new array. The others are their
 * conjugates.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { rfft } from 'ndfuse/fft';
 * rfft(array([1, 2, 3, 4])).imag().toArray(); // => [0, 2, 0]
 * ```
 * @category Transforms
 */
export function rfft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealInput<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<ComplexOf<T>, N, RfftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function rfft(given: unknown, options?: unknown): NdArray {
  const x = checkRealInput(given);
  return realTransform(x, oneStep(x, options, 'forward'));
}

/**
 * The inverse of {@link rfft}, as a new array. A spectrum of `m` entries gives `2·(m - 1)` samples, so give `n`
 * wherever the length may be odd. The imaginary parts that a real signal cannot have are ignored.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { irfft, rfft } from 'ndfuse/fft';
 * irfft(rfft(array([1, 2, 3])), { n: 3 }).toArray(); // => [1.000, 2.000, 3.000]
 * ```
 * @category Transforms
 */
export function irfft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<RealOf<FloatOf<T>>, N, IrfftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function irfft(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return inverseRealTransform(x, oneStep(x, options, 'backward', 'half'));
}

/**
 * The real spectrum of a signal with Hermitian symmetry, given its first half, as a new array. Lengths are as in
 * {@link irfft}.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hfft } from 'ndfuse/fft';
 * hfft(array([1, 2, 3])).toArray(); // => [8, -2, 0, -2]
 * ```
 * @category Transforms
 */
export function hfft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<RealOf<FloatOf<T>>, N, IrfftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function hfft(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return inverseRealTransform(x.conj(), oneStep(x, options, 'forward', 'half'));
}

/**
 * The inverse of {@link hfft}, as a new array of `floor(n / 2) + 1` entries.
 *
 * @signature (x: Expr<T, N>, options?: FftOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis out of range; ArgumentError unless `n` is a whole number from 1 up; ShapeError if
 * there is no `n` and the axis is too short; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ihfft } from 'ndfuse/fft';
 * ihfft(array([8, -2, 0, -2])).real().toArray(); // => [1, 2, 3]
 * ```
 * @category Transforms
 */
export function ihfft<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  A extends number = -1,
  Length extends number | undefined = undefined,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealInput<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  options?: FftOptions<N, A, Length>,
): NdArray<ComplexOf<T>, N, RfftShape<N, Joint<N, S, Self, Now>, NoInfer<A>, NoInfer<Length>, Now>>;
export function ihfft(given: unknown, options?: unknown): NdArray {
  const x = checkRealInput(given);
  const half = realTransform(x, oneStep(x, options, 'backward'));
  return half.assign(half.conj());
}
