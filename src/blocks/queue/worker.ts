import { realpathSync, statSync } from 'node:fs';
import { ArgumentError, NdError, OutOfMemoryError, WorkerError } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { FileError, inFile, messageOf } from '../../io/errors.js';
import { failureText, QueueError } from '../errors.js';
import type { Json } from '../run/job.js';
import { threadLanes } from '../run/lane.js';
import { blockBytesFor, checkRunOptions, defaultMemory } from '../run/options.js';
import { connect, queueName, within } from './connection.js';

/**
 * What a worker serves, and with what.
 *
 * @category Options
 */
export interface WorkerOptions {
  /** The Valkey or Redis server, as `redis://user:password@host:port/db` or `rediss://…`. */
  readonly queue: string;
  /** The folder that holds the inputs and outputs. A job that names anything outside it fails. */
  readonly root: string;
  /** The resident memory of the process in bytes. A job that needs more fails. The default is 1 GiB a thread. */
  readonly memory?: number | undefined;
  /** How many blocks it runs at a time. The default is 1. */
  readonly threads?: number | undefined;
  /** The seconds of silence after which its blocks go to other workers. The default is 10. */
  readonly lease?: number | undefined;
  /** Hears of failed blocks, and of a connection that is lost or back. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/**
 * A running worker.
 *
 * @category Queue
 */
export interface BlockWorker {
  /**
   * Finishes the blocks that it has begun, and disconnects.
   *
   * @example
   * ```ts
   * import { startWorker } from 'ndfuse/blocks';
   *
   * const worker = await startWorker({ queue: 'redis://127.0.0.1:6379', root: '.' });
   * await worker.close();
   * ```
   */
  close(): Promise<void>;
}

/** Estimates of a block's memory come from a few of the blocks, and another can need a little more. */
const slack = 1.25;

/** A disk or a thread can recover, and another worker may see the file. A bad job stays bad. */
const mayPass = (error: unknown): boolean =>
  !(error instanceof NdError) ||
  error instanceof WorkerError ||
  error instanceof OutOfMemoryError ||
  error.name === 'FileError';

/**
 * Runs blocks from a queue until it is closed. A job is data, never code: the worker reads only inside `root`, and
 * writes only into the unfinished output that the job belongs to. It outlasts a restart of the server. It needs the
 * packages `bullmq` and `ioredis`.
 *
 * @throws {@link QueueError} within seconds if the server cannot be reached; `FileError` if `root` is not a folder;
 * `ArgumentError` for a bad option.
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { evalBlocks, openStored, startWorker } from 'ndfuse/blocks';
 * import { writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.zarr', ones([8, 8, 8], 'u16'));
 * const queue = 'redis://127.0.0.1:6379';
 * const worker = await startWorker({ queue, root: '.' });
 * const { data } = await openStored('stack.zarr', { dtype: 'u16', rank: 3 });
 * (await evalBlocks(data.mean({}), { queue })).get(); // => 1
 * await worker.close();
 * ```
 * @category Queue
 */
export async function startWorker(options: WorkerOptions): Promise<BlockWorker> {
  checkOptions(options, ['queue', 'root', 'memory', 'threads', 'lease', 'onNote']);
  checkRunOptions(options);
  const { threads = 1, memory = threads * defaultMemory, lease = 10, onNote } = options;
  if (typeof options.root !== 'string' || options.root === '')
    throw new ArgumentError("a worker needs the option 'root'");
  if (!(lease >= 0.1 && lease <= 86400)) throw new ArgumentError("the option 'lease' takes 0.1 to 86400 seconds");
  const root = await inFile(options.root, async () => {
    if (!statSync(options.root).isDirectory()) throw new FileError('the root must be a folder');
    return realpathSync.native(options.root);
  });
  const connection = await connect(options.queue);
  const { library, client, shared, name, explain } = connection;
  // Blocks run in threads, so that this one is free to renew their locks.
  const lanes = await threadLanes(threads, { root, blockBytes: slack * blockBytesFor(memory, threads) });
  const idle = [...lanes];
  const running = new Set<Promise<Json>>();

  async function runJob({ data }: { data: unknown }): Promise<Json> {
    const [lane] = idle.splice(-1);
    const result = lane.run(data);
    running.add(result);
    try {
      return await result;
    } catch (error) {
      onNote?.(`a block failed: ${messageOf(error)}`);
      throw new (mayPass(error) ? Error : library.UnrecoverableError)(failureText(error));
    } finally {
      running.delete(result);
      idle.push(lane);
    }
  }

  const worker = new library.Worker(queueName, runJob, {
    ...shared,
    concurrency: lanes.length,
    lockDuration: Math.round(1000 * lease),
    stalledInterval: Math.round(500 * lease),
    maxStalledCount: 5,
    runRetryDelay: 1000,
  });
  let away = false;
  worker.on('error', (error) => client.status === 'ready' && !away && onNote?.(`the queue says: ${explain(error)}`));
  client.on('reconnecting', () => {
    if (!away) onNote?.(`lost the queue at ${name}: waiting for it`);
    away = true;
  });
  client.on('ready', () => {
    if (away) onNote?.(`the queue at ${name} is back`);
    away = false;
  });

  async function close(): Promise<void> {
    const closed = worker.close(client.status !== 'ready').catch(() => {});
    await Promise.allSettled(running);
    await within(2000, closed, () => {});
    connection.drop();
    await Promise.all(lanes.map((lane) => lane.close()));
  }

  try {
    await within(4000, worker.waitUntilReady(), () => {
      throw new Error('it does not answer');
    });
  } catch (error) {
    await close();
    throw new QueueError(`cannot use the queue at ${name}: ${explain(error)}`);
  }
  return { close };
}
