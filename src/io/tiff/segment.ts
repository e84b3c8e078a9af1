import { sizeOf } from '../../core/view.js';
import { packBitsRatio, reverseBits, unpackPackBits, unpackSamples } from '../codecs/bits.js';
import { deflateRatio, inflate } from '../codecs/deflate.js';
import { lzwRatio, unpackLzw } from '../codecs/lzw.js';
import { accumulate, interleaveBytes } from '../codecs/predictors.js';
import { unzstd, zstdRatio } from '../codecs/zstd.js';
import { elements, swapBytes, valuesOf, wordBytes } from '../elements.js';
import { FormatError, UnsupportedError } from '../errors.js';
import type { Page } from './page.js';

interface Codec {
  /** The most that one byte can expand to. */
  readonly ratio: number;
  /** Fills `target` or gives other memory. A last strip may unpack to the size of a full one, `maxBytes`. */
  unpack(bytes: Uint8Array, target: Uint8Array, maxBytes: number): Uint8Array | Promise<Uint8Array>;
}

const deflate: Codec = { ratio: deflateRatio, unpack: (bytes, _, maxBytes) => inflate(bytes, 'zlib', maxBytes) };
const zstd: Codec = { ratio: zstdRatio, unpack: (bytes, _, maxBytes) => unzstd(bytes, maxBytes) };

const codecs: Readonly<Record<number, Codec>> = {
  1: { ratio: 1, unpack: (bytes) => bytes },
  5: { ratio: lzwRatio, unpack: (bytes, target) => target.subarray(0, unpackLzw(bytes, target)) },
  8: deflate,
  32946: deflate,
  32773: { ratio: packBitsRatio, unpack: (bytes, target) => target.subarray(0, unpackPackBits(bytes, target)) },
  34926: zstd,
  50000: zstd,
};

const otherCompressions: Readonly<Record<string, readonly number[]>> = {
  CCITT: [2, 3, 4],
  JPEG: [6, 7, 34892],
  'JPEG 2000': [33003, 33004, 33005, 34712],
  'JPEG XR': [22610, 34934],
  'JPEG XL': [50002, 52546],
  LERC: [34887],
  LZMA: [34925],
  PNG: [34933],
  WebP: [34927, 50001],
};

export function codecOf({ compression }: Page): Codec {
  if (codecs[compression]) return codecs[compression];
  const name = Object.keys(otherCompressions).find((other) => otherCompressions[other].includes(compression));
  throw new UnsupportedError(`TIFF compression ${compression}${name ? ` (${name})` : ''} is not supported`);
}

/** The size of a segment of this shape before compression. */
export const storedBytes = ([, depth, height, width, samples]: readonly number[], bits: number): number =>
  depth * height * Math.ceil((width * samples * bits) / 8);

/** Predictor 2 takes the differences of bit patterns, also those of floats. */
const unsigned = ['u8', 'u16', 'u32', 'u64'] as const;

export interface Segment {
  readonly page: Page;
  /** Less than the page's segment shape for the last strip. */
  readonly shape: readonly number[];
  /** Whether samples of 24 bits follow the file's byte order, as in libtiff, and are not just a run of bits. */
  readonly orderedTriples: boolean;
}

/** The little-endian elements of a strip or tile. They are in `scratch`, which has room for them, or elsewhere. */
export async function decodeSegment(packed: Uint8Array, segment: Segment, scratch: Uint8Array): Promise<Uint8Array> {
  const { page, shape } = segment;
  const { bits, encoding, predictor } = page;
  const size = storedBytes(shape, bits);
  if (page.lowBitFirst) reverseBits(packed);
  const unpacked = await codecOf(page).unpack(packed, scratch.subarray(0, size), storedBytes(page.segmentShape, bits));
  if (unpacked.length < size) {
    throw new FormatError(`a ${page.tiled ? 'tile' : 'strip'} holds ${unpacked.length} bytes where ${size} are needed`);
  }
  let bytes = unpacked.subarray(0, size);
  if (bytes.byteOffset % encoding.bytes !== 0) bytes = new Uint8Array(bytes);
  const { kind } = elements[encoding.dtype];
  const samples = shape[4];
  const rowLength = shape[3] * samples;
  const whole = bits === 8 * encoding.bytes;
  if (predictor !== 1 && !(whole && kind !== 'c' && (predictor === 2 || (predictor === 3 && kind === 'f')))) {
    throw new UnsupportedError(`TIFF predictor ${predictor} on ${bits}-bit ${encoding.dtype} is not supported`);
  }
  if (!whole) {
    if (bits === 24 && segment.orderedTriples && !encoding.bigEndian) {
      for (let i = 0; i < size; i += 3) [bytes[i], bytes[i + 2]] = [bytes[i + 2], bytes[i]];
    }
    const layout = { rows: sizeOf(shape) / rowLength, samplesPerRow: rowLength, bits, signed: kind === 'i' };
    return unpackSamples(bytes, layout, encoding.bytes);
  }
  if (predictor === 3) {
    accumulate(bytes, rowLength * encoding.bytes, samples);
    interleaveBytes(bytes, encoding.bytes, rowLength);
    return bytes;
  }
  if (encoding.bigEndian) swapBytes(bytes, wordBytes(encoding));
  if (predictor === 2) accumulate(valuesOf(bytes, unsigned[Math.log2(encoding.bytes)]), rowLength, samples);
  return bytes;
}
