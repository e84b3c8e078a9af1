import { describe, expect, it } from 'vitest';
import { gaussian } from '../../src/filters/index.js';
import * as F from '../../src/fp/index.js';
import { ArgumentError, array, ones, ShapeError, wrap, zeros } from '../../src/index.js';
import * as seg from '../../src/segmentation/index.js';
import { expectClose } from '../support/close.js';
import { judge } from '../support/judge.js';
import { describeWithPython } from '../support/python.js';
import { Dice } from '../support/random-arrays.js';

function noise(shape, seed) {
  const dice = new Dice(seed);
  return wrap(
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => dice.int(0, 1000)),
    shape,
  );
}

/** Ragged objects, of which some have holes and some share a label. */
function blobs(shape, seed) {
  const field = gaussian(noise(shape, seed), 1.2).eval();
  const { labels } = seg.connectedComponents(
    field.gt(field.mean() + 0.7 * field.std()).and(noise(shape, seed + 1).gt(60)),
  );
  return labels.mul(3n).mod(50n).cast('u16').eval();
}

const flat = (x) => x.flatten().toArray();
const grids = [
  { shape: [70, 81], spacing: [1, 1] },
  { shape: [60, 50], spacing: [0.7, 0.31] },
  { shape: [14, 22, 25], spacing: [2.1, 0.5, 0.61] },
];

