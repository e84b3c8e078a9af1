/* Linear algebra. A function of a matrix alone is its own data-last form. */
import type {
  Alike,
  Coefficients,
  Columns,
  DiagonalOf,
  Each,
  Fit,
  FitShape,
  HasMatrices,
  HasScalars,
  HasSquares,
  Inexactly,
  LeftFactor,
  Measure,
  OuterShape,
  PairedAxes,
  Polynomial,
  ProductOf,
  RightFactor,
  Rows,
  SingularValues,
  Solution,
  SquareSystem,
  System,
  TensordotShape,
  Trace,
  UpperFactor,
  VecdotShape,
  VectorNorm,
} from '../../types/linalg.js';
import type { Stranger } from '../../types/reductions.js';
import type { Dims, DType, Elem, Expr, Ok, Rank, Reduced } from '../array/index.js';
import * as nd from '../linalg/index.js';
import type { Unless } from './checks.js';
import { flipped, optional } from './data-last.js';

export {
  cholesky,
  determinant,
  eigen,
  eigenvalues,
  inverse,
  logDeterminant,
  lu,
  matrixTranspose,
  singularValues,
  symmetricEigen,
  symmetricEigenvalues,
} from '../linalg/index.js';

/**
 * `solve(b)(a)` is the `x` with `matmul(a, x) = b`.
 *
 * @signature (b: Expr<U, N>): (a: Expr<T>) => NdArray<FloatOf<Promote<T, U>>, N>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, solve } from 'ndfuse/fp';
 * pipe(array([[2, 0], [1, 1]]), solve(array([2, 3]))).toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export const solve = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>>(
    b: Expr<U, M, R>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<SquareSystem<T, S, U, R>>,
  ) => Solution<T, N, S, U, R>
>(nd.solve);

/**
 * `solveTriangular(b)(a)` solves with the upper triangle of `a`, or with the lower one.
 *
 * @signature (b: Expr<U, N>, options?: TriangleOptions): (a: Expr<T>) => NdArray<FloatOf<Promote<T, U>>, N>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, solveTriangular } from 'ndfuse/fp';
 * pipe(array([[1, 1], [0, 2]]), solveTriangular(array([3, 4]))).toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export const solveTriangular = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>>(
    b: Expr<U, M, R>,
    options?: nd.TriangleOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<SquareSystem<T, S, U, R>>,
  ) => Solution<T, N, S, U, R>
>(nd.solveTriangular);

/**
 * `leastSquares(b)(a)` is the shortest `x` that brings `matmul(a, x)` nearest to `b`.
 *
 * @signature (b: Expr<U, N>, options?: RankOptions): (a: Expr<T>) => NdArray<FloatOf<Promote<T, U>>, N>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { leastSquares, pipe } from 'ndfuse/fp';
 * pipe(array([[1], [1]]), leastSquares(array([1, 3]))).toArray(); // => [2.0]
 * ```
 * @category Linear algebra
 */
export const leastSquares = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>>(
    b: Expr<U, M, R>,
    options?: nd.RankOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<System<T, S, U, R>>,
  ) => Fit<T, N, S, U, R>
>(nd.leastSquares);

/**
 * The Moore-Penrose inverse of a matrix of any shape and rank.
 *
 * @signature (options?: RankOptions): (a: Expr<T, N>) => NdArray<FloatOf<T>, N>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, pseudoInverse } from 'ndfuse/fp';
 * pipe(array([[3, 4]]), pseudoInverse()).toArray(); // => [[0.12], [0.16]]
 * ```
 * @category Linear algebra
 */
