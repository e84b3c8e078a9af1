// What holds for every filter: elements, ranks, laziness, fusion, and the errors.
import { describe, expect, it } from 'vitest';
import {
  ArgumentError,
  array,
  AxisError,
  complex,
  DTypeError,
  LimitError,
  makeImage,
  ones,
  ShapeError,
  vec,
  zeros,
  zip,
  zipMatrix,
} from '../../src/index.js';
import * as f from '../../src/filters/index.js';
import { Dice, onDevice } from '../support/random-arrays.js';
import { expectClose, randomArray, valuesOf } from './naive.js';

const linear = {
  gaussian: (x, o) => f.gaussian(x, 1.2, o),
  'a Gaussian derivative': (x, o) => f.gaussian(x, 1, { ...o, order: 1 }),
  'the recursive Gaussian': (x, o) => f.gaussian(x, 2, { ...o, method: 'recursive' }),
  deriche: (x, o) => f.deriche(x, 2, o),
  localSum: (x, o) => f.localSum(x, 7, o),
  localMean: (x, o) => f.localMean(x, 3, o),
  laplacian: f.laplacian,
  correlate: (x, o) => f.correlate(x, ones(x.shape.map(() => 2)), o),
  correlateSeparable: (x, o) => f.correlateSeparable(x, [1, 2, 4], o),
};
const squared = { localVariance: (x, o) => f.localVariance(x, 3, o), gradientMagnitude: f.gradientMagnitude };
const ranked = {
  minimum: (x, o) => f.minimum(x, 7, o),
  median: (x, o) => f.median(x, 3, o),
  'a large median': (x, o) => f.median(x, 12, o),
  closing: (x, o) => f.closing(x, 2, o),
};
const all = Object.entries({ ...linear, ...squared, ...ranked });

const dice = new Dice(11);
const [a, b] = [randomArray(dice, [6, 9]), randomArray(dice, [6, 9])];
const edges = ['value', 'repeat', 'mirror', 'crop'];
const takesCrop = (name) => !/derivative|laplacian|gradient/.test(name);

describe.each(all)('%s', (name, filter) => {
  const each = (check) => edges.filter((boundary) => boundary !== 'crop' || takesCrop(name)).forEach(check);

  it('takes vectors and matrices component by component, with a constant for each', () => {
    each((boundary) => {
      const want = valuesOf(filter(b, { boundary, value: 5 }));
      expectClose(filter(zip([a, b]), { boundary, value: vec(2, 5) }).component(1), want, 1e-11);
      expectClose(filter(zipMatrix([[a], [b]]), { boundary, value: 5 }).component(1, 0), want, 1e-11);
    });
  });

  it(name in ranked ? 'refuses complex numbers' : 'takes complex numbers', () => {
    if (name in ranked) return expect(() => filter(complex(a, b))).toThrow(DTypeError);
    each((boundary) => {
      const y = filter(complex(a, b), { boundary, value: { re: 2, im: 5 } });
      const [re, im] = [filter(a, { boundary, value: 2 }), filter(b, { boundary, value: 5 })];
      const want = name in linear ? complex(re, im) : name === 'localVariance' ? re.add(im) : re.hypot(im);
      expect(y.dtype).toBe(want.dtype);
      expect(y.sub(want).abs().max()).toBeLessThan(1e-10);
    });
  });

  it('keeps the shape at rank 0 and 5, and of an empty array', () => {
    for (const shape of [[], [0], [3, 0, 2], [2, 1, 2, 1, 2]]) {
      if (shape.length === 5 && name === 'a large median') continue;
      each((boundary) => expect(filter(ones(shape), { boundary }).eval().shape).toEqual(shape));
    }
  });

  it('does not widen f32', () => {
    each((boundary) => expect(filter(a.cast('f32'), { boundary, value: 1 }).dtype).toBe('f32'));
  });

  it('reads its input when it runs, and may write over it', () => {
    const x = zeros([6, 9]);
    const y = filter(x);
    x.assign(a);
    expect(valuesOf(x.assign(y))).toEqual(valuesOf(filter(a)));
  });

  it('gives the same fused as step by step, and on both back ends', () => {
    const fused = filter(filter(a.mul(2), { boundary: 'cyclic' }), { boundary: 'repeat' });
    const stepped = valuesOf(filter(filter(a.mul(2).eval(), { boundary: 'cyclic' }).eval(), { boundary: 'repeat' }));
    expect(valuesOf(fused)).toEqual(stepped);
    expect(onDevice('interpreter', () => valuesOf(fused))).toEqual(stepped);
  });

  it('refuses bad input and options', () => {
    if (name !== 'correlate') expect(() => filter([1, 2])).toThrow(ArgumentError);
    expect(() => filter(a, { boundary: 'nearest' })).toThrow(/unknown boundary 'nearest'/);
    expect(() => filter(a, { mode: 'mirror' })).toThrow(/unknown option 'mode'/);
    expect(() => filter(a, { boundary: 'value', value: 'one' })).toThrow(DTypeError);
    if (!takesCrop(name)) expect(() => filter(a, { boundary: 'crop' })).toThrow(/'crop' has no meaning/);
    for (const spacing of [0, -1, NaN, [1, Infinity]]) expect(() => filter(a, { spacing })).toThrow(/spacing must be/);
    expect(() => filter(a, { spacing: [1] })).toThrow(ShapeError);
    // A rank filter picks one of its inputs, and so has no such option.
    const refusal = name in ranked ? /unknown option 'dtype'/ : DTypeError;
    for (const dtype of ['bool', 'float32']) expect(() => filter(a, { dtype })).toThrow(refusal);
  });
});

