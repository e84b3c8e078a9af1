import { dot, sizeOf } from '../../core/view.js';
import { cellsUnder, copyBox, overlaps, packed, rowMajor, seenFrom, withinCell, type Box } from '../box.js';
import { readRaw } from '../bytes/raw.js';
import { checkInside } from '../bytes/source.js';
import { swapBytes, wordBytes } from '../elements.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Advance } from '../task.js';
import type { TiffFile } from './directory.js';
import type { RoomAt } from './layout.js';
import { isRaw, type Page } from './page.js';
import { runStart } from './run.js';
import { codecOf, decodeSegment, storedBytes } from './segment.js';

/** The strips or tiles numbered from `first` on. */
interface Segments {
  readonly first: number;
  readonly offsets: readonly number[];
  readonly byteCounts: readonly number[];
}

/** Reads the pixels of pages, with buffers that are reused from one to the next. */
export class PixelReader {
  readonly #file: TiffFile;
  readonly #advance: Advance;
  readonly #orderedTriples: boolean;
  readonly #roomAt: RoomAt;
  #packed = new Uint8Array();
  #scratch = new Uint8Array();

  constructor(file: TiffFile, advance: Advance, orderedTriples: boolean, roomAt: RoomAt) {
    this.#file = file;
    this.#advance = advance;
    this.#orderedTriples = orderedTriples;
    this.#roomAt = roomAt;
  }

  /** Fills `target` with `box` of an uncompressed array at `position`, little-endian. */
  async readRun(
    position: number,
    layout: Pick<Page, 'shape' | 'encoding'>,
    box: Box,
    target: Uint8Array,
  ): Promise<void> {
    const { shape, encoding } = layout;
    const { source } = this.#file;
    checkInside(source, position, sizeOf(shape) * encoding.bytes, 'a plane');
    await readRaw({ source, position, shape, itemBytes: encoding.bytes }, box, target, this.#advance);
    if (encoding.bigEndian) swapBytes(target, wordBytes(encoding));
  }

  /** Fills `target` with `box` of `page`, little-endian. */
  async read(page: Page, box: Box, target: Uint8Array): Promise<void> {
    const { ratio } = codecOf(page);
    if (page.ycbcr) await this.#checkNotSubsampled(page);
    const start = await runStart(this.#file, page);
    if (start !== undefined) return this.readRun(start, page, box, target);

    const { segmentShape, encoding, bits } = page;
    const grid = page.shape.map((extent, axis) => Math.ceil(extent / segmentShape[axis]));
    const numbering = rowMajor(grid, 1);
    const { first, offsets, byteCounts } = await this.#segmentsUnder(page, box, numbering);
    const whole = packed(target, box.shape, encoding.bytes);
    const what = page.tiled ? 'a tile' : 'a strip';
    for (const part of overlaps(box, segmentShape)) {
      const number = dot(part.cell, numbering) - first;
      const rows = page.tiled ? segmentShape[2] : Math.min(segmentShape[2], page.shape[2] - part.origin[2]);
      const shape = segmentShape.with(2, rows);
      const size = storedBytes(shape, bits);
      const [offset, stated] = [offsets[number], byteCounts.at(number)];
      if (offset === 0 && stated === 0) {
        await this.#checkZeroFill(page);
        continue;
      }
      if (!Number.isSafeInteger(offset) || offset < 8) throw new FormatError(`${what} lies at the offset ${offset}`);
      // Like libtiff, we estimate a count that is missing or cannot be right.
      const byteCount =
        stated && stated * ratio >= size ? stated : Math.min(await this.#roomAt(offset), 2 * size + 1024);
      if (!Number.isSafeInteger(byteCount) || byteCount * ratio < size) {
        throw new FormatError(`${what} of ${byteCount} bytes cannot hold the ${size} that it must`);
      }
      const length = page.compression === 1 ? size : byteCount;
      checkInside(this.#file.source, offset, length, what);
      const to = seenFrom(whole, part.start, box.start);
      const partBytes = sizeOf(part.shape) * encoding.bytes;
      // The part of a strip is one run of the target; that of a tile is not.
      const run = page.tiled ? undefined : target.subarray(to.offset, to.offset + partBytes);
      if (run && isRaw(page)) {
        await this.readRun(offset, { shape, encoding }, withinCell(part), run);
        continue;
      }

      const decodedBytes = sizeOf(shape) * encoding.bytes;
      checkLimit(`the size of ${what}`, Math.max(decodedBytes, length), limits.pieceBytes);
      if (this.#packed.length < length) this.#packed = new Uint8Array(length);
      const inPlace = partBytes === decodedBytes ? run : undefined;
      if (!inPlace && this.#scratch.length < size) this.#scratch = new Uint8Array(size);
      const bytes = this.#packed.subarray(0, length);
      await this.#file.source.readInto(bytes, offset);
      const segment = { page, shape, orderedTriples: this.#orderedTriples };
      const decoded = await decodeSegment(bytes, segment, inPlace ?? this.#scratch);
      if (decoded.buffer !== target.buffer) {
        const from = seenFrom(packed(decoded, shape, encoding.bytes), part.start, part.origin);
        copyBox(from, to, part.shape, encoding.bytes);
      }
      await this.#advance(partBytes);
    }
  }

  async #segmentsUnder(page: Page, box: Box, numbering: readonly number[]): Promise<Segments> {
    const cells = cellsUnder(box, page.segmentShape);
    const first = dot(cells.start, numbering);
    const count = cells.shape.reduce((sum, extent, axis) => sum + (extent - 1) * numbering[axis], 1);
    const offsets = await this.#file.slice(page.offsets, first, count);
    return { first, offsets, byteCounts: page.byteCounts ? await this.#file.slice(page.byteCounts, first, count) : [] };
  }

  async #checkNotSubsampled({ directory }: Page): Promise<void> {
    const factors = directory.YCbCrSubSampling ? await this.#file.numbers(directory.YCbCrSubSampling) : [2, 2];
    if (factors.some((factor) => factor !== 1)) throw new UnsupportedError('subsampled YCbCr is not supported');
  }

  /** A segment that was never written reads as zeros, unless GDAL has given it another meaning. */
  async #checkZeroFill({ directory }: Page): Promise<void> {
    if (Number(await this.#file.text(directory.GdalNoData)) === 0) return;
    throw new UnsupportedError('a sparse TIFF with a no-data value other than 0 is not supported');
  }
}
