/* The ellipsoid that has the same second moments as an object. */
import { unravel, type Extents } from './grid.js';
import type { ObjectRuns } from './objects.js';

/** Of the centres of the voxels, as a row-major matrix. */
function covarianceOf({ starts, stops }: ObjectRuns, shape: Extents, spacing: readonly number[]): number[] {
  const rank = shape.length;
  const [first, position] = [new Int32Array(rank), new Int32Array(rank)];
  const [middle, sums] = [spacing.map(() => 0), spacing.map(() => 0)];
  const products = new Array<number>(rank * rank).fill(0);
  let count = 0;
  // Counting from a voxel of the object keeps the sums small, and so exact.
  unravel(starts[0], shape, first);
  for (let run = 0; run < starts.length; run++) {
    const length = stops[run] - starts[run];
    unravel(starts[run], shape, position);
    for (let i = 0; i < rank; i++) middle[i] = position[i] - first[i] + (i === rank - 1 ? (length - 1) / 2 : 0);
    for (let i = 0; i < rank; i++) {
      sums[i] += length * middle[i];
      for (let j = 0; j < rank; j++) products[i * rank + j] += length * middle[i] * middle[j];
    }
    products[rank * rank - 1] += (length * (length * length - 1)) / 12;
    count += length;
  }
  return products.map((product, at) => {
    const [i, j] = [Math.floor(at / rank), at % rank];
    return ((product - (sums[i] * sums[j]) / count) / count) * spacing[i] * spacing[j];
  });
}

/** Jacobi's rotations, in place. For thousands of tiny matrices, `eigh` would spend its time making arrays. */
function eigenvaluesOf(a: number[], n: number): number[] {
  for (let isDiagonal = false, sweep = 0; !isDiagonal && sweep < 30; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const off = a[p * n + q];
        if (Math.abs(off) <= 1e-17 * (Math.abs(a[p * n + p]) + Math.abs(a[q * n + q]))) continue;
        isDiagonal = false;
        const angle = Math.atan((2 * off) / (a[q * n + q] - a[p * n + p])) / 2;
        const [cos, sin, shift] = [Math.cos(angle), Math.sin(angle), Math.tan(angle) * off];
        a[p * n + p] -= shift;
        a[q * n + q] += shift;
        a[p * n + q] = a[q * n + p] = 0;
        for (let k = 0; k < n; k++) {
          if (k === p || k === q) continue;
          const [u, v] = [a[k * n + p], a[k * n + q]];
          a[k * n + p] = a[p * n + k] = cos * u - sin * v;
          a[k * n + q] = a[q * n + k] = sin * u + cos * v;
        }
      }
    }
  }
  return Array.from({ length: n }, (_, k) => a[k * n + k]);
}

/** The whole axes, longest first. Along a semi-axis `a`, a solid ellipsoid has the variance a² / (rank + 2). */
export function axisLengthsOf(runs: ObjectRuns, shape: Extents, spacing: readonly number[]): number[] {
  if (shape.length === 0) return [];
  return eigenvaluesOf(covarianceOf(runs, shape, spacing), shape.length)
    .map((variance) => 2 * Math.sqrt((shape.length + 2) * Math.max(0, variance)))
    .sort((a, b) => b - a);
}
