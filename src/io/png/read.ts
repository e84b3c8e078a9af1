import * as t from 'io-ts';
import { type ByteSource, fetched, piecesOf, readBytes } from '../bytes/source.js';
import { calibrate } from '../calibration.js';
import { deflateRatio, inflatePieces } from '../codecs/deflate.js';
import { decode, decodeText, Extent, numberWhere, viewOf } from '../decode.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { type Container, single } from '../stored.js';
import { readChunks } from './chunks.js';
import { filteredBytes, readPixels } from './pixels.js';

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

/** sCAL holds the size of a pixel of the subject. pHYs is about printing, and is not read. */
function pixelSize(data: Uint8Array | undefined): number[] {
  const metres = data?.[0] === 1 ? decodeText(data.subarray(1)).split('\0') : [];
  return [metres[1], metres[0]].map((text) => Number((Number(text) * 1e6).toPrecision(15)));
}

/** Samples are as stored: no gamma, no scaling, and a palette's indices. */
export async function openPng(source: ByteSource): Promise<Container> {
  const chunks = new Map<string, Uint8Array>();
  const parts: ByteSource[] = [];
  for await (const { type, data } of readChunks(await fetched(source))) {
    if (/^[A-Z]/.test(type) && !['IHDR', 'PLTE', 'IDAT', 'IEND'].includes(type)) {
      throw new UnsupportedError(`the PNG needs the unknown chunk ${quote(type)}`);
    }
    if (type === 'IDAT') parts.push(data);
    else if (['IHDR', 'sCAL', 'acTL'].includes(type)) chunks.set(type, await readBytes(data, 0, data.size, type, 1024));
  }
  const { width, height, depth, colourType, interlace } = parseHeader(chunks.get('IHDR'));
  const { samples } = colourTypes[colourType];
  const raster = { width, height, samples, depth, interlaced: interlace === 1 };
  const [shape, axes] = samples > 1 ? [[height, width, samples], 'YXS'] : [[height, width], 'YX'];
  checkLimit('the size of the image', height * width * samples * Math.ceil(depth / 8), limits.pieceBytes);
  if (parts.reduce((sum, part) => sum + part.size, 0) * deflateRatio < filteredBytes(raster)) {
    throw new FormatError(`truncated: too little pixel data for ${width} x ${height}`);
  }
  async function* compressed(): AsyncGenerator<Uint8Array> {
    for (const part of parts) yield* piecesOf(part);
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
      const withSamples = samples > 1 ? box : { start: [...box.start, 0], shape: [...box.shape, 1] };
      const pieces = inflatePieces(compressed(), 'zlib');
      try {
        await readPixels(raster, pieces, withSamples, target, advance);
      } finally {
        await pieces.return(undefined);
      }
    },
  });
}
