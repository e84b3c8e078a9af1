/* The transforms of `ndfuse/fft`, and the filters that are built on them, with the array last. */
import type {
  AxesProblem,
  FftnShape,
  FftShape,
  IrfftnShape,
  IrfftShape,
  RfftnShape,
  RfftShape,
} from '../../types/spectra.js';
import type {
  Complex,
  ComplexOf,
  Dims,
  DType,
  Elem,
  ElemOf,
  Expr,
  Float,
  FloatOf,
  NdArray,
  Rank,
  Real,
  RealOf,
} from '../array/index.js';
import * as fourier from '../fft/index.js';
import type { FftList, FftnOptions, FftOptions, ShiftAxes } from '../fft/index.js';
import * as filters from '../filters/index.js';
import type { PhaseCorrelationOptions, Registration, RichardsonLucyOptions } from '../filters/index.js';
import type { Unlike } from '../filters/fourier/phase-correlation.js';
import type { HasAxis, KeptOr, Unless } from './checks.js';
import { flipped, optional } from './data-last.js';

export { autoMethod, fftMethod } from '../filters/index.js';

/** The element that each kind of transform gives. @category Signatures */
export interface FourierResults<T extends Elem> {
  /** Of `fft` and `ifft`. */
  complex: KeptOr<T, ElemOf<Complex>, ComplexOf<T>>;
  /** Of `rfft`. */
  half: ComplexOf<T>;
  /** Of `irfft`. */
  real: RealOf<FloatOf<T>>;
}

type Kind = keyof FourierResults<Elem>;
type Taken<K extends Kind> = K extends 'half' ? ElemOf<Real> : Elem;

/** A transform along one axis. @category Signatures */
export type AxisTransform<K extends Kind> = <A extends number = -1, Length extends number | undefined = undefined>(
  options?: FftOptions<Rank, A, Length>,
) => <T extends Taken<K>, N extends Rank, S extends Dims<N>, Now = unknown>(
  x: Expr<T, N, S> & HasAxis<N, NoInfer<A>>,
) => NdArray<
  FourierResults<T>[K],
  N,
  {
    complex: FftShape<N, S, NoInfer<A>, NoInfer<Length>, Now>;
    half: RfftShape<N, S, NoInfer<A>, NoInfer<Length>, Now>;
    real: IrfftShape<N, S, NoInfer<A>, NoInfer<Length>, Now>;
  }[K]
>;

/** A transform along several axes. @category Signatures */
export type AxesTransform<K extends Kind> = <
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
>(
  options?: FftnOptions<Rank, Axes, Lengths>,
) => <T extends Taken<K>, N extends Rank, S extends Dims<N>, Now = unknown>(
  x: Expr<T, N, S> & Unless<AxesProblem<NoInfer<Axes>, N>>,
) => NdArray<
  FourierResults<T>[K],
  N,
  {
    complex: FftnShape<N, S, NoInfer<Axes>, NoInfer<Lengths>, Now>;
    half: RfftnShape<N, S, NoInfer<Axes>, NoInfer<Lengths>, Now>;
    real: IrfftnShape<N, S, NoInfer<Axes>, NoInfer<Lengths>, Now>;
  }[K]
>;

/** A shift of the frequencies along some axes. @category Signatures */
export type FrequencyShift = <const Axes extends ShiftAxes = undefined>(
  axes?: Axes,
) => <T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S> & Unless<AxesProblem<NoInfer<Axes extends number ? [Axes] : Axes>, N>>,
) => Expr<T, N, S>;

/**
 * The Fourier transform along one axis. It is `fft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fft, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3, 4]), fft()).real().toArray(); // => [10, -2, -2, -2]
 * ```
 * @category Fourier transforms
 */
export const fft = optional<AxisTransform<'complex'>>(fourier.fft, 'fft');

/**
 * The inverse of `fft`. It is `ifft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ifft, pipe } from 'ndfuse/fp';
 * pipe(array([4, 0, 0, 0]), ifft()).real().toArray(); // => [1, 1, 1, 1]
 * ```
 * @category Fourier transforms
 */
export const ifft = optional<AxisTransform<'complex'>>(fourier.ifft, 'ifft');

/**
 * The first half of the transform of real numbers. It is `rfft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, rfft } from 'ndfuse/fp';
 * pipe(array([1, 2, 3, 4]), rfft()).imag().toArray(); // => [0, 2, 0]
 * ```
 * @category Fourier transforms
 */
export const rfft = optional<AxisTransform<'half'>>(fourier.rfft, 'rfft');

/**
 * The inverse of `rfft`. It is `irfft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { irfft, pipe } from 'ndfuse/fp';
 * pipe(array([4, 0, 0]), irfft()).toArray(); // => [1, 1, 1, 1]
 * ```
 * @category Fourier transforms
 */
export const irfft = optional<AxisTransform<'real'>>(fourier.irfft, 'irfft');

/**
 * The real spectrum of a Hermitian signal. It is `hfft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { hfft, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 3]), hfft()).toArray(); // => [8, -2, 0, -2]
 * ```
 * @category Fourier transforms
 */
export const hfft = optional<AxisTransform<'real'>>(fourier.hfft, 'hfft');

