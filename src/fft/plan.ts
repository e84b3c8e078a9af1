import type { Float } from '../array/index.js';
import { scalarInfo } from '../core/scalar.js';
import { sizeOf, type Shape } from '../core/view.js';
import type { Split } from './split.js';

/** The arrays that a plan serves: lines of length `n` along the first axis, and the extents of the other axes. */
export interface Block {
  readonly n: number;
  readonly lines: Shape;
  readonly dtype: Float;
  /** Whether the result is wanted line after line in memory, and not with its lines side by side. */
  readonly lineByLine?: boolean;
}

/** A forward transform of one block, with its tables and buffers. */
export interface Plan {
  /** The memory that it keeps. */
  readonly bytes: number;
  /** The result reads buffers that the next run of any plan may overwrite. */
  run(source: Split): Split;
}

export type Planner = (block: Block) => Plan;

/** Of so many complex numbers. */
export const bytesOf = (count: number, dtype: Float): number => 2 * count * scalarInfo[dtype].bytes;

export const sizeOfBlock = ({ n, lines }: Block): number => n * sizeOf(lines);
