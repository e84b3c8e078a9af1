import {
  ArgumentError,
  indices,
  LimitError,
  ShapeError,
  wrap,
  type Expr,
  type NdArray,
  type Position,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkRequiredOptions, progressNames } from '../../core/checks.js';
import { showShape } from '../../core/view.js';
import { positive, wholeFrom } from '../edges/checks.js';
import { boxOf, type RegionOptions } from '../edges/region.js';
import { checkArray, checkReal, checkSameShape, coordinatesOf, type Spacing } from '../labels/input.js';
import { ProfileReader } from './reader.js';

/**
 * Where profiles radiate from. Voxel `i` lies at `i * spacing`.
 *
 * @category Profiles
 */
export interface ProfileOptions<N extends number = number> {
  /** In the unit of `spacing`. */
  readonly center: NoInfer<Position<N>>;
  /** 1 by default. */
  readonly spacing?: Spacing<N>;
}

/** One object serves the samplers and the filter, although each reads only a part of it. */
export const profileOptionNames = ['center', 'spacing', 'lower', 'upper', 'threshold', ...progressNames];

/**
 * Profiles, one in each row, with the positions at which they were read.
 *
 * @category Profiles
 */
export interface SampledProfiles<N extends number = number> {
  /** Each row has one value fewer than the sampler has samples. */
  readonly profiles: NdArray<'f64', 2>;
  /** In the unit of `spacing`. */
  readonly positions: NdArray<TinyVector<'f64', N>, 1>;
}

const mostSamples = 1024;

/**
 * Reads how a picture or a volume changes along the ray from a centre through a position. Sample `i` of `n` lies
 * `(i - n / 2) * samplingDistance` beyond the position, is interpolated linearly, and is 0 outside. The profile is the
 * `n - 1` differences of the samples, divided by their largest magnitude unless that is 0. At the centre it is NaN.
 *
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ProfileSampler } from 'ndfuse/segmentation';
 *
 * const picture = array([[9, 9, 9, 1, 1]]);
 * const [sampler, center] = [new ProfileSampler(4, 1), [0, 0]] as const;
 * sampler.sampleAt(picture, [0, 3], { center }).toArray(); // => [0, -1, 0]
 * sampler.sample(picture, array([[0, 2], [0, 3]]), { center }).toArray(); // => [[0, 0, -1], [0, -1, 0]]
 * const marks = array([[0, 0, 0, 1, 0]]);
 * sampler.sampleCandidates(picture, marks, { center, threshold: 1 }).positions.get(0); // => [0, 3]
 * ```
 */
export class ProfileSampler {
  /**
   * Makes a sampler whose profiles have `numSamples - 1` values.
   *
   * @param numSamples - From 2 to 1024.
   * @param samplingDistance - Between two samples, in the unit of `spacing`.
   * @throws ArgumentError or LimitError for values out of range.
   */
  constructor(
    readonly numSamples: number,
    readonly samplingDistance: number,
  ) {
    wholeFrom(2, numSamples, 'the number of samples');
    positive(samplingDistance, 'the sampling distance');
    if (numSamples > mostSamples) throw new LimitError(`${numSamples} samples are beyond the limit of ${mostSamples}`);
  }

  /**
   * The profile at one position, which is in the unit of `spacing`.
   *
   * @throws ShapeError unless the image has rank 2 or 3, and the position and the centre as many coordinates.
   */
  sampleAt<N extends 2 | 3>(
    image: Expr<Real, N>,
    position: NoInfer<Position<N>>,
    options: ProfileOptions<N>,
  ): NdArray<'f64', 1>;
  sampleAt(image: Expr<Real>, position: Position<number>, options: ProfileOptions): NdArray<'f64', 1> {
    checkRequiredOptions(options, profileOptionNames);
    const reader = new ProfileReader(this, image, options);
    return reader.read(Float64Array.from(coordinatesOf(position, image.rank, 'the position'))).pick(0, 0);
  }

  /**
   * One profile in each row, for a list of vectors or a matrix with one position in each row.
   *
   * @throws ShapeError unless each position has a coordinate for each axis.
   */
  sample<N extends 2 | 3>(
    image: Expr<Real, N>,
    positions: Expr<TinyVector<Real, NoInfer<N>>, 1> | Expr<Real, 2>,
    options: ProfileOptions<N>,
  ): NdArray<'f64', 2>;
  sample(image: Expr<Real>, positions: Expr<Real | TinyVector<Real>>, options: ProfileOptions): NdArray<'f64', 2> {
    checkRequiredOptions(options, profileOptionNames);
    const reader = new ProfileReader(this, image, options);
    checkArray(positions, 'the positions');
    const { shape, dtype } = positions;
    const layout = typeof dtype === 'string' ? shape : [...shape, dtype.length];
    if (layout.length !== 2 || layout[1] !== image.rank) {
      throw new ShapeError(`the positions must have the shape [n, ${image.rank}], not ${showShape(layout)}`);
    }
    return reader.read(positions.cast('f64').toTypedArray());
  }

  /**
   * The profiles at the voxels of the region where `candidates` is at least `threshold`, in row-major order.
   *
   * @throws ShapeError unless `candidates` has the shape of `image`.
   */
  sampleCandidates<N extends 2 | 3>(
    image: Expr<Real, N>,
    candidates: Expr<Real, NoInfer<N>>,
    options: ProfileOptions<N> & RegionOptions<N> & { readonly threshold: number },
  ): SampledProfiles<N>;
  sampleCandidates(
    image: Expr<Real>,
    candidates: Expr<Real>,
    options: ProfileOptions & RegionOptions & { readonly threshold: number },
  ): SampledProfiles {
    checkRequiredOptions(options, profileOptionNames);
    const reader = new ProfileReader(this, image, options);
    checkReal(candidates, 'the candidates');
    checkSameShape(image, 'the image', candidates, 'the candidates');
    const { threshold } = options;
    if (typeof threshold !== 'number' || Number.isNaN(threshold)) throw new ArgumentError('threshold must be a number');
    const box = boxOf(image.shape, reader.spacing, options);
    const chosen = candidates.crop(box.start, box.stop).ge(threshold).eval().flatten();
    const [voxels] = indices([chosen.size]);
    const positions = reader.positionsOf(voxels.filter(chosen).toTypedArray(), box);
    const list = wrap(positions, [positions.length / image.rank, image.rank]).pack();
    return { profiles: reader.read(positions), positions: list };
  }
}

export function checkSampler(sampler: ProfileSampler): void {
  if (!(sampler instanceof ProfileSampler)) throw new ArgumentError('expected a ProfileSampler');
}
