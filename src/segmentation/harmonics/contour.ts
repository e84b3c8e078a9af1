import {
  ArgumentError,
  ShapeError,
  stencil,
  vectorOf,
  zeros,
  type Expr,
  type Float,
  type NdArray,
  type Position,
  type Progress,
  type TinyVector,
} from '../../array/index.js';
import { checkRequiredOptions, progressNames } from '../../core/checks.js';
import { coordinatesOf, reportTo, spacingOf, type Spacing } from '../labels/input.js';
import { coefficientsOf, realGrid, type FrequencyArray } from './arrays.js';
import { generateMask } from './mask.js';
import { checkField, radialProjection } from './projection.js';
import { graphCurvature, shNormal } from './radial.js';
import { SphereGrid } from './sphere-grid.js';
import { shSphere } from './transform.js';

/**
 * Options of the active contour. Lengths are in the unit of `spacing`.
 *
 * @category Spherical harmonics
 */
export interface ContourOptions extends Progress {
  /** The fixed centre (z, y, x). */
  readonly center: Position<3>;
  /** That of the starting sphere. If it is negative or above half the volume's longest side, that half is taken. */
  readonly radius: number;
  /** The size of a voxel; 1 by default. */
  readonly spacing?: Spacing<3>;
  /** Degrees below this describe the surface. The default is 16. */
  readonly bandwidth?: number;
  /** How hard the surface is pulled towards a sphere, usually from 0 (the default) to 1. */
  readonly roundness?: number;
  /** The most rounds to run; 0 gives the sphere. The default is 1000. */
  readonly iterations?: number;
  /** Scales the roundness term only. The default is 0.1. */
  readonly tau?: number;
}

/** One object serves all three functions, although only one of them uses `tau`. */
const contourOptionNames = [
  'center',
  'radius',
  'spacing',
  'bandwidth',
  'roundness',
  'iterations',
  'tau',
  ...progressNames,
];

type Field = Expr<TinyVector<Float, 3>, 3>;

/** The contour has settled after so many rounds in which its sums changed by less than the tolerance. */
const calmRounds = 200;
const tolerance = 1e-5;

