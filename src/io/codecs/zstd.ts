import { concat } from '../bytes/source.js';
import { hasMagic, viewOf } from '../decode.js';
import { FormatError, messageOf } from '../errors.js';
import { canRun, unpackStated } from './library.js';

/** A block of four bytes can stand for 128 KiB. */
export const zstdRatio = 2 ** 15;

/** The size that the first frame states for its contents, if it does (RFC 8878, section 3.1.1.1). */
function statedSize(bytes: Uint8Array): number | undefined {
  if (bytes.length < 9 || !hasMagic(bytes, '\x28\xb5\x2f\xfd')) throw new FormatError('damaged zstd data: no frame');
  const flags = bytes[4];
  const singleSegment = (flags >> 5) & 1;
  const width = [singleSegment, 2, 4, 8][flags >> 6];
  const start = 6 - singleSegment + [0, 1, 2, 4][flags & 3];
  if (width === 0) return undefined;
  const field = new Uint8Array(8);
  field.set(bytes.subarray(start, start + width));
  return Number(viewOf(field).getBigUint64(0, true)) + (width === 2 ? 256 : 0);
}

/** Unpacks at most `maxBytes`. */
export async function unzstd(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  const stated = statedSize(bytes);
  if (stated !== undefined && (await canRun('zstd'))) return unpackStated('zstd', bytes, stated, maxBytes);
  // fzstd is slower, but runs anywhere, and can be stopped when a frame of unknown size gives too much.
  const { Decompress } = await import('fzstd');
  const parts: Uint8Array[] = [];
  let size = 0;
  try {
    // fzstd allocates the window that a frame asks for. zstd itself accepts 2^27 bytes.
    // A frame of one segment has its contents for a window.
    if (bytes[4] & 32 ? stated! > maxBytes : bytes[5] >> 3 > 17) throw new Error('its window is too large');
    const stream = new Decompress((part) => {
      if ((size += part.length) > maxBytes) throw new Error('it unpacks to more than its stated size');
      parts.push(part);
    });
    stream.push(bytes, true);
  } catch (error) {
    throw new FormatError(`damaged zstd data: ${messageOf(error)}`);
  }
  return parts.length === 1 ? parts[0] : concat(parts);
}
