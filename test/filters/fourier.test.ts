import { describe, expect, it } from 'vitest';
import { fftFreq, fftn, ifftn } from '../../src/fft/index.js';
import * as f from '../../src/filters/index.js';
import * as F from '../../src/fp/index.js';
import * as nd from '../../src/index.js';
import { expectClose } from '../support/close.js';
import { judge } from '../support/judge.js';
import { describeWithPython } from '../support/python.js';

const source = nd.random(5);
const noise = (...shape) => source.normal(shape);
const weights = (...shape) =>
  noise(...shape)
    .abs()
    .eval();
const values = (x) => Array.from(x.toTypedArray());
const method = f.fftMethod;

function expectLikeDirect(filter, x, kernel, options = {}, tolerance = 1e-13) {
  const [got, want] = [filter(x, kernel, { ...options, method }), filter(x, kernel, options)];
  expect([got.dtype, got.shape]).toEqual([want.dtype, want.shape]);
  expectClose(values(got), values(want), tolerance);
}

describe('correlation by the Fourier transform', () => {
  const boundaries = ['value', 'repeat', 'mirror', 'reflect', 'cyclic', 'crop'];

  it.each(boundaries)('equals the direct sum under %s', (boundary) => {
    const cases = [
      [noise(20), weights(5), 0],
      [noise(3), weights(12), -2],
      [noise(9, 11), weights(4, 3), [1, -1]],
      [noise(4, 1, 7), weights(3, 2, 1), 0],
      [noise(5), weights(1), 0],
      [noise(), weights(), 0],
      [noise(0, 3), weights(2, 2), 0],
    ];
    for (const [x, kernel, origin] of cases)
      for (const filter of [f.correlate, f.convolve])
        expectLikeDirect(filter, x, kernel, { boundary, origin, value: 2 });
  });

  it('takes a boundary for each axis', () => {
    const [x, kernel] = [noise(6, 7), weights(3, 4)];
    for (const first of boundaries)
      for (const second of ['crop', 'value', 'cyclic'])
        expectLikeDirect(f.convolve, x, kernel, { boundaries: [first, second], value: 3 });
  });

  it('takes every kind of element, and complex kernels', () => {
    const [a, b, kernel] = [noise(6, 7), noise(6, 7), noise(3, 2)];
    const z = nd.complex(a, b);
    expectLikeDirect(f.correlate, z, kernel, { boundary: 'value', value: { re: 1, im: 2 } });
    expectLikeDirect(f.correlate, nd.zip([a, b]), kernel.abs(), { boundary: 'crop' });
    for (const filter of [f.correlate, f.convolve, f.convolveFull])
      for (const x of [a, z]) expectLikeDirect(filter, x, nd.complex(kernel, noise(3, 2)));
    expectLikeDirect(f.convolveFull, a.cast('f32'), kernel, {}, 1e-6);
    expectLikeDirect(f.convolve, a.mul(40).cast('u8'), kernel.gt(0), { dtype: 'i32' }, 0);
  });

  it('gives NaN where no weight lands inside, or a weight meets a sample that is not finite', () => {
    expectLikeDirect(f.correlate, noise(4), nd.array([1, 0, 0, 0, 0]), { boundary: 'crop' });
    expectLikeDirect(f.correlate, noise(4), nd.zeros([3]), { boundary: 'crop' });
    const [x, kernel] = [
      noise(12, 12),
      nd.array([
        [1, 0, 2],
        [0, 0, -1],
      ]),
    ];
    x.set(5, 0, NaN);
    expectLikeDirect(f.correlate, x, kernel);
    x.set(9, 9, Infinity);
    expect(f.correlate(x, kernel, { method }).isNaN().toArray()).toEqual(
      f.correlate(x, kernel).isFinite().not().toArray(),
    );
  });

  it('lifts the limit on taps', () => {
    const [x, kernel] = [noise(400, 400), weights(401, 401)];
    expect(() => f.convolve(x, kernel)).toThrow(nd.LimitError);
    const y = f.correlate(x, kernel, { method: f.autoMethod, boundary: 'value' });
    expect(y.get(200, 200)).toBeCloseTo(x.mul(kernel.slice(':-1', ':-1')).sum(), 9);
    expect(f.convolveFull(x, kernel, { method: f.autoMethod }).sum()).toBeCloseTo(x.sum() * kernel.sum(), 4);
  });

  it('chooses the direct sum for a small kernel and the transform for a large one, and runs at once', () => {
    const x = noise(128, 128);
    const [small, large] = [noise(3, 3), noise(41, 41)];
    const chosen = [small, large].map((kernel) => f.convolve(x, kernel, { method: f.autoMethod }));
    const wanted = [f.convolve(x, small), f.convolve(x, large, { method })].map(values);
    x.assign(0);
    expect(chosen.map(values)).toEqual(wanted);
  });

  it('refuses what the direct sum refuses, and names the methods', () => {
    const x = noise(5);
    expect(() => f.convolve(x, x, { method: 'fft' })).toThrow('autoMethod or fftMethod');
    expect(() => f.convolve(x, nd.array([1, -1]), { method, boundary: 'crop' })).toThrow('negative weights');
    expect(() => f.convolve(x, nd.zeros([0]), { method })).toThrow(nd.ShapeError);
    expect(() => f.convolve(x, nd.zip([x, x]), { method })).toThrow(nd.DTypeError);
    expect(() => f.convolve(x, x, { method, origin: 3 })).toThrow(nd.ArgumentError);
  });
});

