import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  AbortError,
  ArgumentError,
  array,
  complex,
  DTypeError,
  indices,
  LimitError,
  makeImage,
  ShapeError,
  tinyMatrix,
  vec,
  vectorOf,
  wrap,
  zeros,
  zip,
} from '../../src/index.js';
import { affineTransform, BSplineKernel, interpolant, prefilter, resize, sample } from '../../src/splines/index.js';
import { expectClose, randomNumbers } from './support.js';

const boundaries = ['mirror', 'reflect', 'cyclic', 'repeat', 'value'];
const noise = (shape, seed = 1) =>
  wrap(
    Float64Array.from(
      randomNumbers(
        shape.reduce((a, b) => a * b),
        seed,
      ),
    ),
    shape,
  );
const numbers = (x) => x.toTypedArray();

function continued(line, boundary, value, k) {
  const n = line.length;
  if (k >= 0 && k < n) return line[k];
  if (boundary === 'value') return value;
  if (boundary === 'repeat' || n === 1) return line[k < 0 ? 0 : n - 1];
  if (boundary === 'cyclic') return line[((k % n) + n) % n];
  const twice = boundary === 'reflect' ? 1 : 0;
  return continued(line, boundary, value, k < 0 ? -k - twice : 2 * n - 2 + twice - k);
}

/** The coefficients of the continued line by banded elimination, with ends so far away that they do not matter. */
function judge(line, order, boundary, value) {
  const [kernel, far, half] = [new BSplineKernel(order), 400, order >> 1];
  const size = line.length + 2 * far;
  const c = Array.from({ length: size }, (_, i) => continued(line, boundary, value, i - far));
  const stencil = Array.from({ length: 2 * half + 1 }, (_, j) => kernel.at(j - half));
  const band = c.map(() => [...stencil]);
  for (let i = 0; i < size; i++)
    for (let r = 1; r <= half && i + r < size; r++) {
      const factor = band[i + r][half - r] / band[i][half];
      for (let j = 0; j <= half; j++) band[i + r][half - r + j] -= factor * band[i][half + j];
      c[i + r] -= factor * c[i];
    }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = 1; j <= half && i + j < size; j++) c[i] -= band[i][half + j] * c[i + j];
    c[i] /= band[i][half];
  }
  return {
    coefficients: c.slice(far, -far),
    at: (t, derivative = 0) => c.reduce((sum, each, i) => sum + each * kernel.at(t - (i - far), derivative), 0),
  };
}

describe.each(boundaries)('the boundary %s', (boundary) => {
  it.each([0, 1, 2, 3, 4, 5, 8, 17])('gives the spline of the continued line at order %i', (order) => {
    const places = [-190.25, -31.4, -20, -9.5, -4.75, -2.2, -1, -0.3, 0, 0.5, 1.7, 2, 3.3, 6.9, 8.5, 12.1, 25.6, 180.7];
    const options = { order, boundary, value: 2.5 };
    for (const length of [1, 2, 7]) {
      const x = noise([length], order);
      const truth = judge(x.toArray(), order, boundary, 2.5);
      expectClose(prefilter(x, options).toArray(), truth.coefficients, { abs: 1e-10, rel: 1e-11 });
      for (const derivative of [0, 1]) {
        const wanted = places.map((t) => truth.at(t, derivative));
        expectClose(sample(x, array(places), { ...options, derivative }).toArray(), wanted, { abs: 1e-10 });
      }
    }
  });

  it('starts exactly on a long line', () => {
    const x = noise([3000]);
    const { coefficients } = judge(x.toArray(), 5, boundary, 2.5);
    expectClose(prefilter(x, { order: 5, boundary, value: 2.5 }).toArray(), coefficients);
  });

  it('gives the same from resize, affineTransform, sample and interpolant', () => {
    const [x, options] = [noise([4, 9]), { boundary, value: -1 }];
    const grid = Array.from({ length: 7 * 5 }, (_, i) => [Math.floor(i / 5) / 2, 2 * (i % 5)]);
    const wanted = sample(x, grid, options).toArray();
    expectClose(numbers(resize(x, [7, 5], options)), wanted);
    expectClose(interpolant(x, options)(grid).toArray(), wanted);
    const moved = grid.map(([row, column]) => [40 * row - 50.3, 3 - column]);
    expectClose(
      numbers(
        affineTransform(
          x,
          [
            [20, 0, -50.3],
            [0, -2, 3],
          ],
          { ...options, shape: [7, 5] },
        ),
      ),
      sample(x, moved, options).toArray(),
    );
  });

  it.each([0, 1, 2, 3, 6])('enlarges by whole factors as it samples, at order %i', (order) => {
    const [x, shape, options] = [noise([4, 5, 6]), [8, 15, 24], { order, boundary, value: -1 }];
    const points = indices(shape).map((index, axis) => index.mul(x.shape[axis] - 1).div(shape[axis] - 1));
    expectClose(numbers(resize(x, shape, options)), numbers(sample(x, zip(points), options)), { abs: 1e-11 });
  });

  it('gives the same for many points as for few', () => {
    const [x, points] = [noise([5, 6]), noise([20000, 2]).mul(20).sub(7).eval()];
    const options = { order: 4, boundary, value: 3, derivative: [0, 1] };
    expectClose(numbers(sample(x, points, options)).slice(0, 50), numbers(sample(x, points.slice(':50'), options)));
  });
});

