import { toMicrometres } from '../calibration.js';
import { uint32At, viewOf } from '../decode.js';
import { UnsupportedError } from '../errors.js';
import type { Directory, TiffFile } from './directory.js';
import type { Page } from './page.js';
import { calibrateAxes } from './resolution.js';
import { planesOf, type Series, stackOf } from './series.js';

// Zeiss LSM files are little-endian TIFFs with channels as samples, a thumbnail after each plane, and one record.

const recordBytes = 90;

/** The scan types whose pages are planes of Y and X: a stack, a time series, and a series of stacks. */
const planeScans = [0, 3, 6];

/** Two bit depths would fit into their entry, but Zeiss writes where they are. */
export function mendLsmDirectory(directory: Directory): Directory {
  const field = directory.BitsPerSample;
  if (field?.count !== 2 || typeof field.value === 'number') return directory;
  const value = uint32At(field.value, 0);
  return value >>> 16 === (value & 0xffff) ? directory : { ...directory, BitsPerSample: { ...field, value } };
}

/** Undefined if this is no LSM file, or a scan of lines or points. */
export async function lsmSeries(file: TiffFile, all: readonly Page[]): Promise<Series | undefined> {
  const [first] = all;
  const field = first.directory.ZeissLsmInfo;
  if (!field || field.count < recordBytes) return undefined;
  // Their positions have only 32 bits, and start again from zero.
  if (file.source.size > 2 ** 32) throw new UnsupportedError('LSM files above 4 GiB are not supported');
  const record = viewOf(await file.bytes(field, 0, recordBytes));
  const [slices, frames] = [16, 24].map((at) => record.getInt32(at, true));
  const pages = all.filter(({ reduced }) => !reduced);
  // Tiles and stage positions come outermost.
  const positions = pages.length / (frames * slices);
  const fits = slices > 0 && frames > 0 && positions > 0 && Number.isInteger(positions);
  if (!fits || !planeScans.includes(record.getUint16(88, true))) return undefined;
  const stack = stackOf(pages[0], [positions, frames, slices], 'ITZ');
  const axes = stack.axes.replace('S', 'C');
  const [X, Y, Z] = [40, 48, 56].map((at) => toMicrometres(record.getFloat64(at, true), 'm'));
  const planes = await planesOf(file, pages, pages.length, 'the LSM record');
  return { ...stack, axes, planes, ...calibrateAxes(axes, { X, Y, Z }) };
}
