import { concat, readBytes } from '../bytes/source.js';
import { namesFrom, originFrom, toMicrometres, toSeconds } from '../calibration.js';
import { decodeText, uint32At, viewOf } from '../decode.js';
import { FormatError, UnsupportedError } from '../errors.js';
import type { Directory, TiffFile } from './directory.js';
import type { Page } from './page.js';
import { calibrateAxes, type Sizes } from './resolution.js';
import { planesOf, stackOf, type Described } from './series.js';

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

/** The block of colours and names has its size, the number of names at 8, and their place at 16. Each follows its length. */
async function channelNamesAt({ source }: TiffFile, position: number): Promise<string[] | undefined> {
  if (position === 0 || position + 20 > source.size) return undefined;
  const block = await readBytes(source, position, Math.min(source.size - position, 2 ** 14), 'the channel names');
  const names: string[] = [];
  for (
    let at = uint32At(block, 16);
    names.length < uint32At(block, 8) && at < block.length;
    at += 4 + uint32At(block, at)
  ) {
    names.push(decodeText(block.subarray(at + 4, at + 4 + uint32At(block, at))).split('\0')[0]);
  }
  return namesFrom(names);
}

/** Undefined if this is no LSM file. */
export async function lsmSeries(file: TiffFile, all: readonly Page[]): Promise<Described | undefined> {
  const [first] = all;
  const field = first.directory.ZeissLsmInfo;
  if (!field || field.count < recordBytes) return undefined;
  // Their positions have only 32 bits, and start again from zero.
  if (file.source.size > 2 ** 32) throw new UnsupportedError('LSM files above 4 GiB are not supported');
  // Short records lack the later fields, which then read as 0.
  const record = viewOf(concat([await file.bytes(field, 0, Math.min(field.count, 120)), new Uint8Array(120)]));
  const [slices, frames] = [16, 24].map((at) => record.getInt32(at, true));
  const pages = all.filter(({ reduced }) => !reduced);
  // Tiles and stage positions come outermost.
  const positions = pages.length / (frames * slices);
  const fits = slices > 0 && frames > 0 && positions > 0 && Number.isInteger(positions);
  if (!planeScans.includes(record.getUint16(88, true))) {
    return { series: [], rest: all, notes: ['the axes and voxel size of this kind of LSM scan are not read'] };
  }
  if (!fits) throw new FormatError(`it describes ${frames} x ${slices} planes, but there are ${pages.length}`);
  const stack = stackOf(pages[0], [positions, frames, slices], 'ITZ');
  const axes = stack.axes.replace('S', 'C');
  const [X, Y, Z] = [40, 48, 56].map((at) => toMicrometres(record.getFloat64(at, true), 'm'));
  const planes = await planesOf(file, pages, pages.length, 'the LSM record');
  const [left, top, front] = [64, 72, 80].map((at) => toMicrometres(record.getFloat64(at, true), 'm') || undefined);
  const corner: Sizes = { X: left, Y: top, Z: front };
  const labels = {
    ...calibrateAxes(axes, { X, Y, Z }),
    origin: originFrom(
      axes,
      [...axes].map((letter) => corner[letter]),
    ),
    frameInterval: frames > 1 ? toSeconds(record.getFloat64(112, true), 's') : undefined,
    channelNames: await channelNamesAt(file, record.getUint32(108, true)),
  };
  return { series: [{ ...stack, axes, planes, ...labels }], rest: [] };
}
