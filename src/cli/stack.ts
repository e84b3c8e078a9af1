import { existsSync, realpathSync } from 'node:fs';
import {
  ArgumentError,
  DTypeError,
  hasRank,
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

/** A stack with the axes z, y and x, and its voxel size. */
export interface Stack extends Image<Real, 3> {
  readonly spacing: readonly [number, number, number];
}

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

/** That part, which must be three-dimensional. */
export function volumeOf(input: Input): { data: NdArray<Real, 3>; axes: number[] } {
  const { data, axes } = spatialPart(input);
  const shape = showShape(data.shape);
  if (hasRank(data, 3)) return { data, axes };
  throw new ShapeError(`${input.name}: expected a stack with the axes z, y and x, not the shape ${shape}`);
}

/** The volume with its voxel size. If that is unknown, says what is assumed. */
export function stackOf(input: Input): Stack {
  const { data, axes } = volumeOf(input);
  if (input.image.spacing === undefined) {
    note(
      `${input.name}: it has no voxel size, so 1 x 1 x 1 um is assumed and lengths are in voxels; give --spacing z,y,x`,
    );
  }
  const [z, y, x] = axes.map((axis) => input.image.spacing?.[axis] ?? 1);
  return { data, axes: 'ZYX', spacing: [z, y, x], origin: pickLabels(input.image, axes).origin };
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
