/* Which values a picture shows as black and as full brightness. */
import { ArgumentError } from '../../array/index.js';

type Levels = readonly [black: number, white: number];

/**
 * The values that a PNG shows as black and white: a pair for all channels, or a list with one for each. `'auto'` leaves a
 * thousandth of the pixels beyond each end, and `'full'` spans the least to the greatest value.
 *
 * @category Writing files
 */
export type Contrast =
  'auto' | 'full' | readonly [black: number, white: number] | readonly (readonly [black: number, white: number])[];

const areLevels = (value: unknown): value is Levels =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] !== value[1];

/** The contrast of each of `count` channels. */
export function contrastsOf(contrast: unknown, count: number): (Levels | 'auto' | 'full')[] {
  if (contrast === 'auto' || contrast === 'full' || areLevels(contrast))
    return Array.from({ length: count }, () => contrast);
  if (!Array.isArray(contrast) || !contrast.every(areLevels))
    throw new ArgumentError("the option 'contrast' takes auto, full, or two different numbers for black and white");
  if (contrast.length === count) return contrast;
  throw new ArgumentError(
    `the option 'contrast' has ${contrast.length} ranges for ${count} channel${count === 1 ? '' : 's'}`,
  );
}

export function levelsOf(plane: Float64Array, contrast: Levels | 'auto' | 'full'): Levels {
  if (typeof contrast !== 'string') return contrast;
  const sorted = plane.filter(Number.isFinite).sort();
  if (sorted.length === 0) return [0, 1];
  const between = (skipped: number): Levels => [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  // Skipping a thousandth keeps a hot pixel from darkening the rest.
  const [low, high] = between(contrast === 'auto' ? Math.floor(sorted.length / 1000) : 0);
  return low < high ? [low, high] : between(0);
}

export function shadesOf(plane: Float64Array, [black, white]: Levels): Uint8ClampedArray {
  const shades = new Uint8ClampedArray(plane.length);
  for (let i = 0; i < plane.length; i++) shades[i] = ((plane[i] - black) / (white - black)) * 255;
  return shades;
}

export const showLevels = (levels: Levels): string => levels.map((value) => Number(value.toPrecision(4))).join(' to ');
