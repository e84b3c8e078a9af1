import * as t from 'io-ts';
import { isSpatial } from '../../core/labels.js';
import { sizeOf } from '../../core/view.js';
import { namesFrom, originFrom, toMicrometres, toSeconds, type Calibration } from '../calibration.js';
import { decode, Extent, fromText } from '../decode.js';
import { FormatError } from '../errors.js';
import type { Description } from '../stored.js';
import type { TiffFile } from './directory.js';
import type { Page } from './page.js';
import { calibrateAxes, largestPixel, pixelSize, plainCalibration, resolutionUnit } from './resolution.js';
import { planesOf, stackOf, withUnitAxes, type Series } from './series.js';
import { readSliceLabels } from './slice-labels.js';

const Properties = t.partial({
  images: fromText(Extent),
  channels: fromText(Extent),
  slices: fromText(Extent),
  frames: fromText(Extent),
  spacing: t.string,
  unit: t.string,
  yunit: t.string,
  zunit: t.string,
  xorigin: t.string,
  yorigin: t.string,
  zorigin: t.string,
  finterval: t.string,
  tunit: t.string,
  order: t.string,
  cf: t.string,
  // Ours: it tells which axes of length 1 the array had.
  ndfuse_axes: t.string,
});

export interface Units {
  readonly spacing?: string | number;
  readonly unit?: string;
  readonly yunit?: string;
  readonly zunit?: string;
}

export const isImageJ = (description: string): boolean => description.startsWith('ImageJ=');

/** The lines `name=value` of a description, in which Java's escapes stand for letters such as µ. */
export function parseProperties(description: string): Record<string, string> {
  const text = description.replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return Object.fromEntries(text.split(/\r?\n/).map((line) => line.split('=').map((part) => part.trim())));
}

/**
 * Whether the resolution tags count pixels in a centimetre, as they say, and not in the unit of the description.
 * ImageJ takes it so for 'um'. With another unit we do if that gives a microscope's pixel.
 */
async function isPerCentimetre(file: TiffFile, page: Page, unit: string, size: number): Promise<boolean> {
  const isCentimetres = (await resolutionUnit(file, page)) === toMicrometres(1, 'cm');
  return isCentimetres && (unit === 'um' || size * 1e4 < largestPixel);
}

/** ImageJ keeps pixels per unit in the resolution tags, and leaves out a slice spacing of 1. */
export async function imageJCalibration(file: TiffFile, page: Page, axes: string, units: Units): Promise<Calibration> {
  const { spacing = 1, unit = '', yunit = unit, zunit = unit } = units;
  const { X = 1, Y = 1 } = await pixelSize(file, page);
  if (toMicrometres(1, unit) === undefined) return unit ? calibrateAxes(axes, {}) : plainCalibration(file, page, axes);
  const Z = toMicrometres(Math.abs(Number(spacing)), zunit);
  const inCentimetres = page.directory.XResolution && (await isPerCentimetre(file, page, unit, X));
  const [across, down] = inCentimetres ? ['cm', 'cm'] : [unit, yunit];
  return calibrateAxes(axes, { X: toMicrometres(X, across), Y: toMicrometres(Y, down), Z, I: Z, Q: Z });
}

/** The size of a pixel outlasts a change in the number of pages. Their distance may not. */
export const staleImageJCalibration = (
  file: TiffFile,
  page: Page,
  axes: string,
  description: string,
): Promise<Calibration> => imageJCalibration(file, page, axes, { ...parseProperties(description), spacing: NaN });

/** ImageJ gives the index at which each coordinate is 0. */
function originOf(
  properties: t.TypeOf<typeof Properties>,
  axes: string,
  spacing: Calibration['spacing'],
): number[] | undefined {
  const { xorigin: X, yorigin: Y, zorigin: Z } = properties;
  const indices: Readonly<Record<string, string | undefined>> = { X, Y, Z, I: Z };
  const places = [...axes].map((letter, axis) => -Number(indices[letter]) * (spacing?.[axis] ?? 1));
  return originFrom(
    axes,
    places.map((at) => Number(at.toPrecision(14))),
  );
}

