/* A place that runs one job at a time: a worker thread, or the calling thread. */
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { WorkerError } from '../../array/index.js';
import { errorFrom } from '../errors.js';
import { Host } from './host.js';
import type { Json } from './job.js';
import type { WorkerLimits } from './access.js';

export interface Lane {
  run(job: unknown): Promise<Json>;
  close(): Promise<void>;
}

export type Reply = 'ready' | { readonly result: Json } | { readonly failure: string };

export function ownLane(workerLimits: WorkerLimits): Lane {
  const host = new Host(workerLimits);
  return {
    async run(job) {
      // Lets timers, signals and messages through between blocks.
      await setImmediate();
      return host.run(job);
    },
    close: async () => host.close(),
  };
}

/** A thread that dies fails its job, and the next job starts another. */
class ThreadLane implements Lane {
  readonly #workerLimits: WorkerLimits;
  #worker: Worker | undefined;
  #waiting: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;

  constructor(workerLimits: WorkerLimits) {
    this.#workerLimits = workerLimits;
  }

  #nextReply(): Promise<Reply> {
    return new Promise((resolve, reject) => (this.#waiting = { resolve, reject }));
  }

  async start(): Promise<Worker> {
    const worker = new Worker(new URL('./thread.js', import.meta.url), {
      // Flags such as --eval or --inspect are meant for the main thread alone.
      execArgv: [],
      workerData: this.#workerLimits,
      // A small nursery frees the buffers of chunks soon after their use.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    const die = (reason: string): void => {
      if (this.#worker !== worker) return;
      this.#worker = undefined;
      this.#waiting?.reject(new WorkerError(`a worker thread died: ${reason}`));
    };
    worker.on('message', (reply: Reply) => this.#waiting?.resolve(reply));
    worker.on('error', (error) => die(String(error)));
    worker.on('exit', (code) => die(`it exited with code ${code}`));
    this.#worker = worker;
    await this.#nextReply();
    return worker;
  }

  async run(job: unknown): Promise<Json> {
    (this.#worker ?? (await this.start())).postMessage(job);
    const reply = await this.#nextReply();
    if (reply !== 'ready' && 'result' in reply) return reply.result;
    throw errorFrom(reply === 'ready' ? 'the thread started twice' : reply.failure);
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }
}

/** Starts the threads. If none starts, as in a bundle without their script, the calling thread does the work. */
export async function threadLanes(count: number, workerLimits: WorkerLimits): Promise<Lane[]> {
  const lanes = Array.from({ length: count }, () => new ThreadLane(workerLimits));
  const outcomes = await Promise.allSettled(lanes.map((lane) => lane.start()));
  const started = lanes.filter((_, i) => outcomes[i].status === 'fulfilled');
  return started.length > 0 ? started : [ownLane(workerLimits)];
}
