import {
  ArgumentError,
  isTinyVector,
  limits,
  type Dims,
  type Rank,
  type Real,
  type TinyVector,
} from '../../array/index.js';
import { checkAxis } from '../../core/checks.js';
import { checkPerAxis, type Demand } from '../options.js';

/** A `PerAxis<N>` from which the compiler can tell `N`. @category Filter objects */
export type PerAxisOf<N extends Rank> =
  number | ((readonly [number] | readonly number[]) & { readonly length: N }) | TinyVector<Real, N>;

/** A checked parameter of a filter object: one number for any rank, or one for each axis. */
export class Parameter<N extends Rank> {
  #value: number | readonly number[] = 0;

  constructor(
    private readonly name: string,
    private readonly demand: Demand,
    value: unknown,
  ) {
    this.set(value);
  }

  get(): number | Readonly<Dims<N>> {
    return this.#value as number | Readonly<Dims<N>>;
  }

  set(value: unknown): void {
    const rank = Array.isArray(value) || isTinyVector(value) ? value.length : 1;
    const entries = checkPerAxis(value, rank, this.name, this.demand);
    this.#value = typeof value === 'number' ? value : Object.freeze(entries);
  }

  along(axis: unknown): number {
    const value = this.#value;
    if (typeof value !== 'number') return value[checkAxis(axis, value.length)];
    checkAxis(axis, limits.rank);
    return value;
  }

  setAlong(axis: unknown, entry: number): void {
    const value = this.#value;
    if (typeof value === 'number')
      throw new ArgumentError(`${this.name} is one number for any rank: give one for each axis first`);
    this.set(value.with(checkAxis(axis, value.length), entry));
  }

  /** The entries for `axes`, and 0, which leaves an axis alone, for the others. */
  restricted(axes: readonly number[], rank: number): number[] {
    return checkPerAxis(this.#value, rank, this.name, this.demand).map((entry, k) => (axes.includes(k) ? entry : 0));
  }
}
