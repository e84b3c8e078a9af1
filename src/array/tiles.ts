import type { Dims, Expr, NdArray, PerAxis, Rank, Real } from '../../types/index.js';
import { checkFunction, checkOptions, checkWhole } from '../core/checks.js';
import { DTypeError, LimitError, ShapeError } from '../core/errors.js';
import { limits } from '../core/limits.js';
import { sameShape, showShape } from '../core/view.js';
import { makeNode, type Extern } from '../graph/node.js';
import { perAxis } from './checks.js';
import { elementOf, type Element } from './elements/element.js';
import { dense } from './indexing/selection.js';
import { Lazy, rowMajor } from './lazy.js';
import { extendedBy, type BoundaryOptions } from './neighbourhood.js';
import { storable, toTypedArray } from './run/run.js';

/** Where a tile of `mapTiles` lies. Along an axis without reach, all three describe an axis of length 1. @category Neighbourhoods */
export interface Tile {
  /** The position of its first result in the whole. */
  readonly start: readonly number[];
  /** The shape of its results. */
  readonly shape: readonly number[];
  /** The shape of the whole. In `ndfuse/blocks` that is the block, with its halo. */
  readonly whole: readonly number[];
}

/** By extern: the function that it was made from, by which blocks know the algorithms that a job can name. */
export const tileFunctions = new WeakMap<Extern, unknown>();

/**
 * Makes an algorithm in plain JavaScript a lazy expression, given how far it reaches. `compute` gets a row-major copy of
 * one tile of `x` at a time, grown on both sides by `reach`, and gives the results for the tile. So a crop of the result
 * computes only that crop, the expression fuses with what comes before and after it, and memory stays small.
 *
 * `compute` must be pure, and its results must not depend on the tiles, whose shape and order are the planner's choice.
 * Along an axis with a reach of 0, it gets one slice at a time. Vectors are taken component by component.
 *
 * @signature <T extends Real, N, S>(x: Expr<T, N, S>, compute: (samples: NdArray<T, N>, tile: Tile) => Expr<T, N>, options: BoundaryOptions<T> & { reach: PerAxis<N> }): Expr<T, N, S>
 * @throws DTypeError for complex numbers; LimitError for a reach beyond `limits.taps`. When it runs: ShapeError if
 * `compute` gives another shape than the tile's, and whatever `compute` throws. An `assign` has then written nothing.
 * @example
 * ```ts
 * import { array, mapTiles } from 'ndfuse';
 * const widest = mapTiles(array([1, 5, 2, 8]), (samples, { shape }) => {
 *   const v = samples.toTypedArray();
 *   return array(Array.from({ length: shape[0] }, (_, i) => Math.max(v[i], v[i + 1], v[i + 2])));
 * }, { reach: 1, boundary: 'repeat' });
 * widest.toArray(); // => [5, 5, 8, 8]
 * ```
 * @category Neighbourhoods
 */
export function mapTiles<T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  compute: NoInfer<(samples: NdArray<T, N>, tile: Tile) => Expr<T>>,
  options: NoInfer<BoundaryOptions<T> & { readonly reach: PerAxis<N> }>,
): Expr<T, N, S>;
export function mapTiles(given: unknown, compute: unknown, options: unknown): Expr {
  const x = dense(given);
  const { reach: distances, boundary, value } = checkOptions(options, ['reach', 'boundary', 'value']);
  const reach = perAxis(distances, x.domain.length, 'a reach').map((each) => checkWhole(each, 'a reach', 0));
  if (x.element.kind === 'complex') throw new DTypeError(`tiles must be real, not ${x.element.name}`);
  if (reach.some((each) => each > limits.taps)) throw new LimitError(`a reach is beyond the limit of ${limits.taps}`);
  const extern = externOf(checkFunction(compute, 'compute'), reach, elementOf(x.element.scalar));
  tileFunctions.set(extern, compute);
  const parts = extendedBy(x, { boundary, value }).map((source) =>
    makeNode('extern', source.type, x.domain, [source], extern),
  );
  return new Lazy(x.element, x.domain, parts);
}

function externOf(compute: (...args: unknown[]) => unknown, reach: readonly number[], element: Element): Extern {
  const extern: Extern = {
    reach,
    compute({ start, extents, whole, samples }) {
      const grown = extents.map((extent, axis) => extent + 2 * reach[axis]);
      const tile: Tile = { start: [...start], shape: [...extents], whole: [...whole] };
      const { x, parts } = storable(compute(rowMajor(element, grown, samples), tile), element);
      if (!sameShape(x.domain, extents))
        throw new ShapeError(`a tile of ${showShape(extents)} got results of ${showShape(x.domain)}`);
      return toTypedArray(x.element === element ? x : new Lazy(element, extents, parts));
    },
  };
  return extern;
}
