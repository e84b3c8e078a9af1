/* Chooses the algorithm, by the length alone, so that a line rounds alike in any array. */
import { bluestein, paddedLength } from './bluestein.js';
import { fourStep } from './four-step.js';
import { radicesOf } from './lengths.js';
import type { Block, Plan } from './plan.js';
import { capacity, stockham } from './stockham.js';

/** Up to here the two buffers of one line stay in the last cache. */
const longestDirect = 2 ** 17;

/** Long lines that lie side by side are taken so many at a time, to use all of a cache line, if they fit this block. */
const [neighbours, largestBlock] = [4, 2 ** 21];

export function planOf(block: Block): Plan {
  const radices = radicesOf(block.n);
  if (!radices) return bluestein(block, planOf);
  return block.n <= longestDirect ? stockham(block, radices) : fourStep(block, planOf);
}

/** The most lines of length `n` that a block can hold. */
export function linesPerBlock(n: number, areSideBySide: boolean): number {
  const length = radicesOf(n) ? n : paddedLength(n);
  const least = areSideBySide && neighbours * length <= largestBlock ? neighbours : 1;
  return Math.max(least, Math.floor(capacity / length));
}
