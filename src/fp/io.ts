import type { TaskEither } from 'fp-ts/lib/TaskEither.js';
import { tryCatch } from 'fp-ts/lib/TaskEither.js';
import { type DType, type Image, NdError } from '../array/index.js';
import * as io from '../io/index.js';

const attempt = <A>(work: () => Promise<A>): TaskEither<NdError, A> =>
  tryCatch(work, (cause) => (cause instanceof NdError ? cause : new NdError(String(cause), { cause })));

/**
 * `readImage` of `ndfuse/io` as a task, which reads anew each time that it runs and never rejects.
 *
 * @example
 * ```ts
 * import { readImage } from 'ndfuse/fp';
 *
 * const result = await readImage('missing.tif', { dtype: 'u16', rank: 3 })();
 * console.log(result._tag); // Left
 * ```
 * @category Files
 */
export const readImage = <T extends DType = DType, N extends number = number>(
  source: io.Source,
  options?: io.OpenOptions & io.ReadOptions<T, N>,
): TaskEither<NdError, Image<NoInfer<T>, NoInfer<N>>> => attempt(() => io.readImage(source, options));

/**
 * `listImages` of `ndfuse/io` as a task that never rejects.
 *
 * @example
 * ```ts
 * import { listImages } from 'ndfuse/fp';
 *
 * console.log((await listImages(new TextEncoder().encode('1,2\n3,4'))())._tag); // Right
 * ```
 * @category Files
 */
export const listImages = (...args: Parameters<typeof io.listImages>): TaskEither<NdError, io.ImageInfo[]> =>
  attempt(() => io.listImages(...args));

/**
 * `writeImage` of `ndfuse/io` as a task that never rejects. The image comes last, for `pipe` and `flatMap`.
 *
 * @example
 * ```ts
 * import { tmpdir } from 'node:os';
 * import { zeros } from 'ndfuse';
 * import { writeImage } from 'ndfuse/fp';
 *
 * await writeImage(`${tmpdir()}/zeros.npy`)(zeros([2, 3]))();
 * ```
 * @category Files
 */
export const writeImage =
  (target: string | URL, options?: io.WriteOptions) =>
  (image: io.Writable): TaskEither<NdError, void> =>
    attempt(() => io.writeImage(target, image, options));

/**
 * `encodeImage` of `ndfuse/io` as a task that never rejects. The image comes last.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage } from 'ndfuse/fp';
 *
 * console.log((await encodeImage('npy')(zeros([2, 3]))())._tag); // Right
 * ```
 * @category Files
 */
export const encodeImage =
  (format: Parameters<typeof io.encodeImage>[0], options?: io.EncodeOptions) =>
  (image: io.Writable): TaskEither<NdError, io.Bytes> =>
    attempt(() => io.encodeImage(format, image, options));
