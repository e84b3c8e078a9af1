import {
  ArgumentError,
  indices,
  isExpr,
  isTinyMatrix,
  perAxis,
  ShapeError,
  zeros,
  type Dims,
  type Elem,
  type Expr,
  type DType,
  type Inc,
  type PerAxis,
  type Position,
  type Rank,
  type Real,
  type TinyMatrix,
} from '../../array/index.js';
import { checkFinite, checkOptions } from '../../core/checks.js';
import { checkList } from '../checks.js';
import { coefficientsOf } from './sample.js';
import { splineAt } from './scattered.js';
import {
  checkArray,
  checkNotEmpty,
  schemeFor,
  resampleOptionNames,
  type Resampled,
  type ResampleOptions,
} from './scheme.js';
import { checkResultShape, resampleGrid, type Placement } from './separable.js';

/**
 * A matrix with a row for each of `N` axes. It may have the offset as one more column, and then (0, …, 0, 1) as one
 * more row.
 *
 * @category Resampling
 */
export type AffineMatrix<N extends Rank> =
  | TinyMatrix<Real, N, N | Inc<N>>
  | TinyMatrix<Real, Inc<N>, Inc<N>>
  | Expr<Real, 2>
  | readonly Readonly<Dims<N> | Dims<Inc<N>>>[];

/**
 * The options of {@link affineTransform}.
 *
 * @category Resampling
 */
export interface AffineOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  O extends number = number,
  D extends DType | undefined = undefined,
> extends ResampleOptions<T, O, D> {
  /** Added to each position, after the matrix. */
  readonly offset?: PerAxis<N>;
  /** The shape of the result; that of `x` by default. */
  readonly shape?: Position<N>;
}

function rowsOf(matrix: unknown, rank: number): number[][] {
  const rows = checkList(
    isTinyMatrix(matrix) ? matrix.toArray() : isExpr(matrix) ? matrix.toArray() : matrix,
    'the matrix',
  ).map((row) =>
    checkList(row, 'a row of the matrix').map((entry) =>
      checkFinite(typeof entry === 'bigint' ? Number(entry) : entry, 'an entry of the matrix'),
    ),
  );
  const columns = rows[0]?.length ?? 0;
  if (rows.some((row) => row.length !== columns)) throw new ShapeError('the rows of the matrix must have one length');
  if (rows.length < rank || columns < rows.length || columns > rank + 1)
    throw new ShapeError(
      `rank ${rank} needs a matrix of shape [${rank}, ${rank}], [${rank}, ${rank + 1}] or [${rank + 1}, ${rank + 1}], not [${rows.length}, ${columns}]`,
    );
  if (rows[rank]?.some((entry, column) => entry !== (column === rank ? 1 : 0)))
    throw new ArgumentError(`the last row of an affine matrix must be zeros and a 1, not [${rows[rank].join(', ')}]`);
  return rows.slice(0, rank);
}

/**
 * Rotates, scales, shears or shifts: the result at index `i` is the spline through `x` at `matrix · i + offset`. So,
 * as in `scipy.ndimage.affine_transform`, the matrix maps the result to the source. The boundary is `'mirror'` by
 * default. It is lazy; the matrix is read now. Integers give floats, unless there is a `dtype`. A diagonal matrix is much faster.
 *
 * @throws ShapeError if the matrix does not fit the rank; ArgumentError for an entry that is not finite, or a bad option.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { affineTransform } from 'ndfuse/splines';
 * const x = array([[1, 2], [3, 4]]);
 * affineTransform(x, [[0, 1], [-1, 0]], { offset: [0, 1], order: 1 }).toArray(); // => [[2, 4], [1, 3]]
 * ```
 * @category Resampling
 */
export function affineTransform<
  T extends Elem,
  N extends Rank,
  O extends number = 3,
  D extends DType | undefined = undefined,
>(
  x: Expr<T, N>,
  matrix: NoInfer<AffineMatrix<N>>,
  options?: AffineOptions<NoInfer<T>, NoInfer<N>, O, D>,
): Expr<Resampled<T, NoInfer<D>>, N>;
export function affineTransform(given: unknown, matrix: unknown, options?: unknown): Expr {
  const x = checkArray(given);
  const { rank } = x;
  const settings = checkOptions(options, [...resampleOptionNames, 'offset', 'shape']);
  const scheme = schemeFor(x, settings);
  const shape = checkResultShape(settings.shape ?? x.shape, rank);
  const rows = rowsOf(matrix, rank);
  const offsets = perAxis(settings.offset ?? 0, rank, 'offset').map(
    (offset, axis) => checkFinite(offset, 'an offset') + (rows[axis][rank] ?? 0),
  );

  if (shape.includes(0)) return zeros(shape, scheme.toResult(x).dtype);
  checkNotEmpty(x);
  const isDiagonal = rows.every((row, axis) => row.every((entry, k) => entry === 0 || k === axis || k === rank));
  if (isDiagonal) {
    const placements = rows.map((row, axis): Placement => {
      const stays = row[axis] === 1 && offsets[axis] === 0 && shape[axis] === x.shape[axis];
      return stays ? undefined : (index) => index.mul(row[axis]).add(offsets[axis]);
    });
    return scheme.toResult(resampleGrid(scheme.toWorking(x), shape, placements, scheme));
  }
  const grid = indices(shape).map((index) => index.cast('f64'));
  const positions = rows.map((row, axis) =>
    grid
      .map((index, k) => index.mul(row[k]))
      .reduce((sum, term) => sum.add(term))
      .add(offsets[axis]),
  );
  return splineAt(coefficientsOf(x, scheme), positions, new Array<number>(rank).fill(0), scheme);
}
