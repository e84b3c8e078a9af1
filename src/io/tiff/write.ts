import { showShape, sizeOf } from '../../core/view.js';
import { deflate } from '../codecs/deflate.js';
import { encodeText } from '../decode.js';
import { bytesOf, elements } from '../elements.js';
import { UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { PlainImage } from '../stored.js';
import { imageJCaveats } from './caveats.js';
import { encodeDirectory, largestOffset, toFraction, type Entry } from './entries.js';
import { chooseFlavour, type Flavour, type FlavourOptions } from './flavour.js';
import { sliceLabelEntries } from './slice-labels.js';
import { fieldBytes, fieldTypes } from './tags.js';

const { ascii, short, long, rational, long8 } = fieldTypes;

function resolutionEntries({ kind, image: { axes, spacing } }: Flavour): Entry[] {
  const known = spacing && kind !== 'shaped';
  // ImageJ's unit is in its description. Other readers understand centimetres.
  const perUnit = (letter: string): number => (known ? (kind === 'ome' ? 1e4 : 1) / spacing[axes!.indexOf(letter)] : 1);
  return [
    ['XResolution', rational, toFraction(perUnit('X'))],
    ['YResolution', rational, toFraction(perUnit('Y'))],
    ['ResolutionUnit', short, [known && kind === 'ome' ? 3 : 1]],
  ];
}

function packBits(values: Uint8Array, rowLength: number): Uint8Array {
  const rowBytes = Math.ceil(rowLength / 8);
  const bytes = new Uint8Array((values.length / rowLength) * rowBytes);
  for (let i = 0, row = 0; i < values.length; row += rowBytes) {
    for (let x = 0; x < rowLength; x++, i++) if (values[i]) bytes[row + (x >> 3)] |= 128 >> (x & 7);
  }
  return bytes;
}

/** The pages of an image: their size, the tags that they share, and the contents of each strip. */
interface Pages {
  readonly count: number;
  readonly samples: number;
  readonly stripsPerPage: number;
  readonly entries: readonly Entry[];
  strip(index: number): Uint8Array;
}

function cutIntoPages(flavour: Flavour, compress: boolean): Pages {
  const { dtype, shape, axes, values } = flavour.image;
  const interleaved = shape.length > 2 && axes?.endsWith('S') && shape.at(-1)! <= 0xffff;
  const samples = interleaved ? shape.at(-1)! : 1;
  const [height, width] = [1, 1, ...(interleaved ? shape.slice(0, -1) : shape)].slice(-2);
  const { kind, bytes } = elements[dtype];
  const rowBytes = width * samples * bytes;
  checkLimit('the size of a row', rowBytes, limits.pieceBytes);
  const rowsPerStrip = Math.min(height, Math.ceil((compress ? 2 ** 18 : 2 ** 25) / rowBytes));
  const stripsPerPage = Math.ceil(height / rowsPerStrip);
  const colour = (samples === 3 || samples === 4) && kind !== 'b' && kind !== 'c';
  const extra = samples - (colour ? 3 : 1);
  const perSample = (value: number): number[] => Array<number>(samples).fill(value);
  const entries: Entry[] = [
    ['ImageWidth', long, [width]],
    ['ImageLength', long, [height]],
    ['BitsPerSample', short, perSample(kind === 'b' ? 1 : 8 * bytes)],
    ['Compression', short, [compress ? 8 : 1]],
    ['PhotometricInterpretation', short, [colour ? 2 : 1]],
    ['SamplesPerPixel', short, [samples]],
    ['RowsPerStrip', long, [rowsPerStrip]],
    ['PlanarConfiguration', short, [1]],
    ['SampleFormat', short, perSample({ b: 1, u: 1, i: 2, f: 3, c: 6 }[kind])],
    ...resolutionEntries(flavour),
  ];
  if (extra > 0) entries.push(['ExtraSamples', short, perSample(colour ? 2 : 0).slice(0, extra)]);
  return {
    count: sizeOf(shape) / (height * width * samples),
    samples,
    stripsPerPage,
    entries,
    strip(index) {
      const top = Math.floor(index / stripsPerPage) * height;
      const row = (index % stripsPerPage) * rowsPerStrip;
      const rows = bytesOf(values, (top + row) * rowBytes, (top + Math.min(row + rowsPerStrip, height)) * rowBytes);
      return kind === 'b' ? packBits(rows, width * samples) : rows;
    },
  };
}

/** Header, first directory, all pixels in one run (which ImageJ relies on), then the other directories. */
export async function encodeTiff(image: PlainImage, options: FlavourOptions): Promise<Uint8Array[]> {
  if (image.shape.includes(0)) throw new UnsupportedError(`TIFF cannot hold the empty shape ${showShape(image.shape)}`);
  const flavour = chooseFlavour(image, options);
  const compress = options.compress && image.dtype !== 'bool';
  if (options.compress && !compress)
    options.onNote('bool is left uncompressed, at one bit a pixel: ImageJ would show noise');
  const pages = cutIntoPages(flavour, compress);
  imageJCaveats(flavour, pages.samples, options.ome).forEach((note) => options.onNote(note));
  checkLimit('the number of pages', pages.count, limits.entries, ': write npy, HDF5 or Zarr');
  const strips: Uint8Array[] = [];
  const starts = [0];
  for (let index = 0; index < pages.count * pages.stripsPerPage; index++) {
    strips.push(compress ? await deflate(pages.strip(index)) : pages.strip(index));
    starts.push(starts[index] + strips[index].length);
  }
  const pixelBytes = starts.at(-1)!;
  const names = flavour.kind === 'imagej' && image.channelNames;
  const metadata: Entry[] = [
    ['ImageDescription', ascii, encodeText(`${flavour.description}\0`)],
    ...(names ? sliceLabelEntries(Array.from({ length: pages.count }, (_, page) => names[page % names.length])) : []),
  ];
  const metadataBytes = metadata.reduce((sum, [, type, values]) => sum + values.length * fieldBytes[type], 0);
  const beyond = pixelBytes + metadataBytes + pages.count * 512 + strips.length * 16 > largestOffset;
  // ImageJ cannot read BigTIFF. Its own large stacks have a single directory.
  const single = beyond && flavour.kind === 'imagej' && pixelBytes / pages.count < 2 ** 31;
  const big = beyond && !single;
  const directories = single ? 1 : pages.count;

  const directory = (page: number, position: number, pixelsAt: number): Uint8Array => {
    const [first, end] = [page * pages.stripsPerPage, (page + 1) * pages.stripsPerPage];
    const entries: Entry[] = [
      ...pages.entries,
      ['StripOffsets', big ? long8 : long, starts.slice(first, end).map((start) => pixelsAt + start)],
      ['StripByteCounts', long, strips.slice(first, end).map((strip) => strip.length)],
    ];
    if (page === 0) entries.push(...metadata);
    const afterPixels = pixelsAt + pixelBytes + (pixelBytes % 2);
    return encodeDirectory(entries, position, big, (end) => (page === directories - 1 ? 0 : page ? end : afterPixels));
  };
  const header = Uint8Array.from(
    big ? [73, 73, 43, 0, 8, 0, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0] : [73, 73, 42, 0, 8, 0, 0, 0],
  );
  const firstEnd = header.length + directory(0, header.length, 0).length;
  const pixelsAt = Math.ceil(firstEnd / 16) * 16;
  const parts = [header, directory(0, header.length, pixelsAt), new Uint8Array(pixelsAt - firstEnd), ...strips];
  if (directories > 1) parts.push(new Uint8Array(pixelBytes % 2));
  for (let page = 1, position = pixelsAt + pixelBytes + (pixelBytes % 2); page < directories; page++) {
    parts.push(directory(page, position, pixelsAt));
    position += parts.at(-1)!.length;
  }
  return parts;
}
