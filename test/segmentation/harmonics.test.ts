import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  AbortError,
  DTypeError,
  IndexError,
  LimitError,
  ShapeError,
  vec,
  vectorOf,
  wrap,
  zeros,
} from '../../src/index.js';
import * as sh from '../../src/segmentation/index.js';

const casesOf = (name) => JSON.parse(readFileSync(new URL(`../golden/${name}.json`, import.meta.url), 'utf8')).cases;
const arrayOf = ({ dtype, shape, data }) =>
  dtype === 'c128' ? wrap(Float64Array.from(data), shape, 'c128') : wrap(Float64Array.from(data), shape);
const numbersOf = (x) => (Array.isArray(x) ? x.flat() : Array.from(x.toTypedArray()));
const coefficients = (values) => wrap(Float64Array.from(values), [values.length / 2], 'c128');

const operations = {
  linearIndex: ({ lm }, { bw }) => ({ index: lm.toArray().map(([l, m]) => sh.linearIndex(bw, l, m)) }),
  indexToAngles: ({ index }, { bw }) => ({
    angles: index.toArray().map(([j, k]) => Object.values(sh.indexToAngles(bw, j, k))),
    theta: index.toArray().map(([j]) => sh.indexToTheta(bw, j)),
    phi: index.toArray().map(([, k]) => sh.indexToPhi(bw, k)),
  }),
  anglesToIndex: ({ theta, phi }, { bw }) => ({
    thetaIndex: theta.toArray().map((angle) => sh.thetaToIndex(bw, angle)),
    phiIndex: phi.toArray().map((angle) => sh.phiToIndex(bw, angle)),
  }),
  forward: ({ x }) => ({ coeffs: sh.forwardSH(x) }),
  inverse: ({ coeffs }) => ({ y: sh.inverseSH(coeffs) }),
  evaluate: ({ coeffs, angles }) => ({
    y: angles.toArray().map(([theta, phi]) => Object.values(sh.evaluateSH(coeffs, theta, phi))),
  }),
  dphi: ({ coeffs }) => ({ y: sh.shDphi(coeffs) }),
  dtheta: ({ coeffs }, { degree }) => ({ y: sh.shDtheta(coeffs, degree) }),
  radialNormal: ({ coeffs }) => sh.shNormal(coeffs),
  radialCurvature: ({ coeffs }) => ({ y: sh.shCurvature(coeffs) }),
  volume: ({ coeffs }) => ({ volume: [sh.shVolume(coeffs)] }),
  mask: ({ coeffs }, p) => ({
    mask: sh.generateMask(coeffs, p.shape, { center: p.centerUm, spacing: p.elementSizeUm }),
  }),
  surfaceNormal: ({ cx, cy, cz }) => sh.surfaceNormal(cx, cy, cz),
  meanCurvature: ({ cx, cy, cz }) => ({ y: sh.meanCurvature(cx, cy, cz) }),
  gaussianCurvature: ({ cx, cy, cz }) => ({ y: sh.gaussianCurvature(cx, cy, cz) }),
  hesseCurvature: ({ cx, cy, cz }) => ({ y: sh.hesseCurvature(cx, cy, cz) }),
  geodesicSH: ({ field }, p) => ({
    coeffs: sh.geodesicSH(field.pack(), {
      center: p.positionUm,
      radius: p.radiusUm,
      spacing: p.elementSizeUm,
      bandwidth: p.bw,
      roundness: p.roundness,
      iterations: p.nIter,
      tau: p.tau,
    }),
  }),
  radialProjection: ({ field }, p) => ({
    y: sh.radialProjection(field.pack(), { center: p.centerUm, spacing: p.elementSizeUm }),
  }),
};

