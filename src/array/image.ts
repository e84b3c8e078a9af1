import type { Dec, Dims, DType, NdArray, TinyVector } from '../../types/index.js';
import { ArgumentError, AxisError, describe, IndexError, ShapeError } from '../core/errors.js';
import { range } from '../core/view.js';
import { Lazy } from './lazy.js';

/**
 * An array that knows what its axes mean and how large its voxels are. Files give and take it.
 *
 * @category Images
 */
export interface Image<T extends DType = DType, N extends number = number> {
  /** The voxels. */
  readonly data: NdArray<T, N>;
  /**
   * One letter for each axis, such as `'ZCYX'`: Z, Y and X are space, T is time, C a channel, S a colour sample, and
   * Q or I an axis without a name. `undefined` when nothing is known.
   */
  readonly axes: string | undefined;
  /**
   * The size of a voxel in micrometres, one number for each axis in array order, so that it can be passed to a
   * filter as it is. Axes that are not space have 1. `undefined` when the size is not known.
   */
  readonly spacing: readonly number[] | undefined;
}

/**
 * Whether `value` has the form of an {@link Image}, as opposed to being a bare array.
 *
 * @example
 * ```ts
 * import { isImage, makeImage, zeros } from 'ndfuse';
 * isImage(zeros([2, 2])); // => false
 * isImage(makeImage(zeros([2, 2]))); // => true
 * ```
 * @category Images
 */
export function isImage(value: unknown): value is Image {
  return typeof value === 'object' && value !== null && 'data' in value && value.data instanceof Lazy;
}

function checkImage(value: unknown): void {
  if (!isImage(value))
    throw new ArgumentError(
      `expected an image, not ${value instanceof Lazy ? 'a bare array: use makeImage' : describe(value)}`,
    );
}

/**
 * Gives `data` axes and a voxel size, without a copy. `spacing` has a number for each axis, or for each axis in
 * space, or is one number for all of those.
 *
 * @throws AxisError unless there is one capital letter for each axis; ShapeError if `spacing` has the wrong length;
 * ArgumentError unless it is positive.
 * @example
 * ```ts
 * import { makeImage, zeros } from 'ndfuse';
 * const image = makeImage(zeros([2, 5, 8, 8]), { axes: 'CZYX', spacing: [2, 0.5, 0.5] });
 * image.spacing; // => [1, 2, 0.5, 0.5]
 * ```
 * @category Images
 */
export function makeImage<T extends DType, N extends number>(
  data: NdArray<T, N>,
  labels: { readonly axes?: string | undefined; readonly spacing?: number | Iterable<number> | undefined } = {},
): Image<T, N> {
  if (!(data instanceof Lazy)) throw new ArgumentError(`an image is made from an array, not ${describe(data)}`);
  const { rank } = data;
  const axes = labels.axes ?? undefined;
  if (axes !== undefined && (typeof axes !== 'string' || axes.length !== rank || /[^A-Z]|([^QI]).*\1/.test(axes))) {
    throw new AxisError(`the axes ${describe(axes)} are not one capital letter for each of ${rank} axes`);
  }
  const image = { data, axes: axes || undefined, spacing: undefined };
  const given = labels.spacing ?? undefined;
  if (given === undefined) return image;
  const space = spatialAxes(image);
  const sizes = typeof given === 'number' ? space.map(() => given) : Array.from(given);
  if (!sizes.every((size) => typeof size === 'number' && size > 0 && size < Infinity)) {
    throw new ArgumentError(`the spacing ${describe(sizes)} is not made of positive numbers`);
  }
  if (sizes.length !== rank && sizes.length !== space.length) {
    throw new ShapeError(`the spacing ${describe(sizes)} does not fit ${space.length} axes in space`);
  }
  const spacing = Array.from({ length: rank }, () => 1);
  space.forEach((axis, i) => (spacing[axis] = sizes[sizes.length === rank ? axis : i]));
  return { ...image, spacing };
}

/**
 * The axes of `image` that run through space: all but T, C and S.
 *
 * @throws ArgumentError for a bare array.
 * @example
 * ```ts
 * import { makeImage, spatialAxes, zeros } from 'ndfuse';
 * spatialAxes(makeImage(zeros([5, 2, 8, 8]), { axes: 'ZCYX' })); // => [0, 2, 3]
 * ```
 * @category Images
 */
