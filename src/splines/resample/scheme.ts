import {
  ArgumentError,
  full,
  LimitError,
  ShapeError,
  type Boundary,
  type BoundaryOptions,
  type Elem,
  type Expr,
  type Float,
  type FloatOf,
} from '../../array/index.js';
import { extensions } from '../../core/boundary.js';
import { componentTypeOf, isComplexType } from '../../core/dtype.js';
import { describe } from '../../core/errors.js';
import { checkExpr } from '../../core/operands.js';
import { showShape } from '../../core/view.js';
import { checkSplineOrder, tablesOf, type CheckedOrder } from '../kernel.js';

/** Which spline runs through the samples. @category Resampling */
export interface SplineOptions<T extends Elem = Elem, O extends number = number> extends BoundaryOptions<FloatOf<T>> {
  /** From 0 to 17: 0 is nearest neighbour, 1 linear, and 3, the default, cubic. */
  readonly order?: CheckedOrder<O>;
}

export const splineOptionNames = ['order', 'boundary', 'value'];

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
  readonly toWorking: (x: Expr) => Samples;
  readonly toResult: (x: Samples) => Samples;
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

export function schemeFor(x: Expr, options: Readonly<Record<string, unknown>>): Scheme {
  const { order: givenOrder = 3, boundary: name = 'mirror', value = 0 } = options;
  const order = checkSplineOrder(givenOrder);
  const boundary = extensions.find((each) => each === name);
  if (!boundary) throw new ArgumentError(`the boundary ${describe(name)} has no spline: use ${extensions.join(', ')}`);
  checkAxisLengths(x.shape);

  const { poles } = tablesOf(order);
  const gain = poles.reduce((product, z) => product * ((1 - z) / (1 + z)) ** 2, 1);
  const result = componentTypeOf(x.toFloat());
  const isWide = result === 'f64' || result === 'c128' || gain ** x.rank > mostGainInF32;
  const working = !isWide ? result : isComplexType(result) ? 'c128' : 'f64';
  const toWorking = (values: Expr): Samples => values.cast(working) as Samples;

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
    toWorking,
    toResult: (values) => values.cast(result) as Samples,
  };
}

/** After how many samples the powers of a pole are far below the rounding error. */
export const reachOf = (pole: number, precision: Float): number =>
  Math.ceil(Math.log(precision === 'f32' ? 1e-10 : 1e-19) / Math.log(-pole));

/** The shape in which `length` numbers run along one axis and broadcast along the others. */
export const lineShape = (rank: number, axis: number, length: number): number[] =>
  new Array<number>(rank).fill(1).with(axis, length);
