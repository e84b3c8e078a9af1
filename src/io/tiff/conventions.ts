/*
 * The rule for metadata: a convention arranges the pages only if it accounts for them as they are. If it is stale or
 * ill-formed, the pages win, with a note. A file that is cut short stays an error.
 */
import { TruncatedError } from '../bytes/source.js';
import { FormatError } from '../errors.js';
import type { Chain } from './chain.js';
import type { TiffFile } from './directory.js';
import { imageJSeries, isImageJ, staleImageJCalibration } from './imagej.js';
import { lsmSeries } from './lsm.js';
import { isOme, omeSeries } from './ome.js';
import { pageKind, type Page } from './page.js';
import { plainCalibration } from './resolution.js';
import { isScifio, scifioSeries } from './scifio.js';
import { planesOf, stackOf, type Described, type Series } from './series.js';
import { shapedSeries } from './shaped.js';

/** Pages that nothing describes: those of one size and type make a stack. */
async function plainSeries(file: TiffFile, pages: readonly Page[], imageJ: string | undefined): Promise<Series[]> {
  const groups = new Map<string, Page[]>();
  // A thumbnail that comes first must not become the default.
  for (const page of pages.toSorted((a, b) => Number(a.reduced) - Number(b.reduced))) {
    const kind = `${pageKind(page)} ${page.reduced}`;
    if (!groups.get(kind)?.push(page)) groups.set(kind, [page]);
  }
  const series: Series[] = [];
  for (const group of groups.values()) {
    const stack = stackOf(group[0], [group.length], 'I');
    const calibration =
      imageJ && series.length === 0
        ? await staleImageJCalibration(file, stack.first, stack.axes, imageJ)
        : await plainCalibration(file, stack.first, stack.axes);
    series.push({ ...stack, ...calibration, planes: (plane) => group[plane] });
  }
  return series;
}

/** MetaMorph has one directory for all planes, and a tag with an entry for each. */
async function metaMorphSeries(file: TiffFile, pages: readonly Page[]): Promise<Described | undefined> {
  const [first] = pages;
  const count = first.directory.MetaMorphPlanes?.count;
  if (!count) return undefined;
  const own = pages.filter((page) => pageKind(page) === pageKind(first));
  const stack = stackOf(first, [count], 'I');
  const planes = await planesOf(file, own, count, 'MetaMorph');
  const series = [{ ...stack, ...(await plainCalibration(file, first, stack.axes)), planes }];
  return { series, rest: pages.filter((page) => pageKind(page) !== pageKind(first)) };
}

type Convention = () => Promise<Described | undefined> | undefined;

/** In the order in which they are trusted. Each gives nothing if the file does not follow it. */
function conventionsFor(file: TiffFile, pages: readonly Page[], texts: readonly string[]): Record<string, Convention> {
  const described =
    (applies: (text: string) => boolean, read: (text: string) => Promise<Described>): Convention =>
    () => {
      const text = texts.findLast(applies);
      return text === undefined ? undefined : read(text);
    };
  const isThumbnail = (page: Page): boolean => page.reduced && !pages[0].reduced;
  const oneStack = (read: typeof imageJSeries) => async (text: string) => ({
    series: [
      await read(
        file,
        pages.filter((page) => !isThumbnail(page)),
        text,
      ),
    ],
    rest: pages.filter(isThumbnail),
  });
  return {
    'the OME-XML': described(isOme, (text) => omeSeries(pages, text)),
    "SCIFIO's description": described(isScifio, oneStack(scifioSeries)),
    "ImageJ's description": described(isImageJ, oneStack(imageJSeries)),
    'the LSM record': () => lsmSeries(file, pages),
    'the shape in the description': () => shapedSeries(file, pages),
    "MetaMorph's record": () => metaMorphSeries(file, pages),
  };
}

/** The arrays that the pages make. */
export async function findSeries(file: TiffFile, { pages, flaw }: Chain): Promise<Series[]> {
  const texts = await file.texts(pages[0].directory.ImageDescription);
  const notes = flaw ? [`the last directory is passed over: ${flaw.error.message.replace(/^truncated: /, '')}`] : [];
  let found: Described | undefined;
  for (const [name, read] of Object.entries(conventionsFor(file, pages, texts))) {
    try {
      found ??= await read();
    } catch (error) {
      if (!(error instanceof FormatError) || error instanceof TruncatedError) throw error;
      // The pages that it misses may be those that the broken chain led to.
      if (flaw) throw flaw.error;
      notes.push(`${name} is passed over, and the pages are read as they are: ${error.message}`);
    }
  }
  const imageJ = found ? undefined : texts.findLast(isImageJ);
  const all = [...(found?.series ?? []), ...(await plainSeries(file, found?.rest ?? pages, imageJ))];
  const isCounted =
    found?.series.length === 1 && found.rest.length === 0 && pages.length > 1 && !all[0].axes.includes('I');
  if (flaw?.isCut && !isCounted) throw flaw.error;
  return all.map((series) => ({ ...series, notes: [...notes, ...(found?.notes ?? []), ...series.notes] }));
}