describeWithPython('against scikit-image and SciPy', ['numpy', 'scipy', 'skimage'], () => {
  it.each(grids)('measures the objects of $shape', ({ shape, spacing }) => {
    const [labels, a, b] = [blobs(shape, 1), noise(shape, 2).cast('u16'), noise(shape, 3).div(7)];
    const regions = seg.measureRegions(labels, { spacing, intensity: a, channels: [b] });
    const each = (of) => (r) => r.channels.map(of);
    // Qhull, and so scikit-image, has no hull for a flat object in space.
    const isSolid = judge({ labels }, [
      '[np.linalg.matrix_rank(r.coords - r.coords[0]) == labels.ndim or labels.ndim == 2 for r in ski.measure.regionprops(labels)]',
    ])[0];
    const properties = {
      'r.label': (r) => r.label,
      'r.area': (r) => r.volume,
      'r.bbox': (r) => [r.start, r.stop],
      'r.centroid': (r) => r.centroid.toArray(),
      '[r.axis_major_length, r.axis_minor_length]': (r) => [r.axisLengths[0], r.axisLengths.at(-1)],
      'r.eccentricity if labels.ndim == 2 else (1 - (r.axis_minor_length / r.axis_major_length) ** 2) ** 0.5': (r) =>
        r.eccentricity,
      'r.solidity': (r) => r.solidity,
      'r.feret_diameter_max': (r) => r.feretDiameter,
      'r.image_intensity[r.image].sum(0)': each((c) => c.sum),
      'np.median(r.image_intensity[r.image], 0)': each((c) => c.median),
      'r.intensity_mean': each((c) => c.mean),
      'r.intensity_min': each((c) => c.min),
      'r.intensity_max': each((c) => c.max),
      'r.intensity_std': each((c) => c.std),
      'np.array(r.centroid_weighted).T': each((c) => c.weightedCentroid.toArray()),
    };
    const wanted = judge(
      { labels, a, b },
      Object.keys(properties).map((call) => `[${call} for r in regions]`),
      `regions = [r for r, solid in zip(ski.measure.regionprops(labels, np.stack([a, b], -1), spacing=[${spacing}]), [${isSolid}]) if solid]`,
    );
    const solid = regions.filter((_, k) => isSolid[k]);
    expect(solid.length).toBeGreaterThan(8);
    Object.values(properties).forEach((of, k) => expectClose(solid.map(of), wanted[k], 1e-7));
  });

  it.each(grids)('edits the labels of $shape', ({ shape, spacing }) => {
    const labels = blobs(shape, 4);
    const mask = labels.gt(0).eval();
    const nearest = seg.nearestZero(mask.not(), { spacing });
    const pairs = {
      'ski.morphology.remove_small_objects(labels, max_size=11)': seg.removeSmall(labels, 12),
      'ski.morphology.remove_small_objects(mask, max_size=4, connectivity=2)': seg.removeSmall(mask, 5, {
        connectivity: 2,
      }),
      'ski.segmentation.clear_border(labels)': seg.clearBorder(labels),
      'ski.segmentation.clear_border(mask, buffer_size=2)': seg.clearBorder(mask, { width: 3 }),
      'ski.segmentation.relabel_sequential(labels)[0]': seg.relabel(labels).labels,
      'ski.segmentation.expand_labels(labels, 2.5)': seg.expandLabels(labels, 2.5),
      'ndi.distance_transform_edt(~mask, spacing)': nearest.distances,
      'np.sqrt(sum(((i - j) * s) ** 2 for i, j, s in zip([i0, i1, i2], np.indices(mask.shape), spacing)))':
        nearest.distances,
      'ndi.distance_transform_edt(~mask, return_indices=True)[1][-1]': seg.nearestZero(mask.not()).indices.at(-1),
      'ski.segmentation.expand_labels(labels, 1.3, spacing) > 0': seg.expandLabels(labels, 1.3, { spacing }).gt(0),
      'np.where(mask, labels, np.max([k * ndi.binary_fill_holes(labels == k) for k in np.unique(labels)], 0))':
        seg.fillLabelHoles(labels),
    };
    const [i0, i1, i2 = i1] = nearest.indices;
    const wanted = judge({ labels, mask, i0, i1, i2 }, Object.keys(pairs), `spacing = [${spacing}]`);
    Object.values(pairs).forEach((got, k) => expectClose(flat(got), wanted[k]));
  });

  it.each(grids)('thins $shape and keeps its topology', ({ shape }) => {
    const mask = gaussian(noise(shape, 5), 2).gt(505).eval();
    const thin = seg.skeletonize(mask);
    const topology = (name) => `[ski.measure.label(${name}).max(), ski.measure.euler_number(${name})]`;
    const [before, after, lee] = judge({ mask, thin }, [
      topology('mask'),
      topology('thin'),
      "ski.morphology.skeletonize(mask, method='lee') > 0",
    ]);
    expect(after).toEqual(before);
    // scikit-image can lose the last voxel of a small object, and break a tunnel.
    expect(flat(thin).filter((set, i) => Number(set) !== lee[i]).length).toBeLessThanOrEqual(before[0]);
  });

  it('finds the same thresholds', () => {
    const skewed = noise([40, 50], 6)
      .mul(noise([40, 50], 7))
      .div(999)
      .eval();
    const arrays = {
      skewed,
      whole: skewed.cast('u16'),
      turned: skewed.neg().cast('i16'),
      small: skewed.div(8).cast('u8'),
    };
    const names = Object.keys(arrays);
    const [li, triangle] = judge(
      arrays,
      ['li', 'triangle'].map((method) => `[ski.filters.threshold_${method}(x) for x in (${names})]`),
    );
    expectClose(Object.values(arrays).map(seg.thresholdLi), li, 1e-6);
    expectClose(Object.values(arrays).map(seg.thresholdTriangle), triangle);
  });
});

describe('labels from other programs', () => {
  const big = 2n ** 63n + 1n;

  it('keeps 64-bit labels apart, and exact', () => {
    const labels = array([big, 0n, 0n, big + 1n, big + 1n, 7n], 'u64');
    expect(seg.measureRegions(labels).map(({ label, exactLabel, voxels }) => [exactLabel ?? label, voxels])).toEqual([
      [7, 1],
      [big, 1],
      [big + 1n, 2],
    ]);
    expect(seg.expandLabels(labels, 1).toArray()).toEqual([big, big, big + 1n, big + 1n, big + 1n, 7n]);
    expect(seg.removeSmall(labels, 2).toArray()).toEqual([0n, 0n, 0n, big + 1n, big + 1n, 0n]);
  });

  it.each(['i8', 'i32', 'i64', 'f32'])('takes negative %s as background, and 0 as an object if told', (dtype) => {
    const labels = array([-1, 0, 0, 3], 'i8').cast(dtype);
    expect(seg.measureRegions(labels).map(({ label }) => label)).toEqual([3]);
    expect(seg.measureRegions(labels, { background: -1 }).map(({ label }) => label)).toEqual([0, 3]);
  });

  it.each([0.5, NaN, Infinity])('refuses the label %s', (label) => {
    expect(() => seg.measureRegions(array([0, label]))).toThrow(ArgumentError);
  });
});