it('uses one boundary to filter and to evaluate', () => {
  const [x, points] = [array([1, 5, 2]), array([0, 0.5, 1, 2])];
  expectClose(prefilter(x).toArray(), [-2.75, 8.5, -1.25]);
  expectClose(sample(x, points).toArray(), [1, 2.90625, 5, 2]);
  const coefficients = prefilter(x, { boundary: 'reflect' });
  expectClose(coefficients.toArray(), [-4 / 15, 22 / 3, 14 / 15]);
  expectClose(sample(coefficients, points, { boundary: 'reflect', prefilter: false }).toArray(), [1, 3.4, 5, 2]);
});

it('runs through its samples, whatever the shape, order and boundary', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(shapes, fc.nat(7), fc.constantFrom(...boundaries), (shape, order, boundary) => {
    const x = noise(shape);
    const points = Array.from(x.entries(), ([index]) => index);
    expectClose(sample(x, points, { order, boundary, value: 4 }).toArray(), numbers(x), { abs: 1e-9 });
  });
  fc.assert(property, { seed: 5, numRuns: 30 });
});

it('keeps the digits of f32 at a high order and rank', () => {
  const x = noise([6, 6, 6]).cast('f32').eval();
  const result = sample(
    x,
    [
      [0, 1, 2],
      [5, 3, 4],
    ],
    { order: 17 },
  );
  expect(result.dtype).toBe('f32');
  expectClose(result.toArray(), [x.get(0, 1, 2), x.get(5, 3, 4)], { abs: 1e-6 });
});

describe.each([
  ['resize', (x, options) => resize(x, [7, 3], options)],
  [
    'sample',
    (x, options) =>
      sample(
        x,
        [
          [0.3, 1.2],
          [-1.5, 6.25],
          [90, 1],
        ],
        options,
      ),
  ],
  ['resize by whole factors', (x, options) => resize(x.expandDims(0).broadcastTo([5, 4, 5]), [3, 8, 15], options)],
  ['prefilter', prefilter],
  [
    'affineTransform',
    (x, options) =>
      affineTransform(
        x,
        [
          [0.8, 0.6],
          [-0.6, 0.8],
        ],
        options,
      ),
  ],
])('%s', (_, run) => {
  const [a, b] = [noise([4, 5], 1), noise([4, 5], 2)];

  it.each([1, 3])('treats the parts of complex and vector elements alike at order %i', (order) => {
    const options = (value) => ({ order, boundary: 'value', value });
    const wanted = numbers(zip([run(a, options(1)), run(b, options(2))]));
    expectClose(numbers(run(complex(a, b), options({ re: 1, im: 2 }))), wanted);
    expectClose(numbers(run(zip([a, b]).eval(), options(vec(1, 2)))), wanted);
    const narrow = run(zip([a, b]).cast('f32'), options(vec(1, 2)));
    expect(narrow.dtype).toBe(vectorOf('f32', 2));
    expectClose(numbers(narrow), wanted, { abs: 1e-5 });
  });

  it.each([0, 3])('gives floats for integers at order %i', (order) => {
    const bytes = a.mul(255).cast('u8').eval();
    const types = ['bool', 'u8', 'i16', 'i32', 'u64'].map((dtype) => run(bytes.cast(dtype), { order }).dtype);
    expect(types).toEqual(['f32', 'f32', 'f32', 'f64', 'f64']);
    expectClose(numbers(run(bytes, { order })), numbers(run(bytes.cast('f64'), { order })), { abs: 1e-3 });
  });

  it.each([1, 3])('reads a view when it runs at order %i', (order) => {
    const view = zeros([10, 4]).slice('::-2').transpose();
    const lazy = run(view, { order });
    view.assign(a);
    expectClose(numbers(lazy), numbers(run(a, { order })));
  });

  it.each([{ order: 18 }, { order: 1.5 }, { boundary: 'crop' }, { oder: 3 }, { boundary: 'value', value: NaN }, 3])(
    'refuses the options %j',
    (options) => expect(() => run(a, options)).toThrow(ArgumentError),
  );
});

