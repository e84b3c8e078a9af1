// The Mandelbrot set: how long z → z² + c stays within radius 2, for a grid of complex numbers c.
import { assignAll, complex, indices, where, zerosLike } from 'ndfuse';

export const limit = 100;

const [row, column] = indices([33, 81]);
export const c = complex(column.div(32).sub(2), row.div(16).sub(1));
const z = zerosLike(c);
export const counts = zerosLike(c, 'u8');

const inside = z.real().square().add(z.imag().square()).le(4);
for (let i = 0; i < limit; i++) {
  // Both arrays are updated in one sweep, from their old values.
  assignAll([
    [z, where(inside, z.mul(z).add(c), z)],
    [counts, counts.add(inside)],
  ]);
}

const shades = ' .:-=+*#%@';
const shade = (count: number): string =>
  shades[Math.floor((shades.length - 1) * (Math.log(count) / Math.log(limit)) ** 2)];
for (const line of counts) console.log(line.toArray().map(shade).join(''));
