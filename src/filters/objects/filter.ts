/* Filters as objects: they hold their parameters, take images, and run at once. */
import {
  ArgumentError,
  full,
  isExpr,
  isImage,
  isNdArray,
  ReadOnlyError,
  ShapeError,
  spatialAxes,
  type CheckedAxis,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type Float,
  type Image,
  type Inexact,
  type Input,
  type NdArray,
  type Numeric,
  type PerAxis,
  type Progress,
  type Rank,
} from '../../array/index.js';
import { checkAxis, checkOptions } from '../../core/checks.js';
import { componentTypeOf } from '../../core/dtype.js';
import { describe } from '../../core/errors.js';
import { range, sameShape, showShape } from '../../core/view.js';
import {
  checkBoundary,
  checkInput,
  settingsOf,
  type EdgeOptions,
  type FilterBoundary,
  type FilteredAs,
  type ResultType,
} from '../options.js';
import { toResult, toWorking } from '../precision.js';
import { parameters } from './parameter.js';

/** What a filter object is told about one run. @category Filter objects */
export interface FilterContext {
  /** The axes to filter, in order. The parameters of the others are ignored. */
  readonly axes: readonly number[];
  /** The distance between samples along every axis. */
  readonly spacing: readonly number[];
  /** What lies beyond the ends. */
  readonly boundary: FilterBoundary;
  /** The constant of the `'value'` boundary. */
  readonly value: Input<Inexact>;
  /** The dtype that the result will be converted to, if one was asked for. */
  readonly dtype: ResultType;
}

/**
 * The options of a run of a filter object that makes a new array.
 *
 * @category Filter objects
 */
export interface ApplyOptions<N extends Rank = Rank, D extends ResultType = undefined> extends Progress {
  /** The distance between samples: by default an image's own, or 1. */
  readonly spacing?: NoInfer<PerAxis<N>> | undefined;
  /** The dtype of the result. Floats are rounded and clamped to an integer dtype. */
  readonly dtype?: D;
}

/**
 * The options of a run of a filter object that writes into an existing array or image.
 *
 * @category Filter objects
 */
export interface InPlaceOptions<Out, N extends Rank = Rank> extends Omit<ApplyOptions<N>, 'dtype'> {
  /** Receives the result, in its own dtype. It may be the input. If the run fails or is aborted, it is unchanged. */
  readonly out: Out;
}

type Options = ApplyOptions<Rank, ResultType> & { readonly out?: unknown };

function checkOut(out: unknown, { shape }: Expr): NdArray | undefined {
  const target = isImage(out) ? out.data : out;
  if (target === undefined) return undefined;
  if (!isExpr(target)) throw new ArgumentError(`out must be an array or an image, not ${describe(target)}`);
  if (!isNdArray(target)) throw new ReadOnlyError('cannot write to an expression: eval() it first');
  if (!sameShape(target.shape, shape))
    throw new ShapeError(`out has shape ${showShape(target.shape)}, not ${showShape(shape)}`);
  return target;
}

/** A common value leaves an image's time and channel axes alone. */
function axesToFilter(filter: Filter, { rank }: Expr, image: Image | undefined): number[] {
  if (!image || filter.hasPerAxisParameters) return range(rank);
  const spatial = spatialAxes(image);
  return range(rank).filter((axis) => spatial.includes(axis) || parameters.get(filter)?.isExcepted(axis, rank));
}

function run(filter: Filter, input: unknown, options: Options, only?: { axis: unknown }): NdArray | Image {
  checkOptions(options, ['out', 'spacing', 'dtype', 'onProgress', 'signal']);
  const image = isImage(input) ? input : undefined;
  const x = checkInput(image?.data ?? input);
  const { out, spacing = image?.spacing, dtype: asked, ...progress } = options;
  const target = checkOut(out, x);
  if (target && asked !== undefined && asked !== componentTypeOf(target))
    throw new ArgumentError(`out holds ${componentTypeOf(target)}, not ${describe(asked)}`);
  const dtype = target ? (componentTypeOf(target) as Numeric) : asked;
  const settings = settingsOf(x, { boundary: filter.boundary, value: filter.value, spacing, dtype }, 'mirror');
  const axes = only ? [checkAxis(only.axis, x.rank)] : axesToFilter(filter, x, image);

  const y = filter.expression(x, { ...settings, axes });
  if (!isExpr(y)) throw new ArgumentError(`a filter must give an expression, not ${describe(y)}`);
  if (!sameShape(y.shape, x.shape))
    throw new ShapeError(`a filter must keep the shape ${showShape(x.shape)}, not give ${showShape(y.shape)}`);
  const result = componentTypeOf(y) === dtype ? y : toResult(dtype ? y : y.toFloat(), dtype);
  const data = target ? target.assign(result, progress) : result.eval(progress);
  if (!image) return data;
  return {
    ...image,
    data: data as NdArray<DType>,
    spacing: spacing === image.spacing ? spacing : settings.spacing,
  } as Image;
}

