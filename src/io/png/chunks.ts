import { concat } from '../bytes/source.js';
import { crc32 } from '../codecs/checksums.js';
import { encodeText, viewOf } from '../decode.js';
import { FormatError, quote } from '../errors.js';

export const pngMagic = '\x89PNG\r\n\x1a\n';

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

/** The chunks of a file, up to IEND, each checked against its checksum. */
export async function* readChunks(bytes: Uint8Array): AsyncGenerator<Chunk> {
  const view = viewOf(bytes);
  for (let at = pngMagic.length, type = ''; type !== 'IEND';) {
    const end = at + 8 + (at + 4 <= bytes.length ? view.getUint32(at) : 0);
    if (end + 4 > bytes.length) throw new FormatError('truncated: the PNG ends before its last chunk');
    type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if ((await crc32(bytes.subarray(at + 4, end))) !== view.getUint32(end)) {
      throw new FormatError(`the chunk ${quote(type)} fails its checksum`);
    }
    yield { type, data: bytes.subarray(at + 8, end) };
    at = end + 4;
  }
}

export async function encodeChunk({ type, data }: Chunk): Promise<Uint8Array> {
  const bytes = concat([new Uint8Array(4), encodeText(type), data, new Uint8Array(4)]);
  viewOf(bytes).setUint32(0, data.length);
  viewOf(bytes).setUint32(bytes.length - 4, await crc32(bytes.subarray(4, -4)));
  return bytes;
}
