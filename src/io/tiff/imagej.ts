import * as t from 'io-ts';
import { sizeOf } from '../../core/view.js';
import { toMicrometres, type Calibration } from '../calibration.js';
import { decode, Extent, fromText } from '../decode.js';
import { FormatError } from '../errors.js';
import type { Description } from '../stored.js';
import type { TiffFile } from './directory.js';
import type { Page } from './page.js';
import { calibrateAxes, pixelSize, plainCalibration } from './resolution.js';
import { planesOf, stackOf, type Series } from './series.js';

const Properties = t.partial({
  images: fromText(Extent),
  channels: fromText(Extent),
  slices: fromText(Extent),
  frames: fromText(Extent),
  spacing: t.string,
  unit: t.string,
  yunit: t.string,
  zunit: t.string,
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

/** ImageJ keeps pixels per unit in the resolution tags, and leaves out a slice spacing of 1. */
export async function imageJCalibration(file: TiffFile, page: Page, axes: string, units: Units): Promise<Calibration> {
  const { spacing = 1, unit = '', yunit = unit, zunit = unit } = units;
  const { X = 1, Y = 1 } = await pixelSize(file, page);
  if (toMicrometres(1, unit) === undefined) return unit ? calibrateAxes(axes, {}) : plainCalibration(file, page, axes);
  const Z = toMicrometres(Math.abs(Number(spacing)), zunit);
  return calibrateAxes(axes, { X: toMicrometres(X, unit), Y: toMicrometres(Y, yunit), Z, I: Z, Q: Z });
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
  const stack = stackOf(first, [count / named, ...shape], `I${axes.join('')}`, properties.ndfuse_axes);
  const { spacing, notes } = await imageJCalibration(file, first, stack.axes, properties);
  const mapped = properties.cf
    ? ['the values are as stored, without the calibration function that ImageJ applies']
    : [];
  return { ...stack, planes: await planesOf(file, pages, count, 'ImageJ'), spacing, notes: [...notes, ...mapped] };
}

/** `axes` are some of TZCYXS, in that order. */
export function imageJDescription({ shape, spacing }: Description, axes: string): string {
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
    shape.includes(1) && `ndfuse_axes=${axes}`,
  ];
  return lines.filter(Boolean).join('\n') + '\n';
}
