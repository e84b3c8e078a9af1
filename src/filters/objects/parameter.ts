import { isTinyVector, limits, type Dims, type Rank, type Real, type TinyVector } from '../../array/index.js';
import { checkAxis } from '../../core/checks.js';
import { checkPerAxis, type Demand } from '../options.js';

/** A `PerAxis<N>` from which the compiler can tell `N`. @category Filter objects */
export type PerAxisOf<N extends Rank> =
  number | ((readonly [number] | readonly number[]) & { readonly length: N }) | TinyVector<Real, N>;

/** A checked parameter of a filter object: one number for each axis, or a common one with exceptions for some axes. */
export class Parameter<N extends Rank> {
  readonly #name: string;
  readonly #demand: Demand;
  #value: number | readonly number[] = 0;
  /** By axis as it was given, the latest last. The rank is not known yet, so an axis may count from the end. */
  readonly #exceptions = new Map<unknown, number>();

  constructor(name: string, demand: Demand, value: unknown) {
    this.#name = name;
    this.#demand = demand;
    this.set(value);
  }

  get(): number | Readonly<Dims<N>> {
    return this.#value as number | Readonly<Dims<N>>;
  }

  set(value: unknown): void {
    const rank = Array.isArray(value) || isTinyVector(value) ? value.length : 1;
    const entries = checkPerAxis(value, rank, this.#name, this.#demand);
    this.#value = typeof value === 'number' ? value : Object.freeze(entries);
    this.#exceptions.clear();
  }

  along(axis: unknown): number {
    const value = this.#value;
    if (typeof value !== 'number') return value[checkAxis(axis, value.length)];
    checkAxis(axis, limits.rank);
    return this.#exceptions.get(axis) ?? value;
  }

  setAlong(axis: unknown, entry: number): void {
    const value = this.#value;
    if (typeof value !== 'number') return this.set(value.with(checkAxis(axis, value.length), entry));
    checkAxis(axis, limits.rank);
    checkPerAxis([entry], 1, this.#name, this.#demand);
    this.#exceptions.delete(axis);
    this.#exceptions.set(axis, entry);
  }

  /** Whether `axis` has an exception to the common value. */
  isExcepted(axis: number, rank: number): boolean {
    return this.#exceptions.has(axis) || this.#exceptions.has(axis - rank);
  }

  /** The entries for `axes`, and 0, which leaves an axis alone, for the others. */
  restricted(axes: readonly number[], rank: number): number[] {
    const entries = checkPerAxis(this.#value, rank, this.#name, this.#demand);
    for (const [axis, entry] of this.#exceptions) entries[checkAxis(axis, rank)] = entry;
    return entries.map((entry, k) => (axes.includes(k) ? entry : 0));
  }
}

/** The parameter of each built-in filter object, which tells `apply` of the axes that were set one by one. */
export const parameters = new WeakMap<object, Pick<Parameter<Rank>, 'isExcepted'>>();
