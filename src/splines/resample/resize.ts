import {
  isImage,
  makeImage,
  spatialAxes,
  zeros,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type Extents,
  type FloatOf,
  type Image,
  type NdArray,
  type Position,
  type Progress,
  type Rank,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { fittingLabels } from '../../core/labels.js';
import { canMultiply, multiply } from './multiply.js';
import { checkArray, checkNotEmpty, schemeFor, splineOptionNames, type SplineOptions } from './scheme.js';
import { checkResultShape, resampleGrid, type Placement } from './separable.js';

function resized(x: Expr, givenShape: unknown, options: Readonly<Record<string, unknown>>): Expr {
  const shape = checkResultShape(givenShape, x.rank);
  const scheme = schemeFor(x, options);
  if (shape.includes(0)) return zeros(shape, x.toFloat().dtype);
  checkNotEmpty(x);
  const samples = scheme.toWorking(x);
  const multiplied = Array.from(shape.keys()).filter((axis) => canMultiply(samples, axis, shape[axis], scheme));
  const placements = x.shape.map((from, axis): Placement => {
    const to = shape[axis];
    if (from === to || multiplied.includes(axis)) return undefined;
    return (index) => index.mul(from - 1).div(Math.max(1, to - 1));
  });
  return scheme.toResult(multiply(resampleGrid(samples, shape, placements, scheme), multiplied, shape, scheme));
}

/** By how much the distance between samples grows. A single sample has no such distance, so there the width counts. */
const stretch = (from: number, to: number): number =>
  from > 1 && to > 1 ? (from - 1) / (to - 1) : Math.max(from, 1) / Math.max(to, 1);

/**
 * Resamples `x` to another shape, so that the first and last samples of each axis stay in place, as
 * `scipy.ndimage.zoom` does. Nothing is smoothed before shrinking. It is lazy. Integers give floats. The spline is
 * cubic and the boundary `'mirror'` by default.
 *
 * An `Image` is resampled at once, with `onProgress` and `signal`, and gets the spacing and frame interval of its new
 * samples.
 *
 * @signature (x: Expr<T, N>, shape: Position<N>, options?: SplineOptions): Expr<FloatOf<T>, N>
 * @signature (image: Image<T, N>, shape: Position<N>, options?: SplineOptions & Progress): Image<FloatOf<T>, N>
 * @throws ShapeError if `shape` has another rank, or `x` is empty; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { resize } from 'ndfuse/splines';
 * resize(array([0, 2, 6]), [5], { order: 1 }).toArray(); // => [0, 1, 2, 4, 6]
 * ```
 * @category Resampling
 */
export function resize<T extends DType, N extends Rank, O extends number = 3>(
  image: Image<T, N>,
  shape: NoInfer<Position<N>>,
  options?: SplineOptions<NoInfer<T>, O> & Progress,
): Image<FloatOf<T>, N>;
export function resize<T extends Elem, N extends Rank, const S extends number[], O extends number = 3>(
  x: Expr<T, N>,
  shape: Extents<S> & NoInfer<Position<N>>,
  options?: SplineOptions<NoInfer<T>, O>,
): Expr<FloatOf<T>, N, S extends Dims<N> ? S : Dims<N>>;
export function resize<T extends Elem, N extends Rank, O extends number = 3>(
  x: Expr<T, N>,
  shape: NoInfer<Position<N>>,
  options?: SplineOptions<NoInfer<T>, O>,
): Expr<FloatOf<T>, N>;
export function resize(
  source: unknown,
  shape: unknown,
  options: Progress | object = {},
): Expr | (Omit<Image, 'data'> & { data: NdArray }) {
  if (!isImage(source)) return resized(checkArray(source), shape, checkOptions(options, splineOptionNames));
  const image = makeImage(source.data, source);
  const result = resized(
    checkArray(image.data),
    shape,
    checkOptions(options, [...splineOptionNames, 'onProgress', 'signal']),
  );
  const space = spatialAxes(image);
  const spacing = image.spacing?.map((size, axis) =>
    space.includes(axis) ? size * stretch(image.data.shape[axis], result.shape[axis]) : size,
  );
  const { onProgress, signal }: Progress = options;
  const time = image.axes?.indexOf('T') ?? -1;
  const slower = time < 0 ? 1 : stretch(image.data.shape[time], result.shape[time]);
  const labels = { ...image, spacing, frameInterval: image.frameInterval && image.frameInterval * slower };
  return { data: result.eval({ onProgress, signal }), ...fittingLabels(labels, result.shape) };
}
