import { describe, expect, it } from 'vitest';
import * as ft from '../../src/fft/index.js';
import * as F from '../../src/fp/index.js';
import * as nd from '../../src/index.js';
import { expectClose } from '../support/close.js';
import { devices, settingsFor } from '../support/random-arrays.js';

const { fft, fftn, ifft, irfft, irfftn, rfft, rfftn } = ft;
const source = nd.random(3);
const reals = (...shape) => source.normal(shape);
const complexes = (...shape) => nd.complex(reals(...shape), reals(...shape)).eval();
const bits = (x) => Array.from(x.toTypedArray());
const expectSameBits = (a, b) => expect(a.eq(b).or(a.isNaN().and(b.isNaN())).all()).toBe(true);

describe('values', () => {
  it.each([2 ** 20, 3 ** 11, 2 * 11 * 13 * 1001, 100_003, 2 * 70_001])(
    'agrees with plain sums at length %i, and inverts',
    (n) => {
      const x = reals(n);
      const [whole, half] = [fft(x), rfft(x)];
      for (const k of [0, 1, 4099, Math.floor(n / 3), n >> 1]) {
        const angles = nd
          .arange(n)
          .cast('f64')
          .mul(k)
          .mod(n)
          .mul((-2 * Math.PI) / n);
        const { re, im } = nd.polar(1, angles).mul(x).sum();
        expect(Math.hypot(whole.get(k).re - re, whole.get(k).im - im)).toBeLessThan(1e-14 * Math.sqrt(n));
      }
      expect(
        half
          .sub(whole.slice(`:${half.size}`))
          .abs()
          .max(),
      ).toBeLessThan(1e-14 * Math.sqrt(n));
      expect(ifft(whole).sub(x).abs().max()).toBeLessThan(1e-14);
      expect(irfft(half, { n }).sub(x).abs().max()).toBeLessThan(1e-14);
    },
  );

  it('gives the same bits on every device, and at every call', () => {
    const inputs = [reals(5, 24), reals(9000), reals(3, 19).cast('f32').eval()];
    const results = ['wasm', ...devices].map((device) => {
      const before = nd.configure(settingsFor[device]);
      try {
        return inputs.flatMap((x) => [fftn(x), fftn(new nd.Workspace(2 ** 17).copy(x)), irfftn(rfftn(x))].map(bits));
      } finally {
        nd.configure(before);
      }
    });
    for (const result of results) expect(result).toEqual(results[0]);
  });

  it.each([12, 17, 140_000])(
    'keeps lines of %i apart, whatever their scale, and rounds them alike in any array',
    (n) => {
      const x = reals(4, n)
        .mul(nd.array([[1e290], [1e-290], [NaN], [1]]))
        .eval();
      for (const transform of [fft, rfft, irfft]) {
        const all = transform(x);
        expectSameBits(transform(x.transpose().eval(), { axis: 0 }).transpose(), all);
        for (const line of [0, 1, 3]) expectSameBits(all.pick(0, line), transform(x.pick(0, line)));
        expect(all.isFinite().any(1).toArray()).toEqual([true, true, false, true]);
      }
    },
  );

  it.each([
    [[2100, 36], 1],
    [[36, 2100], 0],
    [[20000, 7], 0],
    [[2, 2111, 9], 1],
    [[17, 50, 1, 101], 1],
    [[61, 17, 34], 2],
  ])('takes a batch of %j along axis %i, which fills no whole number of blocks', (shape, axis) => {
    const order = [...shape.keys()].toSpliced(axis, 1).concat(axis);
    const linesOf = (y) => y.transpose(order).eval().reshape([-1, y.shape[axis]]);
    const z = complexes(...shape);
    for (const [transform, x] of [
      [fft, z],
      [rfft, z.imag()],
      [irfft, z],
    ]) {
      const [given, got] = [x, transform(x, { axis })].map(linesOf);
      for (let line = 0; line < given.shape[0]; line += 9)
        expect(
          transform(given.slice(`${line}:${line + 9}`))
            .eq(got.slice(`${line}:${line + 9}`))
            .all(),
        ).toBe(true);
    }
  });

  it.each([6, 7])('does not read the imaginary parts that a real signal of %i cannot have', (n) => {
    const spectrum = rfft(reals(n));
    const clean = bits(irfft(spectrum, { n }));
    for (const k of n % 2 === 0 ? [0, -1] : [0]) spectrum.imag().set(k, NaN);
    expect(bits(irfft(spectrum, { n }))).toEqual(clean);
  });

  it('transforms vectors and matrices component by component', () => {
    const [a, b] = [reals(6, 5), reals(6, 5)];
    const spectrum = rfftn(nd.zip([a, b]), { s: [8, 5] });
    expect(spectrum.dtype).toEqual(nd.vectorOf('c128', 2));
    expect(bits(spectrum.component(1))).toEqual(bits(rfftn(b, { s: [8, 5] })));
    expectClose(
      irfftn(spectrum, { s: [8, 5] })
        .component(0)
        .slice(':6')
        .toArray(),
      a.toArray(),
    );
    expect(
      bits(
        fft(
          nd.zipMatrix([
            [a, b],
            [b, a],
          ]),
          { axis: 0 },
        ).component(1, 0),
      ),
    ).toEqual(bits(fft(b, { axis: 0 })));
  });

  it('gives as many of the last axes as s has entries', () => {
    const x = reals(3, 4, 5);
    expect(bits(fftn(x, { s: [2, 8] }))).toEqual(bits(fftn(x, { s: [2, 8], axes: [1, 2] })));
  });

  it('finds the next fast length', () => {
    expect([0, 1, 7, 97, 1024, 1031].map(ft.fastLength)).toEqual([1, 1, 8, 100, 1024, 1080]);
  });
});

