import * as t from 'io-ts';
import { showShape, sizeOf } from '../../core/view.js';
import { annotate, escapeUnicode, readAnnotation } from '../annotation.js';
import { Count, decode, parseJson } from '../decode.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { Description } from '../stored.js';
import type { TiffFile } from './directory.js';
import { imageJCalibration } from './imagej.js';
import type { Page } from './page.js';
import { checkNoneLeftOut, outerRank, planesOf, stackOf, type Described, type Series } from './series.js';

// tifffile's convention: the first page of each array has its shape in a JSON description.

const Shaped = t.intersection([
  t.type({ shape: t.array(Count) }),
  t.partial({ axes: t.unknown, truncated: t.boolean }),
]);
const Units = t.intersection([t.type({ unit: t.string }), t.partial({ spacing: t.number })]);

/** Undefined if the description is of another kind, such as a camera's JSON that has a shape somewhere inside. */
function parseDescription(description: string): t.TypeOf<typeof Shaped> | undefined {
  const old = /^shape=\(([\d, L]*)\)/.exec(description);
  if (!old && !(description.startsWith('{') && /"shape": ?\[/.test(description))) return undefined;
  const value = old ? { shape: old[1].match(/\d+/g)?.map(Number) ?? [] } : parseJson(description, 'the description');
  return t.UnknownRecord.is(value) && 'shape' in value ? decode(Shaped, value, 'description') : undefined;
}

/** Q for the axes that run over pages, and the page's own letters for the rest. */
function defaultAxes(shape: readonly number[], page: Page): string {
  const own = stackOf(page, [], '');
  const letters = [...own.axes];
  const extents = [...own.shape];
  const named = shape.toReversed().map((extent) => {
    while (extent > 1 && extents.at(-1) === 1) [extents, letters].forEach((list) => list.pop());
    if (extent !== extents.at(-1)) return 'Q';
    extents.pop();
    return letters.pop();
  });
  return named.reverse().join('');
}

/** The arrays from the start of the file on, as far as their pages have such descriptions. Undefined if there is none. */
export async function shapedSeries(file: TiffFile, pages: readonly Page[]): Promise<Described | undefined> {
  const series: Series[] = [];
  let next = 0;
  while (next < pages.length) {
    const first = pages[next];
    const metadata = (await file.texts(first.directory.ImageDescription)).map(parseDescription).findLast(Boolean);
    if (!metadata) break;
    const { shape } = metadata;
    checkLimit('the rank', shape.length, limits.rank);
    const outer = outerRank(shape, first);
    if (outer < 0 || shape.includes(0)) {
      throw new FormatError(`the description has the shape ${showShape(shape)}, which its pages do not`);
    }
    const count = sizeOf(shape.slice(0, outer));
    const own = pages.slice(next, next + (metadata.truncated ? 1 : count));
    if (!metadata.truncated && own.length < count) {
      throw new FormatError(`the description has ${count} planes, but there are ${own.length}`);
    }
    const stated = typeof metadata.axes === 'string' ? metadata.axes.toUpperCase() : '';
    const axes = stated.length === shape.length && /^[A-Z]*$/.test(stated) ? stated : defaultAxes(shape, first);
    const labels = readAnnotation(metadata, shape, axes);
    const units = Units.is(metadata) ? metadata : {};
    const calibration = {
      ...(labels.spacing ? { spacing: labels.spacing, notes: [] } : await imageJCalibration(file, first, axes, units)),
      ...labels,
    };
    series.push({ first, shape, ...calibration, axes, planes: await planesOf(file, own, count, 'the description') });
    next += own.length;
  }
  return series.length > 0 ? { series, rest: checkNoneLeftOut(series, pages.slice(next)) } : undefined;
}

export const shapedDescription = (image: Description): string =>
  escapeUnicode(JSON.stringify({ shape: image.shape, axes: image.axes, ...annotate({ ...image, axes: undefined }) }));
