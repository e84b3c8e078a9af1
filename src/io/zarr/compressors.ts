import * as t from 'io-ts';
import { unshuffle } from '../codecs/bits.js';
import { adler32, crc32, crc32c, fletcher32 } from '../codecs/checksums.js';
import { inflate } from '../codecs/deflate.js';
import { unblosc, unlz4 } from '../codecs/library.js';
import { accumulate } from '../codecs/predictors.js';
import { unzstd } from '../codecs/zstd.js';
import { decode, Extent, uint32At } from '../decode.js';
import { bytesOf, elements, parseTypeString, swapBytes, valuesOf } from '../elements.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import type { Step } from './metadata.js';

/** A codec from bytes to bytes. */
export interface BytesCodec {
  /** How many bytes it adds, if that is fixed. */
  readonly adds?: number;
  decode(bytes: Uint8Array, maxBytes: number): Uint8Array | Promise<Uint8Array>;
}

const checksum =
  (compute: (bytes: Uint8Array) => number | Promise<number>, usual: 'start' | 'end') =>
  ({ location = usual }: Step['configuration']): BytesCodec => ({
    adds: 4,
    async decode(bytes) {
      const first = (location ?? usual) === 'start';
      const body = first ? bytes.subarray(4) : bytes.subarray(0, -4);
      if ((await compute(body)) === uint32At(bytes, first ? 0 : body.length)) return body;
      throw new FormatError('it fails its checksum');
    },
  });

const Types = t.partial({ dtype: t.string, astype: t.union([t.string, t.null]) });

function storedType(name: string, configuration: unknown): string | undefined {
  const { dtype, astype } = decode(Types, configuration, `${name} codec`);
  if (astype && astype !== dtype)
    throw new UnsupportedError(`the ${name} codec with a change of type is not supported`);
  return dtype;
}

const codecs: Readonly<Record<string, (configuration: Step['configuration']) => BytesCodec>> = {
  gzip: () => ({ decode: (bytes, max) => inflate(bytes, 'gzip', max) }),
  zlib: () => ({ decode: (bytes, max) => inflate(bytes, 'zlib', max) }),
  lz4: () => ({ decode: unlz4 }),
  zstd: () => ({ decode: unzstd }),
  blosc: () => ({ decode: unblosc }),
  crc32c: checksum(crc32c, 'end'),
  crc32: checksum(crc32, 'start'),
  adler32: checksum(adler32, 'start'),
  fletcher32: checksum(fletcher32, 'end'),
  shuffle(configuration) {
    const { elementsize: width = 4 } = decode(t.partial({ elementsize: Extent }), configuration, 'shuffle codec');
    return { adds: 0, decode: (bytes) => unshuffle(bytes, width) };
  },
  delta(configuration) {
    const { dtype, bytes: width, bigEndian } = parseTypeString(storedType('delta', configuration) ?? '');
    if (!'iuf'.includes(elements[dtype].kind) || width !== elements[dtype].bytes) {
      throw new UnsupportedError('the delta codec is not supported for this element type');
    }
    return {
      adds: 0,
      decode(bytes) {
        if (bigEndian) swapBytes(bytes, width);
        const values = valuesOf(bytes, dtype);
        accumulate(values);
        if (bigEndian) swapBytes(bytesOf(values), width);
        return bytesOf(values);
      },
    };
  },
  // These two round before writing and leave nothing to undo.
  bitround: () => ({ adds: 0, decode: (bytes) => bytes }),
  quantize(configuration) {
    storedType('quantize', configuration);
    return { adds: 0, decode: (bytes) => bytes };
  },
};

export function bytesCodec({ name, configuration }: Step): BytesCodec {
  const short = name.replace(/^numcodecs\./, '');
  if (!Object.hasOwn(codecs, short)) throw new UnsupportedError(`the Zarr codec ${quote(short)} is not supported`);
  return codecs[short](configuration);
}
