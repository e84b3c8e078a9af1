import type { DType } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import { elements } from '../../io/elements.js';

const chunkBytes = 2 ** 20;

/** Chunks that fill a block exactly, as near to what `writeImage` chooses as its extents allow. */
export function chunksFor(
  block: readonly number[],
  { shape, dtype, axes }: { shape: readonly number[]; dtype: DType; axes?: string | null },
): number[] {
  const chunks = block.map((extent, axis) => (/[TC]/.test(axes?.[axis] ?? '') ? 1 : extent));
  // A block that spans its axis can be cut anywhere.
  const smaller = (axis: number): number => {
    if (block[axis] >= shape[axis]) return Math.ceil(chunks[axis] / 2);
    for (let parts = 2; parts * parts <= chunks[axis]; parts++)
      if (chunks[axis] % parts === 0) return chunks[axis] / parts;
    return 1;
  };
  while (sizeOf(chunks) * elements[dtype].bytes > chunkBytes) {
    const weighted = chunks.map((extent, axis) => (axis === chunks.length - 1 && extent > 1 ? 1 + extent / 4 : extent));
    const longest = weighted.indexOf(Math.max(...weighted));
    chunks[longest] = smaller(longest);
  }
  return chunks;
}
