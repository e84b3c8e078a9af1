/* Filters that pick a sample of each window by its place in their order. */
import type { AnyOf, Joint } from '../../../types/unions.js';
import {
  ArgumentError,
  full,
  stencil,
  where,
  type Dims,
  type ElemOf,
  type Expr,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkFinite, checkInteger } from '../../core/checks.js';
import { componentTypeOf } from '../../core/dtype.js';
import { underOneBoundary } from '../boundaries.js';
import { combine, isInside } from '../local/box.js';
import { extension, type Edge } from '../options.js';
import { rankAt } from './histogram-median.js';
import { largeMedian } from './large-median.js';
import { selectByNetwork } from './selection.js';
import { neutralsOf, offsetsOf, rankEdge, type Neighbourhood, type Offset, type RankOptions } from './window.js';

/** Beyond this many samples, the sliding histogram is faster than a network. */
const largestNetwork = 128;

/** Replaces the samples beyond the ends by the least and the greatest value in turn, which keeps the rest's median. */
function balanced(x: Expr<Real>, samples: readonly Expr<Real>[], offsets: readonly Offset[]): Expr<Real>[] {
  const [low, high] = neutralsOf(x).map((value) => full([], value, x.dtype));
  let lowIsNext: Expr<'bool'> = full([], samples.length % 2 === 0, 'bool');
  return samples.map((sample, k) => {
    const tests = offsets[k].flatMap((distance, axis) => (distance === 0 ? [] : [isInside(x, axis, distance)]));
    if (tests.length === 0) return sample;
    const inside = tests.reduce((a, b) => a.and(b));
    const standIn: Expr<Real> = where(lowIsNext, low, high);
    lowIsNext = lowIsNext.eq(inside);
    return where(inside, sample, standIn);
  });
}

function percentileOf(x: Expr<Real>, offsets: readonly Offset[], percent: number, edge: Edge): Expr<Real> {
  const cropped = edge.boundary === 'crop';
  // Stand-ins for the samples beyond the ends keep the median alone in its place.
  if (offsets.length > largestNetwork || (cropped && percent !== 50 && x.rank > 0))
    return largeMedian(x, offsets, edge, percent) as Expr<Real>;
  return stencil(
    x,
    (at) => {
      const samples = offsets.map((offset) => at.by(offset));
      return selectByNetwork(
        cropped ? balanced(x, samples, offsets) : samples,
        rankAt(percent, samples.length),
        combine,
      );
    },
    extension(edge),
  );
}

/** `percentFor` gets the number of samples in the window. */
function pick(x: Expr<Real>, window: unknown, options: RankOptions, percentFor: (count: number) => number): Expr {
  const edge = rankEdge(x, options);
  const offsets = offsetsOf(window, x.rank, options.origin);
  const percent = percentFor(offsets.length);
  if (x.size === 0) return x.cast(componentTypeOf(x));
  return underOneBoundary(x, offsets, edge, (y, single) => percentileOf(y, offsets, percent, single));
}

/**
 * The median of a window around each element, or NaN if it holds one. Of an even number of samples it is the upper
 * middle one, as in SciPy. It is lazy, and keeps the element type. Vectors are taken component by component.
 *
 * Windows of up to 128 samples run as vector code and fuse. Larger ones slide a histogram, at a cost that grows with the
 * window's cross-section only; they run in JavaScript, a tile at a time.
 *
 * @throws ArgumentError for a fractional size or a blank footprint; ShapeError for a window of another rank; DTypeError
 * for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { median } from 'ndfuse/filters';
 * median(array([1, 2, 99, 4, 5]), 3).toArray(); // => [2, 2, 4, 5, 4]
 * ```
 * @category Rank filters
 */
export function median<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, Joint<N, S, Self, Now>>;
export function median(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr {
  return pick(x, window, options, () => 50);
}

/**
 * A percentile of a window around each element: of its `n` sorted samples, number `floor(n · percent / 100)`, as in
 * SciPy. In all else it is like {@link median}.
 *
 * @param percent - From 0, the least sample, to 100, the greatest. A negative one counts back from 100.
 * @throws ArgumentError for a percentile beyond 100, a fractional size or a blank footprint; ShapeError for a window of
 * another rank; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { percentileFilter } from 'ndfuse/filters';
 * percentileFilter(array([1, 2, 99, 4, 5]), 25, 5).get(2); // => 2
 * ```
 * @category Rank filters
 */
export function percentileFilter<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  percent: number,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function percentileFilter(x: Expr<Real>, percent: number, window: unknown, options: RankOptions = {}): Expr {
  return pick(x, window, options, () => {
    if (Math.abs(checkFinite(percent, 'a percentile')) <= 100) return percent < 0 ? percent + 100 : percent;
    throw new ArgumentError(`a percentile must be from -100 to 100, not ${percent}`);
  });
}

/**
 * The sample of a window that has the place `rank` in their order. Under `'crop'`, that place shrinks in proportion to
 * the window. In all else it is like {@link median}.
 *
 * @param rank - 0 is the least sample, and -1 the greatest.
 * @throws ArgumentError for a rank beyond the window, a fractional size or a blank footprint; ShapeError for a window of
 * another rank; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { rankFilter } from 'ndfuse/filters';
 * rankFilter(array([1, 2, 99, 4, 5]), -2, 5).get(2); // => 5
 * ```
 * @category Rank filters
 */
export function rankFilter<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  rank: number,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function rankFilter(x: Expr<Real>, rank: number, window: unknown, options: RankOptions = {}): Expr {
  return pick(x, window, options, (count) => {
    const place = checkInteger(rank, 'a rank') < 0 ? rank + count : rank;
    if (place >= 0 && place < count) return (100 * (place + 0.5)) / count;
    throw new ArgumentError(`a window of ${count} samples has the ranks ${-count} to ${count - 1}, not ${rank}`);
  });
}
