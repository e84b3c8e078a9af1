import { labelsOf } from '../../core/labels.js';
import { dot, showShape, sizeOf } from '../../core/view.js';
import { indices, rowMajor, type Box } from '../box.js';
import type { ByteSource } from '../bytes/source.js';
import { toNative } from '../elements.js';
import { FormatError } from '../errors.js';
import { missingKey, type Container, type StoredArray } from '../stored.js';
import { readChain } from './chain.js';
import { findSeries } from './conventions.js';
import { TiffFile } from './directory.js';
import { roomIn, type RoomAt } from './layout.js';
import { type Page } from './page.js';
import { PixelReader } from './pixels.js';
import { codecOf } from './segment.js';
import { outerRank, type Series } from './series.js';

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

function seriesArray(file: TiffFile, series: Series, orderedTriples: boolean, roomAt: RoomAt): StoredArray {
  const { first, shape, axes, notes, planes } = series;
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
    ...labelsOf(series),
    axes: axes || undefined,
    notes: first.strayPredictor ? [...notes, 'its compression has no predictor, so that tag is passed over'] : notes,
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
      const reader = new PixelReader(file, advance, orderedTriples, roomAt);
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
  const chain = await readChain(file);
  const { pages } = chain;
  const series = await findSeries(file, chain);
  const roomAt = roomIn(file, pages);
  const keys = series.map((_, index) => String(index));
  return {
    format: 'tiff',
    keys: async () => keys,
    async open(key) {
      const chosen = /^(0|[1-9]\d*)$/.test(key ?? '0') ? series[Number(key ?? 0)] : undefined;
      if (!chosen) throw missingKey(key ?? '0', keys);
      const software = chosen.first.bits === 24 ? await file.text(pages[0].directory.Software) : '';
      const array = seriesArray(file, chosen, !software.startsWith('tifffile'), roomAt);
      const others = key === undefined && series.length > 1;
      const hint = `this is the first of ${series.length} series: choose another with the option 'key'`;
      return { ...array, key: key ?? '0', notes: [...(array.notes ?? []), ...(others ? [hint] : [])] };
    },
  };
}
