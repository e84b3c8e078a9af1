/* An input as planes or stacks: one for each time point and channel. */
import { parse } from 'node:path';
import { DTypeError, ShapeError, spatialAxes, type NdArray, type Real } from '../array/index.js';
import { showShape } from '../core/view.js';
import type { Input } from './input.js';

export interface Frames {
  readonly input: Input;
  /** The axes of the input that a frame has: two or three. */
  readonly axes: readonly number[];
  readonly shape: readonly number[];
  /** Undefined without a time axis. */
  readonly times: number | undefined;
  readonly channelNames: readonly string[];
  /** A view. An input without a time axis is the same at all times. */
  at(time: number, channel: number): NdArray<Real>;
}

function spaceOf({ name, image }: Input): number[] {
  const { shape } = image.data;
  const axes = spatialAxes(image);
  // A single plane is measured as one, whichever way it was saved.
  while (axes.length > 2 && axes.some((axis) => shape[axis] === 1))
    axes.splice(
      axes.findIndex((axis) => shape[axis] === 1),
      1,
    );
  if (axes.length === 2 || axes.length === 3) return axes;
  throw new ShapeError(
    `${name}: expected two or three axes in space, not ${showShape(shape)}: name the axes, as in FILE@axes=TZYX`,
  );
}

function channelNamesOf({ image: { axes = '', data, channelNames }, from }: Input): string[] {
  const [channels, samples] = [...'CS'].map((letter) => data.shape[axes.indexOf(letter)] ?? 1);
  const file = from.key && !/^\d+$/.test(from.key) ? from.key : parse(from.path.replace(/\?.*/s, '')).name;
  const names = Array.from(
    { length: channels },
    (_, c) => channelNames?.[c] || (channels > 1 ? `${file}_c${c}` : file),
  );
  if (samples === 1) return names;
  const colours = Array.from(
    { length: samples },
    (_, s) => (samples > 2 && ['red', 'green', 'blue', 'alpha'][s]) || `s${s}`,
  );
  return names.flatMap((name) => colours.map((colour) => `${name}_${colour}`));
}

export function framesOf(input: Input): Frames {
  const { data, axes: letters = '' } = input.image;
  if (data.dtype === 'c64' || data.dtype === 'c128') throw new DTypeError(`${input.name}: it holds complex numbers`);
  const axes = spaceOf(input);
  const samples = data.shape[letters.indexOf('S')] ?? 1;
  return {
    input,
    axes,
    shape: axes.map((axis) => data.shape[axis]),
    times: data.shape[letters.indexOf('T')],
    channelNames: channelNamesOf(input),
    at(time, channel) {
      const indices: Record<string, number> = { T: time, C: Math.floor(channel / samples), S: channel % samples };
      return data.shape.reduceRight(
        (view: NdArray, extent, axis) =>
          axes.includes(axis) ? view : view.pick(axis, extent === 1 ? 0 : indices[letters[axis]]),
        data,
      ) as NdArray<Real>;
    },
  };
}
