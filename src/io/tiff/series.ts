import { sameShape, sizeOf } from '../../core/view.js';
import { checkInside } from '../bytes/source.js';
import type { Calibration } from '../calibration.js';
import { FormatError } from '../errors.js';
import type { TiffFile } from './directory.js';
import { endsAt } from './layout.js';
import { pageAxes, pageKind, type Page } from './page.js';
import { runStart } from './run.js';

/** Pages that make one array. */
export interface Series extends Calibration {
  /** All the others have its shape and element type. */
  readonly first: Page;
  /** Axes that run over pages, then those of a page. Axes of length 1 may be added or left out anywhere. */
  readonly shape: readonly number[];
  readonly axes: string;
  /** Gives the page of a plane. Where the planes simply follow each other, it is the position of the first. */
  readonly planes: ((plane: number) => Page) | number;
}

/** What a convention makes of the pages. */
export interface Described {
  readonly series: readonly Series[];
  /** The pages that it says nothing about. */
  readonly rest: readonly Page[];
  readonly notes?: readonly string[];
}

/** Gives `rest`, unless it has more pages like those of the only series: its description then has too few. */
export function checkNoneLeftOut(series: readonly Series[], rest: readonly Page[]): readonly Page[] {
  const like = rest.filter(
    (page) => series.length === 1 && !page.reduced && pageKind(page) === pageKind(series[0].first),
  );
  if (like.length > 0) throw new FormatError(`it leaves out ${like.length} of the pages`);
  return rest;
}

/** The stack with the axes of length 1 that it had when we wrote it with `axes`, if those still fit. */
export function withUnitAxes<Stack extends Pick<Series, 'shape' | 'axes'>>(stack: Stack, axes = ''): Stack {
  const fits =
    /^[TZC]*YXS?$/.test(axes) && [...axes].filter((letter) => stack.axes.includes(letter)).join('') === stack.axes;
  if (!fits || new Set(axes).size < axes.length) return stack;
  return { ...stack, axes, shape: [...axes].map((letter) => stack.shape[stack.axes.indexOf(letter)] ?? 1) };
}

/** The shape and axes of a stack of pages, without axes of length 1 other than Y and X. */
export function stackOf(first: Page, shape: readonly number[], axes: string): Pick<Series, 'first' | 'shape' | 'axes'> {
  const extents = [...shape, ...first.shape];
  const kept = [...axes, ...pageAxes].flatMap((letter, axis) =>
    extents[axis] > 1 || 'YX'.includes(letter) ? [axis] : [],
  );
  return { first, shape: kept.map((axis) => extents[axis]), axes: kept.map((i) => (axes + pageAxes)[i]).join('') };
}

/** How many axes of `shape` run over pages, or -1 if it does not end in the shape of `page`. */
export function outerRank(shape: readonly number[], page: Page): number {
  const longer = (extents: readonly number[]): number[] => extents.filter((extent) => extent !== 1);
  const inner = longer(page.shape);
  return [...shape, 1].findIndex((_, axis) => sameShape(longer(shape.slice(axis)), inner));
}

/** Finds the planes of a stack of `count` that `who` describes: `pages`, or the bytes after a lone page. */
export async function planesOf(
  file: TiffFile,
  pages: readonly Page[],
  count: number,
  who: string,
): Promise<Series['planes']> {
  const [first] = pages;
  const start = pages.length === 1 && count > 1 ? await runStart(file, first) : undefined;
  if (start !== undefined) {
    const planeBytes = sizeOf(first.shape) * first.encoding.bytes;
    const [second, end] = [start + planeBytes, start + count * planeBytes];
    // A program that saves one plane of a stack often keeps the description of all.
    const isAlone =
      first.spans.some((span) => span.start < end && span.end > second) ||
      (end > file.source.size && endsAt(file, second));
    if (!isAlone) {
      checkInside(file.source, start, end - start, `the stack of ${count} planes that ${who} describes`);
      return start;
    }
  }
  if (pages.length !== count) throw new FormatError(`${who} describes ${count} planes, but there are ${pages.length}`);
  if (pages.some((page) => pageKind(page) !== pageKind(first))) {
    throw new FormatError(`the planes that ${who} describes differ in size or type`);
  }
  return (plane) => pages[plane];
}
