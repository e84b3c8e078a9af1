import { existsSync, realpathSync } from 'node:fs';
import {
  ArgumentError,
  DTypeError,
  hasRank,
  makeImage,
  ShapeError,
  spatialAxes,
  type Image,
  type NdArray,
  type Progress,
  type Real,
} from '../array/index.js';
import { pickLabels } from '../core/labels.js';
import { showShape } from '../core/view.js';
import { splitInput } from './argument.js';
import type { Input } from './input.js';
import { note, progressBar } from './report.js';

/** An image (y, x) or a stack (z, y, x), with its voxel size if that is known. */
export type Stack = Image<Real, 2> | Image<Real, 3>;

/** The array of an input without the axes of one channel or one time point, and without surplus axes of length 1. */
export function spatialPart({ name, image }: Input): { data: NdArray<Real>; axes: number[] } {
  const { data } = image;
  if (data.dtype === 'c64' || data.dtype === 'c128') throw new DTypeError(`${name}: it holds complex numbers`);
  const axes = spatialAxes(image);
  data.shape.forEach((extent, axis) => {
    if (extent === 1 || axes.includes(axis)) return;
    const [what, flag] = image.axes?.[axis] === 'T' ? ['time points', '--time'] : ['channels', '--channel'];
    throw new ShapeError(`${name}: it has ${extent} ${what}: choose one with ${flag}`);
  });
  while (axes.length > 3 && axes.some((axis) => data.shape[axis] === 1)) {
    axes.splice(
      axes.findIndex((axis) => data.shape[axis] === 1),
      1,
    );
  }
  return { data: data.reshape(axes.map((axis) => data.shape[axis])) as NdArray<Real>, axes };
}

/** That part, which must be an image or a stack, with its voxel size and origin. */
export function stackOf(input: Input): Stack {
  const { data, axes } = spatialPart(input);
  const { spacing, origin } = pickLabels(input.image, axes);
  if (hasRank(data, 2)) return makeImage(data, { axes: 'YX', spacing, origin });
  if (hasRank(data, 3)) return makeImage(data, { axes: 'ZYX', spacing, origin });
  const shape = showShape(data.shape);
  throw new ShapeError(`${input.name}: expected an image (y, x) or a stack (z, y, x), not the shape ${shape}`);
}

export const isVolume = (stack: Stack): stack is Image<Real, 3> => stack.data.rank === 3;

/** The time points of an input, if it has several, and otherwise the input. They are views. */
export function timePointsOf(input: Input): Input[] {
  const { image } = input;
  const axis = image.axes?.indexOf('T') ?? -1;
  if (axis < 0 || image.data.shape[axis] <= 1) return [input];
  const labels = pickLabels(image, [...image.data.shape.keys()].toSpliced(axis, 1));
  return Array.from({ length: image.data.shape[axis] }, (_, time) => ({
    ...input,
    image: { ...labels, data: image.data.pick(axis, time) } as Image,
  }));
}

export function noteMissingSpacing(name: string, { data, spacing }: Stack): void {
  if (spacing !== undefined) return;
  const [what, axes] = data.rank === 2 ? ['pixel', 'y,x'] : ['voxel', 'z,y,x'];
  note(`${name}: it has no ${what} size, so lengths are in ${what}s; for micrometres give --spacing ${axes}`);
}

/** Shows a bar on a terminal. The work is synchronous and has nothing to clear up, so Ctrl-C may simply end it. */
export function withBar<A>(label: string, work: (progress: Progress) => A): A {
  const { onProgress, stop } = progressBar(label);
  try {
    return work({ onProgress });
  } finally {
    stop();
  }
}

/** Refuses outputs that would replace an input, under any name. */
export function refuseToOverwrite(outputs: readonly string[], inputs: readonly string[]): void {
  const read = new Set(
    inputs
      .map((input) => splitInput(input).path)
      .filter((path) => existsSync(path))
      .map((path) => realpathSync(path)),
  );
  const clash = outputs.find((output) => existsSync(output) && read.has(realpathSync(output)));
  if (clash !== undefined) throw new ArgumentError(`${clash}: it is an input, and would be overwritten`);
}
