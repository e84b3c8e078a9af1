import { describe, expect, it } from 'vitest';
import { ArgumentError, array, IndexError, ShapeError, vec, zeros } from '../../src/index.js';
import { encodePly, harmonicMesh, labelColor, sphereMesh } from '../../src/render/index.js';
import { evaluateSH, linearIndex, shSphere, shVolume } from '../../src/segmentation/index.js';

function signedVolume({ positions, triangles }) {
  const points = [...positions];
  return [...triangles].reduce((sum, [a, b, c]) => sum + points[a].dot(points[b].cross(points[c])) / 6, 0);
}

describe('meshes of star-shaped surfaces', () => {
  it('are closed, with each edge run once in each direction', () => {
    const { triangles } = sphereMesh(zeros([3, 5]).add(1));
    const edges = [...triangles].flatMap(([a, b, c]) => [
      [a, b],
      [b, c],
      [c, a],
    ]);
    const forward = new Set(edges.map(String));
    expect(forward.size).toBe(edges.length);
    expect(edges.every(([from, to]) => forward.has(`${to},${from}`))).toBe(true);
  });

  it('lie on the harmonic surface, in (x, y, z), and face outwards', () => {
    const coefficients = shSphere(5, 4);
    coefficients.set(linearIndex(4, 2, 1), { re: 1, im: 2 });
    coefficients.set(linearIndex(4, 2, -1), { re: -1, im: 2 });
    coefficients.set(linearIndex(4, 3, 0), 1);
    const mesh = harmonicMesh({ center: vec(3, 2, 1), coefficients }, { resolution: 64 });
    for (const [x, y, z] of mesh.positions
      .slice(':-2:37')
      .sub(vec(1, 2, 3))
      .values()) {
      const radius = Math.hypot(x, y, z);
      expect(radius).toBeCloseTo(evaluateSH(coefficients, Math.acos(z / radius), Math.atan2(y, x)).re, 4);
    }
    expect(signedVolume(mesh) / shVolume(coefficients)).toBeCloseTo(1, 2);
  });

  it('are cut at the faces of a volume, and can be coarser than their series', () => {
    const ball = { center: [-0.5, 9, 9], coefficients: shSphere(4, 16) } as const;
    const half = harmonicMesh({ ...ball, center: [-0.499, 9, 9] }, { box: { shape: [20, 20, 20] }, resolution: 128 });
    expect(half.positions.component(2).min()).toBeGreaterThan(-0.501);
    expect(signedVolume(half) / shVolume(ball.coefficients)).toBeCloseTo(0.5, 1);
    const coarse = harmonicMesh(ball, { resolution: 8 });
    expect(coarse.triangles.size).toBe(128);
    expect(
      coarse.positions
        .sub(vec(9, 9, -0.5))
        .norm()
        .sub(4)
        .abs()
        .max(),
    ).toBeLessThan(1e-5);
  });

  it('refuse bad radii', () => {
    expect(() => sphereMesh(() => NaN)).toThrow(ArgumentError);
    expect(() => sphereMesh(zeros([4]))).toThrow(ShapeError);
    expect(() => harmonicMesh({ center: [0, 0, 0], coefficients: zeros([5], 'c128') })).toThrow(ShapeError);
  });
});

describe('encodePly', () => {
  const triangle = {
    positions: array([
      [0, 0, 5],
      [2, 0, 5],
      [0, 3, 5],
    ]).pack(),
    triangles: array([[0, 1, 2]], 'i32').pack(),
  };

  it('writes what its header describes, and numbers the vertices of all meshes in one run', () => {
    const bytes = Buffer.from(
      encodePly([
        { ...triangle, color: [1, 0, 0.2] },
        { ...triangle, label: 70000 },
      ]),
    );
    let at = bytes.indexOf('end_header\n') + 11;
    const [start, ...elements] = bytes.toString('latin1', 0, at).split('element ');
    expect(start).toBe('ply\nformat binary_little_endian 1.0\n');
    const readers = { float: 'readFloatLE', uchar: 'readUInt8', uint: 'readUInt32LE', int: 'readInt32LE' };
    const read = (type) => bytes[readers[type]]((at += type === 'uchar' ? 1 : 4) - (type === 'uchar' ? 1 : 4));
    const value = (words) =>
      words[0] === 'list' ? Array.from({ length: read(words[1]) }, () => read(words[2])) : read(words[0]);
    const [vertices, faces] = elements.map((text) => {
      const properties = [...text.matchAll(/property (.*)/g)].map((match) => match[1].split(' '));
      const row = () => Object.fromEntries(properties.map((words) => [words.at(-1), value(words)]));
      return Array.from({ length: Number(text.split(/\s/)[1]) }, row);
    });
    expect(at).toBe(bytes.length);
    expect(vertices[1]).toEqual({ x: 2, y: 0, z: 5, nx: 0, ny: 0, nz: 1, red: 255, green: 0, blue: 51, label: 0 });
    expect(vertices[5]).toMatchObject({ y: 3, label: 70000, green: Math.round(255 * labelColor(70000)[1]) });
    expect(faces).toEqual([{ vertex_indices: [0, 1, 2] }, { vertex_indices: [3, 4, 5] }]);
  });

  it('writes a header for no meshes', () => {
    expect(new TextDecoder().decode(encodePly([]))).toMatch(/element vertex 0\n.*element face 0\n.*end_header\n$/s);
  });

  it('refuses corners that are not vertices, and positions that are not finite', () => {
    expect(() => encodePly({ ...triangle, triangles: array([[0, 1, 3]], 'i32').pack() })).toThrow(IndexError);
    expect(() => encodePly({ ...triangle, positions: triangle.positions.div(0) })).toThrow(ArgumentError);
  });
});
