import * as t from 'io-ts';
import type { DType } from '../../array/index.js';
import { dot, sizeOf } from '../../core/view.js';
import { rowMajor } from '../box.js';
import { toMicrometres } from '../calibration.js';
import { Count, decode, Extent, fromText } from '../decode.js';
import { FormatError, messageOf, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Description } from '../stored.js';
import { pageKind, type Page } from './page.js';
import { calibrateAxes } from './resolution.js';
import { stackOf, type Series } from './series.js';

const [Size, Index] = [fromText(Extent), fromText(Count)];

const TiffData = t.partial({
  IFD: Index,
  PlaneCount: Index,
  NumPlanes: Index,
  FirstZ: Index,
  FirstC: Index,
  FirstT: Index,
  UUID: t.partial({ FileName: t.string, '#text': t.string }),
});

const orders = { XYZCT: 0, XYZTC: 0, XYCTZ: 0, XYCZT: 0, XYTCZ: 0, XYTZC: 0 };

const Pixels = t.intersection([
  t.type({
    DimensionOrder: t.keyof(orders, 'an order'),
    SizeX: Size,
    SizeY: Size,
    SizeZ: Size,
    SizeC: Size,
    SizeT: Size,
  }),
  t.partial({
    PhysicalSizeX: t.string,
    PhysicalSizeY: t.string,
    PhysicalSizeZ: t.string,
    PhysicalSizeXUnit: t.string,
    PhysicalSizeYUnit: t.string,
    PhysicalSizeZUnit: t.string,
    TiffData: t.array(TiffData),
  }),
]);
type Pixels = t.TypeOf<typeof Pixels>;

const Document = t.type({ OME: t.partial({ UUID: t.string, Image: t.array(t.type({ Pixels })) }) });

export const isOme = (description: string): boolean =>
  /^\s*</.test(description) && /<(\w+:)?OME[\s>]/.test(description);

async function parseXml(xml: string): Promise<unknown> {
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    parseTagValue: false,
    alwaysCreateTextNode: true,
    // An entity can expand without bound. The character references that units use are resolved below.
    processEntities: false,
    isArray: (name, _path, _isLeaf, isAttribute) => !isAttribute && (name === 'Image' || name === 'TiffData'),
  });
  try {
    return parser.parse(xml, true);
  } catch (error) {
    throw new FormatError(`the OME-XML is not well formed: ${quote(messageOf(error), 100)}`);
  }
}

