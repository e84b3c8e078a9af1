import { labelColor } from 'ndfuse/render';
import type { Grid } from '../protocol.js';

export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

export interface Palette {
  /** Of the element at this place in `values`. NaN is transparent. */
  colourAt(index: number): Rgba;
  /** The colours from the lowest value to the highest, where they form a scale. */
  readonly scale?: readonly Rgba[];
}

const clear: Rgba = [0, 0, 0, 0];
const black: Rgba = [0, 0, 0, 255];
const white: Rgba = [255, 255, 255, 255];
const [blue, red]: readonly Rgba[] = [
  [33, 90, 190, 255],
  [200, 45, 35, 255],
];

function blend(from: Rgba, to: Rgba, share: number): Rgba {
  const mixed = (i: number): number => from[i] + (to[i] - from[i]) * Math.min(1, Math.max(0, share));
  return [mixed(0), mixed(1), mixed(2), 255];
}

function ofLabel(label: number): Rgba {
  if (!(Number.isInteger(label) && label > 0)) return black;
  const [r, g, b] = labelColor(label % 2 ** 32);
  return [255 * r, 255 * g, 255 * b, 255];
}

/** One palette serves every slice, so that slices can be compared. Values of both signs go from blue to red. */
export function paletteOf({ values, range: [low, high], kind, samples }: Grid): Palette {
  if (kind === 'labels') return { colourAt: (index) => ofLabel(values[index]) };
  const shareOf = (value: number): number => (high > low ? (value - low) / (high - low) : Number(value > 0));
  if (samples) {
    const level = (index: number, sample: number): number =>
      sample < samples.extent ? 255 * shareOf(values[index + sample * samples.stride]) : 255;
    return { colourAt: (index) => [level(index, 0), level(index, 1), level(index, 2), level(index, 3)] };
  }
  const reach = Math.max(-low, high);
  const colourOf = (value: number): Rgba => {
    if (Number.isNaN(value)) return clear;
    if (low < 0 && high > 0) return blend(white, value < 0 ? blue : red, Math.abs(value) / reach);
    return blend(black, white, shareOf(value));
  };
  const scale = Array.from({ length: 17 }, (_, i) => colourOf(low + ((high - low) * i) / 16));
  return { colourAt: (index) => colourOf(values[index]), scale };
}
