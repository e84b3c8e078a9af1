/*
 * Moving an image multiplies its spectrum by a wave, so the inverse transform of the two spectra's quotient peaks at the
 * shift. Between the samples that transform is a product with one small matrix for each axis, as in Guizar-Sicairos,
 * Thurman and Fienup, "Efficient subpixel image registration algorithms" (2008).
 */
import type { ShowShape } from '../../../types/index.js';
import type { SameShape } from '../../../types/shapes.js';
import type { Is } from '../../../types/extents.js';
import {
  arange,
  ArgumentError,
  matmul,
  polar,
  ShapeError,
  type Complex,
  type Dims,
  type DType,
  type Expr,
  type NdArray,
  type Rank,
} from '../../array/index.js';
import { checkChoice, checkOptions, checkWhole } from '../../core/checks.js';
import { showElement } from '../../core/dtype.js';
import { DTypeError } from '../../core/errors.js';
import { range, sameShape, showShape, type Shape } from '../../core/view.js';
import { fftFreq, fftn, ifftn } from '../../fft/index.js';
import { checkInput } from '../options.js';
import { epsilonOf, floatsOf } from './correlation.js';

/** The options of {@link phaseCrossCorrelation}. @category Options */
export interface PhaseCorrelationOptions {
  /** The shift is found to one part in so many of a sample: 100 by default. */
  readonly upsampleFactor?: number | undefined;
  /**
   * `'phase'`, the default, gives all frequencies the same weight, and so ignores uneven lighting. `'none'` is the plain
   * cross-correlation, which is better for smooth or noisy images.
   */
  readonly normalization?: 'phase' | 'none' | undefined;
}

/** What {@link phaseCrossCorrelation} finds. @category Registration */
export interface Registration<N extends Rank = Rank> {
  /** How many samples the second image must move along each axis, towards higher indices, to lie on the first. */
  readonly shift: Dims<N>;
  /** The height of the correlation there: 1 for a perfect match, near 0 for none, and 0 if an image is constant. */
  readonly peak: number;
}

/** The message if two shapes surely differ. */
export type Unlike<S extends unknown[], R extends unknown[], When> =
  Is<SameShape<S, R>, false, When> extends true
    ? `the images must have one shape, not ${ShowShape<S>} and ${ShowShape<R>}`
    : unknown;

type Spectrum = NdArray<Complex>;

function checkImage(given: unknown): Expr<DType> {
  const image = checkInput(given);
  if (typeof image.dtype !== 'string')
    throw new DTypeError(`an image to register must hold scalars, not ${showElement(image.dtype)}`);
  if (image.size === 0) throw new ShapeError('an image to register cannot be empty');
  return image as Expr<DType>;
}

/** Of the image over its greatest magnitude, so that no product overflows or vanishes. */
function spectrumOf(image: Expr<DType>, dtype: Complex): Spectrum {
  const values = image.cast(dtype).eval();
  const largest = values.abs().max();
  if (!Number.isFinite(largest)) throw new ArgumentError('an image to register must be finite');
  return fftn(values.div(largest || 1));
}

const isBlank = (image: Expr<DType>): boolean => image.eq(image.get(image.shape.map(() => 0))).all();

/** The index and the height of the greatest magnitude. */
function summitOf(values: Expr<Complex>): { index: number[]; height: number } {
  const heights = values.abs().eval().flatten();
  let position = Number(heights.argmax(0).get());
  const height = heights.get(position);
  const index = values.shape.map(() => 0);
  for (let axis = values.rank - 1; axis >= 0; position = Math.floor(position / values.shape[axis--]))
    index[axis] = position % values.shape[axis];
  return { index, height };
}

/** The inverse transform, not divided by its size, on a grid of `2 · reach + 1` places around `centre`. */
function correlationAround(product: Spectrum, centre: Shape, step: number, reach: number): Expr<Complex> {
  return range(product.rank).reduceRight((sums: Expr<Complex>, axis) => {
    const n = product.shape[axis];
    const places = arange(2 * reach + 1)
      .cast('f64')
      .sub(reach)
      .mul(step)
      .add(centre[axis]);
    const waves = polar(
      1,
      places
        .expandDims(1)
        .mul(fftFreq(n))
        .mul(2 * Math.PI),
    ).cast(product.dtype);
    // The last axis is summed, and the new one comes first.
    return matmul(waves, sums.reshape([-1, n]).transpose()).reshape([2 * reach + 1, ...sums.shape.slice(0, -1)]);
  }, product);
}

