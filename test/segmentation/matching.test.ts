import fc from 'fast-check';
import { expect, it } from 'vitest';
import { array } from '../../src/index.js';
import { scoreLabels } from '../../src/segmentation/index.js';
import { bestMatching } from '../../src/segmentation/labels/matching.js';

it('gives up the best overlap for two matches', () => {
  const split = (first) =>
    array(
      Array.from({ length: 10 }, (_, i) => (i < first ? 1 : 2)),
      'u8',
    );
  expect(scoreLabels(split(8), split(3), { iou: 0.25 }).f1).toBe(1);
});

it('finds the largest and then cheapest matching, as trying all of them does', () => {
  // Each match gains more than any costs can take away.
  const gain = ({ cost }) => 100 - cost;
  const best = ([first, ...rest]) =>
    first
      ? Math.max(best(rest), gain(first) + best(rest.filter((p) => p.row !== first.row && p.column !== first.column)))
      : 0;
  const pairing = fc.record({ row: fc.nat(5), column: fc.nat(5), cost: fc.nat(8).map((k) => k / 8) });
  const agrees = fc.property(fc.array(pairing, { maxLength: 14, size: 'max' }), (pairings) => {
    const found = bestMatching(pairings, 6, 6);
    expect(new Set(found.map(({ column }) => column)).size).toBe(found.length);
    expect(found.reduce((sum, each) => sum + gain(each), 0)).toBe(best(pairings));
  });
  fc.assert(agrees, { seed: 19, numRuns: 500 });
});
