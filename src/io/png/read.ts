import * as t from 'io-ts';
import { copyBox, packed, rowMajor, seenFrom } from '../box.js';
import { type ByteSource, concat, readBytes } from '../bytes/source.js';
import { calibrate } from '../calibration.js';
import { unpackSamples } from '../codecs/bits.js';
import { deflateRatio, inflate } from '../codecs/deflate.js';
import { decode, decodeText, Extent, numberWhere, viewOf } from '../decode.js';
import { swapBytes } from '../elements.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { type Container, single } from '../stored.js';
import { readChunks } from './chunks.js';

// fast-png writes our PNGs but does not read them: it unpacks without a bound, takes missing pixel data for zeros,
// and cannot read interlaced files below 8 bits.

/** For each colour type, its samples per pixel and its bit depths. */
const colourTypes: Readonly<Record<number, { samples: number; depths: readonly number[] }>> = {
  0: { samples: 1, depths: [1, 2, 4, 8, 16] },
  2: { samples: 3, depths: [8, 16] },
  3: { samples: 1, depths: [1, 2, 4, 8] },
  4: { samples: 2, depths: [8, 16] },
  6: { samples: 4, depths: [8, 16] },
};

const Header = t.type({
  width: Extent,
  height: Extent,
  depth: Extent,
  colourType: numberWhere('a colour type', (value) => value in colourTypes),
  compression: t.literal(0),
  filter: t.literal(0),
  interlace: numberWhere('0 or 1', (value) => value <= 1),
});
type Header = t.TypeOf<typeof Header>;

function parseHeader(data: Uint8Array | undefined): Header {
  if (data?.length !== 13) throw new FormatError('the PNG has no header chunk');
  const [depth, colourType, compression, filter, interlace] = data.subarray(8);
  const [width, height] = [0, 4].map((at) => viewOf(data).getUint32(at));
  const header = decode(Header, { width, height, depth, colourType, compression, filter, interlace }, 'PNG header');
  if (colourTypes[colourType].depths.includes(depth)) return header;
  throw new FormatError(`bad PNG header: colour type ${colourType} has no depth ${depth}`);
}

/** First row and column, and the steps between rows and columns, of each pass. */
const adam7 = ['0088', '0488', '4084', '0244', '2042', '0122', '1021'].map((pass) => [...pass].map(Number));

interface Pass {
  readonly start: readonly number[];
  readonly steps: readonly number[];
  readonly rows: number;
  readonly columns: number;
  readonly rowBytes: number;
}

const passesOf = ({ width, height, depth, colourType, interlace }: Header): Pass[] =>
  (interlace ? adam7 : [[0, 0, 1, 1]])
    .map(([y, x, down, across]) => {
      const [rows, columns] = [Math.ceil((height - y) / down), Math.ceil((width - x) / across)];
      const rowBytes = Math.ceil((columns * colourTypes[colourType].samples * depth) / 8);
      return { start: [y, x], steps: [down, across], rows, columns, rowBytes };
    })
    .filter(({ rows, columns }) => rows > 0 && columns > 0);

function paeth(left: number, up: number, corner: number): number {
  const [a, b, c] = [Math.abs(up - corner), Math.abs(left - corner), Math.abs(left + up - 2 * corner)];
  return a <= b && a <= c ? left : b <= c ? up : corner;
}

/** Undoes the filter of each row, in place, and closes the gaps where the rows named their filters. */
function unfilter(bytes: Uint8Array, { rows, rowBytes }: Pass, pixelBytes: number): Uint8Array {
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    const filter = bytes[from++];
    if (filter > 4) throw new FormatError(`a row has the unknown filter ${filter}`);
    for (let x = 0; x < rowBytes; x++, from++, to++) {
      const left = x < pixelBytes ? 0 : bytes[to - pixelBytes];
      const up = row === 0 ? 0 : bytes[to - rowBytes];
      let guess = 0;
      if (filter === 4) guess = paeth(left, up, row === 0 || x < pixelBytes ? 0 : bytes[to - rowBytes - pixelBytes]);
      else if (filter !== 0) guess = filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
      bytes[to] = bytes[from] + guess;
    }
  }
  return bytes.subarray(0, rows * rowBytes);
}

