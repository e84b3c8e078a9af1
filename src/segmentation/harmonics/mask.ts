import { zeros, type NdArray, type Position } from '../../array/index.js';
import { checkRequiredOptions } from '../../core/checks.js';
import { coordinatesOf, spacingOf, type Spacing } from '../labels/input.js';
import { coefficientsOf, type Coefficients } from './arrays.js';
import { slotOf } from './indices.js';
import { bandwidthOf, Series, type Interleaved } from './sphere-grid.js';

/** The most that a series can differ from its mean, by the addition theorem. */
function greatestRipple(coefficients: Interleaved): number {
  const bandwidth = bandwidthOf(coefficients);
  let ripple = 0;
  for (let l = 1; l < bandwidth; l++) {
    let power = 0;
    for (let m = -l; m <= l; m++) {
      const slot = 2 * slotOf(bandwidth, l, m);
      power += coefficients[slot] ** 2 + coefficients[slot + 1] ** 2;
    }
    ripple += Math.sqrt((power * (2 * l + 1)) / (4 * Math.PI));
  }
  return ripple;
}

/**
 * The voxels that are nearer to `center` than the surface is in their direction. The radius is the real part of the
 * series; it and `center` (z, y, x) are in the unit of `spacing`. Only the voxels near the surface cost time.
 *
 * @throws ShapeError unless the number of coefficients is a square and the shape has three extents.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { generateMask, shSphere } from 'ndfuse/segmentation';
 *
 * generateMask(shSphere(1.2, 4), [5, 5, 5], { center: [2, 2, 2] }).sum(); // => 7
 * ```
 */
export function generateMask(
  radius: Coefficients,
  shape: Position<3>,
  options: { readonly center: Position<3>; readonly spacing?: Spacing<3> },
): NdArray<'bool', 3> {
  checkRequiredOptions(options, ['center', 'spacing']);
  const coefficients = coefficientsOf(radius);
  const [depth, height, width] = coordinatesOf(shape, 3, 'the shape');
  const centre = coordinatesOf(options.center, 3, 'the centre');
  const spacing = spacingOf(options.spacing, 3);
  const mask = zeros([depth, height, width], 'bool');
  const values = mask.toTypedArray();

  const series = new Series(coefficients);
  const mean = coefficients[0] / Math.sqrt(4 * Math.PI);
  const ripple = greatestRipple(coefficients) + 1e-9 * Math.abs(mean);
  const first = centre.map((at, axis) => Math.max(0, Math.ceil((at - mean - ripple) / spacing[axis])));
  const last = centre.map((at, axis) => Math.min(mask.shape[axis] - 1, (at + mean + ripple) / spacing[axis]));
  for (let i = first[0]; i <= last[0]; i++) {
    for (let j = first[1]; j <= last[1]; j++) {
      for (let k = first[2]; k <= last[2]; k++) {
        const z = i * spacing[0] - centre[0];
        const y = j * spacing[1] - centre[1];
        const x = k * spacing[2] - centre[2];
        const distance = Math.sqrt(z * z + y * y + x * x);
        const undecided = distance > 0 && Math.abs(distance - mean) <= ripple;
        if (distance < (undecided ? series.towards(z, y, x) : mean)) values[(i * height + j) * width + k] = 1;
      }
    }
  }
  return mask;
}
