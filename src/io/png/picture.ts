import { ArgumentError, DTypeError, ShapeError } from '../../array/index.js';
import { showShape, sizeOf } from '../../core/view.js';
import { arrangeAxes } from '../arrange.js';
import { nameAxes } from '../calibration.js';
import { elements, type Values } from '../elements.js';
import type { PlainImage } from '../stored.js';
import { coloursFor, composite } from './composite.js';
import { contrastsOf, levelsOf, shadesOf, showLevels, type Contrast } from './contrast.js';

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

/** Axes as CZYXS or fewer, without those of length 1. */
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
  if (letters.includes('T') || (letters.includes('C') && letters.includes('S'))) {
    const option = letters.includes('T') ? 'time' : 'channel';
    throw new ArgumentError(`a PNG cannot show the ${option} axis of ${given}: read one with the option '${option}'`);
  }
  // Any plane can be shown, such as one of Z and X.
  const space = letters.replace('C', '');
  const named = space.length === 2 && !space.includes('S') ? 'YX' : nameAxes(space, space.length);
  const at = letters.indexOf('C');
  const axes = named && at >= 0 ? `${named.slice(0, at)}C${named.slice(at)}` : named;
  if (!axes || shape.includes(0) || squeezed.shape[axes.indexOf('S')] > 4) {
    throw new ShapeError(`a PNG holds a plane or the projection of a volume, not the shape ${showShape(shape)}`);
  }
  return arrangeAxes(squeezed, axes, 'CZYXS');
}

/** A plane of u8 or u16 stays as it is, unless there is a contrast. Anything else becomes an 8-bit picture, and `onNote` hears how. */
export function toPicture(
  input: PlainImage,
  contrast: Contrast | undefined,
  onNote: (note: string) => void,
): PlainImage {
  if (elements[input.dtype].kind === 'c') throw new DTypeError(`a PNG cannot hold ${input.dtype}: take abs first`);
  const image = pictureAxes(input);
  const { axes, dtype, values } = image;
  const first = axes.indexOf('Y');
  if (first === 0 && contrast === undefined && (dtype === 'u8' || dtype === 'u16')) return image;
  const [shape, spacing] = [image.shape.slice(first), image.spacing?.slice(first)];
  const colours = axes.startsWith('C') ? coloursFor(image.shape[0]) : undefined;
  const count = colours?.length ?? 1;
  const size = values.length / count;
  const legend: string[] = [];
  const planes = contrastsOf(contrast ?? (dtype === 'bool' ? [0, 1] : 'auto'), count).map((each, channel) => {
    const plane = projectMaximum(values.subarray(channel * size, (channel + 1) * size), sizeOf(shape));
    const levels = levelsOf(plane, each);
    legend.push(
      `${showLevels(levels)}${colours ? ` of channel ${channel}` : ''} as black to ${colours?.[channel] ?? 'white'}`,
    );
    return shadesOf(plane, levels);
  });
  onNote(`the PNG shows ${axes.includes('Z') ? 'the maximum along Z, with ' : ''}${legend.join(', ')}`);
  const shades = colours ? composite(planes, colours) : planes[0];
  // Contrast is for colours, not for opacity.
  const samples = shape[2] ?? 1;
  if (first === 0 && samples % 2 === 0 && (dtype === 'u8' || dtype === 'u16'))
    for (let i = samples - 1; i < shades.length; i += samples)
      shades[i] = Number(values[i]) / (dtype === 'u8' ? 1 : 257);
  return { dtype: 'u8', shape: colours ? [...shape, 3] : shape, spacing, values: new Uint8Array(shades.buffer) };
}
