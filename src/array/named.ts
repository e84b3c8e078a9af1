/* Names for extents. They live in the types alone: at run time these functions check, and return what they were given. */
import type { ExtentFor } from '../../types/extents.js';
import type {
  Dims,
  Elem,
  Expr,
  ExtentName,
  Extents,
  NamedShape,
  NdArray,
  Ok,
  Rank,
  Shaped,
  ShapedArray,
} from '../../types/index.js';
import type { IfFitting, Seen, Unless } from '../../types/gates.js';
import type { Renamed } from '../../types/shapes.js';
import { describe, ShapeError } from '../core/errors.js';
import { checkName, checkNamedShape, checkNames, isExtent } from '../core/names.js';
import { checkExpr } from '../core/operands.js';
import { checkShape } from './checks.js';

/**
 * A number as an extent with a name, which the types then follow. Two different names never broadcast.
 *
 * @signature (name: string, value: number): Dim<string>
 * @throws ShapeError unless the value is a whole number from 0 up.
 * @example
 * ```ts
 * import { dim, zeros } from 'ndfuse';
 * const [n, p] = [dim('n', 100), dim('p', 3)];
 * const x = zeros([n, p]);
 * x.sub(x.mean(0)).shape; // => [100, 3]
 * // @ts-expect-error: cannot broadcast [n, p] with [n]
 * x.sub(x.mean(1)); // throws ShapeError
 * ```
 * @category Shapes
 */
export function dim<Name extends string>(name: Name, value: number): ExtentFor<Name>;
export function dim(name: unknown, value: unknown): number {
  const known = checkName(name);
  if (isExtent(value)) return value + 0;
  throw new ShapeError(`${known} cannot be ${describe(value)}: extents are whole numbers from 0 up`);
}

/**
 * The same array or expression, with a name for each extent. A number in the list is an extent that it must have, and
 * `null` leaves one unknown. Use `withShape` for an array that must match one that has its names already.
 *
 * @signature <T>(x: NdArray<T>, names: ExtentName[]): NdArray<T>
 * @signature <T>(x: Expr<T>, names: ExtentName[]): Expr<T>
 * @throws ShapeError if the rank or a number differs, or if one name stands for two values.
 * @example
 * ```ts
 * import { named, zeros } from 'ndfuse';
 * const x = named(zeros([100, 3]), ['n', 'p']); // NdArray<'f64', 2, [Dim<'n'>, Dim<'p'>]>
 * named(x, ['n', 'n']); // throws ShapeError
 * ```
 * @category Shapes
 */
export function named<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Names extends readonly ExtentName[],
  Self = never,
  Extra = [],
>(
  x: NdArray<T, N, S> | Seen<Self>,
  names: Ok<Renamed<S, NamedShape<Names>, Extra>, Names>,
  ...gate: IfFitting<[Self], [NdArray], Extra>
): ShapedArray<T, NamedShape<Names>>;
export function named<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Names extends readonly ExtentName[],
  Self = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<Self>,
  names: Ok<Renamed<S, NamedShape<Names>, Extra>, Names>,
  ...gate: Unless<[Self] extends [NdArray] ? true : false, Extra>
): Shaped<T, NamedShape<Names>>;
export function named(given: unknown, names: unknown): Expr {
  const x = checkExpr(given, 'named');
  checkNamedShape(checkNames(names), x.shape);
  return x;
}

/**
 * The same array or expression, checked to have this shape, and typed with its extents: names, literals or type parameters.
 *
 * @signature <T>(x: NdArray<T>, shape: Extents): NdArray<T>
 * @signature <T>(x: Expr<T>, shape: Extents): Expr<T>
 * @throws ShapeError if it has another shape.
 * @example
 * ```ts
 * import { arange, named, withShape, zeros } from 'ndfuse';
 * const [n] = named(zeros([100, 3]), ['n', 'p']).shape;
 * withShape(arange(100), [n]); // NdArray<'f64', 1, [Dim<'n'>]>
 * withShape(arange(99), [n]); // throws ShapeError
 * ```
 * @category Shapes
 */
export function withShape<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const To extends number[],
  Self = never,
  Extra = [],
>(
  x: NdArray<T, N, S> | Seen<Self>,
  shape: Ok<Renamed<S, To, Extra>, Extents<To>>,
  ...gate: IfFitting<[Self], [NdArray], Extra>
): ShapedArray<T, To>;
export function withShape<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const To extends number[],
  Self = never,
  Extra = [],
>(
  x: Expr<T, N, S> | Seen<Self>,
  shape: Ok<Renamed<S, To, Extra>, Extents<To>>,
  ...gate: Unless<[Self] extends [NdArray] ? true : false, Extra>
): Shaped<T, To>;
export function withShape(given: unknown, shape: unknown): Expr {
  const x = checkExpr(given, 'withShape');
  checkNamedShape(checkShape(shape), x.shape);
  return x;
}
