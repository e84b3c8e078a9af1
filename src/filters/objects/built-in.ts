/* The object forms of localSum and deriche. */
import type { CheckedAxis, Dims, Expr, Inexact, PerAxis, Rank } from '../../array/index.js';
import { checkAxis } from '../../core/checks.js';
import { deriche } from '../linear/deriche.js';
import { localSum } from '../local/local-sum.js';
import type { EdgeOptions } from '../options.js';
import { SeparableFilter, type FilterContext } from './filter.js';
import { Parameter, parameters, type PerAxisOf } from './parameter.js';

/**
 * {@link localSum} as an object. The size is in samples, and the boundary is `'value'` by default.
 *
 * @throws ArgumentError unless each size is a whole number, or for an unknown boundary.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { LocalSumFilter } from 'ndfuse/filters';
 * const x = array([1, 2, 4]);
 * new LocalSumFilter([3]).apply(x, { out: x }).toArray(); // => [3, 7, 6]
 * ```
 * @category Filter objects
 */
export class LocalSumFilter<N extends Rank = Rank> extends SeparableFilter<N, 'f64'> {
  readonly #size: Parameter<N>;

  /**
   * Takes one size for all axes, or one for each.
   *
   * @throws ArgumentError unless each size is a whole number; so do the setters, which then change nothing.
   */
  constructor(size: PerAxisOf<N> = 1, options: EdgeOptions = {}) {
    super(options);
    this.boundary = options.boundary ?? 'value';
    this.#size = new Parameter('a window', 'a whole number', size);
    parameters.set(this, this.#size);
  }

  /** One size for all axes in space, or one for each axis. */
  get size(): number | Readonly<Dims<N>> {
    return this.#size.get();
  }

  set size(size: PerAxis<N>) {
    this.#size.set(size);
  }

  /**
   * The size along one axis.
   *
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { LocalSumFilter } from 'ndfuse/filters';
   * new LocalSumFilter([3, 1]).sizeAlong(-1); // => 1
   * ```
   */
  sizeAlong<A extends number>(axis: CheckedAxis<A, N>): number {
    return this.#size.along(axis);
  }

  /**
   * Sets the size along one axis. The other axes keep theirs, or the common one, which `size` still gives.
   *
   * @throws AxisError for an axis out of range; ArgumentError for a bad size.
   * @example
   * ```ts
   * import { LocalSumFilter } from 'ndfuse/filters';
   * const filter = new LocalSumFilter([3, 1]);
   * filter.setSizeAlong(1, 5);
   * filter.size; // => [3, 5]
   * ```
   */
  setSizeAlong<A extends number>(axis: CheckedAxis<A, N>, size: number): void {
    this.#size.setAlong(axis, size);
  }

  override get hasPerAxisParameters(): boolean {
    return typeof this.size !== 'number';
  }

  /**
   * {@link localSum} along `context.axes`, as a lazy expression.
   *
   * @throws ShapeError if there is a size for each axis of another rank.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * import { LocalSumFilter, type FilterContext } from 'ndfuse/filters';
   * const context: FilterContext = { axes: [0], spacing: [1], boundary: 'repeat', value: 0, dtype: undefined };
   * new LocalSumFilter(3).expression(array([2, 2]), context).toArray(); // => [6, 6]
   * ```
   */
  override expression(x: Expr, { axes, ...options }: FilterContext): Expr {
    return localSum(x, this.#size.restricted(axes, x.rank), options);
  }

  /**
   * {@link localSum} along one axis, as a lazy expression.
   *
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * import { LocalSumFilter, type FilterContext } from 'ndfuse/filters';
   * const context: FilterContext = { axes: [0], spacing: [1], boundary: 'repeat', value: 0, dtype: undefined };
   * new LocalSumFilter(3).along(array([2, 2]), 0, context).toArray(); // => [6, 6]
   * ```
   */
  along(x: Expr<Inexact>, axis: number, { boundary, value, spacing }: FilterContext): Expr<Inexact> {
    return localSum(x, this.#size.restricted([checkAxis(axis, x.rank)], x.rank), { boundary, value, spacing });
  }
}

/**
 * {@link deriche} as an object. Sigma is in the unit of an image's spacing, and is not the standard deviation of the
 * kernel. The boundary is `'value'` by default.
 *
 * @throws ArgumentError unless each sigma is finite, or for an unknown boundary.
 * @example
 * ```ts
 * import { makeImage, ones } from 'ndfuse';
 * import { DericheFilter } from 'ndfuse/filters';
 * const image = makeImage(ones([4, 8, 8], 'u8'), { axes: 'ZYX', spacing: [2, 0.5, 0.5] });
 * new DericheFilter(1.5, { boundary: 'repeat' }).apply(image).data.get(0, 0, 0); // => 1
 * ```
 * @category Filter objects
 */
export class DericheFilter<N extends Rank = Rank> extends SeparableFilter<N, undefined> {
  readonly #sigma: Parameter<N>;

  /**
   * Takes one sigma for all axes, or one for each.
   *
   * @throws ArgumentError unless each sigma is finite; so do the setters, which then change nothing.
   */
  constructor(sigma: PerAxisOf<N> = 0, options: EdgeOptions = {}) {
    super(options);
    this.boundary = options.boundary ?? 'value';
    this.#sigma = new Parameter('sigma', 'finite', sigma);
    parameters.set(this, this.#sigma);
  }

  /** One sigma for all axes in space, or one for each axis. */
  get sigma(): number | Readonly<Dims<N>> {
    return this.#sigma.get();
  }

  set sigma(sigma: PerAxis<N>) {
    this.#sigma.set(sigma);
  }

  /**
   * The sigma along one axis.
   *
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { DericheFilter } from 'ndfuse/filters';
   * new DericheFilter([2, 1]).sigmaAlong(-1); // => 1
   * ```
   */
  sigmaAlong<A extends number>(axis: CheckedAxis<A, N>): number {
    return this.#sigma.along(axis);
  }

  /**
   * Sets the sigma along one axis. The other axes keep theirs, or the common one, which `sigma` still gives.
   *
   * @throws AxisError for an axis out of range; ArgumentError for a bad sigma.
   * @example
   * ```ts
   * import { DericheFilter } from 'ndfuse/filters';
   * const filter = new DericheFilter([2, 1]);
   * filter.setSigmaAlong(1, 0.5);
   * filter.sigma; // => [2, 0.5]
   * ```
   */
  setSigmaAlong<A extends number>(axis: CheckedAxis<A, N>, sigma: number): void {
    this.#sigma.setAlong(axis, sigma);
  }

  override get hasPerAxisParameters(): boolean {
    return typeof this.sigma !== 'number';
  }

  /**
   * {@link deriche} along `context.axes`, as a lazy expression.
   *
   * @throws ShapeError if there is a sigma for each axis of another rank.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * import { DericheFilter, type FilterContext } from 'ndfuse/filters';
   * const context: FilterContext = { axes: [0], spacing: [1], boundary: 'repeat', value: 0, dtype: undefined };
   * new DericheFilter(3).expression(array([2, 2]), context).toArray(); // => [2, 2]
   * ```
   */
  override expression(x: Expr, { axes, ...options }: FilterContext): Expr {
    return deriche(x, this.#sigma.restricted(axes, x.rank), options);
  }

  /**
   * {@link deriche} along one axis, as a lazy expression.
   *
   * @throws AxisError for an axis out of range.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * import { DericheFilter, type FilterContext } from 'ndfuse/filters';
   * const context: FilterContext = { axes: [0], spacing: [1], boundary: 'repeat', value: 0, dtype: undefined };
   * new DericheFilter(3).along(array([2, 2]), 0, context).toArray(); // => [2, 2]
   * ```
   */
  along(x: Expr<Inexact>, axis: number, { boundary, value, spacing }: FilterContext): Expr<Inexact> {
    return deriche(x, this.#sigma.restricted([checkAxis(axis, x.rank)], x.rank), { boundary, value, spacing });
  }
}
