import { describe, expect, it } from 'vitest';
import * as f from '../../src/filters/index.js';
import {
  ArgumentError,
  array,
  DTypeError,
  LimitError,
  makeImage,
  ones,
  pad,
  ShapeError,
  wrap,
} from '../../src/index.js';
import { affineTransform, interpolant, resize, sample } from '../../src/splines/index.js';
import { expectClose } from '../support/close.js';
import { judge } from '../support/judge.js';
import { describeWithPython } from '../support/python.js';
import { Dice } from '../support/random-arrays.js';

function noise(shape, seed, most = 99) {
  const dice = new Dice(seed);
  return wrap(
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => dice.int(0, most)),
    shape,
  );
}

const flat = (x) => x.flatten().toArray();
const modes = { value: 'constant', repeat: 'nearest', mirror: 'mirror', reflect: 'reflect', cyclic: 'wrap' };
const [x, k, h, volume] = [noise([17, 19], 1), noise([4, 3], 2, 3), noise([4, 3], 3, 20), noise([7, 12, 13], 4)];

function expectJudged(pairs, preamble = '', tolerance = 1e-11) {
  const wanted = judge(
    { x, k, h, volume },
    pairs.map(([call]) => call),
    preamble,
  );
  pairs.forEach(([call, got], i) => expect(() => expectClose(flat(got), wanted[i], tolerance), call).not.toThrow());
}

describeWithPython('against SciPy and scikit-image', ['numpy', 'scipy', 'skimage'], () => {
  it('moves windows by an origin, picks ranks, and adds heights', () => {
    expectJudged(
      Object.entries(modes).flatMap(([boundary, mode], i) => {
        const origin = [
          [1, -1],
          [-2, 1],
          [0, 0],
          [-1, 0],
          [1, 1],
        ][i];
        const o = { boundary, value: 7, origin };
        return [
          ['correlate(x, k', f.correlate(x, k, o)],
          ['convolve(x, k', f.convolve(x, k, o)],
          ['uniform_filter(x, (6, 3)', f.localMean(x, [6, 3], o)],
          ['generic_filter(x, np.var, (4, 3)', f.localVariance(x, [4, 3], o)],
          ['minimum_filter(x, (8, 3)', f.minimum(x, [8, 3], o)],
          ['maximum_filter(x, footprint=k', f.maximum(x, k, o)],
          ['median_filter(x, footprint=k', f.median(x, k, o)],
          ['rank_filter(x, -3, footprint=k', f.rankFilter(x, -3, k, o)],
          ['rank_filter(x, 29, 12', f.rankFilter(x, 29, 12, o)],
          ['percentile_filter(x, 29, 10', f.percentileFilter(x, 29, 10, o)],
          ['percentile_filter(x, -20, 13', f.percentileFilter(x, -20, 13, o)],
          ['percentile_filter(x, 100, 4', f.percentileFilter(x, 100, 4, o)],
          ['grey_dilation(x, (4, 6)', f.dilation(x, [4, 6], o)],
          ['grey_erosion(x, structure=h', f.erosion(x, [4, 3], { ...o, heights: h })],
          ['grey_dilation(x, footprint=k, structure=h', f.dilation(x, k, { ...o, heights: h })],
          ['grey_opening(x, footprint=k, structure=h', f.opening(x, k, { ...o, heights: h })],
          ['white_tophat(x, 5', f.whiteTopHat(x, 5, o)],
          ['black_tophat(x, structure=h', f.blackTopHat(x, [4, 3], { ...o, heights: h })],
        ].map(([call, got]) => [`ndi.${call}, mode='${mode}', cval=7, origin=[${origin}])`, got]);
      }),
    );
  });

  it('truncates, and takes a boundary for each axis', () => {
    const boundaries = ['cyclic', 'value', 'repeat'];
    const [o, mode] = [
      { boundaries, value: 7 },
      `mode=${JSON.stringify(boundaries.map((name) => modes[name]))}, cval=7`,
    ];
    expectJudged([
      ['ndi.gaussian_filter(x, 2, truncate=1.6, mode="mirror")', f.gaussian(x, 2, { truncate: 1.6 })],
      [
        'ndi.correlate1d(x, [1, 5, 2, 3], 1, origin=-2, mode="mirror")',
        f.correlate1d(x, [1, 5, 2, 3], 1, { origin: -2 }),
      ],
      [`ndi.gaussian_filter(volume, 1.3, ${mode})`, f.gaussian(volume, 1.3, o)],
      [`ndi.uniform_filter(volume, 6, ${mode})`, f.localMean(volume, 6, o)],
      [`ndi.uniform_filter(volume, 3, ${mode}) * 27`, f.localSum(volume.cast('u8'), 3, { ...o, dtype: 'i32' })],
      [`ndi.maximum_filter(volume, 4, ${mode})`, f.maximum(volume, 4, o)],
      [`ndi.laplace(volume, ${mode})`, f.laplacian(volume, o)],
    ]);
  });

  it('has the same footprints, backgrounds and local thresholds', () => {
    expectJudged([
      ['ski.morphology.disk(5)', f.disk(5)],
      ['ski.morphology.ball(3)', f.ball(3)],
      ['ski.restoration.rolling_ball(x, radius=5)', f.rollingBall(x, 5)],
      ['ski.restoration.rolling_ball(x, radius=30)', f.rollingBall(x, 30)],
      ['ski.restoration.rolling_ball(volume, radius=3.5)', f.rollingBall(volume, 3.5)],
      [
        'ski.restoration.rolling_ball(x, kernel=ski.restoration.ellipsoid_kernel((5, 9), 40))',
        f.rollingBall(x, 2, { spacing: [1, 0.5], height: 40 }),
      ],
      ['ski.filters.threshold_local(x, 7, offset=2, mode="mirror")', f.thresholdLocal(x, 7, { offset: 2 })],
      [
        'ski.filters.threshold_local(x, (3, 7), "mean")',
        f.thresholdLocal(x, 3, { method: 'mean', spacing: [1, 0.5], boundary: 'reflect' }),
      ],
      [
        'ski.filters.threshold_local(volume, 3, "median", mode="mirror")',
        f.thresholdLocal(volume, 3, { method: 'median' }),
      ],
      ['ski.filters.threshold_niblack(volume, 5, 0.3)', f.thresholdNiblack(volume, 5, { k: 0.3 })],
    ]);
    expectJudged([['ski.filters.threshold_sauvola(x.astype("u1"), 5)', f.thresholdSauvola(x.cast('u8'), 5)]], '', 1e-6);
  });

  it('resizes pixels as areas', () => {
    expectJudged(
      [0, 1, 3].flatMap((order) =>
        [
          [34, 57],
          [7, 10],
          [23, 1],
        ].map((shape) => [
          `ski.transform.resize(x, (${shape}), ${order}, anti_aliasing=False, clip=False)`,
          resize(x, shape, { order, pixels: 'areas' }),
        ]),
      ),
    );
  });
});

