import { ArgumentError, ShapeError, wrap, type Expr, type Position, type Real } from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { showShape } from '../core/view.js';
import { inverseSH, linearIndex, type Coefficients, type StarSurface } from '../segmentation/index.js';
import { checkRealArray, threeNumbers, wholeBetween } from './checks.js';
import type { VolumeBox } from './frame.js';
import type { Mesh, MeshStyle } from './mesh.js';

/**
 * Options of {@link sphereMesh}.
 *
 * @category Meshes
 */
export interface SphereMeshOptions extends MeshStyle {
  /** In the order of volumes, (z, y, x). The default is the origin. */
  readonly center?: Position<3>;
  /** At how many angles each way a function is sampled: from 3 to 1024, and 32 by default. */
  readonly resolution?: number;
}

const usualResolution = 32;

const thetaAt = (row: number, rows: number): number => (Math.PI * (row + 0.5)) / rows;
const phiAt = (column: number, columns: number): number => (2 * Math.PI * column) / columns;

function sampled(radius: (theta: number, phi: number) => number, side: number): Expr<'f64', 2> {
  const at = (_: unknown, i: number): number => radius(thetaAt(Math.floor(i / side), side), phiAt(i % side, side));
  return wrap(Float64Array.from({ length: side * side }, at), [side, side]);
}

/** The vertices are the grid in row-major order, and then the two poles. */
function trianglesOf(rows: number, columns: number): Mesh['triangles'] {
  const corners = new Uint32Array(6 * rows * columns);
  let filled = 0;
  const add = (a: number, b: number, c: number): void => {
    corners[filled++] = a;
    corners[filled++] = b;
    corners[filled++] = c;
  };
  const [north, lastRing] = [rows * columns, (rows - 1) * columns];
  for (let here = 0; here < north; here++) {
    const east = (here + 1) % columns === 0 ? here + 1 - columns : here + 1;
    if (here < columns) add(north, here, east);
    add(here, here < lastRing ? here + columns : north + 1, east);
    if (here < lastRing) add(east, here + columns, east + columns);
  }
  return wrap(corners, [2 * north, 3]).pack();
}

/**
 * The closed mesh of a star-shaped surface, from its radius in each direction. θ is the angle from the z axis, and φ
 * goes round from x towards y. A negative radius counts as 0.
 *
 * @param radius - A function of θ and φ, or a grid as `inverseSH` gives it: row j of m lies at θ = π(j + ½)/m, and
 * column k of n at φ = 2πk/n. Each pole gets the mean radius of the row beside it.
 * @throws ShapeError for a grid of less than 2 rows or 3 columns; ArgumentError for a radius that is not finite.
 * @category Meshes
 * @example
 * ```ts
 * import { sphereMesh } from 'ndfuse/render';
 *
 * const peanut = sphereMesh((theta) => 2 + Math.cos(2 * theta), { center: [5, 0, 0], label: 1 });
 * peanut.triangles.size; // => 2048
 * ```
 */
export function sphereMesh(
  radius: Expr<Real, 2> | ((theta: number, phi: number) => number),
  options: SphereMeshOptions = {},
): Mesh {
  checkOptions(options, ['center', 'resolution', 'label', 'color']);
  const [z, y, x] = threeNumbers(options.center ?? 0, 'the centre');
  const side = wholeBetween(3, 1024, options.resolution ?? usualResolution, 'the resolution');
  const grid = typeof radius === 'function' ? sampled(radius, side) : radius;
  checkRealArray(grid, 'the radii');
  const [rows, columns] = grid.shape;
  if (grid.rank !== 2 || rows < 2 || columns < 3) {
    throw new ShapeError(`the radii must be a grid of at least [2, 3], not ${showShape(grid.shape)}`);
  }
  const given = grid.cast('f64').toTypedArray();
  if (!given.every(Number.isFinite)) throw new ArgumentError('the radii must be finite');
  const radii = given.map((each) => Math.max(each, 0));

  const points = new Float32Array(3 * (radii.length + 2));
  const place = (vertex: number, distance: number, theta: number, phi: number): void => {
    const fromAxis = distance * Math.sin(theta);
    points[3 * vertex] = x + fromAxis * Math.cos(phi);
    points[3 * vertex + 1] = y + fromAxis * Math.sin(phi);
    points[3 * vertex + 2] = z + distance * Math.cos(theta);
  };
  radii.forEach((each, i) => place(i, each, thetaAt(Math.floor(i / columns), rows), phiAt(i % columns, columns)));
  [radii.subarray(0, columns), radii.subarray(-columns)].forEach((ring, pole) =>
    place(radii.length + pole, ring.reduce((sum, each) => sum + each) / columns, pole * Math.PI, 0),
  );
  const positions = wrap(points, [points.length / 3, 3]).pack();
  return { positions, triangles: trianglesOf(rows, columns), label: options.label, color: options.color };
}

