import { type ByteSource, readBytes } from './bytes/source.js';
import { readZip } from './bytes/zip.js';
import { decodeText, hasMagic } from './decode.js';
import { FormatError, UnsupportedError } from './errors.js';
import { hdf5Magic, signaturePositions } from './hdf5/header.js';
import { openHdf5 } from './hdf5/read.js';
import { jpegMagic, openJpeg } from './jpeg/read.js';
import { npyMagic } from './npy/header.js';
import { openNpy, openNpz } from './npy/read.js';
import { pngMagic } from './png/chunks.js';
import { openPng } from './png/read.js';
import type { Container } from './stored.js';
import { openTable, type TableOptions } from './table/read.js';
import { looksLikeText } from './table/rows.js';
import { openTiff } from './tiff/read.js';
import { openZarr } from './zarr/read.js';
import { zipStore } from './zarr/store.js';

/** What people try to open, so that a refusal can name it. */
const otherFormats = {
  GIF8: 'a GIF image',
  '\x1f\x8b': 'a gzip archive',
  ZISRAWFILE: 'a Zeiss CZI file',
  '\xda\xce\xbe\x0a': 'a Nikon ND2 file',
  'p\0\0\0': 'a Leica LIF file',
  'MATLAB 5': 'a MATLAB file from before version 7.3',
  '%PDF': 'a PDF document',
  '\xd0\xcf\x11\xe0': 'an Office document',
  'version https://git-lfs': 'a Git LFS pointer to a file',
  '<': 'an HTML or XML document',
  '{': 'a JSON document',
};

async function isHdf5(source: ByteSource): Promise<boolean> {
  for (const at of signaturePositions(Math.min(source.size, 2 ** 21))) {
    if (hasMagic(await readBytes(source, at, hdf5Magic.length, 'a signature'), hdf5Magic)) return true;
  }
  return false;
}

async function openArchive(source: ByteSource): Promise<Container> {
  const members = await readZip(source);
  const store = zipStore(members);
  const zarr = store && (await openZarr(store));
  if (zarr) return zarr;
  if (members.size === 0 || [...members.keys()].some((name) => name.endsWith('.npy'))) return openNpz(members);
  throw new UnsupportedError('this zip archive holds neither npy arrays nor a Zarr store');
}

/** Hands a file to the reader that its first bytes call for. */
export async function openByContent(source: ByteSource, options: TableOptions): Promise<Container> {
  if (source.size === 0) throw new FormatError('the file is empty');
  const head = await readBytes(source, 0, Math.min(source.size, 512), 'the header');
  const startsWith = (...magics: string[]): boolean => magics.some((magic) => hasMagic(head, magic));
  if (startsWith(npyMagic)) return openNpy(source);
  if (startsWith('II*\0', 'MM\0*', 'II+\0', 'MM\0+')) return openTiff(source);
  if (startsWith(pngMagic)) return openPng(source);
  if (startsWith(jpegMagic)) return openJpeg(source);
  if (startsWith('PK\x03\x04', 'PK\x05\x06')) return openArchive(source);
  if (await isHdf5(source)) return openHdf5(source);
  const [, other] = Object.entries(otherFormats).find(([magic]) => startsWith(magic)) ?? [];
  // A table may begin with a cell such as <0.1.
  const isBound = /^<[= ]*[-.\d]/.test(decodeText(head));
  if ((!other || isBound) && looksLikeText(head)) return openTable(source, options);
  throw new UnsupportedError(`this is ${other ? `${other}, ` : ''}not npy, npz, TIFF, HDF5, Zarr, PNG, JPEG or CSV`);
}
