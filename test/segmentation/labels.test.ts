import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ArgumentError, array, DTypeError, ones, ShapeError, wrap, zeros } from '../../src/index.js';
import {
  connectedComponents,
  distanceTransform,
  fillHoles,
  localMaxima,
  measureRegions,
  otsu,
  scoreLabels,
  watershed,
} from '../../src/segmentation/index.js';
import { askPython, describeWithPython } from '../support/python.js';

const sizeOf = (shape) => shape.reduce((size, extent) => size * extent, 1);
const flat = (x) => Array.from(x.toTypedArray());
const positionsOf = (shape) =>
  shape.reduce((all, extent) => all.flatMap((at) => Array.from({ length: extent }, (_, i) => [...at, i])), [[]]);
const filledBy = (shape, valueAt) => wrap(Uint8Array.from(positionsOf(shape), valueAt), shape);

const grids = (value, leastExtent = 1) =>
  fc.array(fc.integer({ min: leastExtent, max: 6 }), { minLength: 1, maxLength: 4 }).chain((shape) =>
    fc.record({
      shape: fc.constant(shape),
      values: fc.array(value, { minLength: sizeOf(shape), maxLength: sizeOf(shape) }),
      spacing: fc.tuple(...shape.map(() => fc.constantFrom(0.3, 1, 1.75))),
      connectivity: fc.integer({ min: 1, max: shape.length }),
    }),
  );
const bits = fc.nat(4).map((n) => Math.min(n, 1));

describeWithPython('the toolbox against SciPy and scikit-image', ['scipy', 'skimage'], () => {
  const judged = (cases, expression) =>
    askPython<number[][]>(
      `import numpy as np, scipy.ndimage as nd
from skimage import filters, morphology, segmentation
output = []
for case in input:
    x = np.reshape(case['values'], case['shape'])
    near = nd.generate_binary_structure(x.ndim, case['connectivity'])
    output.append(np.ravel(${expression}).astype(float).tolist())`,
      cases,
    );

  it('labels components alike, for every rank and connectivity', () => {
    const cases = fc.sample(grids(fc.nat(2).map((n) => Number(n === 0))), { seed: 1, numRuns: 150 });
    const found = cases.map(({ shape, values, connectivity }) =>
      flat(connectedComponents(wrap(Uint8Array.from(values), shape), { connectivity }).labels),
    );
    expect(found).toEqual(judged(cases, 'nd.label(x, near)[0]'));
  });

  it('fills the same holes', () => {
    const cases = fc.sample(grids(bits, 3), { seed: 2, numRuns: 80 });
    const found = cases.map(({ shape, values, connectivity }) =>
      flat(fillHoles(wrap(Uint8Array.from(values), shape, 'bool'), { connectivity })),
    );
    expect(found).toEqual(judged(cases, 'nd.binary_fill_holes(x, near)'));
    expect(found).not.toEqual(cases.map(({ values }) => values));
  });

  it('finds the same maxima and plateaus', () => {
    const cases = fc.sample(grids(fc.nat(5), 3), { seed: 3, numRuns: 80 });
    const found = cases.map(({ shape, values, connectivity }) =>
      flat(localMaxima(wrap(Float64Array.from(values), shape), { connectivity }).labels.gt(0)),
    );
    expect(found).toEqual(judged(cases, 'morphology.local_maxima(x, near)'));
  });

  it('floods the same basins within a mask', () => {
    const cases = fc.sample(grids(fc.nat(1e9), 2), { seed: 4, numRuns: 80 }).map((sample) => ({
      ...sample,
      values: sample.values.map((value, i) => 1000 + (((value % 9973) * 7919 + i * 104729) % 99991) + i / 2048),
    }));
    const found = cases.map(({ shape, values, connectivity }) => {
      const seeds = wrap(
        Uint16Array.from(values, (_, i) => (i % 11 === 0 ? i + 1 : 0)),
        shape,
      );
      const heights = wrap(Float64Array.from(values), shape);
      return flat(watershed(heights, seeds, { mask: heights.lt(90000), connectivity }));
    });
    const seeds = '((np.arange(x.size) + 1) * (np.arange(x.size) % 11 == 0)).reshape(x.shape)';
    expect(found).toEqual(judged(cases, `segmentation.watershed(x, ${seeds}, near, mask=x < 90000)`));
  });

  it('gives the same Otsu thresholds for integers and floats', () => {
    const cases = fc.sample(grids(fc.integer({ min: -300, max: 900 }), 4), { seed: 5, numRuns: 30 });
    const expected = judged(cases, '[filters.threshold_otsu(x.ravel()), filters.threshold_otsu(np.sin(x.ravel()))]');
    cases.forEach(({ shape, values }, i) => {
      expect(otsu(wrap(Int16Array.from(values), shape))).toBe(expected[i][0]);
      expect(otsu(wrap(Float64Array.from(values, Math.sin), shape))).toBeCloseTo(expected[i][1], 10);
    });
  });
});

