/* What rank filters share: their windows, their options, and the values that never win. */
import {
  ArgumentError,
  DTypeError,
  isExpr,
  LimitError,
  limits,
  type Elem,
  type Expr,
  type PerAxis,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { componentTypeOf, isComplexType } from '../../core/dtype.js';
import { extremes } from '../../core/scalar.js';
import { offsetsIn } from '../linear/taps.js';
import { reachOf, samplesIn, spansOf } from '../local/box.js';
import { checkKernel, tapsOf } from '../linear/weights.js';
import { checkInput, checkPerAxis, edgeNames, edgeOf, type Edge, type WindowOptions } from '../options.js';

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
export type RankOptions<T extends Elem = Elem, N extends Rank = Rank> = Omit<WindowOptions<T, N>, 'dtype'>;

/** The options of erosion, dilation and what is made of them. @category Options */
export interface MorphologyOptions<T extends Elem = Elem, N extends Rank = Rank> extends RankOptions<T, N> {
  /**
   * An array of the window's shape, SciPy's `structure`: an erosion subtracts it from the samples, and a dilation adds
   * it. Integers are rounded and clamped once, at the end.
   */
  readonly heights?: NoInfer<Expr<Real, N>> | undefined;
}

export type Offset = readonly number[];

/** Checks the input and the options of a rank filter. */
export function rankEdge(x: Expr, options: RankOptions, more: readonly string[] = []): Edge {
  const dtype = componentTypeOf(checkInput(x));
  if (isComplexType(dtype)) throw new DTypeError(`a rank filter needs real numbers, not ${dtype}`);
  const { spacing = 1 } = checkOptions(options, [...edgeNames, 'spacing', 'origin', ...more]);
  checkPerAxis(spacing, x.rank, 'spacing', 'finite and positive');
  return edgeOf(options, 'mirror', x.rank);
}

/** The offsets that a footprint marks; nothing if `window` is not a footprint. */
export function footprintOf(window: unknown, rank: number, origin: unknown): Offset[] | undefined {
  if (Array.isArray(window) && window.some(Array.isArray)) checkKernel(window, rank, 'a footprint');
  if (!isExpr(window)) return undefined;
  const offsets = offsetsIn(tapsOf(window, rank, origin, 'a footprint'));
  if (offsets.length === 0) throw new ArgumentError('a footprint must mark at least one neighbour');
  return offsets;
}

/** The offsets of a footprint or of a box, in row-major order. */
export function offsetsOf(window: unknown, rank: number, origin: unknown): Offset[] {
  const footprint = footprintOf(window, rank, origin);
  if (footprint) return footprint;
  const box = spansOf(window, rank, origin);
  if (samplesIn(box) > limits.taps)
    throw new LimitError(`a window of ${samplesIn(box)} samples is beyond the limit of ${limits.taps}`);
  return box.reduce<Offset[]>(
    (heads, { size, before }) => heads.flatMap((head) => reachOf(size, before).map((k) => [...head, k])),
    [[]],
  );
}

/** The values that never win a maximum, and a minimum, of `x`. */
export const neutralsOf = (x: Expr<Real>): ReturnType<typeof extremes> => extremes(componentTypeOf(x) as Real);
