import { type ByteSource, concat, partOf, piecesOf, readBytes } from '../bytes/source.js';
import { crc32 } from '../codecs/checksums.js';
import { encodeText, uint32At, viewOf } from '../decode.js';
import { FormatError, quote } from '../errors.js';
import { checkLimit, limits } from '../limits.js';

export const pngMagic = '\x89PNG\r\n\x1a\n';

/** The chunks of a file, up to IEND, each checked against its checksum. */
export async function* readChunks(source: ByteSource): AsyncGenerator<{ type: string; data: ByteSource }> {
  for (let at = pngMagic.length, type = '', count = 1; type !== 'IEND'; count++) {
    checkLimit('the number of chunks', count, limits.entries);
    const head = await readBytes(source, at, 8, 'the next chunk');
    type = String.fromCharCode(...head.subarray(4));
    const what = `the chunk ${quote(type)}`;
    const data = partOf(source, at + 8, uint32At(head, 0, false), what);
    const stated = uint32At(await readBytes(source, at + 8 + data.size, 4, what), 0, false);
    let found = await crc32(head.subarray(4));
    for await (const piece of piecesOf(data)) found = await crc32(piece, found);
    if (found !== stated) throw new FormatError(`${what} fails its checksum`);
    yield { type, data };
    at += 12 + data.size;
  }
}

export async function encodeChunk(type: string, data: Uint8Array): Promise<Uint8Array> {
  const bytes = concat([new Uint8Array(4), encodeText(type), data, new Uint8Array(4)]);
  viewOf(bytes).setUint32(0, data.length);
  viewOf(bytes).setUint32(bytes.length - 4, await crc32(bytes.subarray(4, -4)));
  return bytes;
}