describe('otsu', () => {
  it('ignores values that are not finite', () => {
    const threshold = otsu(array([NaN, 1, 1.1, Infinity, 5, 5.1, -Infinity]));
    expect(threshold).toBeGreaterThan(1.09);
    expect(threshold).toBeLessThan(5);
  });

  it('gives the value of a constant array, and refuses an empty or complex one', () => {
    expect(otsu(ones([3, 3]))).toBe(1);
    expect(() => otsu(zeros([0]))).toThrow(ArgumentError);
    expect(() => otsu(zeros([2], 'c64') as never)).toThrow(DTypeError);
  });
});

describe('connectedComponents and fillHoles', () => {
  it('gives more than 65535 objects a label each', () => {
    const mask = zeros([82, 82, 82], 'bool');
    mask.slice('::2', '::2', '::2').assign(1);
    const { labels, count } = connectedComponents(mask, { connectivity: 3 });
    expect(count).toBe(68921);
    expect(new Set(labels.toTypedArray()).size).toBe(68922);
    expect(scoreLabels(labels, labels).matches).toHaveLength(68921);
  });

  it('reads a view in its own order', () => {
    const { labels } = connectedComponents(
      array([
        [0, 1],
        [1, 0],
        [1, 0],
      ]).transpose(),
    );
    expect(labels.toArray()).toEqual([
      [0, 1, 1],
      [2, 0, 0],
    ]);
  });

  it('takes empty arrays and refuses an impossible connectivity', () => {
    expect(connectedComponents(zeros([3, 0, 2], 'bool')).count).toBe(0);
    expect(fillHoles(zeros([3, 0], 'bool')).shape).toEqual([3, 0]);
    expect(() => connectedComponents(zeros([2, 2], 'bool'), { connectivity: 3 })).toThrow(/from 1 to 2, not 3/);
  });

  it('fills a single slice as an image, and leaves its input alone', () => {
    const ring = filledBy([1, 3, 3], ([, y, x]) => Number(y !== 1 || x !== 1))
      .gt(0)
      .eval();
    expect(fillHoles(ring).all()).toBe(true);
    expect(ring.get(0, 1, 1)).toBe(false);
  });
});