/**
 * The inverse of `hfft`. It is `ihfft` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ihfft, pipe } from 'ndfuse/fp';
 * pipe(array([8, -2, 0, -2]), ihfft()).real().toArray(); // => [1, 2, 3]
 * ```
 * @category Fourier transforms
 */
export const ihfft = optional<AxisTransform<'half'>>(fourier.ihfft, 'ihfft');

/**
 * The Fourier transform along several axes. It is `fftn` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftnOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { fftn, pipe } from 'ndfuse/fp';
 * pipe(zeros([4, 6]), fftn({ s: [8, 8] })); // NdArray<'c128', 2, [8, 8]>
 * ```
 * @category Fourier transforms
 */
export const fftn = optional<AxesTransform<'complex'>>(fourier.fftn, 'fftn');

/**
 * The inverse of `fftn`. It is `ifftn` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftnOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { ifftn, pipe } from 'ndfuse/fp';
 * pipe(zeros([4, 6], 'c64'), ifftn()); // NdArray<'c64', 2, [4, 6]>
 * ```
 * @category Fourier transforms
 */
export const ifftn = optional<AxesTransform<'complex'>>(fourier.ifftn, 'ifftn');

/**
 * The transform of real numbers along several axes. It is `rfftn` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftnOptions): (x: Expr<T, N>) => NdArray<ComplexOf<T>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { pipe, rfftn } from 'ndfuse/fp';
 * pipe(zeros([4, 6]), rfftn()); // NdArray<'c128', 2, [4, 4]>
 * ```
 * @category Fourier transforms
 */
export const rfftn = optional<AxesTransform<'half'>>(fourier.rfftn, 'rfftn');

/**
 * The inverse of `rfftn`. It is `irfftn` of `ndfuse/fft`, with the array last.
 *
 * @signature (options?: FftnOptions): (x: Expr<T, N>) => NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for a bad axis; ArgumentError for a bad length; ShapeError for an axis that is too short.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { irfftn, pipe } from 'ndfuse/fp';
 * pipe(zeros([4, 4], 'c128'), irfftn()); // NdArray<'f64', 2, [4, 6]>
 * ```
 * @category Fourier transforms
 */
export const irfftn = optional<AxesTransform<'real'>>(fourier.irfftn, 'irfftn');

/**
 * Moves frequency 0 to the middle. It is `fftShift` of `ndfuse/fft`, with the array last.
 *
 * @signature (axes?: number | number[]): (x: Expr<T, N, S>) => Expr<T, N, S>
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fftShift, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, -1]), fftShift()).toArray(); // => [-1, 0, 1]
 * ```
 * @category Fourier transforms
 */
export const fftShift = optional<FrequencyShift>(fourier.fftShift, 'fftShift');

/**
 * The inverse of `fftShift`. It is `ifftShift` of `ndfuse/fft`, with the array last.
 *
 * @signature (axes?: number | number[]): (x: Expr<T, N, S>) => Expr<T, N, S>
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ifftShift, pipe } from 'ndfuse/fp';
 * pipe(array([-1, 0, 1]), ifftShift()).toArray(); // => [0, 1, -1]
 * ```
 * @category Fourier transforms
 */
export const ifftShift = optional<FrequencyShift>(fourier.ifftShift, 'ifftShift');

/**
 * Undoes a known blur. It is `richardsonLucy` of `ndfuse/filters`, with the image last.
 *
 * @signature (psf: Expr<Real, N>, options?: RichardsonLucyOptions): (x: Expr<T, N>) => NdArray<FloatOf<T>, N>
 * @throws ArgumentError for a sample that is not finite, or a negative `psf`; ShapeError for a `psf` of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, richardsonLucy } from 'ndfuse/fp';
 * pipe(array([0, 0, 25, 50, 25, 0, 0]), richardsonLucy(array([1, 2, 1]))).gt(50).count(); // => 1
 * ```
 * @category Filters
 */
export const richardsonLucy = flipped<
  <N extends Rank>(
    psf: Expr<Real, N>,
    options?: RichardsonLucyOptions<NoInfer<N>>,
  ) => <T extends Real, S extends Dims<N>>(image: Expr<T, N, S>) => NdArray<KeptOr<T, Float, FloatOf<T>>, N, S>
>(filters.richardsonLucy);

/**
 * The shift that puts `moving` on the array. It is `phaseCrossCorrelation` of `ndfuse/filters`, with the reference last.
 *
 * @signature (moving: Expr<DType, N, S>, options?: PhaseCorrelationOptions): (reference: Expr<DType, N, S>) => Registration<N>
 * @throws ShapeError for images that are empty or differ in shape; ArgumentError for a sample that is not finite.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { phaseCrossCorrelation, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 0, 1, 0]), phaseCrossCorrelation(array([0, 1, 0, 0, 0]))).shift; // => [2]
 * ```
 * @category Filters
 */
export const phaseCrossCorrelation = flipped<
  <M extends Rank, R extends Dims<M>>(
    moving: Expr<DType, M, R>,
    options?: PhaseCorrelationOptions,
  ) => <N extends Rank, S extends Dims<N>, Now = unknown>(
    reference: Expr<DType, N, S> & Unlike<S, R, Now>,
  ) => Registration<N>
>(filters.phaseCrossCorrelation);
