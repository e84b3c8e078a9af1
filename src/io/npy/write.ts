import { annotate } from '../annotation.js';
import { concat } from '../bytes/source.js';
import { bytesOf } from '../elements.js';
import { checkLimit, limits } from '../limits.js';
import type { PlainImage } from '../stored.js';
import { formatNpyHeader } from './header.js';

export function* encodeNpy(image: PlainImage): Generator<Uint8Array> {
  yield formatNpyHeader(image);
  for (let at = 0; at < image.values.byteLength; at += 2 ** 25) yield bytesOf(image.values, at, at + 2 ** 25);
}

/** Axes and voxel size go into the member's zip comment, where NumPy does not mistake them for an array. */
export async function encodeNpz(key: string, image: PlainImage, compress: boolean): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  checkLimit('the size of an npz file', image.values.byteLength, limits.pieceBytes, ': write npy, HDF5 or Zarr');
  const options = { level: compress ? 6 : 0, mtime: '1980-01-02', comment: JSON.stringify(annotate(image)) } as const;
  return zipSync({ [`${key}.npy`]: [concat([...encodeNpy(image)]), options] });
}
