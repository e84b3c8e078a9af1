import { describe, expect, it } from 'vitest';
import { AbortError, ArgumentError, full, makeImage, ShapeError, wrap, zeros } from '../../src/index.js';
import { gaussian } from '../../src/filters/index.js';
import { readImage } from '../../src/io/index.js';
import {
  generateMask,
  generateNuclei,
  scoreLabels,
  segment,
  SegmentationModel,
  shVolume,
  trainModel,
} from '../../src/segmentation/index.js';
import { choosePatches, patchAt, patchCounts } from '../../src/segmentation/pipeline/sample.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';

function volumeOf(shape, valueAt) {
  const [, height, width] = shape;
  const at = (_, i) => valueAt(Math.floor(i / (height * width)), Math.floor(i / width) % height, i % width);
  return wrap(Float32Array.from({ length: shape[0] * height * width }, at), shape);
}

function noise(shape, size) {
  let state = 1;
  const uniform = () => (state = (state * 48271) % (2 ** 31 - 1)) / (2 ** 31 - 1);
  return volumeOf(shape, () => size * 2 * (uniform() + uniform() + uniform() - 1.5));
}

/** Balls given as [z, y, x, radius, brightness]. */
const balls = (shape, list) =>
  volumeOf(shape, (z, y, x) => list.find(([a, b, c, radius]) => Math.hypot(z - a, y - b, x - c) < radius)?.[4] ?? 0);

const sample = () => generateNuclei({ shape: [28, 80, 80], diameter: 10, seed: 3 });

