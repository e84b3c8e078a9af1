import { expect, it } from 'vitest';
import * as ft from '../../src/fft/index.js';
import { complex, random, zeros } from '../../src/index.js';
import { dtypes } from '../support/close.js';
import { askNumPy, expectLikeNumPy, packed } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const source = random(17);
const reals = (...shape) => source.normal(shape);
const complexes = (...shape) => complex(reals(...shape), reals(...shape)).eval();
const takesReals = (name) => /^(r|ih)/.test(name);
const inputFor = (name, ...shape) => (takesReals(name) ? reals : complexes)(...shape);
const singles = ['fft', 'ifft', 'rfft', 'irfft', 'hfft', 'ihfft'];

/** Each case is `[name, x, options]`. NumPy works in double precision, and the error is relative to the whole result. */
function expectTransforms(cases) {
  const keywords = (options) => Object.entries(options).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const wanted = askNumPy(
    cases.map(([name, x, options = {}]) => [`np.fft.${name}(x + np.float64(0), ${keywords(options)})`, { x }]),
  );
  cases.forEach(([name, x, options], i) => {
    const title = `${name} of ${x.dtype} [${x.shape}] ${JSON.stringify(options)}`;
    const [got, want] = [packed(ft[name](x, options)), wanted[i]];
    expect([got.shape, got.dtype[0], want.error], title).toEqual([want.shape, want.dtype?.[0], undefined]);
    const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
    const epsilon = ['f32', 'c64'].includes(got.dtype) ? 2 ** -23 : 2 ** -52;
    const error = norm(want.data.map((value, k) => got.data[k] - value));
    expect(error, title).toBeLessThanOrEqual(8 * epsilon * norm(want.data));
  });
}

describeWithPython('the transforms against NumPy', ['numpy'], () => {
  it('takes every short length', () => {
    const lengths = Array.from({ length: 66 }, (_, k) => k + 1);
    expectTransforms(lengths.flatMap((n) => ['fft', 'rfft', 'irfft'].map((name) => [name, inputFor(name, n), { n }])));
  });

  it.each([
    ['with small factors', [128, 1001, 2310, 4096, 3 ** 8, 10000]],
    ['with a large prime factor', [1009, 2 * 2053, 17 * 256]],
  ])('takes lengths %s', (_, lengths) => {
    expectTransforms(
      lengths.flatMap((n) => [
        ['fft', complexes(n)],
        ['ifft', complexes(n).cast('c64').eval()],
        ['rfft', reals(n)],
        ['irfft', complexes((n >> 1) + 1), { n }],
      ]),
    );
  });

  it('cuts, pads and scales along each axis', () => {
    const norms = ['backward', 'ortho', 'forward'];
    const options = [0, -2, 2].flatMap((axis) => [1, 2, 5, 12].map((n, k) => ({ axis, n, norm: norms[k % 3] })));
    expectTransforms(singles.flatMap((name) => [{}, ...options].map((each) => [name, inputFor(name, 4, 7, 6), each])));
  });

  it('transforms several axes', () => {
    const options = [
      {},
      { axes: [2, 0], norm: 'ortho' },
      { axes: [-2] },
      { s: [3, 9], axes: [1, 2], norm: 'forward' },
      { s: [8, 2, 5], axes: [1, 2, 0] },
    ];
    const names = ['fftn', 'ifftn', 'rfftn', 'irfftn'];
    expectTransforms(names.flatMap((name) => options.map((each) => [name, inputFor(name, 4, 7, 6), each])));
  });

  it('takes every dtype, views and expressions', () => {
    const x = reals(6, 10).mul(20).abs();
    const z = complexes(6, 10);
    const views = (y) => [y.transpose(), y.slice('::-1', '1::2'), y.pick(0, 1).broadcastTo([3, 10]), y.mul(2)];
    expectTransforms([
      ...dtypes.flatMap((dtype) => ['fftn', 'irfft'].map((name) => [name, x.cast(dtype).eval()])),
      ...views(z).flatMap((y) => ['fftn', 'irfftn', 'hfft'].map((name) => [name, y])),
      ...views(z.imag()).map((y) => ['rfftn', y]),
      ['fft', complexes(10000).slice('::-2')],
    ]);
  });

  it('takes an empty batch, and pads an empty axis', () => {
    expectTransforms(
      singles
        .flatMap((name) => [
          [name, zeros([0, 4])],
          [name, zeros([2, 0]), { n: 1 }],
        ])
        .filter(
          // NumPy leaves the result of these two uninitialised.
          ([name, x]) => x.shape[0] === 0 || !['irfft', 'hfft'].includes(name),
        ),
    );
    expect(ft.irfft(zeros([0]), { n: 2 }).toArray()).toEqual([0, 0]);
  });

  it('gives the frequencies and their order', () => {
    const x = reals(4, 5, 3);
    expectLikeNumPy([
      ...[1, 2, 7, 8].flatMap((n) => [
        [ft.fftFreq(n), `np.fft.fftfreq(${n})`, {}],
        [ft.rfftFreq(n, 0.3), `np.fft.rfftfreq(${n}, 0.3)`, {}],
      ]),
      [ft.fftFreq(5, 2, 'f32'), 'np.fft.fftfreq(5, 2).astype("f4")', {}],
      ...[undefined, 1, [0, -1]].flatMap((axes) => [
        [ft.fftShift(x, axes), `np.fft.fftshift(x, ${JSON.stringify(axes) ?? 'None'})`, { x }],
        [ft.ifftShift(x, axes), `np.fft.ifftshift(x, ${JSON.stringify(axes) ?? 'None'})`, { x }],
      ]),
    ]);
  });
});