describe('a boundary for each axis', () => {
  const filters = {
    correlate: (y, o) => f.correlate(y, k, o),
    gaussian: (y, o) => f.gaussian(y, 0.7, o),
    localSum: (y, o) => f.localSum(y, 4, o),
    localMean: (y, o) => f.localMean(y, 4, o),
    localVariance: (y, o) => f.localVariance(y, 4, o),
    median: (y, o) => f.median(y, 3, o),
    percentileFilter: (y, o) => f.percentileFilter(y, 30, 3, o),
    erosion: (y, o) => f.erosion(y, f.disk(3), o),
    dilation: (y, o) => f.dilation(y, 4, o),
  };

  it.each(Object.entries(filters))(
    'in %s is the array continued along one axis, and the rule of the other',
    (_, filter) => {
      for (const [own, other] of [
        ['cyclic', 'crop'],
        ['value', 'crop'],
        ['reflect', 'value'],
        ['value', 'repeat'],
      ]) {
        for (const axis of [0, 1]) {
          const continued = pad(x, [0, 0].with(axis, 5), { boundary: own, value: 7 });
          const wanted = filter(continued, { boundary: other, value: 7 }).sliceAlong(axis, '5:-5');
          expectClose(flat(filter(x, { boundaries: [other, other].with(axis, own), value: 7 })), flat(wanted), 1e-11);
        }
      }
    },
  );
});

