import fc from 'fast-check';
import { expect, it } from 'vitest';
import { closing, opening } from '../../src/filters/index.js';
import { array } from '../../src/index.js';

it('opens and closes by an even box without a trace of the boundary', () => {
  expect(opening(array([1, 5, 5, 5, 1]), 2).toArray()).toEqual([1, 5, 5, 5, 1]);
  expect(closing(array([5, 1, 1, 1, 5]), 2).toArray()).toEqual([5, 1, 1, 1, 5]);
});

it('never raises by opening or lowers by closing, and both are idempotent, for any footprint', () => {
  const grid = (entry, most) =>
    fc
      .integer({ min: 1, max: most })
      .chain((length) =>
        fc.array(fc.array(entry, { minLength: length, maxLength: length }), { minLength: 1, maxLength: most }),
      );
  const footprints = grid(fc.nat(1), 4).filter((rows) => rows.flat().includes(1));
  const windows = fc.oneof(
    footprints.map((rows) => array(rows)),
    fc.tuple(fc.nat(7), fc.nat(7)),
  );
  const laws = fc.property(grid(fc.nat(9), 5), windows, (rows, window) => {
    const x = array(rows);
    const [opened, closed] = [opening(x, window).eval(), closing(x, window).eval()];
    expect(opened.le(x).and(opened.ge(0)).and(closed.ge(x)).and(closed.le(9)).all()).toBe(true);
    expect(opening(opened, window).toArray()).toEqual(opened.toArray());
    expect(closing(closed, window).toArray()).toEqual(closed.toArray());
  });
  fc.assert(laws, { seed: 8, numRuns: 40 });
});
