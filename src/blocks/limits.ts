/** What a run or a job may ask for. docs/blocks.md states these. */
export const limits = {
  /** Blocks in one pass. */
  blocks: 2 ** 22,
  /** Chunks that one block writes. */
  chunksPerBlock: 2 ** 16,
  /** Bytes of the largest array that a block reads or writes. */
  arrayBytes: 2 ** 31,
  /** Characters of a job. */
  jobLength: 2 ** 24,
  /** Nodes of an expression, and the separate pieces of them that one block needs. */
  nodes: 2 ** 18,
  /** An array in memory travels inside the job up to this many bytes, and through the store beyond that. */
  inlineBytes: 2 ** 18,
} as const;
