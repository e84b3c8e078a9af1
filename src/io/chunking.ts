import { isSpatial } from '../core/labels.js';
import { sizeOf } from '../core/view.js';
import { elements } from './elements.js';
import type { Description } from './stored.js';

/** Chunks of at most a mebibyte, near to cubes but with longer rows, which copy faster. Each is of one time point and channel. */
export function defaultChunks({ dtype, shape, axes }: Description): number[] {
  const chunks = shape.map((extent, axis) => (isSpatial(axes?.[axis]) || axes?.[axis] === 'S' ? extent || 1 : 1));
  while (sizeOf(chunks) * elements[dtype].bytes > 2 ** 20) {
    const weighted = chunks.map((extent, axis) => (axis === chunks.length - 1 && extent > 1 ? 1 + extent / 4 : extent));
    const longest = weighted.indexOf(Math.max(...weighted));
    chunks[longest] = Math.ceil(chunks[longest] / 2);
  }
  return chunks;
}