async function decodePixels(header: Header, compressed: Uint8Array, size: number): Promise<Uint8Array> {
  const { width, height, depth, colourType } = header;
  const pixelBytes = colourTypes[colourType].samples * Math.ceil(depth / 8);
  const bytes = await inflate(compressed, 'zlib', size);
  if (bytes.length < size) throw new FormatError(`truncated: the pixels take ${bytes.length} bytes of ${size}`);
  const image = packed(new Uint8Array(header.interlace ? height * width * pixelBytes : 0), [height, width], pixelBytes);
  let at = 0;
  for (const pass of passesOf(header)) {
    const { rows, columns } = pass;
    let pixels = unfilter(bytes.subarray(at, (at += rows * (pass.rowBytes + 1))), pass, pixelBytes);
    if (depth < 8) pixels = unpackSamples(pixels, { rows, samplesPerRow: columns, bits: depth }, 1);
    if (depth > 8) swapBytes(pixels, 2);
    if (!header.interlace) return pixels;
    const to = {
      ...seenFrom(image, pass.start),
      strides: image.strides.map((stride, axis) => stride * pass.steps[axis]),
    };
    copyBox(packed(pixels, [rows, columns], pixelBytes), to, [rows, columns], pixelBytes);
  }
  return image.bytes;
}

/** sCAL holds the size of a pixel of the subject. pHYs is about printing, and is not read. */
function pixelSize(data: Uint8Array | undefined): number[] {
  const metres = data?.[0] === 1 ? decodeText(data.subarray(1, 200)).split('\0') : [];
  return [metres[1], metres[0]].map((text) => Number((Number(text) * 1e6).toPrecision(15)));
}

/** Samples are as stored: no gamma, no scaling, and a palette's indices. */
export async function openPng(source: ByteSource): Promise<Container> {
  const chunks = new Map<string, Uint8Array>();
  const parts: Uint8Array[] = [];
  for await (const { type, data } of readChunks(await readBytes(source, 0, source.size, 'the PNG'))) {
    if (/^[A-Z]/.test(type) && !['IHDR', 'PLTE', 'IDAT', 'IEND'].includes(type)) {
      throw new UnsupportedError(`the PNG needs the unknown chunk ${quote(type)}`);
    }
    if (type === 'IDAT') checkLimit('the number of chunks', parts.push(data), limits.entries);
    else if (['IHDR', 'sCAL', 'acTL'].includes(type)) chunks.set(type, data);
  }
  const header = parseHeader(chunks.get('IHDR'));
  const { width, height, depth, colourType } = header;
  const { samples } = colourTypes[colourType];
  const itemBytes = Math.ceil(depth / 8);
  const [shape, axes] = samples > 1 ? [[height, width, samples], 'YXS'] : [[height, width], 'YX'];
  checkLimit('the size of the image', height * width * samples * itemBytes, limits.pieceBytes);
  const size = passesOf(header).reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0);
  if (parts.reduce((sum, part) => sum + part.length, 0) * deflateRatio < size) {
    throw new FormatError(`truncated: too little pixel data for ${width} x ${height}`);
  }
  return single('png', {
    dtype: depth > 8 ? 'u16' : 'u8',
    shape,
    axes,
    spacing: calibrate(axes, [...pixelSize(chunks.get('sCAL')), 1].slice(0, shape.length)).spacing,
    chunks: shape,
    notes: [
      ...(colourType === 3 ? ['the values are indices into a palette'] : []),
      ...(chunks.has('acTL') ? ['only the first frame of the animation is read'] : []),
    ],
    async read(box, target, advance) {
      const bytes = await decodePixels(header, parts.length === 1 ? parts[0] : concat(parts), size);
      const from = seenFrom({ bytes, offset: 0, strides: rowMajor(shape, itemBytes) }, box.start);
      copyBox(from, packed(target, box.shape, itemBytes), box.shape, itemBytes);
      await advance(target.length);
    },
  });
}
