import * as t from 'io-ts';
import type { DType } from '../../array/index.js';
import { isSpatial } from '../../core/labels.js';
import { dot, sizeOf } from '../../core/view.js';
import { rowMajor } from '../box.js';
import { namesFrom, originFrom, toMicrometres, toSeconds } from '../calibration.js';
import { Count, decode, Extent, fromText } from '../decode.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Description } from '../stored.js';
import { pageKind, type Page } from './page.js';
import { calibrateAxes } from './resolution.js';
import { checkNoneLeftOut, stackOf, withUnitAxes, type Described, type Series } from './series.js';
import { escapeXml, parseXml, resolveCharacters } from './xml.js';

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
    TimeIncrement: t.string,
    TimeIncrementUnit: t.string,
    Type: t.string,
    Channel: t.array(t.partial({ Name: t.string })),
    Plane: t.array(t.UnknownRecord),
    TiffData: t.array(TiffData),
  }),
]);
type Pixels = t.TypeOf<typeof Pixels>;

const Document = t.type({ OME: t.partial({ UUID: t.string, Image: t.array(t.type({ Pixels })) }) });

/** Our comment tells which axes of length 1 the array had. */
const axesComment = /Namespace="ndfuse\/axes"><Value>([A-Z]+)</;

export const isOme = (description: string): boolean =>
  /^\s*</.test(description) && /<(\w+:)?OME[\s>]/.test(description);

/** For each plane, its page, or the name of the other file that holds it. */
function locatePlanes(
  pixels: Pixels,
  strides: readonly number[],
  count: number,
  file: OmeFile,
): Map<number, Page | string | undefined> {
  const planes = new Map<number, Page | string | undefined>();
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
  readonly axes: string | undefined;
  readonly used: Set<Page>;
  planes: number;
}

/** The position of the first plane. Without a unit, the schema takes it to be in the stage's own steps. */
function originOf({ Plane = [] }: Pixels, axes: string): number[] | undefined {
  const first = Plane.find((plane) => ['TheZ', 'TheC', 'TheT'].every((index) => Number(plane[index]) === 0)) ?? {};
  const placeAlong = (letter: string): number | undefined =>
    toMicrometres(Number(first[`Position${letter}`]), resolveCharacters(String(first[`Position${letter}Unit`] ?? '')));
  return originFrom(axes, [...axes].map(placeAlong));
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
  const isSpread = [...located.values()].some((page) => typeof page === 'string');
  if ((located.size < sizeOf(shape) && !isSpread) || [...located.values()].includes(undefined)) {
    throw new FormatError(`it describes ${sizeOf(shape)} planes, and some are missing`);
  }
  for (const page of located.values()) {
    if (typeof page !== 'object') continue;
    if (pageKind(page) !== pageKind(first)) throw new FormatError('its planes differ in size or type');
    file.used.add(page);
  }
  const stack = withUnitAxes(stackOf(first, shape, axes.join('')), file.axes);
  const sizes = (['X', 'Y', 'Z'] as const).map((letter) => {
    const unit = resolveCharacters(pixels[`PhysicalSize${letter}Unit`] ?? 'um');
    return [letter, toMicrometres(Number(pixels[`PhysicalSize${letter}`]), unit)];
  });
  const { spacing, notes } = calibrateAxes(stack.axes, Object.fromEntries(sizes));
  const { dtype } = first.encoding;
  const isOtherType = pixels.Type && omeTypes[dtype] && pixels.Type.toLowerCase() !== omeTypes[dtype];
  return {
    ...stack,
    spacing,
    origin: originOf(pixels, stack.axes),
    frameInterval: toSeconds(Number(pixels.TimeIncrement), resolveCharacters(pixels.TimeIncrementUnit ?? 's')),
    channelNames: namesFrom((pixels.Channel ?? []).map(({ Name = '' }) => resolveCharacters(Name))),
    notes: isOtherType ? [...notes, `the OME-XML says ${quote(pixels.Type ?? '')}, but the pages are ${dtype}`] : notes,
    planes(plane) {
      const page = located.get(plane);
      if (typeof page === 'string') {
        throw new UnsupportedError(
          `plane ${plane} is in ${quote(page)}, and OME-TIFF in several files is not supported`,
        );
      }
      if (!page) throw new FormatError(`the OME-XML describes ${sizeOf(shape)} planes, but plane ${plane} is missing`);
      return page;
    },
  };
}

