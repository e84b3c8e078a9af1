import { NdError } from '../../array/index.js';
import { viewOf } from '../decode.js';
import { FormatError, messageOf, systemCode } from '../errors.js';
import { inNode, nodeModules } from '../host.js';
import { checkLimit, limits } from '../limits.js';
import { adler32, crc32 } from './checksums.js';

// Node's zlib where there is one, since it is faster; fflate elsewhere.

export type Wrapper = 'zlib' | 'gzip';

/** No deflate stream expands by more. */
export const deflateRatio = 1032;

const tooLong = 'it unpacks to more than its stated size';

function damaged(error: unknown): unknown {
  if (error instanceof NdError || systemCode(error)) return error;
  const overflow = error instanceof Error && 'code' in error && error.code === 'ERR_BUFFER_TOO_LARGE';
  return new FormatError(`damaged deflate data: ${overflow ? tooLong : messageOf(error)}`);
}

async function inflateNatively(bytes: Uint8Array, wrapper: Wrapper, room: number): Promise<Uint8Array> {
  const { zlib } = await nodeModules();
  // One buffer for all of it, so that nothing is joined afterwards.
  const options = { maxOutputLength: Math.max(room, 1), chunkSize: Math.max(room + 1, 64) };
  const result = (wrapper === 'zlib' ? zlib.inflateSync : zlib.gunzipSync)(bytes, options);
  return new Uint8Array(result.buffer, result.byteOffset, result.length);
}

/** fflate verifies no checksum, so that is done here. */
export async function inflatePortably(bytes: Uint8Array, wrapper: Wrapper, room: number): Promise<Uint8Array> {
  const { gunzipSync, unzlibSync } = await import('fflate');
  const result = (wrapper === 'zlib' ? unzlibSync : gunzipSync)(bytes, { out: new Uint8Array(room + 1) });
  if (result.length > room) throw new Error(tooLong);
  const view = viewOf(bytes);
  const intact =
    wrapper === 'zlib'
      ? view.getUint32(bytes.length - 4) === adler32(result)
      : view.getUint32(bytes.length - 8, true) === (await crc32(result));
  if (!intact) throw new Error('incorrect data check');
  return result;
}

/** Unpacks at most `maxBytes`. */
export async function inflate(bytes: Uint8Array, wrapper: Wrapper, maxBytes: number): Promise<Uint8Array> {
  const room = Math.min(maxBytes, bytes.length * deflateRatio);
  checkLimit('the size of a compressed piece', room, limits.pieceBytes + 2 ** 24);
  return (inNode ? inflateNatively : inflatePortably)(bytes, wrapper, room).catch((error) => {
    throw damaged(error);
  });
}

type Pieces = AsyncIterable<Uint8Array>;

async function* streamNatively(packed: Pieces, wrapper: 'zlib' | 'raw'): AsyncGenerator<Uint8Array> {
  const { zlib } = await nodeModules();
  const stream = (wrapper === 'zlib' ? zlib.createInflate : zlib.createInflateRaw)({ chunkSize: 2 ** 18 });
  const feed = async (): Promise<void> => {
    for await (const piece of packed) {
      if (stream.destroyed) return;
      await new Promise((resolve) => stream.write(piece, resolve));
    }
    stream.end();
  };
  feed().catch((error) => stream.destroy(error));
  yield* stream;
}

export async function* streamPortably(packed: Pieces, wrapper: 'zlib' | 'raw'): AsyncGenerator<Uint8Array> {
  const { Inflate, Unzlib } = await import('fflate');
  const ready: Uint8Array[] = [];
  const stream = new (wrapper === 'zlib' ? Unzlib : Inflate)((part) => ready.push(part));
  for await (const piece of packed) {
    // fflate unpacks all that it is given at once.
    for (let at = 0; at < piece.length; at += 2 ** 15) {
      stream.push(piece.subarray(at, at + 2 ** 15));
      yield* ready.splice(0);
    }
  }
}

/** Unpacks a stream piece by piece, as far as it is asked for. The caller has a checksum of its own. */
export async function* inflatePieces(packed: Pieces, wrapper: 'zlib' | 'raw'): AsyncGenerator<Uint8Array> {
  try {
    yield* (inNode ? streamNatively : streamPortably)(packed, wrapper);
  } catch (error) {
    throw damaged(error);
  }
}

/** Packs `bytes` as a zlib stream. */
export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  if (!inNode) return (await import('fflate')).zlibSync(bytes);
  const { zlib } = await nodeModules();
  return new Promise((resolve, reject) =>
    zlib.deflate(bytes, { chunkSize: 2 ** 16 }, (error, packed) => (error ? reject(error) : resolve(packed))),
  );
}