/**
 * A filter that holds its parameters. To make your own, extend it and write {@link Filter.expression}: images, spacing,
 * work in place, progress and abort then come with it.
 *
 * @typeParam N - The ranks that it takes.
 * @typeParam Whole - What integers become, if not their `FloatOf`.
 * @example
 * ```ts
 * import { array, type Expr } from 'ndfuse';
 * import { Filter, laplacian, type FilterContext } from 'ndfuse/filters';
 * class Sharpen extends Filter {
 *   expression(x: Expr, { boundary, value }: FilterContext): Expr {
 *     return x.toFloat().sub(laplacian(x.toFloat(), { boundary, value }));
 *   }
 * }
 * new Sharpen().apply(array([0, 0, 1, 1])).toArray(); // => [0, -1, 2, 1]
 * ```
 * @category Filter objects
 */
export abstract class Filter<N extends Rank = Rank, Whole extends Float | undefined = Float | undefined> {
  #boundary: FilterBoundary;
  /** The constant of the `'value'` boundary. */
  value: Input<Elem>;

  /**
   * Takes the boundary, `'mirror'` by default, and its constant.
   *
   * @throws ArgumentError for an unknown boundary or option.
   */
  constructor(options: EdgeOptions = {}) {
    checkOptions(options, ['boundary', 'value']);
    this.#boundary = checkBoundary(options.boundary ?? 'mirror');
    this.value = options.value ?? 0;
  }

  /** What lies beyond the ends. Setting an unknown one is an `ArgumentError`. */
  get boundary(): FilterBoundary {
    return this.#boundary;
  }

  set boundary(boundary: FilterBoundary) {
    this.#boundary = checkBoundary(boundary);
  }

  /** Whether there is a parameter for each axis. If not, an image's time, channel and colour axes are not filtered. */
  get hasPerAxisParameters(): boolean {
    return false;
  }

  /** The filtered `x`, as a lazy expression of the same shape. */
  abstract expression(x: Expr, context: FilterContext): Expr;

  /**
   * Filters an array or an image now, into a new one or into `out`. Integers give floats unless `dtype` or `out` says
   * otherwise. An image passes on its axes and spacing.
   *
   * @throws ShapeError if the parameters or `out` do not fit the input; ArgumentError for a bad spacing; ReadOnlyError
   * if `out` cannot be written; AbortError once `signal` is aborted. `out` is then unchanged.
   */
  apply<T extends Elem, M extends N, S extends Dims<M>>(
    x: Expr<Elem, M>,
    options: InPlaceOptions<NdArray<T, M, S>, M>,
  ): NdArray<T, M, S>;
  apply<T extends DType, M extends N>(
    x: Image<DType, M>,
    options: InPlaceOptions<Image<T, M> | NdArray<T, M>, M>,
  ): Image<T, M>;
  apply<T extends DType, M extends N, D extends ResultType = undefined>(
    x: Image<T, M>,
    options?: ApplyOptions<M, D>,
  ): Image<Extract<FilteredAs<T, NoInfer<D>, Whole>, DType>, M>;
  apply<T extends Inexact, M extends N, S extends Dims<M>>(
    x: Expr<T, M, S>,
    options?: ApplyOptions<M>,
  ): NdArray<T, M, S>;
  apply<T extends Elem, M extends N, S extends Dims<M>, D extends ResultType = undefined>(
    x: Expr<T, M, S>,
    options?: ApplyOptions<M, D>,
  ): NdArray<FilteredAs<T, NoInfer<D>, Whole>, M, S>;
  apply(x: unknown, options: Options = {}): NdArray | Image {
    return run(this, x, options);
  }
}

