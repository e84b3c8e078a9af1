import { type NdArray, ShapeError, where } from '../../array/index.js';
import { type Coefficients, coefficientsOf, type FrequencyArray, frequencyArray } from './arrays.js';
import { derivativesOf, dot, type Grid, type GridVector, normalised, type Normals, normalsOf } from './radial.js';
import { bandwidthOf, SphereGrid } from './sphere-grid.js';

/** A surface X(θ, φ): its derivatives, its unit normal and its first fundamental form, of which `w` is EG − F². */
interface Patch {
  readonly derivative: (thetaOrder: number, phiOrder: number) => GridVector;
  readonly normal: GridVector;
  readonly e: Grid;
  readonly f: Grid;
  readonly g: Grid;
  readonly w: Grid;
}

function patchOf(...series: [Coefficients, Coefficients, Coefficients]): Patch {
  const sets = series.map(coefficientsOf);
  if (sets.some((set) => set.length !== sets[0].length)) {
    throw new ShapeError(`cx, cy and cz must have one bandwidth, not ${sets.map(bandwidthOf).join(', ')}`);
  }
  const grid = new SphereGrid(bandwidthOf(sets[0]));
  const [x, y, z] = sets.map((set) => derivativesOf(set, grid));
  const derivative = (i: number, j: number): GridVector => [x(i, j), y(i, j), z(i, j)];
  const [a, b] = [derivative(1, 0), derivative(0, 1)];
  const minor = (i: number, j: number): Grid => a[i].mul(b[j]).sub(a[j].mul(b[i]));
  const cross: GridVector = [minor(1, 2), minor(2, 0), minor(0, 1)];
  return { derivative, normal: normalised(cross), e: dot(a, a), f: dot(a, b), g: dot(b, b), w: dot(cross, cross) };
}

const secondForm = ({ derivative, normal }: Patch): Grid[] =>
  [derivative(2, 0), derivative(1, 1), derivative(0, 2)].map((second) => dot(second, normal));

const perArea = (value: Grid, { w }: Patch): NdArray<'f64', 2> => where(w.eq(0), 0, value.div(w)).eval();

/**
 * The unit normals X_θ × X_φ of the surface whose x, y and z are the real parts of three series, on their grid.
 * They are 0 where the surface is degenerate.
 *
 * @throws ShapeError if the bandwidths differ.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shCoordinates, shSphere, surfaceNormal } from 'ndfuse/segmentation';
 *
 * surfaceNormal(...shCoordinates(shSphere(2, 3))).nz.get(0, 0); // => 0.981, the cosine of π/16
 * ```
 */
export function surfaceNormal(cx: Coefficients, cy: Coefficients, cz: Coefficients): Normals {
  return normalsOf(patchOf(cx, cy, cz).normal);
}

/**
 * The mean curvature of the surface given by three series, on their grid. With outward normals a sphere has −1/R. It is
 * 0 where the surface is degenerate.
 *
 * @throws ShapeError if the bandwidths differ.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { meanCurvature, shCoordinates, shSphere } from 'ndfuse/segmentation';
 *
 * meanCurvature(...shCoordinates(shSphere(2, 3))).get(0, 0); // => -0.5
 * ```
 */
export function meanCurvature(cx: Coefficients, cy: Coefficients, cz: Coefficients): NdArray<'f64', 2> {
  const patch = patchOf(cx, cy, cz);
  const [l, m, n] = secondForm(patch);
  return perArea(patch.e.mul(n).add(patch.g.mul(l)).div(2).sub(patch.f.mul(m)), patch);
}

/**
 * The Gaussian curvature of the surface given by three series, on their grid: 1/R² for a sphere, and 0 where the
 * surface is degenerate.
 *
 * @throws ShapeError if the bandwidths differ.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { gaussianCurvature, shCoordinates, shSphere } from 'ndfuse/segmentation';
 *
 * gaussianCurvature(...shCoordinates(shSphere(2, 3))).get(0, 0); // => 0.25
 * ```
 */
export function gaussianCurvature(cx: Coefficients, cy: Coefficients, cz: Coefficients): NdArray<'f64', 2> {
  const patch = patchOf(cx, cy, cz);
  const [l, m, n] = secondForm(patch);
  return perArea(l.mul(n).sub(m.square()), patch);
}

/**
 * (|X_θθ|² + |X_φφ|²) / (2 |X_θ × X_φ|²) for the surface given by three series, and 0 where it is degenerate. It
 * depends on the parametrisation, so it is a bending penalty and not a true curvature.
 *
 * @throws ShapeError if the bandwidths differ.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { hesseCurvature, shCoordinates, shSphere } from 'ndfuse/segmentation';
 *
 * hesseCurvature(...shCoordinates(shSphere(2, 3))).shape; // => [8, 8]
 * ```
 */
export function hesseCurvature(cx: Coefficients, cy: Coefficients, cz: Coefficients): NdArray<'f64', 2> {
  const patch = patchOf(cx, cy, cz);
  const [alongTheta, alongPhi] = [patch.derivative(2, 0), patch.derivative(0, 2)];
  return perArea(dot(alongTheta, alongTheta).add(dot(alongPhi, alongPhi)).div(2), patch);
}

/**
 * Turns a radius into the three series (cx, cy, cz) of the same surface. They are exact, and have a bandwidth that is
 * one higher.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { evaluateSH, shCoordinates, shSphere } from 'ndfuse/segmentation';
 *
 * const [, , cz] = shCoordinates(shSphere(2, 3));
 * evaluateSH(cz, 0, 0).re; // => 2
 * ```
 */
export function shCoordinates(radius: Coefficients): [cx: FrequencyArray, cy: FrequencyArray, cz: FrequencyArray] {
  const coefficients = coefficientsOf(radius);
  const grid = new SphereGrid(bandwidthOf(coefficients) + 1);
  const radii = grid.synthesiseReal(coefficients);
  const directions = grid.directions();
  const along = (axis: number): FrequencyArray =>
    frequencyArray(grid.analyseReal(radii.map((length, point) => length * directions[3 * point + axis])));
  return [along(2), along(1), along(0)];
}
