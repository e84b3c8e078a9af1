export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export function quantile(values: ArrayLike<number>, fraction: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * fraction)];
}

/** The value below which half of the weight lies; `undefined` for no items. */
export function weightedMedian<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => number,
  weightOf: (item: Item) => number,
): number | undefined {
  let left = items.reduce((sum, item) => sum + weightOf(item), 0) / 2;
  const middle = [...items].sort((a, b) => valueOf(a) - valueOf(b)).find((item) => (left -= weightOf(item)) <= 0);
  return middle === undefined ? undefined : valueOf(middle);
}
