import type { JobAccess } from '../run/access.js';
import { chunksFor } from '../store/chunks.js';
import type { Grid } from '../store/grid.js';
import type { Target } from '../store/target.js';
import type { Intensities } from './intensities.js';
import type { Layout } from './layout.js';

/** What every step of a segmentation works with. */
export interface Context {
  readonly layout: Layout;
  readonly grid: Grid;
  readonly intensities: Intensities;
  readonly access: JobAccess;
}

export function labelStore({ grid, layout: { rank } }: Context): Target {
  const [shape, block] = [grid.shape.slice(-rank), grid.block.slice(-rank)];
  const chunks = chunksFor(block, { shape, dtype: 'u32' });
  return { name: 'labels', dtype: 'u32', shape, chunks, compress: true, axes: 'ZYX'.slice(-rank) };
}