describe('golden cases', () => {
  const cases = [...casesOf('spherical-harmonics'), ...casesOf('gvf').filter(({ params }) => params.op in operations)];
  it.each(cases)('$name', ({ params, inputs, expected, tolerance }) => {
    const arrays = Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, arrayOf(input)]));
    const results = operations[params.op](arrays, params);
    for (const [name, { shape, data }] of Object.entries(expected)) {
      const found = numbersOf(results[name]);
      expect(results[name].shape ?? shape).toEqual(shape);
      expect(found).toHaveLength(data.length);
      expect(
        data.filter((want, i) => !(Math.abs(found[i] - want) <= tolerance.abs + tolerance.rel * Math.abs(want))),
      ).toEqual([]);
    }
  });
});

describe('series', () => {
  it.each([
    [86, 86, Math.PI / 2, 0.914514128491941],
    [200, 200, Math.PI / 2, 1.127941485749501],
    [1, 0, 0, 0.48860251190292],
    [3, 0, Math.PI, -0.746352665180231],
    [3, 1, Math.PI, 0],
  ])('evaluates degree %i and order %i at θ = %f', (l, m, theta, expected) => {
    const single = zeros([(l + 1) ** 2], 'c128');
    single.set(sh.linearIndex(l + 1, l, m), 1);
    expect(Math.abs(sh.evaluateSH(single, theta, 0).re - expected)).toBeLessThan(expected === 0 ? 1e-15 : 1e-13);
  });

  it.each([1, 3, 16, 48])('survives both transforms at bandwidth %i', (bandwidth) => {
    const values = fc.sample(fc.integer({ min: -99, max: 99 }), { seed: bandwidth, numRuns: 2 * bandwidth ** 2 });
    const back = sh.forwardSH(sh.inverseSH(coefficients(values))).toTypedArray();
    expect(Math.max(...values.map((value, i) => Math.abs(value - back[i])))).toBeLessThan(1e-10);
  });

  it('refuses impossible indices, shapes and bandwidths', () => {
    expect(() => sh.linearIndex(4, 4, 0)).toThrow(IndexError);
    expect(() => sh.linearIndex(4, 1, -2)).toThrow(IndexError);
    expect(() => sh.inverseSH(zeros([5], 'c128'))).toThrow(ShapeError);
    expect(() => sh.forwardSH(zeros([3, 3]))).toThrow(ShapeError);
    expect(() => sh.shSphere(1, 1e6)).toThrow(LimitError);
    expect(() => sh.shDtheta(sh.shSphere(1, 2), 5 as never)).toThrow(/1, 2, 3 or 4/);
    expect(() => sh.meanCurvature(sh.shSphere(1, 2), sh.shSphere(1, 2), sh.shSphere(1, 3))).toThrow(/one bandwidth/);
  });
});

/** The radius of a ball of radius 5 as seen from a point that lies `-shift` (z, y, x) from its centre. */
function shiftedBall(shift, bandwidth) {
  const side = 2 * bandwidth;
  const radii = Float64Array.from({ length: side * side }, (_, point) => {
    const { theta, phi } = sh.indexToAngles(bandwidth, Math.floor(point / side), point);
    const along = shift[0] * Math.cos(theta) + Math.sin(theta) * (shift[1] * Math.sin(phi) + shift[2] * Math.cos(phi));
    return along + Math.sqrt(25 - Math.hypot(...shift) ** 2 + along ** 2);
  });
  return sh.forwardSH(wrap(radii, [side, side]));
}

