/* Puts blocks on the queue and collects their results. BullMQ assigns workers, and handles retries and stalled jobs. */
import type { Queue, QueueEvents } from 'bullmq';
import { NdError } from '../../array/index.js';
import { checkAborted } from '../../io/task.js';
import { errorFrom, QueueError } from '../errors.js';
import type { Batch, Executor } from '../run/executor.js';
import type { Json } from '../run/job.js';
import { connect, type Connection, queueName, within } from './connection.js';

/** How long the server may be silent before the run gives up. */
const patienceMilliseconds = 8000;
/** After this long without news, the jobs are looked up: events are lost while a connection is down. */
const quietMilliseconds = 1000;
/** Each job carries its graph, so the server holds only so many at a time. */
const window = { bytes: 2 ** 25, least: 16, most: 2048 };

const jobOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 250 },
  // A result waits a day for a submitter that was killed. A failure is not kept, so that the next attempt tries anew.
  removeOnComplete: { age: 24 * 60 * 60 },
  removeOnFail: true,
  stackTraceLimit: 0,
};

type News = { readonly jobId: string } & ({ readonly returnvalue: unknown } | { readonly failedReason: string });

class Submitter implements Executor {
  readonly #connection: Connection;
  readonly #onNote: ((note: string) => void) | undefined;
  readonly #queue: Queue;
  readonly #events: QueueEvents;
  /** The block of each job that is on the queue. */
  readonly #open = new Map<string, number>();
  readonly #news: News[] = [];
  #wake = (): void => {};
  #saidWaiting = false;

  constructor(connection: Connection, onNote: ((note: string) => void) | undefined) {
    this.#connection = connection;
    this.#onNote = onNote;
    const { library, shared } = connection;
    // The connection reconnects by itself, and `ask` notices when it does not.
    this.#queue = new library.Queue(queueName, shared).on('error', () => {});
    this.#events = new library.QueueEvents(queueName, shared).on('error', () => {});
    const hear = (news: News): void => {
      if (this.#open.has(news.jobId)) this.#news.push(news);
      this.#wake();
    };
    this.#events.on('completed', hear).on('failed', hear);
  }

  async ask<A>(request: Promise<A>): Promise<A> {
    const { name, explain } = this.#connection;
    try {
      return await within(patienceMilliseconds, request, () => {
        throw new QueueError(`lost the queue at ${name}: run again to resume once it is back`);
      });
    } catch (error) {
      throw error instanceof NdError ? error : new QueueError(`the queue at ${name} failed: ${explain(error)}`);
    }
  }

  ready(): Promise<unknown> {
    return this.ask(Promise.all([this.#queue.waitUntilReady(), this.#events.waitUntilReady()]));
  }

  /** An id names its block, so that BullMQ ignores a job that an earlier attempt has left there. */
  async #add({ template, phase }: Batch, blocks: readonly number[]): Promise<void> {
    const jobs = blocks.map((block) => {
      const jobId = `${template.run}_${phase}_${block}`;
      this.#open.set(jobId, block);
      return { name: template.kind, data: { ...template, block }, opts: { ...jobOptions, jobId } };
    });
    for (let i = 0; i < jobs.length; i += window.least)
      await this.ask(this.#queue.addBulk(jobs.slice(i, i + window.least)));
  }

  /** Finds the jobs that ended unheard, and adds those again that a restarted server has forgotten. */
  async #reconcile(batch: Batch): Promise<void> {
    const entries = [...this.#open];
    const states = await this.ask(Promise.all(entries.map(([jobId]) => this.#queue.getJobState(jobId))));
    const forgotten: number[] = [];
    for (const [i, [jobId, block]] of entries.entries()) {
      const job = states[i] === 'completed' ? await this.ask(this.#queue.getJob(jobId)) : undefined;
      if (job && batch.isIntact?.(block) === false) {
        await this.ask(this.#queue.remove(jobId));
        forgotten.push(block);
      } else if (job) this.#news.push({ jobId, returnvalue: job.returnvalue });
      else if (states[i] === 'unknown' && !this.#news.some((news) => news.jobId === jobId)) forgotten.push(block);
    }
    await this.#add(batch, forgotten);
    if (this.#news.length === 0) await this.#noteIfAlone(states.includes('active'));
  }

  /** A job can be active with no worker left: the one that had it was killed. */
  async #noteIfAlone(anyActive: boolean): Promise<void> {
    if (this.#saidWaiting) return;
    // Some hosted servers do not list their clients.
    if ((await this.ask(this.#queue.getWorkersCount().catch(() => Number(anyActive)))) > 0) return;
    this.#saidWaiting = true;
    this.#onNote?.(`waiting for a worker: start one with ndfuse worker --queue ${this.#connection.name} --root DIR`);
  }

  async #takeNews(batch: Batch): Promise<void> {
    const recorded: string[] = [];
    const failuresLast = (a: News, b: News): number => Number('failedReason' in a) - Number('failedReason' in b);
    for (const news of this.#news.splice(0).sort(failuresLast)) {
      const block = this.#open.get(news.jobId);
      if (block === undefined) continue;
      if ('failedReason' in news) throw errorFrom(news.failedReason);
      // It came as JSON, and `done` decodes it.
      batch.done(block, (news.returnvalue ?? null) as Json);
      this.#open.delete(news.jobId);
      recorded.push(news.jobId);
      this.#saidWaiting = false;
    }
    await this.ask(Promise.all(recorded.map((jobId) => this.#queue.remove(jobId))));
  }

  async run(batch: Batch): Promise<void> {
    const { blocks, template, signal } = batch;
    const size = Math.min(Math.max(Math.floor(window.bytes / template.spec.length), window.least), window.most);
    for (let next = 0; next < blocks.length || this.#open.size > 0;) {
      checkAborted(signal);
      const more = blocks.slice(next, next + size - this.#open.size);
      next += more.length;
      await this.#add(batch, more);
      if (this.#news.length === 0) {
        const woken = new Promise<boolean>((resolve) => (this.#wake = () => this.#news.length > 0 && resolve(true)));
        if (!(await within(quietMilliseconds, woken, () => false))) await this.#reconcile(batch);
      }
      await this.#takeNews(batch);
    }
  }

  /** Takes back the jobs that have not started, if the server is there to ask. */
  async close(): Promise<void> {
    const leave = async (): Promise<unknown> => {
      await Promise.allSettled([...this.#open.keys()].map((jobId) => this.#queue.remove(jobId)));
      return Promise.allSettled([this.#events.close(), this.#queue.close()]);
    };
    if (this.#connection.client.status === 'ready') await within(2000, leave(), () => undefined);
    void Promise.allSettled([this.#events.close(), this.#queue.close()]);
    this.#connection.drop();
  }
}

export async function queueExecutor(address: string, onNote?: (note: string) => void): Promise<Executor> {
  const submitter = new Submitter(await connect(address), onNote);
  try {
    await submitter.ready();
  } catch (error) {
    await submitter.close();
    throw error;
  }
  return submitter;
}