describe('the everyday filters', () => {
  it('takes a percentile of the samples inside under crop', () => {
    expect(f.percentileFilter(array([5, 1, 9, 3, 7]), 70, 5, { boundary: 'crop' }).toArray()).toEqual([9, 5, 7, 7, 9]);
  });

  it('clamps integers under heights once, and takes the top hat of a mask', () => {
    const [bytes, heights] = [array([0, 250, 0], 'u8'), array([0, 9, 0])];
    expect(f.dilation(bytes, 3, { heights }).toArray()).toEqual([250, 255, 250]);
    expect(f.closing(bytes, 3, { heights }).get(1)).toBe(250);
    expect(
      f
        .whiteTopHat(array([0, 1, 0, 1, 1, 1]).gt(0), 3)
        .cast('u8')
        .toArray(),
    ).toEqual([0, 1, 0, 0, 0, 0]);
  });

  it('rolls past NaN, and makes footprints of any rank', () => {
    expect(f.rollingBall(array([NaN, 4, NaN, 9]), 1).toArray()).toEqual([5, 4, 5, 9]);
    expect(f.ball(0.3, { spacing: [0.1] }).count()).toBe(7);
  });

  it.each([
    [() => f.median(x, 3, { origin: 2 }), ArgumentError],
    [() => f.gaussian(x, 1, { boundary: ['mirror', 'cyclic'] }), ArgumentError],
    [() => f.gaussian(x, 1, { boundaries: ['mirror'] }), ShapeError],
    [() => f.gaussian(x, 1, { boundaries: ['mirror', 'crop'], order: 1 }), ArgumentError],
    [() => f.gaussian(x, 1, { truncate: 3, method: 'recursive' }), ArgumentError],
    [() => f.rankFilter(x, 9, 3), ArgumentError],
    [() => f.percentileFilter(x, 101, 3), ArgumentError],
    [() => f.erosion(x, 3, { heights: h }), ShapeError],
    [() => f.erosion(x.gt(0), [4, 3], { heights: h }), DTypeError],
    [() => f.disk(-1), ArgumentError],
    [() => f.ball(1e6), LimitError],
    [() => f.rollingBall(x, 1e6), LimitError],
  ])('refuses %s', (call, error) => expect(call).toThrow(error));
});

describe('resampling with a dtype', () => {
  const [a, b] = [2n ** 64n - 1n, 2n ** 53n + 1n];
  const labels = array([[a, b]], 'u64').broadcastTo([20, 2]);
  const exact = { order: 0, dtype: 'u64' };

  it('is exact at order 0', () => {
    for (const pixels of ['points', 'areas'])
      expect(
        resize(labels, [40, 4], { ...exact, pixels })
          .pick(0, 7)
          .toArray(),
      ).toEqual([a, a, b, b]);
    const outside = { ...exact, boundary: 'value', value: b + 2n };
    expect(
      affineTransform(
        labels,
        [
          [0, 1],
          [1, 0],
        ],
        { ...outside, shape: [3, 1] },
      ).toArray(),
    ).toEqual([[a], [b], [b + 2n]]);
    expect(
      affineTransform(
        labels,
        [
          [1, 0],
          [0, 1],
        ],
        { ...outside, offset: [0, 1] },
      )
        .pick(0, 0)
        .toArray(),
    ).toEqual([b, b + 2n]);
    expect(
      sample(
        labels,
        [
          [0, 0.4],
          [3, 0.6],
        ],
        exact,
      ).toArray(),
    ).toEqual([a, b]);
    expect(interpolant(labels, exact)([0, 1]).get()).toBe(b);
    expect(resize(array([0, 1]).gt(0), [4], { order: 0, dtype: 'bool' }).toArray()).toEqual([false, false, true, true]);
  });

  it('rounds and clamps', () => {
    expect(resize(array([-9, 300], 'i16'), [2], { order: 0, dtype: 'u8' }).toArray()).toEqual([0, 255]);
    expect(resize(array([-10, 401]), [4], { order: 1, dtype: 'u8' }).toArray()).toEqual([0, 127, 255, 255]);
    expect(resize(array([0, 1], 'u8'), [4], { order: 1, dtype: 'bool' }).toArray()).toEqual([false, false, true, true]);
    expect(resize(labels, [0, 2], exact).dtype).toBe('u64');
  });

  it('keeps the outer edges of an image whose pixels are areas', () => {
    const { spacing, origin } = resize(makeImage(ones([4]), { spacing: [1], origin: [10] }), [2], { pixels: 'areas' });
    expect([spacing, origin]).toEqual([[2], [10.5]]);
  });
});
