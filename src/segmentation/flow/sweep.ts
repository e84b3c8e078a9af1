import { type Expr, type NdArray, type TinyVector } from '../../array/index.js';

/** The update `u ← keep·u + gain·Σ coupling·neighbour + source`, of which the first two factors vary by voxel. */
export interface Update {
  readonly keep: Expr<'f64'>;
  readonly gain: Expr<'f64'>;
  readonly source: Expr<TinyVector<'f64'>>;
  readonly couplings: readonly number[];
}

/**
 * Gives a function that updates, in row-major order, every voxel of a contiguous 3-d field that is not on a face. Each
 * voxel needs the new value of the one before it, so this is a plain loop.
 */
export function inOrderSweep(field: NdArray<TinyVector<'f64'>>, update: Update): () => void {
  const u = field.toTypedArray();
  const [keep, gain, source] = [update.keep.toTypedArray(), update.gain.toTypedArray(), update.source.toTypedArray()];
  const [depth, height, width] = field.shape;
  const [row, plane] = [3 * width, 3 * width * height];
  const [cz, cy, cx] = update.couplings;
  const sweepRow = (first: number): void => {
    for (let voxel = first + 1; voxel < first + width - 1; voxel++) {
      for (let i = 3 * voxel; i < 3 * voxel + 3; i++) {
        const around = cz * (u[i - plane] + u[i + plane]) + cy * (u[i - row] + u[i + row]) + cx * (u[i - 3] + u[i + 3]);
        u[i] = keep[voxel] * u[i] + gain[voxel] * around + source[i];
      }
    }
  };
  return () => {
    for (let z = 1; z < depth - 1; z++) for (let y = 1; y < height - 1; y++) sweepRow((z * height + y) * width);
  };
}

/** The weight of the centre in the sum of second differences. */
export const centreWeight = (couplings: readonly number[]): number => 2 * couplings.reduce((sum, each) => sum + each);
