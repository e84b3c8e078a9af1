/** A binary heap of entries, lowest key first and, among equal keys, lowest entry first. Push entries in rising order. */
export class MinHeap {
  size = 0;
  #keys = new Float64Array(256);
  #entries = new Int32Array(256);

  get lowestKey(): number {
    return this.#keys[0];
  }

  push(key: number, entry: number): void {
    if (this.size === this.#keys.length) this.#grow();
    const keys = this.#keys;
    const entries = this.#entries;
    let at = this.size++;
    // Entries arrive in rising order, so a newcomer loses every tie.
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      entries[at] = entries[parent];
    }
    keys[at] = key;
    entries[at] = entry;
  }

  pop(): number {
    const keys = this.#keys;
    const entries = this.#entries;
    const lowest = entries[0];
    const size = --this.size;
    const key = keys[size];
    const entry = entries[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      const right = child + 1;
      if (
        right < size &&
        (keys[right] < keys[child] || (keys[right] === keys[child] && entries[right] < entries[child]))
      ) {
        child = right;
      }
      if (key < keys[child] || (key === keys[child] && entry < entries[child])) break;
      keys[at] = keys[child];
      entries[at] = entries[child];
    }
    keys[at] = key;
    entries[at] = entry;
    return lowest;
  }

  #grow(): void {
    const keys = new Float64Array(2 * this.size);
    const entries = new Int32Array(2 * this.size);
    keys.set(this.#keys);
    entries.set(this.#entries);
    this.#keys = keys;
    this.#entries = entries;
  }
}
