/* Eigenvalues and singular values. */
import type {
  Alike,
  Complexly,
  Each,
  HasMatrices,
  HasSquares,
  LeftFactor,
  Line,
  Magnitude,
  PerRow,
  RightFactor,
  Side,
  SingularValues,
} from '../../types/linalg.js';
import type { Dims, Elem, Expr, NdArray, Ok, Rank } from '../array/index.js';
import { checkFlag, checkOptions } from '../core/checks.js';
import { forEachMatrix } from './batches.js';
import { generalEigen } from './dense/eigen.js';
import { hermitianEigen, hermitianValues } from './dense/hermitian.js';
import { decompose, singularValuesOf } from './dense/svd.js';
import { adjoint, columnOf } from './lanes/grid.js';
import * as orthogonal from './lanes/orthogonal.js';
import { checkMatrices, checkSquares } from './operands.js';

/** What `symmetricEigen` and `eigen` give. @category Linear algebra */
export interface Eigenpairs<Values, Vectors> {
  /** Of a symmetric or Hermitian matrix, they are real and in ascending order. */
  readonly values: Values;
  /** Column `k` is a unit vector for value `k`, of either sign. */
  readonly vectors: Vectors;
}

/** What `symmetricEigen` gives for one real matrix. @category Linear algebra */
export type Eigen<T extends Elem, N extends Rank = 2, S extends Dims<N> = Dims<N>> = Eigenpairs<
  Line<T, S>,
  NdArray<T, N, S>
>;

/**
 * The eigenvalues and orthonormal eigenvectors of a symmetric or Hermitian matrix. Only the lower triangle is used.
 *
 * @signature (a: Expr<T, N>): Eigenpairs<NdArray<RealOf<FloatOf<T>>, Dec<N>>, NdArray<FloatOf<T>, N>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, symmetricEigen } from 'ndfuse';
 * symmetricEigen(array([[2, 1], [1, 2]])).values.toArray(); // => [1, 3]
 * ```
 * @category Linear algebra
 */
export function symmetricEigen<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Eigenpairs<PerRow<T, N, S, Magnitude<T, S>>, Alike<T, N, S>>;
export function symmetricEigen(given: unknown): unknown {
  const a = checkSquares(given);
  const [values, vectors] = forEachMatrix(
    {
      results: [{ shape: [a.rows], kind: 'real' }, { shape: [a.rows, a.rows] }],
      dense: hermitianEigen,
      lanes(m) {
        const found = orthogonal.hermitianEigen(m);
        return [columnOf(found.values), found.vectors];
      },
    },
    a,
  );
  return { values, vectors };
}

/**
 * The values of `symmetricEigen` alone, in ascending order, which takes a fraction of the time. Of a field of matrices
 * up to 4 × 4 they are lazy, and fuse with the filter that makes the field.
 *
 * @signature (a: Expr<T, N>): NdArray<RealOf<FloatOf<T>>, Dec<N>>
 * @throws ShapeError unless `a` is square; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, symmetricEigenvalues } from 'ndfuse';
 * symmetricEigenvalues(array([[2, 1], [1, 2]])).toArray(); // => [1, 3]
 * ```
 * @category Linear algebra
 */
export function symmetricEigenvalues<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Each<T, N, S, Magnitude<T, S>, [Side<T, S>]>;
export function symmetricEigenvalues(given: unknown): unknown {
  const a = checkSquares(given);
  return forEachMatrix(
    {
      results: [{ shape: [a.rows], kind: 'real' }],
      dense: (m) => [hermitianValues(m)],
      lanes: (m) => [columnOf(orthogonal.hermitianEigen(m).values)],
    },
    a,
  )[0];
}

/**
 * The eigenvalues and right eigenvectors of any square matrix. Both are always complex, since a dtype never depends on
 * a value. The vectors of a defective matrix are nearly parallel.
 *
 * @signature (a: Expr<T, N>): Eigenpairs<NdArray<ComplexOf<T>, Dec<N>>, NdArray<ComplexOf<T>, N>>
 * @throws ConvergenceError if the iteration reaches its limit; ShapeError unless `a` is square; ArgumentError if `a` is
 * not finite.
 * @example
 * ```ts
 * import { array, eigen } from 'ndfuse';
 * eigen(array([[0, -1], [1, 0]])).values.imag().toArray(); // => [1, -1]
 * ```
 * @category Linear algebra
 */
