/* Arrays whose elements are vectors or matrices. */
import type { CrossLengths } from '../../types/expr.js';
import type { EqualLengths } from '../../types/shapes.js';
import type { CrossShape, ProductOf } from '../../types/linalg.js';
import type { SameLength } from '../../types/tiny.js';
import type { CheckedIndex, DropAxis, ExtentAt, InsertAxis, Ok } from '../../types/index.js';
import type {
  Dec,
  Dims,
  DType,
  Expr,
  Float,
  FloatOf,
  Inc,
  Promote,
  Rank,
  RealOf,
  ScalarValue,
  TinyMatrix,
  TinyVector,
} from '../array/index.js';
import { isExpr } from '../array/index.js';
import { checkExpr } from '../core/operands.js';
import { cross as crossOfScalars } from '../linalg/index.js';
import type { KeptOr, Like, Unless } from './checks.js';
import { flipped, invoke, method, optional, unary } from './data-last.js';
import type { View } from './views.js';

/**
 * A view of one component of each vector or matrix.
 *
 * @signature (index: number): (x: Expr<TinyVector<T>, N>) => Expr<T, N>
 * @signature (row: number, column: number): (x: Expr<TinyMatrix<T>, N>) => Expr<T, N>
 * @throws IndexError for an index out of range; DTypeError for scalar elements.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { component, pipe } from 'ndfuse/fp';
 * pipe(array([vec(3, 4), vec(0, 1)]), component(1)).toArray(); // => [4, 1]
 * ```
 * @category Vectors and matrices
 */
export const component = method<{
  <D extends DType, L extends number, N extends Rank, S extends Dims<N>, X, I extends number>(
    index: CheckedIndex<I, L>,
  ): (x: X & Expr<TinyVector<D, L>, N, S>) => Like<X, D, N, S>;
  <
    D extends DType,
    R extends number,
    C extends number,
    N extends Rank,
    S extends Dims<N>,
    X,
    I extends number,
    J extends number,
  >(
    row: CheckedIndex<I, R>,
    column: CheckedIndex<J, C>,
  ): (x: X & Expr<TinyMatrix<D, R, C>, N, S>) => Like<X, D, N, S>;
}>('component');

/**
 * Turns the components of vectors or matrices into last axes.
 *
 * @signature (x: Expr<TinyVector<T> | TinyMatrix<T>>): Expr<T>
 * @throws DTypeError for scalar elements.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { pipe, unpack } from 'ndfuse/fp';
 * pipe(array([vec(3, 4), vec(0, 1)]), unpack).toArray(); // => [[3, 4], [0, 1]]
 * ```
 * @category Vectors and matrices
 */
export const unpack =
  unary<
    <T extends TinyVector | TinyMatrix, N extends Rank, S extends Dims<N>, X>(
      x: X & Expr<T, N, S>,
    ) => T extends { readonly rows: infer R; readonly columns: infer C }
      ? View<X, T['dtype'], Inc<Inc<N>>, InsertAxis<InsertAxis<S, -1, R>, -1, C>>
      : View<X, T['dtype'], Inc<N>, InsertAxis<S, -1, Extract<T, TinyVector>['length']>>
  >('unpack');

/**
 * Turns the last axis into vector elements. Giving its `length` checks it.
 *
 * @throws ShapeError if the last axis is empty or has another length; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pack, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), pack()).get(1).toArray(); // => [3, 4]
 * ```
 * @category Vectors and matrices
 */
export const pack = optional<{
  (): <D extends DType, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<D, N, S>,
  ) => View<X, TinyVector<D, ExtentAt<S, -1>>, Dec<N>, DropAxis<S, -1>>;
  <L extends number>(
    length: L,
  ): <D extends DType, N extends Rank, S extends Dims<N>, X>(
    x: X & Expr<D, N, S>,
  ) => View<X, TinyVector<D, L>, Dec<N>, DropAxis<S, -1>>;
}>('pack');

/**
 * The sum of the products of the components of each vector, or of two arrays of rank 1.
 *
 * @throws ShapeError if the lengths differ; DTypeError for scalars at another rank.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { dot, pipe } from 'ndfuse/fp';
 * pipe(array([vec(3, 4), vec(0, 1)]), dot(vec(1, 2))).toArray(); // => [11, 2]
 * ```
 * @category Vectors and matrices
 */
export const dot = method<{
  <D extends DType, L extends number, N extends Rank, S extends Dims<N>>(
    other: NoInfer<Expr<TinyVector<D, L>, N, S> | TinyVector<D, L>>,
  ): (x: Expr<TinyVector<D, L>, N, S>) => Expr<D, N, S>;
  <D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    other: Ok<SameLength<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): (x: Expr<TinyVector<D, L>, N, S>) => Expr<Promote<D, U>, N, S>;
  <U extends DType, F extends number>(
    other: Expr<U, 1, [F]>,
  ): <T extends DType, E extends number, X>(
    x: X & Expr<T, 1, [E]> & Unless<EqualLengths<E, F, X>>,
  ) => ScalarValue<Promote<T, U>>;
}>('dot');

/**
 * `cross(other)(x)` is the cross product x × other of vectors of length 3: the elements, or the last axis of scalars.
 *
 * @throws ShapeError unless both have length 3; DTypeError if only one has scalar elements.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { cross, pipe } from 'ndfuse/fp';
 * pipe(array([vec(1, 0, 0)]), cross(vec(0, 1, 0))).get(0).toArray(); // => [0, 0, 1]
 * ```
 * @category Vectors and matrices
 */
export const cross = flipped<{
  <U extends DType, M extends Rank, R extends Dims<M>>(
    other: Expr<U, M, R>,
  ): <T extends DType, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Unless<CrossShape<T, S, U, R>>,
  ) => ProductOf<T, U, S, CrossShape<T, S, U, R>>;
  <D extends DType, N extends Rank, S extends Dims<N>>(
    other: NoInfer<Expr<TinyVector<D, 3>, N, S> | TinyVector<D, 3>>,
  ): (x: Expr<TinyVector<D, 3>, N, S>) => Expr<TinyVector<D, 3>, N, S>;
  <D extends DType, L extends number, N extends Rank, S extends Dims<N>, U extends DType, M extends number>(
    other: Ok<CrossLengths<L, M>, Expr<TinyVector<U, M>, NoInfer<N>, NoInfer<S>> | TinyVector<U, M>>,
  ): (x: Expr<TinyVector<D, L>, N, S>) => Expr<TinyVector<Promote<D, U>, 3>, N, S>;
}>((x: unknown, other: unknown) =>
  isExpr(other) && typeof other.dtype === 'string'
    ? crossOfScalars(checkExpr(x, 'cross'), other)
    : invoke(x, 'cross', [other]),
);

/**
 * The Euclidean length of each vector, or the Frobenius norm of each matrix.
 *
 * @throws DTypeError for scalar elements.
 * @example
 * ```ts
 * import { array, vec } from 'ndfuse';
 * import { norm, pipe } from 'ndfuse/fp';
 * pipe(array([vec(3, 4), vec(0, 1)]), norm).toArray(); // => [5, 1]
 * ```
 * @category Vectors and matrices
 */
export const norm =
  unary<
    <D extends DType, N extends Rank, S extends Dims<N>>(
      x: Expr<TinyVector<D> | TinyMatrix<D>, N, S>,
    ) => Expr<KeptOr<D, Float, RealOf<FloatOf<D>>>, N, S>
  >('norm');
