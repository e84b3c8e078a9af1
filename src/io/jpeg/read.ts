import { copyBox, packed, seenFrom } from '../box.js';
import { type ByteSource, readBytes } from '../bytes/source.js';
import { hasMagic, viewOf } from '../decode.js';
import { FormatError, messageOf, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { type Container, single } from '../stored.js';

export const jpegMagic = '\xff\xd8\xff';

interface Frame {
  readonly height: number;
  readonly width: number;
  readonly samples: number;
  /** Whether the samples are stored as red, green and blue, and not as YCbCr. */
  readonly isRgb: boolean;
}

/** Markers C0 to CF begin a frame, but for those of the coding tables. */
const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** The library gives three samples for every image, and has no way to read the header alone. */
function frameOf(bytes: Uint8Array): Frame {
  const view = viewOf(bytes);
  let adobeTransform: number | undefined;
  for (let at = 2; at + 10 <= bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1];
    if (marker === 0xee && hasMagic(bytes, 'Adobe', at + 4)) adobeTransform = bytes[at + 15];
    if (!isFrame(marker)) {
      at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
      continue;
    }
    const [depth, height, width, samples] = [
      bytes[at + 4],
      view.getUint16(at + 5),
      view.getUint16(at + 7),
      bytes[at + 9],
    ];
    if (marker > 0xc2) throw new UnsupportedError('a lossless, hierarchical or arithmetic JPEG is not supported');
    if (depth !== 8) throw new UnsupportedError(`a JPEG of ${depth} bits is not supported`);
    if (samples !== 1 && samples !== 3)
      throw new UnsupportedError(`a JPEG of ${samples} components, such as CMYK, is not supported`);
    if (height * width === 0) throw new FormatError('the JPEG does not state its size');
    const isRgb = adobeTransform === 0 || [...'RGB'].every((id, k) => hasMagic(bytes, id, at + 10 + 3 * k));
    return { height, width, samples, isRgb };
  }
  throw new FormatError('the JPEG has no frame header');
}

async function decodePixels(bytes: Uint8Array, { isRgb }: Frame): Promise<Uint8Array> {
  const { default: jpeg } = await import('jpeg-js');
  // The size has been checked against our own limit.
  const unlimited = { maxResolutionInMP: Infinity, maxMemoryUsageInMB: Infinity };
  const options = { ...unlimited, formatAsRGBA: false, tolerantDecoding: false, colorTransform: !isRgb };
  try {
    return jpeg.decode(bytes, { ...options, useTArray: true }).data;
  } catch (cause) {
    throw new FormatError(`the JPEG is damaged or cut short: ${messageOf(cause)}`, { cause });
  }
}

/** Grey or RGB samples as they are stored: no orientation or colour profile is applied. */
export async function openJpeg(source: ByteSource): Promise<Container> {
  const bytes = await readBytes(source, 0, source.size, 'the file');
  const frame = frameOf(bytes);
  const { height, width, samples } = frame;
  checkLimit('the number of pixels', height * width, limits.jpegPixels);
  // Each block of 8 x 8 pixels takes at least one bit.
  if (height * width > 512 * bytes.length)
    throw new FormatError(`truncated: too little pixel data for ${width} x ${height}`);
  const [shape, axes] = samples > 1 ? [[height, width, samples], 'YXS'] : [[height, width], 'YX'];
  return single('jpeg', {
    dtype: 'u8',
    shape,
    axes,
    chunks: shape,
    async read(box, target) {
      const pixels = packed(await decodePixels(bytes, frame), [height, width, 3], 1);
      const wanted = { ...pixels, strides: pixels.strides.slice(0, shape.length) };
      copyBox(seenFrom(wanted, box.start), packed(target, box.shape, 1), box.shape, 1);
    },
  });
}