/** Searches ever finer grids, in whole parts of a sample, so that the work grows with the logarithm of `parts`. */
function refined(product: Spectrum, whole: Shape, parts: number): { shift: number[]; height: number } {
  const reach = product.rank <= 3 ? 8 : 4;
  let centre = whole.map((samples) => samples * parts);
  for (let radius = 0.75 * parts; ;) {
    const step = Math.ceil(radius / reach);
    const inSamples = centre.map((place) => place / parts);
    const { index, height } = summitOf(correlationAround(product, inSamples, step / parts, Math.ceil(radius / step)));
    centre = centre.map((place, axis) => place + (index[axis] - Math.ceil(radius / step)) * step);
    if (step === 1) return { shift: centre.map((place) => place / parts), height };
    radius = 2 * step;
  }
}

/**
 * The shift between two images of one shape, to a fraction of a sample, by phase correlation. It runs at once. The
 * images count as periodic, so a shift is at most half an extent.
 *
 * @signature (reference: Expr<DType, N, S>, moving: Expr<DType, N, S>, options?: PhaseCorrelationOptions): Registration<N>
 * @throws ShapeError for images that are empty or differ in shape; ArgumentError for a sample that is not finite;
 * DTypeError for vectors or matrices.
 * @example
 * ```ts
 * import { random, roll } from 'ndfuse';
 * import { phaseCrossCorrelation } from 'ndfuse/filters';
 * const image = random(1).normal([32, 48]);
 * phaseCrossCorrelation(image, roll(image, [3, -5])).shift; // => [-3, 5]
 * ```
 * @category Registration
 */
export function phaseCrossCorrelation<
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  Now = unknown,
>(
  reference: Expr<DType, N, S>,
  moving: Expr<DType, M, R> & Unlike<S, R, Now>,
  options?: PhaseCorrelationOptions,
): Registration<N>;
export function phaseCrossCorrelation(reference: unknown, moving: unknown, options?: unknown): Registration {
  const images = [reference, moving].map(checkImage);
  const [{ shape, size }, { shape: other }] = images;
  if (!sameShape(shape, other))
    throw new ShapeError(`the images must have one shape, not ${showShape(shape)} and ${showShape(other)}`);
  const { upsampleFactor = 100, normalization = 'phase' } = checkOptions(options, ['upsampleFactor', 'normalization']);
  const parts = checkWhole(upsampleFactor, 'upsampleFactor', 1);
  const isPhaseOnly = checkChoice(normalization, ['phase', 'none'], 'normalization') === 'phase';

  // An axis of one sample has no shift, and would only widen the search.
  const axes = range(shape.length).filter((axis) => shape[axis] > 1);
  const extents = axes.map((axis) => shape[axis]);
  const floats = images.some((image) => floatsOf(image) === 'f64') ? 'f64' : 'f32';
  const [a, b] = images.map((image) => spectrumOf(image.reshape(extents), floats === 'f64' ? 'c128' : 'c64'));
  if (images.some(isBlank)) return { shift: shape.map(() => 0), peak: 0 };
  const energyOf = (spectrum: Spectrum): number => spectrum.abs().cast('f64').square().sum();
  const plainBest = isPhaseOnly ? 0 : Math.sqrt(energyOf(a) * energyOf(b));
  const product = a.assign(a.mul(b.conj()));
  if (isPhaseOnly) product.assign(product.div(product.abs().maximum(100 * epsilonOf(floats))));
  const best = isPhaseOnly ? product.abs().cast('f64').sum() : plainBest;

  const coarse = summitOf(ifftn(product));
  const whole = coarse.index.map((place, k) => (2 * place > extents[k] ? place - extents[k] : place));
  const { shift, height } =
    parts === 1 ? { shift: whole, height: coarse.height * size } : refined(product, whole, parts);
  return { shift: shape.map((_, axis) => shift[axes.indexOf(axis)] ?? 0), peak: best && Math.min(height / best, 1) };
}
