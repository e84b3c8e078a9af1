import {
  ArgumentError,
  isExpr,
  LimitError,
  limits,
  ShapeError,
  tinyVector,
  type Dims,
  type Expr,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkFinite, checkWhole } from '../../core/checks.js';
import { checkList, isIterable } from '../checks.js';

/** What a curve runs through: numbers, or vectors of one length. @category Curves */
export type CurvePoint = number | TinyVector<'f64'>;

/** What serves as a point `P`: for a vector, one of any real dtype, or a tuple. @category Curves */
export type PointInput<P extends CurvePoint> = P extends { readonly length: infer L extends number }
  ? TinyVector<Real, L> | Readonly<Dims<L>>
  : number;

/** Points `P` in a list, or in an array with one point in each element or row. @category Curves */
export type PointList<P extends CurvePoint> =
  | Iterable<PointInput<P>>
  | (P extends { readonly length: infer L extends number }
      ? Expr<TinyVector<Real, L>, 1> | Expr<Real, 2>
      : Expr<Real, 1>);

/** The length of the vectors, or `undefined` for numbers. */
export type Dimension = number | undefined;

export function checkDimension(dimension: unknown): number {
  const length = checkWhole(dimension, 'the dimension', 1);
  if (length > limits.components)
    throw new LimitError(`dimension ${length} is beyond the limit of ${limits.components}`);
  return length;
}

export const listOf = (given: unknown, what: string): unknown[] => {
  if (isExpr(given) && given.rank === 0) throw new ArgumentError(`${what} must be a list, not an array of rank 0`);
  return checkList(isExpr(given) ? given.eval() : given, what);
};

export const dimensionOf = (point: unknown): Dimension =>
  isIterable(point) ? checkDimension(Array.from(point).length) : undefined;

export const showDimension = (dimension: Dimension): string =>
  dimension === undefined ? 'a number' : `a vector of length ${dimension}`;

export function coordinatesOf(point: unknown, dimension: Dimension): number[] {
  const entries = isIterable(point) ? Array.from(point) : undefined;
  const coordinates = (entries ?? [point]).map((entry) =>
    checkFinite(typeof entry === 'bigint' ? Number(entry) : entry, 'a coordinate'),
  );
  if (entries?.length !== dimension)
    throw new ShapeError(`a point of this curve is ${showDimension(dimension)}, not ${showDimension(entries?.length)}`);
  return coordinates;
}

export function packPoints(points: readonly unknown[], dimension: Dimension): Float64Array {
  const width = dimension ?? 1;
  const packed = new Float64Array(points.length * width);
  points.forEach((point, j) => packed.set(coordinatesOf(point, dimension), j * width));
  return packed;
}

export const pointFrom = (coordinates: number[] | Float64Array, dimension: Dimension): CurvePoint =>
  dimension === undefined ? coordinates[0] : tinyVector(coordinates, 'f64');

export function lengthOf(vector: readonly number[]): number {
  let squares = 0;
  for (const entry of vector) squares += entry * entry;
  // Math.hypot is slow, but safe where the squares leave the range of a float.
  return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : Math.hypot(...vector);
}

export const separation = (a: readonly number[], b: readonly number[]): number =>
  lengthOf(a.map((entry, i) => entry - b[i]));
