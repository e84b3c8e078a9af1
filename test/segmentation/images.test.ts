import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { segmentBlocks } from '../../src/blocks/index.js';
import { gaussian, maximum, minimum } from '../../src/filters/index.js';
import { ArgumentError, indices, wrap } from '../../src/index.js';
import { readImage } from '../../src/io/index.js';
import { renderImage } from '../../src/render/index.js';
import { scoreLabels, segment, trainModel } from '../../src/segmentation/index.js';
import { sphericalBasis } from '../../src/segmentation/pipeline/outline-basis.js';
import { expectTableOfLabels, labelsIn, tableIn } from '../blocks/segment-support.js';
import { scratch } from '../io/support.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';

const at = scratch();

const imageOf = ([height, width], valueAt) =>
  wrap(
    Float32Array.from({ length: height * width }, (_, i) => valueAt(Math.floor(i / width), i % width)),
    [height, width],
  );

function noise(shape, size) {
  let state = 1;
  const uniform = () => (state = (state * 48271) % (2 ** 31 - 1)) / (2 ** 31 - 1);
  return imageOf(shape, () => size * 2 * (uniform() + uniform() + uniform() - 1.5));
}

/** Discs as [y, x, radius, brightness]: two that overlap, a small one, a large one, one on the edge and a plain one. */
const discs = [
  [20, 20, 8, 100],
  [20, 34, 8, 101],
  [50, 20, 6, 102],
  [50, 60, 11, 103],
  [2, 70, 8, 104],
  [75, 90, 8, 105],
];
const stainOf = (list) =>
  imageOf([96, 110], (y, x) => list.find(([a, b, radius]) => Math.hypot(y - a, x - b) < radius)?.[3] ?? 0);
const truth = stainOf(discs);
const shown = (stain) => gaussian(stain, 0.8).add(noise(stain.shape, 3)).add(100).eval();
const image = shown(truth);
const diameter = 16;

/** Cells round the points of a jittered grid that lie in the tissue, with noisy walls. `isTissue` takes shares of y and x. */
function tissue(shape, size, isTissue) {
  const [depth, height, width] = shape;
  const jitter = noise([1, 4096], 0.12 * size).toTypedArray();
  const steps = (extent) =>
    Array.from({ length: extent > 1 ? Math.ceil(extent / (0.85 * size)) + 1 : 1 }, (_, k) => 0.85 * size * k);
  const points = steps(depth)
    .flatMap((z) => steps(height).flatMap((y) => steps(width).map((x) => [z, y, x])))
    .map((point, k) => point.map((at, axis) => at + (shape[axis] > 1 ? jitter[3 * k + axis] : 0)))
    .filter(([, y, x]) => isTissue(y / height, x / width));
  const nearest = Uint32Array.from({ length: depth * height * width }, (_, i) => {
    const [z, y, x] = [Math.floor(i / height / width), Math.floor(i / width) % height, i % width];
    const squares = points.map(([a, b, c]) => (z - a) ** 2 + (y - b) ** 2 + (x - c) ** 2);
    const least = Math.min(...squares);
    return least < (0.8 * size) ** 2 ? squares.indexOf(least) + 1 : 0;
  });
  const cells = wrap(nearest, depth > 1 ? shape : [height, width]);
  const borders = maximum(cells, 3).ne(minimum(cells, 3)).cast('f32');
  return { cells, walls: gaussian(borders.mul(100), 0.7).add(noise([depth * height, width], 6).reshape(cells.shape)) };
}

