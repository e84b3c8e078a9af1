/* Which bytes of a file its pages take up. That tells a file that is cut short from one with a wrong number in it. */
import { FormatError } from '../errors.js';
import type { Span, TiffFile } from './directory.js';
import type { Page } from './page.js';

/** Whether only padding follows `end`: to a word, as TIFF asks, or to 16 bytes, as Pillow writes. */
export const endsAt = ({ source: { size } }: TiffFile, end: number): boolean =>
  end <= size && size - end < (size % 16 === 0 ? 16 : 2);

export const endOf = (spans: readonly Span[]): number => spans.reduce((end, span) => Math.max(end, span.end), 0);

/** Those of the directories, the values of their tags, and the strips or tiles. */
export async function spansOf(file: TiffFile, pages: readonly Page[]): Promise<Span[]> {
  const spans = pages.flatMap((page) => page.spans);
  for (const { offsets, byteCounts } of pages) {
    if (spans.length + offsets.count > file.source.size) throw new FormatError('the pages share their lists of strips');
    const counts = byteCounts && (await file.slice(byteCounts, 0, offsets.count));
    const starts = await file.slice(offsets, 0, offsets.count);
    starts.forEach((start, i) => spans.push({ start, end: start + (counts?.[i] ?? 0) }));
  }
  return spans;
}

/** The bytes from a position to whatever comes next in the file. */
export type RoomAt = (position: number) => Promise<number>;

export function roomIn(file: TiffFile, pages: readonly Page[]): RoomAt {
  let sorted: Promise<Float64Array> | undefined;
  return async (position) => {
    sorted ??= spansOf(file, pages).then((spans) => Float64Array.from(spans, ({ start }) => start).sort());
    const starts = await sorted;
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle] > position) high = middle;
      else low = middle + 1;
    }
    return Math.min(starts[low] ?? Infinity, file.source.size) - position;
  };
}