describe('surfaces', () => {
  const ball = () => shiftedBall([1, -0.5, 0.8], 14);

  it('measures a ball alike from any point inside it', () => {
    expect(sh.shVolume(ball())).toBeCloseTo((500 * Math.PI) / 3, 7);
    expect(sh.shArea(ball())).toBeCloseTo(100 * Math.PI, 7);
    expect(
      sh
        .meanCurvature(...sh.shCoordinates(ball()))
        .add(0.2)
        .abs()
        .max(),
    ).toBeLessThan(1e-7);
  });

  it('gives the same normals from a radius and from its coordinates', () => {
    const radius = coefficients([9, 0, 0.4, 0, 0.3, -0.2, -0.3, -0.2]);
    const padded = zeros([9], 'c128');
    for (const [l, m] of [
      [0, 0],
      [1, -1],
      [1, 0],
      [1, 1],
    ])
      padded.set(sh.linearIndex(3, l, m), radius.get(sh.linearIndex(2, l, m)));
    const [direct, parametric] = [sh.shNormal(padded), sh.surfaceNormal(...sh.shCoordinates(radius))];
    for (const name of ['nx', 'ny', 'nz']) expect(direct[name].sub(parametric[name]).abs().max()).toBeLessThan(1e-12);
  });

  it('gives zeros for a surface that is a point', () => {
    const point = zeros([4], 'c128');
    expect(sh.surfaceNormal(point, point, point).nx.abs().max()).toBe(0);
    expect(sh.hesseCurvature(point, point, point).abs().max()).toBe(0);
  });

  it('masks the centre only if the mean radius is positive', () => {
    const count = (radius) => sh.generateMask(sh.shSphere(radius, 2), [3, 3, 3], { center: [1, 1, 1] }).sum();
    expect([count(0.5), count(0), count(-1)].map(Number)).toEqual([1, 0, 0]);
  });
});

describe('the active contour', () => {
  /** Points at the surface of a ball of radius 5 round (9, 8, 8), from both sides. */
  function force() {
    const field = zeros([18, 17, 17], vectorOf('f32', 3));
    const values = field.toTypedArray();
    for (let i = 0; i < field.size; i++) {
      const offset = [Math.floor(i / 289) - 9, (Math.floor(i / 17) % 17) - 8, (i % 17) - 8];
      const distance = Math.hypot(...offset) || 1;
      values.set(
        offset.map((part) => (0.3 * part * (5 - distance)) / distance),
        3 * i,
      );
    }
    return field;
  }
  const options = { center: [8, 8, 8], radius: 3, bandwidth: 6 } as const;

  it('settles on the boundary, with the pole along z, and stops early', () => {
    const fractions: number[] = [];
    const radius = sh.geodesicSH(force(), { ...options, iterations: 1e6, onProgress: (done) => fractions.push(done) });
    expect(sh.evaluateSH(radius, 0, 0).re).toBeCloseTo(6, 1);
    expect(sh.evaluateSH(radius, Math.PI, 0).re).toBeCloseTo(4, 1);
    expect(fractions.length).toBeGreaterThan(200);
    expect(fractions.length).toBeLessThan(400);
  });

  it.each([
    [3, 3],
    [-1, 9],
    [100, 9],
  ])('starts from radius %f as %f', (radius, expected) => {
    expect(sh.evaluateSH(sh.geodesicSH(force(), { ...options, radius, iterations: 0 }), 1, 1).re).toBeCloseTo(
      expected,
      12,
    );
  });

  it('draws a hollow surface and outward normals', () => {
    const { surface, normals } = sh.geodesicSurface(force(), { ...options, iterations: 40 });
    const marked = [...surface.entries()].filter(([, set]) => set).map(([at]) => at.toArray());
    expect(marked.length).toBeGreaterThan(200);
    for (const [z, y, x] of marked) expect(Math.abs(Math.hypot(z - 9, y - 8, x - 8) - 4.5)).toBeLessThan(0.6);
    const drawn = [...normals.entries()].filter(([, normal]) => normal.norm() > 0);
    expect(drawn.length).toBeGreaterThan(80);
    for (const [at, normal] of drawn) expect(at.sub(vec(9, 8, 8)).dot(normal) / 5).toBeGreaterThan(0.8);
  });

  it('can be aborted, and refuses a field of scalars', () => {
    expect(() => sh.geodesicSH(force(), { ...options, signal: AbortSignal.abort() })).toThrow(AbortError);
    expect(() => sh.geodesicSH(zeros([4, 4, 4]) as never, options)).toThrow(DTypeError);
  });
});
