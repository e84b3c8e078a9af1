/**
 * Arrays larger than memory, as operands of the same expressions: computed block by block on one machine or many.
 *
 * @module ndfuse/blocks
 */
export { QueueError, ResumeError } from './errors.js';
export { type BlockExplanation, type BlockPass, evalBlocks, explainBlocks, writeBlocks } from './evaluate.js';
export type { BlockOptions, EvalBlocksOptions, WriteBlocksOptions } from './options.js';
export { type BlockWorker, startWorker, type WorkerOptions } from './queue/worker.js';
export type { RunOptions } from './run/options.js';
export {
  type BlockSegmentation,
  segmentBlocks,
  type SegmentBlocksOptions,
  type SegmentBlocksSettings,
} from './segment/segment.js';
export { openStored, type StoredImage, type StoredOptions } from './stored.js';
