import { ArgumentError, DTypeError, ShapeError } from '../../array/index.js';
import { showShape, sizeOf } from '../../core/view.js';
import { arrangeAxes } from '../arrange.js';
import { nameAxes } from '../calibration.js';
import { elements, type Values } from '../elements.js';
import type { PlainImage } from '../stored.js';

/** The greatest value along the first axis, ignoring NaN. */
function projectMaximum(values: Values, planeSize: number): Float64Array {
  const plane = new Float64Array(planeSize).fill(-Infinity);
  for (let start = 0; start < values.length; start += planeSize) {
    for (let i = 0; i < planeSize; i++) {
      const value = Number(values[start + i]);
      if (value > plane[i]) plane[i] = value;
    }
  }
  return plane;
}

/** The values to show as black and white. A thousandth of the pixels lie beyond each, so a hot pixel does no harm. */
function displayRange(plane: Float64Array): [number, number] {
  const sorted = plane.filter(Number.isFinite).sort();
  if (sorted.length === 0) return [0, 1];
  const between = (skipped: number): [number, number] => [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const [low, high] = between(Math.floor(sorted.length / 1000));
  return low < high ? [low, high] : between(0);
}

/** Axes as ZYXS or fewer, without those of length 1. */
function pictureAxes(image: PlainImage): PlainImage & { readonly axes: string } {
  const { dtype, shape } = image;
  // Contrast is stretched over all samples alike, which would spoil an alpha channel.
  const samples = elements[dtype].kind === 'u' ? [3, 4] : [3];
  const colours = !image.axes && shape.length === 3 && samples.includes(shape[2]);
  const given = colours && !image.spacing ? 'YXS' : (image.axes ?? 'Q'.repeat(shape.length));
  const kept = [...shape.keys()].filter(
    (axis) =>
      shape[axis] > 1 || (!'TCSZ'.includes(given[axis]) && axis >= shape.length - (given.endsWith('S') ? 3 : 2)),
  );
  const pick = <A>(items: readonly A[]): A[] => kept.map((axis) => items[axis]);
  const squeezed = { dtype, values: image.values, shape: pick(shape), spacing: image.spacing && pick(image.spacing) };
  const letters = pick([...given]).join('');
  for (const [letter, option] of Object.entries({ C: 'channel', T: 'time' })) {
    if (!letters.includes(letter)) continue;
    throw new ArgumentError(`a PNG cannot show the ${option} axis of ${given}: read one with the option '${option}'`);
  }
  // Any plane can be shown, such as one of Z and X.
  const axes = letters.length === 2 && !letters.includes('S') ? 'YX' : nameAxes(letters, kept.length);
  if (!axes || shape.includes(0) || squeezed.shape[axes.indexOf('S')] > 4) {
    throw new ShapeError(`a PNG holds a plane or the projection of a volume, not the shape ${showShape(shape)}`);
  }
  return arrangeAxes(squeezed, axes, 'ZYXS');
}

/** A plane of u8 or u16 stays as it is. Anything else becomes an 8-bit picture, and `onNote` hears how. */
export function toPicture(input: PlainImage, onNote: (note: string) => void): PlainImage {
  if (elements[input.dtype].kind === 'c') throw new DTypeError(`a PNG cannot hold ${input.dtype}: take abs first`);
  const image = pictureAxes(input);
  const volume = image.axes.startsWith('Z');
  if (!volume && (image.dtype === 'u8' || image.dtype === 'u16')) return image;
  const shape = image.shape.slice(Number(volume));
  const plane = projectMaximum(image.values, sizeOf(shape));
  const [low, high] = image.dtype === 'bool' ? [0, 1] : displayRange(plane);
  const shades = new Uint8ClampedArray(plane.length);
  for (let i = 0; i < plane.length; i++) shades[i] = ((plane[i] - low) / (high - low)) * 255;
  const range = [low, high].map((value) => Number(value.toPrecision(4))).join(' to ');
  onNote(`the PNG shows ${volume ? 'the maximum along Z, with ' : ''}${range} as black to white`);
  return { dtype: 'u8', shape, spacing: image.spacing?.slice(Number(volume)), values: new Uint8Array(shades.buffer) };
}
