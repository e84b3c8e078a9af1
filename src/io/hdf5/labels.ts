import * as t from 'io-ts';
import { readAnnotation } from '../annotation.js';
import { axesFromNames, calibrate, spreadSizes, type Calibration } from '../calibration.js';
import { parseJson } from '../decode.js';
import type { StoredArray } from '../stored.js';
import type { AttributeValue, Hdf5File } from './file.js';

const AxisTags = t.type({ axes: t.array(t.type({ key: t.string })) });

function namesInTags(text: AttributeValue | undefined): string[] | undefined {
  try {
    const tags: unknown = JSON.parse(String(text));
    return AxisTags.is(tags) ? tags.axes.map(({ key }) => key) : undefined;
  } catch {
    // They are some other program's, then.
    return undefined;
  }
}

/** From dimension labels, an `axes` text or list, or the `axistags` that ilastik and VIGRA write. */
function axesOf(file: Hdf5File, path: string, rank: number): string | undefined {
  const [labels, axes, tags] = ['DIMENSION_LABELS', 'axes', 'axistags'].map((name) => file.attribute(path, name));
  return [labels, typeof axes === 'string' ? [...axes] : axes, namesInTags(tags)]
    .map((names) => (t.array(t.string).is(names) && names.length === rank ? axesFromNames(names) : undefined))
    .find(Boolean);
}

/** The number that someone typed, given the single float that it became: 0.3, not 0.30000001192092896. */
function shortestDecimal(single: number): number {
  const candidates = [1, 2, 3, 4, 5, 6, 7, 8].map((digits) => Number(single.toPrecision(digits)));
  return candidates.find((value) => Math.fround(value) === single) ?? single;
}

/** The axes of a dataset, the voxel size of its `element_size_um`, and the other labels from our own record. */
export function labelsOf(
  file: Hdf5File,
  path: string,
  shape: readonly number[],
): Calibration & Pick<StoredArray, 'axes' | 'looseSizes'> {
  const rank = shape.length;
  const axes = axesOf(file, path, rank);
  const record = String(file.attribute(path, 'ndfuse'));
  const own = record.startsWith('{"ndfuse"') && readAnnotation(parseJson(record, 'the attribute ndfuse'), shape, axes);
  const sizes = [file.attribute(path, 'element_size_um') ?? []].flat().map(Number);
  const single = sizes.length > 0 && file.call('get_attribute_metadata', path, 'element_size_um').size === 4;
  const looseSizes = single ? sizes.map(shortestDecimal) : sizes;
  return { axes, looseSizes, ...calibrate(axes, spreadSizes(looseSizes, rank, axes)), ...own };
}