/** A periodic image, moved towards higher indices. */
function moved(image, shift) {
  const angles = image.shape.map((n, axis) =>
    fftFreq(n)
      .mul(-2 * Math.PI * shift[axis])
      .reshape(image.shape.map((_, k) => (k === axis ? n : 1))),
  );
  return ifftn(
    fftn(image).mul(
      nd.polar(
        1,
        angles.reduce((a, b) => a.add(b)),
      ),
    ),
  ).real();
}

describeWithPython('against scikit-image', ['skimage', 'scipy'], () => {
  it('richardsonLucy restores alike, with small and large point spread functions', () => {
    const arrays = {
      a: weights(24, 30),
      p: weights(3, 5),
      b: weights(60, 50),
      q: weights(31, 29),
      c: weights(8, 9, 10),
      r: weights(3, 3, 5),
    };
    const pairs = ['ap', 'bq', 'cr'];
    const wanted = judge(
      arrays,
      pairs.map(([x, psf]) => `ski.restoration.richardson_lucy(${x}, ${psf}, 12, clip=False)`),
    );
    pairs.forEach(([x, psf], k) => {
      const options = { iterations: 12, boundary: 'value' };
      expectClose(values(f.richardsonLucy(arrays[x], arrays[psf], options)), wanted[k], 1e-10);
      expectClose(values(f.richardsonLucy(arrays[x].cast('f32'), arrays[psf], options)), wanted[k], 1e-4);
    });
  });

  it('phaseCrossCorrelation finds the same shifts', () => {
    const scene = f.gaussian(noise(90, 90), 1).eval();
    const volume = noise(12, 15, 16);
    const arrays = {
      a: scene.slice('10:74', '10:61'),
      b: moved(scene, [2.37, -4.81]).slice('10:74', '10:61').add(noise(64, 51).mul(0.02)),
      c: volume,
      d: moved(volume, [-0.4, 6.25, 1.5]),
    };
    const cases = ['ab', 'cd']
      .flatMap((pair) => [1, 2, 7, 100].flatMap((parts) => ['phase', 'none'].map((kind) => [...pair, parts, kind])))
      // The volume is moved by half a sample, which leaves an odd number of parts undecided.
      .filter(([x, , parts]) => x === 'a' || parts === 100);
    const wanted = judge(
      arrays,
      cases.map(
        ([x, y, parts, kind]) =>
          `ski.registration.phase_cross_correlation(${x}, ${y}, upsample_factor=${parts}, normalization=${kind === 'none' ? 'None' : '"phase"'})[0]`,
      ),
    );
    cases.forEach(([x, y, upsampleFactor, normalization], k) =>
      expectClose(f.phaseCrossCorrelation(arrays[x], arrays[y], { upsampleFactor, normalization }).shift, wanted[k]),
    );
  });
});

