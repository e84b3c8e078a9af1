import { describe, expect, it } from 'vitest';
import { array, DTypeError, explain, ShapeError, vec, vectorOf, zeros } from '../../src/index.js';
import { Lighting, LightingError } from '../../src/render/index.js';
import { goldenCases } from '../support/golden-cases.js';

const names = ['AMBIENT', 'DIFFUSE', 'SPECULAR', 'POSITION', 'SPOT_DIRECTION', 'SPOT_EXPONENT', 'SPOT_CUTOFF'].concat(
  ['CONSTANT', 'LINEAR', 'QUADRATIC'].map((order) => `${order}_ATTENUATION`),
);

function errorOf(call) {
  try {
    call();
    return 0;
  } catch (error) {
    expect(error).toBeInstanceOf(LightingError);
    return error.code;
  }
}

const list = (...rows) => array(rows).pack();
const scaling = (x, y, z) => [
  [x, 0, 0, 0],
  [0, y, 0, 0],
  [0, 0, z, 0],
  [0, 0, 0, 1],
];

describe('Lighting', () => {
  goldenCases('lighting', {
    getLight({ modelview }, { light, set, query }) {
      const gl = new Lighting().setModelview(modelview.toArray());
      for (const [name, value] of Object.entries(set)) gl.setLight(light, name, value);
      gl.setModelview(scaling(2, 3, 4));
      const read = (name) => (query === 'int' ? gl.getLightInteger(light, name) : gl.getLight(light, name));
      return Object.fromEntries(names.map((name) => [name, read(name)]));
    },
    setError(_, { light, pname, value }) {
      const gl = new Lighting();
      const error = errorOf(() => gl.setLight(light, pname, value));
      return { error, after: error === 1280 ? undefined : gl.getLight(light, pname) };
    },
    getError({ out }, { light, pname, insideBeginEnd }) {
      const gl = insideBeginEnd ? new Lighting().begin() : new Lighting();
      return { error: errorOf(() => gl.getLight(light, pname, out.toTypedArray())), out };
    },
    shade({ modelview, vertices, normals }, { lights, material, sceneAmbient, localViewer }) {
      const gl = new Lighting()
        .setModelview(modelview.toArray())
        .setSceneAmbient(sceneAmbient)
        .setLocalViewer(localViewer);
      for (const [name, value] of Object.entries(material)) gl.setMaterial(name, value);
      for (const [i, light] of lights.entries()) {
        gl.enable(i);
        for (const [name, value] of Object.entries(light)) gl.setLight(i, name, value);
      }
      return { rgba: gl.shade(vertices.pack(), normals.pack()).unpack() };
    },
  });

  it('shades with eight spot lights in one sweep', () => {
    const gl = new Lighting();
    for (let i = 0; i < 8; i++) gl.enable(i).setLight(i, 'POSITION', [i, 0, 5, 1]).setLight(i, 'SPOT_CUTOFF', 40);
    const points = zeros([50, 50], vectorOf('f32', 3));
    expect(explain(gl.shade(points, points)).sweeps).toBe(1);
  });

  it('uses the state at the time of the call, and only enabled lights', () => {
    const gl = new Lighting().enable(0);
    const lit = gl.shade(list([0, 0, 0]), list([0, 0, 9]));
    const unlit = gl.disable(0).shade(list([0, 0, 0]), list([0, 0, 9]));
    expect([lit, unlit].map((x) => x.get(0).get(0))).toEqual([expect.closeTo(0.84, 6), expect.closeTo(0.04, 6)]);
    expect(gl.isEnabled(0)).toBe(false);
  });

  it('mirrors normals with the scene, and takes colours for each vertex', () => {
    const options = { modelview: scaling(1, 1, -1e-3), colors: list([0.5, 0, 0.25]) };
    const color = new Lighting()
      .enable(0)
      .shade(list([0, 0, 0]), list([0, 0, -1]), options)
      .get(0);
    expect(color.sub(vec(0.6, 0, 0.3, 1)).norm()).toBeLessThan(1e-6);
  });

  it('stays finite for a normal of length 0, a vertex at the light, and no attenuation at all', () => {
    const gl = new Lighting().enable(0).setLocalViewer(true);
    gl.setLight(0, 'POSITION', [0, 0, 0, 1]).setLight(0, 'CONSTANT_ATTENUATION', 0);
    const colors = gl.shade(list([0, 0, 0], [0, 0, -1], [0, 0, -1]), list([0, 0, 1], [0, 0, 0], [0, 0, 1]));
    expect(colors.unpack().isFinite().all()).toBe(true);
  });

  it('gives the same colours one vertex at a time', () => {
    const gl = new Lighting().enable(0).setLight(0, 'POSITION', vec(1, 2, 3, 1));
    const colors = gl.begin().vertex([0, 0, 0], [0, 0, 1]).vertex([1, 0, 0], [0, 1, 0]).end();
    const atOnce = gl.shade(list([0, 0, 0], [1, 0, 0]), list([0, 0, 1], [0, 1, 0]));
    expect(colors.toTypedArray()).toEqual(atOnce.toTypedArray());
    expect([errorOf(() => gl.end()), errorOf(() => gl.begin().enable(1))]).toEqual([1282, 1282]);
  });

  it('fills the start of a buffer, and clamps integers that do not fit', () => {
    const out = new Int32Array(5).fill(7);
    new Lighting().setLight(3, 'AMBIENT', [4, -4, 0, 1]).getLightInteger(3, 'AMBIENT', out);
    expect([...out]).toEqual([2 ** 31 - 1, -(2 ** 31), 0, 2 ** 31 - 1, 7]);
  });

  it('refuses what the types would', () => {
    const gl = new Lighting();
    expect(errorOf(() => gl.getLight(0.5, 'AMBIENT'))).toBe(1280);
    expect(errorOf(() => gl.getLight(0, 'constructor'))).toBe(1280);
    expect(errorOf(() => gl.setLight(0, 'POSITION', [1, 2, 3]))).toBe(1281);
    expect(errorOf(() => gl.setLight(0, 'SPOT_CUTOFF', NaN))).toBe(1281);
    expect(errorOf(() => gl.setMaterial('SHININESS', 129))).toBe(1281);
    expect(errorOf(() => gl.setModelview([[1]]))).toBe(1281);
    expect(errorOf(() => gl.getLight(0, 'AMBIENT', new Float32Array(3)))).toBe(1281);
    expect(() => gl.shade(zeros([1, 3]), list([0, 0, 1]))).toThrow(DTypeError);
    expect(() => gl.shade(list([0, 0, 0], [0, 0, 0]), list([0, 0, 1]))).toThrow(ShapeError);
  });
});
