import { ArgumentError, type DType, type Expr } from '../../array/index.js';
import {
  type Coefficients,
  coefficientsOf,
  type FrequencyArray,
  frequencyArray,
  samplesOf,
  type SpatialArray,
  spatialArray,
} from './arrays.js';
import { checkAngle, checkBandwidth } from './indices.js';
import { bandwidthOf, Series, SphereGrid } from './sphere-grid.js';

function onGrid(coefficients: Coefficients, thetaOrder: number, phiOrder: number): SpatialArray {
  const values = coefficientsOf(coefficients);
  return spatialArray(new SphereGrid(bandwidthOf(values)).synthesise(values, thetaOrder, phiOrder));
}

/**
 * The coefficients of the radius of a sphere: all are 0 but the first, which is `radius` · √(4π).
 *
 * @throws ArgumentError if the radius is not finite or the bandwidth is not a positive whole number.
 * @throws LimitError above bandwidth 512.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shSphere, shVolume } from 'ndfuse/segmentation';
 *
 * shVolume(shSphere(1, 8)); // => 4.189, which is 4π/3
 * ```
 */
export function shSphere(radius: number, bandwidth: number): FrequencyArray {
  if (!Number.isFinite(radius)) throw new ArgumentError(`the radius must be a finite number, not ${String(radius)}`);
  const values = new Float64Array(2 * checkBandwidth(bandwidth) ** 2);
  values[0] = radius * Math.sqrt(4 * Math.PI);
  return frequencyArray(values);
}

/**
 * The coefficients of real or complex samples on the 2B × 2B grid (Driscoll and Healy, 1994). Exact for a function of
 * bandwidth B.
 *
 * @throws ShapeError unless the samples are a square with an even side.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { forwardSH } from 'ndfuse/segmentation';
 *
 * forwardSH(ones([8, 8])).get(0).re; // => 3.545, which is √(4π)
 * ```
 */
export function forwardSH(samples: Expr<DType, 2>): FrequencyArray {
  const values = samplesOf(samples);
  return frequencyArray(new SphereGrid(samples.shape[0] / 2).analyse(values));
}

/**
 * The values of a series on its 2B × 2B grid.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { inverseSH, shSphere } from 'ndfuse/segmentation';
 *
 * inverseSH(shSphere(3, 4)).get(0, 0).re; // => 3
 * ```
 */
export function inverseSH(coefficients: Coefficients): SpatialArray {
  return onGrid(coefficients, 0, 0);
}

/**
 * The value of a series in the direction x = sin θ cos φ, y = sin θ sin φ, z = cos θ. Safe at the poles and at high
 * degrees.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { evaluateSH, shSphere } from 'ndfuse/segmentation';
 *
 * evaluateSH(shSphere(3, 4), 0.5, 2).re; // => 3
 * ```
 */
export function evaluateSH(coefficients: Coefficients, theta: number, phi: number): { re: number; im: number } {
  const series = new Series(coefficientsOf(coefficients));
  const { re, im } = series.evaluate(
    Math.cos(checkAngle(theta)),
    Math.sin(theta),
    Math.cos(checkAngle(phi)),
    Math.sin(phi),
  );
  return { re, im };
}

/**
 * The exact derivative of a series along the azimuth φ, on its grid. iRoCS calls it `SH_dpsi`.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shDphi, shSphere } from 'ndfuse/segmentation';
 *
 * shDphi(shSphere(3, 4)).get(0, 0).re; // => 0
 * ```
 */
export function shDphi(coefficients: Coefficients): SpatialArray {
  return onGrid(coefficients, 0, 1);
}

/**
 * The exact first to fourth derivative of a series along the polar angle θ, on its grid. The result is not
 * band-limited: ask for a higher `degree` instead of transforming it and differentiating again.
 *
 * @throws ArgumentError unless `degree` is 1, 2, 3 or 4.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shDtheta, shSphere } from 'ndfuse/segmentation';
 *
 * shDtheta(shSphere(3, 4), 2).get(0, 0).re; // => 0
 * ```
 */
export function shDtheta(coefficients: Coefficients, degree: 1 | 2 | 3 | 4 = 1): SpatialArray {
  if (![1, 2, 3, 4].includes(degree)) throw new ArgumentError(`the degree must be 1, 2, 3 or 4, not ${String(degree)}`);
  return onGrid(coefficients, degree, 0);
}
