import type { Dec, Dims, DType, NdArray, TinyVector } from '../../types/index.js';
import { ArgumentError, AxisError, describe, IndexError, ShapeError } from '../core/errors.js';
import {
  channelCount,
  checkLabelNames,
  cropLabels,
  fittingLabels,
  isSpatial,
  pickLabels,
  type Labels,
} from '../core/labels.js';
import { range } from '../core/view.js';
import { Lazy } from './lazy.js';

/**
 * An array that knows what its axes mean and how large its voxels are. Files give and take it.
 *
 * @category Images
 */
export interface Image<T extends DType = DType, N extends number = number, S extends Dims<N> = Dims<N>> {
  /** The voxels. */
  readonly data: NdArray<T, N, S>;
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
  /**
   * Where the centre of the first voxel lies, in micrometres, for each axis in array order. Axes that are not space
   * have 0. A crop moves it. Absent when it is not known.
   */
  readonly origin?: readonly number[] | undefined;
  /** The seconds from one time point to the next. Absent when that is not known. */
  readonly frameInterval?: number | undefined;
  /** A name for each index along C, or one name if there is no such axis. Absent when they are not known. */
  readonly channelNames?: readonly string[] | undefined;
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

const [isPositive, isText] = [
  (value: unknown): boolean => typeof value === 'number' && value > 0 && value < Infinity,
  (value: unknown): boolean => typeof value === 'string',
];

/** A number for each axis, from one for each axis or for each of those in `space`. The others get `filler`. */
function perAxis(what: string, given: number[], space: number[], rank: number, filler: number): number[] {
  if (given.length !== rank && given.length !== space.length) {
    throw new ShapeError(`the ${what} ${describe(given)} does not fit ${space.length} axes in space`);
  }
  const numbers = Array.from({ length: rank }, () => filler);
  space.forEach((axis, i) => (numbers[axis] = given[given.length === rank ? axis : i]));
  return numbers;
}

/**
 * Gives `data` axes, a voxel size and the other labels of an {@link Image}, without a copy. `spacing` and `origin` have
 * a number for each axis, or for each axis in space; `spacing` may also be one number for all of those. The labels may
 * be another image, whose origin and channel names are then left out if they do not fit.
 *
 * @throws AxisError unless there is one capital letter for each axis; ShapeError if `spacing`, `origin` or
 * `channelNames` has the wrong length; ArgumentError unless `spacing` and `frameInterval` are positive, the origin
 * finite and the names text.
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
  labels: {
    readonly axes?: string | undefined;
    readonly spacing?: number | Iterable<number> | undefined;
    readonly origin?: Iterable<number> | undefined;
    readonly frameInterval?: number | undefined;
    readonly channelNames?: readonly string[] | undefined;
  } = {},
): Image<T, N> {
  if (!(data instanceof Lazy)) throw new ArgumentError(`an image is made from an array, not ${describe(data)}`);
  checkLabelNames(labels);
  const { rank } = data;
  const axes = labels.axes ?? undefined;
  if (axes !== undefined && (typeof axes !== 'string' || axes.length !== rank || /[^A-Z]|([^QI]).*\1/.test(axes))) {
    throw new AxisError(`the axes ${describe(axes)} are not one capital letter for each of ${rank} axes`);
  }
  const space = range(rank).filter((axis) => isSpatial(axes?.[axis]));
  const [given, place] = [labels.spacing ?? undefined, labels.origin ?? undefined];
  const sizes =
    typeof given === 'number' ? space.map(() => given) : given === undefined ? undefined : Array.from(given);
  if (sizes && !sizes.every(isPositive)) {
    throw new ArgumentError(`the spacing ${describe(sizes)} is not made of positive numbers`);
  }
  const corner = place === undefined ? undefined : Array.from(place);
  if (corner && (typeof place !== 'object' || !corner.every(Number.isFinite))) {
    throw new ArgumentError(`the origin ${describe(place)} is not a list of finite numbers`);
  }
  const [frameInterval, names] = [labels.frameInterval ?? undefined, labels.channelNames ?? undefined];
  if (frameInterval !== undefined && !isPositive(frameInterval)) {
    throw new ArgumentError(`the frame interval ${describe(frameInterval)} is not a positive number`);
  }
  if (names !== undefined && !(Array.isArray(names) && names.every(isText))) {
    throw new ArgumentError(`the channel names ${describe(names)} are not a list of texts`);
  }
  // `{ ...image, data, axes }` carries along what belonged to the old shape.
  const isInherited = 'data' in labels;
  const channels = channelCount(axes, data.shape);
  if (names && names.length !== channels && !isInherited) {
    throw new ShapeError(`there are ${names.length} names for ${channels} channels`);
  }
  const hasOrigin = corner && (!isInherited || [rank, space.length].includes(corner.length));
  const all: Labels = {
    axes: axes || undefined,
    spacing: sizes && perAxis('spacing', sizes, space, rank, 1),
    origin: hasOrigin ? perAxis('origin', corner, space, rank, 0) : undefined,
    frameInterval,
    channelNames: names && [...names],
  };
  return { data, ...fittingLabels(all, data.shape) };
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
  return range(image.data.rank).filter((axis) => isSpatial(image.axes?.[axis]));
}

/** `slice` for an array whose rank the compiler does not know. */
const sliced = (data: NdArray<DType>, ranges: readonly (number | string)[]): NdArray<DType> =>
  Reflect.apply(data.slice, data, ranges);

/**
 * The part of `image` from `start` up to, but not including, `stop`. A view, with the same axes and voxel size, and
 * the origin and channel names of that part.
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
  const data = sliced(image.data, ranges) as NdArray<T, N>;
  return { ...image, data, ...cropLabels(image, from, data.shape) };
}

function pick<T extends DType, N extends number>(image: Image<T, N>, letter: string, index: number): Image<T, Dec<N>> {
  checkImage(image);
  const { data, axes } = image;
  const axis = axes?.indexOf(letter) ?? -1;
  if (!axes || axis < 0) throw new AxisError(`there is no axis ${letter} in ${axes ?? 'an image without axes'}`);
  if (typeof index !== 'number') throw new IndexError(`${describe(index)} is not an index`);
  const picked = sliced(data, [...Array<string>(axis).fill(':'), index]) as NdArray<T, Dec<N>>;
  const shape: readonly number[] = data.shape;
  const start = shape.map((extent, other) => (other === axis ? (index + extent) % extent : 0));
  const labels = cropLabels(image, start, shape.with(axis, 1));
  return { data: picked, ...pickLabels(labels, range(shape.length).toSpliced(axis, 1)) };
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
