import { annotate, escapeUnicode } from '../annotation.js';
import { fileSource } from '../bytes/file.js';
import { concat, readBytes } from '../bytes/source.js';
import { joinZips } from '../bytes/zip-add.js';
import { hasMagic } from '../decode.js';
import { bytesOf } from '../elements.js';
import { checkLimit, limits } from '../limits.js';
import type { PlainImage } from '../stored.js';
import { formatNpyHeader } from './header.js';

export function* encodeNpy(image: PlainImage): Generator<Uint8Array> {
  yield formatNpyHeader(image);
  for (let at = 0; at < image.values.byteLength; at += 2 ** 25) yield bytesOf(image.values, at, at + 2 ** 25);
}

/** The labels go into the member's zip comment, where NumPy does not mistake them for an array. */
export async function encodeNpz(key: string, image: PlainImage, compress: boolean): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  checkLimit('the size of an npz file', image.values.byteLength, limits.pieceBytes, ': write npy, HDF5 or Zarr');
  const comment = escapeUnicode(JSON.stringify(annotate(image)));
  checkLimit('the length of the labels', comment.length, 0xffff);
  const options = { level: compress ? 6 : 0, mtime: '1980-01-02', comment } as const;
  return zipSync({ [`${key}.npy`]: [concat([...encodeNpy(image)]), options] });
}

/** The npz file `added`, with the other members of the archive at the path `old`, if that is one. */
export async function* withOtherMembers(added: Uint8Array, old: string | undefined): AsyncGenerator<Uint8Array> {
  const source = old === undefined ? undefined : await fileSource(old);
  try {
    const isArchive = source && hasMagic(await readBytes(source, 0, Math.min(source.size, 2), 'the header'), 'PK');
    yield* isArchive ? joinZips(source, added) : [added];
  } finally {
    source?.close?.();
  }
}