describe('positions', () => {
  const x = array([
    [0, 1],
    [2, 3],
  ]);
  const linear = (points) => sample(x, points, { order: 1 }).toArray();

  it('come alone, in lists, as rows or as vector elements', () => {
    expect([vec(0.5, 1), [0.5, 1], array([0.5, 1])].map(linear)).toEqual([2, 2, 2]);
    const rows = array(
      [
        [0.5, 1],
        [0, 0.25],
      ],
      'f32',
    );
    for (const points of [rows, rows.pack(), rows.toArray(), [vec(0.5, 1), vec(0, 0.25)]])
      expect(linear(points)).toEqual([2, 0.25]);
    expect(linear(rows.reshape([2, 1, 2]))).toEqual([[2], [0.25]]);
    expect([linear([]), linear(zeros([0, 2]))]).toEqual([[], []]);
    expectClose(sample(array([1, 5, 2]), 0.5).get(), 2.90625);
  });

  it.each([0, 1, 3])('give NaN where they are NaN, and may be huge, at order %i', (order) => {
    const at = (boundary) =>
      sample(array([1, 5, 2]), array([NaN, 4e12 + 1, -Infinity]), { order, boundary, value: 7 }).toArray();
    expect(at('mirror')).toEqual([NaN, expect.closeTo(5, 12), NaN]);
    expect(at('repeat')).toEqual([NaN, expect.closeTo(2, 12), expect.closeTo(1, 12)]);
    expect(at('value')).toEqual([NaN, 7, 7]);
  });

  it('must fit the rank, and be real', () => {
    for (const points of [1, [1], vec(1, 2, 3), zeros([4, 3]), zeros([4], vectorOf('f64', 3)), [[1, 2], [1]]])
      expect(() => linear(points)).toThrow(ShapeError);
    expect(() => linear(zeros([4, 2], 'c64'))).toThrow(DTypeError);
    expect(() => linear([['1', 2]])).toThrow(ArgumentError);
  });
});

it('keeps a NaN to its own neighbourhood in linear interpolation', () => {
  expect(resize(array([1, NaN, 3, 5]), [7], { order: 1 }).toArray()).toEqual([1, NaN, NaN, NaN, 3, 4, 5]);
  const rows = array([1, NaN, 3, 5]).broadcastTo([16, 4]);
  expect(resize(rows, [16, 8], { order: 1 }).isNaN().cast('u8').pick(0, 0).toArray()).toEqual([0, 1, 1, 1, 1, 0, 0, 0]);
  const outside = { order: 1, boundary: 'value', value: NaN };
  expect(sample(array([1, 3]), array([-0.5, 0, 1, 1.5]), outside).toArray()).toEqual([NaN, 1, 3, NaN]);
});

it('resizes to and from a single sample, and to nothing', () => {
  expectClose(resize(array([[7, 8, 9]]), [2, 1]).toArray(), [[7], [7]]);
  expect(resize(array([1, 2], 'u8'), [0]).eval()).toMatchObject({ dtype: 'f32', shape: [0] });
  expect(prefilter(zeros([0, 3])).eval().shape).toEqual([0, 3]);
});

it('resizes an image and its spacing', () => {
  const image = makeImage(noise([3, 2, 5, 4]), { axes: 'ZCYX', spacing: [2, 0.5, 0.3] });
  const result = resize(image, vec(5, 2, 3, 4));
  expect(result).toMatchObject({ axes: 'ZCYX', spacing: [1, 1, 1, 0.3] });
  expect(result.data.toArray()).toEqual(resize(image.data, [5, 2, 3, 4]).toArray());
  expect(resize(makeImage(noise([3])), [5]).spacing).toBeUndefined();
  expect(() => resize(image, [5, 2, 3, 4], { signal: AbortSignal.abort() })).toThrow(AbortError);
});

it('takes the offset of an affine transform in any of its forms', () => {
  const x = array([
    [1, 2],
    [3, 4],
  ]);
  const rows = [
    [0, 1, 0],
    [-1, 0, 1],
  ];
  for (const matrix of [rows, tinyMatrix(rows), array([...rows, [0, 0, 1]])])
    expectClose(affineTransform(x, matrix).toArray(), [
      [2, 4],
      [1, 3],
    ]);
  expectClose(
    affineTransform(
      x,
      [
        [0, 1],
        [-1, 0],
      ],
      { offset: [0, 1] },
    ).toArray(),
    [
      [2, 4],
      [1, 3],
    ],
  );
});

it('refuses what it cannot resample', () => {
  const x = noise([3, 3]);
  for (const shape of [[4], [4, -1], [4, 2.5], [4, NaN]]) expect(() => resize(x, shape)).toThrow(ShapeError);
  expect(() => resize(x, 2)).toThrow(ArgumentError);
  expect(() => resize([[1]], [2, 2])).toThrow(ArgumentError);
  expect(() => resize(x, [1e9, 1e9])).toThrow(LimitError);
  expect(() => resize(zeros([0, 3]), [2, 3])).toThrow(ShapeError);
  expect(() => sample(zeros([0]), 0)).toThrow(ShapeError);
  expect(() => sample(x, [0, 0], { derivative: [0, -1] })).toThrow(ArgumentError);
  expect(() => sample(x, [0, 0], { boundary: 'repeat', prefilter: false })).toThrow(ArgumentError);
  expect(() => sample(zeros([2, 2, 2, 2, 2, 2]), [0, 0, 0, 0, 0, 0], { order: 17 })).toThrow(LimitError);
  expect(() => affineTransform(x, [[1, 0]])).toThrow(ShapeError);
  expect(() =>
    affineTransform(x, [
      [1, 0],
      [0, NaN],
    ]),
  ).toThrow(ArgumentError);
  expect(() =>
    affineTransform(x, [
      [1, 0, 0],
      [0, 1, 0],
      [0.1, 0, 1],
    ]),
  ).toThrow(ArgumentError);
});
