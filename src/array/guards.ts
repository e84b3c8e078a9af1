import type {
  Dims,
  DType,
  Elem,
  Expr,
  Extents,
  NdArray,
  Rank,
  Shaped,
  ShapedArray,
  TinyMatrix,
  TinyVector,
} from '../../types/index.js';
import { isDType as namesDType } from '../core/dtype.js';
import { sameShape } from '../core/view.js';
import { checkElement, Matrix, Vector } from './elements/element.js';
import { checkShape } from './checks.js';
import { Lazy, rankOf, Stored } from './lazy.js';
import { dense } from './indexing/selection.js';

/**
 * Whether a value names one of the thirteen dtypes.
 *
 * @example
 * ```ts
 * import { isDType } from 'ndfuse';
 * isDType('float32'); // => false
 * ```
 * @category Guards
 */
export const isDType: (value: unknown) => value is DType = namesDType;

/**
 * Whether a value is an expression or an array.
 *
 * @example
 * ```ts
 * import { isExpr, ones } from 'ndfuse';
 * isExpr(ones([2]).neg()); // => true
 * ```
 * @category Guards
 */
export const isExpr = (value: unknown): value is Expr => value instanceof Lazy;

/**
 * Whether a value is an array, with elements in memory.
 *
 * @example
 * ```ts
 * import { isNdArray, ones } from 'ndfuse';
 * isNdArray(ones([2]).neg()); // => false
 * ```
 * @category Guards
 */
export const isNdArray = (value: unknown): value is NdArray => value instanceof Stored;

/**
 * Whether a value is a `TinyVector`, which as a `dtype` means vector elements.
 *
 * @example
 * ```ts
 * import { isTinyVector, vec } from 'ndfuse';
 * isTinyVector(vec(1, 2)); // => true
 * ```
 * @category Guards
 */
export const isTinyVector = (value: unknown): value is TinyVector => value instanceof Vector;

/**
 * Whether a value is a `TinyMatrix`, which as a `dtype` means matrix elements.
 *
 * @example
 * ```ts
 * import { isTinyMatrix, tinyMatrix } from 'ndfuse';
 * isTinyMatrix(tinyMatrix([[1]])); // => true
 * ```
 * @category Guards
 */
export const isTinyMatrix = (value: unknown): value is TinyMatrix => value instanceof Matrix;

/**
 * Whether the element type is one of those given. It narrows the type, and an `NdArray` stays one.
 *
 * @signature <T extends Elem, N, S>(x: Expr<Elem, N, S>, ...dtypes: T[]): x is Expr<T, N, S>
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { hasDType, ones, type NdArray } from 'ndfuse';
 * const x: NdArray = ones([2], 'f32');
 * if (hasDType(x, 'f32', 'f64')) x.sum().toFixed(1); // => '2.0'
 * ```
 * @category Guards
 */
export function hasDType<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: NdArray<Elem, N, S>,
  ...dtypes: readonly T[]
): x is NdArray<T, N, S>;
export function hasDType<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<Elem, N, S>,
  ...dtypes: readonly T[]
): x is Expr<T, N, S>;
export function hasDType(x: unknown, ...dtypes: readonly unknown[]): boolean {
  return x instanceof Lazy && dtypes.map(checkElement).includes(x.element);
}

/**
 * Whether `x` has this rank. It narrows the type, and an `NdArray` stays one.
 *
 * @signature <T extends Elem, N>(x: Expr<T>, rank: N): x is Expr<T, N>
 * @example
 * ```ts
 * import { hasRank, ones, type NdArray } from 'ndfuse';
 * const x: NdArray<'f64'> = ones([2, 2]);
 * if (hasRank(x, 2)) x.get(0, 1); // => 1
 * ```
 * @category Guards
 */
export function hasRank<T extends Elem, N extends Rank>(x: NdArray<T>, rank: N): x is NdArray<T, N>;
export function hasRank<T extends Elem, N extends Rank>(x: Expr<T>, rank: N): x is Expr<T, N>;
export function hasRank(x: unknown, rank: unknown): boolean {
  return x instanceof Lazy && rankOf(x) === rank;
}

/**
 * Whether `x` has this shape. It narrows the rank and the extents, and an `NdArray` stays one.
 *
 * @signature <T extends Elem, N, S>(x: Expr<T>, shape: Extents<S>): x is Expr<T, N, S>
 * @throws ShapeError if `shape` is not one.
 * @example
 * ```ts
 * import { hasShape, ones, type NdArray } from 'ndfuse';
 * const x: NdArray<'f64'> = ones([2, 3]);
 * if (hasShape(x, [2, 3])) x.reshape([6]).shape; // => [6]
 * ```
 * @category Guards
 */
export function hasShape<T extends Elem, const S extends number[]>(
  x: NdArray<T>,
  shape: Extents<S>,
): x is Extract<ShapedArray<T, S>, NdArray<T>>;
export function hasShape<T extends Elem, const S extends number[]>(
  x: Expr<T>,
  shape: Extents<S>,
): x is Extract<Shaped<T, S>, Expr<T>>;
export function hasShape(x: unknown, shape: unknown): boolean {
  return x instanceof Lazy && sameShape(dense(x).domain, checkShape(shape));
}