describe('segment in 2-d', () => {
  it('finds discs, parts two that touch, and measures areas in the unit of the spacing', () => {
    const { labels, objects } = segment(image, { diameter: 8, spacing: 0.5 });
    expect(scoreLabels(labels, truth, { iou: 0.7 }).f1).toBe(1);
    expect(objects.map(({ volume }) => volume)).toEqual(objects.map(({ label }) => labels.eq(label).sum() / 4));
    expect(objects.filter(({ touchesEdge }) => touchesEdge)).toHaveLength(1);
    expect(objects.every(({ confidence }) => confidence > 0.6 && confidence <= 1)).toBe(true);
  });

  it('estimates a diameter with which the run can be repeated', () => {
    const found = segment(image);
    expect(Math.abs(found.diameter / diameter - 1)).toBeLessThan(0.25);
    expect(segment(image, { diameter: found.diameter }).labels.eq(found.labels).all()).toBe(true);
  });

  it('finds nothing in noise', () => {
    for (const membranes of [false, true])
      expect(segment(noise([200, 200], 5), { diameter, membranes }).objects).toEqual([]);
  });

  it('works without the fit and with a model', () => {
    expect(scoreLabels(segment(image, { diameter, fit: false }).labels.gt(0), truth.gt(0), { iou: 0.8 }).f1).toBe(1);
    const model = trainModel(image, truth);
    expect(scoreLabels(segment(image, { diameter, model }).labels, truth, { iou: 0.7 }).f1).toBe(1);
  });

  it('finds the cells of a round tissue, and not the space round it', () => {
    const depth = (y, x) => 45 - Math.hypot(y - 47.5, x - 47.5);
    const toWall = (at) => Math.abs(((at + 12.5) % 24) - 12);
    const walls = imageOf([96, 96], (y, x) => 100 * Math.exp(-(Math.min(toWall(y), toWall(x), depth(y, x)) ** 2) / 2));
    const { labels, objects } = segment(walls.add(noise(walls.shape, 4)), { diameter: 24, membranes: true });
    const outside = imageOf(walls.shape, (y, x) => Number(depth(y, x) < -2));
    expect(labels.gt(0).mul(outside).sum()).toBe(0);
    expect(objects.filter(({ volume, confidence }) => volume > 300 && confidence > 0.9)).toHaveLength(12);
  });

  it.each([
    ['a strip along one side', [1, 160, 160], 20, (y) => y < 0.78],
    ['four corners', [1, 160, 160], 20, (y, x) => Math.hypot(y - 0.5, x - 0.5) < 0.45],
    ['a gap between two tissues', [1, 160, 160], 20, (y, x) => Math.abs(x - 0.5) > 0.22],
    ['a wedge of a stack', [36, 60, 60], 12, (y, x) => y + x < 1.3],
  ])('takes no cell from the space in %s', (_, shape, size, isTissue) => {
    const { walls, cells } = tissue(shape, size, isTissue);
    const { labels } = segment(walls, { diameter: size, membranes: true });
    expect(labels.gt(0).mul(cells.eq(0)).sum() / cells.eq(0).sum()).toBeLessThan(0.1);
    expect(labels.eq(0).mul(cells.gt(0)).sum() / cells.gt(0).sum()).toBeLessThan(0.03);
  });

  it('finds a dim nucleus that is squeezed between bright ones', () => {
    const crowd = [
      [48, 48, 8, 75],
      [15, 15, 8, 150],
      [15, 80, 8, 150],
      ...[0, 1.6].map((turn) => [48 + 15 * Math.sin(turn), 48 + 15 * Math.cos(turn), 8, 150]),
    ];
    const stain = imageOf(
      [96, 96],
      (y, x) => crowd.findLast(([a, b, radius]) => Math.hypot(y - a, x - b) < radius)?.[3] ?? 0,
    );
    const { labels, objects } = segment(gaussian(stain, 1).add(noise(stain.shape, 3)), { diameter: 16 });
    expect(objects).toHaveLength(5);
    expect(objects[labels.get(48, 48) - 1].meanIntensity).toBeLessThan(90);
  });

  it('lets the diameter move a soft outline, and a sharp one little', () => {
    const stain = imageOf([144, 144], (y, x) => 100 * Number(Math.hypot((y % 48) - 24, (x % 48) - 24) < 10));
    const areas = (blur) =>
      [16, 24].map((size) => segment(gaussian(stain, blur), { diameter: size }).objects[0].volume);
    for (const area of areas(0.5)) expect(Math.abs(area / (100 * Math.PI) - 1)).toBeLessThan(0.1);
    const [small, large] = areas(3);
    expect(large / small).toBeGreaterThan(1.15);
  });

  it('gives the same in blocks, with the controls and an estimated diameter', async () => {
    const options = { spacing: 0.5, dropEdge: true, grow: 0.5, minSize: 45 };
    const whole = segment(image, options);
    const cut = await segmentBlocks(at('cut'), image, { ...options, block: [48, 28], threads: 1, numbers: true });
    expect([cut.count, cut.diameter]).toEqual([4, whole.diameter]);
    expect(cut.files).toEqual(['labels.zarr', 'objects.csv', 'run.json', 'overlay.png']);
    expect(scoreLabels(await labelsIn(at('cut')), whole.labels, { iou: 0.95 }).f1).toBe(1);
    await expectTableOfLabels(at('cut'), image);
    const rows = tableIn(at('cut')).trim().split('\n').slice(1);
    expect(rows.map((row) => Number(row.split(',').at(-2)))).toEqual(
      whole.objects.map(({ confidence }) => expect.closeTo(confidence, 1)),
    );
  });

  it('draws numbers on the objects and nowhere else', () => {
    const [plain, numbered] = [false, true].map((numbers) =>
      renderImage(image, { labels: truth.eq(105), numbers, size: 300 }),
    );
    const changed = plain.ne(numbered).eval();
    expect([changed.any(), changed.sliceAlong(0, ':150').any(), changed.sliceAlong(1, ':200').any()]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('the controls', () => {
  const areasWith = (controls, input = image) =>
    segment(input, { diameter, ...controls }).objects.map(({ volume }) => volume);

  it('drop objects by size and at the edge', () => {
    const all = areasWith({});
    expect(areasWith({ minSize: 170, maxSize: 300 })).toEqual(all.filter((area) => area >= 170 && area <= 300));
    expect(areasWith({ dropEdge: true })).toEqual(all.slice(1));
  });

  it.each([true, false])('move outlines by a length, with fit %s', (fit) => {
    const radiusWith = (grow) => Math.sqrt(areasWith({ grow, fit }).at(-1) / Math.PI);
    for (const grow of [-2, 3]) expect(radiusWith(grow) - radiusWith(0)).toBeCloseTo(grow, 0);
  });

  it('find a faint nucleus at a high sensitivity only', () => {
    const faint = shown(stainOf([...discs, [78, 35, 10, 12]]));
    expect([0, 1].map((sensitivity) => areasWith({ sensitivity }, faint).length)).toEqual([6, 7]);
  });

  it.each([
    { sensitivity: 2 },
    { minSize: -1 },
    { minSize: 9, maxSize: 8 },
    { grow: 17 },
    { grow: NaN },
    { dropEdge: 1 },
  ])('refuse %o', (controls) => {
    expect(() => areasWith(controls)).toThrow(ArgumentError);
  });
});

describe('blank planes and margins', () => {
  it('do not hide balls on a background', () => {
    const [z, y, x] = indices([24, 48, 48]);
    const balls = [
      [12, 12],
      [12, 35],
      [35, 12],
      [35, 35],
    ]
      .map(([a, b], k) =>
        z
          .sub(10)
          .hypot(y.sub(a))
          .hypot(x.sub(b))
          .lt(6)
          .cast('f64')
          .mul(k + 1),
      )
      .reduce((sum, ball) => sum.add(ball));
    const stack = balls.gt(0).cast('f64').add(1).mul(100).mul(z.lt(21));
    expect(scoreLabels(segment(stack, { diameter: 12 }).labels, balls).f1).toBe(1);
  });

  it('do not hide discs in an image that was turned', () => {
    const inView = imageOf(image.shape, (y, x) => Number(y - x < 48 && x - y < 85 && x < 104));
    for (const options of [{ diameter }, {}])
      expect(scoreLabels(segment(image.mul(inView), options).labels, truth).f1).toBe(1);
  });
});

it('the harmonics of outlines obey the addition theorem', () => {
  const { curvatures, sum } = sphericalBasis(6);
  const squares = curvatures.map(
    (_, term) => sum(new Float64Array(36).fill(1, term, term + 1)).towards(0.3, -1.1, 0.7) ** 2,
  );
  for (let l = 0; l < 6; l++) {
    expect(
      squares.reduce((total, square, term) => total + (curvatures[term] === l * (l + 1) ? square : 0), 0),
    ).toBeCloseTo(2 * l + 1, 10);
  }
});

describeWithSharedData('segment on real images', () => {
  it('reaches a mean F1 of 0.92, with none under 0.65', async () => {
    const scores = [];
    for (const { name, diameter } of JSON.parse(readFileSync(sharedData('nuclei-2d', 'index.json'), 'utf8'))) {
      const [raw, labels] = await Promise.all(
        ['', '-labels'].map((end) => readImage(sharedData('nuclei-2d', `${name}${end}.tif`))),
      );
      scores.push(scoreLabels(segment(raw.data, { diameter }).labels, labels.data).f1);
    }
    expect(scores.reduce((sum, f1) => sum + f1) / scores.length).toBeGreaterThan(0.92);
    expect(Math.min(...scores)).toBeGreaterThan(0.65);
  }, 120_000);
});