describe('segment', () => {
  it('finds generated nuclei with the diameter right or a quarter off', () => {
    const { image, labels } = sample();
    for (const diameter of [7.5, 10, 12.5]) {
      const score = scoreLabels(segment(image, { diameter }).labels, labels);
      expect(score.trueCount).toBeGreaterThan(10);
      expect(score.f1).toBeGreaterThan(0.95);
      expect(score.meanIou).toBeGreaterThan(0.8);
    }
  });

  it('measures a ball in the unit of the spacing, with a surface that matches its voxels', () => {
    const spacing = [2, 1, 1] as const;
    const ball = volumeOf([20, 40, 40], (z, y, x) => (Math.hypot(2 * z - 19.3, y - 20.4, x - 18.2) < 10 ? 50 : 0));
    const { labels, objects } = segment(ball, { diameter: 20, spacing });
    expect(objects).toHaveLength(1);
    const [{ centroid, volume, surfaceArea, sphericity, meanIntensity, touchesEdge, surface }] = objects;
    centroid.toArray().forEach((at, axis) => expect(at).toBeCloseTo([19.3, 20.4, 18.2][axis], 0));
    // The rim is drawn generously: the radius that either measurement implies is right to half a voxel.
    expect(Math.cbrt((3 * volume) / (4 * Math.PI))).toBeCloseTo(10, 0);
    expect(Math.sqrt(surfaceArea / (4 * Math.PI))).toBeCloseTo(10, 0);
    expect([sphericity > 0.97, touchesEdge]).toEqual([true, false]);
    expect(meanIntensity).toBeCloseTo(ball.sum() / objects[0].voxels, 3);
    expect(Math.abs(shVolume(surface.coefficients) / volume - 1)).toBeLessThan(0.02);
    const mask = generateMask(surface.coefficients, labels.shape, { center: surface.center, spacing });
    expect(scoreLabels(mask, labels).meanIou).toBeGreaterThan(0.99);
  });

  it('finds a nucleus beside one that is ten times as bright', () => {
    const truth = balls(
      [28, 28, 48],
      [
        [14, 14, 14, 7, 200],
        [14, 14, 30, 7, 20],
      ],
    );
    const { labels } = segment(gaussian(truth, 0.7).add(noise(truth.shape, 2)), { diameter: 14 });
    expect(scoreLabels(labels, truth).f1).toBe(1);
  });

  it('keeps the size of large dim nuclei beside small objects thirty times as bright', () => {
    const truth = balls(
      [30, 44, 84],
      [
        [15, 22, 13, 10, 20],
        [15, 22, 41, 10, 21],
        [15, 11, 70, 7, 600],
        [15, 33, 70, 7, 601],
      ],
    );
    const { labels } = segment(gaussian(truth, 1.2).add(noise(truth.shape, 4)), { diameter: 18 });
    expect(scoreLabels(labels, truth, { iou: 0.55 }).f1).toBe(1);
  });

  it('finds nuclei under noise that is stronger than they are', () => {
    const { image, labels } = generateNuclei({ shape: [24, 64, 64], diameter: 8, range: 1, seed: 3 });
    const noisy = image.data.add(noise(labels.shape, 400));
    expect(scoreLabels(segment(noisy, { diameter: 8, spacing: image.spacing }).labels, labels).f1).toBeGreaterThan(0.9);
  });

  it('parts touching nuclei, and keeps one with a dark nucleolus whole', () => {
    const nuclei = [
      [14, 14, 11, 7, 100],
      [14, 14, 24, 7, 101],
      [14, 14, 44, 8, 102],
    ];
    const stained = balls([28, 28, 58], [[14, 15, 44, 4, 10], ...nuclei]);
    const { labels } = segment(gaussian(stained, 0.7).add(noise(stained.shape, 10)), { diameter: 14 });
    expect(scoreLabels(labels, balls(stained.shape, nuclei), { iou: 0.75 }).f1).toBe(1);
  });

  it('puts nuclei that span many voxels in the right place', () => {
    const truth = balls([61, 65, 70], [[30, 33, 28, 25, 9]]);
    expect(scoreLabels(segment(truth, { diameter: 50 }).labels, truth).meanIou).toBeGreaterThan(0.94);
  });

  it.each([1, 4])('finds a wide nucleus once in a stack of %i slices', (depth) => {
    const truth = volumeOf([depth, 120, 120], (_, y, x) => Number(Math.hypot(y - 55, (x - 62) / 1.3) < 32));
    const { labels } = segment(truth.add(noise(truth.shape, 0.2)), { diameter: 72 });
    expect(scoreLabels(labels, truth, { iou: 0.8 }).f1).toBe(1);
  });

  it('is not thrown by hot pixels', () => {
    const { image, labels } = sample();
    const values = image.data.toTypedArray();
    for (let i = 1000; i < values.length; i += 9973) values[i] = 65535;
    expect(scoreLabels(segment(image, { diameter: 10 }).labels, labels).f1).toBeGreaterThan(0.9);
  });

  it('gives equal labels on every run and in any unit, and leaves its input alone', () => {
    const { data } = sample().image;
    const stack = data.cast('f32').eval();
    const first = segment(stack, { diameter: 10, spacing: [1, 0.5, 0.5] }).labels;
    const again = segment(stack, { diameter: 10, spacing: [1, 0.5, 0.5] }).labels;
    expect([again.eq(first).all(), stack.eq(data).all()]).toEqual([true, true]);
    for (const rescaled of [data.mul(1e-25).sub(1e-22), data.mul(1e20), data.cast('f64').add(1e11)]) {
      const { labels } = segment(rescaled, { diameter: 0.01, spacing: [1e-3, 5e-4, 5e-4] });
      expect(scoreLabels(labels, first, { iou: 0.95 }).f1).toBe(1);
    }
  });

  it.each([
    ['zeros', () => zeros([12, 30, 30], 'u8')],
    ['a constant', () => full([12, 30, 30], 7, 'u16')],
    ['noise', () => noise([30, 60, 60], 5).add(100)],
    ['a ramp', () => volumeOf([20, 40, 40], (z, y, x) => z + y + x)],
    ['no voxels', () => zeros([0, 4, 4])],
    ['one voxel', () => zeros([1, 1, 1])],
  ])('finds nothing in %s', (_, make) => {
    for (const membranes of [false, true]) {
      const { labels, objects } = segment(make(), { diameter: 10, membranes });
      expect([objects.length, labels.gt(0).any(), labels.shape]).toEqual([0, false, make().shape]);
    }
  });

  it('finds cells between walls of unequal brightness', () => {
    const wall = (at) => Math.exp(-((((at + 8) % 16) - 8) ** 2) / 2);
    const walls = volumeOf([32, 48, 48], (z, y, x) =>
      Math.max(40 * wall(z + 0.5), 100 * wall(y + 0.5), 60 * wall(x + 0.5)),
    );
    const truth = volumeOf(walls.shape, (z, y, x) => 1 + 9 * (z >> 4) + 3 * (y >> 4) + (x >> 4));
    const { labels, objects } = segment(walls.add(noise(walls.shape, 8)), { diameter: 20, membranes: true });
    expect(scoreLabels(labels, truth, { iou: 0.75 }).f1).toBe(1);
    for (const { surface, volume } of objects)
      expect(Math.abs(shVolume(surface.coefficients) / volume - 1)).toBeLessThan(0.1);
  });

  it('gives watershed regions with surfaces when the fit is left out', () => {
    const { image, labels } = sample();
    const found = segment(image, { diameter: 10, fit: false });
    expect(scoreLabels(found.labels, labels).f1).toBeGreaterThan(0.7);
    expect(found.objects.every(({ surface }) => shVolume(surface.coefficients) > 0)).toBe(true);
  });

  it('reports rising progress, and stops when told to', () => {
    const { image } = sample();
    const fractions: number[] = [];
    segment(image, { diameter: 10, onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0.5 && controller.abort();
    expect(() => segment(image, { diameter: 10, onProgress, signal: controller.signal })).toThrow(AbortError);
  });

  it('refuses what it cannot segment', () => {
    const blank = zeros([4, 8, 8]);
    expect(() => segment(zeros([8]) as never, { diameter: 5 })).toThrow(ShapeError);
    expect(() => segment(makeImage(blank, { axes: 'CYX' }), { diameter: 5 })).toThrow(/not CYX/);
    expect(() => segment(full([4, 8, 8], NaN), { diameter: 5 })).toThrow(/NaN/);
    for (const diameter of [0, -1, NaN, Infinity, 2]) expect(() => segment(blank, { diameter })).toThrow(ArgumentError);
  });
});

describe('the patches that calibrate a large volume', () => {
  it('tile it', () => {
    const lattice = { shape: [70, 301, 410], spacing: [2, 1, 1], origin: [0, 0, 0] } as const;
    const covered = zeros(lattice.shape, 'u8');
    const count = patchCounts(lattice).reduce((a, b) => a * b);
    for (let index = 0; index < count; index++) {
      const { start, stop } = patchAt(lattice, index);
      const patch = covered.crop(start, stop);
      expect(patch.assign(patch.add(1n)).size).toBeLessThanOrEqual(2 ** 20);
    }
    expect(covered.eq(1).all()).toBe(true);
  });

  it('are those with a specimen, however much is empty or padded, and not only the brightest', () => {
    const contents = Array.from({ length: 300 }, (_, index) => (index < 100 ? 0 : 1 + (index % 7) / 50));
    [30, 50, 40, 35, 45, 25, 55, 900].forEach((content, k) => (contents[200 + k] = content));
    expect(choosePatches(contents).map((index) => contents[index])).toEqual([55, 45, 35, 25]);
  });
});

describe('trainModel', () => {
  it('teaches segment to draw boundaries as the labels do', () => {
    const known = generateNuclei({ shape: [24, 64, 64], diameter: 10, seed: 1 });
    const { image, labels } = sample();
    const iouWith = (model) => scoreLabels(segment(image, { diameter: 10, model }).labels, labels).meanIou;
    expect(iouWith(trainModel(known.image, known.labels))).toBeGreaterThan(iouWith(undefined) + 0.03);
  });

  it('refuses labels without objects, and segment refuses a model without distributions', () => {
    const stack = noise([8, 8, 8], 1);
    expect(() => trainModel(stack, zeros([8, 8, 8], 'u8'))).toThrow(/no object/);
    expect(() => trainModel(stack, full([8, 8, 8], 1, 'u8'))).toThrow(/clear of the edge/);
    expect(() => segment(stack, { diameter: 5, model: new SegmentationModel(5, 1) })).toThrow(ArgumentError);
  });
});

describeWithSharedData('segment on real volumes', () => {
  async function f1Of(raw, truth, options) {
    const read = ([name, key]) => readImage(sharedData('volumes', name), { key });
    return scoreLabels(segment(await read(raw), options).labels, (await read(truth)).data).f1;
  }

  it('reaches a mean F1 of 0.87 on the embryos', async () => {
    let sum = 0;
    for (const [name, diameter] of [
      ['nuclei', 14],
      ['middle', 15],
      ['early', 20],
    ]) {
      sum += await f1Of([`embryo-${name}.tif`], [`embryo-${name}-labels.tif`], { diameter, spacing: [1.75, 0.8, 0.8] });
    }
    expect(sum / 3).toBeGreaterThanOrEqual(0.87);
  });

  it.each([
    ['ovule-nuclei.h5', 0.86, { diameter: 3.5 }],
    ['ovule-cells.h5', 0.82, { diameter: 5, membranes: true }],
  ])('on %s reaches an F1 of %f', async (name, goal, options) => {
    expect(await f1Of([name, 'raw'], [name, 'label'], options)).toBeGreaterThanOrEqual(goal);
  });
});
