/* The label toolbox of `ndfuse/segmentation`, with the array last. */
import type { Dims, Expr, NdArray, Position, Rank, Real } from '../array/index.js';
import * as components from '../segmentation/labels/components.js';
import * as distance from '../segmentation/labels/distance.js';
import * as grow from '../segmentation/labels/grow.js';
import * as nearest from '../segmentation/labels/nearest.js';
import * as properties from '../segmentation/labels/properties.js';
import * as prune from '../segmentation/labels/prune.js';
import * as spots from '../segmentation/labels/spots.js';
import type { BackgroundOptions, ConnectivityOptions, Labelling, Spacing } from '../segmentation/index.js';
import { flipped, optional } from './data-last.js';

/**
 * Numbers the connected parts of a mask.
 * It is `connectedComponents` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { connectedComponents, pipe } from 'ndfuse/fp';
 * pipe(array([3, 3, 0, 7]), connectedComponents()).count; // => 2
 * ```
 * @category Labels
 */
export const connectedComponents = optional<
  (options?: ConnectivityOptions) => <N extends Rank>(mask: Expr<Real, N>) => Labelling<N>
>(components.connectedComponents, 'connectedComponents');

/**
 * Sets the background that cannot reach the edge.
 * It is `fillHoles` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fillHoles, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 0, 1]), fillHoles()).count(); // => 3
 * ```
 * @category Labels
 */
export const fillHoles = optional<
  (options?: ConnectivityOptions) => <N extends Rank>(mask: Expr<Real, N>) => NdArray<'bool', N>
>(components.fillHoles, 'fillHoles');

/**
 * The distance to the nearest zero.
 * It is `distanceTransform` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { distanceTransform, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 1]), distanceTransform()).toArray(); // => [0, 1, 2]
 * ```
 * @category Labels
 */
export const distanceTransform = optional<
  <N extends Rank>(options?: { readonly spacing?: Spacing<N> }) => (mask: Expr<Real, N>) => NdArray<'f64', N>
>(distance.distanceTransform, 'distanceTransform');

/**
 * Where the nearest zero is, and how far away.
 * It is `nearestZero` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { nearestZero, pipe } from 'ndfuse/fp';
 * pipe(array([0, 1, 1, 0]), nearestZero()).indices[0].toArray(); // => [0, 0, 3, 3]
 * ```
 * @category Labels
 */
export const nearestZero = optional<
  <N extends Rank>(options?: { readonly spacing?: Spacing<N> }) => (mask: Expr<Real, N>) => nearest.NearestZero<N>
>(nearest.nearestZero, 'nearestZero');

/**
 * Takes out the objects below a size.
 * It is `removeSmall` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, removeSmall } from 'ndfuse/fp';
 * pipe(array([5, 5, 0, 2], 'u8'), removeSmall(2)).toArray(); // => [5, 5, 0, 0]
 * ```
 * @category Labels
 */
export const removeSmall = flipped<
  <T extends Real, N extends Rank, S extends Dims<N>>(
    size: number,
    options?: ConnectivityOptions & { readonly spacing?: Spacing<N> },
  ) => (labels: Expr<T, N, S>) => NdArray<T, N, S>
>(prune.removeSmall);

/**
 * Takes out the objects that touch the border.
 * It is `clearBorder` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { clearBorder, pipe } from 'ndfuse/fp';
 * pipe(array([1, 2, 0, 3], 'u8'), clearBorder()).toArray(); // => [0, 2, 0, 0]
 * ```
 * @category Labels
 */
export const clearBorder = optional<
  <T extends Real, N extends Rank, S extends Dims<N>>(
    options?: prune.BorderOptions<N>,
  ) => (labels: Expr<T, N, S>) => NdArray<T, N, S>
>(prune.clearBorder, 'clearBorder');

/**
 * Numbers the objects from 1 without gaps.
 * It is `relabel` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { pipe, relabel } from 'ndfuse/fp';
 * pipe(array([70, 0, 9]), relabel()).labels.toArray(); // => [2, 0, 1]
 * ```
 * @category Labels
 */
export const relabel = optional<
  (options?: BackgroundOptions) => <N extends Rank>(labels: Expr<Real, N>) => prune.Relabelling<N>
>(prune.relabel, 'relabel');

/**
 * Grows the objects into the background.
 * It is `expandLabels` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { expandLabels, pipe } from 'ndfuse/fp';
 * pipe(array([0, 0, 4, 0], 'u8'), expandLabels(1)).toArray(); // => [0, 4, 4, 4]
 * ```
 * @category Labels
 */
export const expandLabels = flipped<
  <T extends Real, N extends Rank, S extends Dims<N>>(
    distance: number,
    options?: { readonly spacing?: Spacing<N> },
  ) => (labels: Expr<T, N, S>) => NdArray<T, N, S>
>(grow.expandLabels);

/**
 * Gives each object the background that it encloses.
 * It is `fillLabelHoles` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fillLabelHoles, pipe } from 'ndfuse/fp';
 * pipe(array([4, 0, 4, 0, 7], 'u8'), fillLabelHoles()).toArray(); // => [4, 4, 4, 0, 7]
 * ```
 * @category Labels
 */
export const fillLabelHoles = optional<
  (
    options?: ConnectivityOptions,
  ) => <T extends Real, N extends Rank, S extends Dims<N>>(labels: Expr<T, N, S>) => NdArray<T, N, S>
>(grow.fillLabelHoles, 'fillLabelHoles');

/**
 * Counts the spots in each object.
 * It is `countSpots` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { countSpots, pipe } from 'ndfuse/fp';
 * pipe(array([1, 1, 2]), countSpots([[0], [1]]))[0].count; // => 2
 * ```
 * @category Labels
 */
export const countSpots = flipped<
  <N extends Rank>(
    found: NoInfer<Expr<Real, N> | readonly Position<N>[]>,
    options?: BackgroundOptions & { readonly spacing?: Spacing<N> },
  ) => (labels: Expr<Real, N>) => spots.SpotCount[]
>(spots.countSpots);

/**
 * Measures every object.
 * It is `measureRegions` of `ndfuse/segmentation`, with the array last.
 *
 * @throws ArgumentError for a bad argument; ShapeError for one of another rank.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { measureRegions, pipe } from 'ndfuse/fp';
 * pipe(array([0, 4, 4]), measureRegions({ spacing: 0.5 }))[0].volume; // => 1
 * ```
 * @category Labels
 */
export const measureRegions = optional<
  <N extends Rank>(
    options?: properties.PropertyOptions<NoInfer<N>>,
  ) => (labels: Expr<Real, N>) => properties.RegionProperties<N>[]
>(properties.measureRegions, 'measureRegions');
