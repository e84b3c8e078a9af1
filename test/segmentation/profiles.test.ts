import { describe, expect, it } from 'vitest';
import {
  AbortError,
  ArgumentError,
  array,
  indices,
  ShapeError,
  SingularError,
  take,
  wrap,
  zeros,
} from '../../src/index.js';
import {
  collectSelectedClusterProfiles,
  edgeFilter,
  kmeans,
  LabellingError,
  mahalanobisDistance,
  NormalPDF,
  profileFilter,
  ProfileSampler,
  SegmentationModel,
} from '../../src/segmentation/index.js';
import { seededRandom } from '../../src/segmentation/profiles/random.js';
import { goldenCases } from '../support/golden-cases.js';

const about = (p) => ({ center: p.centerUm, spacing: p.elementSizeUm, lower: p.lbUm, upper: p.ubUm });
const noise = (shape, seed = 1) => wrap(new Float64Array(shape.reduce((a, b) => a * b)).map(seededRandom(seed)), shape);

describe('profiles and statistics', () => {
  goldenCases('statistics', {
    normalPdf({ samples, queries }) {
      const pdf = NormalPDF.fromSamples(samples);
      const { mean, covariance, information } = pdf;
      return { mean, covariance, information, distance: mahalanobisDistance(pdf, queries) };
    },
    kmeans({ points }, { k }) {
      const { means, labels, variance } = kmeans(k, points);
      const order = [...new Set(labels)];
      const renumbered = labels.toArray().map((label) => order.indexOf(label));
      return { means: take(means, array(order, 'i32'), 0), labels: renumbered, variance };
    },
    collect({ profiles, labels }, { selected }) {
      const clusters = collectSelectedClusterProfiles(profiles, labels, selected);
      return Object.fromEntries(selected.toSorted().map((label, i) => [`cluster${label}`, clusters[i]]));
    },
    sampleProfiles: ({ x, positionsUm }, p) => ({
      profiles: new ProfileSampler(p.numSamples, p.samplingDistUm).sample(x, positionsUm, about(p)),
    }),
    profileFilter({ x, means, information }, p) {
      const pdfs = [...means].map((mean, i) => NormalPDF.fromInformation(mean, information.pick(0, i)));
      const { score, lower, upper } = profileFilter(
        x,
        new SegmentationModel(p.numSamples, p.samplingDistUm, pdfs),
        about(p),
      );
      return { y: score, lower, upper };
    },
  });

  it('learns the boundary of one noisy ball and finds that of another', () => {
    const ball = (center, size, seed) => {
      const [z, y, x] = indices([36, 36, 36]).map((index, axis) => index.sub(center[axis]));
      const depth = z.hypot(y).hypot(x).sub(size);
      return {
        depth,
        center,
        image: depth
          .tanh()
          .mul(-1)
          .add(noise([36, 36, 36], seed).mul(0.2))
          .add(1)
          .eval(),
      };
    };
    const [known, unknown] = [ball([17, 18, 17], 9, 1), ball([18, 17, 19], 12, 2)];
    const sampler = new ProfileSampler(8, 1);
    const { profiles } = sampler.sampleCandidates(known.image, edgeFilter(known.image), {
      center: known.center,
      threshold: 0.3,
    });
    const clusters = collectSelectedClusterProfiles(profiles, kmeans(2, profiles).labels, [0, 1]);
    const pdfs = clusters.map((rows) => NormalPDF.fromSamples(rows, { ridge: 1e-3 }));
    const { score } = profileFilter(unknown.image, { sampler, pdfs }, { center: unknown.center });
    expect(score.gt(0.95).count()).toBeGreaterThan(500);
    expect(unknown.depth.filter(score.gt(0.95)).abs().max()).toBeLessThan(1);
    expect(score.get(unknown.center)).toBe(0);
  });
});

describe('ProfileSampler', () => {
  const sampler = new ProfileSampler(5, 0.7);
  const picture = noise([6, 7]);
  const options = { center: [2, 1.5], spacing: [1, 0.5] };

  it('reads a picture as it reads one plane of a volume', () => {
    const inVolume = sampler.sampleAt(picture.expandDims(0), [0, 4.2, 2.9], {
      center: [0, 2, 1.5],
      spacing: [1, 1, 0.5],
    });
    expect(sampler.sampleAt(picture, [4.2, 2.9], options).toArray()).toEqual(inVolume.toArray());
    expect(inVolume.abs().max()).toBe(1);
  });

  it('gives NaN at the centre and 0 far outside', () => {
    const rows = sampler.sample(picture, array([options.center, [1e12, 3]]), options);
    expect(rows.toArray()).toEqual([Array(4).fill(NaN), Array(4).fill(0)]);
  });

  it('takes the candidates of a region in row-major order, with their positions', () => {
    const candidates = zeros([6, 7]);
    for (const index of [
      [0, 0],
      [4, 2],
      [1, 5],
      [4, 6],
    ])
      candidates.set(index, 2);
    const region = { ...options, lower: [1, 0], upper: [9, 2.9] };
    const { profiles, positions } = sampler.sampleCandidates(picture, candidates, { ...region, threshold: 2 });
    expect(positions.unpack().toArray()).toEqual([
      [1, 2.5],
      [4, 1],
    ]);
    expect(profiles.toArray()).toEqual(sampler.sample(picture, positions, options).toArray());
    expect(sampler.sampleCandidates(picture, candidates, { ...region, threshold: 3 }).profiles.shape).toEqual([0, 4]);
  });

  it('refuses bad arguments', () => {
    expect(() => new ProfileSampler(1, 1)).toThrow(ArgumentError);
    expect(() => new ProfileSampler(4, 0)).toThrow(ArgumentError);
    expect(() => sampler.sample(picture, zeros([2, 3]), options)).toThrow(ShapeError);
    expect(() => sampler.sampleAt(picture, [1, 1], {})).toThrow(ArgumentError);
  });
});

