/* Chooses the algorithm, by the length alone, so that a line rounds alike in any array. */
import { bluestein, paddedLength } from './bluestein.js';
import { fourStep } from './four-step.js';
import { radicesOf } from './lengths.js';
import type { Block, Plan } from './plan.js';
import { capacity, stockham } from './stockham.js';

/** So that a block holds enough lines to fill the vectors. */
const longestShort = 4096;

/** Where lines lie side by side, so many fill a cache line. */
const neighbours = 8;
const largestBlock = 2 ** 21;

export function planOf(block: Block): Plan {
  const radices = radicesOf(block.n);
  if (!radices) return bluestein(block, planOf);
  return block.n <= longestShort ? stockham(block, radices) : fourStep(block, planOf);
}

/** The most lines of length `n` that a block can hold. */
export function linesPerBlock(n: number, areSideBySide: boolean): number {
  const length = radicesOf(n) ? n : paddedLength(n);
  if (length <= longestShort) return Math.floor(capacity / length);
  return areSideBySide && neighbours * length <= largestBlock ? neighbours : 1;
}