/** A series in another bandwidth, whose grid is finer or coarser. The degrees that do not fit are left out. */
function inBandwidth(coefficients: Coefficients, wanted: number): Coefficients {
  const bandwidth = Math.sqrt(coefficients?.size);
  if (!Number.isInteger(bandwidth) || bandwidth === 0 || bandwidth === wanted) return coefficients;
  const [given, values] = [coefficients.cast('c128').toTypedArray(), new Float64Array(2 * wanted * wanted)];
  const kept = Math.min(bandwidth, wanted);
  for (let m = 1 - kept; m < kept; m++) {
    const lowest = Math.abs(m);
    const first = linearIndex(bandwidth, lowest, m);
    values.set(given.subarray(2 * first, 2 * (first + kept - lowest)), 2 * linearIndex(wanted, lowest, m));
  }
  return wrap(values, [wanted * wanted], 'c128');
}

/** Shortens each radius of a square grid that would leave a volume. */
function cutAtFaces(radii: Expr<Real, 2>, center: Position<3>, box: VolumeBox): Expr<'f64', 2> {
  const centre = threeNumbers(center, 'the centre');
  const [shape, spacing] = [threeNumbers(box.shape, 'the shape', 0), threeNumbers(box.spacing ?? 1, 'the spacing', 0)];
  const room = (step: number, axis: number): number =>
    step === 0 ? Infinity : ((step > 0 ? shape[axis] - 0.5 : -0.5) * spacing[axis] - centre[axis]) / step;
  const toFace = (theta: number, phi: number): number =>
    Math.min(
      room(Math.cos(theta), 0),
      room(Math.sin(theta) * Math.sin(phi), 1),
      room(Math.sin(theta) * Math.cos(phi), 2),
    );
  return sampled(toFace, radii.shape[0]).minimum(radii);
}

/**
 * Options of {@link harmonicMesh}.
 *
 * @category Meshes
 */
export interface HarmonicMeshOptions extends MeshStyle {
  /**
   * The number of angles each way, from 3 to 1024, rounded up to an even one. Degrees from half of it up are left out.
   * The default is twice the bandwidth, and at least 32.
   */
  readonly resolution?: number;
  /** A volume that holds the centre. The surface is cut flat where it leaves it. */
  readonly box?: VolumeBox;
}

/**
 * The mesh of a surface in spherical harmonics, such as that of an object from `segment`.
 *
 * @throws ShapeError unless the number of coefficients is a square; ArgumentError for an option out of range.
 * @category Meshes
 * @example
 * ```ts
 * import { harmonicMesh } from 'ndfuse/render';
 * import { shSphere } from 'ndfuse/segmentation';
 *
 * harmonicMesh({ center: [0, 0, 0], coefficients: shSphere(4, 2) }, { label: 1 }).positions.size; // => 1026
 * ```
 */
export function harmonicMesh(
  surface: StarSurface | { readonly center: Position<3>; readonly coefficients: Coefficients },
  options: HarmonicMeshOptions = {},
): Mesh {
  checkOptions(options, ['resolution', 'box', 'label', 'color']);
  const { center, coefficients } = surface;
  const own = Math.max(usualResolution, 2 * Math.ceil(Math.sqrt(coefficients?.size ?? 0)));
  const side = wholeBetween(3, 1024, options.resolution ?? own, 'the resolution');
  const radii = inverseSH(inBandwidth(coefficients, Math.ceil(side / 2))).real();
  const { box, ...style } = options;
  return sphereMesh(box ? cutAtFaces(radii, center, box) : radii, { ...style, center });
}
