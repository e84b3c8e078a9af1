import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js';
import { NdError, type DType, type ExtentName, type Image, type Real } from '../array/index.js';
import * as io from '../io/index.js';

const attempt = <A>(work: () => Promise<A>): TaskEither<NdError, A> =>
  tryCatch(work, (cause) => (cause instanceof NdError ? cause : new NdError(String(cause), { cause })));

/**
 * `readImage` of `ndfuse/io` as a task, which reads anew each time that it runs. It never rejects: whatever that
 * function throws, such as a `FormatError`, is the `Left`.
 *
 * @signature <T extends DType, N>(source: Source, options?: OpenOptions & ReadOptions<T, N>): TaskEither<NdError, Image<T, N>>
 * @example
 * ```ts
 * import { readImage } from 'ndfuse/fp';
 *
 * const result = await readImage('missing.tif', { dtype: 'u16', rank: 3 })();
 * result._tag === 'Left' && result.left.name; // => 'FileError'
 * ```
 * @category Files
 */
export function readImage<const Names extends readonly ExtentName[]>(
  source: io.Source,
  options: io.OpenOptions & io.RealReadOptions & io.ShapeOption<Names>,
): TaskEither<NdError, io.NamedImage<Real, Names>>;
export function readImage<const Names extends readonly ExtentName[], T extends DType = DType>(
  source: io.Source,
  options: io.OpenOptions & io.ReadOptions<T> & io.ShapeOption<Names>,
): TaskEither<NdError, io.NamedImage<NoInfer<T>, Names>>;
export function readImage<N extends number = number>(
  source: io.Source,
  options: io.OpenOptions & io.RealReadOptions<N>,
): TaskEither<NdError, Image<Real, NoInfer<N>>>;
export function readImage<T extends DType = DType, N extends number = number>(
  source: io.Source,
  options?: io.OpenOptions & io.ReadOptions<T, N>,
): TaskEither<NdError, Image<NoInfer<T>, NoInfer<N>>>;
export function readImage(source: io.Source, options?: io.OpenOptions): TaskEither<NdError, Image> {
  return attempt(() => io.readImage(source, options));
}

/**
 * `listImages` of `ndfuse/io` as a task. It never rejects: whatever that function throws is the `Left`.
 *
 * @example
 * ```ts
 * import { listImages } from 'ndfuse/fp';
 *
 * const result = await listImages(new TextEncoder().encode('1,2,3\n4,5,6'))();
 * result._tag === 'Right' && result.right[0].shape; // => [2, 3]
 * ```
 * @category Files
 */
export const listImages = (
  source: io.Source,
  options?: io.TableOptions & { readonly signal?: AbortSignal },
): TaskEither<NdError, io.ImageInfo[]> => attempt(() => io.listImages(source, options));

/**
 * `writeImage` of `ndfuse/io` as a task, with the image last, for `pipe` and `flatMap`. Nothing is written until the
 * task runs. It never rejects: whatever that function throws is the `Left`.
 *
 * @example
 * ```ts
 * import { pipe } from 'fp-ts/lib/function.js';
 * import * as TE from 'fp-ts/lib/TaskEither.js';
 * import { readImage, writeImage } from 'ndfuse/fp';
 *
 * const convert = pipe(readImage(new TextEncoder().encode('1,2\n3,4')), TE.flatMap(writeImage('table.npy')));
 * (await convert())._tag; // => 'Right'
 * ```
 * @category Files
 */
export const writeImage =
  (target: string | URL, options?: io.WriteOptions): ((image: io.Writable) => TaskEither<NdError, void>) =>
  (image) =>
    attempt(() => io.writeImage(target, image, options));

/**
 * `encodeImage` of `ndfuse/io` as a task, with the image last. It never rejects: whatever that function throws is the
 * `Left`.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage } from 'ndfuse/fp';
 *
 * const result = await encodeImage('csv')(zeros([2, 3, 4]))();
 * result._tag === 'Left' && result.left.name; // => 'ShapeError'
 * ```
 * @category Files
 */
export const encodeImage =
  (
    format: Exclude<io.OutputFormat, 'hdf5' | 'zarr'>,
    options?: io.EncodeOptions,
  ): ((image: io.Writable) => TaskEither<NdError, io.Bytes>) =>
  (image) =>
    attempt(() => io.encodeImage(format, image, options));