export const pseudoInverse = optional<
  (
    options?: nd.RankOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => Each<T, N, S, Inexactly<T, S>, [Columns<T, S>, Rows<T, S>]>
>(nd.pseudoInverse, 'pseudoInverse');

/**
 * A square matrix multiplied by itself.
 *
 * @signature (exponent: number): (a: Expr<T, N>) => NdArray<FloatOf<T>, N>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { matrixPower, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 1], [1, 0]]), matrixPower(3)).toArray(); // => [[3, 2], [2, 1]]
 * ```
 * @category Linear algebra
 */
export const matrixPower = flipped<
  (
    exponent: number,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasSquares<T, S>>,
  ) => Alike<T, N, S>
>(nd.matrixPower);

/**
 * Factors a matrix into orthonormal columns and an upper triangle.
 *
 * @signature (options?: { mode?: 'reduced' | 'complete' }): (a: Expr<T, N>) => QR<NdArray<FloatOf<T>, N>, NdArray<FloatOf<T>, N>>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, qr } from 'ndfuse/fp';
 * pipe(array([[3], [4]]), qr()).r.toArray(); // => [[-5]]
 * ```
 * @category Linear algebra
 */
export const qr = optional<
  <Mode extends 'reduced' | 'complete' = 'reduced'>(options?: {
    readonly mode?: Mode;
  }) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => nd.QR<LeftFactor<T, N, S, NoInfer<Mode>>, UpperFactor<T, N, S, NoInfer<Mode>>>
>(nd.qr, 'qr');

/**
 * The singular value decomposition.
 *
 * @signature (options?: { fullMatrices?: boolean }): (a: Expr<T, N>) => SVD<NdArray<FloatOf<T>, N>, NdArray<RealOf<FloatOf<T>>, Dec<N>>, NdArray<FloatOf<T>, N>>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, svd } from 'ndfuse/fp';
 * pipe(array([[3], [4]]), svd()).s.toArray(); // => [5.0]
 * ```
 * @category Linear algebra
 */
export const svd = optional<
  <Full extends boolean = false>(options?: {
    readonly fullMatrices?: Full;
  }) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => nd.SVD<LeftFactor<T, N, S, NoInfer<Full>>, SingularValues<T, N, S>, RightFactor<T, N, S, NoInfer<Full>>>
>(nd.svd, 'svd');

/**
 * How many singular values do not count as zero.
 *
 * @signature (options?: RankOptions): (a: Expr<T, 2>) => number
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { matrixRank, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [2, 4]]), matrixRank()); // => 1
 * ```
 * @category Linear algebra
 */
export const matrixRank = optional<
  (
    options?: nd.RankOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => Measure<T, N, S, 'i32'>
>(nd.matrixRank, 'matrixRank');

/**
 * The norm of all elements as one vector, or lazily along `axes`.
 *
 * @signature (options?: { ord?: number }): (x: Expr<T>) => number
 * @signature (options: VectorNormOptions): (x: Expr<T>) => Expr<RealOf<FloatOf<T>>>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, vectorNorm } from 'ndfuse/fp';
 * pipe(array([3, -4]), vectorNorm()); // => 5
 * ```
 * @category Linear algebra
 */
export const vectorNorm = optional<
  <const O extends nd.VectorNormOptions = { ord: 2 }>(
    options?: Ok<Stranger<O, nd.VectorNormOptions>, O>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Unless<HasScalars<T, S>> & Unless<Reduced<S, O>>,
  ) => VectorNorm<T, S, NoInfer<O>>
>(nd.vectorNorm, 'vectorNorm');

/**
 * A norm of a matrix, by default Frobenius's.
 *
 * @signature (options?: MatrixNormOptions): (a: Expr<T, 2>) => number
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { matrixNorm, pipe } from 'ndfuse/fp';
 * pipe(array([[1, -2], [3, 4]]), matrixNorm({ ord: 1 })); // => 6
 * ```
 * @category Linear algebra
 */
export const matrixNorm = optional<
  (
    options?: nd.MatrixNormOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => Measure<T, N, S>
>(nd.matrixNorm, 'matrixNorm');

/**
 * The norm of a matrix times that of its inverse.
 *
 * @signature (options?: MatrixNormOptions): (a: Expr<T, 2>) => number
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { conditionNumber, pipe } from 'ndfuse/fp';
 * pipe(array([[8, 0], [0, 2]]), conditionNumber()); // => 4.0
 * ```
 * @category Linear algebra
 */
export const conditionNumber = optional<
  (
    options?: nd.MatrixNormOptions,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => Measure<T, N, S>
>(nd.conditionNumber, 'conditionNumber');

/**
 * The diagonal of each matrix, or one beside it.
 *
 * @signature (options?: { offset?: number }): (a: Expr<T, N>) => Expr<T, Dec<N>>
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { diagonal, pipe } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), diagonal()).toArray(); // => [1, 4]
 * ```
 * @category Linear algebra
 */
export const diagonal = optional<
  <Offset extends number = 0>(options?: {
    readonly offset?: Offset;
  }) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => DiagonalOf<T, N, S, NoInfer<Offset>>
>(nd.diagonal, 'diagonal');

/**
 * The sum of the diagonal of each matrix.
 *
 * @signature (options?: { offset?: number }): (a: Expr<Real, 2>) => number
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, trace } from 'ndfuse/fp';
 * pipe(array([[1, 2], [3, 4]]), trace()); // => 5
 * ```
 * @category Linear algebra
 */
export const trace = optional<
  (options?: {
    readonly offset?: number;
  }) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<HasMatrices<T, S>>,
  ) => Trace<T, N, S>
>(nd.trace, 'trace');

/**
 * `outer(b)(a)` has a row for each entry of `a`: its products with `b`.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { outer, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2]), outer(array([3]))).toArray(); // => [[3], [6]]
 * ```
 * @category Linear algebra
 */
export const outer = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>>(
    b: Expr<U, M, R>,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<OuterShape<T, S, U, R>>,
  ) => ProductOf<T, U, S, OuterShape<T, S, U, R>>
>(nd.outer);

/**
 * `vecdot(b)(a)` gives the inner products along an axis, with `a` conjugated.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, vecdot } from 'ndfuse/fp';
 * pipe(array([[1, 2]]), vecdot(array([3, 4]))).toArray(); // => [11]
 * ```
 * @category Linear algebra
 */
export const vecdot = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>, A extends number = -1>(
    b: Expr<U, M, R>,
    axis?: A,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<VecdotShape<T, S, U, R, A>>,
  ) => ProductOf<T, U, S, VecdotShape<T, S, U, R, NoInfer<A>>>
>(nd.vecdot);

/**
 * `tensordot(b, axes)(a)` sums products over pairs of axes.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, tensordot } from 'ndfuse/fp';
 * pipe(array([[1, 2]]), tensordot(array([3, 4]), 1)).toArray(); // => [11]
 * ```
 * @category Linear algebra
 */
export const tensordot = flipped<
  <U extends Elem, M extends Rank, R extends Dims<M>, const Axes extends PairedAxes = 2>(
    b: Expr<U, M, R>,
    axes?: Axes,
  ) => <T extends Elem, N extends Rank, S extends Dims<N>>(
    a: Expr<T, N, S> & Unless<TensordotShape<T, S, U, R, Axes>>,
  ) => ProductOf<T, U, S, TensordotShape<T, S, U, R, NoInfer<Axes>>>
>(nd.tensordot);

/**
 * `polyfit(y, degree)(x)` fits a polynomial to `y` at the points `x`.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, polyfit } from 'ndfuse/fp';
 * pipe(array([0, 1, 2]), polyfit(array([1, 3, 5]), 1)).toArray(); // => [2.0, 1.0]
 * ```
 * @category Linear algebra
 */
export const polyfit = flipped<
  <U extends DType, M extends Rank, R extends Dims<M>, Degree extends number>(
    y: Expr<U, M, R>,
    degree: Degree,
    options?: nd.PolyfitOptions,
  ) => <T extends DType, N extends Rank, S extends Dims<N>>(
    x: Expr<T, N, S> & Unless<FitShape<S, R, Degree>>,
  ) => Coefficients<T, U, S, FitShape<S, R, Degree>>
>(nd.polyfit);

/**
 * `polyval(x)(coefficients)` gives the values of the polynomial at `x`.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, polyval } from 'ndfuse/fp';
 * pipe(array([2, 1]), polyval(array([0, 1]))).toArray(); // => [1, 3]
 * ```
 * @category Linear algebra
 */
export const polyval = flipped<
  <U extends DType, M extends Rank, R extends Dims<M>>(
    x: Expr<U, M, R>,
  ) => <T extends DType>(coefficients: Expr<T, 1>) => Polynomial<T, U, M, R>
>(nd.polyval);
