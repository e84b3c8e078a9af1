import type { Expr, Real } from '../../array/index.js';
import { realValues } from '../labels/input.js';

/** Gives the value at a position in voxels. */
export type Interpolant = (z: number, y: number, x: number) => number;

/** Trilinear interpolation that takes the voxels outside as 0. A picture is the plane z = 0. */
export function trilinear(image: Expr<Real>): Interpolant {
  const values = realValues(image, 'the image');
  const [depth, height, width] = [1, ...image.shape].slice(-3);
  const plane = height * width;
  const voxel = (k: number, j: number, i: number): number =>
    k < 0 || j < 0 || i < 0 || k >= depth || j >= height || i >= width ? 0 : values[k * plane + j * width + i];
  const mix = (a: number, b: number, share: number): number => a + share * (b - a);
  const inPlane = (k: number, j: number, i: number, v: number, u: number): number => {
    if (k < 0 || j < 0 || i < 0 || k >= depth || j + 1 >= height || i + 1 >= width) {
      return mix(mix(voxel(k, j, i), voxel(k, j, i + 1), u), mix(voxel(k, j + 1, i), voxel(k, j + 1, i + 1), u), v);
    }
    const at = k * plane + j * width + i;
    return mix(mix(values[at], values[at + 1], u), mix(values[at + width], values[at + width + 1], u), v);
  };
  return (z, y, x) => {
    if (z <= -1 || y <= -1 || x <= -1 || z >= depth || y >= height || x >= width) return 0;
    const k = Math.floor(z);
    const j = Math.floor(y);
    const i = Math.floor(x);
    const near = inPlane(k, j, i, y - j, x - i);
    return z === k ? near : mix(near, inPlane(k + 1, j, i, y - j, x - i), z - k);
  };
}
