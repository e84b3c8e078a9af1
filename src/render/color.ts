import { ArgumentError } from '../array/index.js';
import { wholeBetween } from './checks.js';

/**
 * Red, green and blue, each from 0 to 1.
 *
 * @category Pictures
 */
export type Color = readonly [red: number, green: number, blue: number];

export function checkColor(color: Color, name: string): Color {
  const isLevel = (level: unknown): boolean => typeof level === 'number' && level >= 0 && level <= 1;
  if (Array.isArray(color) && color.length === 3 && color.every(isLevel)) return color;
  throw new ArgumentError(`${name} must be three numbers from 0 to 1`);
}

const goldenTurn = (3 - Math.sqrt(5)) / 2;
const plasticTurn = 0.7548776662;

/** Björn Ottosson's Oklab, from polar coordinates to sRGB. */
function fromOklch(lightness: number, chroma: number, hue: number): Color {
  const [a, b] = [chroma * Math.cos(hue), chroma * Math.sin(hue)];
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const encoded = (linear: number): number =>
    Math.min(1, linear <= 0.0031308 ? 12.92 * Math.max(linear, 0) : 1.055 * linear ** (1 / 2.4) - 0.055);
  return [
    encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
    encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
    encoded(-0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s),
  ];
}

/**
 * The colour that a label has in slices, surfaces and PLY files. Labels that follow each other get distant hues, and
 * all show on black and on white.
 *
 * @throws ArgumentError or LimitError unless `label` is a whole number from 0 to 2^32 - 1.
 * @category Pictures
 * @example
 * ```ts
 * import { labelColor } from 'ndfuse/render';
 *
 * labelColor(7).every((level) => level >= 0 && level <= 1); // => true
 * ```
 */
export function labelColor(label: number): Color {
  wholeBetween(0, 2 ** 32 - 1, label, 'a label');
  return fromOklch(0.68 + 0.14 * ((label * plasticTurn) % 1), 0.15, 2 * Math.PI * ((label * goldenTurn + 0.3) % 1));
}
