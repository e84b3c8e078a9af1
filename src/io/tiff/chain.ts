import { TruncatedError } from '../bytes/source.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { TiffFile } from './directory.js';
import { endOf, endsAt, spansOf } from './layout.js';
import { mendLsmDirectory } from './lsm.js';
import { readPage, type Page } from './page.js';

/** Why the chain of directories does not end as it should. */
export interface Flaw {
  readonly error: Error;
  /** Whether the file seems to have lost its end, and not only to have a bad last directory. */
  readonly isCut: boolean;
}

export interface Chain {
  /** At least one. */
  readonly pages: readonly Page[];
  readonly flaw?: Flaw;
}

const isFault = (error: unknown): error is Error => error instanceof FormatError || error instanceof UnsupportedError;

async function hasImageAt(file: TiffFile, position: number): Promise<boolean> {
  try {
    return position !== 0 && (await file.directoryAt(position, 'a directory')).directory.ImageWidth !== undefined;
  } catch (error) {
    if (isFault(error)) return false;
    throw error;
  }
}

const [uncompressed, packBits] = [1, 32773];

/**
 * In libtiff a predictor is part of a codec, and these two have none: a tag that names one was copied from another file.
 * Only tifffile does predict before PackBits. Unlike libtiff, it puts a directory before its pixels.
 */
async function withoutStrayPredictor(file: TiffFile, page: Page, first: Page): Promise<Page> {
  if (page.predictor === 1 || ![uncompressed, packBits].includes(page.compression)) return page;
  const [pixels] = await file.slice(page.offsets, 0, 1);
  const mayBeMeant = page.compression === packBits && page.spans[0].start < pixels;
  if (mayBeMeant && (await file.text(first.directory.Software)).startsWith('tifffile')) return page;
  return { ...page, predictor: 1, strayPredictor: true };
}

/** A cut leaves bytes that belong to no page, unless it falls just between two. */
async function isCutShort(file: TiffFile, pages: readonly Page[], position: number): Promise<boolean> {
  const end = endOf(await spansOf(file, pages));
  const { size } = file.source;
  if (position < size) return position >= end;
  // After each later directory, tifffile leaves a copy of the first one's small values.
  return !endsAt(file, end) && !(pages.length > 1 && end <= size && size - end <= 48);
}

/** Reads the pages up to a bad last directory, as libtiff does. A bad one before the last is an error. */
export async function readChain(file: TiffFile): Promise<Chain> {
  const pages: Page[] = [];
  const seen = new Set<number>();
  for (let position = await file.firstPosition(); position !== 0;) {
    checkLimit('the number of directories', pages.length + 1, limits.entries);
    const what = `directory ${pages.length}`;
    let next = 0;
    try {
      if (seen.has(position)) throw new FormatError(`the directories form a loop: ${what} is an earlier one`);
      const { directory, spans, next: link } = await file.directoryAt(position, what);
      next = link;
      const isLsm = (pages.at(0)?.directory ?? directory).ZeissLsmInfo;
      const read = await readPage(file, isLsm ? mendLsmDirectory(directory) : directory, spans, pages.length);
      const page = await withoutStrayPredictor(file, read, pages.at(0) ?? read);
      // For a compressed strip, Zeiss gives the size that it has when unpacked.
      pages.push(isLsm && page.compression !== uncompressed ? { ...page, byteCounts: undefined } : page);
    } catch (error) {
      if (pages.length === 0 || !isFault(error) || (!seen.has(next) && (await hasImageAt(file, next)))) throw error;
      const isCut = error instanceof TruncatedError && (await isCutShort(file, pages, position));
      return { pages, flaw: { error, isCut } };
    }
    seen.add(position);
    position = next;
  }
  if (pages.length === 0) throw new FormatError('the TIFF has no directory');
  return { pages };
}
