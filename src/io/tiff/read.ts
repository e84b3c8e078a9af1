import { dot, showShape, sizeOf } from '../../core/view.js';
import { indices, rowMajor, type Box } from '../box.js';
import type { ByteSource } from '../bytes/source.js';
import { toNative } from '../elements.js';
import { FormatError } from '../errors.js';
import { missingKey, type Container, type StoredArray } from '../stored.js';
import { TiffFile } from './directory.js';
import { imageJSeries, isImageJ } from './imagej.js';
import { lsmSeries, mendLsmDirectory } from './lsm.js';
import { isOme, omeSeries } from './ome.js';
import { pageKind, readPage, type Page } from './page.js';
import { PixelReader } from './pixels.js';
import { plainCalibration } from './resolution.js';
import { isScifio, scifioSeries } from './scifio.js';
import { codecOf } from './segment.js';
import { outerRank, planesOf, stackOf, type Series } from './series.js';
import { shapedSeries } from './shaped.js';

/** Pages that nothing describes: those of one size and type make a stack. */
async function plainSeries(file: TiffFile, pages: readonly Page[], notes: readonly string[]): Promise<Series[]> {
  const groups = new Map<string, Page[]>();
  // A thumbnail that comes first must not become the default.
  for (const page of pages.toSorted((a, b) => Number(a.reduced) - Number(b.reduced))) {
    const kind = `${pageKind(page)} ${page.reduced}`;
    if (!groups.get(kind)?.push(page)) groups.set(kind, [page]);
  }
  const series: Series[] = [];
  for (const group of groups.values()) {
    const [first] = group;
    const count = first.directory.MetaMorphPlanes?.count ?? group.length;
    const stack = stackOf(first, [count], 'I');
    const { spacing, notes: own } = await plainCalibration(file, first, stack.axes);
    series.push({
      ...stack,
      spacing,
      notes: [...notes, ...own],
      planes: await planesOf(file, group, count, 'MetaMorph'),
    });
  }
  return series;
}

async function findSeries(file: TiffFile, pages: readonly Page[]): Promise<Series[]> {
  const { directory } = pages[0];
  const description = await file.text(directory.ImageDescription);
  if (isOme(description)) {
    const series = await omeSeries(pages, description);
    return series.length > 0
      ? series
      : plainSeries(file, pages, ['the OME metadata is in another file, and is not read']);
  }
  if (isScifio(description)) return [await scifioSeries(file, pages, description)];
  if (isImageJ(description)) return [await imageJSeries(file, pages, description)];
  const lsm = await lsmSeries(file, pages);
  if (lsm) return [lsm];
  const [shaped, rest] = await shapedSeries(file, pages);
  const notes = directory.ZeissLsmInfo ? ['the axes and voxel size of this kind of LSM scan are not read'] : [];
  return [...shaped, ...(await plainSeries(file, rest, notes))];
}

/** Moves the entries for the axes of `from` to those of `to`. The two shapes differ only in axes of length 1. */
function realign(entries: readonly number[], from: readonly number[], to: readonly number[], filler: number): number[] {
  const longer = entries.filter((_, axis) => from[axis] !== 1);
  return to.map((extent) => (extent === 1 ? filler : longer.shift()!));
}

/** Whether some segments are left out or stored once for several, so that a small file may hold a large image. */
async function isSparse(file: TiffFile, { offsets }: Page): Promise<boolean> {
  const positions = await file.slice(offsets, 0, offsets.count);
  return positions.includes(0) || new Set(positions).size < positions.length;
}

function seriesArray(file: TiffFile, series: Series, orderedTriples: boolean): StoredArray {
  const { first, shape, axes, spacing, notes, planes } = series;
  const { encoding } = first;
  const outer = outerRank(shape, first);
  const [outerShape, innerShape] = [shape.slice(0, outer), shape.slice(outer)];
  const numbering = rowMajor(outerShape, 1);
  function* planesUnder({ start, shape }: Box): Generator<number> {
    for (const index of indices({ start: start.slice(0, outer), shape: shape.slice(0, outer) }))
      yield dot(index, numbering);
  }
  const planeBytes = sizeOf(first.shape) * encoding.bytes;
  const segment = realign(first.segmentShape, first.shape, innerShape, 1);
  return {
    dtype: encoding.dtype,
    shape,
    axes: axes || undefined,
    spacing,
    notes,
    chunks: [...outerShape.map(() => 1), ...segment.map((extent, axis) => Math.min(extent, innerShape[axis]))],
    async check(box) {
      if (typeof planes === 'number') return;
      let ratio = 1;
      for (const plane of planesUnder(box)) ratio = Math.max(ratio, codecOf(planes(plane)).ratio);
      const needed = (sizeOf(box.shape) * first.bits) / 8;
      if (needed <= file.source.size * ratio || (await isSparse(file, first))) return;
      throw new FormatError(`truncated: ${file.source.size} bytes cannot hold ${showShape(box.shape)}`);
    },
    async read(box, target, advance) {
      const reader = new PixelReader(file, advance, orderedTriples);
      const inPage: Box = {
        start: realign(box.start.slice(outer), innerShape, first.shape, 0),
        shape: realign(box.shape.slice(outer), innerShape, first.shape, 1),
      };
      const size = sizeOf(inPage.shape) * encoding.bytes;
      let at = 0;
      for (const plane of planesUnder(box)) {
        const part = target.subarray(at, (at += size));
        if (typeof planes === 'number') await reader.readRun(planes + plane * planeBytes, first, inPage, part);
        else await reader.read(planes(plane), inPage, part);
      }
      toNative(target, { ...encoding, bigEndian: false });
    },
  };
}

export async function openTiff(source: ByteSource): Promise<Container> {
  const file = await TiffFile.open(source);
  const pages: Page[] = [];
  for await (const directory of file.directories()) {
    const lsm = (pages.at(0)?.directory ?? directory).ZeissLsmInfo;
    pages.push(await readPage(file, lsm ? mendLsmDirectory(directory) : directory, pages.length));
  }
  if (pages.length === 0) throw new FormatError('the TIFF has no directory');
  const series = await findSeries(file, pages);
  const keys = series.map((_, index) => String(index));
  return {
    format: 'tiff',
    keys: async () => keys,
    async open(key) {
      const chosen = /^(0|[1-9]\d*)$/.test(key ?? '0') ? series[Number(key ?? 0)] : undefined;
      if (!chosen) throw missingKey(key ?? '0', keys);
      const software = chosen.first.bits === 24 ? await file.text(pages[0].directory.Software) : '';
      const array = seriesArray(file, chosen, !software.startsWith('tifffile'));
      const others = key === undefined && series.length > 1;
      const hint = `this is the first of ${series.length} series: choose another with the option 'key'`;
      return { ...array, key: key ?? '0', notes: others ? [...chosen.notes, hint] : chosen.notes };
    },
  };
}