/**
 * A filter that is one pass along each axis in turn. To make your own, extend it and write
 * {@link SeparableFilter.along}. The passes fuse, work in floats, and see the right constant beyond the ends.
 *
 * @example
 * ```ts
 * import { array, type Expr, type Inexact } from 'ndfuse';
 * import { correlate1d, SeparableFilter, type FilterContext } from 'ndfuse/filters';
 * class Binomial extends SeparableFilter {
 *   along(x: Expr<Inexact>, axis: number, { boundary, value }: FilterContext): Expr<Inexact> {
 *     return correlate1d(x, [0.25, 0.5, 0.25], axis, { boundary, value });
 *   }
 * }
 * new Binomial().applyAlongDim(array([[0, 0, 4, 0, 0]]), 1).toArray(); // => [[0, 1, 2, 1, 0]]
 * ```
 * @category Filter objects
 */
export abstract class SeparableFilter<
  N extends Rank = Rank,
  Whole extends Float | undefined = Float | undefined,
> extends Filter<N, Whole> {
  /** One pass, as a lazy expression of the same shape and element type. */
  abstract along(x: Expr<Inexact>, axis: number, context: FilterContext): Expr<Inexact>;

  /**
   * The passes along `context.axes` in turn, as one lazy expression.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * import { LocalSumFilter, type FilterContext, type SeparableFilter } from 'ndfuse/filters';
   * const filter: SeparableFilter = new LocalSumFilter(3);
   * const context: FilterContext = { axes: [0], spacing: [1], boundary: 'value', value: 0, dtype: undefined };
   * filter.expression(array([1, 2, 4]), context).toArray(); // => [3, 7, 6]
   * ```
   */
  expression(x: Expr, context: FilterContext): Expr {
    const point = x.shape.map(() => 1);
    let y = toWorking(x, context.dtype);
    let { value } = context;
    for (const axis of context.axes) {
      const pass = { ...context, value };
      y = this.along(y, axis, pass);
      // A line that lies wholly outside is constant, and the pass changes that constant too.
      if (context.boundary === 'value')
        value = this.along(full(point, value, y.dtype), axis, pass).get(point.map(() => 0));
    }
    return y;
  }

  /**
   * {@link Filter.apply} along one axis only.
   *
   * @throws AxisError for an axis out of range, and what `apply` throws.
   */
  applyAlongDim<T extends Elem, M extends N, S extends Dims<M>, A extends number>(
    x: Expr<Elem, M>,
    axis: CheckedAxis<A, M>,
    options: InPlaceOptions<NdArray<T, M, S>, M>,
  ): NdArray<T, M, S>;
  applyAlongDim<T extends DType, M extends N, A extends number>(
    x: Image<DType, M>,
    axis: CheckedAxis<A, M>,
    options: InPlaceOptions<Image<T, M> | NdArray<T, M>, M>,
  ): Image<T, M>;
  applyAlongDim<T extends DType, M extends N, A extends number, D extends ResultType = undefined>(
    x: Image<T, M>,
    axis: CheckedAxis<A, M>,
    options?: ApplyOptions<M, D>,
  ): Image<Extract<FilteredAs<T, NoInfer<D>, Whole>, DType>, M>;
  applyAlongDim<T extends Inexact, M extends N, S extends Dims<M>, A extends number>(
    x: Expr<T, M, S>,
    axis: CheckedAxis<A, M>,
    options?: ApplyOptions<M>,
  ): NdArray<T, M, S>;
  applyAlongDim<T extends Elem, M extends N, S extends Dims<M>, A extends number, D extends ResultType = undefined>(
    x: Expr<T, M, S>,
    axis: CheckedAxis<A, M>,
    options?: ApplyOptions<M, D>,
  ): NdArray<FilteredAs<T, NoInfer<D>, Whole>, M, S>;
  applyAlongDim(x: unknown, axis: unknown, options: Options = {}): NdArray | Image {
    return run(this, x, options, { axis });
  }
}
