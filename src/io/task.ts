import { AbortError, type Progress } from '../array/index.js';

/** Reports that `bytes` more are done. It throws once the work is aborted. */
export type Advance = (bytes: number) => Promise<void>;

export function checkAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError('aborted', { cause: signal.reason });
}

export function trackProgress(total: number, { onProgress, signal }: Progress): Advance {
  let done = 0;
  let lastPause = performance.now();
  return async (bytes) => {
    done += bytes;
    onProgress?.(total > 0 ? Math.min(done / total, 1) : 1);
    // Awaiting alone never lets a timer or a key press through.
    if (performance.now() - lastPause > 100) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    checkAborted(signal);
  };
}

/** Works through `items`, `width` at a time. After a failure it starts no more, and waits for those that run. */
export async function forEachConcurrently<A>(
  items: Iterable<A>,
  width: number,
  work: (item: A) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    try {
      for (let next = iterator.next(); !next.done && failures.length === 0; next = iterator.next()) {
        await work(next.value);
      }
    } catch (error) {
      failures.push(error);
    }
  };
  await Promise.all(Array.from({ length: width }, lane));
  if (failures.length > 0) throw failures[0];
}

/** How many pieces of this size to have under way, so that together they stay near 16 MiB. */
export const lanesFor = (pieceBytes: number): number => Math.max(1, Math.min(8, Math.floor(2 ** 24 / pieceBytes)));
