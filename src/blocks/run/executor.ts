import { checkAborted, forEachConcurrently } from '../../io/task.js';
import type { Json, Template } from './job.js';
import { type Lane, ownLane, threadLanes } from './lane.js';

/** The blocks of a phase that are still to do. */
export interface Batch {
  /** Unique in its run. */
  readonly phase: string;
  readonly template: Template;
  readonly blocks: readonly number[];
  readonly signal: AbortSignal | undefined;
  /** Called once for each block, in any order. It may throw, which stops the batch. */
  done(block: number, result: Json): void;
  /** For a result that an earlier attempt has left on the queue: whether what the block wrote is still there. */
  readonly isIntact: ((block: number) => boolean) | undefined;
}

export interface Executor {
  run(batch: Batch): Promise<void>;
  close(): Promise<void>;
}

/** The submitter has sized the blocks itself, so its own threads need no limit. */
const unconfined = { blockBytes: Infinity };

export function localExecutor(threads: number): Executor {
  let lanes: Lane[] = [];
  let asked = 0;
  const close = async (): Promise<void> => void (await Promise.all(lanes.map((lane) => lane.close())));
  return {
    async run({ template, blocks, signal, done }) {
      const wanted = Math.min(threads, blocks.length);
      if (wanted > asked) {
        await close();
        lanes = wanted === 1 ? [ownLane(unconfined)] : await threadLanes(wanted, unconfined);
        asked = wanted;
      }
      const idle = [...lanes];
      await forEachConcurrently(blocks, lanes.length, async (block) => {
        checkAborted(signal);
        const [lane] = idle.splice(-1);
        done(block, await lane.run({ ...template, block }));
        idle.push(lane);
      });
    },
    close,
  };
}
