import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';

/** Bytes with random access: a file, a URL, memory, or part of one of those. Callers stay within `size`. */
export interface ByteSource {
  readonly size: number;
  readInto(target: Uint8Array, position: number): Promise<void>;
  /** Where reading needs no waiting. */
  readonly readIntoSync?: (target: Uint8Array, position: number) => void;
  close?(): void;
}

/** A source that can be read without waiting. */
export interface LocalSource extends ByteSource {
  readonly readIntoSync: NonNullable<ByteSource['readIntoSync']>;
}

export const localSource = (size: number, readIntoSync: LocalSource['readIntoSync']): LocalSource => ({
  size,
  readIntoSync,
  readInto: async (target, position) => readIntoSync(target, position),
});

/** Below this, a trip through the thread pool costs more than the read. */
export const smallRead = 2 ** 20;

/** Something lies beyond the end of the file. */
export class TruncatedError extends FormatError {}

export function checkInside(source: ByteSource, position: number, length: number, what: string): void {
  if (position >= 0 && length >= 0 && position + length <= source.size) return;
  throw new TruncatedError(`truncated: ${what} needs bytes ${position} to ${position + length} of ${source.size}`);
}

/** A copy of part of `source`. `what` names that part if it turns out to be missing. */
export async function readBytes(
  source: ByteSource,
  position: number,
  length: number,
  what: string,
  limit: number = limits.pieceBytes,
): Promise<Uint8Array> {
  checkInside(source, position, length, what);
  checkLimit(`the size of ${what}`, length, limit);
  const bytes = new Uint8Array(length);
  if (length > 0) await source.readInto(bytes, position);
  return bytes;
}

export async function* piecesOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const size = 2 ** 18;
  for (let at = 0; at < source.size; at += size) {
    yield readBytes(source, at, Math.min(size, source.size - at), 'a piece');
  }
}

export const memorySource = (bytes: Uint8Array): LocalSource =>
  localSource(bytes.length, (target, position) => target.set(bytes.subarray(position, position + target.length)));

/** `source`, which is fetched whole if reading from it means waiting. */
export async function fetched(source: ByteSource): Promise<LocalSource> {
  const { readIntoSync } = source;
  return readIntoSync ? { ...source, readIntoSync } : memorySource(await readBytes(source, 0, source.size, 'the file'));
}

export const blobSource = (blob: Blob): ByteSource => ({
  size: blob.size,
  async readInto(target, position) {
    target.set(new Uint8Array(await blob.slice(position, position + target.length).arrayBuffer()));
  },
});

export function partOf(source: ByteSource, start: number, size: number, what: string): ByteSource {
  checkInside(source, start, size, what);
  return { size, readInto: (target, position) => source.readInto(target, start + position) };
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let position = 0;
  for (const part of parts) {
    whole.set(part, position);
    position += part.length;
  }
  return whole;
}

/**
 * A `Uint8Array` over an `ArrayBuffer` of its own, spelt so that TypeScript 5.4 reads it too.
 *
 * @category Writing files
 */
export type Bytes = ReturnType<typeof Uint8Array.from>;
