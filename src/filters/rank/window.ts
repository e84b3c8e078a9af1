/* What rank filters share: their windows, their options, and the values that never win. */
import {
  ArgumentError,
  DTypeError,
  isExpr,
  type Elem,
  type Expr,
  type PerAxis,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { componentTypeOf, isComplexType } from '../../core/dtype.js';
import { extremes } from '../../core/scalar.js';
import { checkKernel, tapsOf } from '../linear/weights.js';
import { checkInput, checkPerAxis, edgeOf, type Edge, type FilterOptions } from '../options.js';

/**
 * The sides of a box in samples, or a footprint: an array whose true or non-zero elements mark the neighbours, and which
 * is read at once. The centre is at half the shape, rounded down.
 *
 * @category Options
 */
export type Neighbourhood<N extends Rank> = PerAxis<N> | Expr<Real, N>;

/**
 * The options of the rank filters. They keep the element type, so there is no `dtype`. A `spacing` is checked and has no
 * effect, since windows count samples: one object can then serve all filters of a pipeline.
 *
 * @category Options
 */
export type RankOptions<T extends Elem = Elem, N extends Rank = Rank> = Omit<FilterOptions<T, N>, 'dtype'>;

export type Offset = readonly number[];

/** Checks the input and the options of a rank filter. */
export function rankEdge(x: Expr, options: RankOptions): Edge {
  const dtype = componentTypeOf(checkInput(x));
  if (isComplexType(dtype)) throw new DTypeError(`a rank filter needs real numbers, not ${dtype}`);
  const { spacing = 1 } = checkOptions(options, ['boundary', 'value', 'spacing']);
  checkPerAxis(spacing, x.rank, 'spacing', 'finite and positive');
  return edgeOf(options, 'mirror');
}

/** The offsets that a footprint marks; nothing if `window` is not a footprint. */
export function footprintOf(window: unknown, rank: number): Offset[] | undefined {
  if (Array.isArray(window) && window.some(Array.isArray)) checkKernel(window, rank, 'a footprint');
  if (!isExpr(window)) return undefined;
  const offsets = tapsOf(window, rank, 'a footprint').map(({ offset }) => offset);
  if (offsets.length === 0) throw new ArgumentError('a footprint must mark at least one neighbour');
  return offsets;
}

/** The values that never win a maximum, and a minimum, of `x`. */
export const neutralsOf = (x: Expr<Real>): ReturnType<typeof extremes> => extremes(componentTypeOf(x) as Real);
