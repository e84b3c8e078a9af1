import { NdError, OutOfMemoryError } from '../array/index.js';

/**
 * A file that cannot be read or written. It is thrown as it is when the system or the network is the cause, and is the
 * base of {@link FormatError} and {@link UnsupportedError}.
 *
 * @example
 * ```ts
 * import { FileError, readImage } from 'ndfuse/io';
 *
 * const error = await readImage('missing.tif').catch((thrown: unknown) => thrown);
 * error instanceof FileError && error.file; // => 'missing.tif'
 * ```
 * @category Errors
 */
export class FileError extends NdError {
  override readonly name: string = 'FileError';
  /** The path or address, or `'<bytes>'`. The message starts with it. */
  readonly file: string = '';
}

/**
 * A file that is truncated, damaged or inconsistent.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage, readImage } from 'ndfuse/io';
 *
 * const bytes = await encodeImage('npy', zeros([8, 8]));
 * await readImage(bytes.subarray(0, 200)); // throws FormatError
 * ```
 * @category Errors
 */
export class FormatError extends FileError {
  override readonly name: string = 'FormatError';
}

/**
 * A format, or a feature of one, that ndfuse does not read or write. The file may well be sound.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { writeImage } from 'ndfuse/io';
 *
 * await writeImage('plane.jpg', zeros([8, 8], 'u8')); // throws UnsupportedError
 * ```
 * @category Errors
 */
export class UnsupportedError extends FileError {
  override readonly name: string = 'UnsupportedError';
}

/** Text from a file, made short and harmless for a one-line message. */
export function quote(text: string, length = 60): string {
  return `'${text.slice(0, length).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '\ufffd')}${text.length > length ? '…' : ''}'`;
}

export const quoteAll = (texts: readonly string[]): string =>
  texts
    .slice(0, 12)
    .map((text) => quote(text))
    .join(', ') + (texts.length > 12 ? ` and ${texts.length - 12} more` : '');

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The code of a failed system call, such as 'ENOENT'. */
export const systemCode = (error: unknown): string | undefined =>
  error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined;

function typed(error: unknown): NdError {
  if (error instanceof NdError) return error;
  const message = messageOf(error);
  // Node words these as "CODE: reason, call 'path'", and the path may be a temporary one.
  if (systemCode(error)) return new FileError(/^\w+: ([^,]+)/.exec(message)?.[1] ?? message, { cause: error });
  if (/allocation failed/i.test(message)) return new OutOfMemoryError('not enough memory', { cause: error });
  return new FormatError(message, { cause: error });
}

const named = new WeakSet<NdError>();

/** Runs `work`, so that whatever goes wrong is an NdError whose message starts with the file. */
export async function inFile<A>(file: string, work: () => Promise<A>): Promise<A> {
  try {
    return await work();
  } catch (thrown) {
    const error = typed(thrown);
    if (named.has(error)) throw error;
    named.add(error);
    const message = `${file}: ${error.message}`;
    const stack = error.stack?.replace(error.message, () => message);
    throw Object.assign(error, { message, stack }, error instanceof FileError ? { file } : {});
  }
}
