/* What each kind of job provides to the thread that runs its blocks. */
import type { JobAccess } from './access.js';
import type { Json } from './job.js';

/** The work of one phase in one thread, which runs its blocks one at a time. */
export interface BlockWork {
  /** It may run twice, also at the same time elsewhere, and must then write and give the same. */
  run(block: number): Promise<Json>;
  close(): void;
}

/** Decodes a spec, refuses one that needs more than `access.blockBytes`, and opens what its blocks read. */
export type JobKind = (spec: unknown, access: JobAccess) => Promise<BlockWork>;