/** Trilinear interpolation at a fractional index, with 0 outside. */
function interpolate(values: ArrayLike<number>, shape: readonly number[], z: number, y: number, x: number): number {
  let sum = 0;
  for (let i = Math.max(0, Math.floor(z)); i < z + 1 && i < shape[0]; i++) {
    for (let j = Math.max(0, Math.floor(y)); j < y + 1 && j < shape[1]; j++) {
      for (let k = Math.max(0, Math.floor(x)); k < x + 1 && k < shape[2]; k++) {
        const weight = (1 - Math.abs(z - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(x - k));
        sum += weight * values[(i * shape[1] + j) * shape[2] + k];
      }
    }
  }
  return sum;
}

/** Gives the fractional index, along an axis, of a grid point at some radius. */
function locator(grid: SphereGrid, options: ContourOptions): (point: number, radius: number, axis: number) => number {
  const centre = coordinatesOf(options.center, 3, 'the centre');
  const spacing = spacingOf(options.spacing, 3);
  const directions = grid.directions();
  return (point, radius, axis) => (centre[axis] + radius * directions[3 * point + axis]) / spacing[axis];
}

const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/**
 * Deforms a sphere about a fixed centre until it rests in a force field, and gives the coefficients of its radius. The
 * force should point at the boundary from both sides, as a gradient vector flow of an edge map does. A force of 1 moves
 * the surface by one unit of length in a round, so scale the field down for small voxels.
 *
 * @throws DTypeError unless the field holds float vectors of length 3.
 * @throws ArgumentError if an option is not finite, or `iterations` is not a whole number from 0 up.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { vectorOf, zeros } from 'ndfuse';
 * import { geodesicSH, shVolume } from 'ndfuse/segmentation';
 *
 * const force = zeros([9, 9, 9], vectorOf('f32', 3));
 * shVolume(geodesicSH(force, { center: [4, 4, 4], radius: 3, bandwidth: 4, iterations: 10 })); // => 113.097, which is 36π
 * ```
 */
export function geodesicSH(force: Field, options: ContourOptions): FrequencyArray {
  checkRequiredOptions(options, contourOptionNames);
  checkField(force);
  if (force.rank !== 3) throw new ShapeError(`the force must have rank 3, not ${force.rank}`);
  const { radius, bandwidth = 16, roundness = 0, iterations = 1000, tau = 0.1 } = options;
  if (!Number.isInteger(iterations) || iterations < 0) {
    throw new ArgumentError(`iterations must be a whole number from 0 up, not ${String(iterations)}`);
  }
  if (!Number.isFinite(roundness * tau)) throw new ArgumentError('roundness and tau must be finite numbers');
  const half = Math.max(...spacingOf(options.spacing, 3).map((side, axis) => side * force.shape[axis])) / 2;
  const result = shSphere(radius < 0 || radius > half ? half : radius, bandwidth);
  const coefficients = result.toTypedArray();

  const grid = new SphereGrid(bandwidth);
  const locate = locator(grid, options);
  const inward = radialProjection(force, { center: options.center, spacing: options.spacing }).toTypedArray();
  const report = reportTo(options);
  let radii = grid.synthesiseReal(coefficients);
  let [lastMotion, lastPull] = [Infinity, Infinity];
  for (let round = 0, calm = 0; round < iterations && calm < calmRounds; round++) {
    report(round / iterations);
    const pull = radii.map((r, point) =>
      interpolate(inward, force.shape, locate(point, r, 0), locate(point, r, 1), locate(point, r, 2)),
    );
    let step = realGrid(pull).neg();
    if (roundness !== 0) {
      const curvature = graphCurvature(coefficients, grid).eval();
      step = step.add(curvature.mul((roundness * tau) / Math.max(1, curvature.abs().max())));
    }
    grid.analyseReal(step.toTypedArray()).forEach((change, slot) => (coefficients[slot] += change));

    const before = radii;
    radii = grid.synthesiseReal(coefficients);
    const motion = sumOfSquares(radii.map((r, point) => r - before[point]));
    const totalPull = sumOfSquares(pull);
    if (!(Math.abs(motion - lastMotion) < tolerance)) calm = 0;
    else if (Math.abs(totalPull - lastPull) < tolerance) calm++;
    [lastMotion, lastPull] = [motion, totalPull];
  }
  report(1);
  return result;
}

/**
 * {@link geodesicSH} with `tau` fixed at 0.1: the form that iRoCS calls `geodesic_sh`.
 *
 * @throws DTypeError or ArgumentError as {@link geodesicSH} does.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { vectorOf, zeros } from 'ndfuse';
 * import { geodesicCoefficients } from 'ndfuse/segmentation';
 *
 * const force = zeros([9, 9, 9], vectorOf('f32', 3));
 * geodesicCoefficients(force, { center: [4, 4, 4], radius: 3, bandwidth: 4, iterations: 10 }).shape; // => [16]
 * ```
 */
export function geodesicCoefficients(force: Field, options: Omit<ContourOptions, 'tau'>): FrequencyArray {
  checkRequiredOptions(options, contourOptionNames);
  return geodesicSH(force, { ...options, tau: 0.1 });
}

/**
 * A fitted contour as volumes of the force's shape.
 *
 * @category Spherical harmonics
 */
export interface ContourSurface {
  /** The voxels inside the surface that have a face neighbour outside it. */
  readonly surface: NdArray<'bool', 3>;
  /** The outward unit normal (z, y, x) at the voxel nearest to each point of the grid, and 0 elsewhere. */
  readonly normals: NdArray<TinyVector<'f32', 3>, 3>;
  /** The series of the radius. */
  readonly coefficients: FrequencyArray;
}

/**
 * Fits a contour as {@link geodesicCoefficients} does, and draws its surface and its normals.
 *
 * @throws DTypeError or ArgumentError as {@link geodesicSH} does.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { vectorOf, zeros } from 'ndfuse';
 * import { geodesicSurface } from 'ndfuse/segmentation';
 *
 * const force = zeros([9, 9, 9], vectorOf('f32', 3));
 * const { surface } = geodesicSurface(force, { center: [4, 4, 4], radius: 3.2, bandwidth: 4, iterations: 10 });
 * surface.get(4, 4, 7); // => true
 * ```
 */
export function geodesicSurface(force: Field, options: Omit<ContourOptions, 'tau'>): ContourSurface {
  checkRequiredOptions(options, contourOptionNames);
  const coefficients = geodesicCoefficients(force, options);
  const grid = new SphereGrid(Math.sqrt(coefficients.size));
  const locate = locator(grid, options);
  const { nx, ny, nz } = shNormal(coefficients);
  const components = [nz, ny, nx].map((component) => component.toTypedArray());
  const normals = zeros(force.shape, vectorOf('f32', 3));
  const values = normals.toTypedArray();
  const [, height, width] = force.shape;
  grid.synthesiseReal(coefficientsOf(coefficients)).forEach((radius, point) => {
    const index = [0, 1, 2].map((axis) => Math.round(locate(point, radius, axis)));
    if (!index.every((at, axis) => at >= 0 && at < force.shape[axis])) return;
    values.set(
      components.map((component) => component[point]),
      3 * ((index[0] * height + index[1]) * width + index[2]),
    );
  });

  const inside = generateMask(coefficients, force.shape, { center: options.center, spacing: options.spacing });
  const surface = stencil(
    inside,
    (at) =>
      at(0, 0, 0).and(
        at(-1, 0, 0)
          .and(at(1, 0, 0))
          .and(at(0, -1, 0))
          .and(at(0, 1, 0))
          .and(at(0, 0, -1))
          .and(at(0, 0, 1))
          .not(),
      ),
    { boundary: 'repeat' },
  );
  return { surface: surface.eval(), normals, coefficients };
}
