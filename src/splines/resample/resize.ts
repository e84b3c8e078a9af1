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
import { checkChoice, checkOptions } from '../../core/checks.js';
import { fittingLabels } from '../../core/labels.js';
import { canMultiply, multiply } from './multiply.js';
import {
  checkArray,
  checkNotEmpty,
  schemeFor,
  resampleOptionNames,
  type Resampled,
  type ResampleOptions,
} from './scheme.js';
import { checkResultShape, resampleGrid, type Placement } from './separable.js';

/** The options of {@link resize}. @category Resampling */
export interface ResizeOptions<
  T extends Elem = Elem,
  O extends number = number,
  D extends DType | undefined = undefined,
> extends ResampleOptions<T, O, D> {
  /**
   * As `'points'`, the default, the first and last samples stay in place. As `'areas'`, the outer edges of the first and
   * last pixels do, as in scikit-image's `resize` and SciPy's `grid_mode`.
   */
  readonly pixels?: 'points' | 'areas' | undefined;
}

const optionNames = [...resampleOptionNames, 'pixels'];

const hasAreas = (options: object): boolean =>
  checkChoice(Reflect.get(options, 'pixels') ?? 'points', ['points', 'areas'], 'pixels') === 'areas';

function resized(x: Expr, givenShape: unknown, options: Readonly<Record<string, unknown>>): Expr {
  const shape = checkResultShape(givenShape, x.rank);
  const scheme = schemeFor(x, options);
  const areas = hasAreas(options);
  if (shape.includes(0)) return zeros(shape, scheme.toResult(x).dtype);
  checkNotEmpty(x);
  const samples = scheme.toWorking(x);
  const multiplied = Array.from(shape.keys()).filter(
    (axis) => !areas && canMultiply(samples, axis, shape[axis], scheme),
  );
  const placements = x.shape.map((from, axis): Placement => {
    const to = shape[axis];
    if (from === to || multiplied.includes(axis)) return undefined;
    if (areas) return (index) => index.add(0.5).mul(from).div(to).sub(0.5);
    return (index) => index.mul(from - 1).div(Math.max(1, to - 1));
  });
  return scheme.toResult(multiply(resampleGrid(samples, shape, placements, scheme), multiplied, shape, scheme));
}

/** By how much the distance between samples grows. A single sample has no such distance, so there the width counts. */
const stretch = (from: number, to: number, areas: boolean): number =>
  !areas && from > 1 && to > 1 ? (from - 1) / (to - 1) : Math.max(from, 1) / Math.max(to, 1);

/**
 * Resamples `x` to another shape, so that the first and last samples of each axis stay in place, as
 * `scipy.ndimage.zoom` does, or with `pixels: 'areas'` the outer edges. Nothing is smoothed before shrinking. It is lazy.
 * Integers give floats, unless there is a `dtype`. The spline is cubic and the boundary `'mirror'` by default.
 *
 * An `Image` is resampled at once, with `onProgress` and `signal`, and gets the spacing and frame interval of its new
 * samples.
 *
 * @signature (x: Expr<T, N>, shape: Position<N>, options?: ResizeOptions): Expr<FloatOf<T>, N>
 * @signature (image: Image<T, N>, shape: Position<N>, options?: ResizeOptions & Progress): Image<FloatOf<T>, N>
 * @throws ShapeError if `shape` has another rank, or `x` is empty; ArgumentError for a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { resize } from 'ndfuse/splines';
 * resize(array([0, 2, 6]), [5], { order: 1 }).toArray(); // => [0, 1, 2, 4, 6]
 * ```
 * @category Resampling
 */
export function resize<T extends DType, N extends Rank, O extends number = 3, D extends DType | undefined = undefined>(
  image: Image<T, N>,
  shape: NoInfer<Position<N>>,
  options?: ResizeOptions<NoInfer<T>, O, D> & Progress,
): Image<D extends DType ? D : FloatOf<T>, N>;
export function resize<
  T extends Elem,
  N extends Rank,
  const S extends number[],
  O extends number = 3,
  D extends DType | undefined = undefined,
>(
  x: Expr<T, N>,
  shape: Extents<S> & NoInfer<Position<N>>,
  options?: ResizeOptions<NoInfer<T>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, N, S extends Dims<N> ? S : Dims<N>>;
export function resize<T extends Elem, N extends Rank, O extends number = 3, D extends DType | undefined = undefined>(
  x: Expr<T, N>,
  shape: NoInfer<Position<N>>,
  options?: ResizeOptions<NoInfer<T>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, N>;
export function resize(
  source: unknown,
  shape: unknown,
  options: Progress | object = {},
): Expr | (Omit<Image, 'data'> & { data: NdArray }) {
  if (!isImage(source)) return resized(checkArray(source), shape, checkOptions(options, optionNames));
  const image = makeImage(source.data, source);
  const result = resized(
    checkArray(image.data),
    shape,
    checkOptions(options, [...optionNames, 'onProgress', 'signal']),
  );
  const space = spatialAxes(image);
  const areas = hasAreas(options);
  const stretchAlong = (axis: number): number => stretch(image.data.shape[axis], result.shape[axis], areas);
  const spacing = image.spacing?.map((size, axis) => (space.includes(axis) ? size * stretchAlong(axis) : size));
  // The origin is the centre of the first pixel, which moves if its edge stays.
  const origin = image.origin?.map((at, axis) =>
    areas ? at + ((image.spacing?.[axis] ?? 1) * (stretchAlong(axis) - 1)) / 2 : at,
  );
  const { onProgress, signal }: Progress = options;
  const time = image.axes?.indexOf('T') ?? -1;
  const slower = time < 0 ? 1 : stretchAlong(time);
  const labels = { ...image, spacing, origin, frameInterval: image.frameInterval && image.frameInterval * slower };
  return { data: result.eval({ onProgress, signal }), ...fittingLabels(labels, result.shape) };
}