describe('the label toolbox', () => {
  it('measures boxes of every rank, also flat ones', () => {
    for (const shape of [[5], [1, 5], [5, 1, 1], [1, 5, 1]]) {
      const [{ solidity, feretDiameter, eccentricity }] = seg.measureRegions(ones(shape, 'u8'));
      expect([solidity, feretDiameter, eccentricity]).toEqual([1, 5, shape.length > 1 ? 1 : 0]);
    }
    const [{ solidity, axisLengths }] = seg.measureRegions(ones([2, 2, 2, 2], 'u8'));
    expect([solidity, axisLengths]).toEqual([NaN, Array(4).fill(Math.sqrt(6))]);
  });

  it('gives NaN for a channel that holds one', () => {
    const [{ channels }] = seg.measureRegions(ones([3], 'u8'), { channels: [array([1, NaN, 2])] });
    expect(['sum', 'min', 'max', 'median', 'std'].map((name) => channels[0][name])).toEqual(Array(5).fill(NaN));
  });

  it('gives a hole to the innermost object', () => {
    expect(seg.fillLabelHoles(array([9, 0, 2, 0, 2, 0, 9], 'u8')).toArray()).toEqual([9, 9, 2, 2, 2, 9, 9]);
  });

  it('counts sizes in the unit of the spacing, and can leave an axis out of the border', () => {
    const labels = array([[0, 1, 0, 2, 2]], 'u8').broadcastTo([2, 5]);
    expect(seg.removeSmall(labels, 1, { spacing: 0.5 }).max()).toBe(2);
    expect(seg.removeSmall(labels, 1, { spacing: 0.5 }).eq(1).any()).toBe(false);
    expect(
      seg
        .clearBorder(labels, { width: [0, 1] })
        .pick(0, 0)
        .toArray(),
    ).toEqual([0, 1, 0, 0, 0]);
  });

  it('counts each spot once, where its centre is', () => {
    const cells = array([1, 1, 1, 2, 2, 2, 0, 5], 'u8');
    const counts = (...args) => seg.countSpots(cells, ...args).map(({ label, count }) => [label, count]);
    expect(counts(array([1, 0, 1, 1, 1, 0, 1, 0]).gt(0))).toEqual([
      [1, 1],
      [2, 1],
      [5, 0],
    ]);
    expect(counts(array([1, 2, 0, 0, 0, 0, 0, 3], 'u8'))).toEqual([
      [1, 2],
      [2, 0],
      [5, 1],
    ]);
    expect(counts([[0.1], [3.4], [99], [-3]], { spacing: 0.5 })).toEqual([
      [1, 1],
      [2, 0],
      [5, 1],
    ]);
    expect(() => counts(ones([3], 'u8'))).toThrow(ShapeError);
  });

  const calls = { removeSmall: [2], clearBorder: [], expandLabels: [1], fillLabelHoles: [] };

  it.each(Object.entries(calls))('%s takes empty, blank and lazy arrays, and leaves its input alone', (name, args) => {
    for (const shape of [[], [0], [3, 0], [1, 1], [2, 3]])
      expect(seg[name](zeros(shape, 'i16'), ...args).toArray()).toEqual(zeros(shape).toArray());
    const labels = blobs([20, 30], 8);
    const before = flat(labels);
    expect(flat(F[name](...args)(labels.add(0n)))).toEqual(flat(seg[name](labels, ...args)));
    expect(flat(labels)).toEqual(before);
  });

  it('has no nearest zero in a full mask, and the value as the threshold of a constant', () => {
    expect(seg.nearestZero(ones([2])).indices[0].toArray()).toEqual([-1, -1]);
    expect([seg.thresholdLi(ones([3])), seg.thresholdTriangle(ones([3]))]).toEqual([1, 1]);
  });
});
