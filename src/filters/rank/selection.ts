/* Selection networks. Every input reaches the result, so one NaN makes it NaN. */

/** Orders two values without looking at them, as expressions must. */
export interface Order<Item> {
  min(a: Item, b: Item): Item;
  max(a: Item, b: Item): Item;
}

/** Batcher's odd-even merge, for sorted lists of any lengths. */
function merge<Item>(a: readonly Item[], b: readonly Item[], order: Order<Item>): readonly Item[] {
  if (a.length === 0 || b.length === 0) return [...a, ...b];
  if (a.length === 1 && b.length === 1) return [order.min(a[0], b[0]), order.max(a[0], b[0])];
  const [evens, odds] = [0, 1].map((parity) => {
    const [c, d] = [a, b].map((list) => list.filter((_, i) => i % 2 === parity));
    return merge(c, d, order);
  });
  return [
    evens[0],
    ...odds.flatMap((odd, i) => merge([odd], evens.slice(i + 1, i + 2), order)),
    ...evens.slice(odds.length + 1),
  ];
}

function sort<Item>(items: readonly Item[], order: Order<Item>): readonly Item[] {
  const half = items.length >> 1;
  return half === 0 ? items : merge(sort(items.slice(0, half), order), sort(items.slice(half), order), order);
}

/** A network of minima and maxima: it sorts two halves, and needs only one pass to find a rank in both. */
export function selectByNetwork<Item>(items: readonly Item[], rank: number, order: Order<Item>): Item {
  const half = items.length >> 1;
  const [a, b] = [sort(items.slice(0, half), order), sort(items.slice(half), order)];
  const candidates: Item[] = [];
  // The greatest of any rank + 1 items is an upper bound, and the least bound comes from the lowest of each half.
  for (let fromA = Math.max(0, rank + 1 - b.length); fromA <= Math.min(a.length, rank + 1); fromA++) {
    const [i, j] = [fromA - 1, rank - fromA];
    candidates.push(i < 0 ? b[j] : j < 0 ? a[i] : order.max(a[i], b[j]));
  }
  return candidates.reduce((least, each) => order.min(least, each));
}
