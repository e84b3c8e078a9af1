import { type Box, copyBox, packed, seenFrom } from '../box.js';
import { unpackSamples } from '../codecs/bits.js';
import { swapBytes } from '../elements.js';
import { FormatError } from '../errors.js';
import type { Advance } from '../task.js';

export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** Bits in a sample. */
  readonly depth: number;
  readonly interlaced: boolean;
}

/** Every `down`-th row from `y` on, and every `across`-th column from `x` on. */
interface Pass {
  readonly y: number;
  readonly x: number;
  readonly down: number;
  readonly across: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowBytes: number;
}

const adam7 = [
  [0, 0, 8, 8],
  [0, 4, 8, 8],
  [4, 0, 8, 4],
  [0, 2, 4, 4],
  [2, 0, 4, 2],
  [0, 1, 2, 2],
  [1, 0, 2, 1],
];

const passesOf = ({ width, height, samples, depth, interlaced }: Raster): Pass[] =>
  (interlaced ? adam7 : [[0, 0, 1, 1]])
    .map(([y, x, down, across]) => {
      const [rows, columns] = [Math.ceil((height - y) / down), Math.ceil((width - x) / across)];
      return { y, x, down, across, rows, columns, rowBytes: Math.ceil((columns * samples * depth) / 8) };
    })
    .filter(({ rows, columns }) => rows > 0 && columns > 0);

/** The size of the pixel data once it is inflated. */
export const filteredBytes = (raster: Raster): number =>
  passesOf(raster).reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0);

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}

/** Undoes a row's filter, in place. It and the row above start with one pixel of zeros, of `back` bytes. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, back: number): void {
  const { length } = row;
  if (filter === 1) for (let i = back; i < length; i++) row[i] += row[i - back];
  else if (filter === 2) for (let i = back; i < length; i++) row[i] += above[i];
  else if (filter === 3) for (let i = back; i < length; i++) row[i] += (row[i - back] + above[i]) >> 1;
  else if (filter === 4) for (let i = back; i < length; i++) row[i] += paeth(row[i - back], above[i], above[i - back]);
  else if (filter !== 0) throw new FormatError(`a row has the unknown filter ${filter}`);
}

/** Gives a function that fills its argument with the next bytes of `pieces`, and says whether there were enough. */
function inOrder(pieces: AsyncIterator<Uint8Array>): (target: Uint8Array) => Promise<boolean> {
  let rest: Uint8Array = new Uint8Array();
  return async (target) => {
    for (let done = 0; done < target.length;) {
      if (rest.length === 0) {
        const next = await pieces.next();
        if (next.done) return false;
        rest = next.value;
      }
      const part = rest.subarray(0, target.length - done);
      target.set(part, done);
      done += part.length;
      rest = rest.subarray(part.length);
    }
    return true;
  };
}

/** Decodes inflated pixel data row by row, and keeps `box` of it, whose axes are Y, X and samples. */
export async function readPixels(
  raster: Raster,
  pieces: AsyncIterator<Uint8Array>,
  box: Box,
  target: Uint8Array,
  advance: Advance,
): Promise<void> {
  const { samples, depth } = raster;
  const [[top, left, firstSample], [height, width, keptSamples]] = [box.start, box.shape];
  const itemBytes = Math.ceil(depth / 8);
  const pixelBytes = samples * itemBytes;
  const whole = packed(target, box.shape, itemBytes);
  const fill = inOrder(pieces);
  const filter = new Uint8Array(1);
  for (const { y, x, down, across, rows, columns, rowBytes } of passesOf(raster)) {
    const firstColumn = Math.ceil((left - x) / across);
    const shape = [Math.ceil((left + width - x) / across) - firstColumn, keptSamples];
    let [row, above] = [0, 1].map(() => new Uint8Array(pixelBytes + rowBytes));
    for (let i = 0, line = y; i < rows; i++, line += down, [row, above] = [above, row]) {
      const stored = row.subarray(pixelBytes);
      const complete = (await fill(filter)) && (await fill(stored));
      if (!complete) throw new FormatError('truncated: the pixel data ends before the last row');
      unfilter(filter[0], row, above, pixelBytes);
      if (line < top || line >= top + height) continue;
      const bytes = depth < 8 ? unpackSamples(stored, { rows: 1, samplesPerRow: columns, bits: depth }, 1) : stored;
      const from = seenFrom({ bytes, offset: 0, strides: [pixelBytes, itemBytes] }, [firstColumn, firstSample]);
      const to = seenFrom(whole, [line - top, x + firstColumn * across - left, 0]);
      copyBox(from, { ...to, strides: [to.strides[1] * across, itemBytes] }, shape, itemBytes);
      await advance(shape[0] * keptSamples * itemBytes);
    }
  }
  swapBytes(target, itemBytes);
  if (await fill(filter)) throw new FormatError('the pixel data goes on after the last row');
}
