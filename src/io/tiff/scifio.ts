import * as t from 'io-ts';
import { sizeOf } from '../../core/view.js';
import { axesFromNames, calibrate, toMicrometres, toSeconds } from '../calibration.js';
import { decode, Extent, fromText } from '../decode.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import type { TiffFile } from './directory.js';
import { parseProperties } from './imagej.js';
import type { Page } from './page.js';
import { outerRank, planesOf, type Series } from './series.js';

// ImageJ2 and KNIME save through SCIFIO. Its description also has ImageJ's fields, but these do not give the order of
// the axes, and its resolution tags are not in ImageJ's unit.

/** Lists with an entry for each axis, the fastest first. */
const Lists = t.type({ axes: t.string, lengths: t.string, scales: t.string, units: t.string });

export const isScifio = (description: string): boolean => description.startsWith('SCIFIO=');

export async function scifioSeries(file: TiffFile, pages: readonly Page[], description: string): Promise<Series> {
  const lists = decode(Lists, parseProperties(description), 'SCIFIO description');
  const [names, lengths, scales, units] = [lists.axes, lists.lengths, lists.scales, lists.units].map((list) =>
    list.split(',').reverse(),
  );
  checkLimit('the rank', lengths.length, limits.rank);
  const extents = decode(t.array(fromText(Extent)), lengths, 'SCIFIO lengths');
  const kept = [...extents.keys()].filter((axis) => extents[axis] > 1 || /^[XY]$/.test(names[axis]));
  const shape = kept.map((axis) => extents[axis]);
  const [first] = pages;
  const outer = outerRank(shape, first);
  if (outer < 0 || names.length !== extents.length) {
    throw new FormatError('the axes that SCIFIO describes are not those of the pages');
  }
  const axes = axesFromNames(kept.map((axis) => names[axis])) ?? 'Q'.repeat(shape.length);
  const sizes = kept.map((axis) => toMicrometres(Number(scales[axis]), units[axis] ?? ''));
  const planes = await planesOf(file, pages, sizeOf(shape.slice(0, outer)), 'SCIFIO');
  const time = kept[axes.indexOf('T')];
  const frameInterval = toSeconds(Number(scales[time]), units[time] ?? '');
  return { first, shape, axes, planes, frameInterval, ...calibrate(axes, sizes) };
}
