import * as t from 'io-ts';
import { ArgumentError, LimitError, ShapeError, wrap, type TinyVector } from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { BSpline } from '../splines/index.js';
import { Count } from './decode.js';
import { FormatError, messageOf, quote, quoteAll } from './errors.js';
import { readGroups, writeGroups, type GroupReader } from './hdf5/group.js';
import { scalar } from './hdf5/write.js';
import type { Source } from './open.js';
import { checkKey } from './stored.js';

// The layout is that of the iRoCS Toolbox: a group with two attributes and two datasets.

const Attributes = t.type({ splineType: t.literal('BSpline'), degree: Count });

function onlyCurve(root: GroupReader): GroupReader {
  const groups = root.groupsWith('splineType');
  if (groups.length === 1) return groups[0];
  if (groups.length === 0) throw new FormatError('the file holds no curve');
  const keys = quoteAll(groups.map(({ path }) => path));
  throw new ArgumentError(`the file holds several curves (${keys}): choose one with the option 'key'`);
}

async function curveIn(group: GroupReader, demanded: number | 'scalar' | undefined): Promise<BSpline> {
  const { degree } = group.attributes(Attributes);
  const points = await group.numbers('controlPoints');
  const knots = (await group.numbers('knots'))?.values;
  const what = `the curve ${quote(group.path)}`;
  if (points && points.shape.length !== 1 && points.shape.length !== 2) {
    throw new FormatError(`${what} has control points of rank ${points.shape.length}`);
  }
  // A curve without points does not say what they would be.
  const stored = points ? (points.shape.at(1) ?? 'scalar') : (demanded ?? 'scalar');
  if (stored !== (demanded ?? stored))
    throw new ShapeError(`expected dimension ${demanded}, but ${what} has ${stored}`);
  const dimension = stored === 'scalar' ? undefined : stored;
  const list = (points ? wrap(points.values, [...points.shape]).toArray() : []) as (number | number[])[];
  try {
    return new BSpline(degree, list, { dimension, knots: knots ?? (points && []) });
  } catch (error) {
    throw error instanceof LimitError ? error : new FormatError(`${what} is not valid: ${messageOf(error)}`);
  }
}

/**
 * Loads a curve from the HDF5 group `key`, or from the only one that the file has, as {@link writeBSpline} and the
 * iRoCS Toolbox save it. `dimension` demands points that are numbers (`'scalar'`) or vectors of a length, and gives
 * the curve that type.
 *
 * @throws {@link FileError} if the file cannot be reached; {@link FormatError} if the group is not a valid curve;
 * `ShapeError` if its dimension is another; `ArgumentError` if `key` is missing or wrong.
 * @example
 * ```ts
 * import { readBSpline, writeBSpline } from 'ndfuse/io';
 * import { BSpline } from 'ndfuse/splines';
 *
 * await writeBSpline('ramp.h5', new BSpline(1, [0, 10]));
 * const curve = await readBSpline('ramp.h5', { dimension: 'scalar' }); // BSpline<number>
 * curve.at(0.5); // => 5
 * ```
 * @category Reading files
 */
export function readBSpline(
  source: Source,
  options: { readonly key?: string; readonly dimension: 'scalar' },
): Promise<BSpline<number>>;
export function readBSpline<N extends number>(
  source: Source,
  options: { readonly key?: string; readonly dimension: N },
): Promise<BSpline<TinyVector<'f64', N>>>;
export function readBSpline(source: Source, options?: { readonly key?: string }): Promise<BSpline>;
export async function readBSpline(
  source: Source,
  options: { readonly key?: string; readonly dimension?: number | 'scalar' } = {},
): Promise<BSpline> {
  checkOptions(options, ['key', 'dimension']);
  const { key, dimension } = options;
  return readGroups(source, (root) => curveIn(key === undefined ? onlyCurve(root) : root.group(key), dimension));
}

/**
 * Saves a curve as the group `key` (by default `'curve'`) of an HDF5 file, in the layout of the iRoCS Toolbox. A file
 * that exists is added to, and a failure leaves it whole.
 *
 * @throws {@link FileError} if the file cannot be written; `ArgumentError` if `key` holds what cannot be replaced.
 * @example
 * ```ts
 * import { readBSpline, writeBSpline } from 'ndfuse/io';
 * import { BSpline } from 'ndfuse/splines';
 *
 * await writeBSpline('curves.h5', new BSpline(2, [[0, 0], [1, 2], [3, 0]]), { key: 'root/axis' });
 * (await readBSpline('curves.h5', { key: 'root/axis' })).degree; // => 2
 * ```
 * @category Writing files
 */
export async function writeBSpline(
  target: string | URL,
  curve: BSpline,
  options: { readonly key?: string } = {},
): Promise<void> {
  checkOptions(options, ['key']);
  const { key = 'curve' } = options;
  return writeGroups(target, () => {
    if (!(curve instanceof BSpline)) throw new ArgumentError('what is saved must be a BSpline');
    const path = key === '/' ? '' : checkKey(key);
    const { degree, dimension, nControlPoints: count, nKnots } = curve;
    const values = Float64Array.from(
      curve.controlPoints.flatMap((point) => (typeof point === 'number' ? point : [...point])),
    );
    const shape = dimension === undefined ? [count] : [count, dimension];
    return [
      { path, attributes: { splineType: 'BSpline', degree: scalar('i32', degree) } },
      { path: `${path}/controlPoints`, data: { dtype: 'f64', shape, values }, onlyReplace: count === 0 },
      { path: `${path}/knots`, data: { dtype: 'f64', shape: [nKnots], values: Float64Array.from(curve.knots) } },
    ];
  });
}
