import type { Boundary } from '../array/index.js';

export const boundaries: readonly Boundary[] = ['value', 'repeat', 'mirror', 'reflect', 'cyclic'];

/** After how many samples an axis repeats itself, or `undefined` if it goes on as a constant. */
export function periodOf(boundary: Boundary, length: number): number | undefined {
  if (boundary === 'mirror') return Math.max(1, 2 * length - 2);
  return boundary === 'reflect' ? 2 * length : boundary === 'cyclic' ? length : undefined;
}
