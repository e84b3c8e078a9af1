import { availableParallelism } from 'node:os';
import { ArgumentError, limits, type Progress } from '../../array/index.js';
import { describe } from '../../core/errors.js';

/**
 * Where blocks run, and in how much memory.
 *
 * @category Options
 */
export interface RunOptions extends Progress {
  /**
   * The resident memory of the whole process in bytes, threads included, beside the arrays that the caller holds. With
   * `queue`, it is that of each worker. The default is 1 GiB.
   */
  readonly memory?: number | undefined;
  /** The most threads to use. The default is one a core, as far as `memory` allows. With 1, the calling thread works. */
  readonly threads?: number | undefined;
  /** A Valkey or Redis server, as `redis://user:password@host:port/db` or `rediss://…`, whose workers run the blocks. */
  readonly queue?: string | undefined;
  /** With `queue`: the folder here that the workers have as their root, if they see it under another path. */
  readonly root?: string | undefined;
  /** Discards an unfinished run in the output, in place of resuming it. */
  readonly restart?: boolean | undefined;
  /** Receives notes, such as that a run resumes or waits for a worker. */
  readonly onNote?: ((note: string) => void) | undefined;
}

export const runOptionNames = ['memory', 'threads', 'queue', 'root', 'restart', 'onNote', 'onProgress', 'signal'];

export const mebibyte = 2 ** 20;
export const defaultMemory = 1024 * mebibyte;

/** Measured: Node with our modules loaded, and what each thread adds in heap, code and garbage. */
const processBytes = 88 * mebibyte;
const threadBytes = 40 * mebibyte;
/** Smaller blocks waste more on halos than another thread gains. */
const leastShare = 48 * mebibyte;
/** A queue's workers come and go, so blocks are cut as if there were this many. */
const likelyWorkers = 16;

export const showBytes = (bytes: number): string =>
  bytes < mebibyte ? `${Math.ceil(bytes / 1024)}K` : `${Math.ceil(bytes / mebibyte)}M`;

export interface Budget {
  readonly threads: number;
  /** What one block may allocate. */
  readonly blockBytes: number;
  /** How many blocks are expected to run at one time. */
  readonly lanes: number;
}

export function checkRunOptions({ memory, threads, queue, root }: RunOptions): void {
  if (memory !== undefined && !(typeof memory === 'number' && memory >= 1 && memory < Infinity))
    throw new ArgumentError(`the option 'memory' takes a number of bytes, not ${describe(memory)}`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= limits.threads))
    throw new ArgumentError(`the option 'threads' takes a whole number from 1 to ${limits.threads}`);
  if (root !== undefined && (queue === undefined || typeof root !== 'string'))
    throw new ArgumentError("the option 'root' takes a folder, and goes with the option 'queue'");
}

/** A budget too small for Node itself still gives blocks a quarter, so that it means "as little as you can". */
export const blockBytesFor = (memory: number, threads: number): number =>
  Math.floor(Math.max(memory - processBytes - threads * threadBytes, memory / 4) / threads);

/** Whether the process can stay inside `memory` at all. */
export const isAttainable = (memory: number): boolean => 0.75 * memory >= processBytes + threadBytes;

/** The ways to share the memory out, from the most threads to one. Take the first that a block fits. */
export function budgetsFor(options: RunOptions): Budget[] {
  checkRunOptions(options);
  const { memory = defaultMemory, queue } = options;
  if (queue !== undefined) return [{ threads: 1, blockBytes: blockBytesFor(memory, 1), lanes: likelyWorkers }];
  const affordable = Math.floor((memory - processBytes) / (threadBytes + leastShare));
  const budgets: Budget[] = [];
  const most = Math.max(1, Math.min(options.threads ?? availableParallelism(), affordable));
  for (let threads = most; threads >= 1; threads >>= 1)
    budgets.push({ threads, blockBytes: blockBytesFor(memory, threads), lanes: threads });
  return budgets;
}
