import { ArgumentError, AxisError, IndexError, ShapeError } from '../array/index.js';
import { describe } from '../core/errors.js';
import { cropLabels, pickLabels } from '../core/labels.js';
import { showShape } from '../core/view.js';
import type { Box } from './box.js';
import type { Description } from './stored.js';

/**
 * For one axis: an index, which drops the axis; `[start, stop]`, where `stop` is left out and may be `Infinity`; or
 * `':'` for all of it.
 *
 * @category Reading files
 */
export type Range = number | ':' | readonly [start: number, stop: number];

/**
 * The part of a stored array to read. Nothing else is loaded, beyond the strips, tiles or chunks that it touches.
 *
 * @category Reading files
 */
export interface Selection {
  /** An index along the axis C, or along S if there is none. It drops the axis. */
  readonly channel?: number | undefined;
  /** An index along the axis T. It drops the axis. */
  readonly time?: number | undefined;
  /** An index along the axis Z, or along the unnamed axis before the last two. It drops the axis. */
  readonly plane?: number | undefined;
  /** Ranges for the axes that the other options leave, from the first on. Further axes are read whole. */
  readonly region?: readonly Range[] | undefined;
}

export interface Selected extends Description {
  /** On the axes of the stored array. */
  readonly box: Box;
}

function findAxis(
  option: 'channel' | 'time' | 'plane',
  { shape, axes = 'Q'.repeat(shape.length) }: Description,
): number {
  if (option === 'time') return axes.indexOf('T');
  if (option === 'channel') return axes.indexOf(axes.includes('C') ? 'C' : 'S');
  const space = [...shape.keys()].filter((axis) => !'TCS'.includes(axes[axis]));
  return axes.includes('Z') ? axes.indexOf('Z') : (space.at(-3) ?? -1);
}

function bounds(range: Range, extent: number, what: string): [start: number, count: number] {
  if (range === ':') return [0, extent];
  if (typeof range !== 'number' && !(Array.isArray(range) && range.length === 2)) {
    throw new IndexError(`a range is an index, [start, stop] or ':', not ${describe(range)}`);
  }
  const [start, end] = typeof range === 'number' ? [range, range + 1] : range;
  const stop = end === Infinity ? extent : end;
  if (Number.isInteger(start) && Number.isInteger(stop) && start >= 0 && start <= stop && stop <= extent) {
    return [start, stop - start];
  }
  throw new IndexError(
    `${what} ${Array.isArray(range) ? showShape(range) : String(range)} is out of range for extent ${extent}`,
  );
}

export function select(array: Description, selection: Selection): Selected {
  const { shape, axes } = array;
  const ranges = new Map<number, [Range, string]>();
  for (const option of ['time', 'channel', 'plane'] as const) {
    const index = selection[option];
    if (index === undefined) continue;
    if (typeof index !== 'number') throw new ArgumentError(`the option '${option}' takes an index`);
    const axis = findAxis(option, array);
    const unnamed = shape.length > 3 && /[QI]/.test(axes ?? 'Q');
    if (axis >= 0) ranges.set(axis, [index, option]);
    // Without such an axis there is just the one channel, time or plane, unless an unnamed axis may be it.
    else if (index !== 0 || unnamed) {
      const hint = /[QI]/.test(axes ?? 'Q') ? ": name the axes with the option 'axes'" : '';
      throw new AxisError(`there is no ${option} axis in ${axes ?? 'the shape'} ${showShape(shape)}${hint}`);
    }
  }
  const free = [...shape.keys()].filter((axis) => !ranges.has(axis));
  const { region = [] } = selection;
  if (!Array.isArray(region)) throw new ArgumentError("the option 'region' takes a list of ranges");
  if (region.length > free.length)
    throw new ShapeError(`the region has ${region.length} ranges for rank ${free.length}`);
  region.forEach((range, i) => ranges.set(free[i], [range, typeof range === 'number' ? 'index' : 'range']));

  const parts = shape.map((extent, axis) => {
    const [range, what] = ranges.get(axis) ?? [':', ''];
    return bounds(range, extent, what);
  });
  const kept = <A>(items: readonly A[]): A[] => items.filter((_, axis) => typeof ranges.get(axis)?.[0] !== 'number');
  const box = { start: parts.map(([start]) => start), shape: parts.map(([, count]) => count) };
  return {
    dtype: array.dtype,
    box,
    shape: kept(box.shape),
    ...pickLabels(cropLabels(array, box.start, box.shape), kept([...shape.keys()])),
  };
}