/** The first line of the labels, if it is the same for all planes of a channel. `step` planes follow before the next channel. */
async function channelNamesOf(
  file: TiffFile,
  page: Page,
  channels: number,
  step: number,
): Promise<string[] | undefined> {
  const labels = (await readSliceLabels(file, page.directory)).map((label) => label.split('\n')[0]);
  if (channels * step > labels.length + step - 1) return undefined;
  const names = Array.from({ length: channels }, (_, channel) => labels[channel * step]);
  const agree = labels.every((label, plane) => !label || label === names[Math.floor(plane / step) % channels]);
  return agree ? namesFrom(names) : undefined;
}

export async function imageJSeries(file: TiffFile, pages: readonly Page[], description: string): Promise<Series> {
  const properties = decode(Properties, parseProperties(description), 'ImageJ description');
  const [first] = pages;
  const { channels = 1, slices = 1, frames = 1, order = 'czt' } = properties;
  // Some writers count the samples of a page as channels.
  const samples = first.shape[0] * first.shape[4];
  const inPage = channels > 1 && channels === samples && pages.length === slices * frames;
  const extents: Record<string, number> = { T: frames, Z: slices, C: inPage ? 1 : channels };
  const axes = [...order.toUpperCase()].sort().join('') === 'CTZ' ? [...order.toUpperCase()].reverse() : [...'TZC'];
  const shape = axes.map((letter) => extents[letter]);
  const named = sizeOf(shape);
  const stated = inPage ? named : (properties.images ?? named);
  // Single images that were joined into one file keep the description that each had.
  const count = stated === 1 && named === 1 ? pages.length : stated;
  if (count % named !== 0) {
    throw new FormatError(`ImageJ describes ${count} images, but ${named} by channels, slices and frames`);
  }
  const stack = withUnitAxes(stackOf(first, [count / named, ...shape], `I${axes.join('')}`), properties.ndfuse_axes);
  const { spacing, notes } = await imageJCalibration(file, first, stack.axes, properties);
  const mapped = properties.cf
    ? ['the values are as stored, without the calibration function that ImageJ applies']
    : [];
  // With one channel, a label is a title, unless we wrote it.
  const hasNames = extents.C > 1 || properties.ndfuse_axes !== undefined;
  const step = sizeOf(shape.slice(axes.indexOf('C') + 1));
  return {
    ...stack,
    planes: await planesOf(file, pages, count, 'ImageJ'),
    spacing,
    origin: originOf(properties, stack.axes, spacing),
    frameInterval: toSeconds(Number(properties.finterval), properties.tunit ?? 'sec'),
    channelNames: hasNames ? await channelNamesOf(file, first, extents.C, step) : undefined,
    notes: [...notes, ...mapped],
  };
}

/** `axes` are some of TZCYXS, in that order. */
export function imageJDescription(image: Description, axes: string): string {
  const { shape, spacing, origin, frameInterval, channelNames } = image;
  const [frames, slices, channels] = [...'TZC'].map((letter) => shape[axes.indexOf(letter)] ?? 1);
  const images = frames * slices * channels;
  const lines = [
    'ImageJ=1.11a',
    `images=${images}`,
    channels > 1 && `channels=${channels}`,
    slices > 1 && `slices=${slices}`,
    frames > 1 && `frames=${frames}`,
    images > Math.max(frames, slices, channels) && 'hyperstack=true',
    channels > 1 && 'mode=grayscale',
    spacing && 'unit=micron',
    spacing && axes.includes('Z') && `spacing=${spacing[axes.indexOf('Z')]}`,
    frameInterval && `finterval=${frameInterval}`,
    ...[...axes].map(
      (letter, axis) =>
        origin && isSpatial(letter) && `${letter.toLowerCase()}origin=${-origin[axis] / (spacing?.[axis] ?? 1)}`,
    ),
    (shape.includes(1) || channelNames?.length === 1) && `ndfuse_axes=${axes}`,
  ];
  return lines.filter(Boolean).join('\n') + '\n';
}
