import {
  ArgumentError,
  DTypeError,
  IndexError,
  LimitError,
  NdError,
  OutOfMemoryError,
  WorkerError,
} from '../array/index.js';
import { FileError, FormatError, messageOf, UnsupportedError } from '../io/errors.js';

/**
 * The queue cannot be reached or was lost, or the packages `bullmq` and `ioredis` are missing. The message names the
 * server without its password.
 *
 * @example
 * ```ts
 * import { QueueError, startWorker } from 'ndfuse/blocks';
 *
 * async function serve(queue: string) {
 *   try {
 *     return await startWorker({ queue, root: '.' });
 *   } catch (error) {
 *     if (error instanceof QueueError) return console.error(`try again later: ${error.message}`);
 *     throw error;
 *   }
 * }
 * ```
 * @category Errors
 */
export class QueueError extends NdError {
  override readonly name: string = 'QueueError';
}

/**
 * The output holds an unfinished run that this one cannot continue, because the expression, an input or the layout
 * differs. Nothing has been changed.
 *
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { ResumeError, writeBlocks } from 'ndfuse/blocks';
 *
 * try {
 *   await writeBlocks('out.zarr', ones([8, 8]));
 * } catch (error) {
 *   if (!(error instanceof ResumeError)) throw error;
 *   await writeBlocks('out.zarr', ones([8, 8]), { restart: true });
 * }
 * ```
 * @category Errors
 */
export class ResumeError extends NdError {
  override readonly name: string = 'ResumeError';
}

const travelling = {
  ArgumentError,
  DTypeError,
  FileError,
  FormatError,
  IndexError,
  LimitError,
  OutOfMemoryError,
  ResumeError,
  UnsupportedError,
  WorkerError,
};

/** An error as text, for the way from a thread or a worker. */
export const failureText = (error: unknown): string =>
  `${error instanceof NdError ? error.name : 'WorkerError'}: ${messageOf(error)}`;

export function errorFrom(text: string): NdError {
  const [name, Kind] = Object.entries(travelling).find(([name]) => text.startsWith(`${name}: `)) ?? [];
  return name && Kind ? new Kind(text.slice(name.length + 2)) : new WorkerError(`a block failed: ${text}`);
}
