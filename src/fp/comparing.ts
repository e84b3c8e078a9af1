/* Comparisons of whole arrays, and questions about dtypes and shapes. */
import type { BroadcastList } from '../../types/arranging.js';
import type { List } from '../../types/literals.js';
import type { CanCast, Compared, ResultType } from '../../types/operands.js';
import * as nd from '../array/index.js';
import type { CloseOptions, DType, DTypeKinds, Expr, ExprOf, Operand } from '../array/index.js';
import type { Unless } from './checks.js';
import { flipped } from './data-last.js';

/**
 * Where the array is within a tolerance of `b`.
 *
 * @signature (b: Operand, options?: CloseOptions): (x: Expr) => Expr<'bool'>
 * @throws ShapeError if the shapes do not broadcast; ArgumentError for a negative tolerance.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { isClose, pipe } from 'ndfuse/fp';
 * pipe(array([0.1 + 0.2, 0.31]), isClose(0.3)).toArray(); // => [true, false]
 * ```
 * @category Elementwise
 */
export const isClose = flipped<
  <const B extends Operand | List>(
    b: B,
    options?: CloseOptions,
  ) => <X extends Expr>(x: X & Unless<Compared<X, B>>) => ExprOf<Compared<X, B>>
>(nd.isClose);

/**
 * Whether every element is within a tolerance of `b`.
 *
 * @signature (b: Operand, options?: CloseOptions): (x: Expr) => boolean
 * @throws ShapeError if the shapes do not broadcast; ArgumentError for a negative tolerance.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { allClose, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), allClose([1, 2.001], { atol: 0.01 })); // => true
 * ```
 * @category Reductions
 */
export const allClose = flipped<
  <const B extends Operand | List>(
    b: B,
    options?: CloseOptions,
  ) => <X extends Expr>(x: X & Unless<Compared<X, B>>) => boolean
>(nd.allClose);

/**
 * Whether the array has the shape and the elements of `b`.
 *
 * @signature (b: Operand, options?: { equalNaN?: boolean }): (x: Expr) => boolean
 * @throws DTypeError for anything but an array, an expression, a list or a value.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { arrayEqual, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2], 'u8'), arrayEqual([1, 2])); // => true
 * ```
 * @category Reductions
 */
export const arrayEqual = flipped<
  (b: Operand | List, options?: { readonly equalNaN?: boolean }) => (x: Expr) => boolean
>(nd.arrayEqual);

/**
 * The shape that a shape and `other` broadcast to.
 *
 * @signature (other: number[]): (shape: number[]) => number[]
 * @throws ShapeError if they do not broadcast.
 * @example
 * ```ts
 * import { broadcastShapes, pipe } from 'ndfuse/fp';
 * pipe([2, 1], broadcastShapes([3])); // => [2, 3]
 * ```
 * @category Arrange
 */
export const broadcastShapes = flipped<
  <const R extends readonly number[]>(
    other: R,
  ) => <S extends readonly number[]>(shape: S & Unless<BroadcastList<[S, R]>>) => BroadcastList<[S, R]>
>(nd.broadcastShapes);

/**
 * The dtype that `add` gives for a dtype or an operand, and `other`.
 *
 * @signature (other: DType | Operand): (first: DType | Operand) => DType
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { pipe, resultType } from 'ndfuse/fp';
 * pipe('u8' as const, resultType('i8')); // => 'i16'
 * ```
 * @category Element types
 */
export const resultType = flipped<
  <B extends DType | Operand>(other: B) => <A extends DType | Operand>(first: A) => ResultType<[A, B]>
>(nd.resultType);

/**
 * Whether promotion takes a dtype to `to`.
 *
 * @signature (to: DType): (from: DType) => boolean
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { canCast, pipe } from 'ndfuse/fp';
 * pipe('u8' as const, canCast('i16')); // => true
 * ```
 * @category Element types
 */
export const canCast = flipped<<To extends DType>(to: To) => <From extends DType>(from: From) => CanCast<From, To>>(
  nd.canCast,
);

/**
 * Whether a dtype is of a kind, or of one in a list. It is a refinement.
 *
 * @throws DTypeError for an unknown dtype; ArgumentError for an unknown kind.
 * @example
 * ```ts
 * import { isDTypeKind, pipe } from 'ndfuse/fp';
 * pipe('u8' as const, isDTypeKind('integral')); // => true
 * ```
 * @category Element types
 */
export const isDTypeKind = flipped<
  <K extends keyof DTypeKinds>(kind: K | readonly K[]) => (dtype: DType) => dtype is DTypeKinds[K]
>(nd.isDTypeKind);
