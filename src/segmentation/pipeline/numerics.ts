export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** By Hoare's selection, which spares the sort. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const items: number[] = [];
  for (let i = 0; i < values.length; i++) items.push(values[i]);
  const wanted = Math.floor(items.length * fraction);
  for (let low = 0, high = items.length - 1; low < high;) {
    const pivot = items[wanted];
    let [i, j] = [low, high];
    while (i <= j) {
      while (items[i] < pivot) i++;
      while (items[j] > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < wanted) low = i;
    if (i > wanted) high = j;
  }
  return items[wanted];
}

export function medianOf(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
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
