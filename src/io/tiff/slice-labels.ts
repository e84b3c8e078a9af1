/*
 * ImageJ's label for each plane, which is where a stack has the names of its channels. One tag holds a header and then
 * the blocks that it announces by type and number; another has their sizes. Text is UTF-16 in the file's byte order.
 */
import { concat } from '../bytes/source.js';
import { viewOf } from '../decode.js';
import type { Directory, TiffFile } from './directory.js';
import type { Entry } from './entries.js';
import { fieldTypes } from './tags.js';

/** 'IJIJ' and 'labl'. */
const [magic, labelType] = [0x494a494a, 0x6c61626c];

/** Empty if there are none, or they are ill-formed. */
export async function readSliceLabels(file: TiffFile, { ImageJSizes, ImageJBlocks }: Directory): Promise<string[]> {
  if (!ImageJSizes?.count || !ImageJBlocks) return [];
  const sizes = await file.slice(ImageJSizes, 0, ImageJSizes.count);
  const sum = (from: number, to: number): number => sizes.slice(from, to).reduce((a, b) => a + b, 0);
  if (sizes[0] < 12 || !sizes.every((size) => Number.isInteger(size) && size >= 0)) return [];
  if (sum(0, sizes.length) > ImageJBlocks.count) return [];
  const header = viewOf(await file.bytes(ImageJBlocks, 0, sizes[0]));
  const word = (at: number): number => header.getUint32(at, file.littleEndian);
  for (let at = 4, first = 1; word(0) === magic && at + 8 <= sizes[0]; first += word(at + 4), at += 8) {
    if (word(at) !== labelType) continue;
    const last = first + word(at + 4);
    const bytes = await file.bytes(ImageJBlocks, sum(0, first), sum(first, last));
    const decoder = new TextDecoder(file.littleEndian ? 'utf-16le' : 'utf-16be');
    let end = 0;
    return sizes.slice(first, last).map((size) => decoder.decode(bytes.subarray(end, (end += size))));
  }
  return [];
}

/** For a little-endian file. */
export function sliceLabelEntries(labels: readonly string[]): Entry[] {
  const texts = labels.map((label) => Uint16Array.from(label.split(''), (unit) => unit.charCodeAt(0)));
  const blocks = [Uint32Array.of(magic, labelType, labels.length), ...texts].map(
    ({ buffer }) => new Uint8Array(buffer),
  );
  return [
    ['ImageJSizes', fieldTypes.long, blocks.map(({ length }) => length)],
    ['ImageJBlocks', fieldTypes.byte, concat(blocks)],
  ];
}
