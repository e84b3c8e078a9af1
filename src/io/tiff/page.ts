import * as t from 'io-ts';
import { sizeOf } from '../../core/view.js';
import { Count, decode, Extent, numberWhere } from '../decode.js';
import { findEncoding, type Encoding } from '../elements.js';
import { FormatError, UnsupportedError } from '../errors.js';
import type { Directory, Field, Span, TiffFile } from './directory.js';
import { sampleKinds, type TagName } from './tags.js';

const OneOrTwo = numberWhere('1 or 2', (value) => value === 1 || value === 2);

const required = { ImageWidth: Extent, ImageLength: Extent };
const optional = {
  NewSubfileType: Count,
  ImageDepth: Extent,
  SamplesPerPixel: Extent,
  BitsPerSample: Extent,
  SampleFormat: Extent,
  Compression: Count,
  Predictor: Count,
  PhotometricInterpretation: Count,
  PlanarConfiguration: OneOrTwo,
  FillOrder: OneOrTwo,
  RowsPerStrip: Count,
  TileWidth: Extent,
  TileLength: Extent,
  TileDepth: Extent,
};
const PageTags = t.intersection([t.type(required), t.partial(optional)]);
const pageTagNames = Object.keys({ ...required, ...optional }) as TagName[];

/** The letters of a page's five axes. At most one of the two sample axes is longer than 1. */
export const pageAxes = 'SZYXS';

/** One directory's image. */
export interface Page {
  readonly directory: Directory;
  /** Where the directory and the values of its tags lie. */
  readonly spans: readonly Span[];
  /** Separate samples, depth, height, width, interleaved samples. */
  readonly shape: readonly number[];
  /** The shape of a whole strip or tile, on the same axes. */
  readonly segmentShape: readonly number[];
  readonly tiled: boolean;
  readonly offsets: Field;
  readonly byteCounts: Field | undefined;
  readonly bits: number;
  readonly encoding: Encoding;
  readonly compression: number;
  readonly predictor: number;
  /** Whether the directory names a predictor that its compression does not have. */
  readonly strayPredictor?: boolean;
  readonly lowBitFirst: boolean;
  readonly ycbcr: boolean;
  /** A thumbnail or a level of a pyramid. */
  readonly reduced: boolean;
}

function encodingOf(format: number, bits: number, littleEndian: boolean): Encoding {
  const kind = sampleKinds[format];
  const bytes = kind === 'u' || kind === 'i' ? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))) : bits / 8;
  const encoding = findEncoding(kind === 'u' && bits === 1 ? 'b' : kind, bytes, !littleEndian);
  if (encoding) return encoding;
  throw new UnsupportedError(`samples of ${bits} bits in sample format ${format} are not supported`);
}

export async function readPage(
  file: TiffFile,
  directory: Directory,
  spans: readonly Span[],
  index: number,
): Promise<Page> {
  const found: Record<string, number | undefined> = {};
  for (const name of pageTagNames) {
    if (!directory[name]) continue;
    // Some writers list three samples whatever the page has.
    const values = (await file.numbers(directory[name])).slice(0, found.SamplesPerPixel);
    if (values.some((value) => !Object.is(value, values[0]))) {
      throw new UnsupportedError(`the tag ${name} differs from sample to sample`);
    }
    found[name] = values[0];
  }
  const tags = decode(PageTags, found, `directory ${index}`);
  const { ImageWidth: width, ImageLength: height, ImageDepth: depth = 1, SamplesPerPixel: samples = 1 } = tags;
  const [separate, interleaved] = tags.PlanarConfiguration === 2 ? [samples, 1] : [1, samples];
  const shape = [separate, depth, height, width, interleaved];
  const tiled = tags.TileWidth !== undefined;
  if (tiled !== (tags.TileLength !== undefined)) throw new FormatError(`directory ${index} has half a tile size`);
  const segmentShape = tiled
    ? [1, tags.TileDepth ?? 1, tags.TileLength!, tags.TileWidth!, interleaved]
    : [1, 1, Math.min(tags.RowsPerStrip || height, height), width, interleaved];

  const offsets = directory.TileOffsets ?? directory.StripOffsets;
  const byteCounts = directory.TileByteCounts ?? directory.StripByteCounts;
  const segments = sizeOf(shape.map((extent, axis) => Math.ceil(extent / segmentShape[axis])));
  const listed = Math.min(offsets?.count ?? 0, byteCounts?.count ?? Infinity);
  if (!offsets || listed < segments) {
    const pieces = tiled ? 'tiles' : 'strips';
    throw new FormatError(`directory ${index} lists ${listed} ${pieces}, but ${width} x ${height} needs ${segments}`);
  }
  const bits = tags.BitsPerSample ?? 1;
  return {
    directory,
    spans,
    shape,
    segmentShape,
    tiled,
    // As in libtiff, entries beyond those that are needed do not count.
    offsets: { ...offsets, count: segments },
    byteCounts,
    bits,
    encoding: encodingOf(tags.SampleFormat ?? 1, bits, file.littleEndian),
    compression: tags.Compression ?? 1,
    predictor: tags.Predictor || 1,
    lowBitFirst: tags.FillOrder === 2,
    ycbcr: tags.PhotometricInterpretation === 6,
    reduced: ((tags.NewSubfileType ?? 0) & 1) === 1,
  };
}

/** Equal for pages that can be planes of one array. */
export const pageKind = ({ shape, encoding }: Page): string => `${shape} ${encoding.dtype} ${encoding.bytes}`;

/** Whether the file holds the elements as they are, so that part of a strip can be read alone. */
export const isRaw = (page: Page): boolean =>
  page.compression === 1 && page.bits === 8 * page.encoding.bytes && page.predictor === 1 && !page.lowBitFirst;
