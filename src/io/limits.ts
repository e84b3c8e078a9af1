import { LimitError } from '../array/index.js';
import { sizeOf } from '../core/view.js';
import { cellsUnder, type Box } from './box.js';

/** What a file may ask of us. docs/files.md states these. */
export const limits = {
  rank: 16,
  /** The default of the option `maxBytes`. */
  arrayBytes: 2 ** 33,
  /** Anything that is unpacked or held in one piece: a chunk, a strip, a PNG, a download. */
  pieceBytes: 2 ** 31,
  /** The decoder takes some 40 bytes for each. */
  jpegPixels: 2 ** 26,
  metadataBytes: 2 ** 26,
  tableBytes: 2 ** 28,
  /** TIFF directories, members of an archive, nodes of a store. */
  entries: 2 ** 20,
  chunksPerRead: 2 ** 22,
  nesting: 32,
} as const;

export function checkLimit(what: string, amount: number, limit: number, advice = ''): void {
  if (!(amount <= limit)) throw new LimitError(`${what} is ${amount}, above the limit of ${limit}${advice}`);
}

export const checkChunkCount = (box: Box, chunkShape: readonly number[]): void =>
  checkLimit('the number of chunks to read', sizeOf(cellsUnder(box, chunkShape).shape), limits.chunksPerRead);
