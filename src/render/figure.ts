import { ArgumentError } from '../array/index.js';
import type { Canvas } from './canvas.js';
import { longestSide, wholeBetween } from './checks.js';
import { checkColor, type Color } from './color.js';
import { lettering } from './lettering.js';

/**
 * What all pictures share.
 *
 * @category Pictures
 */
export interface FigureOptions {
  /** About how many pixels the longer side has: from 64 to 4096, and 1200 by default. Text grows with it. */
  readonly size?: number;
  /** White by default. Text is black or white to suit it. */
  readonly background?: Color;
  /** The unit that lengths are in, for the labels. */
  readonly unit?: 'nm' | 'µm' | 'mm' | 'px';
  /** The length of the scale bar, or `false` for none. By default, a round length of up to a fifth of the picture. */
  readonly scaleBar?: number | false;
}

/** The options with their defaults, and the measures in pixels that follow from them. */
export interface Figure {
  readonly size: number;
  readonly background: Color;
  readonly unit: string;
  readonly scaleBar: number | false | undefined;
  /** The height of digits, and the width of the margin. */
  readonly em: number;
}

const units = ['nm', 'µm', 'mm', 'px'];

export function figureOf(options: FigureOptions, usualUnit: string): Figure {
  const { unit = usualUnit, scaleBar } = options;
  const size = wholeBetween(64, longestSide, options.size ?? 1200, 'the size');
  if (!units.includes(unit)) throw new ArgumentError(`the unit must be one of ${units.join(', ')}`);
  if (scaleBar !== undefined && scaleBar !== false && !(Number.isFinite(scaleBar) && scaleBar > 0)) {
    throw new ArgumentError(`scaleBar must be a positive length or false, not ${String(scaleBar)}`);
  }
  const background = checkColor(options.background ?? [1, 1, 1], 'the background');
  return { size, background, unit, scaleBar, em: Math.max(5, Math.round(size / 64)) };
}

export const showLength = (length: number, { unit }: Figure): string => `${Number(length.toPrecision(4))} ${unit}`;

/** The largest of 1, 2 and 5 times a power of ten that is at most `most`. */
function roundLength(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

export interface ScaleBar {
  /** What it needs of the bottom right corner, in pixels, without the margin. */
  readonly width: number;
  readonly height: number;
  draw(canvas: Canvas): void;
}

/** `scale` is in pixels for one unit of length. */
export function scaleBarOf(figure: Figure, scale: number): ScaleBar {
  const { em, size } = figure;
  if (figure.scaleBar === false) return { width: 0, height: 0, draw: () => undefined };
  const length = figure.scaleBar ?? roundLength(size / 5 / scale);
  const [label, pixels] = [showLength(length, figure), length * scale];
  if (pixels > size) throw new ArgumentError(`a scale bar of ${label} is longer than the picture`);
  const width = Math.ceil(Math.max(pixels, lettering(label, em).width));
  const thickness = Math.round(0.4 * em);
  return {
    width,
    height: 2 * em,
    draw(canvas) {
      const [middle, top] = [canvas.width - em - width / 2, canvas.height - em - thickness];
      canvas.bar([Math.round(middle - pixels / 2), top], pixels, thickness);
      canvas.text(label, [middle, top - 0.65 * em], em, 0.5);
    },
  };
}
