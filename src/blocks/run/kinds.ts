import type { JobKind } from './work.js';

/** All that a job can name. Each is loaded when it is first needed. */
export const kinds: Readonly<Record<string, () => Promise<JobKind>>> = {
  expression: async () => (await import('../expression/kind.js')).openPass,
  segment: async () => (await import('../segment/kind.js')).openSegmentation,
};
