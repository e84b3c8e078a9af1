import { MinHeap } from './min-heap.js';

/** A row and a column that may be matched, at a cost from 0 to 1. */
export interface Pairing {
  readonly row: number;
  readonly column: number;
  readonly cost: number;
}

/**
 * As many pairings as possible that share no row and no column, and among such sets the cheapest.
 *
 * This is the Hungarian method on a sparse graph: each row in turn joins by the cheapest augmenting path, which
 * Dijkstra's search finds. Each row also has a column of its own that stands for no match, and costs more than any path.
 */
export function bestMatching<P extends Pairing>(pairings: readonly P[], rows: number, columns: number): P[] {
  const choices = Array.from({ length: rows }, (_, row): Pairing[] => [{ row, column: columns + row, cost: rows + 1 }]);
  for (const pairing of pairings) choices[pairing.row].push(pairing);
  const ofRow = new Array<Pairing | undefined>(rows);
  const ofColumn = new Array<Pairing | undefined>(columns + rows);
  // Prices keep the costs that the search sees from going below zero.
  const prices = new Float64Array(columns + rows);
  const heap = new MinHeap();

  for (let first = 0; first < rows; first++) {
    const queued: Pairing[] = [];
    const reached = new Map<number, { by: Pairing; distance: number }>();
    const offer = (row: number, base: number): void => {
      for (const choice of choices[row])
        if (!reached.has(choice.column)) heap.push(base + choice.cost - prices[choice.column], queued.push(choice) - 1);
    };
    heap.size = 0;
    offer(first, 0);
    for (;;) {
      const distance = heap.lowestKey;
      const by = queued[heap.pop()];
      if (reached.has(by.column)) continue;
      reached.set(by.column, { by, distance });
      const holder = ofColumn[by.column];
      if (holder) {
        offer(holder.row, distance - (holder.cost - prices[by.column]));
        continue;
      }
      for (const [column, each] of reached) prices[column] += each.distance - distance;
      for (let step: Pairing | undefined = by; step;) {
        const given: Pairing | undefined = ofRow[step.row];
        ofRow[step.row] = ofColumn[step.column] = step;
        step = given && reached.get(given.column)?.by;
      }
      break;
    }
  }
  return pairings.filter((pairing) => ofRow[pairing.row] === pairing);
}