const resolveCharacters = (text: string): string =>
  text.replace(/&#(x[\da-f]{1,4}|\d{1,4});/gi, (_, code: string) => String.fromCharCode(Number(`0${code}`)));

/** For each plane, its page, or the name of the other file that holds it. */
function locatePlanes(
  pixels: Pixels,
  strides: readonly number[],
  count: number,
  file: OmeFile,
): Map<number, Page | string> {
  const planes = new Map<number, Page | string>();
  for (const data of pixels.TiffData ?? [{}]) {
    const firstPlane = dot([data.FirstZ ?? 0, data.FirstC ?? 0, data.FirstT ?? 0], strides);
    const id = data.UUID?.['#text'];
    const elsewhere = id && id !== file.id ? (data.UUID?.FileName ?? id) : undefined;
    const stated = data.PlaneCount ?? data.NumPlanes ?? (data.IFD === undefined ? 0 : 1);
    const length = Math.min(stated || file.pages.length, count - firstPlane, elsewhere ? Infinity : file.pages.length);
    checkLimit('the number of planes in the OME-XML', (file.planes += Math.max(length, 0)), 4 * limits.entries);
    for (let i = 0; i < length; i++) planes.set(firstPlane + i, elsewhere ?? file.pages[(data.IFD ?? 0) + i]);
  }
  return planes;
}

interface OmeFile {
  readonly pages: readonly Page[];
  readonly id: string | undefined;
  planes: number;
}

function seriesOf(pixels: Pixels, file: OmeFile): Series | undefined {
  const own = pixels.TiffData?.find(({ UUID }) => !UUID?.['#text'] || UUID['#text'] === file.id);
  if (pixels.TiffData && !own) return undefined;
  const first = file.pages[own?.IFD ?? 0];
  if (!first) throw new FormatError(`the OME-XML refers to directory ${own?.IFD} of ${file.pages.length}`);
  const samples = first.shape[0] * first.shape[4];
  // SizeC counts samples too, but some writers call a colour image one channel.
  const channels = pixels.SizeC === 1 ? 1 : pixels.SizeC / samples;
  if (first.shape[2] !== pixels.SizeY || first.shape[3] !== pixels.SizeX || !Number.isInteger(channels)) {
    const stated = `${pixels.SizeX} x ${pixels.SizeY} with ${pixels.SizeC} channels`;
    throw new FormatError(`the OME-XML says ${stated}, the page ${first.shape[3]} x ${first.shape[2]} with ${samples}`);
  }
  const extents: Record<string, number> = { Z: pixels.SizeZ, C: channels, T: pixels.SizeT };
  const axes = [...pixels.DimensionOrder.slice(2)].reverse();
  const shape = axes.map((letter) => extents[letter]);
  const strides = [...'ZCT'].map((letter) => rowMajor(shape, 1)[axes.indexOf(letter)]);
  const located = locatePlanes(pixels, strides, sizeOf(shape), file);
  const stack = stackOf(first, shape, axes.join(''));
  const sizes = (['X', 'Y', 'Z'] as const).map((letter) => {
    const unit = resolveCharacters(pixels[`PhysicalSize${letter}Unit`] ?? 'um');
    return [letter, toMicrometres(Number(pixels[`PhysicalSize${letter}`]), unit)];
  });
  return {
    ...stack,
    ...calibrateAxes(stack.axes, Object.fromEntries(sizes)),
    planes(plane) {
      const page = located.get(plane);
      if (typeof page === 'string') {
        throw new UnsupportedError(
          `plane ${plane} is in ${quote(page)}, and OME-TIFF in several files is not supported`,
        );
      }
      if (!page) throw new FormatError(`the OME-XML describes ${sizeOf(shape)} planes, but plane ${plane} is missing`);
      if (pageKind(page) !== pageKind(first)) throw new FormatError(`plane ${plane} differs in size or type`);
      return page;
    },
  };
}

/** One series for each image that has pixels in this file: none, if the metadata is kept elsewhere. */
export async function omeSeries(pages: readonly Page[], xml: string): Promise<Series[]> {
  const { OME } = decode(Document, await parseXml(xml), 'OME-XML');
  const all = OME.Image ?? [];
  // An image with no TiffData has no pixels, unless a careless writer left it out everywhere.
  const images = all.some(({ Pixels }) => Pixels.TiffData)
    ? all.filter(({ Pixels }) => Pixels.TiffData)
    : all.slice(0, 1);
  const ids = new Set(images.flatMap(({ Pixels }) => (Pixels.TiffData ?? []).map(({ UUID }) => UUID?.['#text'])));
  // A file that does not state its own id can only be the one that all planes are in.
  const file = { pages, id: OME.UUID ?? (ids.size === 1 ? [...ids][0] : undefined), planes: 0 };
  return images.flatMap((image) => seriesOf(image.Pixels, file) ?? []);
}

export const omeTypes: Readonly<Partial<Record<DType, string>>> = {
  bool: 'bit',
  i8: 'int8',
  u8: 'uint8',
  i16: 'int16',
  u16: 'uint16',
  i32: 'int32',
  u32: 'uint32',
  f32: 'float',
  f64: 'double',
  c64: 'complex',
  c128: 'double-complex',
};

/** `axes` are some of T, Z and C in any order, then YX or YXS. Only numbers and our own words go into the XML. */
export function omeDescription({ dtype, shape, spacing }: Description, axes: string): string {
  const extent = (letter: string): number => shape[axes.indexOf(letter)] ?? 1;
  const order = new Set([...[...axes.replace('S', '')].reverse(), ...'ZCT']);
  const attributes = [
    `DimensionOrder="${[...order].join('')}" Type="${omeTypes[dtype]}" BigEndian="false"`,
    ...[...'XYZT'].map((letter) => `Size${letter}="${extent(letter)}"`),
    `SizeC="${extent('C') * extent('S')}" Interleaved="${extent('S') > 1}"`,
    ...[...'XYZ'].flatMap((letter) =>
      spacing && axes.includes(letter) ? `PhysicalSize${letter}="${spacing[axes.indexOf(letter)]}"` : [],
    ),
  ];
  const channels = Array.from(
    { length: extent('C') },
    (_, channel) => `<Channel ID="Channel:0:${channel}" SamplesPerPixel="${extent('S')}"/>`,
  );
  const schema = 'http://www.openmicroscopy.org/Schemas/OME/2016-06';
  return (
    `<?xml version="1.0" encoding="UTF-8"?><OME xmlns="${schema}" Creator="ndfuse" ` +
    `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${schema} ${schema}/ome.xsd">` +
    `<Image ID="Image:0"><Pixels ID="Pixels:0" ${attributes.join(' ')}>${channels.join('')}` +
    `<TiffData IFD="0" PlaneCount="${extent('T') * extent('Z') * extent('C')}"/></Pixels></Image></OME>`
  );
}
