import { type Mesh, mergeMeshes, type Soup } from './mesh.js';

const vertexBytes = 6 * 4 + 3 + 4;
const faceBytes = 1 + 3 * 4;

export const plyHeader = (vertices: number, faces: number): Uint8Array =>
  new TextEncoder().encode(
    [
      'ply',
      'format binary_little_endian 1.0',
      `element vertex ${vertices}`,
      ...['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}`),
      ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
      'property uint label',
      `element face ${faces}`,
      'property list uchar int vertex_indices',
      'end_header\n',
    ].join('\n'),
  );

export function plyVertices({ positions, normals, colors, labels }: Soup): Uint8Array {
  const [points, directions] = [positions.toTypedArray(), normals.toTypedArray()];
  const levels = colors.mul(255).round().toTypedArray();
  const bytes = new Uint8Array(labels.length * vertexBytes);
  const view = new DataView(bytes.buffer);
  for (let vertex = 0, at = 0; vertex < labels.length; vertex++, at += vertexBytes) {
    for (let k = 0; k < 3; k++) {
      view.setFloat32(at + 4 * k, points[3 * vertex + k], true);
      view.setFloat32(at + 12 + 4 * k, directions[3 * vertex + k], true);
      bytes[at + 24 + k] = levels[3 * vertex + k];
    }
    view.setUint32(at + 27, labels[vertex], true);
  }
  return bytes;
}

export function plyFaces(corners: Uint32Array, firstVertex: number): Uint8Array {
  const bytes = new Uint8Array((corners.length / 3) * faceBytes);
  const view = new DataView(bytes.buffer);
  for (let corner = 0, at = 0; corner < corners.length; corner += 3, at += faceBytes) {
    bytes[at] = 3;
    for (let k = 0; k < 3; k++) view.setInt32(at + 1 + 4 * k, firstVertex + corners[corner + k], true);
  }
  return bytes;
}

/**
 * The bytes of a binary PLY file that holds all the meshes. Each vertex has a position, a normal, a colour, and the
 * `label` of its mesh, or 0.
 *
 * @throws IndexError for a corner that is not a vertex; ArgumentError for a position that is not finite.
 * @category Meshes
 * @example
 * ```ts
 * import { writeFile } from 'node:fs/promises';
 * import { encodePly, sphereMesh } from 'ndfuse/render';
 *
 * await writeFile('ball.ply', encodePly(sphereMesh(() => 5)));
 * ```
 */
export function encodePly(meshes: Mesh | readonly Mesh[]): Uint8Array {
  const soup = mergeMeshes(meshes);
  const parts = [plyHeader(soup.labels.length, soup.corners.length / 3), plyVertices(soup), plyFaces(soup.corners, 0)];
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
