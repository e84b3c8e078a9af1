import { ArgumentError, IndexError, LimitError } from '../../array/index.js';
import { modulo } from '../../core/boundary.js';

const maxBandwidth = 512;

export function checkBandwidth(bandwidth: number): number {
  if (!Number.isInteger(bandwidth) || bandwidth < 1) {
    throw new ArgumentError(`the bandwidth must be a whole number from 1 up, not ${String(bandwidth)}`);
  }
  if (bandwidth > maxBandwidth) throw new LimitError(`the bandwidth is at most ${maxBandwidth}, not ${bandwidth}`);
  return bandwidth;
}

export function checkAngle(angle: number): number {
  if (!Number.isFinite(angle)) throw new ArgumentError(`an angle must be a finite number, not ${String(angle)}`);
  return angle;
}

function wrapIndex(index: number, period: number): number {
  if (!Number.isInteger(index)) throw new IndexError(`a grid index must be a whole number, not ${String(index)}`);
  return modulo(index, period);
}

/** {@link linearIndex} without its checks. */
export const slotOf = (bandwidth: number, l: number, m: number): number =>
  m >= 0
    ? m * bandwidth - (m * (m - 1)) / 2 + l - m
    : (bandwidth * (bandwidth + 1)) / 2 + ((bandwidth - 1 + m) * (bandwidth + m)) / 2 + l + m;

/** The polar angle of ring `j`, for `j` from 0 to twice the bandwidth. */
export const ringAngle = (bandwidth: number, j: number): number => (Math.PI * (2 * j + 1)) / (4 * bandwidth);

/**
 * Where the coefficient of degree `l` and order `m` lies. Coefficients are grouped by m = 0, 1, …, B − 1, −(B − 1), …,
 * −1 for bandwidth B, with `l` rising in each group.
 *
 * @throws IndexError unless |m| ≤ l < bandwidth.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { linearIndex } from 'ndfuse/segmentation';
 *
 * linearIndex(4, 2, 1); // => 5
 * ```
 */
export function linearIndex(bandwidth: number, l: number, m: number): number {
  checkBandwidth(bandwidth);
  if (!Number.isInteger(l) || !Number.isInteger(m) || Math.abs(m) > l || l >= bandwidth) {
    throw new IndexError(`degree ${String(l)} and order ${String(m)} are out of range for bandwidth ${bandwidth}`);
  }
  return slotOf(bandwidth, l, m);
}

/**
 * The polar angle π(2j + 1)/(4B) of row `j` of the grid of bandwidth B. Rows beyond a pole are reflected.
 *
 * @throws IndexError if `j` is not a whole number.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { indexToTheta } from 'ndfuse/segmentation';
 *
 * indexToTheta(2, -1); // => 0.393, which is π/8
 * ```
 */
export function indexToTheta(bandwidth: number, j: number): number {
  const row = wrapIndex(j, 4 * checkBandwidth(bandwidth));
  return ringAngle(bandwidth, row < 2 * bandwidth ? row : 4 * bandwidth - 1 - row);
}

/**
 * The azimuth πk/B of column `k` of the grid of bandwidth B, from 0 up to 2π.
 *
 * @throws IndexError if `k` is not a whole number.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { indexToPhi } from 'ndfuse/segmentation';
 *
 * indexToPhi(2, 5); // => 1.571, which is π/2
 * ```
 */
export function indexToPhi(bandwidth: number, k: number): number {
  return (Math.PI * wrapIndex(k, 2 * checkBandwidth(bandwidth))) / bandwidth;
}

/**
 * The angles of grid point `(j, k)`. Going over a pole turns the azimuth by π.
 *
 * @throws IndexError if an index is not a whole number.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { indexToAngles } from 'ndfuse/segmentation';
 *
 * indexToAngles(2, -1, 0); // => { theta: 0.393, phi: 3.142 }
 * ```
 */
export function indexToAngles(bandwidth: number, j: number, k: number): { theta: number; phi: number } {
  const theta = indexToTheta(bandwidth, j);
  const overPole = modulo(j, 4 * bandwidth) >= 2 * bandwidth;
  return { theta, phi: indexToPhi(bandwidth, overPole ? k + bandwidth : k) };
}

/**
 * The row of the grid that is nearest to a polar angle.
 *
 * @throws ArgumentError if the angle is not finite.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { thetaToIndex } from 'ndfuse/segmentation';
 *
 * thetaToIndex(2, Math.PI); // => 3
 * ```
 */
export function thetaToIndex(bandwidth: number, theta: number): number {
  const rows = 2 * checkBandwidth(bandwidth);
  return Math.max(0, Math.min(rows - 1, Math.floor((rows * checkAngle(theta)) / Math.PI)));
}

/**
 * The column of the grid that is nearest to an azimuth.
 *
 * @throws ArgumentError if the angle is not finite.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { phiToIndex } from 'ndfuse/segmentation';
 *
 * phiToIndex(2, -Math.PI / 2); // => 3
 * ```
 */
export function phiToIndex(bandwidth: number, phi: number): number {
  return modulo(Math.round((checkBandwidth(bandwidth) * checkAngle(phi)) / Math.PI), 2 * bandwidth);
}
