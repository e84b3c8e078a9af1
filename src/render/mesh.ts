import {
  ArgumentError,
  type Expr,
  IndexError,
  type Int,
  type NdArray,
  type Real,
  ShapeError,
  type TinyVector,
  vectorOf,
  wrap,
  zeros,
} from '../array/index.js';
import { vectorsOf, wholeBetween } from './checks.js';
import { checkColor, type Color, labelColor } from './color.js';

/**
 * How a mesh is told from the others.
 *
 * @category Meshes
 */
export interface MeshStyle {
  /** The number of the object, which a PLY file keeps. */
  readonly label?: number;
  /** By default that of the label, or light grey. */
  readonly color?: Color;
}

/**
 * A surface of triangles. Its vectors are (x, y, z), as in OpenGL and PLY.
 *
 * @category Meshes
 */
export interface Mesh extends MeshStyle {
  /** The vertices. */
  readonly positions: Expr<TinyVector<Real, 3>, 1>;
  /** Indices into `positions`, anticlockwise as seen from outside. */
  readonly triangles: Expr<TinyVector<Int, 3>, 1>;
  /** One for each position. By default, the mean direction of the triangles that meet there, weighted by area. */
  readonly normals?: Expr<TinyVector<Real, 3>, 1>;
}

type VectorList = NdArray<TinyVector<'f32', 3>, 1>;

/** Several meshes as one, in contiguous arrays. */
export interface Soup {
  readonly positions: VectorList;
  readonly normals: VectorList;
  readonly colors: VectorList;
  readonly labels: Uint32Array;
  readonly corners: Uint32Array;
}

/** Adds the normal of each triangle, which is as long as twice its area, to those of its corners. */
function addFaceNormals(points: Float32Array, corners: Uint32Array, normals: Float32Array): void {
  for (let t = 0; t < corners.length; t += 3) {
    const a = 3 * corners[t];
    const b = 3 * corners[t + 1];
    const c = 3 * corners[t + 2];
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const area =
        (points[b + u] - points[a + u]) * (points[c + v] - points[a + v]) -
        (points[b + v] - points[a + v]) * (points[c + u] - points[a + u]);
      normals[a + axis] += area;
      normals[b + axis] += area;
      normals[c + axis] += area;
    }
  }
}

function checkMesh(mesh: Mesh): void {
  const { shape } = vectorsOf(mesh?.positions, 'the positions');
  if (shape.length !== 1 || vectorsOf(mesh.triangles, 'the triangles').rank !== 1) {
    throw new ShapeError('the positions and the triangles must have rank 1');
  }
  if (mesh.normals && vectorsOf(mesh.normals, 'the normals').shape.join() !== shape.join()) {
    throw new ShapeError(`${shape[0]} positions need as many normals, not ${mesh.normals.size}`);
  }
  if (mesh.label !== undefined) wholeBetween(0, 2 ** 32 - 1, mesh.label, 'a label');
}

function copyCorners({ triangles, positions }: Mesh, firstVertex: number, target: Uint32Array, at: number): void {
  const [given, count] = [triangles.toTypedArray(), positions.size];
  for (let i = 0; i < given.length; i++) {
    const index = Number(given[i]);
    if (!(index >= 0 && index < count && Number.isInteger(index))) {
      throw new IndexError(`a triangle has the corner ${index}, in a mesh of ${count} positions`);
    }
    target[at + i] = firstVertex + index;
  }
}

export function mergeMeshes(given: Mesh | readonly Mesh[]): Soup {
  const meshes: readonly Mesh[] = [given].flat();
  meshes.forEach(checkMesh);
  const count = meshes.reduce((sum, mesh) => sum + mesh.positions.size, 0);
  const [positions, normals, colors] = [0, 1, 2].map((): VectorList => zeros([count], vectorOf('f32', 3)));
  const labels = new Uint32Array(count);
  const corners = new Uint32Array(meshes.reduce((sum, mesh) => sum + 3 * mesh.triangles.size, 0));
  const [points, directions, levels] = [positions, normals, colors].map((x) => x.toTypedArray());
  let [vertex, corner] = [0, 0];
  for (const mesh of meshes) {
    const [nextVertex, nextCorner] = [vertex + mesh.positions.size, corner + 3 * mesh.triangles.size];
    points.set(mesh.positions.cast('f32').toTypedArray(), 3 * vertex);
    copyCorners(mesh, vertex, corners, corner);
    if (mesh.normals) directions.set(mesh.normals.cast('f32').toTypedArray(), 3 * vertex);
    else addFaceNormals(points, corners.subarray(corner, nextCorner), directions);
    const color = checkColor(mesh.color ?? (mesh.label ? labelColor(mesh.label) : [0.8, 0.8, 0.8]), 'a colour');
    for (let i = 3 * vertex; i < 3 * nextVertex; i++) levels[i] = color[i % 3];
    labels.fill(mesh.label ?? 0, vertex, nextVertex);
    [vertex, corner] = [nextVertex, nextCorner];
  }
  if (!wrap(points).isFinite().and(wrap(directions).isFinite()).all()) {
    throw new ArgumentError('the positions and normals of a mesh must be finite');
  }
  const lengths = normals.cast('f64').norm().maximum(Number.MIN_VALUE);
  normals.assign(normals.cast('f64').div(lengths).cast('f32'));
  return { positions, normals, colors, labels, corners };
}
