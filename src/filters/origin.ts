/* Where a window lies around its position. */
import { ArgumentError } from '../array/index.js';
import { checkPerAxis } from './options.js';

/** For each axis, how many samples of a window with these sides precede the position. */
export function samplesBefore(sides: readonly number[], origin: unknown = 0): number[] {
  return checkPerAxis(origin, sides.length, 'origin', 'a whole number').map((shift, axis) => {
    const [side, middle] = [sides[axis], sides[axis] >> 1];
    // One number for all axes passes over those that the window leaves alone.
    if (side === 1 && typeof origin === 'number') return 0;
    if (middle + shift >= 0 && middle + shift < side) return middle + shift;
    throw new ArgumentError(
      `a window of ${side} needs an origin from ${0 - middle} to ${side - 1 - middle}, not ${shift}`,
    );
  });
}
