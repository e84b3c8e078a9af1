import { encodeText } from '../decode.js';
import { bytesOf } from '../elements.js';
import { checkLimit, limits } from '../limits.js';
import type { PlainImage } from '../stored.js';
import { encodeChunk, pngMagic } from './chunks.js';
import type { Contrast } from './contrast.js';
import { toPicture } from './picture.js';

const headerEnd = pngMagic.length + 25;

export async function encodePng(
  image: PlainImage,
  contrast: Contrast | undefined,
  onNote: (note: string) => void,
): Promise<Uint8Array[]> {
  const { shape, spacing, values } = toPicture(image, contrast, onNote);
  checkLimit('the size of the image', values.byteLength, limits.pieceBytes / 2);
  const [height, width, channels = 1] = shape;
  const { encode } = await import('fast-png');
  const data = values instanceof Uint16Array ? values : bytesOf(values);
  const bytes = encode({ width, height, channels, depth: data instanceof Uint16Array ? 16 : 8, data });
  if (!spacing) return [bytes];
  const [y, x] = spacing.map((micrometres) => Number((micrometres / 1e6).toPrecision(15)));
  const scale = await encodeChunk('sCAL', encodeText(`\x01${x}\0${y}`));
  return [bytes.subarray(0, headerEnd), scale, bytes.subarray(headerEnd)];
}
