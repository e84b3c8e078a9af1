import { scalarInfo } from '../../../core/scalar.js';
import { dot, nextIndex } from '../../../core/view.js';
import type { Region, Rows } from '../../commands/commands.js';

/** A row of a region, in elements. */
export interface Row {
  at: number;
  readonly step: number;
}

/** Calls `visit` for each row of a box, with `rows` set to its start in each region. */
export function eachRow(
  regions: readonly Region[],
  { extents, inner }: Rows,
  visit: (rows: readonly Row[], length: number, index: readonly number[]) => void,
): void {
  const sizes = regions.map(({ type }) => scalarInfo[type].bytes);
  const rows = regions.map(({ strides }, i): Row => ({ at: 0, step: (strides[inner] ?? 0) / sizes[i] }));
  const outer = extents.map((extent, axis) => (axis === inner ? 1 : extent));
  const index = outer.map(() => 0);
  do {
    for (let i = 0; i < rows.length; i++) rows[i].at = (regions[i].offset + dot(index, regions[i].strides)) / sizes[i];
    visit(rows, extents[inner] ?? 1, index);
  } while (nextIndex(index, outer));
}
