/* The object forms of localSum and deriche. */
import type { CheckedAxis, Dims, Expr, Inexact, PerAxis, Rank } from '../array/index.js';
import { checkAxis } from '../toolkit/arguments.js';
import { deriche } from './deriche.js';
import { SeparableFilter, type FilterContext } from './filter.js';
import { localSum } from './local-sum.js';
import { type EdgeOptions } from './options.js';
import { Parameter, type PerAxisOf } from './parameter.js';

/**
 * {@link localSum} as an object. The size is in samples, and the boundary is `'value'` by default.
 *
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { LocalSumFilter } from 'ndfuse/filters';
 * const x = array([1, 2, 4]);
 * new LocalSumFilter([3]).apply(x, { out: x }).toArray(); // [3, 7, 6]
 * ```
 * @category Filter objects
 */
export class LocalSumFilter<N extends Rank = Rank> extends SeparableFilter<N, 'f64'> {
  readonly #size: Parameter<N>;

  /** @throws ArgumentError unless each size is a whole number; so do the setters, which then change nothing. */
  constructor(size: PerAxisOf<N> = 1, options: EdgeOptions = {}) {
    super(options);
    this.boundary = options.boundary ?? 'value';
    this.#size = new Parameter('a window', 'a whole number', size);
  }

  /** One size for all axes in space, or one for each axis. */
  get size(): number | Readonly<Dims<N>> {
    return this.#size.get();
  }

  set size(size: PerAxis<N>) {
    this.#size.set(size);
  }

  /** The size along one axis. */
  sizeAlong<A extends number>(axis: CheckedAxis<A, N>): number {
    return this.#size.along(axis);
  }

  /** Sets the size along one axis. There must already be one for each. */
  setSizeAlong<A extends number>(axis: CheckedAxis<A, N>, size: number): void {
    this.#size.setAlong(axis, size);
  }

  override get hasPerAxisParameters(): boolean {
    return typeof this.size !== 'number';
  }

  override expression(x: Expr, { axes, ...options }: FilterContext): Expr {
    return localSum(x, this.#size.restricted(axes, x.rank), options);
  }

  along(x: Expr<Inexact>, axis: number, { boundary, value, spacing }: FilterContext): Expr<Inexact> {
    return localSum(x, this.#size.restricted([checkAxis(axis, x.rank)], x.rank), { boundary, value, spacing });
  }
}

/**
 * {@link deriche} as an object. Sigma is in the unit of an image's spacing, and is not the standard deviation of the
 * kernel. The boundary is `'value'` by default.
 *
 * @example
 * ```ts
 * import { makeImage, ones } from 'ndfuse';
 * import { DericheFilter } from 'ndfuse/filters';
 * const image = makeImage(ones([4, 8, 8], 'u8'), { axes: 'ZYX', spacing: [2, 0.5, 0.5] });
 * new DericheFilter(1.5, { boundary: 'repeat' }).apply(image).data.get(0, 0, 0); // 1
 * ```
 * @category Filter objects
 */
export class DericheFilter<N extends Rank = Rank> extends SeparableFilter<N, undefined> {
  readonly #sigma: Parameter<N>;

  /** @throws ArgumentError unless each sigma is finite; so do the setters, which then change nothing. */
  constructor(sigma: PerAxisOf<N> = 0, options: EdgeOptions = {}) {
    super(options);
    this.boundary = options.boundary ?? 'value';
    this.#sigma = new Parameter('sigma', 'finite', sigma);
  }

  /** One sigma for all axes in space, or one for each axis. */
  get sigma(): number | Readonly<Dims<N>> {
    return this.#sigma.get();
  }

  set sigma(sigma: PerAxis<N>) {
    this.#sigma.set(sigma);
  }

  /** The sigma along one axis. */
  sigmaAlong<A extends number>(axis: CheckedAxis<A, N>): number {
    return this.#sigma.along(axis);
  }

  /** Sets the sigma along one axis. There must already be one for each. */
  setSigmaAlong<A extends number>(axis: CheckedAxis<A, N>, sigma: number): void {
    this.#sigma.setAlong(axis, sigma);
  }

  override get hasPerAxisParameters(): boolean {
    return typeof this.sigma !== 'number';
  }

  override expression(x: Expr, { axes, ...options }: FilterContext): Expr {
    return deriche(x, this.#sigma.restricted(axes, x.rank), options);
  }

  along(x: Expr<Inexact>, axis: number, { boundary, value, spacing }: FilterContext): Expr<Inexact> {
    return deriche(x, this.#sigma.restricted([checkAxis(axis, x.rank)], x.rank), { boundary, value, spacing });
  }
}
