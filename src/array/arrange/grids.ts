/* Functions of the coordinates of a grid. */
import type { Grids, HasMatrices } from '../../../types/arranging.js';
import type { Allowed } from '../../../types/gates.js';
import type { Dims, Elem, Expr, Rank } from '../../../types/index.js';
import { checkChoice, checkInteger, checkOptions, hasFields } from '../../core/checks.js';
import { ShapeError } from '../../core/errors.js';
import { checkOperand } from '../../core/operands.js';
import { showShape } from '../../core/view.js';
import { along } from '../../graph/node.js';
import { checkLimits } from '../checks.js';
import { coordinates } from '../create/patterns.js';
import { elementOf } from '../elements/element.js';
import { apply, choose } from '../elementwise/apply.js';
import { compare } from '../elementwise/compare.js';
import { dense } from '../indexing/selection.js';
import { scalarLazy, type Lazy } from '../lazy.js';
import { viewOf } from '../views/views.js';

/** The options of `meshgrid`. @category Make */
export interface GridOptions<Indexing extends 'xy' | 'ij' = 'xy' | 'ij'> {
  /** With `'ij'`, argument k runs along axis k. With `'xy'`, the default, the first two are swapped, as in a picture. */
  readonly indexing?: Indexing;
}

/**
 * The coordinates of every point of a grid, from those along each axis. The results are read-only views, so they take
 * no memory, and each keeps its dtype.
 *
 * @signature (...args: (Expr<Elem, 1> | GridOptions)[]): Expr[]
 * @throws ShapeError unless each array has rank 1.
 * @example
 * ```ts
 * import { array, meshgrid } from 'ndfuse';
 * const [x, y] = meshgrid(array([1, 2, 3]), array([10, 20]));
 * x.add(y).toArray(); // => [[11, 12, 13], [21, 22, 23]]
 * meshgrid(array([1, 2, 3]), array([10, 20]), { indexing: 'ij' })[0].shape; // => [3, 2]
 * ```
 * @category Make
 */
export function meshgrid<List extends readonly Expr<Elem, 1>[]>(...args: List): Grids<List, 'xy'>;
export function meshgrid<List extends readonly Expr<Elem, 1>[], Indexing extends 'xy' | 'ij' = 'xy'>(
  ...args: [...List, GridOptions<Indexing>]
): Grids<List, Indexing>;
export function meshgrid(...args: unknown[]): readonly Expr[] {
  const { indexing = 'xy' } = checkOptions(hasFields(args.at(-1)) ? args.pop() : undefined, ['indexing']);
  const isSwapped = checkChoice(indexing, ['xy', 'ij'], 'indexing') === 'xy' && args.length > 1;
  const lines = args.map((line) => dense(checkOperand(line)));
  const other = lines.find(({ domain }) => domain.length !== 1);
  if (other) throw new ShapeError(`meshgrid needs arrays of rank 1, not shape ${showShape(other.domain)}`);
  const axisOf = (k: number): number => (isSwapped && k < 2 ? 1 - k : k);
  const shape = checkLimits(lines.map((_, axis) => lines[axisOf(axis)].domain[0]));
  return lines.map((line, k) => viewOf(line, shape, [along(axisOf(k))]));
}

function triangle(side: 'le' | 'ge', given: unknown, diagonal: unknown): Lazy {
  const x = dense(given);
  if (x.domain.length < 2) throw new ShapeError(`this operation needs rank 2 or more, not ${x.domain.length}`);
  const [row, column] = coordinates(x.domain.slice(-2));
  const isKept = compare(side, apply('sub', column, row), checkInteger(diagonal, 'k'));
  return choose(isKept, x, scalarLazy(0, elementOf(x.element.dtype)));
}

/**
 * The lower triangle of each matrix in the last two axes, with zeros above diagonal `k`. The main diagonal is 0, and
 * those above it are positive. It is lazy.
 *
 * @signature <T extends Elem, N, S>(x: Expr<T, N, S>, k?: number): Expr<T, N, S>
 * @throws ShapeError below rank 2; ArgumentError unless `k` is a whole number.
 * @example
 * ```ts
 * import { array, tril } from 'ndfuse';
 * tril(array([[1, 2], [3, 4]])).toArray(); // => [[1, 0], [3, 4]]
 * ```
 * @category Arrange
 */
export function tril<T extends Elem, N extends Rank, S extends Dims<N>, Now = unknown>(
  x: Allowed<HasMatrices<N>, Expr<T, N, S>, Now>,
  k?: number,
): Expr<T, N, S>;
export function tril(x: unknown, k: unknown = 0): Expr {
  return triangle('le', x, k);
}

/**
 * The upper triangle of each matrix in the last two axes, with zeros below diagonal `k`. It is lazy.
 *
 * @signature <T extends Elem, N, S>(x: Expr<T, N, S>, k?: number): Expr<T, N, S>
 * @throws ShapeError below rank 2; ArgumentError unless `k` is a whole number.
 * @example
 * ```ts
 * import { array, triu } from 'ndfuse';
 * triu(array([[1, 2], [3, 4]]), 1).toArray(); // => [[0, 2], [0, 0]]
 * ```
 * @category Arrange
 */
export function triu<T extends Elem, N extends Rank, S extends Dims<N>, Now = unknown>(
  x: Allowed<HasMatrices<N>, Expr<T, N, S>, Now>,
  k?: number,
): Expr<T, N, S>;
export function triu(x: unknown, k: unknown = 0): Expr {
  return triangle('ge', x, k);
}