export function eigen<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Eigenpairs<Each<T, N, S, Complexly<T, S>, [Side<T, S>]>, Each<T, N, S, Complexly<T, S>, [Side<T, S>, Side<T, S>]>>;
export function eigen(given: unknown): unknown {
  const a = checkSquares(given);
  const results = [[a.rows], [a.rows, a.rows]].map((shape) => ({ shape, kind: 'complex' as const }));
  const [values, vectors] = forEachMatrix({ results, dense: (m) => generalEigen(m, true) }, a);
  return { values, vectors };
}

/**
 * The values of `eigen` alone, which takes less time.
 *
 * @signature (a: Expr<T, N>): NdArray<ComplexOf<T>, Dec<N>>
 * @throws ConvergenceError if the iteration reaches its limit; ShapeError unless `a` is square; ArgumentError if `a` is
 * not finite.
 * @example
 * ```ts
 * import { array, eigenvalues } from 'ndfuse';
 * eigenvalues(array([[1, 5], [0, 2]])).real().toArray(); // => [1, 2]
 * ```
 * @category Linear algebra
 */
export function eigenvalues<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasSquares<T, S>, Expr<T, N, S>>,
): Each<T, N, S, Complexly<T, S>, [Side<T, S>]>;
export function eigenvalues(given: unknown): unknown {
  const a = checkSquares(given);
  return forEachMatrix({ results: [{ shape: [a.rows], kind: 'complex' }], dense: (m) => generalEigen(m, false) }, a)[0];
}

/** What `svd` gives. @category Linear algebra */
export interface SVD<U, S, Vt> {
  /** The left singular vectors, as orthonormal columns. */
  readonly u: U;
  /** The singular values, in descending order. */
  readonly s: S;
  /** The conjugates of the right singular vectors, as orthonormal rows. */
  readonly vt: Vt;
}

/**
 * The singular value decomposition: `a` is `matmul(u.mul(s), vt)`. There are `min(rows, columns)` vectors on each side.
 * With `{ fullMatrices: true }`, which is NumPy's default, `u` and `vt` are square.
 *
 * @signature (a: Expr<T, N>, options?: { fullMatrices?: boolean }): SVD<NdArray<FloatOf<T>, N>, NdArray<RealOf<FloatOf<T>>, Dec<N>>, NdArray<FloatOf<T>, N>>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, matmul, svd } from 'ndfuse';
 * const { u, s, vt } = svd(array([[3, 0], [0, 0], [0, -4]]));
 * s.toArray(); // => [4, 3]
 * matmul(u.mul(s), vt); // NdArray<'f64', 2>
 * ```
 * @category Linear algebra
 */
export function svd<T extends Elem, N extends Rank, S extends Dims<N>, Full extends boolean = false>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
  options?: { readonly fullMatrices?: Full },
): SVD<LeftFactor<T, N, S, Full>, SingularValues<T, N, S>, RightFactor<T, N, S, Full>>;
export function svd(given: unknown, options?: unknown): unknown {
  const isFull = checkFlag(checkOptions(options, ['fullMatrices']).fullMatrices, 'fullMatrices');
  const a = checkMatrices(given);
  const { rows, columns } = a;
  const count = Math.min(rows, columns);
  const [u, s, vt] = forEachMatrix(
    {
      results: [
        { shape: [rows, isFull ? rows : count] },
        { shape: [count], kind: 'real' },
        { shape: [isFull ? columns : count, columns] },
      ],
      dense(m) {
        const found = decompose(m, isFull);
        return [found.u, found.s, found.v.adjoint()];
      },
      lanes(m) {
        const found = orthogonal.decompose(m, isFull);
        return [found.u, columnOf(found.s), adjoint(found.v)];
      },
    },
    a,
  );
  return { u, s, vt };
}

/**
 * The values of `svd` alone, in descending order, which takes a fraction of the time.
 *
 * @signature (a: Expr<T, N>): NdArray<RealOf<FloatOf<T>>, Dec<N>>
 * @throws ShapeError unless `a` has two axes or more; ArgumentError if `a` is not finite.
 * @example
 * ```ts
 * import { array, singularValues } from 'ndfuse';
 * singularValues(array([[3, 0], [0, -4]])).toArray(); // => [4.0, 3.0]
 * ```
 * @category Linear algebra
 */
export function singularValues<T extends Elem, N extends Rank, S extends Dims<N>>(
  a: Ok<HasMatrices<T, S>, Expr<T, N, S>>,
): SingularValues<T, N, S>;
export function singularValues(given: unknown): unknown {
  const a = checkMatrices(given);
  return forEachMatrix(
    {
      results: [{ shape: [Math.min(a.rows, a.columns)], kind: 'real' }],
      dense: (m) => [singularValuesOf(m)],
      lanes: (m) => [columnOf(orthogonal.decompose(m).s)],
    },
    a,
  )[0];
}