describe('profileFilter', () => {
  const flat = NormalPDF.fromCovariance(array([0]), array([[1]]));

  it('gives 1 where every distance is 0', () => {
    const { score } = profileFilter(zeros([1, 3]), new SegmentationModel(2, 1, [flat]), { center: [0, 0] });
    expect(score.toArray()).toEqual([[0, 1, 1]]);
  });

  it('refuses no distributions or ones of the wrong length, and stops when aborted', () => {
    const run = (model, more) => () => profileFilter(zeros([3, 3]), model, { center: [0, 0], ...more });
    expect(run(new SegmentationModel(2, 1))).toThrow(ArgumentError);
    expect(run({ sampler: new ProfileSampler(4, 1), pdfs: [flat] })).toThrow(ShapeError);
    expect(run(new SegmentationModel(2, 1, [flat]), { signal: AbortSignal.abort() })).toThrow(AbortError);
  });
});

describe('kmeans', () => {
  it('repeats itself for a seed, and ends with each point at its nearest mean', () => {
    const points = noise([300, 3]);
    const run = (seed) => kmeans(7, points, { seed, maxRestarts: 1 });
    expect(run(5).labels.toArray()).toEqual(run(5).labels.toArray());
    expect(run(5).variance).not.toBe(run(6).variance);
    const { means, labels, variance } = kmeans(7, points, { seed: 5 });
    const squared = points.expandDims(1).sub(means).square().sum(2);
    expect(squared.argmin(1).toArray()).toEqual(labels.toArray());
    expect(variance).toBeCloseTo(squared.min(1).mean(), 12);
    expect(variance).toBeLessThan(run(5).variance);
  });

  it('keeps the mean of an empty cluster', () => {
    const { means, labels, variance } = kmeans(3, array([[4], [4], [4]]));
    expect([means.toArray(), labels.toArray(), variance]).toEqual([[[4], [4], [4]], [0, 0, 0], 0]);
  });

  it('refuses too few points, no clusters and NaN', () => {
    expect(() => kmeans(3, zeros([2, 2]))).toThrow(LabellingError);
    expect(() => kmeans(0, zeros([2, 2]))).toThrow(ArgumentError);
    expect(() => kmeans(1, array([[NaN]]))).toThrow(ArgumentError);
  });
});

describe('NormalPDF', () => {
  it.each([
    [
      'a constant column',
      [
        [0.1, 1],
        [0.1, 2],
        [0.1, 4],
      ],
    ],
    [
      'dependent columns',
      [
        [0.1, 0.3],
        [0.7, 2.1],
        [0.3, 0.9],
      ],
    ],
    ['too few rows', noise([5, 5]).toArray()],
  ])('has no inverse for %s, unless it has a ridge', (_, rows) => {
    expect(() => NormalPDF.fromSamples(array(rows)).invertCovariance()).toThrow(SingularError);
    expect(NormalPDF.fromSamples(array(rows), { ridge: 0.01 }).information.isFinite().all()).toBe(true);
  });

  it('measures the same distance in any units', () => {
    const [samples, units] = [noise([20, 3]), array([1e-9, 1, 1e9])];
    const distance = (rows) => mahalanobisDistance(NormalPDF.fromSamples(rows), rows.pick(0, 4));
    expect(distance(samples.mul(units).add(units.mul(1000)))).toBeCloseTo(distance(samples), 9);
  });

  it('shares no memory with its caller', () => {
    const mean = array([1]);
    const pdf = NormalPDF.fromInformation(mean, array([[4]]));
    for (const x of [mean, pdf.mean, pdf.information]) x.assign(0);
    expect([mahalanobisDistance(pdf, array([2])), pdf.covariance.toArray()]).toEqual([2, [[0.25]]]);
  });

  it('refuses matrices that describe no distribution', () => {
    expect(() =>
      NormalPDF.fromInformation(
        zeros([2]),
        array([
          [1, 2],
          [2, 1],
        ]),
      ),
    ).toThrow(ArgumentError);
    expect(() => NormalPDF.fromCovariance(zeros([2]), zeros([2, 3]))).toThrow(ShapeError);
    expect(() => NormalPDF.fromSamples(zeros([0, 3]))).toThrow(ArgumentError);
  });
});
