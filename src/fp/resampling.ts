/* The resampling of `ndfuse/splines`, with the array last. */
import type { Shaped } from '../../types/index.js';
import type { Dims, DType, Elem, Expr, Extents, FloatOf, Rank, Real, TinyVector } from '../array/index.js';
import * as splines from '../splines/index.js';
import type {
  AffineMatrix,
  AffineOptions,
  Resampled,
  ResizeOptions,
  SampleOptions,
  SplineOptions,
} from '../splines/index.js';
import { flipped, optional } from './data-last.js';

/**
 * Resamples an array to another shape of the same rank, so that the ends stay in place. It is `resize` of
 * `ndfuse/splines`, with the array last.
 *
 * @throws ShapeError for a shape of another rank, or an empty array; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, resize } from 'ndfuse/fp';
 * pipe(array([0, 2, 6]), resize([5], { order: 1 })).toArray(); // => [0, 1, 2, 4, 6]
 * ```
 * @category Resampling
 */
export const resize = flipped<
  <const S extends number[], O extends number = 3, D extends DType | undefined = undefined>(
    shape: Extents<S>,
    options?: ResizeOptions<Elem, O, D>,
  ) => <T extends Elem>(x: Expr<T, S['length']>) => Shaped<Resampled<T, NoInfer<D>>, S>
>(splines.resize);

/**
 * The spline through an array, at an array of vectors or a list of positions. It is `sample` of `ndfuse/splines`, with
 * the array last.
 *
 * @throws ShapeError for a position of the wrong length, or an empty array; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, sample } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), sample([[0.5, 0.5], [1, 0]], { order: 1 })).toArray(); // => [2.5, 3]
 * ```
 * @category Resampling
 */
export const sample = flipped<{
  <N extends Rank, M extends Rank, R extends Dims<M>, O extends number = 3, D extends DType | undefined = undefined>(
    points: Expr<TinyVector<Real, N>, M, R>,
    options?: SampleOptions<Elem, NoInfer<N>, O, D>,
  ): <T extends Elem>(x: Expr<T, N>) => Expr<Resampled<T, NoInfer<D>>, M, R>;
  <const P extends readonly number[] | TinyVector<Real>, O extends number = 3, D extends DType | undefined = undefined>(
    points: readonly P[],
    options?: SampleOptions<Elem, NoInfer<P['length']>, O, D>,
  ): <T extends Elem>(x: Expr<T, P['length']>) => Expr<Resampled<T, NoInfer<D>>, 1>;
}>(splines.sample);

/**
 * The spline through an array at `matrix · index + offset`, for each index. It is `affineTransform` of
 * `ndfuse/splines`, with the array last.
 *
 * @throws ShapeError if the matrix does not fit the rank; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { affineTransform, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 4]), affineTransform([[1]], { offset: 0.5, order: 1 })).toArray(); // => [1.5, 3, 3]
 * ```
 * @category Resampling
 */
export const affineTransform = flipped<
  <T extends Elem, N extends Rank, O extends number = 3, D extends DType | undefined = undefined>(
    matrix: NoInfer<AffineMatrix<N>>,
    options?: AffineOptions<Elem, NoInfer<N>, O, D>,
  ) => (x: Expr<T, N>) => Expr<Resampled<T, NoInfer<D>>, N>
>(splines.affineTransform);

/**
 * The coefficients of the spline through an array. It is `prefilter` of `ndfuse/splines`, with the array last.
 *
 * @throws ArgumentError for a bad order or boundary.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, prefilter } from 'ndfuse/fp';
 * pipe(array([1, 5, 2]), prefilter()).toArray(); // => [-2.75, 8.5, -1.25]
 * ```
 * @category Resampling
 */
export const prefilter = optional<
  <O extends number = 3>(
    options?: SplineOptions<Elem, O>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>) => Expr<FloatOf<T>, N, S>
>(splines.prefilter, 'prefilter');