/** One series for each image that has pixels in this file: none, if the metadata is kept elsewhere. */
export async function omeSeries(pages: readonly Page[], xml: string): Promise<Described> {
  const { document, isWellFormed } = await parseXml(xml);
  const { OME } = decode(Document, document, 'OME-XML');
  const all = OME.Image ?? [];
  // An image with no TiffData has no pixels, unless a careless writer left it out everywhere.
  const images = all.some(({ Pixels }) => Pixels.TiffData)
    ? all.filter(({ Pixels }) => Pixels.TiffData)
    : all.slice(0, 1);
  const ids = new Set(images.flatMap(({ Pixels }) => (Pixels.TiffData ?? []).map(({ UUID }) => UUID?.['#text'])));
  // A file that does not state its own id can only be the one that all planes are in.
  const id = OME.UUID ?? (ids.size === 1 ? [...ids][0] : undefined);
  const file = { pages, id, axes: axesComment.exec(xml)?.[1], used: new Set<Page>(), planes: 0 };
  const series = images.flatMap((image) => seriesOf(image.Pixels, file) ?? []);
  const notes = isWellFormed ? [] : ['the OME-XML is not well formed, and is read as far as it can be'];
  if (series.length === 0)
    return { series, rest: pages, notes: ['the OME metadata is in another file, and is not read'] };
  const rest = pages.filter((page) => !file.used.has(page) && !page.reduced);
  return { series, rest: all.length > 1 ? rest : checkNoneLeftOut(series, rest), notes };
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

/** `axes` are some of T, Z and C in any order, then YX or YXS. */
export function omeDescription(image: Description, axes: string): string {
  const { dtype, shape, spacing, origin, frameInterval, channelNames } = image;
  const extent = (letter: string): number => shape[axes.indexOf(letter)] ?? 1;
  const order = new Set([...[...axes.replace('S', '')].reverse(), ...'ZCT']);
  const attributes = [
    `DimensionOrder="${[...order].join('')}" Type="${omeTypes[dtype]}" BigEndian="false"`,
    ...[...'XYZT'].map((letter) => `Size${letter}="${extent(letter)}"`),
    `SizeC="${extent('C') * extent('S')}" Interleaved="${extent('S') > 1}"`,
    ...[...'XYZ'].flatMap((letter) =>
      spacing && axes.includes(letter) ? `PhysicalSize${letter}="${spacing[axes.indexOf(letter)]}"` : [],
    ),
    ...(frameInterval ? [`TimeIncrement="${frameInterval}" TimeIncrementUnit="s"`] : []),
  ];
  const named = (channel: number): string =>
    channelNames?.[channel] ? ` Name="${escapeXml(channelNames[channel])}"` : '';
  const positions = [...axes].map((letter, axis) =>
    isSpatial(letter) ? ` Position${letter}="${origin?.[axis]}" Position${letter}Unit="&#181;m"` : '',
  );
  const plane = origin ? `<Plane TheZ="0" TheT="0" TheC="0"${positions.join('')}/>` : '';
  const comment = `<CommentAnnotation ID="Annotation:0" Namespace="ndfuse/axes"><Value>${axes}</Value></CommentAnnotation>`;
  const annotations = shape.includes(1) ? `<StructuredAnnotations>${comment}</StructuredAnnotations>` : '';
  const channels = Array.from(
    { length: extent('C') },
    (_, channel) => `<Channel ID="Channel:0:${channel}"${named(channel)} SamplesPerPixel="${extent('S')}"/>`,
  );
  const schema = 'http://www.openmicroscopy.org/Schemas/OME/2016-06';
  return (
    `<?xml version="1.0" encoding="UTF-8"?><OME xmlns="${schema}" Creator="ndfuse" ` +
    `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${schema} ${schema}/ome.xsd">` +
    `<Image ID="Image:0"><Pixels ID="Pixels:0" ${attributes.join(' ')}>${channels.join('')}` +
    `<TiffData IFD="0" PlaneCount="${extent('T') * extent('Z') * extent('C')}"/>${plane}</Pixels></Image>${annotations}</OME>`
  );
}