export function spatialAxes(image: Image): number[] {
  checkImage(image);
  return range(image.data.rank).filter((axis) => !'TCS'.includes(image.axes?.[axis] ?? 'Q'));
}

/** `slice` for an array whose rank the compiler does not know. */
const sliced = (data: NdArray<DType>, ranges: readonly (number | string)[]): NdArray<DType> =>
  Reflect.apply(data.slice, data, ranges);

/**
 * The part of `image` from `start` up to, but not including, `stop`. A view, with the same axes and voxel size.
 *
 * @throws ShapeError unless both have an entry for each axis; IndexError if the part is not inside the image;
 * ArgumentError for a bare array.
 * @example
 * ```ts
 * import { cropImage, makeImage, zeros } from 'ndfuse';
 * const part = cropImage(makeImage(zeros([8, 8]), { spacing: 0.5 }), [0, 2], [4, 8]);
 * [part.data.shape, part.spacing]; // => [[4, 6], [0.5, 0.5]]
 * ```
 * @category Images
 */
export function cropImage<T extends DType, N extends number>(
  image: Image<T, N>,
  start: NoInfer<Readonly<Dims<N>> | TinyVector<DType, N>>,
  stop: NoInfer<Readonly<Dims<N>> | TinyVector<DType, N>>,
): Image<T, N> {
  checkImage(image);
  const [from, to] = [start, stop].map((corner) => Array.from(corner as Iterable<unknown>, Number));
  const shape: readonly number[] = image.data.shape;
  const what = `cannot crop ${describe(shape)} from ${describe(from)} to ${describe(to)}`;
  if (from.length !== shape.length || to.length !== shape.length) throw new ShapeError(what);
  const inside = shape.every((extent, axis) => 0 <= from[axis] && from[axis] <= to[axis] && to[axis] <= extent);
  if (!inside || ![...from, ...to].every(Number.isInteger)) throw new IndexError(what);
  const ranges = from.map((first, axis) => `${first}:${to[axis]}`);
  return { ...image, data: sliced(image.data, ranges) as NdArray<T, N> };
}

function pick<T extends DType, N extends number>(image: Image<T, N>, letter: string, index: number): Image<T, Dec<N>> {
  checkImage(image);
  const { data, axes, spacing } = image;
  const axis = axes?.indexOf(letter) ?? -1;
  if (!axes || axis < 0) throw new AxisError(`there is no axis ${letter} in ${axes ?? 'an image without axes'}`);
  if (typeof index !== 'number') throw new IndexError(`${describe(index)} is not an index`);
  return {
    data: sliced(data, [...Array<string>(axis).fill(':'), index]) as NdArray<T, Dec<N>>,
    axes: axes.replace(letter, '') || undefined,
    spacing: spacing?.toSpliced(axis, 1),
  };
}

/**
 * One channel of `image`: an index along C, or along the colour samples S if there is no C. A view without that axis.
 *
 * @throws AxisError if there is no such axis; IndexError if there is no such channel; ArgumentError for a bare array.
 * @example
 * ```ts
 * import { channelOf, makeImage, zeros } from 'ndfuse';
 * channelOf(makeImage(zeros([5, 2, 8, 8]), { axes: 'ZCYX' }), 1).axes; // => 'ZYX'
 * ```
 * @category Images
 */
export const channelOf = <T extends DType, N extends number>(image: Image<T, N>, index: number): Image<T, Dec<N>> =>
  pick(image, /^[^C]*S[^C]*$/.test(image?.axes ?? '') ? 'S' : 'C', index);

/**
 * One time point of `image`: an index along T. A view without that axis.
 *
 * @throws AxisError if there is no such axis; IndexError if there is no such time point; ArgumentError for a bare
 * array.
 * @example
 * ```ts
 * import { frameOf, makeImage, zeros } from 'ndfuse';
 * frameOf(makeImage(zeros([3, 8, 8]), { axes: 'TYX' }), 2).axes; // => 'YX'
 * ```
 * @category Images
 */
export const frameOf = <T extends DType, N extends number>(image: Image<T, N>, index: number): Image<T, Dec<N>> =>
  pick(image, 'T', index);