describe('the dtype option', () => {
  it('works in the wider of the input and the result', () => {
    expect(valuesOf(f.gaussian(a.cast('u8'), 1, { dtype: 'f64' }))).toEqual(valuesOf(f.gaussian(a, 1)));
    expect(valuesOf(f.gaussian(a, 1, { dtype: 'f32' }))).toEqual(valuesOf(f.gaussian(a, 1).cast('f32')));
  });

  it('rounds to the nearest integer and clamps', () => {
    expect(f.correlate1d(array([1, 2, 250, -9], 'i16'), [1.3], 0, { dtype: 'u8' }).toArray()).toEqual([1, 3, 255, 0]);
  });
});

it.each([
  ['a fractional window', () => f.localSum(a, [3, 2.5]), ArgumentError],
  ['a window of NaN', () => f.minimum(a, NaN), ArgumentError],
  ['a window of another rank', () => f.localMean(a, vec(3, 3, 3)), ShapeError],
  ['a huge window', () => f.localVariance(a, 1e9), LimitError],
  ['a huge median', () => f.median(a, 60_000), LimitError],
  ['an infinite sigma', () => f.deriche(a, Infinity), ArgumentError],
  ['a sigma of NaN', () => f.gaussian(a, [1, NaN]), ArgumentError],
  ['a negative Gaussian sigma', () => f.gaussian(a, -1), ArgumentError],
  ['a sigma as text', () => f.gaussian(a, '2'), ArgumentError],
  ['a huge sampled sigma', () => f.gaussian(a, 1e12), LimitError],
  ['a fractional order', () => f.gaussian(a, 1, { order: 0.5 }), ArgumentError],
  ['a third recursive derivative', () => f.gaussian(a, 1, { order: 3, method: 'recursive' }), LimitError],
  ['an unknown accuracy', () => f.laplacian(a, { accuracy: 3 }), ArgumentError],
  ['an axis out of range', () => f.correlate1d(a, [1], 2), AxisError],
  ['an empty kernel', () => f.correlate1d(a, [], 0), ShapeError],
  ['too few kernels', () => f.correlateSeparable(a, [[1]]), ShapeError],
  ['a kernel of another rank', () => f.convolve(a, ones([3])), ShapeError],
  ['a kernel of vectors', () => f.convolve(a, zip([a, b])), DTypeError],
  ['a real result of a complex kernel', () => f.convolve(a, complex(a, b), { dtype: 'f64' }), DTypeError],
  ['cropping a complex kernel', () => f.convolve(a, complex(a, b), { boundary: 'crop' }), ArgumentError],
  ['cropping negative weights', () => f.correlate(a, b.neg(), { boundary: 'crop' }), ArgumentError],
  ['a blank footprint', () => f.erosion(a, zeros([3, 3], 'bool')), ArgumentError],
  ['a real result of complex numbers', () => f.gaussian(complex(a, b), 1, { dtype: 'f64' }), DTypeError],
  ['a gradient at rank 0', () => f.gradient(ones([])), ShapeError],
  ['a Hessian of vectors', () => f.hessian(zip([a, b])), DTypeError],
])('refuses %s', (_, call, kind) => {
  expect(call).toThrow(kind);
});

describe('slips of a caller', () => {
  const x = zeros([4, 4]);
  const cross = [
    [0, 1, 0],
    [1, 1, 1],
    [0, 1, 0],
  ];

  it.each([
    [() => f.gaussian(makeImage(x), 1), 'not an image: use its data'],
    [() => f.median(Promise.resolve(x), 3), 'not a promise: await it'],
    [() => f.laplacian(new Float32Array(4)), 'not a Float32Array: use wrap(…)'],
    [() => f.convolve(x, cross), 'a kernel must be an array, not a list: use array(…)'],
    [() => f.erosion(x, cross), 'a footprint must be an array, not a list: use array(…)'],
    [() => f.median(x, cross), 'a footprint must be an array, not a list: use array(…)'],
    [() => f.gaussian(x, { sigma: 1 }), 'sigma must be a number, or a list with one for each axis'],
    [() => f.gaussian(x, 1, x), 'options must be an object, not an array'],
  ])('names the way out of %s', (call, message) => expect(call).toThrow(message));
});
