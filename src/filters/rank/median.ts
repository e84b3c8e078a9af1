import {
  full,
  LimitError,
  limits,
  stencil,
  where,
  type Dims,
  type ElemOf,
  type Expr,
  type Rank,
  type Real,
} from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { sizeOf } from '../../core/view.js';
import { checkBox, combine, isInside, reachOf } from '../local/box.js';
import { extension } from '../options.js';
import { largeMedian } from './large-median.js';
import { selectByNetwork } from './selection.js';
import { footprintOf, neutralsOf, rankEdge, type Neighbourhood, type Offset, type RankOptions } from './window.js';

/** Beyond this many samples, the sliding histogram is faster than a network. */
const largestNetwork = 128;

function offsetsOf(window: unknown, rank: number): Offset[] {
  const footprint = footprintOf(window, rank);
  const box = footprint ? [] : checkBox(window, rank);
  if (sizeOf(box) > limits.taps)
    throw new LimitError(`a median of ${sizeOf(box)} samples is beyond the limit of ${limits.taps}`);
  return (
    footprint ??
    box.reduce<Offset[]>((heads, size) => heads.flatMap((head) => reachOf(size).map((k) => [...head, k])), [[]])
  );
}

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
export function median<T extends ElemOf<Real>, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  window: NoInfer<Neighbourhood<N>>,
  options?: RankOptions<T, N>,
): Expr<T, N, S>;
export function median(x: Expr<Real>, window: unknown, options: RankOptions = {}): Expr {
  const edge = rankEdge(x, options);
  const offsets = offsetsOf(window, x.rank);
  if (x.size === 0) return x.cast(componentTypeOf(x));
  if (offsets.length > largestNetwork) return largeMedian(x, offsets, edge);
  return stencil(
    x,
    (at) => {
      const samples = offsets.map((offset) => at.by(offset));
      return selectByNetwork(
        edge.boundary === 'crop' ? balanced(x, samples, offsets) : samples,
        samples.length >> 1,
        combine,
      );
    },
    extension(edge),
  );
}
