import {
  ArgumentError,
  DTypeError,
  full,
  isDType,
  LimitError,
  ShapeError,
  type Boundary,
  type BoundaryOptions,
  type DType,
  type Elem,
  type Expr,
  type Float,
  type FloatOf,
  type Real,
  type WithScalar,
} from '../../array/index.js';
import { extensions } from '../../core/boundary.js';
import { componentTypeOf, isComplexType, isWholeType } from '../../core/dtype.js';
import { describe } from '../../core/errors.js';
import { checkExpr } from '../../core/operands.js';
import { extremes } from '../../core/scalar.js';
import { showShape } from '../../core/view.js';
import { checkSplineOrder, tablesOf, type CheckedOrder } from '../kernel.js';

/** Which spline runs through the samples. @category Resampling */
export interface SplineOptions<T extends Elem = Elem, O extends number = number> extends BoundaryOptions<FloatOf<T>> {
  /** From 0 to 17: 0 is nearest neighbour, 1 linear, and 3, the default, cubic. */
  readonly order?: CheckedOrder<O>;
}

/** The options of all resampling. @category Resampling */
export interface ResampleOptions<
  T extends Elem = Elem,
  O extends number = number,
  D extends DType | undefined = undefined,
> extends SplineOptions<T, O> {
  /**
   * The dtype of the result. Integers are rounded and clamped once, and `'bool'` is true from 0.5 up. At order 0,
   * integers pass through no float, so labels of 64 bits stay exact.
   */
  readonly dtype?: D;
}

/** The element type that resampling gives for elements `T` and the `dtype` option `D`. @category Resampling */
export type Resampled<T extends Elem, D extends DType | undefined> = D extends DType
  ? WithScalar<T, NoInfer<D>>
  : FloatOf<T>;

export const splineOptionNames = ['order', 'boundary', 'value'];
export const resampleOptionNames = [...splineOptionNames, 'dtype'];

/** Real, complex, vector or matrix floats. All of them add, and scale by reals, as `'f64'` does. */
export type Samples = Expr<'f64'>;

/** The checked options, and the types to work in. */
export interface Scheme {
  readonly order: number;
  readonly poles: readonly number[];
  readonly boundary: Boundary;
  /** The constant of the `'value'` boundary, of rank 0. */
  readonly fill: Samples;
  /** The dtype of weights. */
  readonly precision: Float;
  /** Whether the samples stay whole numbers, which are picked and never weighed. */
  readonly isExact: boolean;
  readonly toWorking: (x: Expr) => Samples;
  readonly toResult: (x: Expr) => Samples;
}

const longestAxis = 2 ** 30 - 1;

/** Coefficients can be this many times larger than the samples before `f32` would keep too few digits of these. */
const mostGainInF32 = 500;

export const checkArray = (x: unknown): Expr => checkExpr(x, 'a spline');

export function checkAxisLengths(shape: readonly number[]): void {
  if (shape.some((length) => length > longestAxis))
    throw new LimitError(`shape ${showShape(shape)} is beyond the limit of ${longestAxis} along an axis of a spline`);
}

export function checkNotEmpty(x: Expr): void {
  if (x.size === 0) throw new ShapeError(`cannot interpolate an empty array of shape ${showShape(x.shape)}`);
}

function resultTypeOf(x: Expr, dtype: unknown): DType {
  if (dtype === undefined) return componentTypeOf(x.toFloat());
  if (!isDType(dtype)) throw new DTypeError(`the dtype of a result cannot be ${describe(dtype)}`);
  if (isComplexType(componentTypeOf(x)) && !isComplexType(dtype))
    throw new DTypeError(
      `resampling ${componentTypeOf(x)} cannot give ${dtype}: take the real part or the magnitude first`,
    );
  return dtype;
}

/** Real values in a whole dtype, rounded and clamped. A cast clamps floats, but would wrap integers. */
function toWhole(given: Expr, dtype: DType): Expr {
  const [x, own] = [given as Expr<Real>, componentTypeOf(given) as Real];
  if (own === dtype || own === 'bool') return x.cast(dtype);
  if (!isWholeType(own)) return (dtype === 'bool' ? x.add(0.5).floor().maximum(0) : x.round()).cast(dtype);
  const [[least, greatest], [low, high]] = [own, dtype as Real].map((type) => extremes(type).map(BigInt));
  return x.clip(low > least ? low : least, high < greatest ? high : greatest).cast(dtype);
}

const needsF64 = (dtype: DType): boolean => ['i32', 'u32', 'i64', 'u64', 'f64', 'c128'].includes(dtype);

export function schemeFor(x: Expr, options: Readonly<Record<string, unknown>>): Scheme {
  const { order: givenOrder = 3, boundary: name = 'mirror', value = 0 } = options;
  const order = checkSplineOrder(givenOrder);
  const boundary = extensions.find((each) => each === name);
  if (!boundary) throw new ArgumentError(`the boundary ${describe(name)} has no spline: use ${extensions.join(', ')}`);
  checkAxisLengths(x.shape);

  const { poles } = tablesOf(order);
  const gain = poles.reduce((product, z) => product * ((1 - z) / (1 + z)) ** 2, 1);
  const [own, result] = [componentTypeOf(x), resultTypeOf(x, options.dtype)];
  const isExact = order === 0 && isWholeType(own) && isWholeType(result);
  const isWide = needsF64(own) || needsF64(result) || gain ** x.rank > mostGainInF32;
  const working = isComplexType(own) ? (isWide ? 'c128' : 'c64') : isWide ? 'f64' : 'f32';
  const toResult = (values: Expr): Samples =>
    (isWholeType(result) ? toWhole(values, result) : values.cast(result)) as Samples;
  const toWorking = isExact ? toResult : (values: Expr): Samples => values.cast(working) as Samples;

  // `full` checks the value.
  const fill = full([], (boundary === 'value' ? value : 0) as number, toWorking(x).dtype);
  if (poles.length > 0 && !fill.toTypedArray().every(Number.isFinite))
    throw new ArgumentError(`a value that is not finite would spread through a spline of order ${order}: use 0 or 1`);
  return {
    order,
    poles,
    boundary,
    fill,
    precision: isWide ? 'f64' : 'f32',
    isExact,
    toWorking,
    toResult,
  };
}

/** After how many samples the powers of a pole are far below the rounding error. */
export const reachOf = (pole: number, precision: Float): number =>
  Math.ceil(Math.log(precision === 'f32' ? 1e-10 : 1e-19) / Math.log(-pole));

/** The shape in which `length` numbers run along one axis and broadcast along the others. */
export const lineShape = (rank: number, axis: number, length: number): number[] =>
  new Array<number>(rank).fill(1).with(axis, length);
