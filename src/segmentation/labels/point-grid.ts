const cellsPerAxis = 2 ** 17;

export const distanceBetween = (a: readonly number[], b: readonly number[]): number =>
  Math.sqrt(a.reduce((sum, at, axis) => sum + (at - b[axis]) ** 2, 0));

/** Items filed by position, to find those near a point without looking at all. Only the last three axes are hashed. */
export class PointGrid<Item> {
  readonly #reach: number;
  readonly #cells = new Map<number, Item[]>();

  /** `reach` is the greatest distance that {@link near} is sure to cover. */
  constructor(reach: number) {
    this.#reach = reach;
  }

  add(point: readonly number[], item: Item): void {
    const key = this.#keyOf(point);
    const cell = this.#cells.get(key);
    if (cell === undefined) this.#cells.set(key, [item]);
    else cell.push(item);
  }

  /** Every item within reach of `point`, and some that are farther. */
  near(point: readonly number[]): Item[] {
    let keys = [this.#keyOf(point)];
    for (let axis = 0; axis < Math.min(3, point.length); axis++) {
      const step = cellsPerAxis ** axis;
      keys = keys.flatMap((key) => [key - step, key, key + step]);
    }
    return keys.flatMap((key) => this.#cells.get(key) ?? []);
  }

  #keyOf(point: readonly number[]): number {
    return point.slice(-3).reduce((key, at) => key * cellsPerAxis + Math.floor(at / this.#reach), 0);
  }
}
