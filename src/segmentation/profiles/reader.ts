import { type Expr, type NdArray, type PerAxis, type Real, wrap } from '../../array/index.js';
import { checkRank } from '../edges/checks.js';
import type { Box } from '../edges/region.js';
import { checkReal, coordinatesOf, spacingOf } from '../labels/input.js';
import { type Interpolant, trilinear } from './trilinear.js';

/** Nearer to the centre than this, a position has no direction. */
const atCentre = 1e-10;

interface Comb {
  readonly numSamples: number;
  readonly samplingDistance: number;
}

/** Reads radial profiles of one image about one centre. */
export class ProfileReader {
  readonly #comb: Comb;
  readonly spacing: readonly number[];
  readonly #center: readonly number[];
  readonly #valueAt: Interpolant;

  constructor(
    comb: Comb,
    image: Expr<Real>,
    options: { readonly center: PerAxis<number>; readonly spacing?: PerAxis<number> },
  ) {
    this.#comb = comb;
    checkReal(image, 'the image');
    checkRank(image, 'the image', 2, 3);
    this.spacing = spacingOf(options?.spacing, image.rank);
    this.#center = coordinatesOf(options?.center, image.rank, 'the centre');
    this.#valueAt = trilinear(image);
  }

  /** One row for each position. `positions` holds their coordinates one after another. */
  read(positions: Float64Array): NdArray<'f64', 2> {
    const valueAt = this.#valueAt;
    const comb = this.#comb;
    const rank = this.#center.length;
    const [count, length] = [positions.length / rank, comb.numSamples - 1];
    const [cz, cy, cx] = [0, ...this.#center].slice(-3);
    const [hz, hy, hx] = [1, ...this.spacing].slice(-3);
    const profiles = new Float64Array(count * length);
    for (let row = 0; row < count; row++) {
      const z = rank === 3 ? positions[3 * row] : 0;
      const y = positions[(row + 1) * rank - 2];
      const x = positions[(row + 1) * rank - 1];
      const first = row * length;
      const radius = Math.sqrt((z - cz) ** 2 + (y - cy) ** 2 + (x - cx) ** 2);
      if (!(radius >= atCentre && radius < Infinity)) {
        profiles.fill(NaN, first, first + length);
        continue;
      }
      let previous = 0;
      let largest = 0;
      for (let i = 0; i <= length; i++) {
        const t = ((i - comb.numSamples / 2) * comb.samplingDistance) / radius;
        const value = valueAt((z + t * (z - cz)) / hz, (y + t * (y - cy)) / hy, (x + t * (x - cx)) / hx);
        if (i > 0) largest = Math.max(largest, Math.abs((profiles[first + i - 1] = value - previous)));
        previous = value;
      }
      if (largest !== 0) for (let i = first; i < first + length; i++) profiles[i] /= largest;
    }
    return wrap(profiles, [count, length]);
  }

  /** The positions of voxels, which are given by their row-major indices within a box. */
  positionsOf(voxels: ArrayLike<number>, { start, stop }: Box): Float64Array {
    const rank = start.length;
    const positions = new Float64Array(voxels.length * rank);
    for (let row = 0; row < voxels.length; row++) {
      for (let axis = rank - 1, rest = voxels[row]; axis >= 0; axis--) {
        const extent = stop[axis] - start[axis];
        positions[row * rank + axis] = (start[axis] + (rest % extent)) * this.spacing[axis];
        rest = Math.floor(rest / extent);
      }
    }
    return positions;
  }
}
