/* Runs jobs in the thread that it is in. */
import { NdError } from '../../array/index.js';
import { onOneThread } from '../internals.js';
import { FileError, FormatError, messageOf, quote, systemCode, UnsupportedError } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { limits } from '../limits.js';
import { JobAccess, type WorkerLimits } from './access.js';
import { tidy } from './garbage.js';
import { decodeJob, type Job, type Json, type Template } from './job.js';
import { kinds } from './kinds.js';
import type { BlockWork } from './work.js';

function parseSpec(text: string): unknown {
  checkLimit('the length of a job', text.length, limits.jobLength);
  try {
    return JSON.parse(text);
  } catch {
    throw new FormatError('bad job: its spec is not JSON');
  }
}

const samePhase = (a: Template, b: Template): boolean =>
  a.run === b.run && a.work === b.work && a.base === b.base && a.kind === b.kind && a.spec === b.spec;

export class Host {
  readonly #workerLimits: WorkerLimits;
  #current: { readonly job: Job; readonly work: BlockWork } | undefined;

  constructor(workerLimits: WorkerLimits) {
    this.#workerLimits = workerLimits;
  }

  async #workFor(job: Job): Promise<BlockWork> {
    if (this.#current && samePhase(this.#current.job, job)) return this.#current.work;
    this.close();
    if (!Object.hasOwn(kinds, job.kind)) throw new UnsupportedError(`jobs of the kind ${quote(job.kind)} are unknown`);
    const open = await kinds[job.kind]();
    this.#current = { job, work: await open(parseSpec(job.spec), new JobAccess(job, this.#workerLimits)) };
    return this.#current.work;
  }

  /** One at a time. */
  async run(value: unknown): Promise<Json> {
    const job = decodeJob(value);
    try {
      const work = await this.#workFor(job);
      tidy();
      return await onOneThread(async () => work.run(job.block));
    } catch (error) {
      this.close();
      if (error instanceof NdError || !systemCode(error)) throw error;
      throw new FileError(/^\w+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error), { cause: error });
    }
  }

  close(): void {
    this.#current?.work.close();
    this.#current = undefined;
  }
}
