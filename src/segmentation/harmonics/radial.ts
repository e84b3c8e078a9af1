import { type Expr, type NdArray, wrap } from '../../array/index.js';
import { type Coefficients, coefficientsOf, realGrid } from './arrays.js';
import { ringAngle } from './indices.js';
import { bandwidthOf, type Interleaved, SphereGrid } from './sphere-grid.js';

export type Grid = Expr<'f64', 2>;

/** The components of a vector at each point of the grid, in the order x, y, z. */
export type GridVector = readonly [Grid, Grid, Grid];

/**
 * Unit normals on the 2B × 2B grid, by component.
 *
 * @category Spherical harmonics
 */
export interface Normals {
  /** The component along x, the last axis of a volume. */
  readonly nx: NdArray<'f64', 2>;
  /** The component along y. */
  readonly ny: NdArray<'f64', 2>;
  /** The component along z, towards the pole θ = 0. */
  readonly nz: NdArray<'f64', 2>;
}

export const dot = (a: GridVector, b: GridVector): Grid => a[0].mul(b[0]).add(a[1].mul(b[1])).add(a[2].mul(b[2]));

/** A vector of length 0 stays 0. */
export function normalised(vector: GridVector): GridVector {
  const length = dot(vector, vector).sqrt().maximum(Number.MIN_VALUE);
  return [vector[0].div(length), vector[1].div(length), vector[2].div(length)];
}

export const normalsOf = ([x, y, z]: GridVector): Normals => ({ nx: x.eval(), ny: y.eval(), nz: z.eval() });

/** Gives the real part of a series, differentiated so many times along θ and φ. */
export const derivativesOf =
  (coefficients: Interleaved, grid: SphereGrid) =>
  (thetaOrder: number, phiOrder: number): Grid =>
    realGrid(grid.synthesiseReal(coefficients, thetaOrder, phiOrder));

/** The angles of the grid, as a column and a row. */
function anglesOf({ bandwidth, side }: SphereGrid): { theta: Grid; phi: Grid } {
  return {
    theta: wrap(
      Float64Array.from({ length: side }, (_, j) => ringAngle(bandwidth, j)),
      [side, 1],
    ),
    phi: wrap(
      Float64Array.from({ length: side }, (_, k) => (Math.PI * k) / bandwidth),
      [1, side],
    ),
  };
}

export function graphCurvature(coefficients: Interleaved, grid: SphereGrid): Grid {
  const r = derivativesOf(coefficients, grid);
  const [theta, phi] = [r(1, 0), r(0, 1)];
  const metric = theta.square().add(phi.square()).add(1);
  return phi
    .square()
    .add(1)
    .mul(r(2, 0))
    .sub(theta.mul(phi).mul(r(1, 1)).mul(2))
    .add(theta.square().add(1).mul(r(0, 2)))
    .div(metric.mul(metric.sqrt()).mul(2));
}

/**
 * The outward unit normals of the surface whose radius is the real part of a series, on its grid.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shNormal, shSphere } from 'ndfuse/segmentation';
 *
 * shNormal(shSphere(3, 4)).nz.get(0, 0); // => 0.981, the cosine of π/16
 * ```
 */
export function shNormal(radius: Coefficients): Normals {
  const coefficients = coefficientsOf(radius);
  const grid = new SphereGrid(bandwidthOf(coefficients));
  const r = derivativesOf(coefficients, grid);
  const { theta, phi } = anglesOf(grid);
  const [out, down, round] = [r(0, 0), r(1, 0).neg(), r(0, 1).div(theta.sin()).neg()];
  const across = out.mul(theta.sin()).add(down.mul(theta.cos()));
  return normalsOf(
    normalised([
      across.mul(phi.cos()).sub(round.mul(phi.sin())),
      across.mul(phi.sin()).add(round.mul(phi.cos())),
      out.mul(theta.cos()).sub(down.mul(theta.sin())),
    ]),
  );
}

/**
 * How far a surface is from round: the mean curvature of the graph of its radius over a flat (θ, φ) plane, which is 0
 * for any centred sphere. For the curvature of the closed surface, see {@link meanCurvature}.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shCurvature, shSphere } from 'ndfuse/segmentation';
 *
 * shCurvature(shSphere(3, 4)).get(0, 0); // => 0
 * ```
 */
export function shCurvature(radius: Coefficients): NdArray<'f64', 2> {
  const coefficients = coefficientsOf(radius);
  return graphCurvature(coefficients, new SphereGrid(bandwidthOf(coefficients))).eval();
}

/** Integrates over all directions, on a grid twice as fine as the series needs. */
function integral(radius: Coefficients, integrand: (r: ReturnType<typeof derivativesOf>, theta: Grid) => Grid): number {
  const coefficients = coefficientsOf(radius);
  const grid = new SphereGrid(2 * bandwidthOf(coefficients));
  const weights: Grid = wrap(grid.weights, [grid.side, 1]);
  return integrand(derivativesOf(coefficients, grid), anglesOf(grid).theta).mul(weights).sum();
}

/**
 * The exact volume inside the surface whose radius is the real part of a series.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shSphere, shVolume } from 'ndfuse/segmentation';
 *
 * shVolume(shSphere(3, 4)); // => 113.097, which is 36π
 * ```
 */
export function shVolume(radius: Coefficients): number {
  return integral(radius, (derivative) => {
    const r = derivative(0, 0);
    return r.square().mul(r).div(3);
  });
}

/**
 * The area of the surface whose radius is the real part of a series, by quadrature at twice its bandwidth.
 *
 * @throws ShapeError unless the number of coefficients is a square.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { shArea, shSphere } from 'ndfuse/segmentation';
 *
 * shArea(shSphere(3, 4)); // => 113.097, which is 36π
 * ```
 */
export function shArea(radius: Coefficients): number {
  return integral(radius, (r, theta) => {
    const normal: GridVector = [r(0, 0), r(1, 0), r(0, 1).div(theta.sin())];
    return dot(normal, normal).sqrt().mul(normal[0].abs());
  });
}