describe('richardsonLucy', () => {
  const spot = (side, sigma) =>
    nd.fromFunction([side, side], (i, j) =>
      i
        .sub(side >> 1)
        .square()
        .add(j.sub(side >> 1).square())
        .div(-2 * sigma ** 2)
        .exp(),
    );

  it.each([8, 31])('sharpens points on black in place and keeps their light, with a side of %i', (side) => {
    const psf = spot(side, 1.5);
    const truth = nd.zeros([64, 64]);
    truth.set(20, 30, 1e6);
    truth.set(45, 12, 2e4);
    const blurred = f.convolve(truth, psf.div(psf.sum())).cast('u16').eval();
    const restored = f.richardsonLucy(blurred, psf, { iterations: 100 });
    expect([restored.dtype, restored.min() >= 0]).toEqual(['f32', true]);
    expect(restored.sum() / blurred.sum()).toBeCloseTo(1, 3);
    for (const at of [
      [20, 30],
      [45, 12],
    ])
      expect(restored.get(...at)).toBeGreaterThan(4 * blurred.get(...at));
  });

  it('does not depend on the scale of the image, and keeps a flat one', () => {
    const [x, psf] = [weights(9, 9), spot(3, 1)];
    for (const scale of [1e-300, 1e300])
      expectClose(values(f.richardsonLucy(x.mul(scale), psf).div(scale)), values(F.richardsonLucy(psf)(x)));
    for (const level of [0, 7])
      expectClose(values(f.richardsonLucy(nd.full([4, 4], level), psf)), Array(16).fill(level));
    expect(f.richardsonLucy(nd.zeros([0, 4]), psf).shape).toEqual([0, 4]);
  });

  it('reports progress, and can be aborted', () => {
    const [seen, controller] = [[], new AbortController()];
    const onProgress = (fraction) => seen.push(fraction) === 2 && controller.abort();
    expect(() =>
      f.richardsonLucy(weights(9), weights(3), { iterations: 4, onProgress, signal: controller.signal }),
    ).toThrow(nd.AbortError);
    expect(seen).toEqual([0.25, 0.5]);
  });

  it('refuses bad input', () => {
    const x = weights(5);
    expect(() => f.richardsonLucy(nd.array([1, NaN]), x)).toThrow('must be finite');
    for (const psf of [[0, 0], [2, -1], [NaN]])
      expect(() => f.richardsonLucy(x, nd.array(psf))).toThrow('nowhere negative');
    expect(() => f.richardsonLucy(x, weights(3, 3))).toThrow(nd.ShapeError);
    expect(() => f.richardsonLucy(x.cast('c64'), x)).toThrow(nd.DTypeError);
    for (const options of [{ iterations: 0 }, { boundary: 'crop' }])
      expect(() => f.richardsonLucy(x, x, options)).toThrow(nd.ArgumentError);
  });
});

describe('phaseCrossCorrelation', () => {
  it.each([
    [[101], [-33.333]],
    [
      [21, 1, 15],
      [0.004, 0, -6.5],
    ],
    [
      [5, 7, 5, 5],
      [1.1, -2.22, 0.333, 0],
    ],
  ])('undoes a shift in shape %j', (shape, shift) => {
    const image = noise(...shape);
    for (const [scale, normalization] of [
      [1e-200, 'phase'],
      [1e200, 'none'],
    ]) {
      const found = f.phaseCrossCorrelation(moved(image, shift).mul(scale), image.mul(scale), {
        upsampleFactor: 1000,
        normalization,
      });
      expectClose(found.shift, shift);
      expect(found.peak).toBeCloseTo(1, 9);
    }
  });

  it('takes integers and complex numbers, and tells a match from none', () => {
    const image = weights(32, 32).mul(50).cast('u8');
    expect(F.phaseCrossCorrelation(nd.roll(image, [2, -9]))(image).shift).toEqual([-2, 9]);
    const z = nd.complex(noise(16), noise(16));
    expect(f.phaseCrossCorrelation(z, nd.roll(z, 3).mul({ re: 0, im: 1 })).shift).toEqual([-3]);
    expect(f.phaseCrossCorrelation(image, noise(32, 32)).peak).toBeLessThan(0.2);
  });

  it('finds no shift between blank images', () => {
    expect(f.phaseCrossCorrelation(nd.zeros([4, 4]), nd.zeros([4, 4]))).toEqual({ shift: [0, 0], peak: 0 });
    for (const shape of [
      [1, 1],
      [8, 8],
      [17, 30],
    ])
      for (const dtype of ['u8', 'f64'])
        expect(f.phaseCrossCorrelation(nd.ones(shape, dtype), nd.ones(shape, dtype)).shift).toEqual([0, 0]);
  });

  it('refuses bad input', () => {
    expect(() => f.phaseCrossCorrelation(noise(4), noise(5))).toThrow('one shape, not [4] and [5]');
    expect(() => f.phaseCrossCorrelation(noise(0), noise(0))).toThrow(nd.ShapeError);
    expect(() => f.phaseCrossCorrelation(noise(2), nd.array([1, NaN]))).toThrow('must be finite');
    expect(() => f.phaseCrossCorrelation(noise(2), noise(2), { upsampleFactor: 0.5 })).toThrow(nd.ArgumentError);
    expect(() => f.phaseCrossCorrelation(nd.zip([noise(2)]), noise(2))).toThrow(nd.DTypeError);
  });
});