describe('distanceTransform', () => {
  it('equals a search through all background voxels', () => {
    const sparse = fc.nat(20).map((n) => Math.min(n, 1));
    const property = fc.property(fc.oneof(grids(bits), grids(sparse)), ({ shape, values, spacing }) => {
      const points = positionsOf(shape).map((at) => at.map((i, axis) => i * spacing[axis]));
      const background = points.filter((_, i) => values[i] === 0);
      const found = flat(distanceTransform(wrap(Uint8Array.from(values), shape), { spacing }));
      points.forEach((point, i) => {
        const nearest = Math.min(...background.map((other) => Math.hypot(...other.map((at, k) => at - point[k]))));
        if (!(found[i] === nearest || Math.abs(found[i] - nearest) < 1e-12)) expect(found[i]).toBe(nearest);
      });
    });
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it('stays exact along a long axis', () => {
    const mask = ones([2, 100_000], 'u8');
    mask.set(0, 0, 0);
    expect(distanceTransform(mask).get(1, 99_999)).toBe(Math.sqrt(99_999 ** 2 + 1));
  });

  it('refuses a spacing that is not positive or has the wrong length', () => {
    expect(() => distanceTransform(ones([2, 2]), { spacing: [1, 0] })).toThrow(ArgumentError);
    expect(() => distanceTransform(ones([2, 2]), { spacing: [1] as never })).toThrow(ShapeError);
  });
});

describe('localMaxima', () => {
  const row = array([[3, 0, 5, 5, 5, 0, 4, 0, 0, 1]]);

  it('numbers them from the highest down, each at the middle of its plateau', () => {
    expect(localMaxima(row).positions.toArray()).toEqual([
      [0, 3],
      [0, 6],
      [0, 0],
      [0, 9],
    ]);
  });

  it('drops those below the threshold or too near a higher one, in the unit of the spacing', () => {
    expect(localMaxima(row, { threshold: 3 }).count).toBe(2);
    expect(localMaxima(row, { minDistance: 2, spacing: [1, 0.5] }).positions.toArray()).toEqual([
      [0, 3],
      [0, 9],
    ]);
    expect(localMaxima(row, { minDistance: 2 }).count).toBe(4);
  });

  it('finds none in a constant array', () => expect(localMaxima(ones([4, 4])).count).toBe(0));
});

describe('watershed', () => {
  it('crosses corners in four dimensions, where a voxel has 80 neighbours', () => {
    const diagonal = (values) => Array.from({ length: 4 ** 4 }, (_, i) => (i % 85 === 0 ? values[i / 85] : 0));
    const [seeds, mask, wanted] = [
      [3, 0, 0, 9],
      [1, 1, 1, 1],
      [3, 3, 9, 9],
    ].map((values) => array(diagonal(values)).reshape([4, 4, 4, 4]));
    expect(
      watershed(zeros([4, 4, 4, 4]), seeds, { mask, connectivity: 4 })
        .eq(wanted)
        .all(),
    ).toBe(true);
  });

  it('shares a plateau evenly and keeps 32-bit labels', () => {
    const labels = watershed(zeros([6]), array([4e9, 0, 0, 0, 0, 7], 'u32'));
    expect(labels.toArray()).toEqual([4e9, 4e9, 4e9, 7, 7, 7]);
  });

  it('crosses infinite heights but not NaN', () => {
    const heights = array([-Infinity, Infinity, 2, NaN, 1]);
    expect(watershed(heights, array([1, 0, 0, 0, 0])).toArray()).toEqual([1, 1, 1, 0, 0]);
  });

  it('leaves its seeds and mask alone', () => {
    const [seeds, mask] = [array([1, 0, 2], 'u32'), array([true, true, false], 'bool')];
    expect(watershed(zeros([3]), seeds, { mask }).toArray()).toEqual([1, 1, 0]);
    expect([flat(seeds), flat(mask)]).toEqual([
      [1, 0, 2],
      [1, 1, 0],
    ]);
  });

  it('refuses other shapes, and seeds that are no labels', () => {
    expect(() => watershed(zeros([3]), zeros([4]))).toThrow(/one shape, not \[3\] and \[4\]/);
    for (const seed of [-1, 0.5, NaN, 2 ** 32])
      expect(() => watershed(zeros([1]), array([seed]))).toThrow(ArgumentError);
  });
});

describe('measureRegions', () => {
  it('measures in the unit of the spacing', () => {
    const labels = zeros([4, 5, 6], 'u8');
    labels.slice('1:3', '1:4', '1:5').assign(1);
    const intensity = filledBy([4, 5, 6], ([z]) => 10 * z);
    const [region] = measureRegions(labels, { spacing: [2, 0.5, 0.25], intensity });
    expect(region.centroid.toArray()).toEqual([3, 1, 0.625]);
    expect(region).toMatchObject({ volume: 6, voxels: 24, meanIntensity: 15, touchesEdge: false });
    expect([region.start, region.stop]).toEqual([
      [1, 1, 1],
      [3, 4, 5],
    ]);
  });

  it.each([[[1, 1, 1]], [[1.75, 0.8, 0.8]], [[0.5, 1]]])('gets the surface of a ball at spacing %j', (spacing) => {
    const shape = spacing.map((side) => Math.ceil(22 / side));
    const ball = filledBy(shape, (at) => Number(Math.hypot(...at.map((i, axis) => i * spacing[axis] - 10.3)) < 8));
    const [{ surfaceArea, sphericity }] = measureRegions(ball, { spacing });
    expect(Math.abs(surfaceArea / (spacing.length === 3 ? 256 * Math.PI : 16 * Math.PI) - 1)).toBeLessThan(0.02);
    expect(sphericity).toBeGreaterThan(0.98);
  });

  it('gets the sphericity of a long ellipsoid', () => {
    const rod = filledBy([40, 16, 16], ([z, y, x]) => Number(Math.hypot((z - 19.6) / 3, y - 7.4, x - 7.7) < 6));
    expect(Math.abs(measureRegions(rod)[0].sphericity - 0.846)).toBeLessThan(0.025);
  });

  it('takes labels of any size, in rising order', () => {
    const regions = measureRegions(array([4e9, 0, 7, 7, 0], 'u32'));
    expect(regions.map(({ label, voxels, touchesEdge }) => [label, voxels, touchesEdge])).toEqual([
      [7, 2, false],
      [4e9, 1, true],
    ]);
    expect(regions[0].meanIntensity).toBeNaN();
  });
});

describe('scoreLabels', () => {
  it('matches one to one from the threshold up', () => {
    const score = scoreLabels(array([1, 1, 2, 2, 3, 0, 0, 4]), array([9, 9, 9, 9, 5, 5, 5, 0]));
    expect(score).toMatchObject({ trueCount: 2, foundCount: 4, precision: 0.25, recall: 0.5, f1: 1 / 3, meanIou: 0.5 });
    expect(score.matches).toEqual([{ found: 1, truth: 9, iou: 0.5 }]);
  });

  it('takes another threshold', () => {
    expect(scoreLabels(array([3, 0, 0]), array([5, 5, 5]), { iou: 0.3 }).f1).toBe(1);
    expect(() => scoreLabels(zeros([1]), zeros([1]), { iou: 0 })).toThrow(ArgumentError);
  });

  it('gives 1 for two blanks and 0 for one', () => {
    expect([scoreLabels(zeros([2]), zeros([2])).f1, scoreLabels(zeros([2]), ones([2])).f1]).toEqual([1, 0]);
  });
});
