interface Entry<V> {
  readonly value: V;
  readonly weight: number;
  /** Since it was added or last spared. */
  isUsed: boolean;
}

/** Keeps values up to a total weight. The oldest goes first, but one that has been used meanwhile is spared once. */
export class BoundedCache<K, V> {
  readonly #entries = new Map<K, Entry<V>>();
  readonly #capacity: number;
  #weight = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    entry.isUsed = true;
    return entry.value;
  }

  set(key: K, value: V, weight: number): V {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
    if (weight > this.#capacity) return value;
    this.#weight += weight;
    for (const [oldest, entry] of this.#entries) {
      if (this.#weight <= this.#capacity) break;
      this.#entries.delete(oldest);
      if (entry.isUsed) this.#entries.set(oldest, entry);
      else this.#weight -= entry.weight;
      entry.isUsed = false;
    }
    this.#entries.set(key, { value, weight, isUsed: false });
    return value;
  }

  clear(): void {
    this.#entries.clear();
    this.#weight = 0;
  }
}