describe('memory', () => {
  it('leaves the input alone, and gives results of their own', () => {
    const z = complexes(6, 4);
    const before = bits(z);
    const calls = [{}, { axes: [] }, { s: [3, 4] }, { s: [6, 2] }].flatMap((options) =>
      [fftn, ft.ifftn, ...(options.axes ? [] : [irfftn])].map((transform) => () => transform(z, options)),
    );
    for (const call of calls) {
      const first = call();
      const kept = bits(first);
      call().assign(0);
      expect([bits(first), bits(z)]).toEqual([kept, before]);
    }
  });

  it('works inside a callback, a traced function and a workspace', () => {
    const nested = nd.arange(8).map((k) => fft(nd.full([8], k)).get(0).re, 'f64');
    expectClose(bits(fft(nested)), bits(fft(nd.arange(8).mul(8))));

    const x = reals(16);
    const start = x.toArray();
    nd.kernel((y) => void y.assign(irfft(rfft(y)).mul(2))).repeat(6, x);
    expectClose(x.div(64).toArray(), start);
    expect(bits(fft(new nd.Workspace(1024).copy(x)))).toEqual(bits(fft(x)));
  });
});

it.each([
  [() => fft(nd.zeros([])), nd.AxisError, 'out of range'],
  [() => fft(reals(4), { axis: 1 }), nd.AxisError, 'axis 1 is out of range for rank 1'],
  [() => fftn(reals(4, 4), { axes: [1, -1] }), nd.AxisError, 'axis -1 is repeated'],
  [() => ft.fftShift(reals(4), [0, 0]), nd.AxisError, 'axis 0 is repeated'],
  [() => rfftn(reals(4), { axes: [] }), nd.AxisError, 'at least one axis'],
  [() => fft(nd.zeros([0])), nd.ShapeError, 'no samples'],
  [() => irfft(nd.zeros([1])), nd.ShapeError, 'no samples'],
  [() => fft(reals(4), { n: 0 }), nd.ArgumentError, 'n must be a whole number from 1 up'],
  [() => fft(reals(4), { n: 2 ** 40 }), nd.LimitError, 'limit'],
  [() => irfft(reals(4), { n: 2 ** 40 }), nd.LimitError, 'limit'],
  [() => fft(reals(4), { norm: 'none' }), nd.ArgumentError, 'unknown norm'],
  [() => fft(reals(4), 8), nd.ArgumentError, 'options'],
  [() => fftn(reals(4), { s: [4, 4] }), nd.ArgumentError, 's needs an entry for each'],
  [() => rfft(complexes(4)), nd.DTypeError, 'needs real numbers, not c128'],
  [() => fft([1, 2]), nd.DTypeError, 'expected an array'],
  [() => ft.fftFreq(0), nd.ArgumentError, 'from 1 up'],
  [() => ft.rfftFreq(4, 0), nd.ArgumentError, 'cannot be 0'],
  [() => ft.fftFreq(4, 1, 'i32'), nd.DTypeError, 'f32 or f64'],
  [() => ft.fastLength(Infinity), nd.ArgumentError, 'whole number'],
])('refuses %s', (call, kind, words) => {
  expect(call).toThrow(kind);
  expect(call).toThrow(words);
});

it.each(Object.keys(ft).filter((name) => !/Freq|Length/.test(name)))('has %s with the array last', (name) => {
  const x = reals(4, 6);
  const argument = name.endsWith('Shift') ? 1 : { norm: 'ortho' };
  expect(bits(F[name](argument)(x))).toEqual(bits(ft[name](x, argument)));
  expect(() => F[name](x)).toThrow('takes its array last');
});
