import { sizeOf } from '../../core/view.js';
import type { TiffFile } from './directory.js';
import { isRaw, type Page } from './page.js';

const starts = new WeakMap<Page, number | undefined>();

async function findStart(file: TiffFile, page: Page): Promise<number | undefined> {
  const { shape, segmentShape, offsets, byteCounts, encoding } = page;
  if (!isRaw(page) || page.tiled) return undefined;
  const [height, rowsPerStrip, rowBytes] = [shape[2], segmentShape[2], sizeOf(shape.slice(3)) * encoding.bytes];
  const stripsPerPlane = Math.ceil(height / rowsPerStrip);
  const positions = await file.slice(offsets, 0, offsets.count);
  const sizes = byteCounts && (await file.slice(byteCounts, 0, offsets.count));
  let next = positions[0];
  for (let strip = 0; strip < positions.length; strip++) {
    const size = Math.min(rowsPerStrip, height - (strip % stripsPerPlane) * rowsPerStrip) * rowBytes;
    // Some cameras leave the sizes at zero.
    if (positions[strip] !== next || (sizes?.[strip] || size) < size) return undefined;
    next += size;
  }
  return Number.isSafeInteger(positions[0]) && positions[0] >= 8 ? positions[0] : undefined;
}

/** Where the elements of `page` begin, if its strips are one uncompressed run, as in an npy file. */
export async function runStart(file: TiffFile, page: Page): Promise<number | undefined> {
  if (!starts.has(page)) starts.set(page, await findStart(file, page));
  return starts.get(page);
}
