/* Channels as colours that add up. */
import { ArgumentError } from '../../array/index.js';

const colours = {
  red: [1, 0, 0],
  green: [0, 1, 0],
  blue: [0, 0, 1],
  cyan: [0, 1, 1],
  magenta: [1, 0, 1],
  yellow: [1, 1, 0],
  white: [1, 1, 1],
};

type Colour = keyof typeof colours;

/** Two channels are green and magenta, which the colour-blind can tell apart too. */
export function coloursFor(count: number): Colour[] {
  const all = Object.keys(colours) as Colour[];
  if (count <= all.length) return count === 2 ? ['green', 'magenta'] : all.slice(0, count);
  throw new ArgumentError(`a PNG shows up to ${all.length} channels, not ${count}: read one with the option 'channel'`);
}

/** The red, green and blue samples of planes of shades, each in its colour. */
export function composite(planes: readonly Uint8ClampedArray[], names: readonly Colour[]): Uint8ClampedArray {
  const samples = new Uint8ClampedArray(3 * planes[0].length);
  planes.forEach((plane, channel) =>
    colours[names[channel]].forEach((share, primary) => {
      for (let i = 0; share > 0 && i < plane.length; i++) samples[3 * i + primary] += plane[i];
    }),
  );
  return samples;
}
